//! Wires one regular spike train to three depressing drivers, and compares their efficacies.
//!
//! ```text
//!                +--> ideal HICANN driver -------> efficacies
//! 20 Hz train ---+--> realistic HICANN driver ---> efficacies
//!                +--> realistic Spikey driver ---> efficacies
//! ```
//!
//! Run it with `cargo run --example stp_bench`.

use vwafer::BioTime;
use vwafer::bench::StpBench;
use vwafer::config::{ChipKind, Hardware, Preset, Stp, StpSettings};

fn main() -> vwafer::Result<()> {
    let depressing = Stp::Depression(StpSettings::default().utilisation(0.15).tau_rec_ms(300));
    let realistic = Hardware::default().preset(Preset::Realistic);
    let chips = [
        ("ideal HICANN", Hardware::default()),
        ("realistic HICANN", realistic.clone()),
        ("realistic Spikey", realistic.chip(ChipKind::SpikeyV5)),
    ];

    for (name, hardware) in chips {
        let mut driver = StpBench::new(&hardware, &depressing)?;
        let mut efficacies = Vec::new();
        for spike in 0..8 {
            efficacies.push(driver.spike(BioTime::ms(50.0 * f64::from(spike)))?);
        }
        println!("{name:16} {efficacies:.3?}");
        for note in driver.notes() {
            println!("    {note}");
        }
        assert!(efficacies.is_sorted_by(|earlier, later| earlier > later));
    }
    Ok(())
}
