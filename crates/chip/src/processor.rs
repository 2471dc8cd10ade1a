//! The plasticity processor on its chip.
//!
//! The processor leads: it runs ahead on its own clock, and brings the rest of the chip up to its
//! time whenever it reaches outside. Cycle n happens at edge n, after all else of that instant.

mod array_port;
mod log;
mod mailbox;
mod wiring;

pub use mailbox::Mailbox;

use crate::Hicann;
use array_port::ArrayPort;
use serde::{Deserialize, Serialize};
use vwafer_base::{Clock, Time};
use vwafer_epp::{Core, Observer, ProcessorSpec};
use wiring::Wiring;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Processor {
    pub core: Core,
    pub clock: Clock,
    pub mailbox: Mailbox,
    port: ArrayPort,
}

impl Processor {
    /// It leaves reset at time zero.
    pub fn new(spec: &ProcessorSpec, image: &[u8]) -> Self {
        Self {
            core: Core::new(spec, image),
            clock: Clock::from_mhz(spec.clock_mhz),
            mailbox: Mailbox::default(),
            port: ArrayPort::new(spec),
        }
    }

    /// A word from the host, which arrives at `time`. Words arrive in the order of these calls.
    pub fn send(&mut self, time: Time, word: u32) {
        self.mailbox.post(self.clock.first_edge_from(time), word);
    }

    fn wired<'a>(&'a mut self, chip: &'a mut Hicann) -> (&'a mut Core, Wiring<'a>) {
        let Self { core, clock, mailbox, port } = self;
        (core, Wiring { chip, clock: *clock, mailbox, port })
    }

    /// Returns `until`, or the time of the cycle after which the observer stopped it.
    fn advance<O: Observer + ?Sized>(
        &mut self,
        chip: &mut Hicann,
        until: Time,
        observer: &mut O,
    ) -> Time {
        let end = self.clock.last_edge_by(until) + 1;
        let (core, mut wiring) = self.wired(chip);
        while core.cycle() < end && !observer.wants_stop() {
            core.run(end, &mut wiring, observer);
        }
        let latest = self.core.cycle().saturating_sub(1);
        self.mailbox.collect(latest, self.clock);
        if observer.wants_stop() { self.clock.edge(latest).max(chip.now()) } else { until }
    }
}

impl Hicann {
    /// Lends the processor out, so that it can reach the rest of the chip.
    fn with_processor<T>(&mut self, act: impl FnOnce(&mut Processor, &mut Self) -> T) -> Option<T> {
        let mut processor = self.processor.take()?;
        self.is_processor_running = true;
        let result = act(&mut processor, self);
        self.is_processor_running = false;
        self.processor = Some(processor);
        Some(result)
    }

    /// Does everything up to and including `until`, which must not be in the past; or up to the
    /// processor's cycle after which the observer wants to stop.
    pub fn advance(&mut self, until: Time, observer: Option<&mut dyn Observer>) {
        let reached = self.with_processor(|processor, chip| match observer {
            Some(observer) => processor.advance(chip, until, observer),
            None => processor.advance(chip, until, &mut ()),
        });
        self.advance_network(reached.unwrap_or(until));
    }

    /// When the processor next does something new.
    pub fn next_processor_activity(&mut self) -> Time {
        let next = self.with_processor(|processor, chip| {
            let (core, mut wiring) = processor.wired(chip);
            core.next_activity(&mut wiring).map(|cycle| processor.clock.edge(cycle))
        });
        next.flatten().unwrap_or(Time::NEVER)
    }

    /// For a debugger; see [`Core::halt`].
    pub fn halt_processor(&mut self) -> Option<&mut Core> {
        self.with_processor(|processor, chip| {
            let (core, mut wiring) = processor.wired(chip);
            core.halt(&mut wiring);
        });
        self.processor.as_mut().map(|processor| &mut processor.core)
    }
}
