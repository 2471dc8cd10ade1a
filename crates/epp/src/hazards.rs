//! The scoreboard: which results are still on their way, and whom they hold up.

use crate::instruction::{Instruction, Op};
use crate::observer::Activity;
use serde::{Deserialize, Serialize};

/// Fields that look ahead shift by one place in each cycle.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Scoreboard {
    /// GPRs that wait for a load.
    loading: u32,
    /// GPRs that wait for a scheduled result, now and in each of the next cycles.
    computing: [u32; 4],
    /// Bit k: a scheduled write takes the one GPR port in k cycles.
    port: u8,
    /// Byte k: the CR fields that cannot be read in k cycles.
    cr: u64,
    /// Bit k: a multiply's record form is k cycles from the last in which it bars CR writers.
    multiply_records: u8,
    /// The special registers whose writer issued in the previous cycle.
    sprs: u32,
    xer_free_from: u64,
    quiet_from: u64,
}

impl Scoreboard {
    /// Why the instruction cannot issue yet.
    #[inline(always)]
    pub fn hazard(&self, cycle: u64, instruction: &Instruction) -> Option<Activity> {
        let usage = &instruction.usage;
        let gprs = usage.gpr_reads | usage.gpr_writes;
        // Readers of XER are not tracked, so a writer holds up everything.
        if cycle < self.xer_free_from {
            Some(Activity::Carry)
        } else if gprs & self.loading != 0 {
            Some(Activity::Load)
        } else if gprs & self.computing[0] != 0 {
            Some(Activity::Result)
        } else if usage.gpr_writes != 0 && self.port >> (usage.latency + 1) & 1 != 0 {
            Some(Activity::WritePort)
        } else if usage.cr_reads & self.cr as u8 != 0
            || usage.spr_reads & self.sprs != 0
            || (self.multiply_records != 0 && self.would_overtake_multiply(instruction))
        {
            Some(Activity::Condition)
        } else {
            None
        }
    }

    fn would_overtake_multiply(&self, instruction: &Instruction) -> bool {
        match (instruction.usage.cr_writes, instruction.usage.latency) {
            (0, _) | (_, 2..) => false,
            // This mask shares no field with the multiply's, so only the write port is in the way.
            (0x7f, _) => self.multiply_records & 1 != 0,
            _ => true,
        }
    }

    #[inline(always)]
    pub fn next_cycle(&mut self) {
        let [_, first, second, third] = self.computing;
        self.computing = [first, second, third, 0];
        self.port >>= 1;
        self.cr >>= 8;
        self.multiply_records >>= 1;
        self.sprs = 0;
    }

    /// Books an instruction that issued in `cycle`, after [`Self::next_cycle`].
    #[inline(always)]
    pub fn book(&mut self, cycle: u64, instruction: &Instruction) {
        let usage = &instruction.usage;
        let (latency, loads) = (usage.latency, matches!(instruction.op, Op::Load(_)));
        if loads {
            self.loading |= usage.gpr_writes;
        } else if usage.gpr_writes != 0 {
            self.port |= 1 << latency;
            // The bypass lets a reader issue one cycle before the write.
            for busy in self.computing.iter_mut().take(usize::from(latency) - 1) {
                *busy |= usage.gpr_writes;
            }
        }
        if usage.cr_writes != 0 {
            self.cr |= u64::from(usage.cr_writes) * (0x0101_0101 >> (32 - 8 * latency));
            self.multiply_records |= u8::from(latency > 1) << 2;
        }
        self.sprs = usage.spr_writes;
        let written = cycle + u64::from(latency) + 1;
        if usage.writes_xer() {
            self.xer_free_from = written + 1;
        }
        let writes = (usage.gpr_writes | usage.spr_writes | u32::from(usage.cr_writes)) != 0;
        if (writes && !loads) || instruction.is_branch() {
            self.quiet_from = self.quiet_from.max(written + 1);
        } else if matches!(instruction.op, Op::Load(_) | Op::Store(_)) {
            self.quiet_from = self.quiet_from.max(cycle + 3);
        }
    }

    #[inline(always)]
    pub fn loaded(&mut self, gpr: u8) {
        self.loading &= !(1 << gpr);
    }

    /// Whether no result is on its way.
    #[inline(always)]
    pub fn is_quiet(&self, cycle: u64) -> bool {
        self.loading == 0 && cycle >= self.quiet_from
    }
}
