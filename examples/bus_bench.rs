//! Wires two neuron blocks and a background generator to one output, and overloads it.
//!
//! ```text
//! 8 neurons of block 0 --> encoder --+
//! 8 neurons of block 1 --> encoder --+--> merger tree --> output 1 --> drivers
//! generator 0, every 10 cycles ------+
//! ```
//!
//! Run it with `cargo run --example bus_bench`.

use vwafer::bench::BusBench;
use vwafer::config::{Hardware, Route};
use vwafer::registers::mergers;

fn main() -> vwafer::Result<()> {
    let route = Route::default().blocks(0..2).output(1);
    let mut bus = BusBench::new(&Hardware::default().bus_contention(true), &[route])?;

    // The registers count from the right, so generator 0 is at position 7.
    bus.write_register(mergers::PERIODS[7], 9)?;
    bus.write_register(
        mergers::GENERATOR_ADDRESSES[3],
        mergers::GENERATOR_ADDRESS[1].holding(63)?,
    )?;
    bus.write_register(mergers::GENERATOR_MODES, mergers::GENERATOR_ON.holding(1 << 7)?)?;

    // All sixteen neurons fire in cycle 5.
    for neuron in 0..8 {
        bus.spike(neuron, neuron, 5)?;
        bus.spike(32 + neuron, 32 + neuron, 5)?;
    }
    bus.step_cycles(60)?;

    for event in bus.delivered() {
        println!("cycle {:2}: address {:2} on output {}", event.cycle, event.address, event.output);
    }
    for lost in bus.dropped() {
        let (cycle, address) = (lost.cycle, lost.address);
        println!("cycle {cycle:2}: address {address:2} lost at the {}: {}", lost.place, lost.cause);
    }

    // Each neuron's spike has either arrived or been dropped.
    let arrived = bus.delivered().iter().filter(|event| event.address != 63).count();
    let lost = bus.dropped().iter().filter(|event| event.address != 63).count();
    assert!(lost > 0);
    assert_eq!(arrived + lost, 16);
    Ok(())
}
