//! The timestamped links to and from the host.

use crate::*;

/// A tick of 4 ns, in biological ms.
const TICK_MS: f64 = 0.04;

/// Two generators that each send every 12 ticks, as in the makers' recordings of a real chip.
fn saturated(bandwidth: bool) -> Simulation {
    finished(&experiment(&format!(
        r#"hardware: (pll_mhz: 250, bus_contention: true, link_bandwidth: {bandwidth}),
        chip: (generators: [(name: "a", block: 7, period: 11, address: 16), (name: "b", block: 6, period: 11, address: 16)]),
        probes: [Link(of: "a"), Link(of: "b")]"#
    )).duration_s(10))
}

#[test]
fn a_saturated_link_carries_25_million_events_a_second_and_drops_the_rest() {
    let simulation = saturated(true);
    let events = simulation.summary().events;
    let link = events.outward.unwrap();
    assert_near(link.recorded as f64 / 1e-3, 25e6, 1e4);
    assert_near(link.losses[0].events as f64 / link.sent as f64, 0.4, 0.002);
    assert_eq!(link.sent, link.recorded + link.losses[0].events + link.in_flight);
    assert_eq!(events.dropped, 0);
    // The real chip's timestamps step by 24, 24 and 12 ticks on each channel.
    for probe in ["a.link", "b.link"] {
        let times = series(&simulation, probe, 0);
        let mut steps: Vec<f64> = times[1000..1004]
            .windows(2)
            .map(|pair| ((pair[1] - pair[0]) / TICK_MS).round())
            .collect();
        steps.sort_by(f64::total_cmp);
        assert_eq!(steps, [12.0, 24.0, 24.0], "{probe}");
    }
    assert_eq!(saturated(false).summary().events.outward.unwrap().losses[0].events, 0);
}

/// Some trains come in over the links of a wafer, at output 0 of these chips.
fn played(chips: &str, trains_each: usize, spikes: &str, changes: &[(&str, &str)]) -> Simulation {
    let fields = format!(
        r#"hardware: (link_bandwidth: true, bus_contention: true, pll_mhz: 250),
        wafer: (chips: [(at: {chips}, inputs: [(of: "input", count: {trains_each}, output: 0)])]),
        stimuli: [(name: "input", {spikes})], probes: [Events(of: "input")]"#
    );
    let simulation = finished(&changed(experiment(&fields), changes));
    let events = simulation.summary().events;
    assert_eq!(events.sent, events.delivered + events.dropped + events.in_flight);
    simulation
}

fn losses(simulation: &Simulation) -> Vec<(&'static str, u64)> {
    let losses = simulation.summary().events.losses.into_iter();
    losses.filter(|loss| loss.events > 0).map(|loss| (loss.place, loss.events)).collect()
}

#[test]
fn timestamps_survive_wraps_both_ways() {
    // The counter wraps every 1310.72 ms, and a wait word counts up to 16,383 wraps.
    let times = [0.0, 655.36, 1310.68, 1311.6, 2621.44, 9000.0, 3e7];
    let spikes = format!("Times(ms: {times:?})");
    let changes = [("duration_s", "30001"), ("step_ms", "10")];
    let inward = played("100", 1, &format!("spikes: {spikes}"), &changes);
    let fields = format!(
        r#"hardware: (link_bandwidth: true, pll_mhz: 250), chip: (neurons: [(name: "cell", circuits: 0)]),
        stimuli: [(name: "teacher", fires: "cell", spikes: {spikes})], probes: [Link(of: "cell")]"#
    );
    let outward = finished(&changed(experiment(&fields), &changes));
    for (found, cycles) in
        [(series(&inward, "input.events", 0), 4.0), (series(&outward, "cell.link", 0), 6.0)]
    {
        assert_eq!(found.len(), times.len());
        found
            .iter()
            .zip(times)
            .for_each(|(found, sent)| assert_near(*found, sent + cycles * TICK_MS, 1e-6));
    }
}

#[test]
fn an_inward_link_takes_one_event_in_56_nanoseconds() {
    let regular = |rate_hz| played("100", 1, &format!("spikes: Regular(rate_hz: {rate_hz})"), &[]);
    assert_eq!(losses(&regular(1785)), []);
    // The queue fills, and what gets through it is late.
    let overloaded = losses(&regular(3000));
    assert_eq!(
        overloaded.iter().map(|loss| loss.0).collect::<Vec<_>>(),
        ["send queue", "end of the link"]
    );
    assert_near(overloaded[1].1 as f64, 1786.0, 20.0);
}

#[test]
fn each_place_of_loss_on_the_way_in_has_its_counter() {
    let volley = |chips, each, count: usize, changes: &[(&str, &str)]| {
        losses(&played(chips, each, &format!("count: {count}, spikes: Times(ms: [50])"), changes))
    };
    // The lead of 200 ns lets three events through. Two can be released together.
    assert_eq!(volley("100", 5, 5, &[]), [("end of the link", 2), ("release buffer", 1)]);
    let lead = ("hardware.wafer.link.lead_cycles", "400");
    assert_eq!(volley("100", 20, 20, &[lead]), [("send queue", 1), ("release buffer", 17)]);
    // A reticle's eight chips share one playback, which has 26 cycles until the volley is due.
    assert_eq!(volley("[0..4, 12..16]", 4, 32, &[])[0], ("playback", 6));
    assert_ne!(volley("[0..4, 16..20]", 4, 32, &[])[0].0, "playback");
    let prototype =
        [("hardware.wafer.link.lead_cycles", "62"), ("hardware.wafer.link.dnc_memory", "2")];
    assert_eq!(volley("100", 3, 3, &prototype), [("DNC", 1)]);
    assert_eq!(volley("100", 1, 1, &[("wafer.chips[0].link.outward", "0")]), [("link channel", 1)]);
}

#[test]
fn a_link_without_limits_loses_no_more_than_a_real_one() {
    for spikes in ["Times(ms: [50])", "Poisson(rate_hz: 20)", "Mip(rate_hz: 20, correlation: 0.3)"]
    {
        let delivered = |bandwidth| {
            let changes = [("hardware.link_bandwidth", bandwidth), ("hardware.pll_mhz", "125")];
            let simulation = played("100", 40, &format!("count: 40, spikes: {spikes}"), &changes);
            (simulation.summary().events.delivered, losses(&simulation))
        };
        let (real, ideal) = (delivered("true"), delivered("false"));
        assert!(real.0 < ideal.0, "{spikes}");
        assert_eq!(ideal.1, [], "{spikes}");
    }
}

/// How many events come late with the makers' host and links of 14 ticks. Each is a tick and a link.
fn late_after_the_makers_packing(events: &[(u64, usize)]) -> u64 {
    let (mut latest, mut free_from, mut late) = (0, [0; 8], 0);
    for &(tick, link) in events {
        let wanted = tick / 2 - 25;
        latest = if wanted < latest + 6 { latest + 1 } else { wanted };
        free_from[link] = free_from[link].max(2 * latest) + 14;
        late += u64::from(free_from[link] > tick);
    }
    late
}

#[test]
fn eight_links_lose_what_the_makers_packing_loses() {
    use proptest::prelude::Rng;
    use proptest::test_runner::{RngAlgorithm, TestRng};
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let (mut tick, mut events) = (100, Vec::new());
    // Each link gets about 690 Hz. No two events of one link are near enough to meet at their release.
    while tick < 24_000 {
        tick += 2 + random.next_u64() % 6;
        events.push((tick, random.next_u32() as usize % 8));
    }
    let chips = [0, 12, 1, 13, 2, 14, 3, 15];
    let (mut inputs, mut stimuli) = (String::new(), String::new());
    for (link, chip) in chips.into_iter().enumerate() {
        let own = events.iter().filter(|event| event.1 == link);
        let ms: Vec<f64> = own.map(|event| event.0 as f64 * TICK_MS).collect();
        inputs += &format!(r#"(at: {chip}, inputs: [(of: "s{link}", output: 0)]),"#);
        stimuli += &format!(r#"(name: "s{link}", spikes: Times(ms: {ms:?})),"#);
    }
    let simulation = finished(&experiment(&format!(
        "hardware: (link_bandwidth: true), wafer: (chips: [{inputs}]), stimuli: [{stimuli}]"
    )));
    assert_eq!(losses(&simulation), [("end of the link", late_after_the_makers_packing(&events))]);
}

#[test]
fn the_fpga_can_discard_the_locking_events() {
    let simulation = finished(&experiment(
        r#"chip: (generators: [(name: "lock", rate_hz: 100, address: 0)], link: (discard_address_0: true)),
        probes: [Link(of: "lock")]"#,
    ));
    assert_eq!(simulation.trace("lock.link").unwrap().rows().len(), 0);
    assert_eq!(simulation.summary().events.outward.unwrap().losses[1].events, 99);
}
