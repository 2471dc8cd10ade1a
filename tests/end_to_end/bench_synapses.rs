//! The bench of the synapse array.

use crate::*;
use vwafer::Capacitors;
use vwafer::bench::SynapseBench;
use vwafer::config::{ChipKind, Hardware, Plasticity, Revision, Rule};

pub fn refused_argument<T: std::fmt::Debug>(outcome: vwafer::Result<T>) -> String {
    outcome.unwrap_err().field().unwrap().to_owned()
}

#[test]
fn the_bench_learns_exactly_as_the_chip_with_and_without_its_imperfections() {
    for preset in ["Ideal", "Realistic"] {
        let whole = experiment(&format!(
            r#"hardware: (preset: {preset}, neuron_mismatch: false, chip_seed: 5),
            stimuli: [(name: "pre", count: 4, spikes: Times(ms: []))],
            chip: (
                neurons: [(name: "post", circuits: 0..3)],
                synapses: [(from: "pre", to: "post", rows: 0..4, weights: 7, max_nS: 1, sign: Inhibitory)],
                plasticity: (rows: 0..4, threshold: 4),
            )"#
        ));
        let mut chip = start(&whole);
        let mut bench =
            SynapseBench::new(&whole.hardware, whole.chip.plasticity.as_ref().unwrap()).unwrap();
        let places = || (0..4).flat_map(|r| (0..3).map(move |c| (r, c)));
        for (r, c) in places() {
            bench.set_weight(r, c, 7.0).unwrap();
        }
        // Some spikes of both kinds fall on one instant.
        for count in 0..800 {
            let pre = BioTime::ms((count * 5 + count * count % 7) as f64);
            let post = BioTime::ms((count * 5 + count % 3) as f64);
            chip.inject("pre", count % 4, pre).unwrap();
            bench.pre_spike(count % 4, pre).unwrap();
            chip.fire("post", count % 3, post).unwrap();
            bench.post_spike(count % 3, post).unwrap();
        }
        for ms in [333.0, 2000.0, 4100.0] {
            run_to(&mut chip, ms);
            bench.run_until(BioTime::ms(ms)).unwrap();
            for (r, c) in places() {
                assert_eq!(bench.weight(r, c), chip.weight(row(r), column(c)), "{preset} {ms}");
                let (found, expected) =
                    (bench.capacitors(r, c).unwrap(), chip.capacitors(row(r), column(c)).unwrap());
                assert_near(found.causal, expected.causal, 1e-4);
                assert_near(found.acausal, expected.acausal, 1e-4);
            }
        }
        assert!(places().any(|(r, c)| bench.weight(r, c) != Ok(7.0)), "{preset}");
    }
}

#[test]
fn each_row_of_either_revision_has_a_sender_of_its_own() {
    for (revision, rows) in [(Revision::V2, 224), (Revision::V4, 220)] {
        let hardware = Hardware::default().revision(revision);
        let mut bench = SynapseBench::new(&hardware, &Plasticity::default()).unwrap();
        assert_eq!(bench.notes(), []);
        for row in 0..rows {
            bench.pre_spike(row, BioTime::ms(0.1 * row as f64)).unwrap();
        }
        bench.post_spike(255, BioTime::ms(30.0)).unwrap();
        bench.run_until(BioTime::ms(30.0)).unwrap();
        for row in 0..rows {
            let expected = f64::exp((0.1 * row as f64 - 30.0) / 20.0);
            assert_near(bench.capacitors(row, 255).unwrap().causal, expected, 1e-5);
        }
        assert_eq!(refused_argument(bench.weight(rows, 0)), "row");
    }
}

#[test]
fn a_charged_capacitor_moves_the_weight_at_the_next_visit() -> vwafer::Result<()> {
    let mut hardware = Hardware::default();
    hardware.controller_rate = Some(vwafer::config::ControllerRate::Cycles);
    let mut bench = SynapseBench::new(&hardware, &Plasticity::default().rows(0..2))?;
    // Two rows of 397 cycles of 32 ns.
    let period = bench.visit_period().unwrap();
    assert_near(period.as_ms(), 2.0 * 397.0 * 0.32, 1e-9);
    bench.set_capacitors(1, 9, Capacitors { causal: 50.0, acausal: 0.0 })?;
    bench.run_until(period)?;
    assert_eq!((bench.weight(1, 9)?, bench.capacitors(1, 9)?.causal), (1.0, 0.0));
    Ok(())
}

#[test]
fn errors_and_notes_name_the_argument() {
    let (ideal, rule) = (Hardware::default(), Plasticity::default());
    let built = |hardware: &Hardware, rule: &Plasticity| {
        refused_argument(SynapseBench::new(hardware, rule))
    };
    assert_eq!(built(&ideal.clone().chip(ChipKind::SpikeyV5), &rule), "hardware.chip");
    assert_eq!(built(&ideal.clone().pll_mhz(0), &rule), "hardware.pll_mhz");
    assert_eq!(built(&ideal, &rule.clone().threshold(-1)), "plasticity.threshold");
    assert_eq!(built(&ideal, &rule.clone().rows(220..230)), "plasticity.rows");

    let weak = rule.rule(Rule::Additive { lambda: 1e-4, alpha: 1.0 });
    let mut bench = SynapseBench::new(&ideal.weight_rounding(true), &weak).unwrap();
    assert_eq!(bench.notes()[0].field, "plasticity.rule");
    bench.run_until(BioTime::ms(10.0)).unwrap();
    for ms in [9.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(refused_argument(bench.pre_spike(0, BioTime::ms(ms))), "time");
        assert_eq!(refused_argument(bench.run_until(BioTime::ms(ms))), "time");
    }
    for level in [16.0, 0.5, f64::NAN] {
        assert_eq!(refused_argument(bench.set_weight(0, 0, level)), "level");
    }
    let negative = Capacitors { causal: 0.0, acausal: -1.0 };
    assert_eq!(refused_argument(bench.set_capacitors(0, 0, negative)), "capacitors.acausal");
    assert_eq!(refused_argument(bench.post_spike(256, BioTime::s(1.0))), "column");
    assert_eq!(refused_argument(bench.step_cycles(u64::MAX)), "cycles");
    assert_eq!(refused_argument(bench.read_register(0x7777)), "offset");
    assert_eq!(bench.now(), BioTime::ms(10.0));
}
