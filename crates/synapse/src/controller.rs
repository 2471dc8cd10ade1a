//! The weight update controller's automatic loop.

use crate::bits::Bits;
use crate::cells::{Cells, Combine};
use crate::command::{Command, CommandCosts, CommandWord, Delays, address_of, row_at, set_mask};
use crate::log::Visit;
use crate::sensors::RowCharges;
use crate::sweep::Sweep;
use crate::update::{Policy, Verdict};
use serde::{Deserialize, Serialize};
use vwafer_base::{ArrayRow, Clock, Half, Seed, SpeedUp, Stream, Time};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pace {
    /// Command by command, each at its cost in cycles.
    Cycles,
    /// A pass takes this long, and each row is handled at once, at the start of its share.
    Period(Time),
}

/// A free-running update of the rows `first` to `last`, from time zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SweepConfig {
    pub first: ArrayRow,
    pub last: ArrayRow,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ControllerConfig {
    pub clock: Clock,
    pub costs: CommandCosts,
    pub delays: Delays,
    pub pace: Pace,
    pub policy: Policy,
    pub sweep: Option<SweepConfig>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Controller {
    pub config: ControllerConfig,
    pub half: Half,
    pub speed_up: SpeedUp,
    pub noise: Stream,
    pub weight_changes: u64,
    sweep: Option<Sweep>,
    due: Time,
    /// What the latest read of the loop found.
    verdict: Verdict,
    /// The armed rows when `due` was worked out.
    planned_for: Bits,
}

impl Controller {
    pub fn new(config: ControllerConfig, half: Half, speed_up: SpeedUp, noise: Seed) -> Self {
        Self {
            config,
            half,
            speed_up,
            noise: noise.stream(),
            weight_changes: 0,
            sweep: None,
            due: Time::NEVER,
            verdict: Verdict::default(),
            planned_for: Bits::NONE,
        }
    }

    /// The command that starts the configured sweep.
    pub fn configured_sweep(&self) -> Option<CommandWord> {
        let SweepConfig { first, last } = self.config.sweep?;
        let [a, b] = [first, last].map(|row| address_of(self.half, row.index()));
        let resets = self.config.policy.actions.iter().any(|action| action.resets != [false; 2]);
        Some(CommandWord::sweep(a.min(b), a.max(b), resets))
    }

    /// When a command that is given at `now` is done.
    pub fn finish_time(&self, now: Time, cycles: u64) -> Time {
        self.config.clock.edge(self.config.clock.first_edge_from(now) + cycles)
    }

    pub fn cycles(&self, command: Command) -> u64 {
        self.config.costs.cycles(command, self.config.delays)
    }

    pub fn start(&mut self, word: CommandWord, now: Time, cells: &Cells) {
        self.sweep = Some(Sweep::new(word, self.finish_time(now, 0)));
        self.plan(now, cells);
    }

    pub fn stop_after_pass(&mut self, now: Time, cells: &Cells) {
        let Some(sweep) = &mut self.sweep else { return };
        match self.config.pace {
            Pace::Cycles => sweep.stop_after_pass(sweep.slot()),
            Pace::Period(period) => {
                let after_now = sweep.first_slot_from(now + Time::from_ticks(1), period);
                sweep.stop_after_pass(after_now.saturating_sub(1));
                self.plan(now, cells);
            }
        }
    }

    pub fn running_command(&self) -> Option<(Command, u8, u8)> {
        let sweep = self.sweep.filter(|_| self.config.pace == Pace::Cycles)?;
        let (command, set) = sweep.command();
        Some((command, sweep.address(), set))
    }

    pub fn is_sweeping(&self) -> bool {
        self.sweep.is_some()
    }

    /// The time between two visits of a synapse, while the loop runs.
    pub fn period(&self) -> Option<Time> {
        let sweep = self.sweep.as_ref()?;
        Some(match self.config.pace {
            Pace::Period(period) => period,
            Pace::Cycles => {
                let cycles = self.config.costs.row_cycles(self.config.delays, sweep.word.resets());
                self.config.clock.edge(sweep.rows() * cycles)
            }
        })
    }

    #[inline]
    pub fn due(&self) -> Time {
        self.due
    }

    /// To be called whenever capacitors have changed: at a set period the loop sleeps through the
    /// rows that cannot have crossed a threshold.
    #[inline]
    pub fn notice(&mut self, now: Time, cells: &Cells) {
        let changed = cells.sensors.as_ref().is_some_and(|s| s.armed_rows() != self.planned_for);
        if changed && self.config.pace != Pace::Cycles {
            self.plan(now, cells);
        }
    }

    fn plan(&mut self, now: Time, cells: &Cells) {
        self.planned_for =
            cells.sensors.as_ref().map_or(Bits::NONE, |sensors| sensors.armed_rows());
        self.due = match (&mut self.sweep, self.config.pace) {
            (None, _) => Time::NEVER,
            (Some(sweep), Pace::Cycles) => {
                let (command, _) = sweep.command();
                self.finish_time(now, self.cycles(command))
            }
            (Some(sweep), Pace::Period(period)) => {
                sweep.catch_up(now, period);
                sweep.next_visit(period, |address| cells.is_armed(row_at(self.half, address)))
            }
        };
    }

    /// Does what is due now.
    pub fn act(&mut self, cells: &mut Cells) {
        let (now, Some(mut sweep)) = (self.due, self.sweep) else { return };
        let now_ms = self.speed_up.biological(now).as_ms();
        let over = match self.config.pace {
            Pace::Cycles => {
                let (command, set) = sweep.command();
                if sweep.is_at_start_of_row() {
                    self.present_visit(&sweep).log();
                }
                self.execute(command, &sweep, set_mask(set), now_ms, cells);
                sweep.next_command();
                sweep.is_over()
            }
            Pace::Period(period) => {
                sweep.catch_up(now, period);
                let over = sweep.is_over();
                if !over {
                    self.present_visit(&sweep).log();
                    self.visit(&sweep, now_ms, cells);
                    sweep.next_row();
                }
                over
            }
        };
        self.sweep = (!over).then_some(sweep);
        self.plan(now, cells);
    }

    fn present_visit(&self, sweep: &Sweep) -> Visit {
        let row = row_at(self.half, sweep.address()).index();
        Visit { time: self.due, speed_up: self.speed_up, half: self.half.index(), row }
    }

    /// A whole row at once. The reset of single cells need not read them again.
    fn visit(&mut self, sweep: &Sweep, now_ms: f64, cells: &mut Cells) {
        let row = row_at(self.half, sweep.address());
        if cells.combine(row) == Combine::Single && sweep.word.evaluates() {
            cells.sram.prefetch(row);
            let mut charges = cells.cell_charges(row, now_ms);
            self.evaluate(&charges, sweep.word, Bits::ALL, cells);
            self.execute(Command::Write, sweep, Bits::ALL, now_ms, cells);
            return cells.reset_read_cells(row, &mut charges, self.resets(sweep.word), now_ms);
        }
        for command in [Command::Read, Command::Write, Command::ResetCapacitors] {
            self.execute(command, sweep, Bits::ALL, now_ms, cells);
        }
    }

    fn evaluate(&mut self, charges: &RowCharges, word: CommandWord, columns: Bits, cells: &Cells) {
        let bits =
            self.config.policy.evaluate(cells, charges, word.senses(), columns, &mut self.noise);
        self.verdict = Verdict::new(bits);
    }

    fn resets(&self, word: CommandWord) -> [Bits; 2] {
        if word.resets() { self.config.policy.resets(&self.verdict) } else { [Bits::NONE; 2] }
    }

    fn execute(
        &mut self,
        command: Command,
        sweep: &Sweep,
        columns: Bits,
        now_ms: f64,
        cells: &mut Cells,
    ) {
        let (row, word, policy) =
            (row_at(self.half, sweep.address()), sweep.word, &self.config.policy);
        match command {
            _ if !cells.leads(row) => {}
            Command::Read if word.evaluates() => {
                self.evaluate(&cells.charges(row, now_ms), word, columns, cells)
            }
            Command::Read => self.verdict = Verdict::default(),
            Command::Write => {
                self.weight_changes +=
                    policy.write(cells, &self.present_visit(sweep), &self.verdict);
            }
            Command::ResetCapacitors => cells.reset(row, self.resets(word), now_ms),
            _ => {}
        }
    }
}
