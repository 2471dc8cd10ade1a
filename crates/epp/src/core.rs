//! The core: its units, and the order in which they work within a cycle.

mod back_end;
mod fast_path;
mod halt;
mod idle;
mod issue;

use crate::control::{Cues, State};
use crate::divider::Divider;
use crate::fetch::{Fetch, Slot};
use crate::hazards::Scoreboard;
use crate::icache::InstructionCache;
use crate::instruction::Op;
use crate::interrupts::Interrupts;
use crate::load_store::LoadStore;
use crate::memory::{Memory, Port};
use crate::observer::{Activity, Observer, Passage, Signals};
use crate::predictor::Predictor;
use crate::record::Record;
use crate::registers::{Registers, Spr};
use crate::spec::ProcessorSpec;
use crate::surroundings::Surroundings;
use crate::synapse::{Sequencer, Vectors};
use crate::write_back::WriteBack;
use back_end::Resolution;
use issue::Obstacles;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Core {
    cycle: u64,
    pub registers: Registers,
    pub vectors: Vectors,
    pub memory: Memory,
    pub record: Record,
    state: State,
    /// The cycle from which the core has been awake, or asleep.
    rest_changed_in: u64,
    /// For how many cycles issue has waited for the array.
    array_wait: u64,
    fetch: Fetch,
    cache: InstructionCache,
    predictor: Predictor,
    scoreboard: Scoreboard,
    /// What issued in the previous cycle.
    issued: Option<Slot>,
    write_back: WriteBack,
    divider: Divider,
    load_store: LoadStore,
    port: Port,
    sequencer: Sequencer,
    interrupts: Interrupts,
}

impl Core {
    /// Just out of reset, with `image` at address 0.
    pub fn new(spec: &ProcessorSpec, image: &[u8]) -> Self {
        Self {
            cycle: 0,
            registers: Registers::default(),
            vectors: Vectors::default(),
            memory: Memory::new(image, spec.memory_bytes),
            record: Record::default(),
            state: State::Run,
            rest_changed_in: 0,
            array_wait: 0,
            fetch: Fetch::starting_at(0),
            cache: InstructionCache::new(spec),
            predictor: Predictor::new(spec.predictor_entries as usize),
            scoreboard: Scoreboard::default(),
            issued: None,
            write_back: WriteBack::default(),
            divider: Divider::default(),
            load_store: LoadStore::default(),
            port: Port::default(),
            sequencer: Sequencer::default(),
            interrupts: Interrupts::default(),
        }
    }

    /// The cycle that comes next.
    #[inline(always)]
    pub fn cycle(&self) -> u64 {
        self.cycle
    }

    #[inline(always)]
    pub fn is_asleep(&self) -> bool {
        self.state == State::Asleep
    }

    /// Runs the cycles before `end`, unless the observer stops it. If the core falls asleep or
    /// wakes up, it returns there.
    pub fn run<O: Observer + ?Sized>(
        &mut self,
        end: u64,
        outside: &mut impl Surroundings,
        observer: &mut O,
    ) {
        let asleep = self.is_asleep();
        while self.cycle < end && self.is_asleep() == asleep && !observer.wants_stop() {
            let has_skipped = self.may_be_idle() && self.skip_idle_cycles(end, outside, observer);
            if !(has_skipped || self.run_fast_path(end, outside, observer)) {
                self.step::<false, O>(outside, observer);
            }
        }
    }

    /// Every unit sees the state that the cycle began with, except that GPR writes are passed on
    /// to the operands and the hazard check of the same cycle.
    #[inline(always)]
    fn step<const FAST_PATH: bool, O: Observer + ?Sized>(
        &mut self,
        outside: &mut impl Surroundings,
        observer: &mut O,
    ) {
        let (cycle, state) = (self.cycle, if FAST_PATH { State::Run } else { self.state });
        let (fetch_address, cache_miss) = (self.fetch.address << 2, !FAST_PATH && self.fetch.miss);
        let starts_fill = cache_miss && !self.cache.is_filling();
        let queue_full = self.load_store.is_full();
        let quiet = self.scoreboard.is_quiet(cycle) && self.load_store.is_empty();

        let traffic = self.complete::<FAST_PATH, O>(cycle, outside, observer);
        let patterns = self.vectors.patterns;
        let executed = self.execute::<FAST_PATH, O>(observer);
        let units = (&mut self.vectors, &mut self.record);
        let synapse =
            self.sequencer.clock::<FAST_PATH>(cycle, executed.list, patterns, units, outside);

        let redirect = executed.branch.and_then(Resolution::redirect);
        let dividing = !FAST_PATH && self.divider.stalls();
        let obstacles =
            Obstacles { dividing, queue_full, array_busy: synapse.busy, array_full: synapse.full };
        let decision = self.decide(state, redirect.is_some(), obstacles);
        let slot = &self.fetch.issuing;
        let (pc, word, first) = (slot.byte_pc(), slot.instruction.word.0, slot.origin.first);
        let issues = matches!(decision.passage, Some(Passage::Issue | Passage::Step));

        let mut interrupt = None;
        if !FAST_PATH {
            let trap = self.interrupts.delay_trap(executed.trap);
            let causes = [traffic.misaligned, trap, issues.then_some(pc)];
            interrupt = self.interrupts.choose(state, &self.registers, causes);
        }
        let cues = Cues {
            redirect: redirect.is_some(),
            interrupt: interrupt.is_some(),
            first,
            waits: !FAST_PATH && matches!(slot.instruction.op, Op::Wait),
            syncs: !FAST_PATH && slot.instruction.syncs(),
            empty: quiet && !self.divider.stalls() && !synapse.busy,
            wake: self.interrupts.wakes(),
        };
        let doorbell = outside.next_doorbell(cycle) == Some(cycle);
        if FAST_PATH {
            self.interrupts.clock_quietly(doorbell);
        } else {
            self.interrupts.clock(state, &self.registers, doorbell, interrupt.map(|taken| taken.0));
        }
        let refetching = state.refetches(cues.redirect);
        self.interrupts.blocked = refetching && !first;
        self.book::<FAST_PATH>(issues, cues.waits);

        // Of two writes to one register, the later wins.
        if let Some((interrupt, return_address)) = interrupt {
            interrupt.enter(return_address, &mut self.registers);
            self.record.interrupt(cycle, interrupt, return_address);
            outside.interrupt_taken(cycle, interrupt, return_address);
        }
        let timer = self.write_special_registers(cycle);
        self.registers.timers.tick(timer.filter(|_| !FAST_PATH));
        if let Some(msr) = executed.restored_msr {
            self.registers.set(Spr::Msr, msr);
        }

        let missed = self.fetch.last_address;
        let jump = interrupt.map(|(interrupt, _)| interrupt.vector() >> 2).or(redirect);
        let guess = self.fetch.clock::<FAST_PATH>(
            decision.hold,
            jump,
            refetching,
            &self.cache,
            &self.predictor,
        );
        if let Some(Resolution { origin, target }) = executed.branch {
            self.record.branches += 1;
            self.record.redirects += u64::from(cues.redirect);
            if interrupt.is_none() {
                self.predictor.learn(
                    cycle,
                    origin.pc,
                    target.is_some(),
                    target.unwrap_or(guess + 1),
                );
            }
        }
        if let Some(word) = traffic.cache_word {
            self.cache.receive(word);
        } else if starts_fill {
            self.cache.start_fill(missed);
            self.record.line_fills += 1;
        }

        self.record.instructions +=
            u64::from(decision.passage.is_some_and(|passage| passage != Passage::Step));
        self.array_wait = if !FAST_PATH && decision.activity == Activity::Array {
            self.array_wait + 1
        } else {
            0
        };
        self.enter(state, state.next(cues));
        let signals = Signals {
            cycle,
            cycles: 1,
            state,
            activity: decision.activity,
            pc,
            word,
            on_path: decision.on_path,
            passage: decision.passage,
            fetch_address,
            cache_miss,
            redirect: cues.redirect,
            interrupt,
            doorbell,
            grant: traffic.grant,
            array_busy: synapse.busy,
            array_start: synapse.started,
        };
        observer.cycle_ends(&signals, self);
    }

    /// Goes on to the next cycle.
    #[inline(always)]
    fn enter(&mut self, before: State, state: State) {
        let was_asleep = before == State::Asleep;
        self.cycle += 1;
        self.record.asleep_cycles += u64::from(was_asleep);
        if was_asleep != (state == State::Asleep) {
            self.rest_changed_in = self.cycle;
            self.record.sweeps.cut(self.cycle);
        }
        self.state = state;
    }
}
