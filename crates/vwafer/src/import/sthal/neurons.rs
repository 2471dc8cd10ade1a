//! The neurons of a dumped chip: which circuits are joined, and which are in use.

use super::chip::{DumpedChip, Setting};
use super::gates::{self, Parameters};
use crate::import::LeftOut;
use vwafer_base::{Circuit, Column, Half, Row};

const MOST_CIRCUITS: usize = 64;

pub struct Neuron {
    /// The first is the one that fires, if one does.
    pub circuits: Vec<Circuit>,
    pub fires: bool,
    /// Its address, if it sends its spikes.
    pub address: Option<usize>,
    pub parameters: Parameters,
}

/// A dump keeps circuits in quads of two columns and both halves.
fn in_quads(circuit: Circuit) -> usize {
    let column = circuit.column().index();
    4 * (column / 2) + 2 * circuit.half().index() + column % 2
}

/// The circuits that closed switches lead to.
fn joined_with(chip: &DumpedChip, circuit: Circuit) -> Vec<Circuit> {
    let (half, column) = (circuit.half().index(), circuit.column().index());
    let at = |half: usize, column| Circuit::at(Half::BOTH[half], Column::wrapping(column));
    let mut others = Vec::new();
    if chip.get(Setting::VerticalJoins, column / 2) >> (column % 2) & 1 == 1 {
        others.push(at(1 - half, column));
    }
    if chip.get(Setting::HorizontalJoins, column / 2) >> half & 1 == 1 {
        others.push(at(half, column ^ 1));
    }
    let beyond = if column % 2 == 0 { column.checked_sub(1) } else { Some(column + 1) };
    if let Some(other) = beyond.filter(|&other| other < Column::COUNT).map(|other| at(half, other))
        && [circuit, other].into_iter().any(|end| chip.is(Setting::JoinsNextQuad, in_quads(end)))
    {
        others.push(other);
    }
    others
}

/// Whether a row passes events on to an input of its circuits.
pub fn is_live(chip: &DumpedChip, row: Row) -> bool {
    chip.is(Setting::DriverIsOn, row.driver().index()) && chip.is(Setting::RowInputs, row.index())
}

fn has_synapse(chip: &DumpedChip, circuit: Circuit) -> bool {
    let mut rows = Row::all().filter(|&row| row.half() == circuit.half() && is_live(chip, row));
    rows.any(|row| {
        chip.is(Setting::Weights, row.index() * Column::COUNT + circuit.column().index())
    })
}

/// Leaves out the circuits that neither fire, nor have a synapse, nor have been given parameters.
pub fn find(chip: &DumpedChip, left_out: &mut LeftOut) -> Vec<Neuron> {
    let mut is_taken = [false; Circuit::COUNT];
    let mut neurons = Vec::new();
    for start in Circuit::all() {
        let mut circuits = Vec::new();
        let mut open = vec![start];
        while let Some(circuit) = open.pop() {
            if !std::mem::replace(&mut is_taken[circuit.index()], true) {
                circuits.push(circuit);
                open.extend(joined_with(chip, circuit));
            }
        }
        let has = |setting, circuit: &Circuit| chip.is(setting, in_quads(*circuit));
        let is_used = |circuit: &Circuit| {
            has(Setting::Fires, circuit)
                || gates::are_set(chip, *circuit)
                || has_synapse(chip, *circuit)
        };
        if !circuits.iter().any(is_used) {
            continue;
        }
        circuits.sort_by_key(|circuit| {
            (!has(Setting::Fires, circuit), !has(Setting::Sends, circuit), *circuit)
        });
        let first = circuits[0];
        let place = || chip.part(format!("circuit {first}"));
        if circuits.len() > MOST_CIRCUITS {
            left_out.add_at("neurons of over 64 circuits", place());
            continue;
        }
        let fires = has(Setting::Fires, &first);
        let parameters = gates::parameters(chip, &circuits, fires);
        let changes = [
            (
                circuits[1..].iter().any(|other| has(Setting::Fires, other)),
                "further firing circuits of one neuron",
            ),
            (
                parameters.has_lowered_reset,
                "resets that are not below the threshold, and were lowered",
            ),
            (
                parameters.is_off_curve,
                "codes of time constants beyond the default curves, which became their ends",
            ),
        ];
        for (_, kind) in changes.into_iter().filter(|(applies, _)| *applies) {
            left_out.add_at(kind, place());
        }
        let address = (fires && has(Setting::Sends, &first))
            .then(|| chip.get(Setting::Addresses, in_quads(first)));
        neurons.push(Neuron { circuits, fires, address, parameters });
    }
    neurons
}
