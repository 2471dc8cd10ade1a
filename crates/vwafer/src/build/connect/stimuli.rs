//! Makes a spike source of each train, and says where it goes.

use crate::build::Notes;
use crate::build::setup::Setup;
use crate::build::trains::Trains;
use crate::config::{Hardware, Stimulus};
use crate::layout::Layout;
use vwafer_engine::{Destination, Machine, SourceRouting, SpikeSource, Window};
use vwafer_input::{Bounds, FieldPath, Result};

/// A routing for this machine that has no source yet.
pub fn routing(hardware: &Hardware, layout: &Layout, machine: &Machine) -> SourceRouting {
    SourceRouting::new(
        machine,
        layout.nodes.iter().map(|node| node.chip).collect(),
        hardware.link_spec(),
    )
}

/// Makes the machine play the trains of all stimuli.
pub fn play(
    setup: &Setup,
    trains: Vec<Trains>,
    layout: &Layout,
    machine: &mut Machine,
    notes: &mut Notes,
) -> Result<()> {
    let mut routing = routing(&setup.experiment.hardware, layout, machine);
    let stimuli = FieldPath::entries("stimuli", &setup.experiment.stimuli);
    for (index, ((at, stimulus), trains)) in stimuli.zip(trains).enumerate() {
        let senders = layout.senders_of_stimulus(index);
        for sender in senders.iter().flatten() {
            machine.node_mut(sender.node).expect_packets(sender.bus);
        }
        let destinations: Vec<Option<Destination>> = match &stimulus.fires {
            Some(group) => {
                let places = &layout.neuron_places[layout.neurons_of(group)?];
                places
                    .iter()
                    .map(|&(node, neuron)| Some(Destination::Neuron(node, neuron)))
                    .collect()
            }
            None => senders.iter().map(|sender| sender.map(Destination::Sender)).collect(),
        };
        let window = window(setup, &at, stimulus, notes)?;
        let seed = setup.seed.named("stimulus").named(&stimulus.name);
        let shares = destinations.chunks(destinations.len() / trains.processes.len());
        for ((number, process), share) in (0..).zip(trains.processes).zip(shares) {
            routing.add(share, &|targets| {
                SpikeSource::new(
                    process.clone(),
                    targets,
                    window,
                    setup.speed_up,
                    seed.numbered(number),
                )
            });
        }
    }
    routing.install(machine);
    Ok(())
}

fn window(setup: &Setup, at: &FieldPath, stimulus: &Stimulus, notes: &mut Notes) -> Result<Window> {
    let (start, stop) = setup.window(at, stimulus.start_ms, stimulus.stop_ms, notes)?;
    let (frozen, repeat_at) = (stimulus.frozen, at.dot("repeat_ms"));
    let Some(repeat_ms) = stimulus.repeat_ms else {
        return match frozen {
            true => Err(at.dot("frozen").error("this needs `repeat_ms`")),
            false => Ok(Window { start, stop, repeat: None, frozen }),
        };
    };
    let length_ms = stimulus.stop_ms.map_or(repeat_ms, |stop_ms| stop_ms - stimulus.start_ms);
    let repeat =
        setup.time(&repeat_at, repeat_at.check(repeat_ms, Bounds::between(1e-3, 1e10))?)?;
    if stop == start || length_ms > repeat_ms {
        return Err(repeat_at.error(format!(
            "a repeat lasts from `start_ms` to `stop_ms`, here {length_ms} ms; that must be above 0 and at most this"
        )));
    }
    Ok(Window { start, stop: stop.min(start + repeat), repeat: Some(repeat), frozen })
}
