//! Where the automatic update is, and when it acts next.

use crate::command::{Command, CommandWord, row_program};
use serde::{Deserialize, Serialize};
use vwafer_base::Time;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Sweep {
    /// The command that started it.
    pub word: CommandWord,
    start: Time,
    /// Rows since the start, over all passes.
    slot: u64,
    /// The first slot that is left out.
    end_slot: u64,
    /// The place in the row's program, when the sweep runs command by command.
    step: u8,
}

impl Sweep {
    pub fn new(word: CommandWord, start: Time) -> Self {
        let mut sweep = Self { word, start, slot: 0, end_slot: u64::MAX, step: 0 };
        if !word.continuous() {
            sweep.end_slot = sweep.rows();
        }
        sweep
    }

    pub fn rows(&self) -> u64 {
        u64::from(self.word.last_address() - self.word.first_address()) + 1
    }

    pub fn address(&self) -> u8 {
        self.address_in(self.slot)
    }

    fn address_in(&self, slot: u64) -> u8 {
        self.word.first_address() + (slot % self.rows()) as u8
    }

    pub fn is_over(&self) -> bool {
        self.slot >= self.end_slot
    }

    pub fn stop_after_pass(&mut self, slot: u64) {
        self.end_slot = self.end_slot.min((slot / self.rows() + 1) * self.rows());
    }

    pub fn slot(&self) -> u64 {
        self.slot
    }

    /// Whether the running command is the first of its row.
    pub fn is_at_start_of_row(&self) -> bool {
        self.step == 0
    }

    /// The running command and its column set.
    pub fn command(&self) -> (Command, u8) {
        row_program(self.step, self.word.resets()).unwrap_or((Command::Idle, 0))
    }

    pub fn next_command(&mut self) {
        self.step += 1;
        if row_program(self.step, self.word.resets()).is_none() {
            (self.slot, self.step) = (self.slot + 1, 0);
        }
    }

    fn slot_time(&self, slot: u64, period: Time) -> Time {
        let ticks = u128::from(slot) * u128::from(period.ticks()) / u128::from(self.rows());
        self.start + Time::from_ticks(ticks.try_into().unwrap_or(u64::MAX))
    }

    /// At a set period: the first slot that does not begin before `time`.
    pub fn first_slot_from(&self, time: Time, period: Time) -> u64 {
        let ticks = u128::from((time.max(self.start) - self.start).ticks());
        (ticks * u128::from(self.rows())).div_ceil(period.ticks().into()) as u64
    }

    /// At a set period: moves on to `now`, so that rows which were skipped stay skipped.
    pub fn catch_up(&mut self, now: Time, period: Time) {
        self.slot = self.slot.max(self.first_slot_from(now, period));
    }

    pub fn next_row(&mut self) {
        self.slot += 1;
    }

    /// At a set period: when the next row that needs it is visited, or the sweep ends.
    pub fn next_visit(&self, period: Time, needs_visit: impl Fn(u8) -> bool) -> Time {
        let pass = self.slot..self.end_slot.min(self.slot + self.rows());
        let slot = pass.into_iter().find(|&slot| needs_visit(self.address_in(slot)));
        match slot.unwrap_or(self.end_slot) {
            u64::MAX => Time::NEVER,
            slot => self.slot_time(slot, period),
        }
    }
}
