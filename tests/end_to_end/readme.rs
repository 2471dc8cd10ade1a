//! The README's test. `tests/install.sh` also runs it in a crate of its own.

use vwafer::{BioTime, Experiment, Simulation};

#[test]
fn a_strong_synapse_fires_its_neuron() -> vwafer::Result<()> {
    let mut chip = Simulation::new(&Experiment::from_ron(
        r#"(version: 1, duration_s: 1, stimuli: [(name: "input", spikes: Times(ms: []))], chip: (
            neurons: [(name: "cell", circuits: 0)],
            synapses: [(from: "input", to: "cell", rows: 0, weights: 15, max_nS: 40)],
        ))"#,
    )?)?;
    chip.inject("input", 0, BioTime::ms(10.0))?;
    chip.run_until(BioTime::ms(10.0))?;
    assert!(chip.spikes().is_empty());
    chip.run_for(BioTime::ms(10.0))?;
    assert_eq!(chip.spike_times("cell", 0)?.len(), 1);
    Ok(())
}
