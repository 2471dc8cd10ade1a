//! Runs the core by cycles or instructions, and finds the state between two instructions, which
//! the pipeline itself never has.
//!
//! As for gdb, that state is the one in which an instruction has just issued and is taken back,
//! while all older ones are finished.

use vwafer_epp::{Core, Limit, Observer, Passage, Signals, TestBench};

/// Leaves room for sums of cycles.
pub const LAST_CYCLE: u64 = u64::MAX / 4;
/// A core that is awake for this long without coming to an instruction never will.
const HANG_CYCLES: u64 = 1 << 16;

/// Follows the instructions as they issue.
#[derive(Clone, Default)]
struct Progress {
    issued: u64,
    /// The address of the latest instruction, or of the one that a restart leads to.
    pc: u32,
    /// Whether that instruction issued in the latest cycle.
    has_just_issued: bool,
    /// Whether no cycle has passed since the reset or a restart.
    is_fresh: bool,
    awake_cycles_since_issue: u64,
    /// The run stops when this many have issued, or when the core hangs.
    goal: Option<u64>,
    stops_asleep: bool,
    is_asleep: bool,
}

impl Observer for Progress {
    fn cycle_ends(&mut self, signals: &Signals, core: &Core) {
        self.is_fresh = false;
        self.is_asleep = core.is_asleep();
        // An instruction that issues as an interrupt is taken is dropped, and runs after the handler.
        self.has_just_issued = signals.interrupt.is_none()
            && signals.passage.is_some_and(|passage| passage != Passage::Step);
        if self.has_just_issued {
            self.issued += 1;
            self.pc = signals.pc;
            self.awake_cycles_since_issue = 0;
        } else if !self.is_asleep {
            self.awake_cycles_since_issue += signals.cycles;
        }
    }

    fn wants_stop(&self) -> bool {
        let Some(goal) = self.goal else { return false };
        // The `wait` that put the core to sleep is finished, although nothing has issued after it.
        let counted = self.issued + u64::from(self.is_asleep && self.stops_asleep);
        counted >= goal || self.awake_cycles_since_issue > HANG_CYCLES
    }
}

#[derive(Clone)]
pub struct Stepper {
    pub core: Core,
    outside: TestBench,
    progress: Progress,
    /// The memory was written during sleep, so what the core has fetched may be out of date.
    must_fetch_anew: bool,
}

/// What lies between two instructions.
pub struct Boundary {
    pub core: Core,
    pub pc: u32,
    pub finished: u64,
}

impl Stepper {
    pub fn new(core: Core) -> Self {
        let progress = Progress { is_fresh: true, ..Progress::default() };
        Self { core, outside: TestBench::new(&[]), progress, must_fetch_anew: false }
    }

    pub fn ring_doorbell(&mut self) {
        self.outside.ring(self.core.cycle());
    }

    /// Runs the cycles before `end`, but returns early if the core falls asleep or wakes up.
    pub fn run_toward(&mut self, end: u64) {
        self.progress.goal = self.must_fetch_anew.then_some(self.progress.issued + 1);
        self.progress.stops_asleep = false;
        self.progress.awake_cycles_since_issue = 0;
        self.core.run(end, &mut self.outside, &mut self.progress as &mut dyn Observer);
        self.fetch_anew_if_due();
    }

    /// Runs until `finished` instructions are finished, or until no further one will come.
    pub fn finish_instructions(&mut self, finished: u64) {
        if self.must_fetch_anew {
            self.progress.stops_asleep = false;
            self.run_to_issue(self.progress.issued + 1);
            self.fetch_anew_if_due();
        }
        self.progress.stops_asleep = true;
        self.run_to_issue(finished.saturating_add(1));
    }

    fn run_to_issue(&mut self, goal: u64) {
        self.progress.goal = Some(goal);
        let observer: &mut dyn Observer = &mut self.progress;
        self.outside.run(&mut self.core, Limit::Cycles(LAST_CYCLE), observer);
    }

    fn fetch_anew_if_due(&mut self) {
        if self.must_fetch_anew && self.progress.has_just_issued {
            let pc = self.halt();
            self.restart(pc);
        }
    }

    /// Brings the core to the next boundary, and returns the address of the instruction after it.
    /// Unless the core is then asleep, it needs a [`Self::restart`] to go on.
    pub fn halt(&mut self) -> u32 {
        if !(self.progress.is_fresh || self.progress.has_just_issued || self.core.is_asleep()) {
            self.progress.stops_asleep = true;
            self.run_to_issue(self.progress.issued + 1);
        }
        if self.core.is_asleep() {
            return self.progress.pc.wrapping_add(4);
        }
        self.core.halt(&mut self.outside);
        self.progress.issued -= u64::from(std::mem::take(&mut self.progress.has_just_issued));
        self.progress.pc
    }

    pub fn restart(&mut self, pc: u32) {
        self.core.restart(pc);
        self.must_fetch_anew = false;
        self.progress =
            Progress { issued: self.progress.issued, pc, is_fresh: true, ..Progress::default() };
    }

    /// Looks at the next boundary on a copy, so that looking changes no timing.
    pub fn boundary(&self) -> Boundary {
        let mut copy = self.clone();
        let pc = copy.halt();
        Boundary { core: copy.core, pc, finished: copy.progress.issued }
    }

    /// Changes the core at the next boundary. A core that sleeps there goes on sleeping.
    pub fn change(&mut self, may_touch_code: bool, change: &mut dyn FnMut(&mut Core)) {
        let pc = self.halt();
        change(&mut self.core);
        if self.core.is_asleep() {
            self.must_fetch_anew |= may_touch_code;
        } else {
            self.restart(pc);
        }
    }
}
