//! What controllers, buses, links and processors tell a `tracing` subscriber.

use crate::processor::{ECHO, with_program};
use crate::*;
use ::tracing::field::Field;
use ::tracing::level_filters::LevelFilter;
use ::tracing::span::{Attributes, Id, Record};
use ::tracing::{Dispatch, Event, Metadata, Subscriber, dispatcher};
use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex};

/// The fields of an event, with its target and level.
type Entry = BTreeMap<&'static str, String>;

struct Collector {
    level: LevelFilter,
    entries: Arc<Mutex<Vec<Entry>>>,
}

impl Subscriber for Collector {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.is_event() && *metadata.level() <= self.level
    }

    fn max_level_hint(&self) -> Option<LevelFilter> {
        Some(self.level)
    }

    fn event(&self, event: &Event) {
        let metadata = event.metadata();
        let mut entry = Entry::new();
        entry.insert("target", metadata.target().to_owned());
        entry.insert("level", metadata.level().to_string());
        event.record(&mut |field: &Field, value: &dyn std::fmt::Debug| {
            entry.insert(field.name(), format!("{value:?}").trim_matches('"').to_owned());
        });
        self.entries.lock().unwrap().push(entry);
    }

    fn new_span(&self, _: &Attributes) -> Id {
        Id::from_u64(1)
    }

    fn record(&self, _: &Id, _: &Record) {}
    fn record_follows_from(&self, _: &Id, _: &Id) {}
    fn enter(&self, _: &Id) {}
    fn exit(&self, _: &Id) {}
}

/// Runs the simulation to its end with all logs on, and checks that they change no result.
fn logged(simulation: &mut Simulation) -> Vec<Entry> {
    let mut silent = simulation.clone();
    silent.run().unwrap();

    let entries = Arc::new(Mutex::new(Vec::new()));
    let collector = |level| Dispatch::new(Collector { level, entries: entries.clone() });
    // With only one subscriber alive, `tracing` lets a test on another thread switch an event off.
    let _second = collector(LevelFilter::OFF);
    simulation.set_threads(NonZeroUsize::MIN);
    dispatcher::with_default(&collector(LevelFilter::TRACE), || simulation.run().unwrap());

    assert!(simulation.summary() == silent.summary() && simulation.spikes() == silent.spikes());
    std::mem::take(&mut entries.lock().unwrap())
}

fn saying<'a>(entries: &'a [Entry], message: &str) -> Vec<&'a Entry> {
    entries.iter().filter(|entry| entry["message"] == message).collect()
}

fn number(entry: &Entry, field: &str) -> f64 {
    entry[field].parse().unwrap()
}

fn learning_network(hardware: &str) -> Experiment {
    experiment(&format!(
        r#"hardware: ({hardware}), network: (
            populations: [(name: "cells", size: 2, i_offset_pA: 600)],
            projections: [(from: "input", to: "cells", weight_nS: 8, max_nS: 15, plastic: true)],
            plasticity: (threshold: 0.5, evaluation: Difference),
        ), stimuli: [(name: "input", count: 8, spikes: Poisson(rate_hz: 100))]"#
    ))
}

#[test]
fn each_weight_update_is_logged_in_a_visit_of_its_row() {
    for hardware in ["controller_rate: Cycles", "controller_rate: Hz(20)", "chip: SpikeyV4"] {
        let mut simulation = start(&learning_network(hardware));
        let entries = logged(&mut simulation);
        let mut latest_visits = BTreeMap::new();
        let mut updates = 0;
        for entry in entries.iter().filter(|entry| entry["target"] == "vwafer::controller") {
            assert_near(number(entry, "time_ms"), number(entry, "time_ns") / 100.0, 1e-6);
            if entry["message"] == "row visited" {
                assert_eq!(entry["level"], "TRACE");
                latest_visits.insert(&entry["half"], entry);
                continue;
            }
            let visit = latest_visits[&entry["half"]];
            assert_eq!((&*entry["message"], &*entry["level"]), ("weight updated", "DEBUG"));
            assert_eq!(entry["row"], visit["row"]);
            assert_within(number(entry, "time_ms"), number(visit, "time_ms")..=1000.0);
            assert_ne!(entry["before"], entry["after"]);
            updates += 1;
        }
        assert!(updates > 0, "{hardware}");
        assert_eq!(updates, simulation.summary().weight_changes, "{hardware}");
    }
}

#[test]
fn each_lost_packet_is_logged_at_the_place_that_the_summary_names() {
    let crowded = |hardware: &str| {
        let fields = format!(
            r#"hardware: ({hardware}, bus_contention: true, link_bandwidth: true), network: (
                populations: [(name: "cells", size: 150, i_offset_pA: 2000, t_ref_ms: 0.5)],
                projections: [(from: "input", to: "cells", connector: FixedInDegree(20), weight_nS: 15)],
            ), stimuli: [(name: "input", count: 100, spikes: Poisson(rate_hz: 2000))],
            probes: [Link(of: "cells")]"#
        );
        experiment(&fields).duration_s(0.1)
    };
    let mut targets = Vec::new();
    for hardware in ["chip: Hicann", "chip: SpikeyV4"] {
        let mut simulation = start(&crowded(hardware));
        let entries = logged(&mut simulation);
        let events = simulation.summary().events;
        let mut counted = BTreeMap::new();
        for loss in events.losses.iter().chain(&events.outward.as_ref().unwrap().losses) {
            if loss.events > 0 {
                counted.insert((loss.place, loss.cause), loss.events);
            }
        }
        let mut told = BTreeMap::new();
        for entry in saying(&entries, "packet dropped") {
            assert_within(number(entry, "time_ns"), 0.0..=10_100.0);
            *told.entry((&*entry["place"], &*entry["cause"])).or_insert(0) += 1;
            targets.push(entry["target"].clone());
        }
        assert!(counted.len() >= 2, "{hardware}: {counted:?}");
        assert_eq!(told, counted);
        if hardware.contains("Spikey") {
            assert!(events.postponed > 0);
            assert_eq!(saying(&entries, "packet late").len() as u64, events.postponed);
        }
    }
    targets.sort();
    targets.dedup();
    assert_eq!(targets, ["vwafer::bus", "vwafer::link"]);
}

#[test]
fn a_packet_that_waits_for_the_one_before_it_is_logged_as_late() {
    let entries = logged(&mut start(&experiment(
        r#"hardware: (link_bandwidth: true, pll_mhz: 250),
        wafer: (chips: [(at: 100, inputs: [(of: "input", count: 2, output: 0)])]),
        stimuli: [(name: "input", count: 2, spikes: Times(ms: [50]))]"#,
    )));
    let [late] = saying(&entries, "packet late")[..] else { panic!("{entries:?}") };
    assert_eq!(late["place"], "release buffer");
    assert_eq!((number(late, "time_ns"), number(late, "late_ns")), (5000.0, 8.0));
}

#[test]
fn interrupts_mail_and_the_weights_that_a_program_writes_are_logged() {
    let mut simulation = start(&example("reward").duration_s(30));
    let entries = logged(&mut simulation);

    let interrupts = saying(&entries, "interrupt taken");
    let first_mail = number(saying(&entries, "mail from the host")[0], "time_ns");
    let doorbell = interrupts.iter().find(|entry| entry["kind"] == "Doorbell").unwrap();
    assert_within(number(doorbell, "time_ns") - first_mail, 0.0..=100.0);
    // One write can change several weights.
    let writes = saying(&entries, "weights written").len() as u64;
    assert!((1..=simulation.summary().weight_changes).contains(&writes), "{writes}");
}

#[test]
fn mail_is_logged_in_both_directions_and_when_it_is_dropped() {
    let Some(mut simulation) = with_program(ECHO, &[]) else { return };
    for word in 0..20 {
        simulation.send(word).unwrap();
    }
    let entries = logged(&mut simulation);
    let words = |message| -> Vec<u32> {
        saying(&entries, message).iter().map(|entry| number(entry, "word") as u32).collect()
    };
    assert_eq!(words("mail from the host"), Vec::from_iter(0..16));
    assert_eq!(words("mail dropped"), Vec::from_iter(16..20));
    assert_eq!(words("mail to the host"), Vec::from_iter(0..16));
}
