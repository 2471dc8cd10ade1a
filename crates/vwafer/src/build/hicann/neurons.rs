//! Gives the groups of neurons their circuits and parameters.

use super::HicannBuilder;
use crate::build::Notes;
use crate::build::parameters::parameters;
use crate::build::setup::Setup;
use crate::config::{Neurons, Selecting};
use vwafer_base::{Circuit, Half};
use vwafer_chip::NeuronPlan;
use vwafer_input::{Bounds, FieldPath, Result};

const MOST_CIRCUITS: usize = 64;

pub fn place(setup: &Setup, chip: &mut HicannBuilder, notes: &mut Notes) -> Result<()> {
    let mut owners: [Option<&str>; Circuit::COUNT] = [None; Circuit::COUNT];
    for (at, group) in chip.at.list("neurons", &chip.given.neurons) {
        let circuits = join(&at, group)?;
        for circuit in circuits.iter().flatten() {
            if let Some(other) = owners[circuit.index()].replace(&group.name) {
                return Err(at
                    .dot("circuits")
                    .error(format!("circuit {circuit} already belongs to `{other}`")));
            }
        }
        let first = chip.config.neurons.len();
        let owner = chip.owner(setup.origin_of_group(at, &group.name), &group.name);
        let parameters = parameters(&owner, group, circuits.len(), notes)?;
        let plans = parameters.into_iter().zip(circuits);
        chip.config.neurons.extend(plans.map(|(whole, circuits)| NeuronPlan {
            whole,
            circuits,
            address: None,
        }));
        chip.groups.push(first..chip.config.neurons.len());
    }
    Ok(())
}

/// The circuits of each neuron of a group.
fn join(group_at: &FieldPath, group: &Neurons) -> Result<Vec<Vec<Circuit>>> {
    let at = group_at.dot("circuits");
    let listed = at.select(at.required(&group.circuits)?, "circuit", Circuit::COUNT)?;
    let listed: Vec<Circuit> = listed.into_iter().map(Circuit::wrapping).collect();
    let most = MOST_CIRCUITS / (1 + usize::from(group.both_halves));
    group_at.dot("joined").check(group.joined as f64, Bounds::whole(1.0, most as f64))?;
    if !listed.len().is_multiple_of(group.joined) {
        return Err(at.error(format!(
            "{} circuits do not make whole neurons of {}",
            listed.len(),
            group.joined
        )));
    }
    if group.both_halves && listed.iter().any(|circuit| circuit.half() == Half::Bottom) {
        return Err(at.error("with `both_halves`, list circuits of the top half only: 0 to 255"));
    }
    let neuron = |part: &[Circuit]| {
        let below = part
            .iter()
            .filter(|_| group.both_halves)
            .map(|top| Circuit::at(Half::Bottom, top.column()));
        let circuits: Vec<Circuit> = part.iter().copied().chain(below).collect();
        match cut_off(&circuits) {
            Some(lone) => Err(at.error(format!("circuit {lone} cannot be joined with {}: switches join only neighbours, side by side or one above the other", part[0]))),
            None => Ok(circuits),
        }
    };
    listed.chunks(group.joined).map(neuron).collect()
}

/// A circuit that no chain of neighbours links with the first.
fn cut_off(circuits: &[Circuit]) -> Option<Circuit> {
    let touch = |a: Circuit, b: Circuit| {
        a.column().index().abs_diff(b.column().index()) + usize::from(a.half() != b.half()) == 1
    };
    let (mut reached, mut rest) = (vec![circuits[0]], circuits[1..].to_vec());
    while let Some(circuit) = reached.pop() {
        reached.extend(rest.extract_if(.., |other| touch(circuit, *other)));
    }
    rest.first().copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_neighbouring_circuits_are_joined() {
        let (at, pairs) = (FieldPath::new("group"), Neurons::default().joined(2).both_halves(true));
        let joined = join(&at, &pairs.clone().circuits(4..8)).unwrap();
        assert_eq!(joined[1], [6, 7, 262, 263].map(Circuit::wrapping));
        let error = join(&at, &pairs.circuits(vec![4, 6])).unwrap_err();
        assert!(error.message().starts_with("circuit 6 cannot be joined with 4"));
    }
}
