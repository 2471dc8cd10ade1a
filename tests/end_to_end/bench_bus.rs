//! The bench of the event bus.

use crate::bench_synapses::refused_argument;
use crate::*;
use vwafer::bench::BusBench;
use vwafer::config::{Hardware, Route, Spec};
use vwafer::registers::mergers;

fn contended(routes: &[Route]) -> BusBench {
    BusBench::new(&Hardware::default().bus_contention(true), routes).unwrap()
}

fn losses(bus: &BusBench) -> Vec<(u64, usize, &str)> {
    bus.dropped().iter().map(|lost| (lost.cycle, lost.address, lost.place)).collect()
}

#[test]
fn a_burst_arrives_and_is_lost_exactly_as_on_the_chip() {
    let mut chip = start(&experiment(
        r#"hardware: (bus_contention: true), probes: [Events(of: "cells")], chip: (
            neurons: [(name: "cells", circuits: 0..64, addresses: 0..64)],
            routes: [(blocks: 0..2, output: 1)],
        )"#,
    ));
    let mut bus = contended(&[Route::default().blocks(0..2).output(1)]);
    // A cycle is 0.08 ms.
    for neuron in 0..64 {
        chip.fire("cells", neuron, BioTime::ms(8.0)).unwrap();
        bus.spike(neuron, neuron, 100).unwrap();
    }
    chip.step_cycles(400).unwrap();
    for cycles in [103, 0, 1, 296] {
        bus.step_cycles(cycles).unwrap();
    }
    let on_chip = chip.trace("cells.events").unwrap().rows();
    let on_chip: Vec<_> =
        on_chip.map(|row| ((row[0] / 0.08).round() as u64, row[1] as usize)).collect();
    let on_bench: Vec<_> =
        bus.delivered().iter().map(|event| (event.cycle, event.address)).collect();
    assert_eq!(on_bench, on_chip);
    assert_eq!(bus.dropped().len() as u64, chip.summary().events.dropped);
    assert!(!bus.dropped().is_empty());

    let mut all: Vec<_> = bus.delivered().iter().map(|event| event.address).collect();
    all.extend(bus.dropped().iter().map(|lost| lost.address));
    all.sort_unstable();
    assert_eq!((all, bus.in_flight()), ((0..64).collect(), 0));
}

#[test]
fn a_packet_takes_its_merger_and_the_wire_of_the_spec() -> vwafer::Result<()> {
    let hardware = Hardware::default().spec(Spec::default().with_wire_cycles(7)?);
    let mut bus = BusBench::new(&hardware, &[])?;
    bus.packet(6, 33, 1_000_000_000)?;
    bus.step_cycles(1_000_000_008)?;
    assert_eq!((bus.delivered().len(), bus.in_flight()), (0, 1));
    bus.step_cycles(1)?;
    let event = bus.delivered()[0];
    assert_eq!((event.cycle, event.output, event.address), (1_000_000_009, 6, 33));
    Ok(())
}

#[test]
fn a_loss_names_the_event_its_place_and_its_cycle() -> vwafer::Result<()> {
    let mut bus = contended(&[]);
    bus.spike(0, 1, 10)?;
    bus.spike(0, 2, 10)?;
    bus.step_cycles(30)?;
    assert_eq!(losses(&bus), [(10, 1, "priority encoder")]);
    assert_eq!(bus.delivered()[0].address, 2);

    // The outputs now listen to the tree alone.
    bus.write_register(mergers::OUTPUT_MODES, 0)?;
    bus.write_register(mergers::OUTPUT_SOURCES, 0)?;
    bus.packet(3, 9, 35)?;
    bus.step_cycles(10)?;
    assert_eq!(losses(&bus)[1..], [(35, 9, "unrouted input")]);
    Ok(())
}

#[test]
fn errors_name_the_argument() {
    let unwired = [Route::default().blocks(0).output(7)];
    assert_eq!(refused_argument(BusBench::new(&Hardware::default(), &unwired)), "routes[0]");
    let mut bus = contended(&[]);
    bus.step_cycles(10).unwrap();
    assert_eq!(refused_argument(bus.spike(512, 0, 10)), "circuit");
    assert_eq!(refused_argument(bus.spike(0, 64, 10)), "address");
    assert_eq!(refused_argument(bus.packet(8, 0, 10)), "output");
    assert_eq!(refused_argument(bus.packet(0, 0, 9)), "cycle");
    assert_eq!(refused_argument(bus.packet(0, 0, u64::MAX)), "cycle");
    assert_eq!(refused_argument(bus.step_cycles(u64::MAX)), "cycles");
    assert_eq!(refused_argument(bus.write_register(20, 0)), "offset");
    assert_eq!(refused_argument(bus.write_register(mergers::SEED, 1 << 16)), "word");
    bus.step_cycles(50).unwrap();
    assert_eq!((bus.delivered(), bus.dropped()), (&[][..], &[][..]));
}
