use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use vwafer_base::{Address, Block, Bus, Channel, Circuit, Clock, SpikePacket, Time};
use vwafer_bus::{BusConfig, EventBus, GeneratorConfig, Loss, RouteConflict, Routing};

const OWN_OUTPUTS: [usize; 8] = [0, 1, 2, 3, 4, 5, 6, 7];

fn clock() -> Clock {
    Clock::from_mhz(125.0)
}

fn config(outputs: [usize; 8], contention: bool) -> BusConfig {
    let mut routing = Routing::default();
    for (block, output) in Block::all().zip(outputs) {
        routing.connect(block, Channel::wrapping(output)).unwrap();
    }
    let generators = Default::default();
    BusConfig { clock: clock(), routing, generators, generator_seed: 1, wire_cycles: 0, contention }
}

/// The cycle, bus and address of each arrival up to `cycle`.
fn run(bus: &mut EventBus, cycle: u64) -> Vec<(u64, usize, usize)> {
    std::iter::from_fn(|| bus.advance(clock().edge(cycle)))
        .map(|p| (clock().last_edge_by(p.time), p.bus.index(), p.address.index()))
        .collect()
}

fn spike(bus: &mut EventBus, cycle: u64, circuit: usize, address: usize) {
    bus.spike(clock().edge(cycle), Circuit::wrapping(circuit), Address::wrapping(address));
}

#[test]
fn a_lone_spike_takes_the_nominal_cycles() {
    for contention in [true, false] {
        for (block, nominal) in [6, 8, 6, 12, 6, 10, 8, 6].into_iter().enumerate() {
            let mut bus = EventBus::new(&config(OWN_OUTPUTS, contention));
            spike(&mut bus, 100, 32 * block, 9);
            assert_eq!(run(&mut bus, 200), [(100 + nominal, block, 9)]);
        }
    }
}

#[test]
fn the_encoder_serves_the_lowest_input_first_and_loses_a_repeat() {
    let mut bus = EventBus::new(&config(OWN_OUTPUTS, true));
    for (circuit, address) in [(256, 1), (7, 2), (3, 3), (7, 2)] {
        spike(&mut bus, 0, circuit, address);
    }
    assert_eq!(run(&mut bus, 50), [(6, 0, 3), (8, 0, 2), (10, 0, 1)]);
    assert_eq!(bus.counts().dropped(Loss::Encoder), 1);
}

#[test]
fn merged_blocks_take_turns_at_one_event_in_two_cycles() {
    let mut bus = EventBus::new(&config([1, 1, 2, 3, 4, 5, 6, 7], true));
    for circuit in [0, 1, 32, 33] {
        spike(&mut bus, 0, circuit, circuit);
    }
    assert_eq!(run(&mut bus, 50), [(8, 1, 0), (10, 1, 32), (12, 1, 1), (14, 1, 33)]);
}

#[test]
fn a_burst_on_one_output_overwrites_waiting_events() {
    let mut bus = EventBus::new(&config([3; 8], true));
    (0..512).for_each(|circuit| spike(&mut bus, 0, circuit, circuit));
    let arrivals = run(&mut bus, 1000);
    assert!(arrivals.windows(2).all(|pair| pair[1].0 == pair[0].0 + 2));
    assert!(arrivals.len() < 120);
    assert_eq!(bus.counts().dropped(Loss::MergerInput), 512 - arrivals.len() as u64);
}

#[test]
fn impossible_routes_are_refused() {
    let mut routing = Routing::default();
    let mut connect =
        |block, output| routing.connect(Block::wrapping(block), Channel::wrapping(output));
    assert!(
        matches!(connect(1, 0), Err(RouteConflict::NotWired { others, .. }) if others == [1, 3])
    );
    assert_eq!(connect(0, 3), Ok(()));
    assert!(matches!(connect(1, 1), Err(RouteConflict::Shared { .. })));
}

#[test]
fn registers_count_generators_from_the_right() {
    let mut bus = EventBus::new(&config(OWN_OUTPUTS, true));
    for (offset, word) in [(7, 99), (16, 21), (4, 1)] {
        bus.write_register(clock().edge(5), offset, word).unwrap();
        assert_eq!(bus.read_register(offset), Ok(word));
    }
    assert_eq!(run(&mut bus, 250), [(109, 7, 21), (209, 7, 21)]);
    assert_eq!(bus.read_register(0), Ok(0x00ff), "only the M0 mergers merge");
    assert_eq!(bus.read_register(15), Ok(0xffff));
    assert!(bus.read_register(20).is_err());
}

#[test]
fn a_loopback_bit_marks_the_output_that_takes_its_partners_events() {
    for target in 0..8 {
        let (source, word) = (target ^ 1, 0x0080 >> target);
        let mut bus = EventBus::new(&config(OWN_OUTPUTS, true));
        bus.write_register(Time::ZERO, 3, word).unwrap();
        assert_eq!(bus.read_register(3), Ok(word));
        spike(&mut bus, 0, 32 * source, 5);
        let arrivals = run(&mut bus, 50);
        assert_eq!(arrivals, [(arrivals[0].0, source, 5), (arrivals[0].0 + 2, target, 5)]);
        spike(&mut bus, 50, 32 * target, 6);
        assert_eq!(run(&mut bus, 100).len(), 1, "the other way is not looped");
    }
}

#[test]
fn in_the_first_release_a_loopback_bit_marked_the_source() {
    let mut bus = EventBus::new(&config(OWN_OUTPUTS, true));
    bus.keep_loopback_bit_of_first_release();
    bus.write_register(Time::ZERO, 3, 0x0080).unwrap();
    spike(&mut bus, 0, 0, 5);
    assert_eq!(run(&mut bus, 50), [(6, 0, 5), (8, 1, 5)]);
}

#[test]
fn a_real_generator_sends_address_0_only_in_random_mode() {
    for (modes, expected) in [(0x0001, 21), (0x0101, 0)] {
        let mut bus = EventBus::new(&config(OWN_OUTPUTS, true));
        bus.make_random_generator_send_zero(Block::wrapping(7));
        for (offset, word) in [(7, 32767), (16, 21), (4, modes)] {
            bus.write_register(Time::ZERO, offset, word).unwrap();
        }
        assert_eq!(run(&mut bus, 40_000)[0].2, expected);
        assert_eq!(bus.read_register(16), Ok(21));
    }
}

#[test]
fn a_link_without_limits_holds_one_volley_for_the_merger() {
    let mut bus = EventBus::new(&config(OWN_OUTPUTS, true));
    let channel = Channel::wrapping(2);
    bus.queue_link_input(channel);
    for address in (0..70).map(|index| Address::wrapping(index.min(63))) {
        bus.schedule(SpikePacket { time: clock().edge(10), bus: Bus::Output(channel), address });
    }
    let expected: Vec<_> = (0..65).map(|index| (12 + 2 * index as u64, 2, index.min(63))).collect();
    assert_eq!(run(&mut bus, 500), expected);
    assert_eq!(bus.counts().dropped(Loss::LinkInput), 5);
}

#[test]
fn without_slow_the_repeater_loses_events_in_consecutive_cycles() {
    let mut bus = EventBus::new(&config([1, 1, 2, 3, 4, 5, 6, 7], true));
    bus.write_register(Time::ZERO, 15, bus.read_register(15).unwrap() & 0x00ff).unwrap();
    spike(&mut bus, 0, 0, 1);
    spike(&mut bus, 0, 32, 2);
    assert_eq!(run(&mut bus, 50), [(8, 1, 1)]);
    assert_eq!(bus.counts().dropped(Loss::SendingRepeater), 1);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn events_are_conserved_under_any_load_and_register_writes(
        outputs in prop::sample::select(vec![OWN_OUTPUTS, [3; 8], [1, 1, 2, 3, 5, 5, 5, 5]]),
        period in 1..40_u16,
        actions in prop::collection::vec((0..3_u64, 0..40_u8, any::<u16>(), 0..20_u16), 1..400),
    ) {
        let mut config = config(outputs, true);
        config.generators[2] = GeneratorConfig { on: true, period, ..Default::default() };
        config.wire_cycles = 2;
        let mut bus = EventBus::new(&config);
        for channel in Channel::all().step_by(2) {
            bus.queue_link_input(channel);
        }
        let (mut cycle, mut arrived) = (0, 0);
        for (gap, kind, value, offset) in actions {
            cycle += gap;
            arrived += run(&mut bus, cycle).len() as u64;
            let (time, number) = (clock().edge(cycle), usize::from(value));
            match kind {
                0 => bus.write_register(time, offset, value).unwrap(),
                1..8 => bus.schedule(SpikePacket {
                    time,
                    bus: Bus::Output(Channel::wrapping(number)),
                    address: Address::wrapping(number),
                }),
                _ => spike(&mut bus, cycle, number, number),
            }
            let dropped: u64 = Loss::ALL.iter().map(|&loss| bus.counts().dropped(loss)).sum();
            prop_assert_eq!(bus.counts().sent, arrived + dropped + bus.in_flight());
            prop_assert_eq!(bus.counts().delivered, arrived);
        }
    }
}
