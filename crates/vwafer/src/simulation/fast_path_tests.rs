//! Holds the table from senders to jumps against the plain path, on which each packet reaches a driver.

use super::Simulation;
use crate::config::experiment::Experiment;
use rand::RngExt;
use rand::seq::IndexedRandom;
use std::num::NonZeroUsize;
use vwafer_base::{BioTime, Seed, Stream};
use vwafer_engine::NodeId;

const DURATION_MS: f64 = 40.0;
/// The host changes weights at this time, while events are on their way.
const CHANGE_MS: f64 = 17.33;

/// A busy recurrent network on a few chips, of which one may be plastic.
fn network(stream: &mut Stream) -> Experiment {
    let mut pick = |options: &[&'static str]| *options.choose(stream).unwrap();
    let hardware = pick(&[
        "",
        "",
        "bus_contention: true",
        "preset: Realistic",
        "weight_mismatch: true, neuron_mismatch: true",
    ]);
    let delays = ["", "delay_ms: 0.1,", "delay_ms: 1.5,", "delay_ms: Uniform(0.1, 6),"];
    let (first, second, third) = (pick(&delays), pick(&delays), pick(&delays));
    let last = pick(&["", "stp: Depression(),", "plastic: true, max_nS: 4,"]);
    let plasticity = if last.contains("plastic") { "plasticity: ()," } else { "" };
    let (solver, adex) = (pick(&["Grid", "Grid", "Grid", "Precise"]), pick(&["", "adex: (),"]));
    let cell = "i_offset_pA: Uniform(300, 900), v_start_mV: Uniform(-65, -50)";
    let text = format!(
        r#"(version: 1, duration_s: 1, seed: {}, solver: {solver}, hardware: ({hardware}),
        network: (allowed_loss: 1, {plasticity}
            populations: [
                (name: "a", size: 24, chips: [100, 104, 210], circuits: 64, {cell}),
                (name: "b", size: 30, chips: 141, {adex} {cell}),
                (name: "c", size: 5, chips: 60, {cell}),
            ],
            projections: [
                (name: "changed", from: "a", to: "a", connector: FixedTotal(400), {first} weight_nS: Uniform(0, 3)),
                (from: "a", to: "b", connector: FixedInDegree(9), {second} weight_nS: Uniform(0, 3)),
                (from: "b", to: "a", connector: FixedInDegree(9), {third} weight_nS: Uniform(0, 9), sign: Inhibitory),
                (from: "drive", to: "b", connector: FixedInDegree(3), {first} weight_nS: 2),
                (from: "b", to: "c", {second} {last} weight_nS: 1),
            ]),
        stimuli: [(name: "drive", count: 20, spikes: Poisson(rate_hz: 90))],
        probes: [Conductances(of: "a", every_ms: 1), Membrane(of: "b", every_ms: 3)])"#,
        stream.random::<u32>()
    );
    Experiment::from_ron(&text).unwrap()
}

fn change_weights(simulation: &mut Simulation) {
    let mut levels = simulation.weights("changed").unwrap();
    levels.reverse();
    simulation.set_weights("changed", &levels).unwrap();
}

#[test]
fn the_table_gives_the_bits_of_the_plain_path_however_a_run_is_cut() {
    let (stream, folder) = (&mut Seed::new(16).stream(), tempfile::tempdir().unwrap());
    for case in 0..10 {
        let mut plain = Simulation::new(&network(stream)).unwrap();
        let mut fast = plain.clone();
        plain.set_threads(NonZeroUsize::MIN);
        // A chip that may have been changed outdates the table for the whole of the next run.
        plain.state.machine.node_mut(NodeId::FIRST).hicann();
        plain.run_until(BioTime::ms(CHANGE_MS)).unwrap();
        change_weights(&mut plain);
        plain.run_until(BioTime::ms(DURATION_MS)).unwrap();

        for end_ms in [CHANGE_MS, DURATION_MS] {
            while fast.now().as_ms() < end_ms - 1e-6 {
                if stream.random_bool(0.1) {
                    fast.save(folder.path().join("cut.vws")).unwrap();
                    fast = Simulation::load(folder.path().join("cut.vws")).unwrap();
                } else {
                    assert!(fast.state.machine.tabulate_jumps() > 500, "case {case} has no table");
                }
                fast.set_threads(NonZeroUsize::new(stream.random_range(1..4)).unwrap());
                let span_ms: f64 = *[0.03, 0.7, 13.0, 25.0].choose(stream).unwrap();
                fast.run_until(BioTime::ms(end_ms.min(fast.now().as_ms() + span_ms))).unwrap();
            }
            change_weights(&mut fast);
        }
        assert!(plain.spikes().len() > 20, "case {case} is too quiet to tell");
        assert_eq!(fast.spikes(), plain.spikes(), "case {case}");
        assert_eq!(fast.summary().events, plain.summary().events, "case {case}");
        for trace in ["a.g_exc", "a.g_inh", "b.membrane"] {
            let [fast, plain] = [&fast, &plain].map(|one| one.trace(trace).unwrap().rows());
            assert!(fast.eq(plain), "{trace} of case {case}");
        }
    }
}
