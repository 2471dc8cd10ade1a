//! A chip that has lent its neurons to a [`Pool`].
//!
//! The pool takes the steps, and the chip follows whenever it has something to do. It is then told
//! the pool's step and the spikes at that step's edge, and may advance to just before the next edge.

use super::Hicann;
use vwafer_base::Time;
use vwafer_neuron::{Calendar, NeuronId, Neurons, Pool};

impl Hicann {
    /// The lanes that its neurons take in a pool, or None if it cannot lend them.
    pub fn pooled_lanes(&self) -> Option<usize> {
        self.neurons.pooled_lanes().filter(|_| self.has_fixed_jumps())
    }

    /// What a pool works on. The chip must have pooled lanes.
    #[inline]
    pub fn lent_parts(&mut self) -> (&mut Neurons, &mut Calendar) {
        let intake = self.intake.as_mut().expect("a chip with fixed jumps has an intake");
        (&mut self.neurons, &mut intake.calendar)
    }

    /// When it next forces a spike or changes a current.
    pub fn next_act_on_neurons(&self) -> Time {
        self.forced.peek().map_or(Time::NEVER, |spike| spike.0.0).min(self.next_current_change)
    }

    /// Prepares [`Self::advance`], which must first be called for the step's edge if there are spikes.
    pub fn catch_up(&mut self, pool: &Pool, fired: impl Iterator<Item = NeuronId>) {
        self.take_step_of(pool, fired);
        let edge = self.step_clock.edge(self.step);
        if edge > self.now {
            self.advance_bus(edge - Time::from_ticks(1));
        }
    }

    /// Does what [`Self::catch_up`] and [`Self::advance`] do, where only the bus has work by `until`.
    #[inline]
    pub fn follow_with_bus(
        &mut self,
        pool: &Pool,
        fired: impl Iterator<Item = NeuronId>,
        until: Time,
    ) {
        self.take_step_of(pool, fired);
        if !self.fired.is_empty() {
            self.advance_bus(self.step_clock.edge(self.step));
            self.note_spikes();
            self.send_spikes();
        }
        self.advance_bus(until);
    }

    #[inline]
    fn take_step_of(&mut self, pool: &Pool, fired: impl Iterator<Item = NeuronId>) {
        let step = pool.calendar.step();
        self.step = step;
        self.lent_parts().1.skip_to(step);
        self.fired.extend(fired);
    }

    #[inline]
    fn advance_bus(&mut self, until: Time) {
        while let Some(packet) = self.bus.advance(until) {
            self.deliver(packet);
        }
        self.now = until;
    }
}
