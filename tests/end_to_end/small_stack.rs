//! `tests/install.sh` also runs this in a crate of its own, unoptimised, where frames are largest.

use vwafer::{BioTime, Experiment, Simulation};

/// A test's thread has twice as much, and the main thread on Windows just this.
const STACK_BYTES: usize = 1 << 20;

fn save_and_resume(chip: &str, processor: &str) -> vwafer::Result<()> {
    let mut original = Simulation::new(&Experiment::from_ron(&format!(
        r#"(version: 1, duration_s: 0.05, hardware: (chip: {chip}), network: (
            populations: [(name: "cells", size: 2, v_thresh_mV: -60)],
            projections: [(from: "input", to: "cells", weight_nS: 12, max_nS: 15, plastic: true)],
            plasticity: (threshold: 2),
            {processor}
        ), stimuli: [(name: "input", count: 8, spikes: Poisson(rate_hz: 100))])"#
    ))?)?;
    original.run_until(BioTime::ms(20.0))?;
    let file = format!("{}/small-stack-{chip}.vws", env!("CARGO_TARGET_TMPDIR"));
    original.clone().save(&file)?;
    let mut resumed = Simulation::load(&file)?;
    original.run()?;
    resumed.run()?;
    assert!(!resumed.spikes().is_empty() && resumed.spikes() == original.spikes());
    Ok(())
}

#[test]
fn each_chip_is_built_saved_and_loaded_on_a_small_stack() {
    let processor = r#"processor: (program: BuiltIn("table-stdp"))"#;
    for (chip, processor) in [("Hicann", processor), ("SpikeyV4", "")] {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        thread.spawn(move || save_and_resume(chip, processor)).unwrap().join().unwrap().unwrap();
    }
}
