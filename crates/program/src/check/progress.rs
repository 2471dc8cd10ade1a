//! Programs that take too long, or never get anywhere.

use super::accesses::Access;
use super::findings::{Findings, Site};
use super::rules::{Rule, Severity};
use crate::ChipPlan;
use vwafer_epp::{Core, IoRegister, Passage, Signals, Spr, State};

/// A program is given this long to start up, however short the run.
const PATIENCE_CYCLES: u64 = 10_000;
/// A tick that has cut this many sleeps short is not just late.
const MOST_CUT_SLEEPS: u32 = 10;
/// The verdict lists the lengths of this many sweeps.
const MOST_SWEEPS: usize = 1000;

pub struct Progress {
    /// Both are given up at the first miss, since later ones would only differ in their place.
    deadline: Option<u64>,
    minds_timer: bool,
    /// If a timer woke the core: the cycle in which it comes again.
    next_tick: Option<u64>,
    /// The latest sleep, array operation or store to a register.
    progressed_in: u64,
    /// The latest load from a register.
    polled_in: u64,
    /// Whether that register was the count of the mail.
    polls_mail: bool,
    pub takes_mail: bool,
    /// How often the first tick has woken the program, and where it last did. None once it is taken.
    cut_sleeps: Option<(u32, Site)>,
    /// The deadline that was given, or else the shortest period of the timer that starts sweeps.
    pub allowed_cycles: Option<u64>,
    /// The length of each of the first sweeps, and their sum.
    pub sweep_cycles: Vec<u64>,
    listed_cycles: u64,
}

impl Progress {
    pub fn new(deadline: Option<u64>) -> Self {
        Self {
            deadline,
            minds_timer: deadline.is_none(),
            next_tick: None,
            progressed_in: 0,
            polled_in: 0,
            polls_mail: false,
            takes_mail: false,
            cut_sleeps: Some((0, Site::default())),
            allowed_cycles: deadline,
            sweep_cycles: Vec::new(),
            listed_cycles: 0,
        }
    }

    #[inline]
    pub fn step(&mut self, cycle: u64, access: Option<Access>) {
        match access {
            Some(Access { in_memory: false, stores: true, .. }) => self.progressed_in = cycle,
            Some(Access { in_memory: false, address, transfer, .. }) => {
                let register = IoRegister::at(address, transfer.bytes);
                self.polled_in = cycle;
                self.polls_mail = register == Ok(IoRegister::MailCount);
                self.takes_mail |= register == Ok(IoRegister::Mail);
            }
            _ => {}
        }
    }

    #[inline]
    pub fn cycle(&mut self, signals: &Signals, core: &Core, pc: u32, findings: &mut Findings) {
        if let Some((count, site)) = &mut self.cut_sleeps {
            if !core.registers.timers.requests() {
                self.cut_sleeps.take_if(|(count, _)| *count > 0);
            } else if signals.interrupt.is_some() || signals.passage == Some(Passage::Wait) {
                (*count, *site) = (count.saturating_add(1), findings.site(pc));
            }
        }
        let sweeps = &core.record.sweeps;
        if sweeps.total_cycles > self.listed_cycles && self.sweep_cycles.len() < MOST_SWEEPS {
            self.sweep_cycles.push(sweeps.total_cycles - self.listed_cycles);
            self.listed_cycles = sweeps.total_cycles;
        }
        if signals.state == State::Asleep {
            let timers = &core.registers.timers;
            let ticks = timers.cycles_to_request().filter(|_| timers.requests());
            self.next_tick = ticks.map(|ticks| core.cycle() + ticks).filter(|_| self.minds_timer);
            self.progressed_in = core.cycle();
        } else if signals.array_start.is_some() {
            let period = u64::from(core.registers.get(Spr::Decar));
            if self.next_tick.is_some() && period > 0 {
                self.allowed_cycles = Some(self.allowed_cycles.unwrap_or(period).min(period));
            }
            self.progressed_in = core.cycle();
        }
        let Some(cycles) = core.record.sweeps.running(core.cycle()) else { return };
        let is_late = self.deadline.take_if(|deadline| cycles >= *deadline).is_some();
        if is_late || self.next_tick.is_some_and(|tick| core.cycle() > tick) {
            let when = if is_late { "at its deadline" } else { "when its timer comes again" };
            let message = || format!("a sweep is still at work here {when}, after {cycles} cycles");
            findings.add(Rule::MissedDeadline, pc, message);
            (self.minds_timer, self.next_tick) = (false, None);
        }
    }

    /// `plan` is none if no chip was there to answer the program.
    pub fn finish(&self, core: &Core, plan: Option<&ChipPlan>, pc: u32, findings: &mut Findings) {
        let timers = &core.registers.timers;
        if let Some((count, site)) = self.cut_sleeps.filter(|(count, _)| *count >= MOST_CUT_SLEEPS)
        {
            let message =
                format!("a timer's tick is never taken, so it has ended {count} sleeps at once");
            findings.add_at(Rule::UntakenTick, site, message);
        }
        findings.cycle = Some(self.progressed_in);
        let stuck = core.cycle() - self.progressed_in;
        let awake = core.cycle() - core.record.asleep_cycles;
        let will_wake = timers.requests() || timers.cycles_to_request().is_some();
        let lacks_host = plan.is_some_and(|plan| !plan.has_host);
        if core.is_asleep() {
            if timers.any_enabled() && !will_wake && !core.registers.interrupts_enabled() {
                let message =
                    || "the program waits for the decrementer, which has stopped".to_owned();
                findings.add(Rule::Hang, pc, message);
            } else if !will_wake && core.registers.interrupts_enabled() && lacks_host {
                let message = || {
                    "the program sleeps with no timer running, and the experiment has no host that could wake it".to_owned()
                };
                findings.add(Rule::EndlessWait, pc, message);
            }
        } else if self.polls_mail && self.polled_in + PATIENCE_CYCLES > core.cycle() {
            if lacks_host && stuck >= PATIENCE_CYCLES.max(awake / 2) {
                let message = || {
                    "the program polls for mail, and the experiment has no host that could send any"
                        .to_owned()
                };
                findings.add_as(Severity::Error, Rule::EndlessWait, pc, message);
            }
        } else if stuck >= PATIENCE_CYCLES.max(awake / 2) && !findings.fatal {
            let waits_for_chip = plan.is_none() && self.polled_in > self.progressed_in;
            let (severity, hint) = match waits_for_chip {
                true => (
                    Severity::Warning,
                    "; it polls a register, which only an --experiment can answer",
                ),
                false => (Severity::Error, ""),
            };
            let message = || {
                format!(
                    "for the last {stuck} cycles the program has not slept, ended or reached the chip{hint}"
                )
            };
            findings.add_as(severity, Rule::Hang, pc, message);
        }
    }
}
