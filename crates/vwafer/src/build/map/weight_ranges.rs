//! Which weights the chips can give, and what the neurons would miss by that.
//!
//! A synapse conducts a fixed number of hardware nS. What that is in biological nS falls with the
//! number of circuits that share a neuron's capacitance, and rises with the small capacitor.

use crate::build::Notes;
use crate::build::draw::Drawn;
use crate::build::levels::levels;
use crate::build::setup::Setup;
use crate::config::{Analog, Capacitor, Network, Sign};
use crate::results::short;
use vwafer_chip::{HicannConfig, Reach};
use vwafer_input::FieldPath;
use vwafer_mapper::{self as mapper, Levels, SIZES, WeightErrors};

/// So many weights stand for a projection.
const SAMPLES: usize = 256;
/// The small capacitor is taken if it lowers the error by this share of all connections.
const WORTHWHILE: f64 = 0.02;
/// A projection gets a warning if its mean weight is off by this share.
const NOTABLE: f64 = 0.02;

/// What a projection's weights become in neurons of one size.
struct Outcome {
    /// What is missing at the top and what is too much at the bottom, as shares of the sum of weights.
    missing: f64,
    excess: f64,
    /// The standard deviation that rounding gives a neuron's sum, as a share of it.
    scatter: f64,
    /// How far a plastic weight can grow beyond its largest, as a share of that.
    overshoot: f64,
    /// The least and the most that a synapse gives.
    range_nS: [f64; 2],
}

pub struct WeightRange<'a> {
    setup: &'a Setup<'a>,
    config: HicannConfig,
    levels: Levels,
}

impl<'a> WeightRange<'a> {
    pub fn new(setup: &'a Setup, config: &HicannConfig) -> Self {
        let levels = levels(&setup.experiment.hardware, setup.cell_resolution());
        Self { setup, config: config.clone(), levels }
    }

    /// For each population, by its first neuron. There is none if no limit bounds a weight.
    fn reaches(&self, drawn: &Drawn) -> Vec<Reach> {
        let limits = self.setup.limits;
        let populations =
            drawn.neurons.iter().filter(|_| limits.parameter_range || limits.input_saturation);
        populations
            .map(|(_, all)| self.config.reach(self.setup.hicann_spec(), limits, &all[0]))
            .collect()
    }

    fn outcome(
        &self,
        network: &Network,
        drawn: &Drawn,
        index: usize,
        reach: Reach,
        size: usize,
    ) -> Outcome {
        let (projection, weights_nS) = (&network.projections[index], &drawn.weights_nS[index]);
        let mut sample: Vec<f64> =
            weights_nS.iter().copied().step_by(weights_nS.len().div_ceil(SAMPLES).max(1)).collect();
        // A plastic synapse must be able to reach its largest weight.
        if let Some(max_nS) = projection.max_nS.filter(|_| projection.plastic) {
            sample = vec![max_nS];
        }
        let (top, bottom) = (self.levels.steps(self.levels.top()), self.levels.steps(0.0));
        let largest_nS = projection.max_nS.unwrap_or(sample.iter().copied().fold(0.0, f64::max));
        let [weakest_nS, strongest_nS] = reach.steps_nS.map(|nS| nS / size as f64);
        let step_nS = (largest_nS / top).max(weakest_nS).min(strongest_nS);
        let ceiling_nS = reach.ceilings_nS[usize::from(projection.sign == Sign::Inhibitory)];
        let conducted = |nS: f64| {
            let ceiling_nS = ceiling_nS.map(|whole| whole / size as f64);
            ceiling_nS.map_or(nS, |ceiling| ceiling * libm::tanh(nS / ceiling))
        };
        // What a row of the wanted strength would do wrong too is not a matter of the size.
        let (mut missing, mut excess, mut variance, mut sum) = (0.0, 0.0, 0.0, f64::MIN_POSITIVE);
        for &asked_nS in &sample {
            let wanted_nS = asked_nS.max(largest_nS * bottom / top).min(largest_nS);
            let got_nS = conducted(wanted_nS.max(step_nS * bottom).min(step_nS * top));
            missing += (wanted_nS - got_nS).max(0.0);
            excess += (got_nS - wanted_nS).max(0.0);
            if self.setup.limits.weight_rounding && step_nS * top > largest_nS {
                variance += step_nS * (step_nS / 6.0).min(wanted_nS);
            }
            sum += wanted_nS;
        }
        let targets = drawn.graph.populations[drawn.graph.projections[index].to].size;
        let in_degree = (weights_nS.len() as f64 / targets as f64).max(1.0);
        let can_grow = projection.plastic && largest_nS > 0.0;
        Outcome {
            overshoot: if can_grow { (step_nS * top / largest_nS - 1.0).max(0.0) } else { 0.0 },
            missing: missing / sum,
            excess: excess / sum,
            scatter: (variance * sample.len() as f64 / in_degree).sqrt() / sum,
            range_nS: [conducted(weakest_nS * bottom), conducted(strongest_nS * top)],
        }
    }

    /// For each population and size: the error in what its neurons receive, as so many lost connections.
    pub fn errors(&self, network: &Network, drawn: &Drawn) -> Vec<WeightErrors> {
        let mut errors = vec![WeightErrors::default(); drawn.graph.populations.len()];
        let reaches = self.reaches(drawn);
        // A projection counts by its share of the conductance that its targets receive.
        let sums_nS: Vec<f64> = drawn.weights_nS.iter().map(|all| all.iter().sum()).collect();
        let mut received = vec![(0.0, f64::MIN_POSITIVE); errors.len()];
        for (mapper::Projection { to, connections, .. }, sum_nS) in
            drawn.graph.projections.iter().zip(&sums_nS)
        {
            received[*to] = (received[*to].0 + connections.len() as f64, received[*to].1 + sum_nS);
        }
        for (index, mapper::Projection { to, .. }) in drawn.graph.projections.iter().enumerate() {
            let Some(&reach) = reaches.get(*to) else { break };
            let (connections, all_nS) = received[*to];
            for (error, size) in errors[*to].iter_mut().zip(SIZES) {
                let size = drawn.graph.populations[*to].circuits.unwrap_or(size);
                let Outcome { missing, excess, scatter, overshoot, .. } =
                    self.outcome(network, drawn, index, reach, size);
                *error += (missing + excess + scatter + overshoot)
                    * (sums_nS[index] / all_nS)
                    * connections;
            }
        }
        errors
    }

    /// Says which weights cannot be had in neurons of these sizes, and what would help.
    pub fn warn_of_weights(
        &self,
        network: &Network,
        drawn: &Drawn,
        sizes: &[usize],
        notes: &mut Notes,
    ) {
        let reaches = self.reaches(drawn);
        let is_big = self.config.analog.capacitor == Capacitor::Big;
        for (index, mapper::Projection { to, .. }) in drawn.graph.projections.iter().enumerate() {
            let Some(&reach) = reaches.get(*to) else { break };
            let (size, name) = (sizes[*to], &network.populations[*to].name);
            let Outcome { missing, excess, overshoot, range_nS, .. } =
                self.outcome(network, drawn, index, reach, size);
            let ([least, most], percent) =
                (range_nS.map(short), |share: f64| short((100.0 * share).round()));
            let at = FieldPath::new("network.projections").entry(index);
            let big = if is_big { "" } else { "set `network.analog.capacitor: Big`, " };
            if overshoot > NOTABLE {
                let text = format!(
                    "these weights can grow {} % beyond their largest, since a row of `{name}` with {size} circuits cannot be made weaker; give it more `circuits`, {big}or raise `hardware.speed_up`",
                    percent(overshoot)
                );
                notes.warn(&at.dot("max_nS"), text);
            }
            let text = if missing > NOTABLE {
                let fewer = if size > SIZES[0] {
                    "give it fewer `circuits` and allow more loss, "
                } else {
                    ""
                };
                let bent = match self.setup.limits.input_saturation {
                    true => ", and its input begins to saturate well below that",
                    false => "",
                };
                let small = if is_big { "set `network.analog.capacitor: Small`, " } else { "" };
                format!(
                    "these weights act {} % too weakly, since a synapse of `{name}` with {size} circuits gives at most {most} nS{bent}; {fewer}{small}lower `hardware.speed_up`, or use more synapses of less weight",
                    percent(missing)
                )
            } else if excess > NOTABLE {
                format!(
                    "these weights act {} % too strongly, since a synapse of `{name}` with {size} circuits gives at least {least} nS; give it more `circuits`, {big}raise `hardware.speed_up`, or use fewer synapses of more weight",
                    percent(excess)
                )
            } else {
                continue;
            };
            notes.warn(&at.dot("weight_nS"), text);
        }
    }
}

/// Takes the small capacitor if the user has chosen none, the weights need it, and it clips no
/// further parameter of the neurons.
pub fn choose_capacitor(
    setup: &Setup,
    network: &Network,
    drawn: &Drawn,
    analog: &mut Analog,
    config: &mut HicannConfig,
    notes: &mut Notes,
) {
    if analog.has_capacitor() {
        return;
    }
    let judge = |capacitor| {
        let mut range = WeightRange::new(setup, config);
        range.config.analog.capacitor = capacitor;
        // The smallest size has room for few synapses, so one cannot count on it.
        let least =
            |errors: &WeightErrors| errors[1..].iter().copied().fold(f64::INFINITY, f64::min);
        let error: f64 = range.errors(network, drawn).iter().map(least).sum();
        (error, range.reaches(drawn).iter().map(|reach| reach.clipped).sum::<usize>())
    };
    let connections = drawn.weights_nS.iter().map(Vec::len).sum::<usize>() as f64;
    let (big_error, big_clipped) = judge(Capacitor::Big);
    if big_error <= WORTHWHILE * connections {
        return;
    }
    let (small_error, small_clipped) = judge(Capacitor::Small);
    if small_clipped <= big_clipped && small_error + WORTHWHILE * connections < big_error {
        (analog.capacitor, config.analog.capacitor) = (Capacitor::Small, Capacitor::Small);
        let text = format!(
            "with the big capacitor the weights would be {} % off, so the mapper has chosen `capacitor: Small`; give a capacitor to keep it",
            short((100.0 * big_error / connections).round())
        );
        notes.warn(&FieldPath::new("network.analog"), text);
    }
}
