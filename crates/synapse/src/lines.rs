//! A block of a Spikey. Each row has one source, one sign and one ramp.

use crate::bits::{Bits, at, at_mut};
use crate::log::Visit;
use crate::mirror::{MirrorConfig, Mirrors};
use crate::pairing::Pulse;
use crate::ramp::{Ramp, Shape};
use crate::sensors::{SensorConfig, Sensors};
use crate::stp::{Partitions, Recovery, Stp};
use crate::update::Policy;
use fearless_simd::{Level, Simd, dispatch, prelude::*};
use serde::{Deserialize, Serialize};
use vwafer_base::lanes::{LANES, Lanes};
use vwafer_base::{Address, Column, Line, Receptor, Seed, Soma, SpeedUp, Stream, Time};

const CHUNKS: usize = Soma::COLUMNS / LANES;
/// A row has one state of short-term plasticity.
const ONLY_SOURCE: Address = Address::wrapping(0);

type Columns = [Lanes; CHUNKS];

#[derive(Clone, Debug)]
pub struct LineConfig {
    pub receptor: Receptor,
    pub shape: Shape,
    pub stp: Option<Stp>,
    /// By column: the peak conductance of one level.
    pub steps_nS: Vec<f32>,
    /// Column and level.
    pub weights: Vec<(usize, f32)>,
    /// The columns that the controller updates.
    pub plastic: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Learning {
    pub sensors: SensorConfig,
    pub policy: Policy,
    pub mismatch_seed: Seed,
    pub noise_seed: Seed,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")]
struct Row {
    receptor: usize,
    ramp: Ramp,
    stp: Option<(Stp, Partitions)>,
    steps_nS: Columns,
    levels: Columns,
    /// The product of those two.
    #[serde(skip)]
    peaks_nS: Columns,
    /// The columns that have, or have had, a weight.
    used: Bits,
    plastic: Bits,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct LineArray {
    speed_up: SpeedUp,
    /// None for a row that is switched off.
    rows: Vec<Option<Box<Row>>>,
    /// Those whose ramp runs.
    active: Bits,
    learning: Option<(Sensors, Policy, Stream)>,
    pub weight_changes: u64,
    /// By receptor. Without them, the sums of the columns reach the neurons at once.
    #[serde(default)]
    mirrors: Option<[Mirrors; 2]>,
    #[serde(skip, default = "vwafer_base::lanes::level")]
    level: Level,
}

vwafer_base::rebuild_caches_on_loading!(Row);

impl Row {
    fn new(config: &LineConfig, step_ms: f64) -> Self {
        let mut row = Self {
            receptor: config.receptor.index(),
            ramp: Ramp::new(config.shape, step_ms),
            stp: config.stp.map(|stp| (stp, Partitions::default())),
            steps_nS: Default::default(),
            levels: Default::default(),
            peaks_nS: Default::default(),
            used: Bits::NONE,
            plastic: config.plastic.iter().copied().collect(),
        };
        (0..)
            .zip(&config.steps_nS)
            .for_each(|(column, &nS)| *at_mut(&mut row.steps_nS, column) = nS);
        config.weights.iter().for_each(|&(column, level)| row.set(column, level));
        row
    }

    fn rebuild_caches(&mut self) -> Option<()> {
        let used = self.used;
        for column in used.iter() {
            let level = self.levels.get(column / LANES)?[column % LANES];
            self.set(column, level);
        }
        Some(())
    }

    fn set(&mut self, column: usize, level: f32) {
        *at_mut(&mut self.levels, column) = level;
        *at_mut(&mut self.peaks_nS, column) = level * at(&self.steps_nS, column);
        self.used.set(column, true);
    }
}

impl LineArray {
    pub fn new(
        rows: &[Option<LineConfig>],
        learning: Option<Learning>,
        speed_up: SpeedUp,
        step_ms: f64,
    ) -> Self {
        let learning = learning.map(|Learning { sensors, policy, mismatch_seed, noise_seed }| {
            let mut sensors = Sensors::new(&sensors, Line::ROWS, mismatch_seed);
            sensors.set_alarm(policy.evaluation.alarm());
            (sensors, policy, noise_seed.stream())
        });
        let rows =
            rows.iter().map(|row| Some(Box::new(Row::new(row.as_ref()?, step_ms)))).collect();
        Self {
            speed_up,
            rows,
            active: Bits::NONE,
            learning,
            weight_changes: 0,
            mirrors: None,
            level: vwafer_base::lanes::level(),
        }
    }

    /// Puts a mirror for each receptor between each column and its neuron.
    pub fn add_mirrors(&mut self, configs: &[MirrorConfig; 2], step_ms: f64) {
        self.mirrors = Some(configs.each_ref().map(|config| Mirrors::new(config, step_ms)));
    }

    /// The sum of a row's weight levels.
    pub fn levels_of_row(&self, row: usize) -> f64 {
        let Some(line) = &self.rows[row] else { return 0.0 };
        line.used.iter().map(|column| f64::from(at(&line.levels, column))).sum()
    }

    /// The column and the peak conductance in nS of each synapse that a row has.
    pub fn peaks_of_row(&self, row: usize) -> impl Iterator<Item = (usize, f32)> + '_ {
        self.rows[row]
            .iter()
            .flat_map(|line| line.used.iter().map(|column| (column, at(&line.peaks_nS, column))))
    }

    /// A spike reaches a row's driver. Returns the row's input, and the height that its ramp will have.
    pub fn pulse(&mut self, now: Time, row: usize) -> Option<(Receptor, f64)> {
        let (line, now_ms) = (self.rows[row].as_mut()?, self.speed_up.biological(now).as_ms());
        if let Some((sensors, ..)) = &mut self.learning {
            let (stamp, pulse) =
                (sensors.stamp(now_ms, true), Pulse::new(row, 0, Bits::ALL, Bits::ALL));
            dispatch!(self.level, simd => sensors.pre(simd, &pulse, stamp, now_ms));
        }
        let mut recovery = Recovery::UNKNOWN;
        let stp = line
            .stp
            .as_mut()
            .map(|(stp, state)| state.event(stp, ONLY_SOURCE, now, self.speed_up, &mut recovery));
        Some((Receptor::BOTH[line.receptor], stp.unwrap_or(1.0)))
    }

    pub fn start_ramp(&mut self, row: usize, height: f64) {
        self.rows[row].iter_mut().for_each(|line| line.ramp.start(height));
        self.active.set(row, true);
    }

    pub fn post_spike(&mut self, now: Time, column: usize) {
        let Some((sensors, ..)) = &mut self.learning else { return };
        let now_ms = self.speed_up.biological(now).as_ms();
        dispatch!(self.level, simd => sensors.post(simd, Column::wrapping(column), |_| 0, now_ms));
    }

    pub fn is_silent(&self) -> bool {
        self.active.is_empty() && self.mirrors.iter().flatten().all(Mirrors::is_at_rest)
    }

    /// Takes the ramps one step on, and hands over the mean conductances of that step, with a bit
    /// for each 16 columns that have any.
    pub fn step(&mut self, mut conduct: impl FnMut(Receptor, &mut [Lanes], u16)) {
        let mut sums = [[Lanes::ZERO; CHUNKS]; 2];
        let reached = dispatch!(self.level, simd => self.sum(simd, &mut sums));
        for receptor in Receptor::BOTH {
            conduct(receptor, &mut sums[receptor.index()], reached[receptor.index()]);
        }
    }

    #[inline(always)]
    fn sum<S: Simd>(&mut self, simd: S, sums: &mut [Columns; 2]) -> [u16; 2] {
        let (mut reached, active) = ([Bits::NONE; 2], self.active);
        for index in active.iter() {
            let Some((level, row)) =
                self.rows[index].as_mut().and_then(|row| Some((row.ramp.step()?, row)))
            else {
                self.active.set(index, false);
                continue;
            };
            reached[row.receptor] = reached[row.receptor] | row.used;
            for (chunk, _) in row.used.chunks() {
                let sum = &mut sums[row.receptor][chunk];
                sum.store(
                    row.peaks_nS[chunk].load(simd).mul_add_precise(level as f32, sum.load(simd)),
                );
            }
        }
        let mut chunks = [reached[0].used_chunks(), reached[1].used_chunks()];
        if let Some(mirrors) = &mut self.mirrors {
            for (receptor, mirrors) in mirrors.iter_mut().enumerate() {
                chunks[receptor] = mirrors.step(simd, &mut sums[receptor], chunks[receptor]);
            }
        }
        chunks
    }

    /// The controller's work on one row. An update clears both capacitors.
    pub fn process(&mut self, now: Time, place: Line) {
        let row = place.row();
        let (Some((sensors, policy, noise)), Some(line)) =
            (&mut self.learning, &mut self.rows[row])
        else {
            return;
        };
        if !sensors.armed_rows().contains(row) {
            return;
        }
        let visit = Visit { time: now, speed_up: self.speed_up, half: place.block(), row };
        visit.log();
        let now_ms = self.speed_up.biological(now).as_ms();
        let mut charges = dispatch!(self.level, simd => sensors.read(simd, row, now_ms));
        let verdicts = dispatch!(self.level, simd => policy.evaluation.bits(simd, &charges, line.plastic, noise));
        for (action, columns) in
            policy.actions.iter().zip([verdicts[0], verdicts[1] & !verdicts[0]])
        {
            for column in columns.iter() {
                let before = at(&line.levels, column);
                line.set(column, action.table.next(before.into()) as f32);
                let after = at(&line.levels, column);
                if after != before {
                    self.weight_changes += 1;
                    visit.log_update(column, before.into(), after.into());
                }
            }
        }
        sensors.empty(row, &mut charges, [verdicts[0] | verdicts[1]; 2], now_ms);
    }

    pub fn weight(&self, row: usize, column: usize) -> f64 {
        self.rows[row].as_ref().map_or(0.0, |line| at(&line.levels, column).into())
    }

    pub fn set_weight(&mut self, row: usize, column: usize, level: f64) {
        self.rows[row].iter_mut().for_each(|line| line.set(column, level as f32));
    }

    pub fn has_sensors(&self) -> bool {
        self.learning.is_some()
    }

    /// The causal and acausal charge of each column, unless the sensors are off.
    pub fn charges(&self, now: Time, row: usize) -> Option<Vec<[f32; 2]>> {
        let ((sensors, ..), now_ms) =
            (self.learning.as_ref()?, self.speed_up.biological(now).as_ms());
        let charges = dispatch!(self.level, simd => sensors.read(simd, row, now_ms));
        Some(
            (0..Soma::COLUMNS)
                .map(|column| charges.each_ref().map(|side| at(side, column)))
                .collect(),
        )
    }

    /// Sets the causal and acausal charge of these columns. It does nothing while the sensors are off.
    pub fn set_charges(&mut self, now: Time, row: usize, values: &[(Column, [f32; 2])]) {
        let Some((sensors, ..)) = &mut self.learning else { return };
        let now_ms = self.speed_up.biological(now).as_ms();
        let mut charges = dispatch!(self.level, simd => sensors.read(simd, row, now_ms));
        let mut changed = Bits::NONE;
        for (column, value) in values {
            changed.insert(column.index());
            for (side, charge) in charges.iter_mut().zip(value) {
                *at_mut(side, column.index()) = charge.min(sensors.ceiling());
            }
        }
        sensors.write(row, &charges, changed, now_ms);
    }

    /// None for a static row.
    pub fn stp_partition(&self, now: Time, row: usize) -> Option<f64> {
        let (stp, state) = self.rows[row].as_ref()?.stp.as_ref()?;
        Some(state.at(stp, ONLY_SOURCE, now, self.speed_up))
    }
}
