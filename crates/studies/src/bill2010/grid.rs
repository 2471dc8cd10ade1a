//! Unconnected, dynamic and static networks under weak to strong input.

use super::network::Recurrence::{self, Dynamic, Static, Unconnected};
use super::network::{Input, Platform, Survey, variants};
use crate::samples::{deviation, extremes, mean, span_text};
use crate::{Claim, Effort, Section};
use vwafer::Result;
use vwafer_report::{Estimate, Plot, number};

const KINDS: [Recurrence; 3] = [Unconnected, Dynamic, Static];
const WEAK: Input = Input::at(-59, 1);
const STRONG: Input = Input::at(-55, 5);

/// One platform's part of a survey.
struct Grid<'a> {
    survey: &'a Survey,
    platform: Platform,
    inputs: &'a [Input],
}

impl Grid<'_> {
    fn rate(&self, recurrence: Recurrence, input: Input) -> f64 {
        mean(self.survey.totals(self.platform, recurrence, input))
    }

    /// Over the tiles with a rest of -59 mV or more, where every network is active.
    fn range(&self, recurrence: Recurrence, figure: fn(&[f64]) -> f64) -> [f64; 2] {
        let active = self.inputs.iter().filter(|input| input.rest_mV >= WEAK.rest_mV);
        extremes(active.map(|&input| figure(&self.survey.totals(self.platform, recurrence, input))))
    }

    fn plateau(&self, recurrence: Recurrence) -> [f64; 2] {
        self.range(recurrence, |rates| mean(rates.iter().copied()))
    }

    fn levels(&self) -> Claim {
        let [weak, strong] =
            [WEAK, STRONG].map(|input| [Unconnected, Dynamic].map(|kind| self.rate(kind, input)));
        let ours = format!("{} and {}", span_text(weak), span_text(strong));
        Claim::new(
            "dynamic synapses take weak and strong input's rates from, to (Hz)",
            "they raise and lower them",
            ours,
        )
        .require("up, and down", weak[1] > weak[0] && strong[1] < strong[0])
    }

    fn plots(&self, name: &str) -> Vec<Plot> {
        let by_input = |kind: Recurrence| {
            let plot = Plot::new(
                &format!("{kind:?} networks {name}"),
                "V_rest (mV)",
                "rate (Hz), mean and sd",
            );
            self.inputs.chunk_by(|a, b| a.weight == b.weight).fold(plot, |plot, inputs| {
                let point = |&input: &Input| {
                    (input.rest_mV, Estimate::of(&self.survey.totals(self.platform, kind, input)))
                };
                plot.estimates(&format!("W = {}", inputs[0].weight), inputs.iter().map(point))
            })
        };
        let scatter =
            Plot::new(&format!("Variation between networks {name}"), "mean rate (Hz)", "sd (Hz)")
                .log_x()
                .log_y();
        let scatter = [Dynamic, Static].into_iter().fold(scatter, |plot, kind| {
            let point = |&input: &Input| {
                (self.rate(kind, input), deviation(&self.survey.totals(self.platform, kind, input)))
            };
            plot.dots(
                &format!("{kind:?}").to_lowercase(),
                self.inputs.iter().map(point).filter(|point| point.0 > 1.0),
            )
        });
        KINDS.into_iter().map(by_input).chain([scatter]).collect()
    }
}

fn ranged(claim: &str, paper: &str, found: [f64; 2]) -> Claim {
    Claim::new(claim, paper, span_text(found))
}

fn lies_in(found: [f64; 2], [least, most]: [f64; 2]) -> bool {
    found[0] >= least && found[1] <= most
}

fn on_spikey(grid: &Grid, networks: u64) -> Section {
    let (plateau, runaway) = (grid.plateau(Dynamic), grid.plateau(Static));
    let (calm, wild) = (grid.range(Dynamic, deviation), grid.range(Static, deviation));
    let balance = |recurrence, input, figure: fn(f64, f64) -> f64| {
        mean(grid.survey.of(grid.platform, recurrence, input, |rates| {
            figure(rates.excitatory, rates.inhibitory)
        }))
    };
    let [weak, strong] = [WEAK, STRONG].map(|input| balance(Dynamic, input, |exc, inh| exc - inh));
    let [exc, inh] = [|exc, _| exc, |_, inh| inh]
        .map(|side| mean(grid.inputs.iter().map(|&input| balance(Unconnected, input, side))));
    let claims = vec![
        ranged("dynamic networks keep to a moderate rate (Hz)", "5 to 20", plateau)
            .compare("5 to 20", lies_in(plateau, [5.0, 20.0])),
        ranged("the chip's plateau (Hz)", "9 to 15", plateau)
            .compare("9 to 15", lies_in(plateau, [9.0, 15.0])),
        grid.levels(),
        Claim::new(
            "excitatory less inhibitory rate under weak and strong input (Hz)",
            "positive, then negative",
            span_text([weak, strong]),
        )
        .compare("the same signs", weak > 0.0 && strong < 0.0),
        Claim::new(
            "unconnected, the excitatory over the inhibitory rate",
            "about 3",
            number(exc / inh, 2),
        )
        .compare("2 to 4", (2.0..=4.0).contains(&(exc / inh))),
        Claim::new(
            "unconnected, the rate under the strongest input (Hz)",
            "about 29",
            number(grid.rate(Unconnected, STRONG), 3),
        )
        .compare("within 30 %", (grid.rate(Unconnected, STRONG) / 29.0 - 1.0).abs() <= 0.3),
        ranged("static networks lack that moderation (Hz)", "extreme rates", runaway)
            .require("above the dynamic ones", runaway[0] > plateau[0] && runaway[1] > plateau[1]),
        Claim::new(
            "their highest rate (Hz)",
            "the readout's limit of 100, or more",
            number(runaway[1], 3),
        )
        .compare("at least 100", runaway[1] >= 100.0),
        Claim::new(
            "sd between dynamic, and between static networks (Hz)",
            "far lower if dynamic",
            format!("{} and {}", span_text(calm), span_text(wild)),
        )
        .compare("the largest is under half as large", calm[1] < wild[1] / 2.0),
    ];
    let method = format!(
        "{networks} networks for each input, on one realistic Spikey of 2006. The sizes of its two malfunctions are assumed from \
         this paper, so the chip's own figures are no prediction. Ranges are over the inputs with a rest of -59 mV or more."
    );
    Section::new(
        "Self-adjustment on Spikey (Figs. 3 and 6)",
        method,
        claims,
        grid.plots("on Spikey"),
    )
}

/// The bands come from an independent model of Table 1, checked against NEST and Brian2.
fn in_software(grid: &Grid, weakened: &Grid, networks: u64) -> Section {
    let (plateau, lower, runaway) =
        (grid.plateau(Dynamic), weakened.plateau(Dynamic), grid.plateau(Static));
    let (calm, wild) = (grid.range(Dynamic, deviation), grid.range(Static, deviation));
    let claims = vec![
        ranged("dynamic networks have a plateau (Hz)", "5 to 20", plateau)
            .require("11 to 16.5", lies_in(plateau, [11.0, 16.5])),
        ranged("its height (Hz)", "about 17", plateau)
            .compare("it holds 17", lies_in([17.0; 2], plateau)),
        ranged("the plateau at an excitatory reversal of -20 mV (Hz)", "lower", lower)
            .require("6 to 13", lies_in(lower, [6.0, 13.0])),
        ranged("that is near the chip's (Hz)", "9 to 15", lower)
            .compare("9 to 15", lies_in(lower, [9.0, 15.0])),
        grid.levels(),
        Claim::within(
            "unconnected, under weak input (Hz)",
            "low",
            grid.rate(Unconnected, WEAK),
            0.0..=6.0,
        ),
        Claim::within(
            "unconnected, under strong input (Hz)",
            "high",
            grid.rate(Unconnected, STRONG),
            40.0..=f64::INFINITY,
        ),
        ranged("static networks run away (Hz)", "no moderation", runaway)
            .require("above 100", runaway[0] > 100.0),
        Claim::new("their highest rate (Hz)", "400", number(runaway[1], 3))
            .compare("within 25 %", (runaway[1] / 400.0 - 1.0).abs() <= 0.25),
        Claim::new(
            "sd between dynamic, and between static networks (Hz)",
            "far lower if dynamic",
            format!("{} and {}", span_text(calm), span_text(wild)),
        )
        .require("below 4, and above 20", calm[1] < 4.0 && wild[0] > 20.0),
    ];
    let method = format!(
        "{networks} networks for each input, on the wafer without limits, which is the paper's software model. Neurons and weights \
         have the spreads of its Table 1; synaptic time constants and short-term plasticity have none."
    );
    Section::new(
        "Self-adjustment in software (Figs. 4 to 6)",
        method,
        claims,
        grid.plots("in software"),
    )
}

pub fn sections(effort: &Effort) -> Result<[Section; 2]> {
    let whole = [1, 3, 5]
        .into_iter()
        .flat_map(|weight| [-63, -61, -59, -57, -55].map(|rest| Input::at(rest, weight)));
    let inputs = &effort.pick(vec![WEAK, Input::at(-63, 5), STRONG], whole.collect());
    let (chip, chip_networks, networks) = (
        Platform::Spikey { chip_seed: effort.seeds(1)[0], mirrored: false },
        effort.pick(8, 10),
        effort.pick(10, 20),
    );
    let spikey = &Survey::run(
        effort,
        "networks on Spikey",
        variants(&[chip], &KINDS, inputs),
        chip_networks,
    )?;
    let models = [
        variants(&[Platform::SOFTWARE], &KINDS, inputs),
        variants(&[Platform::WEAKENED], &[Dynamic], inputs),
    ];
    let survey = &Survey::run(effort, "networks in software", models.concat(), networks)?;
    let [software, weakened] =
        [Platform::SOFTWARE, Platform::WEAKENED].map(|platform| Grid { survey, platform, inputs });
    Ok([
        on_spikey(&Grid { survey: spikey, platform: chip, inputs }, chip_networks),
        in_software(&software, &weakened, networks),
    ])
}
