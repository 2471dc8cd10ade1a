//! Wires two spike trains to one synapse, and watches the controller turn their pairs into weight.
//!
//! ```text
//! pre, every 100 ms ---> row 0 --+-- synapse: capacitors, 4-bit weight <--> controller, at 1 Hz
//! post, 10 ms later ---> column 0 +
//! ```
//!
//! Run it with `cargo run --example synapse_bench`.

use vwafer::BioTime;
use vwafer::bench::SynapseBench;
use vwafer::config::{ControllerRate, Hardware, Plasticity};

fn main() -> vwafer::Result<()> {
    let hardware =
        Hardware::default().weight_rounding(true).controller_rate(ControllerRate::Hz(1.0));
    let mut array = SynapseBench::new(&hardware, &Plasticity::default().rows(0).pairs(15))?;
    array.set_weight(0, 0, 7.0)?;
    for pair in 0..60 {
        let ms = 20.0 + 100.0 * f64::from(pair);
        array.pre_spike(0, BioTime::ms(ms))?;
        array.post_spike(0, BioTime::ms(ms + 10.0))?;
    }

    println!("time in s  causal capacitor  weight");
    for half_seconds in 1..=12 {
        array.run_until(BioTime::s(0.5 * f64::from(half_seconds)))?;
        let (seconds, causal) = (array.now().as_s(), array.capacitors(0, 0)?.causal);
        println!("{seconds:9.1}  {causal:16.2}  {:6}", array.weight(0, 0)?);
    }

    // Fifteen pairs are enough for a step, but the controller only looks after every tenth. It
    // finds twenty and resets them all, so sixty pairs make three steps and not four.
    assert_eq!(array.weight(0, 0)?, 10.0);
    Ok(())
}
