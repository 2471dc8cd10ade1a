//! A recording's file, apart from its experiment. `docs/replay.md` is the reference.

use crate::config::{DataPath, Select, SpikeFile, Values};
use serde::Deserialize;
use vwafer_input::{Bounds, FieldPath, Result};

pub const FIRST_RELEASE: &str = "0.1.0";

#[derive(Clone, Debug, Deserialize)]
#[serde(rename = "Recording", default, deny_unknown_fields)]
pub struct Recorded {
    pub title: String,
    pub credit: String,
    /// The tables beside the file must come back byte for byte.
    pub exact: bool,
    /// The release that made those tables. The first release did not say so.
    pub release: String,
    pub chips: usize,
    pub retime: Option<Retime>,
    pub spikes: Option<SpikeFile>,
    pub traces: Vec<RecordedTrace>,
    pub weights: Vec<RecordedWeights>,
    pub figures: Vec<Figure>,
}

impl Default for Recorded {
    fn default() -> Self {
        let (title, credit) = Default::default();
        Self {
            title,
            credit,
            exact: false,
            release: FIRST_RELEASE.to_owned(),
            chips: 9,
            retime: None,
            spikes: None,
            traces: vec![],
            weights: vec![],
            figures: vec![],
        }
    }
}

/// The experimenters ran their chip once, and then moved a stimulus to suit its first spike.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Retime {
    pub stimulus: String,
    /// The stimulus starts this long before that spike.
    pub lead_ms: f64,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RecordedTrace {
    pub of: String,
    pub path: DataPath,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RecordedWeights {
    pub of: String,
    pub levels: Values,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Figure {
    pub name: String,
    pub measure: Measure,
    pub of: Option<String>,
    pub select: Option<Select>,
    pub start_ms: f64,
    pub stop_ms: Option<f64>,
    pub relative_to: Option<String>,
    /// Changes to the experiment, for this figure alone.
    pub set: Vec<(String, String)>,
    /// The label of an axis, and the figure's place on it.
    pub point: Option<(String, f64)>,
    pub value: Option<f64>,
    pub within: Option<f64>,
    pub within_share: Option<f64>,
    /// The figure was in view while the chip's constants were fitted, so it is no prediction.
    pub fitted: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Measure {
    /// Stands for a missing one, which is refused.
    #[default]
    #[serde(skip)]
    Missing,
    SpikeCount,
    FiringNeurons,
    RateHz,
    RateSpreadHz,
    FirstSpikeMs,
    LastSpikeMs,
    IntervalMs,
    IntervalCv,
    LapMs {
        gap_ms: f64,
    },
    LatencyMs {
        every_ms: f64,
    },
    VictorPurpura {
        cost_per_ms: f64,
    },
    Mean,
    Rest,
    PspHeight,
    PspRiseMs,
    PspWidthMs,
    PspDecayMs,
    TraceError,
    MeanLevel,
    WeightError,
}

impl Measure {
    pub fn is_of_traces(self) -> bool {
        matches!(
            self,
            Self::Mean
                | Self::Rest
                | Self::PspHeight
                | Self::PspRiseMs
                | Self::PspWidthMs
                | Self::PspDecayMs
                | Self::TraceError
        )
    }

    pub fn is_of_weights(self) -> bool {
        matches!(self, Self::MeanLevel | Self::WeightError)
    }

    pub fn is_of_spikes(self) -> bool {
        !(self.is_of_traces() || self.is_of_weights())
    }

    /// Whether this measure is a distance from the observed data, which it therefore needs.
    pub fn is_distance(self) -> bool {
        matches!(self, Self::VictorPurpura { .. } | Self::TraceError | Self::WeightError)
    }
}

impl Figure {
    /// None for a figure that is only shown.
    pub fn tolerance(&self, value: f64) -> Option<f64> {
        self.within.or(self.within_share)?;
        Some(self.within.unwrap_or(0.0) + self.within_share.unwrap_or(0.0) * value.abs())
    }

    pub fn window_ms(&self, duration_ms: f64) -> std::ops::RangeInclusive<f64> {
        self.start_ms..=self.stop_ms.unwrap_or(duration_ms).min(duration_ms)
    }

    fn check(&self, at: &FieldPath, earlier: &[Self]) -> Result<()> {
        if self.name.is_empty() || earlier.iter().any(|other| other.name == self.name) {
            return Err(at.dot("name").error("each figure needs a name of its own"));
        }
        match self.measure {
            Measure::Missing => return Err(at.dot("measure").error("this field is required")),
            Measure::LapMs { gap_ms: ms } | Measure::LatencyMs { every_ms: ms } => {
                at.dot("measure").check(ms, Bounds::between(1e-3, 1e10))?
            }
            Measure::VictorPurpura { cost_per_ms } => {
                at.dot("measure").check(cost_per_ms, Bounds::between(0.0, 1e6))?
            }
            _ => 0.0,
        };
        if !self.measure.is_of_spikes() {
            at.dot("of").required(&self.of)?;
        }
        at.dot("start_ms").check(self.start_ms, Bounds::TIME_MS)?;
        let (any, size) = (Bounds::between(-1e15, 1e15), Bounds::between(0.0, 1e15));
        for (field, value, bounds) in [
            ("stop_ms", self.stop_ms, Bounds::above(self.start_ms, 1e10)),
            ("value", self.value, any),
            ("point", self.point.as_ref().map(|point| point.1), any),
            ("within", self.within, size),
            ("within_share", self.within_share, size),
        ] {
            at.dot(field).check_given(value, bounds)?;
        }
        match &self.relative_to {
            Some(name) if earlier.iter().all(|other| other.name != *name) => {
                Err(at.dot("relative_to").error(format!("no earlier figure is named `{name}`")))
            }
            _ => Ok(()),
        }
    }
}

impl Recorded {
    pub fn check(&self) -> Result<()> {
        FieldPath::new("chips").check(self.chips as f64, Bounds::whole(1.0, 1e4))?;
        let lead_ms = self.retime.as_ref().map(|retime| retime.lead_ms);
        FieldPath::new("retime.lead_ms").check_given(lead_ms, Bounds::between(-1e10, 1e10))?;
        let has_data = self.retime.is_some()
            || self.spikes.is_some()
            || !self.traces.is_empty()
            || !self.weights.is_empty()
            || !self.figures.is_empty();
        if self.exact && has_data {
            return Err(FieldPath::new("exact")
                .error("an exact recording has the tables of a run beside it, and nothing else"));
        } else if !self.figures.is_empty()
            && self.figures.iter().all(|figure| figure.tolerance(0.0).is_none())
        {
            return Err(FieldPath::new("figures")
                .error("give at least one `within` or `within_share`, or nothing can fail"));
        }
        FieldPath::entries("figures", &self.figures)
            .enumerate()
            .try_for_each(|(index, (at, figure))| figure.check(&at, &self.figures[..index]))
    }

    /// The figures that the file lists, or else the usual ones for what was observed.
    pub fn figures_to_compare(&self) -> Result<Vec<Figure>> {
        if !self.figures.is_empty() {
            return Ok(self.figures.clone());
        }
        let figure = |name: String, measure, of: Option<&String>, within, within_share| Figure {
            name,
            measure,
            of: of.cloned(),
            within,
            within_share,
            ..Figure::default()
        };
        let of_spikes = [
            ("rate (Hz)", Measure::RateHz, None, Some(0.3)),
            ("mean interval (ms)", Measure::IntervalMs, None, Some(0.3)),
            ("CV of the intervals", Measure::IntervalCv, Some(0.25), None),
            ("Victor-Purpura distance", Measure::VictorPurpura { cost_per_ms: 0.1 }, None, None),
        ];
        let of_spikes = of_spikes.into_iter().filter(|_| self.spikes.is_some());
        let mut all: Vec<Figure> = of_spikes
            .map(|(name, measure, within, share)| {
                figure(name.to_owned(), measure, None, within, share)
            })
            .collect();
        for RecordedTrace { of, .. } in &self.traces {
            all.push(figure(
                format!("height of {of}"),
                Measure::PspHeight,
                Some(of),
                None,
                Some(0.3),
            ));
            all.push(figure(format!("error of {of}"), Measure::TraceError, Some(of), None, None));
        }
        for RecordedWeights { of, .. } in &self.weights {
            all.push(figure(
                format!("mean level of {of}"),
                Measure::MeanLevel,
                Some(of),
                Some(1.0),
                None,
            ));
            all.push(figure(format!("error of {of}"), Measure::WeightError, Some(of), None, None));
        }
        if all.is_empty() {
            return Err(FieldPath::new("figures")
                .error("nothing was observed; give `figures`, `spikes`, `traces` or `weights`"));
        }
        Ok(all)
    }
}
