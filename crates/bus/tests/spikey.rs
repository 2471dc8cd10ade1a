//! Spikey's link, against its makers' test vector and their stated rates.

#[allow(dead_code, reason = "only `skip` is needed here")]
#[path = "../../../tests/tools.rs"]
mod tools;

use std::path::Path;
use vwafer_bus::spikey::{Event, Host, Readout, SpikeyLinkSpec};

const SPEC: SpikeyLinkSpec = SpikeyLinkSpec {
    lead_cycles: 14,
    input_fifo: 64,
    output_fifo: 128,
    fill_cycles: 10,
    idle_every: 0,
};
const ZERO_BIN: u64 = 1 << 21;

fn sent(start_cycle: u64, events: impl IntoIterator<Item = Event>) -> Vec<Event> {
    let mut host = Host::new(SPEC, start_cycle);
    events.into_iter().filter_map(|event| host.send(event).ok()).collect()
}

#[test]
fn of_the_makers_215_events_their_160_are_sent() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../../shared/reference/recordings/spikey/host-vectors");
    let read = |name: &str| {
        let event = |line: &str| {
            let (address, bin) = line.trim().strip_prefix("ID:ev A:")?.split_once(" T:")?;
            Some(Event {
                bin: u64::from_str_radix(bin, 16).ok()?,
                address: u16::from_str_radix(address, 16).ok()?,
            })
        };
        std::fs::read_to_string(folder.join(name))
            .map(|text| text.lines().filter_map(event).collect::<Vec<_>>())
    };
    let (Ok(given), Ok(mut expected)) = (read("pbEvt-test1-in.dat"), read("pbEvt-test1-out.dat"))
    else {
        return tools::skip("the makers' recordings are not beside the project");
    };
    // They list the times at the digital loop-back, six cycles later.
    let mut ours: Vec<Event> = sent(180, given.clone())
        .into_iter()
        .map(|event| Event { bin: event.bin + 0x60, ..event })
        .collect();
    ours.sort();
    expected.sort();
    assert_eq!((given.len(), ours.len()), (215, 160));
    assert_eq!(ours, expected);
}

#[test]
fn the_host_carries_the_makers_rates_and_no_more() {
    let regular = |addresses: &'static [u16], bins: u64| {
        (0..3000).flat_map(move |beat| {
            addresses.iter().map(move |&address| Event { bin: ZERO_BIN + beat * bins, address })
        })
    };
    // 320 bins are a millisecond.
    assert!(sent(0, regular(&[0], 64)).into_iter().eq(regular(&[0], 64)));
    let peak = sent(0, regular(&[0, 64, 128], 32)).len();
    assert!((8500..=9000).contains(&peak), "{peak}");
    assert!(sent(0, regular(&[0], 32)).len() < 1600);

    let volley = sent(0, (0..3).map(|address| Event { bin: ZERO_BIN + 5, address }));
    assert!(volley.iter().map(|event| event.bin - ZERO_BIN).eq([5, 21, 37]));
}

#[test]
fn an_encoder_stamps_a_volley_in_turn_and_a_flood_is_counted() {
    let mut readout = Readout::new(SPEC, true, true);
    [2, 1, 1, 64].into_iter().for_each(|address| readout.spike(Event { bin: 4085, address }));
    readout.advance(400);
    let mut recorded: Vec<_> =
        readout.recorded.drain(..).map(|(_, event)| (event.address, event.bin)).collect();
    recorded.sort();
    assert_eq!(
        (recorded, readout.counts.lost_in_encoders),
        (vec![(1, 4085), (2, 4096), (64, 4085)], 1)
    );

    for cycle in 400..2400 {
        readout.spike(Event { bin: 16 * cycle, address: (cycle % 64) as u16 });
    }
    let counts = readout.counts;
    assert!(counts.recorded <= 1003, "a FIFO gives one event in a core cycle");
    assert!(readout.recorded.iter().all(|(_, event)| event.cycle() % 64 == event.address.into()));
    assert!(counts.lost_in_fifos > 800);
    assert_eq!(
        counts.sent,
        counts.recorded + 1 + counts.lost_in_fifos + counts.stale + readout.in_flight()
    );
}
