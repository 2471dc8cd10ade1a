//! Runs a program and a reference on the same virtual chip, and finds where their weights part.
//!
//! While the chip has told two programs the same, they must write the same. But a program that is
//! a little faster reads a capacitor a little earlier, and from then on even one rule takes two
//! courses. So beyond that point only a distance counts that the reference does not reach when it
//! is itself run at other speeds and with other random numbers.

use super::Finding;
use super::plans::{chip_plan, processors_mut, sections};
use crate::config::Program;
use crate::error::{Error, Result};
use crate::formats::program::Loaded;
use crate::simulation::Slices;
use crate::{BioTime, Experiment, Simulation};
use std::ops::ControlFlow;
use vwafer_base::Time;
use vwafer_engine::{NodeId, Place, Watcher};
use vwafer_program::{History, Rule, Writer};

const SLICES: Slices = Slices::Fixed(BioTime::s(10.0));
/// The weights are compared after each sweep, as far as so many values allow, and at least so often.
const MOST_VALUES: usize = 1 << 23;
const LEAST_LOOKS: usize = 8;
/// The reference's processor is also run at these multiples of its clock.
const OTHER_SPEEDS: [f64; 3] = [0.5, 0.75, 2.0];
/// At this multiple of their clock, two programs read the chip at nearly the same instants.
const HURRIED_SPEED: f64 = 16.0;
/// In sixteenths of the range of a weight: what is always allowed, for the mean and for one synapse.
const MARGIN: Distance = Distance { mean: 0.25, largest: 2.0 };
/// How many times the reference's own spread is allowed on top.
const SPREADS: f64 = 2.0;

pub type IsWanted<'a> = &'a (dyn Fn() -> bool + Sync);

#[derive(Clone, Copy, Default)]
struct Distance {
    mean: f64,
    largest: f64,
}

struct Synapse {
    block: usize,
    node: NodeId,
    place: Place,
    is_plastic: bool,
    /// The levels in a sixteenth of its range.
    unit: f64,
}

/// The weights of all synapses at the start, and then at each look.
type Course = Vec<Vec<f32>>;

struct Run {
    simulation: Simulation,
    histories: Vec<(NodeId, History)>,
    course: Course,
}

impl Run {
    /// `other_seed` is mixed into the seed of the program's random numbers.
    fn new(
        experiment: &Experiment,
        looks: &[Time],
        other_seed: i32,
        is_wanted: IsWanted,
    ) -> Result<Self> {
        let mut simulation = Simulation::new(experiment)?;
        if let Some(mut setup) =
            simulation.variable("epp_setup").ok().filter(|setup| other_seed != 0 && setup.len() > 1)
        {
            setup[1] = setup[1].wrapping_add(other_seed) | 1;
            simulation.set_variable("epp_setup", &setup)?;
        }
        let history = |(node, loaded): (NodeId, &Loaded)| {
            Some((node, History::new(loaded.program.clone(), chip_plan(&simulation, node)?)))
        };
        let mut histories: Vec<_> = simulation.layout.programs().filter_map(history).collect();
        let mut watchers: Vec<_> = histories
            .iter_mut()
            .map(|(node, history)| (*node, history as &mut dyn Watcher))
            .collect();
        let mut course = vec![weights(&simulation)];
        for &look in looks {
            simulation.run_in_slices(look, SLICES, &mut watchers, &mut |_| {
                if is_wanted() {
                    Ok(ControlFlow::Continue(()))
                } else {
                    Err(Error::new("the check was interrupted"))
                }
            })?;
            course.push(weights(&simulation));
        }
        Ok(Self { simulation, histories, course })
    }

    fn synapses(&self) -> Vec<Synapse> {
        let (layout, mut all) = (&self.simulation.layout, Vec::new());
        for (index, block) in layout.blocks.iter().enumerate() {
            let unit = (block.resolution().top() + 1.0) / 16.0;
            for (node, place) in block.synapses() {
                let is_plastic =
                    layout.node(node).plastic.get(place.0.index()).is_some_and(|bit| *bit);
                all.push(Synapse { block: index, node, place, is_plastic, unit });
            }
        }
        all
    }

    /// The times between the sweeps of the first processor, and the end.
    fn looks(&self) -> Result<Vec<Time>> {
        let (clock, end) = (self.simulation.processor()?.clock, self.simulation.end());
        let sweeps = self.histories.first().map_or(&[][..], |(_, history)| &history.sweeps);
        let most = (MOST_VALUES / self.course[0].len().max(1)).max(LEAST_LOOKS);
        let mut looks: Vec<Time> = if sweeps.len() < 2 {
            let last = clock.last_edge_by(end);
            (1..LEAST_LOOKS as u64)
                .map(|look| clock.edge(last / LEAST_LOOKS as u64 * look))
                .collect()
        } else {
            let pairs = sweeps.windows(2).step_by(sweeps.len().div_ceil(most));
            pairs.map(|pair| clock.edge(pair[0].last_cycle.midpoint(pair[1].first_cycle))).collect()
        };
        looks.push(end);
        Ok(looks)
    }
}

/// With the processor's clock at a multiple of its frequency.
fn at_speed(experiment: &Experiment, speed: f64) -> Experiment {
    let mut varied = experiment.clone();
    let clock_mhz = &mut varied.hardware.processor.0.clock_mhz;
    *clock_mhz = (*clock_mhz * speed).clamp(1.0, 5000.0);
    varied
}

fn weights(simulation: &Simulation) -> Vec<f32> {
    let synapses = simulation.layout.blocks.iter().flat_map(|block| block.synapses());
    synapses.map(|(node, place)| simulation.state.machine.node(node).weight(place) as f32).collect()
}

/// How far a weight lies outside all that the reference has from the look before to the look after,
/// so that being a sweep early or late counts as nothing.
fn lagged_gap(own: &Course, reference: &Course, look: usize, synapse: usize) -> f64 {
    let around = &reference[look.saturating_sub(1)..reference.len().min(look + 2)];
    let levels = around.iter().map(|weights| weights[synapse]);
    let (low, high) = (levels.clone().fold(f32::MAX, f32::min), levels.fold(f32::MIN, f32::max));
    let level = own[look][synapse];
    (low - level).max(level - high).max(0.0).into()
}

/// The distance at one look, and the synapse that is farthest off.
fn distance(
    own: &Course,
    reference: &Course,
    look: usize,
    synapses: &[Synapse],
) -> (Distance, usize) {
    let (mut distance, mut farthest) = (Distance::default(), 0);
    let plastic = synapses.iter().filter(|synapse| synapse.is_plastic).count().max(1);
    for (index, synapse) in synapses.iter().enumerate() {
        // No later look shows whether the reference is only late, so the program may be early too.
        let mut gap = lagged_gap(own, reference, look, index);
        if look + 1 == own.len() {
            gap = gap.min(lagged_gap(reference, own, look, index));
        }
        distance.mean += gap / synapse.unit / plastic as f64;
        if gap / synapse.unit > distance.largest {
            distance.largest = gap / synapse.unit;
            farthest = index;
        }
    }
    (distance, farthest)
}

/// The first look at which the distance is larger than allowed, and its farthest synapse.
fn first_excess(
    own: &Course,
    reference: &Course,
    synapses: &[Synapse],
    allowed: Distance,
) -> Option<(usize, usize)> {
    (1..own.len()).find_map(|look| {
        let (distance, farthest) = distance(own, reference, look, synapses);
        (distance.mean > allowed.mean || distance.largest > allowed.largest)
            .then_some((look, farthest))
    })
}

/// What a program is compared with.
pub struct Comparison {
    /// The reference program, or `None` for the chip's update controllers.
    pub reference: Option<Program>,
    /// By how many levels a weight may differ, or `None` for as much as timing and chance explain.
    pub tolerance: Option<f64>,
}

impl Comparison {
    /// The experiment with the reference in the place of its program.
    pub fn of_reference(&self, experiment: &Experiment) -> Result<Experiment> {
        let mut other = experiment.clone();
        let Some(program) = &self.reference else {
            if let Some((field, ..)) =
                sections(experiment).into_iter().find(|section| section.2.is_none())
            {
                let error = Error::new("the controller needs a `plasticity` section for its rule");
                return Err(experiment.locate(error.in_field(field)));
            }
            for processor in processors_mut(&mut other) {
                *processor = None;
            }
            other.probes.clear();
            return Ok(other);
        };
        let loaded = Loaded::new(program)?;
        for processor in processors_mut(&mut other).into_iter().flatten() {
            processor.program = Some(program.clone());
            processor.parameters.retain(|name, _| loaded.variable(name).is_ok());
        }
        other.probes.clear();
        Ok(other)
    }

    /// Compares both on the chip of the experiment's `chip_seed`, and returns a finding if they
    /// part.
    pub fn run(&self, experiment: &Experiment, is_wanted: IsWanted) -> Result<Option<Finding>> {
        let other = self.of_reference(experiment)?;
        let end = Simulation::new(experiment)?.end();
        let own = Run::new(experiment, &[end], 0, is_wanted)?;
        let looks = own.looks()?;
        let reference = Run::new(&other, &looks, 0, is_wanted)?;
        let mut finding = None;
        if self.tolerance.is_none() {
            finding = Self::part_on_equal_inputs(&own, &reference);
        }
        if finding.is_none() {
            let own = Run::new(experiment, &looks, 0, is_wanted)?;
            finding = self.part_by_distance(&own, &reference, &looks, is_wanted)?;
            let is_exact = self.tolerance.is_none() && self.reference.is_some();
            if finding.is_none() && is_exact && own.course != reference.course {
                finding = Self::part_in_a_hurry([experiment, &other], end, is_wanted)?;
            }
        }
        if let Some(finding) = &mut finding {
            finding.chip_seed = Some(experiment.hardware.chip_seed);
        }
        Ok(finding)
    }

    fn part_on_equal_inputs(own: &Run, reference: &Run) -> Option<Finding> {
        own.histories.iter().zip(&reference.histories).find_map(|((_, history), (_, other))| {
            let parting = history.first_parting(other)?;
            let message = format!(
                "after sweep {}, {} is {}, but the reference makes it {} from the same inputs",
                parting.sweep, parting.subject, parting.own, parting.other
            );
            Some(divergence(message, history, parting.writer))
        })
    }

    /// On fast processors the inputs of both stay equal for longer, so smaller differences show.
    fn part_in_a_hurry(
        both: [&Experiment; 2],
        end: Time,
        is_wanted: IsWanted,
    ) -> Result<Option<Finding>> {
        let [own, reference] =
            both.map(|usual| Run::new(&at_speed(usual, HURRIED_SPEED), &[end], 0, is_wanted));
        let mut finding = Self::part_on_equal_inputs(&own?, &reference?);
        if let Some(finding) = &mut finding {
            finding.message += " (with both on a faster clock)";
            finding.cycle = None;
        }
        Ok(finding)
    }

    fn part_by_distance(
        &self,
        own: &Run,
        reference: &Run,
        looks: &[Time],
        is_wanted: IsWanted,
    ) -> Result<Option<Finding>> {
        let (ours, theirs, synapses) = (&own.course, &reference.course, own.synapses());
        if ours[0].len() != theirs[0].len() {
            return Err(Error::new(
                "the experiment has other synapses with the reference than with the program",
            ));
        }
        let gap = |look: usize, synapse: usize| {
            f64::from((ours[look][synapse] - theirs[look][synapse]).abs())
        };
        let (look, index, why) = if let Some(tolerance) = self.tolerance {
            let beyond = |look| {
                Some((look, (0..synapses.len()).find(|&synapse| gap(look, synapse) > tolerance)?))
            };
            let Some((look, index)) = (1..ours.len()).find_map(beyond) else { return Ok(None) };
            (look, index, format!("the tolerance is {tolerance}"))
        } else {
            if first_excess(ours, theirs, &synapses, MARGIN).is_none() {
                return Ok(None);
            }
            let allowed = self.allowed_distance(own, reference, looks, &synapses, is_wanted)?;
            let Some((later, index)) = first_excess(ours, theirs, &synapses, allowed) else {
                return Ok(None);
            };
            let look =
                (1..later).rev().take_while(|&look| gap(look, index) > 0.0).last().unwrap_or(later);
            let at_s = own.simulation.layout.speed_up.biological(looks[later - 1]).as_s();
            (
                look,
                index,
                format!(
                    "by {at_s:.1} s the weights are further apart than timing and chance explain"
                ),
            )
        };

        let Synapse { block, node, place: (row, column), .. } = synapses[index];
        let Some((_, history)) =
            own.histories.iter().find(|(at, _)| *at == node).or(own.histories.first())
        else {
            return Ok(None);
        };
        let cycle = own.simulation.processor()?.clock.last_edge_by(looks[look - 1]);
        let sweep = history.sweeps.partition_point(|sweep| sweep.first_cycle <= cycle);
        let [level, wanted] =
            [ours, theirs].map(|course| (course[look][index] * 100.0).round() / 100.0);
        let message = format!(
            "after sweep {sweep}, the weight of row {row}, column {column} in `{}` is {level}, but the reference has {wanted}; {why}",
            own.simulation.layout.blocks[block].name
        );
        Ok(Some(divergence(message, history, history.writer(row.index(), column.index(), cycle))))
    }

    /// The controllers have no clock of their own to vary, so beside them the program is varied.
    fn allowed_distance(
        &self,
        own: &Run,
        reference: &Run,
        looks: &[Time],
        synapses: &[Synapse],
        is_wanted: IsWanted,
    ) -> Result<Distance> {
        let usual = if self.reference.is_some() { reference } else { own };
        let mut spread = Distance::default();
        for (seed, speed) in (1..).zip(OTHER_SPEEDS) {
            let varied = at_speed(usual.simulation.experiment(), speed);
            let course = Run::new(&varied, looks, 2 * seed, is_wanted)?.course;
            for look in 1..course.len() {
                let (distance, _) = distance(&course, &usual.course, look, synapses);
                spread.mean = spread.mean.max(distance.mean);
                spread.largest = spread.largest.max(distance.largest);
            }
        }
        Ok(Distance {
            mean: MARGIN.mean + SPREADS * spread.mean,
            largest: MARGIN.largest + SPREADS * spread.largest,
        })
    }
}

fn divergence(message: String, history: &History, writer: Option<Writer>) -> Finding {
    let mut finding = Finding::new(Rule::Divergence, message);
    if let Some(Writer { pc, cycle }) = writer {
        finding = finding.at(history.program(), pc);
        finding.cycle = Some(cycle);
    }
    finding
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sweep_of_lag_is_no_gap_and_two_are() {
        let rising =
            |lag: f32| (0..6).map(|look| vec![(look as f32 - lag).max(0.0)]).collect::<Course>();
        assert_eq!(lagged_gap(&rising(1.0), &rising(0.0), 3, 0), 0.0);
        assert_eq!(lagged_gap(&rising(2.0), &rising(0.0), 3, 0), 1.0);
    }
}
