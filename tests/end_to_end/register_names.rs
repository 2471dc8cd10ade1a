//! The named fields do on the hardware what their names say.

use crate::*;
use vwafer::bench::{BusBench, SynapseBench};
use vwafer::config::{Evaluation, Hardware, Pattern, Plasticity, Rule, Spec};
use vwafer::registers::{cfgreg, controller, creg, driver, mergers, status};
use vwafer::{Capacitors, Half, Result, Unit};

fn idle_array(hardware: &Hardware, plasticity: Plasticity) -> SynapseBench {
    SynapseBench::new(hardware, &plasticity.rows(vec![])).unwrap()
}

/// Gives a command, and returns the controller cycles that it took.
fn command(array: &mut SynapseBench, word: u32) -> Result<u64> {
    array.write_register(controller::CREG, word | creg::START)?;
    let mut cycles = 0;
    while array.read_register(controller::CREG)? & creg::IS_IDLE == 0 {
        let busy = if creg::COMMAND.read(word) == creg::AUTO {
            status::AUTO_BUSY
        } else {
            status::ARRAY_BUSY
        };
        assert_eq!(array.read_register(controller::STATUS)?, busy);
        array.step_cycles(4)?;
        cycles += 1;
    }
    Ok(cycles)
}

#[test]
fn commands_reach_the_named_row_and_column_set() -> Result<()> {
    let mut array = idle_array(&Hardware::default(), Plasticity::default().threshold(5));
    let place = creg::ROW_ADDRESS.holding(controller::row_address(row(9)))?
        | creg::COLUMN_SET.holding(5)?;
    array.write_register(controller::SYNIN[1], 0x6000_0000)?;
    assert_eq!(command(&mut array, creg::WRITE | place)?, 6);
    assert_eq!(array.weight(9, 104)?, 6.0);

    array.set_capacitors(9, 104, Capacitors { causal: 9.0, acausal: 9.0 })?;
    assert_eq!(command(&mut array, creg::START_READ | place)?, 34);
    for (sense, expected) in
        [(creg::SENSE_CAUSAL, [1 << 23, 0]), (creg::SENSE_ACAUSAL, [0, 1 << 23])]
    {
        assert_eq!(command(&mut array, creg::READ | creg::EVALUATE | sense | place)?, 18);
        assert_eq!(
            controller::SYNCORR.map(|offset| array.read_register(offset).unwrap()),
            expected
        );
    }
    assert_eq!(array.read_register(controller::SYNOUT[1])?, 0x6000_0000);
    array.write_register(controller::SYNRST[1], 0)?;
    assert_eq!(command(&mut array, creg::RST_CORR | place)?, 21);
    assert_eq!(array.capacitors(9, 104)?, Capacitors { causal: 0.0, acausal: 9.0 });
    assert_eq!(command(&mut array, creg::CLOSE_ROW)?, 3);

    for step in [creg::WDEC, creg::START_RDEC, creg::RDEC] {
        array.write_register(controller::SYNIN[1], 0x1234_5678)?;
        command(&mut array, step | place)?;
    }
    assert_eq!(array.read_register(controller::SYNOUT[1])?, 0x1234_5678);
    assert_eq!(array.weight(9, 104)?, 6.0);
    Ok(())
}

#[test]
fn the_automatic_update_follows_its_fields() -> Result<()> {
    let hardware = Hardware::default().controller_rate(vwafer::config::ControllerRate::Cycles);
    let mut array = idle_array(&hardware, Plasticity::default());
    let sweep = creg::AUTO | creg::ROW_ADDRESS.holding(4)? | creg::LAST_ROW_ADDRESS.holding(6)?;
    assert_eq!(command(&mut array, sweep)?, 3 * 397);
    assert_eq!(command(&mut array, sweep | creg::KEEP_CHARGES)?, 3 * 229);
    array.write_register(controller::CREG, sweep | creg::CONTINUOUS | creg::START)?;
    array.step_cycles(100_000)?;
    assert_eq!(array.read_register(controller::STATUS)?, status::AUTO_BUSY);
    Ok(())
}

#[test]
fn the_configuration_and_the_tables_read_as_they_were_set_up() -> Result<()> {
    let spec = Spec::default().with_enable_delay(9)?.with_precharge_delay(10)?;
    let hardware = Hardware::default().spec(spec.with_output_delay(11)?.with_write_delay(3)?);
    let none = Pattern::default();
    let bits = [
        (Pattern { aa: true, ..none }, cfgreg::AA),
        (Pattern { ac: true, ..none }, cfgreg::AC),
        (Pattern { ca: true, ..none }, cfgreg::CA),
        (Pattern { cc: true, ..none }, cfgreg::CC),
    ];
    for (pattern, masks) in bits {
        for (evaluation, mask) in
            [Evaluation::Patterns(pattern, none), Evaluation::Patterns(none, pattern)]
                .into_iter()
                .zip(masks)
        {
            let mut array = idle_array(&hardware, Plasticity::default().evaluation(evaluation));
            let word = array.read_register(controller::CFGREG)?;
            assert_eq!(word & 0xff, mask);
            let delays = [
                cfgreg::ENABLE_DELAY,
                cfgreg::PRECHARGE_DELAY,
                cfgreg::OUTPUT_DELAY,
                cfgreg::WRITE_DELAY,
            ];
            assert_eq!(delays.map(|field| field.read(word)), [9, 10, 11, 3]);
        }
    }

    let tables =
        Rule::Tables { causal: vec![15; 16], acausal: vec![6; 16], combined: Some(vec![9; 16]) };
    let mut array = idle_array(&hardware, Plasticity::default().rule(tables));
    let luts = [controller::LUT_CAUSAL, controller::LUT_ACAUSAL, controller::LUT_COMBINED];
    for (offsets, word) in luts.into_iter().zip([0xffff_ffff, 0x6666_6666, 0x9999_9999]) {
        assert_eq!(offsets.map(|offset| array.read_register(offset).unwrap()), [word; 2]);
    }
    Ok(())
}

#[test]
fn a_drivers_bytes_read_as_it_was_set_up() -> Result<()> {
    let mut chip = start(&experiment(
        r#"stimuli: [(name: "in", spikes: Times(ms: []))], chip: (
            analog: (v_gmax: [100, 200, 300, 400]), neurons: [(name: "cell", circuits: 256)],
            synapses: [(from: "in", to: "cell", rows: 224..226, weights: 1, gmax: 2, divider: 9,
                sign: Cycle([Inhibitory, Excitatory]), stp: Depression(utilisation: 0.4))],
        )"#,
    ));
    let unit = Unit::Controller(Half::Bottom);
    let mut read = |offset| {
        chip.step_cycles(100).unwrap();
        chip.read_register(unit, offset).unwrap()
    };
    let gmax = driver::GMAX_SELECT.holding(2)?;
    let even = driver::INHIBITORY | driver::LOCAL_INPUT | driver::ENABLE | driver::STP_ON;
    assert_eq!(read(controller::DRIVER_CONFIGURATION), even | gmax);
    let odd = driver::EXCITATORY | driver::DEPRESSION | driver::STP_CAPACITOR.holding(7)?;
    assert_eq!(read(controller::DRIVER_CONFIGURATION + 1), odd | gmax);
    assert_eq!(even | odd | driver::GMAX_SELECT.mask(), 0xff);
    assert_eq!(driver::DIVIDER.map(|field| field.read(read(controller::DIVIDERS))), [5, 4]);

    chip.step_cycles(100)?;
    let timing = driver::SET_UP.holding(2)? | driver::WRITE_DELAY.holding(9)?;
    chip.write_register(unit, controller::DRIVER_TIMING, timing)?;
    chip.write_register(unit, controller::DRIVER_READ_DELAY, 5)?;
    chip.read_register(unit, controller::STROBES)?;
    chip.step_cycles(4 * (4 + 2 + 5) - 1)?;
    assert_eq!(chip.read_register(unit, controller::STATUS)?, status::DRIVERS_BUSY);
    chip.step_cycles(1)?;
    assert_eq!(chip.read_register(unit, controller::STATUS)?, 0);
    Ok(())
}

#[test]
fn a_generator_and_the_loopback_follow_their_fields() -> Result<()> {
    let mut bus = BusBench::new(&Hardware::default().bus_contention(true), &[])?;
    let modes = mergers::OUTPUT_MERGE.mask() | mergers::OUTPUT_SLOW.mask();
    assert_eq!(bus.read_register(mergers::OUTPUT_MODES)?, modes);
    assert_eq!(mergers::FIRST_LEVEL.read(bus.read_register(mergers::MERGE)?), 0xff);
    // Position 5 is generator 2.
    bus.write_register(mergers::PERIODS[5], 99)?;
    bus.write_register(
        mergers::GENERATOR_ADDRESSES[2],
        mergers::GENERATOR_ADDRESS[1].holding(50)?,
    )?;
    bus.write_register(mergers::GENERATOR_MODES, mergers::GENERATOR_ON.holding(1 << 5)?)?;
    // Position 4 is output 3, which takes the events of its partner.
    bus.write_register(mergers::OUTPUT_SOURCES, mergers::LOOPBACK.holding(1 << 4)?)?;
    bus.step_cycles(250)?;
    let events = bus.delivered();
    let seen: Vec<_> = events.iter().map(|event| (event.output, event.address)).collect();
    assert_eq!(seen, [(2, 50), (3, 50), (2, 50), (3, 50)]);
    assert_eq!(events[2].cycle - events[0].cycle, 100);
    Ok(())
}
