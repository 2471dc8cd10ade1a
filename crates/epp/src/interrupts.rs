//! Interrupt requests, their priority, and waking from sleep.

use crate::control::State;
use crate::registers::{Registers, Spr};
use serde::{Deserialize, Serialize};

const MSR_KEPT_ON_ENTRY: u32 = 0x0002_1200;
const ESR_TRAP: u32 = 0x0200_0000;

/// In order of priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Interrupt {
    Alignment,
    Trap,
    Pin,
    FixedInterval,
    Decrementer,
    Doorbell,
}

impl Interrupt {
    /// Each has room for one instruction.
    pub const fn vector(self) -> u32 {
        match self {
            Self::Pin => 0x14,
            Self::Alignment => 0x18,
            Self::Trap => 0x1c,
            Self::Doorbell => 0x24,
            Self::FixedInterval => 0x2c,
            Self::Decrementer => 0x30,
        }
    }

    pub(crate) fn enter(self, return_address: u32, registers: &mut Registers) {
        let msr = registers.get(Spr::Msr);
        registers.set(Spr::Srr0, return_address);
        registers.set(Spr::Srr1, msr);
        registers.set(Spr::Msr, msr & MSR_KEPT_ON_ENTRY);
        match self {
            Self::Alignment => registers.set(Spr::Esr, 0),
            Self::Trap => registers.set(Spr::Esr, ESR_TRAP),
            _ => {}
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
enum Alarm {
    #[default]
    Idle,
    Armed,
    Waking,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Interrupts {
    /// The addresses of traps that are raised in this cycle and the next.
    traps: [Option<u32>; 2],
    /// During a refetch no interrupt is taken, and a trap or misaligned access is lost.
    pub blocked: bool,
    /// Where an interrupt returns to if nothing issues in its cycle.
    pub resume: u32,
    doorbell_was_high: bool,
    bell: bool,
    pin: bool,
    taken_before: Option<Interrupt>,
    alarm: Alarm,
}

impl Interrupts {
    /// Takes a trap from its operand cycle, and gives the one that is raised now, two cycles later.
    #[inline(always)]
    pub fn delay_trap(&mut self, trap: Option<u32>) -> Option<u32> {
        let [now, next] = self.traps;
        self.traps = [next, trap];
        now
    }

    #[inline(always)]
    pub fn wakes(&self) -> bool {
        self.alarm == Alarm::Waking
    }

    /// The interrupt that is taken in this cycle, with its return address. `issuing` is the
    /// address of the instruction that issues in it.
    #[inline(always)]
    pub fn choose(
        &self,
        state: State,
        registers: &Registers,
        [misaligned, trap, issuing]: [Option<u32>; 3],
    ) -> Option<(Interrupt, u32)> {
        if self.blocked {
            return None;
        } else if let Some(pc) = misaligned {
            return Some((Interrupt::Alignment, pc));
        } else if let Some(pc) = trap.filter(|_| !state.enters_handler()) {
            return Some((Interrupt::Trap, pc));
        } else if !registers.interrupts_enabled() {
            return None;
        }
        let listens = matches!(state, State::Run | State::Refetch)
            || (state == State::Asleep && self.wakes());
        let requests = [
            (self.pin, Interrupt::Pin),
            (registers.timers.interval_requests(), Interrupt::FixedInterval),
            (registers.timers.decrementer_requests(), Interrupt::Decrementer),
            (self.bell, Interrupt::Doorbell),
        ];
        let (_, interrupt) = requests.into_iter().find(|(raised, _)| listens && *raised)?;
        Some((interrupt, issuing.unwrap_or(self.resume)))
    }

    /// Latches the requests, from the registers as the cycle found them.
    #[inline(always)]
    pub fn clock(
        &mut self,
        state: State,
        registers: &Registers,
        doorbell: bool,
        taken: Option<Interrupt>,
    ) {
        let before = std::mem::replace(&mut self.taken_before, taken);
        self.alarm = match self.alarm {
            _ if state != State::Asleep => Alarm::Idle,
            Alarm::Idle => Alarm::Armed,
            Alarm::Armed => {
                let served =
                    matches!(before, Some(Interrupt::FixedInterval | Interrupt::Decrementer));
                // A timer wakes the core even with interrupts off.
                let roused = self.bell || self.pin || (registers.timers.requests() && !served);
                if roused { Alarm::Waking } else { Alarm::Armed }
            }
            Alarm::Waking => Alarm::Waking,
        };
        let rises = !std::mem::replace(&mut self.doorbell_was_high, doorbell) && doorbell;
        let latches = |source| registers.interrupts_enabled() && before != Some(source);
        self.bell = latches(Interrupt::Doorbell) && (self.bell || rises);
        self.pin = latches(Interrupt::Pin) && (self.pin || senses_low_pin(registers));
    }

    /// All that [`Self::clock`] does while the requests are [quiet](Self::is_quiet).
    #[inline(always)]
    pub fn clock_quietly(&mut self, doorbell: bool) {
        self.doorbell_was_high = doorbell;
    }

    /// Whether a running core takes no interrupt until a doorbell or a timer comes.
    pub fn is_quiet(&self, registers: &Registers) -> bool {
        let is_requested = registers.timers.requests() || senses_low_pin(registers);
        (self.traps, self.taken_before, self.alarm) == ([None; 2], None, Alarm::Idle)
            && !(self.bell || self.pin || (registers.interrupts_enabled() && is_requested))
    }

    /// Whether a sleeping core stays as it is until a doorbell or a timer comes.
    pub fn lets_sleep(&self, registers: &Registers) -> bool {
        let listens = registers.interrupts_enabled();
        self.alarm == Alarm::Armed
            && !(self.bell || self.pin || registers.timers.requests())
            && !(listens && self.doorbell_was_high)
    }
}

/// The pins are always low, so only one that is enabled, inverted and level-sensitive requests.
fn senses_low_pin(registers: &Registers) -> bool {
    let iccr = registers.get(Spr::Iccr);
    iccr >> 8 & iccr >> 12 & iccr >> 16 & 15 != 0
}
