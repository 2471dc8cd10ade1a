//! The runs that tell the hardware's limits apart.

use super::{Case, Effect, Explanation, LimitEffect, MOST_POINTS, Outcome, Point, check_count};
use crate::config::{ControllerRate, Hardware, Metric, Preset};
use crate::error::{Error, Result};
use crate::{Experiment, Simulation};
use vwafer_input::unknown;

const CONTROLLER: &str = "controller_rate";
/// The readout noise is drawn at each visit, so it means nothing without the controller's rate. It
/// comes on top of that limit, and is lifted before it.
const NOISE: &str = "readout_noise";
const MISMATCH: &str = "neuron_mismatch";
/// These only change the form of that mismatch, so they too come on top of it.
const FORMS_OF_MISMATCH: [&str; 3] = ["heavy_tails", "failed_circuits", "revision_mismatch"];
/// The controller rates of Pfeil et al. 2012, Fig. 7F.
const SLOWER_HZ: [f64; 3] = [10.0, 1.0, 0.1];

/// The limit without which this one does nothing.
fn base_of(switch: &str) -> Option<&'static str> {
    if switch == NOISE {
        Some(CONTROLLER)
    } else {
        FORMS_OF_MISMATCH.contains(&switch).then_some(MISMATCH)
    }
}

/// Finds out which of the hardware's limits, or imperfections, change an experiment's result.
///
/// The experiment is run in several cases: with no limit, with all limits, with each limit as the
/// only one that is on, and with each as the only one that is off. All cases have the same seeds,
/// so each is compared with its reference seed by seed.
#[derive(Clone, Debug)]
pub struct Explain {
    experiment: Experiment,
    metric: String,
    seeds: u64,
    /// Each switch with the value that turns it on.
    limits: Vec<(String, String)>,
    /// Further rates of the controller, each tried alone.
    what_ifs: Vec<String>,
}

impl Explain {
    /// Plans the runs, with `seeds` runs for each case. Both `seed` and `hardware.chip_seed` count
    /// up from the experiment's.
    ///
    /// `metric` names the figure of an [`Outcome`] that is compared. The default is the
    /// experiment's first metric, or else `last_reward` if it has an environment, or else
    /// `mean_rate_hz`.
    ///
    /// Fails if the experiment is invalid, if it has no such figure, or unless `seeds` is from 2 to
    /// 10,000.
    pub fn new(experiment: &Experiment, metric: Option<&str>, seeds: u64) -> Result<Self> {
        if !(2..=MOST_POINTS as u64 / 100).contains(&seeds) {
            return Err(Error::new(format!(
                "confidence intervals need 2 to {} seeds, not {seeds}",
                MOST_POINTS / 100
            )));
        }
        let summary = Simulation::new(experiment)?.summary();
        let usual = if summary.environment.is_some() { "last_reward" } else { "mean_rate_hz" };
        let metric =
            metric.or(experiment.metrics.first().map(|metric| &*metric.name)).unwrap_or(usual);
        let names = super::point::figure_names(experiment, &summary);
        if !names.iter().any(|name| name == metric) {
            return Err(Error::new(unknown("metric", metric, names.iter().map(String::as_str))));
        }

        let hardware = &experiment.hardware;
        let realistic = Hardware {
            chip: hardware.chip,
            spikey: hardware.spikey.clone(),
            ..Hardware::default()
        };
        let mut switches = realistic.preset(Preset::Realistic).limits_in_force();
        let further: Vec<String> =
            summary.limits.iter().filter(|name| !switches.contains(name)).cloned().collect();
        switches.extend(further);
        let rate = match hardware.controller_rate {
            Some(ControllerRate::Hz(hz)) => format!("Hz({hz})"),
            _ => "Cycles".to_owned(),
        };
        let is_swept = summary.controller_hz.iter().any(Option::is_some);
        let slower = SLOWER_HZ.into_iter().map(|hz| format!("Hz({hz})"));
        let on = |switch: &str| if switch == CONTROLLER { rate.clone() } else { "true".to_owned() };
        Ok(Self {
            experiment: experiment.clone(),
            metric: metric.to_owned(),
            seeds,
            limits: switches.iter().map(|switch| (switch.clone(), on(switch))).collect(),
            what_ifs: slower.filter(|other| is_swept && *other != rate).collect(),
        })
    }

    /// Ideal, realistic, each limit alone and lifted, and the what-ifs.
    fn cases(&self) -> Vec<Vec<(String, String)>> {
        let case = |is_on: &dyn Fn(&str) -> bool| -> Vec<(String, String)> {
            let setting = |(switch, on): &(String, String)| {
                let off = if switch == CONTROLLER { "Unlimited" } else { "false" };
                (format!("hardware.{switch}"), if is_on(switch) { on } else { off }.to_owned())
            };
            self.limits.iter().map(setting).collect()
        };
        let ideal = case(&|_| false);
        let pairs = self.limits.iter().flat_map(|(own, _)| {
            let alone = case(&|switch| switch == own || base_of(own) == Some(switch));
            [alone, case(&|switch| switch != own && !(own == CONTROLLER && switch == NOISE))]
        });
        let slower = |rate: &String| {
            [ideal.clone(), vec![(format!("hardware.{CONTROLLER}"), rate.clone())]].concat()
        };
        [ideal.clone(), case(&|_| true)]
            .into_iter()
            .chain(pairs)
            .chain(self.what_ifs.iter().map(slower))
            .collect()
    }

    /// Returns the points to run, case by case, and within each case seed by seed.
    pub fn points(&self) -> Vec<Point> {
        let point = |case: &Vec<(String, String)>, number: u64| {
            let seeds = [
                ("seed", self.experiment.seed),
                ("hardware.chip_seed", self.experiment.hardware.chip_seed),
            ];
            let seeds = seeds
                .map(|(path, first)| (path.to_owned(), first.wrapping_add(number).to_string()));
            Point { settings: [&seeds, &case[..]].concat() }
        };
        self.cases()
            .iter()
            .flat_map(|case| (0..self.seeds).map(move |number| point(case, number)))
            .collect()
    }

    /// Ranks the limits from the outcomes of [`points`](Self::points), in that order. Fails if the
    /// number of outcomes is wrong, or if the ideal case has no figure.
    pub fn conclude(&self, outcomes: &[Outcome]) -> Result<Explanation> {
        check_count(outcomes, self.cases().len() * self.seeds as usize)?;
        let own = self.experiment.metrics.iter().find(|metric| metric.name == self.metric);
        let (least, most) = own.map_or((None, None), |&Metric { least, most, .. }| (least, most));
        let case = |runs| Case::new(runs, &self.metric, least, most);
        let cases: Vec<Case> = outcomes.chunks(self.seeds as usize).map(case).collect();
        let (ideal, realistic) = (&cases[0], &cases[1]);
        if let Some(error) = &ideal.error {
            return Err(Error::new(format!("the ideal case cannot be run: {error}")));
        }
        let (pairs, slower) = cases[2..].split_at(2 * self.limits.len());
        let case_of = |switch: &str, side: usize| {
            &pairs[2 * self.limits.iter().take_while(|(other, _)| other != switch).count() + side]
        };
        let effect = |((switch, value), pair): (&(String, String), &[Case])| LimitEffect {
            switch: switch.clone(),
            value: value.clone(),
            alone: Effect::new(&pair[0], base_of(switch).map_or(ideal, |base| case_of(base, 0))),
            lifted: Some(Effect::new(
                &pair[1],
                if switch == CONTROLLER { case_of(NOISE, 1) } else { realistic },
            )),
        };
        let what_if = |(rate, case): (&String, &Case)| LimitEffect {
            switch: CONTROLLER.to_owned(),
            value: rate.clone(),
            alone: Effect::new(case, ideal),
            lifted: None,
        };
        let mut limits: Vec<LimitEffect> =
            self.limits.iter().zip(pairs.chunks(2)).map(effect).collect();
        limits.extend(self.what_ifs.iter().zip(slower).map(what_if));
        limits.sort_by(|first, second| second.size().total_cmp(&first.size()));
        Ok(Explanation {
            title: self.experiment.title.clone(),
            metric: self.metric.clone(),
            least,
            most,
            seeds: self.seeds,
            ideal: ideal.clone(),
            realistic: Effect::new(realistic, ideal),
            limits,
        })
    }
}
