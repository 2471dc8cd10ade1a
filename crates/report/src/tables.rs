//! The tables of the report.

use crate::html::table;
use vwafer::config::ChipKind;
use vwafer::{LossSummary, NoteKind, ProcessorSummary, Summary};

pub fn overview(summary: &Summary) -> String {
    let limits =
        if summary.limits.is_empty() { "none".to_owned() } else { summary.limits.join(", ") };
    let mut rows = vec![
        (
            "Biological time",
            format!(
                "{} s{}",
                summary.biological_s,
                if summary.partial { ", stopped before the end" } else { "" }
            ),
        ),
        ("Neurons, synapses", format!("{}, {}", summary.neurons, summary.synapses)),
        (
            "Spikes",
            format!("{} ({:.2} Hz per neuron)", summary.output_spikes, summary.mean_rate_hz),
        ),
        ("Hardware limits in force", limits),
        ("Seeds of trial and chip", format!("{}, {}", summary.seed, summary.chip_seed)),
    ];
    let is_spikey = summary.hardware != ChipKind::Hicann;
    rows.extend(is_spikey.then(|| ("Chip", format!("{:?}", summary.hardware))));
    rows.extend(
        (summary.events.postponed > 0)
            .then(|| ("Events that the host postponed", summary.events.postponed.to_string())),
    );
    for (label, rate) in
        [if is_spikey { "Controller" } else { "Top controller" }, "Bottom controller"]
            .into_iter()
            .zip(summary.controller_hz)
    {
        rows.extend(
            rate.map(|hz| (label, format!("visits each synapse every {:.1} ms", 1e3 / hz))),
        );
    }
    if summary.mean_level.is_some() {
        rows.push(("Weight changes", summary.weight_changes.to_string()));
    }
    if let Some(processor) = &summary.processor {
        let awake = 100.0 * processor.awake_cycles as f64 / processor.cycles as f64;
        let ProcessorSummary { program, image_bytes, clock_mhz, sweeps, longest_sweep_ms, .. } =
            processor;
        rows.extend([
            ("Program", format!("{program}: {image_bytes} bytes, at {clock_mhz} MHz, awake {awake:.0} % of the time")),
            ("Its sweeps", format!("{sweeps}, of up to {longest_sweep_ms:.1} ms")),
            ("Its mailbox", format!("{} words unread, {} dropped", processor.mail_waiting, processor.mail_dropped)),
        ]);
    }
    rows.extend(
        summary.environment.as_ref().map(|environment| ("Trials", environment.trials.to_string())),
    );
    table(None, rows.into_iter().map(|(label, value)| [label.to_owned(), value]))
}

pub fn faults(summary: &Summary) -> String {
    let rows = summary.faults().into_iter().map(|fault| {
        let line = fault.file.as_ref().zip(fault.line).map(|(file, line)| format!("{file}:{line}"));
        let place =
            line.or(fault.address.map(|address| format!("{address:#x}"))).unwrap_or_default();
        [fault.rule.to_owned(), place, fault.message.clone(), fault.remedy.to_owned()]
    });
    table(Some(["Rule", "Where", "What happened", "Remedy"]), rows)
}

pub fn notes(summary: &Summary, shown: fn(NoteKind) -> bool) -> String {
    let rows = summary
        .notes
        .iter()
        .filter(|note| shown(note.kind))
        .map(|note| [note.kind.to_string(), note.field.clone(), note.text.clone()]);
    table(Some(["Kind", "Field", "What happened"]), rows)
}

pub fn groups(summary: &Summary) -> String {
    let rows = summary.groups.iter().map(|group| {
        let numbers = format!("{} to {}", group.neurons.start, group.neurons.end - 1);
        [
            group.name.clone(),
            numbers,
            group.spikes.to_string(),
            format!("{:.2}", group.mean_rate_hz),
        ]
    });
    table(Some(["Group", "Neurons", "Spikes", "Mean rate (Hz)"]), rows)
}

pub fn blocks(summary: &Summary) -> String {
    let rows = summary.blocks.iter().map(|block| {
        let mean = format!("{:.2} of {}", block.mean_level, block.top_level);
        [block.name.clone(), block.synapses.to_string(), block.plastic.to_string(), mean]
    });
    table(Some(["Block", "Synapses", "Plastic", "Mean level at the end"]), rows)
}

pub fn losses(summary: &Summary) -> String {
    let events = &summary.events;
    let books = [events.sent, events.delivered, events.dropped, events.in_flight, events.unheard];
    let header =
        ["Sent", "Delivered", "Dropped", "In flight", "Delivered, but no synapse listened"];
    let places = |losses: &[LossSummary]| {
        let rows = losses
            .iter()
            .map(|loss| [loss.place.to_owned(), loss.events.to_string(), loss.cause.to_owned()]);
        table(Some(["Place of loss", "Dropped", "Cause"]), rows)
    };
    let outward = events.outward.iter().map(|link| {
        let books = [link.sent, link.recorded, link.in_flight].map(|count| count.to_string());
        table(Some(["Sent to the host", "Recorded", "In flight"]), [books].into_iter())
            + &places(&link.losses)
    });
    table(Some(header), [books.map(|count| count.to_string())].into_iter())
        + &places(&events.losses)
        + &outward.collect::<String>()
}

pub fn mapping(summary: &Summary) -> String {
    let Some(mapping) = &summary.mapping else { return String::new() };
    let populations = mapping.populations.iter().map(|population| {
        [
            population.name.clone(),
            population.neurons.to_string(),
            population.circuits.to_string(),
            population.chips.len().to_string(),
        ]
    });
    let projections = mapping.projections.iter().map(|one| {
        [
            one.name.clone(),
            one.requested.to_string(),
            one.lost_for_buses.to_string(),
            one.lost_for_drivers.to_string(),
            one.zero_weights.to_string(),
            one.clipped_weights.to_string(),
            format!("{:.4}", one.requested_mean_nS),
            one.realised_mean_nS.map(|nS| format!("{nS:.4}")).unwrap_or_default(),
            format!("{:.1}", 100.0 * one.weight_error),
            one.delay_ms
                .map(|[least, mean, most]| format!("{mean:.2} ({least:.2} to {most:.2})"))
                .unwrap_or_default(),
            one.delay_error_ms.map(|ms| format!("{ms:.2}")).unwrap_or_default(),
        ]
    });
    let header = [
        "Projection",
        "Asked for",
        "Lost for buses",
        "Lost for drivers",
        "Became zero",
        "Clipped",
        "Mean (nS)",
        "Realised (nS)",
        "Weight error (%)",
        "Delay (ms)",
        "Delay error (ms)",
    ];
    format!(
        "<p>{} of {} connections have a synapse; {:.2} % are lost.</p>\n",
        mapping.realised,
        mapping.requested,
        100.0 * mapping.loss
    ) + &table(Some(["Population", "Neurons", "Circuits of each", "Chips"]), populations)
        + &table(Some(header), projections)
}
