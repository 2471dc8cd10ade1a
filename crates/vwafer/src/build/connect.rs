//! The last stage: gives configured chips their stimuli, trials and probes.

mod environment;
mod measures;
pub mod probes;
pub mod stimuli;
mod subjects;

use super::setup::Setup;
use super::trains::Trains;
use super::{Built, Notes, delays, sizes};
use crate::layout::{Block, Layout, Part, Places};
use vwafer_base::Channel;
use vwafer_engine::{Machine, NodeId};
use vwafer_input::{FieldPath, Result};

/// Configured chips, which nothing feeds or watches yet.
pub struct Assembly {
    pub machine: Machine,
    pub layout: Layout,
    /// The trains of each stimulus.
    pub trains: Vec<Trains>,
    /// One for each node, if the links have a direction to set.
    pub outward_links: Vec<OutwardLink>,
}

/// What the experiment asks of a chip's link to the host.
pub struct OutwardLink {
    pub channels: Vec<Channel>,
    pub discards_address_0: bool,
}

pub fn connect(setup: &Setup, assembly: Assembly, notes: &mut Notes) -> Result<Built> {
    let _span = tracing::info_span!(target: "vwafer::build", "connect").entered();
    let Assembly { mut machine, mut layout, trains, outward_links } = assembly;
    stimuli::play(setup, trains, &layout, &mut machine, notes)?;
    layout.read_back_mapping(&machine);
    if let Some(mapping) = &mut layout.mapping {
        delays::note_errors(setup, mapping, notes);
    }
    add_empty_blocks(setup, &mut layout);
    let host = environment::host(setup, &layout, notes)?;
    layout.expectations = measures::expectations(setup.experiment, &layout)?;
    measures::check_metrics(setup.experiment, &layout)?;
    let traces = probes::probes(setup, &layout, &mut machine, notes)?;
    sizes::warn_of_many_samples(machine.samples_until(setup.duration), notes);
    point_links_outward(setup, &outward_links, &layout, &mut machine, notes);
    layout.notes = notes.take();
    Ok(Built { machine, layout, traces, host, mapped_wafer: None })
}

/// A projection without a synapse is a block too, so that it can be probed and measured.
fn add_empty_blocks(setup: &Setup, layout: &mut Layout) {
    if setup.experiment.network.is_none() || layout.blocks.len() == setup.projection_names.len() {
        return;
    }
    let empty = Part {
        node: NodeId::FIRST,
        from: None,
        rows: Vec::new(),
        places: Places::Listed(Vec::new()),
        resolution: setup.cell_resolution(),
    };
    let mut blocks = std::mem::take(&mut layout.blocks).into_iter().peekable();
    for name in &setup.projection_names {
        let block = blocks.next_if(|block| block.name == *name);
        layout.blocks.push(
            block.unwrap_or_else(|| Block { name: name.clone(), parts: vec![empty.clone()] }),
        );
    }
}

/// This comes after the probes, since one that records a link needs its channels too.
fn point_links_outward(
    setup: &Setup,
    links: &[OutwardLink],
    layout: &Layout,
    machine: &mut Machine,
    notes: &mut Notes,
) {
    for (node, OutwardLink { channels, discards_address_0 }) in NodeId::enumerate(links) {
        let link = layout.node(node).link();
        machine.node_mut(node).point_link_outward(
            setup.link_spec(),
            link,
            channels,
            *discards_address_0,
        );
    }
    for index in 0..setup.experiment.stimuli.len() {
        let mut senders = layout.senders_of_stimulus(index).iter().flatten();
        if senders.any(|sender| machine.node(sender.node).points_outward(sender.bus)) {
            let text = "its events are lost, since a link channel that it needs points outward";
            notes.warn(&FieldPath::new("stimuli").entry(index), text);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::build::{check, experiment, hicann};

    /// One neuron, with these further fields.
    fn built(fields: &str) -> Result<Built> {
        let experiment =
            experiment(&format!(r#"chip: (neurons: [(name: "a", circuits: 0)]), {fields}"#));
        let (setup, notes) = (&check(&experiment)?, &mut Notes::default());
        connect(setup, hicann::configure(setup, None, notes)?, notes)
    }

    #[test]
    fn traces_come_in_the_order_of_the_probes_and_then_the_logs() {
        let built =
            built(r#"probes: [Conductances(of: "a"), Spikes(of: "a")], environment: ()"#).unwrap();
        let names: Vec<&str> = built.traces.iter().map(|trace| trace.name()).collect();
        assert_eq!(names, ["a.g_exc", "a.g_inh", "a.spikes", "environment.reward"]);
        assert_eq!(built.machine.samplers().count(), 3);
    }

    #[test]
    fn a_stimulus_on_a_channel_that_a_probe_points_outward_gets_a_warning() {
        let stimulus = r#"stimuli: [(name: "in", bus: Output(0), spikes: Times(ms: [1]))]"#;
        assert_eq!(built(stimulus).unwrap().layout.notes, []);
        let notes = built(&format!(r#"{stimulus}, probes: [Link(of: "a")]"#)).unwrap().layout.notes;
        assert!(notes[0].field == "stimuli[0]" && notes[0].text.contains("points outward"));
    }

    #[test]
    fn metrics_and_expectations_refuse_rewards_alike_if_there_are_none() {
        for fields in
            [r#"metrics: [(name: "r", measure: Reward())]"#, "check: (expect: [Reward(least: 0)])"]
        {
            assert_eq!(
                built(fields).err().unwrap().message(),
                "there are no rewards without an `environment`"
            );
        }
    }
}
