//! The chain bit and the loopback bits: as the makers mean them, and as release 0.1.0 did.

use crate::processor::with_program;
use crate::*;
use vwafer::config::Processor;
use vwafer::{Address, Bus, Channel, Half, InputBus, Unit};

const CHAIN_BIT: u32 = 1 << 4;

/// The unit, offset and chain bit of a driver's configuration.
fn chain_bit(driver: usize) -> (Unit, u16, u32) {
    let (half, address) = match driver {
        0..112 => (Half::Top, 222 - 2 * driver),
        _ => (Half::Bottom, 2 * (driver - 112)),
    };
    (Unit::Controller(half), address as u16, CHAIN_BIT << (8 * (address % 4 / 2)))
}

fn is_set(simulation: &mut Simulation, driver: usize) -> bool {
    let (unit, offset, bit) = chain_bit(driver);
    let word = simulation.read_register(unit, offset).unwrap();
    simulation.step_cycles(100).unwrap();
    word & bit != 0
}

fn set(simulation: &mut Simulation, driver: usize) {
    let (unit, offset, bit) = chain_bit(driver);
    let word = simulation.read_register(unit, offset).unwrap();
    simulation.step_cycles(100).unwrap();
    simulation.write_register(unit, offset, word | bit).unwrap();
    simulation.step_cycles(100).unwrap();
}

#[test]
fn a_chain_has_its_bits_in_all_drivers_but_the_outermost() {
    let mut simulation = start(&experiment(
        r#"chip: (neurons: [(name: "a", circuits: 0)], drivers: [(drivers: [6, 8, 126, 128], chained: true)])"#,
    ));
    let marked: Vec<usize> = (0..224).filter(|&driver| is_set(&mut simulation, driver)).collect();
    assert_eq!(marked, [6, 8, 124, 126]);
}

#[test]
fn a_chain_bit_joins_the_neighbour_on_the_side_of_the_chips_edge() {
    // Three neighbouring drivers each hear a bus of their own. The middle one's bus gets an event.
    for (middle, circuit, neighbours_weight) in [(6, 0, 1.0), (126, 256, 4.0)] {
        let block = |bus, driver: usize, weight| {
            let row = 2 * driver;
            format!(
                r#"(from: Input({bus}), sources: 2, to: "a", rows: {row}, weights: {weight}, step_nS: 1)"#
            )
        };
        let blocks = [block(0, middle - 2, 1), block(1, middle, 2), block(2, middle + 2, 4)];
        let mut simulation = start(&experiment(&format!(
            r#"chip: (neurons: [(name: "a", circuits: {circuit}, tau_syn_exc_ms: 1e6)], synapses: [{}])"#,
            blocks.join(",")
        )));
        set(&mut simulation, middle);
        let bus = Bus::Input(InputBus::new(1).unwrap());
        simulation.inject_event(bus, Address::new(2).unwrap(), simulation.now()).unwrap();
        simulation.step_cycles(4).unwrap();
        assert_near(simulation.neuron("a", 0).unwrap().g_exc_nS, 2.0 + neighbours_weight, 1e-3);
    }
}

#[test]
fn the_bit_of_an_outermost_driver_is_kept_and_disturbs_no_other() {
    let mut simulation = start(&experiment(r#"chip: (neurons: [(name: "a", circuits: 0)])"#));
    for driver in [0, 1, 222, 223] {
        set(&mut simulation, driver);
    }
    let marked: Vec<usize> = (0..224).filter(|&driver| is_set(&mut simulation, driver)).collect();
    assert_eq!(marked, [0, 1, 222, 223]);
}

/// Whether an event at the link input of output 7 is sent a second time, with the loopback bit of that output set.
fn loops_from_the_marked_output(simulation: &mut Simulation) -> bool {
    simulation.write_register(Unit::Mergers, 3, 0xff01).unwrap();
    let mut quiet = simulation.clone();
    let bus = Bus::Output(Channel::new(7).unwrap());
    simulation.inject_event(bus, Address::new(63).unwrap(), simulation.now()).unwrap();
    let sent = |simulation: &mut Simulation| {
        simulation.step_cycles(10).unwrap();
        simulation.summary().events.sent
    };
    sent(simulation) - sent(&mut quiet) == 2
}

#[test]
fn a_snapshot_of_the_first_release_keeps_the_old_bits() {
    let path = repository("tests/formats/0.1.0/realistic-chip/stopped/snapshot.vws");
    let mut old = Simulation::load(path).unwrap();
    assert!(!loops_from_the_marked_output(&mut start(old.experiment())));
    assert!(loops_from_the_marked_output(&mut old));
}

#[test]
fn a_program_that_the_first_release_built_keeps_the_old_bits() {
    let changes =
        [("hardware.bus_contention", "true"), ("chip.drivers", "[(drivers: 8, chained: true)]")];
    let Some(mut new) = with_program("int main(void) { return 0; }", &changes) else { return };
    assert!(is_set(&mut new, 8) && !is_set(&mut new, 6));
    assert!(!loops_from_the_marked_output(&mut new));

    let mut experiment = new.experiment().clone();
    let stored = repository("tests/formats/v1/program.elf");
    experiment.chip.processor = Some(Processor::default().program(stored));
    let mut old = start(&experiment);
    assert!(!is_set(&mut old, 8) && is_set(&mut old, 6));
    assert!(loops_from_the_marked_output(&mut old));
}
