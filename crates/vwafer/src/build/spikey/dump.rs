//! A configuration dump as a Spikey's neurons and rows.

use super::SpikeyBuilder;
use super::host::CURRENT_UA;
use crate::build::parameters::parameters;
use crate::build::setup::Setup;
use crate::build::values::Owner;
use crate::build::{Notes, trains};
use crate::config::{Neurons, Values};
use crate::formats::spikey_dump::{self, Dump};
use std::path::Path;
use vwafer_base::{Column, Line, Receptor, Row, Soma};
use vwafer_chip::StpPlan;
use vwafer_chip::spikey::{self, CELLS, LineInput, LinePlan, SomaPlan, SpikeySpec};
use vwafer_input::{Bounds, Error, FieldPath, Result};
use vwafer_neuron::NeuronParameters;
use vwafer_synapse::StpMode;

const HALVES: [&str; 2] = ["left", "right"];
const INPUTS: [LineInput; 4] =
    [LineInput::External, LineInput::OtherBlock, LineInput::Previous, LineInput::SameBlock];
const EXCITATORY: u8 = 1 << 2;
const INHIBITORY: u8 = 1 << 3;
const STP: u8 = 1 << 4;
const DEPRESSION: u8 = 1 << 5;
const CAPACITOR_SHIFT: u8 = 6;
/// Of a column.
const EVENT_OUTPUT: u8 = 1 << 2;

/// A cell that is set to zero still leaks.
fn current(uA: f64) -> Option<f64> {
    Some(uA.clamp(CURRENT_UA.least, CURRENT_UA.most))
}

fn soma(dump: &Dump, spec: &SpikeySpec, place: Soma, mut wanted: NeuronParameters) -> SomaPlan {
    let mV = |first: usize| {
        spec.voltages
            .biological_mV(dump.cells_V[place.block() * CELLS + first + place.column() % 2])
    };
    (wanted.v_spike_mV, wanted.v_reset_mV) = (mV(spikey::THRESHOLD_CELL), mV(spikey::RESET_CELL));
    wanted.v_start_mV = mV(spikey::LEAK_CELL);
    let circuit = &mut wanted.circuits[0];
    (circuit.c_m_pF, circuit.e_leak_mV) = (spec.neurons.c_m_pF, mV(spikey::LEAK_CELL));
    (circuit.inputs[0].e_rev_mV, circuit.inputs[1].e_rev_mV) =
        (mV(spikey::EXCITATORY_CELL), mV(spikey::INHIBITORY_CELL));
    let [ileak_uA, icb_uA] = dump.neurons_uA[place.index()].map(current);
    SomaPlan {
        place,
        wanted,
        ileak_uA,
        icb_uA,
        sends: dump.column_bits[place.index()] & EVENT_OUTPUT != 0,
    }
}

/// None for a row without a sign.
fn line(dump: &Dump, spec: &SpikeySpec, line: Line) -> Option<LinePlan> {
    let bits =
        Some(dump.row_bits[line.index()]).filter(|bits| bits & (EXCITATORY | INHIBITORY) != 0)?;
    let receptor = if bits & INHIBITORY != 0 { Receptor::Inhibitory } else { Receptor::Excitatory };
    let (mode, offset) = if bits & DEPRESSION != 0 {
        (StpMode::Depression, 0.0)
    } else {
        (StpMode::Facilitation, spec.stp.facilitation_offset)
    };
    let stp = StpPlan {
        mode,
        utilisation: spec.stp.utilisations[usize::from(bits >> CAPACITOR_SHIFT)],
        tau_rec_ms: spec.stp.tau_ms / current(dump.biases_uA[2 * line.block() + line.row() % 2])?,
        lambda: 1.0,
        offset,
        textbook: None,
    };
    let [drviout_uA, _, drvifall_uA, drvirise_uA] = dump.drivers_uA[line.index()].map(current);
    let weight = |column| {
        (column, f32::from(dump.weights[Soma::at(line.block(), column).index()][line.row()]))
    };
    Some(LinePlan {
        input: INPUTS[usize::from(bits & 3)],
        receptor,
        strength: 1.0,
        fall_ms: spec.drivers.of(receptor).fall_ms,
        drviout_uA,
        drvirise_uA,
        drvifall_uA,
        stp: (bits & STP != 0).then_some(stp),
        weights: (0..Soma::COLUMNS).map(weight).filter(|weight| weight.1 > 0.0).collect(),
        plastic: Vec::new(),
        delays: Vec::new(),
    })
}

/// Each half becomes a group of neurons, and a block of its weights above zero.
pub fn load(setup: &Setup, path: &Path, chip: &mut SpikeyBuilder, notes: &mut Notes) -> Result<()> {
    let (at, spec) = (FieldPath::new("spikey.dump"), chip.spec);
    let dump = spikey_dump::read(path).map_err(|error| error.in_field(&at))?;
    let usual = parameters(
        &Owner::new(at.clone(), "", setup.seed),
        &Neurons::default(),
        Soma::COUNT,
        notes,
    )?;
    chip.config.somas =
        Soma::all().zip(usual).map(|(place, usual)| soma(&dump, spec, place, usual)).collect();
    let mut places = [Vec::new(), Vec::new()];
    for (number, plan) in
        Line::all().filter_map(|number| Some((number, line(&dump, spec, number)?)))
    {
        let lacks_source = match plan.input {
            LineInput::External => false,
            LineInput::Previous => number.row() % 2 == 0,
            LineInput::SameBlock | LineInput::OtherBlock => number.row() >= Soma::COLUMNS,
        };
        if lacks_source {
            return Err(Error::in_file(
                path,
                format!("synapse {number} selects an input that its row is not wired to"),
            )
            .in_field(at));
        }
        let step_nS = spec.drivers.of(plan.receptor).step_nS * dump.drivers_uA[number.index()][0]
            / spec.drivers.drviout_uA;
        chip.halves[number.block()].lines.insert(number.row(), (number.row(), step_nS));
        places[number.block()].extend(
            plan.weights
                .iter()
                .map(|weight| (Row::wrapping(number.row()), Column::wrapping(weight.0))),
        );
        chip.config.lines[number.index()] = Some(plan);
    }
    let uses_left =
        !places[0].is_empty() || chip.config.somas[..Soma::COLUMNS].iter().any(|soma| soma.sends);
    if uses_left && !spec.left_block_works {
        notes.warn(&at, "this uses the left block, which does not work on this chip");
    }
    for ((half, name), places) in HALVES.into_iter().enumerate().zip(places) {
        chip.directory.add_group(&at, name, Soma::COLUMNS)?;
        chip.add_block(setup, name, vec![(half, places)]);
    }
    chip.trains = trains::of_stimuli(setup, &mut chip.directory, notes)?;
    address_trains(setup, chip, notes)
}

/// Train k goes to line k, unless the stimulus has `addresses`.
fn address_trains(setup: &Setup, chip: &mut SpikeyBuilder, notes: &mut Notes) -> Result<()> {
    let stimuli =
        FieldPath::entries("stimuli", &setup.experiment.stimuli).zip(&chip.trains).enumerate();
    for (index, ((at, stimulus), trains)) in
        stimuli.filter(|(_, ((_, stimulus), _))| stimulus.fires.is_none())
    {
        let (owner, in_order) =
            (Owner::new(at, &stimulus.name, setup.seed), Values::Range(0..trains.count));
        let bounds = Bounds::whole(0.0, (Line::COUNT - 1) as f64);
        let addresses = owner.list(
            notes,
            "addresses",
            stimulus.addresses.as_ref().unwrap_or(&in_order),
            trains.count,
            bounds,
        )?;
        chip.inputs.extend(
            addresses
                .into_iter()
                .enumerate()
                .map(|(train, line)| ((index, train), vec![Line::wrapping(line as usize)])),
        );
    }
    Ok(())
}
