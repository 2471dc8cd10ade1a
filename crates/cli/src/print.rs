//! Summaries for people.

mod epp;
mod mapping;
mod replay;
mod sweep;

pub use epp::{findings, outcome, profile, verdict};

pub use replay::{comparison, fit, overview};
pub use sweep::{explanation, study, sweep};

use std::path::Path;
use std::time::Duration;
use vwafer::config::ChipKind;
use vwafer::{Note, NoteKind, Summary};

fn line(label: &str, text: impl std::fmt::Display) -> String {
    format!("  {label:<11} {text}\n")
}

fn plain(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

fn chip(summary: &Summary) -> String {
    let plastic: usize = summary.blocks.iter().map(|block| block.plastic).sum();
    let parts = format!(
        "{}, {} ({plastic} plastic)",
        counted(summary.neurons, "neuron"),
        counted(summary.synapses, "synapse")
    );
    let limits =
        if summary.limits.is_empty() { "none".to_owned() } else { summary.limits.join(", ") };
    let mut text = match summary.chips.len() {
        0 if summary.hardware != ChipKind::Hicann => {
            line("chip", format!("{:?} with {parts}", summary.hardware))
        }
        0 => line("chip", parts),
        _ => line("wafer", format!("{parts} on {}", mapping::chips(summary))),
    };
    text.extend(summary.mapping.as_ref().map(mapping::overall));
    text += &line("limits", limits);
    let first = if summary.hardware == ChipKind::Hicann { " in the top array" } else { "" };
    for (place, rate) in [first, " in the bottom array"].into_iter().zip(summary.controller_hz) {
        let rate = rate.and_then(|hz| format!("{hz:.3e}").parse::<f64>().ok());
        text.extend(rate.map(|hz| line("controller", format!("{hz} Hz{place}"))));
    }
    text.extend(summary.processor.as_ref().map(epp::processor));
    text
}

fn note(note: &Note) -> String {
    line(&note.kind.to_string(), format!("{}: {}", note.field, note.text))
}

pub fn set_up(summary: &Summary) -> String {
    if summary.notes.is_empty() {
        return chip(summary) + &line("notes", "nothing was rounded or clipped");
    }
    chip(summary) + &summary.notes.iter().map(note).collect::<String>()
}

/// The notes from `gravest` on. Rounding is normal for a realistic chip, so that is only counted.
fn changes(summary: &Summary, gravest: NoteKind, list: &str) -> String {
    let shown =
        summary.notes.iter().filter(|note| (gravest..NoteKind::Rounded).contains(&note.kind));
    let rounded = summary.notes.iter().filter(|note| note.kind == NoteKind::Rounded).count();
    let count = (rounded > 0)
        .then(|| line("rounded", format!("{}, listed by {list}", counted(rounded, "parameter"))));
    shown.map(note).chain(count).collect()
}

/// Where on a wafer events were lost, and which setting cures that.
fn cure(loss: &vwafer::LossSummary) -> Option<String> {
    let place = match loss.chips[..] {
        [] => return None,
        [only] => format!("on chip {only}"),
        [most, ..] => format!("on {} chips, most on chip {most}", loss.chips.len()),
    };
    Some(line("", loss.remedy.map_or(place.clone(), |remedy| format!("{place}; {remedy}"))))
}

pub fn mapped(summary: &Summary) -> String {
    let tables = summary.mapping.as_ref().map(mapping::tables).unwrap_or_default();
    chip(summary) + &changes(summary, NoteKind::Warning, "`vwafer validate`") + &tables
}

pub fn results(summary: &Summary, wall: Duration, report: &Path) -> String {
    let mut text = if summary.title.is_empty() {
        String::new()
    } else {
        summary.title.replace(char::is_control, " ") + "\n"
    };
    text += &line(
        "time",
        format!("{} s biological in {:.3} s", summary.biological_s, wall.as_secs_f64()),
    );
    text += &chip(summary);
    for group in &summary.groups {
        text += &line(
            "spikes",
            format!("{}: {} at {:.2} Hz", group.name, group.spikes, group.mean_rate_hz),
        );
    }
    for block in summary.blocks.iter().filter(|block| block.plastic > 0) {
        text += &line(
            "weights",
            format!("{}: mean level {:.2} of {}", block.name, block.mean_level, block.top_level),
        );
    }
    text.extend(summary.processor.as_ref().map(epp::processor_work));
    if let Some(environment) = &summary.environment {
        let trend = environment.first_reward.zip(environment.last_reward).map(|(first, last)| {
            format!("; mean reward {first:.3} in the first tenth, {last:.3} in the last")
        });
        text += &line("trials", format!("{}{}", environment.trials, trend.unwrap_or_default()));
    }
    let events = &summary.events;
    text += &line(
        "events",
        format!(
            "{} sent, {} delivered, {} dropped, {} in flight",
            events.sent, events.delivered, events.dropped, events.in_flight
        ),
    );
    for loss in events.losses.iter().filter(|loss| loss.events > 0) {
        text += &line("dropped", format!("{} at the {}: {}", loss.events, loss.place, loss.cause));
        text.extend(cure(loss));
    }
    if events.postponed > 0 {
        text += &line(
            "postponed",
            format!("{} by the host, since a FIFO takes one event in a cycle", events.postponed),
        );
    }
    if let Some(link) = &events.outward {
        let losses = link.losses.iter().filter(|loss| loss.events > 0);
        let lost: String =
            losses.map(|loss| format!(", {} dropped at the {}", loss.events, loss.place)).collect();
        text +=
            &line("to the host", format!("{} sent, {} recorded{lost}", link.sent, link.recorded));
        text.extend(link.losses.iter().filter_map(cure));
    }
    text += &changes(summary, NoteKind::Clipped, "the report");
    text + &line("report", report.display())
}
