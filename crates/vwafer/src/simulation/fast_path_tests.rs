//! Holds the table from senders to jumps, and the pool of neurons, against the plain path. On that
//! path each packet reaches a driver, and each chip steps its own neurons.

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

/// A static network whose neurons a pool can step, with all that makes a chip act in between.
fn pooled_network(stream: &mut Stream) -> Experiment {
    let mut pick = |options: &[&'static str]| *options.choose(stream).unwrap();
    let hardware = pick(&[
        "",
        "routed_delays: true",
        "bus_contention: true, weight_mismatch: true",
        "bus_contention: true, link_bandwidth: true, locking_events: true, own_chip_delay: true",
    ]);
    let delays = ["", "delay_ms: 0.1,", "delay_ms: 1.5,", "delay_ms: Uniform(0.1, 6),"];
    let (first, second, third) = (pick(&delays), pick(&delays), pick(&delays));
    let held = pick(&["t_ref_ms: 0,", "t_ref_ms: Uniform(0, 3),", ""]);
    let link = pick(&["", r#"Link(of: "b"),"#]);
    let cell = "i_offset_pA: Uniform(300, 900), v_start_mV: Uniform(-65, -50)";
    let text = format!(
        r#"(version: 1, duration_s: 1, seed: {}, hardware: ({hardware}),
        network: (allowed_loss: 1,
            populations: [
                (name: "a", size: 24, chips: [100, 104, 210], circuits: 64, {held} {cell}),
                (name: "b", size: 30, chips: 141, adex: (a_nS: 4, b_pA: 80), {cell}),
                (name: "c", size: 5, chips: 141, {held} {cell}),
                (name: "unconnected", size: 3, chips: 60),
            ],
            projections: [
                (name: "changed", from: "a", to: "a", connector: FixedTotal(400), {first} weight_nS: Uniform(0, 3)),
                (from: "a", to: "b", connector: FixedInDegree(9), {second} weight_nS: Uniform(0, 3)),
                (from: "b", to: "a", connector: FixedInDegree(9), {third} weight_nS: Uniform(0, 9), sign: Inhibitory),
                (from: "drive", to: "b", connector: FixedInDegree(3), {first} weight_nS: 2),
                (from: "b", to: "c", connector: FixedInDegree(9), {second} weight_nS: 1),
                (from: "unconnected", to: "c", {third} weight_nS: 4),
            ]),
        stimuli: [
            (name: "drive", count: 20, spikes: Poisson(rate_hz: 90)),
            (name: "kick", fires: "b", spikes: Poisson(rate_hz: 40), count: 30),
        ],
        currents: [
            (to: "unconnected", values_pA: [2000, 0], hold_ms: 4.25),
            (to: "b", select: 0..3, values_pA: 900, start_ms: 7, stop_ms: 31),
        ],
        probes: [{link} Spikes(of: "c"), Conductances(of: "a", every_ms: 1), Membrane(of: "b", every_ms: 0.73)])"#,
        stream.random::<u32>()
    );
    Experiment::from_ron(&text).unwrap()
}

fn change_weights(simulation: &mut Simulation) {
    let mut levels = simulation.weights("changed").unwrap();
    levels.reverse();
    simulation.set_weights("changed", &levels).unwrap();
}

/// Returns how many of the runs pooled the neurons.
fn compare_paths(experiment: &Experiment, stream: &mut Stream, case: usize) -> u64 {
    let (folder, mut pooled_runs) = (tempfile::tempdir().unwrap(), 0);
    let mut plain = Simulation::new(experiment).unwrap();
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
            fast.state.machine.use_all_threads();
            let span_ms: f64 = *[0.03, 0.7, 13.0, 25.0].choose(stream).unwrap();
            let before = fast.state.machine.pooled_runs();
            fast.run_until(BioTime::ms(end_ms.min(fast.now().as_ms() + span_ms))).unwrap();
            pooled_runs += fast.state.machine.pooled_runs() - before;
        }
        change_weights(&mut fast);
    }
    assert!(plain.spikes().len() > 20, "case {case} is too quiet to tell");
    assert_eq!(fast.spikes(), plain.spikes(), "case {case}");
    assert_eq!(fast.summary().events, plain.summary().events, "case {case}");
    assert_eq!(fast.summary().notes, plain.summary().notes, "case {case}");
    assert_eq!(plain.state.machine.pooled_runs(), 0, "case {case} has no plain path");
    for (fast, plain) in fast.state.traces.iter().zip(&plain.state.traces) {
        assert!(fast.rows().eq(plain.rows()), "{} of case {case}", plain.name());
    }
    pooled_runs
}

#[test]
fn the_table_gives_the_bits_of_the_plain_path_however_a_run_is_cut() {
    let stream = &mut Seed::new(16).stream();
    for case in 0..10 {
        compare_paths(&network(stream), stream, case);
    }
}

#[test]
fn a_pool_gives_the_bits_of_the_plain_path_however_a_run_is_cut() {
    let stream = &mut Seed::new(17).stream();
    let pooled = (0..12).filter(|&case| compare_paths(&pooled_network(stream), stream, case) > 0);
    assert!(pooled.count() >= 10, "too few cases have used a pool");
}
