//! The neurons of many chips, stepped by one call of the kernel.
//!
//! A chip of a sparse network has only a few vectors of neurons, and its own solver spends more time
//! on starting and stopping than on them. So for the length of a run, chips may lend their neurons to
//! a pool, of which they are then the members. The pool gives the bits that their solvers would.

use super::GridSolver;
use crate::kernel::pooled::{self, Adaptive, Block, Blocks, Kind, Tag};
use crate::{Calendar, Jump, NeuronId, Neurons};
use fearless_simd::{Level, dispatch};
use std::ops::Range;
use vwafer_base::Queue;
use vwafer_base::lanes::{LANES, Lanes, set_bits};

/// A block is compared with so many of the latest kinds before it gets one of its own.
const KINDS_COMPARED: usize = 48;

/// What a lane needs only when its neuron fires.
#[derive(Clone, Copy, Debug, Default)]
struct Seat {
    member: u16,
    neuron: u16,
    reset: f32,
    adaptation_jump: f32,
    /// Its block's number among the adaptive ones.
    adaptive: Option<u16>,
    held_steps: u64,
    held_until: u64,
}

#[derive(Clone, Debug)]
struct Member {
    blocks: Range<usize>,
    paced_spikes: u64,
}

#[derive(Clone, Debug)]
pub struct Pool {
    blocks: Blocks,
    /// By lane, counted through all blocks.
    seats: Vec<Seat>,
    members: Vec<Member>,
    /// Each lane with the step at which it is no longer held.
    releases: Queue<(u64, u16)>,
    /// Its inputs are those of all members, one after the other.
    pub calendar: Calendar,
    level: Level,
}

impl GridSolver {
    pub(crate) fn pooled_lanes(&self) -> Option<usize> {
        let lanes = self.banks.iter().map(|bank| {
            let is_plain = bank.depth == 1 && bank.analog.is_empty() && bank.slow.is_none();
            is_plain.then_some(LANES * bank.membranes.len())
        });
        lanes.sum()
    }

    /// A neuron's lane, counted through the blocks of all banks.
    fn pooled_lane(&self, neuron: NeuronId) -> usize {
        let cell = &self.cells[neuron.index()];
        let earlier = self.banks[..cell.bank.into()].iter().map(|bank| bank.membranes.len());
        LANES * earlier.sum::<usize>() + usize::from(cell.place)
    }
}

impl Pool {
    /// Each lane has two inputs, which a [`Jump`] numbers in 16 bits.
    pub const MOST_LANES: usize = 1 << 15;

    /// The members must have [lanes](Neurons::pooled_lanes), at most [`Self::MOST_LANES`] in all, and
    /// must be about to take `step`.
    pub fn new<'a>(step: u64, members: impl Iterator<Item = &'a mut Neurons>) -> Self {
        let mut pool = Self {
            blocks: Blocks::default(),
            seats: Vec::new(),
            members: Vec::new(),
            releases: Queue::default(),
            calendar: Calendar::new(0),
            level: vwafer_base::lanes::level(),
        };
        members.for_each(|neurons| pool.add(neurons.pooled_solver()));
        pool.blocks.crossed = vec![[0; 4]; pool.blocks.states.len().div_ceil(4)];
        pool.calendar = Calendar::new(pool.blocks.states.len());
        pool.calendar.skip_to(step);
        pool
    }

    fn add(&mut self, solver: &mut GridSolver) {
        let (member, first) = (self.members.len() as u16, self.blocks.states.len());
        for (bank, neurons) in solver.banks.iter().zip(&solver.members) {
            for (block, neurons) in neurons.chunks(LANES).enumerate() {
                let (membranes, layer) = (&bank.membranes[block], &bank.layers[block]);
                let (index, current) = (self.blocks.states.len(), membranes.current);
                let adaptive = bank.adex.then_some(self.blocks.adaptive.len() as u16);
                if bank.adex {
                    let adaptation = layer.adaptation;
                    self.blocks.adaptive.push(Adaptive { adaptation, current, block: index });
                }
                let (mut threshold, mut free) = (Lanes::ZERO, 0);
                for (lane, (neuron, _)) in neurons.iter().enumerate() {
                    let cell = &solver.cells[neuron.index()];
                    threshold[lane] = cell.threshold;
                    if membranes.gate[lane] == 0.0 {
                        self.releases.push((cell.held_until, self.seats.len() as u16));
                    } else {
                        free |= 1 << lane;
                    }
                    self.seats.push(Seat {
                        member,
                        neuron: neuron.0,
                        reset: cell.reset,
                        adaptation_jump: solver.parts[usize::from(cell.first_part)].adaptation_jump,
                        adaptive,
                        held_steps: cell.held_steps,
                        held_until: cell.held_until,
                    });
                }
                self.seats.resize(LANES * (index + 1), Seat::default());
                let coefficients = *bank.coefficients.get(block).unwrap_or(&bank.coefficients[0]);
                let input_scales = bank.input_scales[block];
                let kind = self.number_of(Kind { input_scales, threshold, coefficients });
                self.blocks.tags.push(Tag { kind, free });
                let (voltage, conductances) = (membranes.voltage, layer.conductances);
                self.blocks.states.push(Block { voltage, conductances, current });
            }
        }
        solver.releases = Queue::default();
        self.members.push(Member { blocks: first..self.blocks.states.len(), paced_spikes: 0 });
    }

    fn number_of(&mut self, kind: Kind) -> u16 {
        let kinds = &mut self.blocks.kinds;
        let mut latest = (0..kinds.len()).rev().take(KINDS_COMPARED);
        latest.find(|&number| kinds[number] == kind).unwrap_or_else(|| {
            kinds.push(kind);
            kinds.len() - 1
        }) as u16
    }

    /// For each member: what turns the input of one of its jumps into that of [`Self::calendar`].
    pub fn first_inputs(&self) -> Vec<u16> {
        (0..self.members.len()).map(|member| self.first_input(member)).collect()
    }

    /// A last member without neurons may begin past the last input, but it has no jumps.
    fn first_input(&self, member: usize) -> u16 {
        (2 * LANES * self.members[member].blocks.start) as u16
    }

    /// Takes one step, and appends its spikes to `fired`, in the order of members and neurons.
    pub fn step(&mut self, fired: &mut Vec<(u16, NeuronId)>) {
        let step = self.calendar.step();
        while let Some(&(_, lane)) = self.releases.peek().filter(|(due, _)| *due <= step) {
            self.releases.pop();
            let lane = usize::from(lane);
            // A forced spike may have started the refractory time anew.
            let is_over = self.seats[lane].held_until <= step;
            self.blocks.tags[lane / LANES].free |= u16::from(is_over) << (lane % LANES);
        }
        let (blocks, sums) = (&mut self.blocks, self.calendar.turn());
        dispatch!(self.level, simd => pooled::step(simd, blocks, sums));
        let first = fired.len();
        // Branches on single blocks or words would mostly be mispredicted.
        for start in (0..self.blocks.crossed.len()).step_by(64) {
            let words = self.blocks.crossed[start..].iter().take(64).enumerate();
            let busy =
                words.fold(0, |busy, (index, word)| busy | u64::from(*word != [0; 4]) << index);
            for word in set_bits(busy).map(|index| start + index) {
                let lanes = self.blocks.crossed[word]
                    .iter()
                    .rfold(0, |all, &lanes| all << LANES | u64::from(lanes));
                for lane in set_bits(lanes) {
                    fired.push(self.fire_by_itself(4 * LANES * word + lane));
                }
            }
        }
        // The banks of one member need not be in the order of its neurons.
        fired[first..].sort_unstable();
    }

    #[inline]
    fn fire_by_itself(&mut self, lane: usize) -> (u16, NeuronId) {
        let Seat { member, neuron, held_steps, held_until, .. } = self.seats[lane];
        if held_steps == 0 && held_until > 0 && held_until + 1 == self.calendar.step() {
            self.members[usize::from(member)].paced_spikes += 1;
        }
        self.fire(lane);
        (member, NeuronId(neuron))
    }

    #[inline]
    fn fire(&mut self, lane: usize) {
        let seat = &mut self.seats[lane];
        seat.held_until = self.calendar.step().saturating_add(seat.held_steps);
        self.releases.push((seat.held_until, lane as u16));
        let (block, lane) = (lane / LANES, lane % LANES);
        self.blocks.states[block].voltage[lane] = seat.reset;
        self.blocks.tags[block].free &= !(1 << lane);
        if let Some(adaptive) = seat.adaptive {
            self.blocks.adaptive[usize::from(adaptive)].adaptation[lane] += seat.adaptation_jump;
        }
    }

    /// Moves the jumps that a member has entered into its own calendar.
    #[inline]
    pub fn take_jumps(&mut self, member: usize, calendar: &mut Calendar) {
        if !calendar.is_drained() {
            let first = self.first_input(member);
            calendar.drain(|step, jump| {
                self.calendar.add(step, Jump { input: first + jump.input, ..jump })
            });
        }
    }

    /// Does here what has been done to a member's own solver: it may have been made to fire, or been
    /// given other currents.
    pub fn follow(&mut self, member: usize, neurons: &mut Neurons) {
        let (solver, blocks) = (neurons.pooled_solver(), self.members[member].blocks.clone());
        while let Some((_, neuron)) = solver.releases.pop() {
            self.fire(LANES * blocks.start + solver.pooled_lane(neuron));
        }
        for (block, membranes) in blocks.zip(solver.banks.iter().flat_map(|bank| &bank.membranes)) {
            match self.seats[LANES * block].adaptive {
                Some(number) => {
                    self.blocks.adaptive[usize::from(number)].current = membranes.current
                }
                None => self.blocks.states[block].current = membranes.current,
            }
        }
    }

    /// Brings the voltages, conductances and adaptations in a member's own solver up to date.
    pub fn show(&self, member: usize, neurons: &mut Neurons) {
        let banks = neurons.pooled_solver().banks.iter_mut();
        let own = banks.flat_map(|bank| bank.membranes.iter_mut().zip(&mut bank.layers));
        for (block, (membranes, layer)) in self.members[member].blocks.clone().zip(own) {
            let state = &self.blocks.states[block];
            (membranes.voltage, layer.conductances) = (state.voltage, state.conductances);
            if let Some(number) = self.seats[LANES * block].adaptive {
                layer.adaptation = self.blocks.adaptive[usize::from(number)].adaptation;
            }
        }
    }

    /// Ends the loan: each member gets its state back, and the jumps that are still to come.
    pub fn give_back<'a>(
        mut self,
        members: impl Iterator<Item = (&'a mut Neurons, &'a mut Calendar)>,
    ) {
        let mut calendars = Vec::new();
        for (member, (neurons, calendar)) in members.enumerate() {
            self.show(member, neurons);
            self.give_holds_back(member, neurons.pooled_solver());
            calendar.skip_to(self.calendar.step());
            calendars.push(calendar);
        }
        let first_inputs = self.first_inputs();
        self.calendar.drain(|step, Jump { input, nS }| {
            let member = usize::from(self.seats[usize::from(input) / (2 * LANES) * LANES].member);
            calendars[member].add(step, Jump { input: input - first_inputs[member], nS });
        });
    }

    fn give_holds_back(&self, member: usize, solver: &mut GridSolver) {
        let Member { blocks, paced_spikes } = &self.members[member];
        solver.step = self.calendar.step();
        solver.paced_spikes += paced_spikes;
        for neuron in (0..solver.cells.len() as u16).map(NeuronId) {
            let pooled = LANES * blocks.start + solver.pooled_lane(neuron);
            let cell = &mut solver.cells[neuron.index()];
            cell.held_until = self.seats[pooled].held_until;
            let (bank, block, lane) = cell.seat();
            let membranes = &mut solver.banks[bank].membranes[block];
            if self.blocks.tags[pooled / LANES].free >> lane & 1 == 1 {
                (membranes.gate[lane], membranes.threshold[lane]) = (1.0, cell.threshold);
            } else {
                (membranes.gate[lane], membranes.threshold[lane]) = (0.0, f32::INFINITY);
                solver.releases.push((cell.held_until, neuron));
            }
        }
    }
}
