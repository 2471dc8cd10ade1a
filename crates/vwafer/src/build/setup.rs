//! The first stage: checks what holds for the whole experiment, and settles its clocks, limits and seeds.

use super::{Notes, defects, fitness, names, sizes};
use crate::config::experiment::Experiment;
use crate::config::{ControllerRate, Hardware, Network, Solver, Wafer, is_default};
use std::collections::HashMap;
use vwafer_base::{BioTime, ChipId, Clock, Seed, SpeedUp, Time};
use vwafer_bus::LinkSpec;
use vwafer_bus::layer1::Defects;
use vwafer_chip::spikey::SpikeySpec;
use vwafer_chip::{HicannSpec, Limits};
use vwafer_input::{Bounds, FieldPath, Result};
use vwafer_neuron::Method;
use vwafer_synapse::Resolution;

/// Below this step the rounding of 32-bit voltages outweighs what a smaller step gains.
const FINEST_GRID_STEP_MS: f64 = 0.01;

/// What all later stages read, and none changes.
pub struct Setup<'a> {
    pub experiment: &'a Experiment,
    pub limits: Limits,
    /// The root of all draws of the trial.
    pub seed: Seed,
    pub defects: Defects,
    pub speed_up: SpeedUp,
    /// The PLL's clock, or a Spikey's event clock.
    pub pll: Clock,
    pub duration: Time,
    /// The names of the network's projections, if there is a network.
    pub projection_names: Vec<String>,
    /// The place of each population and of each projection in the network, by its name.
    populations: HashMap<String, usize>,
    projections: HashMap<String, usize>,
    spikey: Option<SpikeySpec>,
}

/// What is to be built.
pub enum Target<'a> {
    /// Chips that are configured by hand: a wafer, or else the experiment's one `chip`.
    Hicanns(Option<&'a Wafer>),
    /// A network for the wafer.
    Network(&'a Network),
    Spikey(&'a SpikeySpec),
}

pub fn check(experiment: &Experiment) -> Result<Setup<'_>> {
    let _span = tracing::info_span!(target: "vwafer::build", "check").entered();
    sizes::check_lists(experiment)?;
    let hardware = &experiment.hardware;
    let mut spikey = hardware.spikey_spec().map(|spec| spec.0);
    check_hardware(hardware, spikey.as_ref())?;
    let given = [
        ("chip", !is_default(&experiment.chip)),
        ("wafer", experiment.wafer.is_some()),
        ("network", experiment.network.is_some()),
    ];
    if let Some((second, _)) = given.into_iter().filter(|(_, is_given)| *is_given).nth(1) {
        return Err(FieldPath::new(second).error("give only one of `chip`, `wafer` and `network`"));
    }
    FieldPath::new("step_ms").check(experiment.step_ms, Bounds::between(1e-5, 10.0))?;
    FieldPath::new("duration_s").check(experiment.duration_s, Bounds::above(0.0, 1e7))?;
    let defects = defects::read(&hardware.defects)?;
    let (speed_up, pll) = match &mut spikey {
        Some(spec) => {
            fitness::check_for_spikey(experiment, spec)?;
            spec.speed_up = for_whole_steps(spec.speed_up, experiment.step_ms);
            (SpeedUp(spec.speed_up), spec.event_clock())
        }
        None => {
            fitness::check_for_hicann(experiment)?;
            let speed_up = for_whole_steps(hardware.speed_up, experiment.step_ms);
            (SpeedUp(speed_up), Clock::from_mhz(hardware.pll_mhz.into()))
        }
    };
    let network = experiment.network.as_ref();
    let projection_names = network.map(Network::projection_names).unwrap_or_default();
    let populations = network.iter().flat_map(|network| &network.populations);
    Ok(Setup {
        experiment,
        limits: hardware.limits(),
        seed: Seed::new(experiment.seed),
        defects,
        speed_up,
        pll,
        duration: speed_up.hardware(BioTime::s(experiment.duration_s)),
        populations: names::places(populations.map(|population| &population.name)),
        projections: names::places(&projection_names),
        projection_names,
        spikey,
    })
}

/// The speed-up nearest to `wanted` at which a step is a whole number of ticks. Otherwise the
/// rounded steps would drift away from the times of samples and stimuli.
fn for_whole_steps(wanted: f64, step_ms: f64) -> f64 {
    let speed_up = SpeedUp(wanted);
    let rounded_ms = speed_up.biological(speed_up.hardware(BioTime::ms(step_ms))).as_ms();
    if (rounded_ms / step_ms - 1.0).abs() < 1e-12 { wanted } else { wanted * step_ms / rounded_ms }
}

fn check_hardware(hardware: &Hardware, spikey: Option<&SpikeySpec>) -> Result<()> {
    let at = FieldPath::new("hardware");
    let refused = |part, path, allowed| {
        at.dot(part).dot(path).error(format!("out of range; allowed are {allowed}"))
    };
    hardware.spec.0.check().map_err(|fault| refused("spec", fault.path, fault.allowed))?;
    hardware.wafer.0.check().map_err(|(path, allowed)| refused("wafer", path, allowed))?;
    hardware.processor.check("hardware.processor.")?;
    if !(100..=250).step_by(25).any(|mhz| mhz == hardware.pll_mhz) {
        return Err(at.dot("pll_mhz").error("the PLL runs at 100 to 250 MHz in steps of 25"));
    }
    if let ControllerRate::Hz(rate) = hardware.limits().controller_rate {
        at.dot("controller_rate").check(rate, Bounds::between(1e-6, 1e6))?;
    }
    at.dot("speed_up").check(hardware.speed_up, Bounds::between(1e3, 1e5))?;
    if let Some(spec) = spikey {
        spec.check().map_err(|fault| refused("spikey", fault.path, fault.allowed))?;
    }
    Ok(())
}

/// Makes chips that share a configuration draw differently.
pub fn seed_of_chip(seed: Seed, chip: Option<ChipId>) -> Seed {
    chip.map_or(seed, |chip| seed.named("chip").numbered(chip.index() as u64))
}

impl Setup<'_> {
    pub fn target(&self) -> Target<'_> {
        match (&self.spikey, &self.experiment.network) {
            (Some(spec), _) => Target::Spikey(spec),
            (None, Some(network)) => Target::Network(network),
            (None, None) => Target::Hicanns(self.experiment.wafer.as_ref()),
        }
    }

    pub fn hicann_spec(&self) -> &HicannSpec {
        &self.experiment.hardware.spec.0
    }

    /// The design of the links to the host, unless they have no limits.
    pub fn link_spec(&self) -> Option<LinkSpec> {
        self.experiment.hardware.link_spec()
    }

    /// The resolution of one weight cell.
    pub fn cell_resolution(&self) -> Resolution {
        self.experiment.hardware.cell_resolution()
    }

    /// The clock whose edges are the ends of the neurons' steps.
    pub fn step(&self) -> Clock {
        Clock::with_period(self.speed_up.hardware(BioTime::ms(self.experiment.step_ms)))
    }

    pub fn method(&self) -> Method {
        match self.experiment.solver {
            Solver::Grid => Method::Grid,
            Solver::Auto if self.experiment.step_ms >= FINEST_GRID_STEP_MS => Method::Grid,
            Solver::Auto | Solver::Precise => Method::Precise,
        }
    }

    pub fn mismatch_seed(&self, chip: Option<ChipId>) -> Seed {
        seed_of_chip(Seed::new(self.experiment.hardware.chip_seed).named("mismatch"), chip)
    }

    pub fn noise_seed(&self, chip: Option<ChipId>) -> Seed {
        seed_of_chip(self.seed.named("noise"), chip)
    }

    /// Checks a biological time, and gives it as hardware time.
    pub fn time(&self, at: &FieldPath, ms: f64) -> Result<Time> {
        Ok(self.speed_up.hardware(BioTime::ms(at.check(ms, Bounds::TIME_MS)?)))
    }

    /// The times of the fields `start_ms` and `stop_ms` below `at`.
    pub fn window(
        &self,
        at: &FieldPath,
        start_ms: f64,
        stop_ms: Option<f64>,
        notes: &mut Notes,
    ) -> Result<(Time, Time)> {
        let start = self.time(&at.dot("start_ms"), start_ms)?;
        if start > self.duration {
            notes.warn(&at.dot("start_ms"), "this is after the end of the experiment");
        }
        let Some(stop_ms) = stop_ms else { return Ok((start, Time::NEVER)) };
        if stop_ms < start_ms {
            return Err(at
                .dot("stop_ms")
                .error(format!("{stop_ms} is before `start_ms`, {start_ms}")));
        }
        Ok((start, self.time(&at.dot("stop_ms"), stop_ms)?))
    }

    /// Where the user wrote a group of neurons: as a population if it was mapped, or else at `at`.
    pub fn origin_of_group(&self, at: FieldPath, name: &str) -> FieldPath {
        let entry = self.populations.get(name).copied();
        entry.map_or(at, |entry| FieldPath::new("network.populations").entry(entry))
    }

    /// Where the user wrote a block of synapses: as a projection if it was mapped, or else at `at`.
    pub fn origin_of_block(&self, at: FieldPath, name: &str) -> FieldPath {
        let entry = self.projections.get(name).copied();
        entry.map_or(at, |entry| FieldPath::new("network.projections").entry(entry))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::experiment;

    #[test]
    fn a_spikey_brings_its_own_speed_up() {
        let experiment = experiment("hardware: (chip: Spikey2006), network: ()");
        let setup = check(&experiment).unwrap();
        assert_eq!(setup.duration, Time::from_hardware_ns(10_000.0));
        assert!(matches!(setup.target(), Target::Spikey(_)));
    }

    #[test]
    fn only_the_mismatch_follows_the_chip_seed() {
        let [first, second] =
            [1, 2].map(|seed| experiment(&format!("hardware: (chip_seed: {seed})")));
        let (first, second) = (check(&first).unwrap(), check(&second).unwrap());
        assert_ne!(first.mismatch_seed(None), second.mismatch_seed(None));
        assert_eq!(first.noise_seed(None), second.noise_seed(None));
    }

    #[test]
    fn many_steps_end_exactly_at_their_time() {
        for (fields, step_ms) in
            [("hardware: (speed_up: 11000)", 0.1), ("step_ms: 0.00390625", 0.00390625)]
        {
            let experiment = experiment(fields);
            let setup = check(&experiment).unwrap();
            let end = setup.time(&FieldPath::new("end"), 100_000.0 * step_ms).unwrap();
            assert_eq!(setup.step().edge(100_000), end, "{fields}");
        }
    }

    #[test]
    fn a_refusal_names_its_field() {
        for (fields, field) in [
            ("hardware: (pll_mhz: 130)", "hardware.pll_mhz"),
            ("wafer: (), network: ()", "network"),
            ("step_ms: 0", "step_ms"),
            ("hardware: (chip: SpikeyV5, revision: V4)", "hardware.revision"),
        ] {
            assert_eq!(check(&experiment(fields)).err().unwrap().field(), Some(field));
        }
    }
}
