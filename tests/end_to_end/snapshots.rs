//! Threads, cuts and snapshots change no byte.

use crate::*;
use std::num::NonZeroUsize;
use vwafer::{Recording, Summary};

/// Something of everything that has a state, on several chips.
fn busy_wafer() -> Experiment {
    experiment(
        r#"hardware: (preset: Realistic, pll_mhz: 250), network: (
            populations: [(name: "a", size: 90, circuits: 16, i_offset_pA: 280), (name: "b", size: 40, chips: [30, 31], circuits: 16, adex: ())],
            projections: [
                (from: "a", to: "a", connector: FixedInDegree(9), weight_nS: 3, sign: Inhibitory, stp: Depression()),
                (from: "a", to: "b", connector: FixedInDegree(3), weight_nS: 3, plastic: true, max_nS: 6, sources: 0..4),
                (from: "b", to: "a", connector: FixedInDegree(5), weight_nS: 2),
                (from: "noise", to: "a", connector: FixedInDegree(8), weight_nS: 2),
                (from: "noise", to: "b", connector: FixedInDegree(8), weight_nS: 9),
            ],
            plasticity: (evaluation: Difference, threshold: 0.3),
            processor: (program: BuiltIn("rstdp-4bit-probabilistic"), parameters: (settling_trials: 0)),
        ),
        stimuli: [(name: "noise", count: 40, spikes: Mip(rate_hz: 40, correlation: 0.05))],
        environment: (trial_ms: 150, latency_ms: 5, task: Rewards([0, 0.5, 0.1])),
        probes: [Membrane(of: "a", select: Every(20, All), every_ms: 1), Link(of: "a"), Events(of: "noise"), Weights(of: "a_to_b")]"#,
    )
}

fn results(mut simulation: Simulation) -> (Summary, Recording) {
    simulation.run().unwrap();
    (simulation.summary(), simulation.take_recording())
}

#[test]
fn any_number_of_threads_and_any_cuts_give_the_same_results() {
    let on = |threads| {
        let mut simulation = start(&busy_wafer());
        simulation.set_threads(NonZeroUsize::new(threads).unwrap());
        simulation
    };
    let alone = results(on(1));
    assert!(
        alone.0.output_spikes > 500 && alone.0.weight_changes > 0 && alone.0.processors.len() == 2
    );
    assert!(alone.0.events.dropped > 0 && alone.0.events.relayed > 0);
    for threads in [2, 3, 64] {
        let mut cut = on(threads);
        (0..40)
            .for_each(|piece| cut.run_for(BioTime::ms(0.013 * f64::from(piece * piece))).unwrap());
        assert!(results(cut) == alone && results(on(threads)) == alone, "{threads}");
    }
}

#[test]
fn a_resumed_run_equals_an_uninterrupted_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.vws");
    let plastic_loop = changed(
        example("loop"),
        &[("chip.plasticity", "(threshold: 2)"), ("hardware.controller_rate", "Hz(20)")],
    );
    for experiment in [busy_wafer(), plastic_loop, example("reward").duration_s(1)] {
        let mut simulation = start(&experiment);
        for ms in [0.0, 152.5, 456.78] {
            run_to(&mut simulation, ms);
            simulation.save(&path).unwrap();
            simulation = Simulation::load(&path).unwrap();
        }
        assert_eq!(simulation.experiment(), &experiment);
        assert!(results(simulation) == results(start(&experiment)));
    }
}

/// Each of these fills other caches, which a snapshot leaves out.
#[test]
fn caches_are_rebuilt_as_they_were_at_any_instant() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.vws");
    let cases = [
        ("hardware: (preset: Realistic)", ""),
        ("solver: Precise", ""),
        ("hardware: (preset: Realistic, chip: SpikeyV4)", ""),
        ("hardware: (preset: Realistic)", r#"processor: (program: BuiltIn("table-stdp"))"#),
    ];
    for (settings, processor) in cases {
        let experiment = experiment(&format!(
            r#"{settings}, network: (
                populations: [(name: "cells", size: 20, i_offset_pA: 400)],
                projections: [
                    (from: "input", to: "cells", connector: FixedInDegree(6), weight_nS: 8, max_nS: 15, plastic: true),
                    (from: "cells", to: "cells", connector: FixedInDegree(3), weight_nS: 2, stp: Depression()),
                ],
                plasticity: (threshold: 0.5),
                {processor}
            ), stimuli: [(name: "input", count: 40, spikes: Poisson(rate_hz: 100))],
            probes: [Membrane(of: "cells", every_ms: 10), Capacitors(of: "input_to_cells", every_ms: 10)]"#
        ))
        .duration_s(0.3);
        let whole = results(start(&experiment));
        assert!(whole.0.output_spikes > 20, "{settings}");
        // Soon after a spike, it is still in an encoder or a merger.
        let spike_ms = finished(&experiment).spikes()[10].time.as_ms();
        let mut simulation = start(&experiment);
        for ms in [spike_ms, spike_ms + 0.15, spike_ms + 0.3, 299.0] {
            run_to(&mut simulation, ms);
            simulation.save(&path).unwrap();
            simulation = Simulation::load(&path).unwrap();
        }
        assert!(results(simulation) == whole, "{settings} {processor}");
    }
}

#[test]
fn a_damaged_or_newer_snapshot_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.vws");
    start(&example("loop")).save(&path).unwrap();
    let good = std::fs::read(&path).unwrap();
    let patched = |at: usize, byte: u8| [&good[..at], &[byte], &good[at + 1..]].concat();
    let (middle, last) = (good.len() / 2, good.len() - 1);
    let cases = [
        (patched(0, b'x'), "not a snapshot"),
        ([b"vwafer snapshot 999\n", &good[..]].concat(), "version 999 comes from a newer vwafer"),
        (b"vwafer snapshot 0\n".to_vec(), "not a snapshot"),
        (patched(middle, !good[middle]), "damaged"),
        (patched(last, !good[last]), "damaged"),
        (good[..middle].to_vec(), "cut short"),
    ];
    for (bytes, message) in cases {
        std::fs::write(&path, bytes).unwrap();
        assert_says(Simulation::load(&path).unwrap_err(), message);
    }
}
