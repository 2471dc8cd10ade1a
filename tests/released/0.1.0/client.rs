//! A user's program, written against release 0.1.0. Never edit it: later releases must still run it.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use vwafer::config::{
    Chip, Connector, Network, Neurons, Population, Probe, ProcessorSpec, Projection, SpikeFile,
    Spikes, Stimulus, Synapses, Values, Watch,
};
use vwafer::epp::{Bench, Tools, check_experiment};
use vwafer::replay::Replay;
use vwafer::sweep::{Explain, Runner, Sweep, split_values};
use vwafer::{
    BioTime, ChipId, Column, Experiment, Half, Mapping, Result, ResultFolder, Row, Simulation, Unit,
};

fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("formats/v1").join(name)
}

fn driven_cells() -> Experiment {
    let cells = Neurons::default().name("cells").circuits(0..4).v_thresh_mV(-55);
    let synapses = Synapses::default()
        .from("noise")
        .to("cells")
        .rows(0..20)
        .weights(Values::Integers(8, 15))
        .step_nS(1.0);
    let poisson = Spikes::Poisson { rate_hz: 40.into() };
    Experiment::default()
        .duration_s(0.5)
        .chip(Chip::default().neurons([cells]).synapses([synapses]))
        .stimuli([Stimulus::default().name("noise").count(20).spikes(poisson)])
        .probes([Probe::Membrane(Watch::default().of("cells").every_ms(1.0))])
}

#[test]
fn builds_runs_and_reads_a_chip() -> Result<()> {
    let experiment = Experiment::from_ron(&driven_cells().to_ron()?)?;
    let mut chip = Simulation::new(&experiment)?;
    chip.run_for(BioTime::ms(100.0))?;
    assert!((chip.now().as_ms() - 100.0).abs() < 1e-6);
    assert!(chip.neuron("cells", 0)?.g_exc_nS > 0.0);
    chip.run()?;

    let summary = chip.summary();
    assert_eq!((summary.neurons, summary.synapses, summary.partial), (4, 80, false));
    assert!(summary.output_spikes > 0);
    assert_eq!(summary.output_spikes, chip.spikes().len() as u64);
    assert_eq!(summary.groups[0].name, "cells");
    let events = &summary.events;
    assert_eq!(events.sent, events.delivered + events.dropped + events.in_flight);
    let membrane = chip.trace("cells.membrane")?;
    assert_eq!((membrane.unit(), membrane.rows().len()), ("mV", 501));

    let spikes = chip.spikes().to_vec();
    chip.reset()?;
    chip.run()?;
    assert_eq!(chip.take_recording().spikes, spikes);
    assert!(chip.spikes().is_empty());
    Ok(())
}

#[test]
fn steps_a_plastic_synapse() -> Result<()> {
    let experiment = Experiment::from_ron(
        r#"(version: 1, duration_s: 2, hardware: (weight_rounding: true, controller_rate: Hz(1)),
            chip: (
                neurons: [(name: "cell", circuits: 0)],
                synapses: [(from: "input", to: "cell", rows: 0, weights: 7, step_nS: 0.1)],
                plasticity: (rule: Steps, threshold: 3),
            ),
            stimuli: [(name: "input", spikes: Times(ms: []))])"#,
    )?;
    let mut chip = Simulation::new(&experiment)?;
    for time_ms in [100.0, 200.0, 300.0, 400.0, 500.0] {
        chip.inject("input", 0, BioTime::ms(time_ms))?;
        chip.fire("cell", 0, BioTime::ms(time_ms + 10.0))?;
    }
    chip.run_until(BioTime::ms(900.0))?;
    let (row, column) = chip.synapses("input")?[0];
    assert!((chip.capacitors(row, column)?.causal - 5.0 * f64::exp(-0.5)).abs() < 1e-3);
    chip.run_until(BioTime::s(1.1))?;
    assert_eq!(chip.weights("input")?, [8.0]);
    assert_eq!(chip.spike_times("cell", 0)?.len(), 5);
    chip.set_weight(row, column, 3.0)?;
    assert_eq!(chip.connections("input")?[0].level, 3.0);
    Ok(())
}

#[test]
fn writes_a_weight_through_the_registers() -> Result<()> {
    let mut chip = Simulation::new(&Experiment::default().duration_s(1.0))?;
    let controller = Unit::Controller(Half::Bottom);
    chip.write_register(controller, 0x4200, 0xf000_0000)?;
    chip.write_register(controller, 0x4000, 3 | 1 << 6)?;
    chip.step_cycles(24)?;
    assert_eq!(chip.cycle(), 24);
    assert_eq!(chip.weight(Row::new(224)?, Column::new(0)?)?, 15.0);
    Ok(())
}

#[test]
fn maps_saves_and_resumes_a_network() -> Result<()> {
    let cells = Population::default().name("cells").size(20).i_offset_pA(500);
    let recurrent = Projection::default()
        .from("cells")
        .to("cells")
        .connector(Connector::FixedInDegree(3))
        .weight_nS(0.5);
    let network = Network::default().populations([cells]).projections([recurrent]);
    let experiment = Experiment::default().duration_s(0.1).network(network);
    let mapping = Mapping::new(&experiment)?;
    assert_eq!(mapping.simulation().summary().mapping.unwrap().realised, 60);
    assert!(mapping.experiment().wafer.is_some());

    let folder = tempfile::tempdir().unwrap();
    let mut wafer = Simulation::new(&experiment)?;
    wafer.set_threads(NonZeroUsize::MIN);
    let chip: ChipId = wafer.chip_of("cells", 0)?.unwrap();
    wafer.focus(chip)?;
    wafer.run_until(BioTime::ms(50.0))?;
    wafer.save(folder.path().join("half.vws"))?;
    let mut resumed = Simulation::load(folder.path().join("half.vws"))?;
    wafer.run()?;
    resumed.run()?;
    assert!(!wafer.spikes().is_empty());
    assert_eq!(resumed.spikes(), wafer.spikes());
    Ok(())
}

#[test]
fn stores_a_run_and_replays_it() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let mut spikey = Simulation::new(&Experiment::load(sample("spikey.ron"))?)?;
    let mut results = ResultFolder::create(folder.path())?;
    results.add_set_up(spikey.experiment())?;
    spikey.run()?;
    results.append(&spikey.take_recording())?;
    results.add("summary.json", "{}")?;
    results.finish()?;
    let comparison = Replay::load(folder.path())?.run()?;
    assert!(comparison.passed && comparison.exact && comparison.difference.is_none());

    let list = SpikeFile::new(sample("spikes.csv")).read()?;
    assert_eq!((list.spikes[1].neuron, list.spikes[1].time.as_ms()), (1, 12.5));
    Ok(())
}

#[test]
fn sweeps_and_explains() -> Result<()> {
    let experiment = driven_cells().duration_s(0.1);
    let rates = split_values("0,80")?;
    let sweep = Sweep::new(&experiment).over("stimuli.noise.spikes.rate_hz", &rates)?.seeds(2);
    let runner = Runner::new().threads(NonZeroUsize::MIN);
    let table = sweep.table(runner.run(&experiment, &sweep.points()?)?)?;
    assert_eq!(table.to_csv()?.lines().count(), 5);
    assert_eq!(table.rows[0].outcome.figure("cells.rate_hz"), Some(0.0));
    assert!(table.rows[3].outcome.figure("cells.rate_hz") > Some(0.0));

    let explain = Explain::new(&experiment, Some("cells.rate_hz"), 2)?;
    let explanation = explain.conclude(&runner.run(&experiment, &explain.points())?)?;
    assert!(explanation.limits.iter().any(|limit| limit.switch == "weight_rounding"));
    Ok(())
}

#[test]
fn rewards_and_checks_a_program() -> Result<()> {
    let experiment = Experiment::load(sample("with-program.ron"))?;
    let mut chip = Simulation::new(&experiment)?;
    assert_eq!(chip.variable("gain")?, [3]);
    let mut spikes = Vec::new();
    chip.run_with(|trial, _chip| {
        spikes.push(trial.trains_ms("cell")?[0].len());
        Ok(1.0)
    })?;
    assert_eq!(spikes, [1, 1]);
    assert!(chip.summary().faults().is_empty());
    assert_eq!(check_experiment(&experiment, None, |_, _| {})?.chip_yield, Some(1.0));

    let spec = ProcessorSpec::amended(None, &[("cache.lines", "8")])?;
    let bench = Bench::default().spec(spec).max_cycles(20_000_u64);
    let outcome = bench.run(sample("program.elf"), Tools::default().profile(true))?;
    assert!(outcome.instructions > 0 && !outcome.profile.is_empty());
    assert!(bench.check(sample("program.elf"))?.passed);
    Ok(())
}

#[test]
fn handles_errors() {
    let error = vwafer::validate(sample("experiment.ron"), &[("duration_s", "-1")]).unwrap_err();
    assert_eq!(error.field(), Some("duration_s"));
    assert!(error.to_string().contains(error.message()));
    let error = Experiment::from_ron("(version: 1,\n no_such_field: 2)").unwrap_err();
    assert_eq!(error.location().map(|location| location.line), Some(2));
    assert!(Row::new(Row::COUNT).is_err());
}
