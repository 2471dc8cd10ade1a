//! Looking at synapses, and reaching into them, at no cost to the emulated chip.

use super::Simulation;
use crate::config::{CHARGE, ChipKind};
use crate::error::{Error, Result};
use crate::results::{Connection, SpikeyHalf};
use vwafer_base::{Address, Column, Driver, Row};
use vwafer_engine::{Node, NodeId, SynapseValue};
use vwafer_input::Bounds;
use vwafer_synapse::{RegisterError, Resolution};

/// The charges of a synapse's two correlation capacitors, in spike pairs of zero interval.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Capacitors {
    /// The charge from pairs with the presynaptic spike first.
    pub causal: f64,
    /// The charge from pairs with the postsynaptic spike first.
    pub acausal: f64,
}

impl Capacitors {
    fn from_charges([causal, acausal]: [f32; 2]) -> Self {
        Self { causal: causal.into(), acausal: acausal.into() }
    }
}

fn check_weight(resolution: Resolution, level: f64) -> Result<()> {
    let bounds = if resolution.rounded { Bounds::whole } else { Bounds::between };
    bounds(0.0, resolution.top())
        .check(level)
        .map_err(|cause| Error::new(format!("weight: {cause}")))
}

impl Simulation {
    /// On a Spikey, chooses the half that rows, columns and drivers refer to. At first that is the
    /// first half with synapses. [`Connection::spikey_half`] tells where a synapse lies.
    ///
    /// Fails on a HICANN.
    pub fn focus_half(&mut self, half: SpikeyHalf) -> Result<()> {
        if self.experiment.hardware.chip == ChipKind::Hicann {
            return Err(Error::new(
                "this is for a Spikey; a HICANN's rows are numbered through both of its arrays",
            ));
        }
        self.state.focus = NodeId::new(half as usize);
        Ok(())
    }

    /// The node in focus, if it has a synapse at this place.
    fn node_with(&self, row: Row, column: Column) -> Result<Node<'_>> {
        let (rows, columns) = self.node().size();
        if !self.experiment.hardware.revision.has(row) {
            return Err(Error::new(format!("a v4 chip has no row {row}")));
        }
        for (what, index, count) in
            [("row", row.index(), rows), ("column", column.index(), columns)]
        {
            if index >= count {
                return Err(Error::new(format!(
                    "this chip has no {what} {index}; allowed are 0 to {}",
                    count - 1
                )));
            }
        }
        Ok(self.node())
    }

    /// The weight level of one synapse of the chip in [focus](Self::focus). Either of two combined
    /// rows names their common synapse.
    ///
    /// Fails if the chip has no such row or column.
    pub fn weight(&self, row: Row, column: Column) -> Result<f64> {
        Ok(self.node_with(row, column)?.weight((row, column)))
    }

    /// Sets the weight level of one synapse of the chip in [focus](Self::focus), with immediate
    /// effect.
    ///
    /// Fails if the chip has no such row or column, if the level is out of range, or if it is not
    /// whole under `weight_rounding`. A Spikey's row that is switched off refuses any level above
    /// zero.
    pub fn set_weight(&mut self, row: Row, column: Column, level: f64) -> Result<()> {
        let cell = self.experiment.hardware.cell_resolution();
        check_weight(self.node_with(row, column)?.resolution(row, cell), level)?;
        self.node_mut().set_weight((row, column), level);
        // A row of a Spikey that is switched off keeps no weights.
        if level >= 1e-6 && self.node().weight((row, column)) == 0.0 {
            return Err(Error::new(format!(
                "row {row} is switched off, since no synapse of the experiment lies in it"
            )));
        }
        Ok(())
    }

    /// The row and column of each synapse of a synapse block. The order is chip by chip, and within
    /// a chip row by row or as listed. On a Spikey, rows and columns count within a half, and the
    /// left half comes first.
    ///
    /// Fails if there is no such synapse block.
    pub fn synapses(&self, block: &str) -> Result<Vec<(Row, Column)>> {
        Ok(self.layout.block(block)?.synapses().map(|(_, place)| place).collect())
    }

    /// The sender, target, weight and delay of each synapse of a synapse block, in the order of
    /// [`synapses`](Self::synapses). Fails if there is no such synapse block.
    pub fn connections(&self, block: &str) -> Result<Vec<Connection>> {
        Ok(self.layout.connections(self.layout.block(block)?, &self.state.machine).collect())
    }

    /// The weight level of each synapse of a synapse block, in the order of
    /// [`synapses`](Self::synapses). Fails if there is no such synapse block.
    pub fn weights(&self, block: &str) -> Result<Vec<f64>> {
        let level = |(node, place)| self.state.machine.node(node).weight(place);
        Ok(self.layout.block(block)?.synapses().map(level).collect())
    }

    /// Sets the weight levels of a whole synapse block, in the order of
    /// [`synapses`](Self::synapses).
    ///
    /// Fails and sets none if there is no such synapse block, if the number of levels is wrong, or
    /// if a level is out of range or not whole under `weight_rounding`.
    pub fn set_weights(&mut self, block: &str, levels: &[f64]) -> Result<()> {
        let (name, block) = (block, self.layout.block(block)?);
        let count = block.synapses().count();
        if count != levels.len() {
            return Err(Error::new(format!(
                "`{name}` has {count} synapses, but {} weights were given",
                levels.len()
            )));
        }
        levels.iter().try_for_each(|&level| check_weight(block.resolution(), level))?;
        for ((node, place), &level) in block.synapses().zip(levels) {
            self.state.machine.node_mut(node).set_weight(place, level);
        }
        Ok(())
    }

    /// The capacitors of one synapse of the chip in [focus](Self::focus), without the readout noise
    /// that the controller sees.
    ///
    /// Fails if the chip has no such row or column, or if its correlation sensors are off.
    pub fn capacitors(&self, row: Row, column: Column) -> Result<Capacitors> {
        let charges = self.node_with(row, column)?.charges(row);
        let charges = charges.ok_or_else(|| Error::new(RegisterError::SensorsOff))?;
        Ok(Capacitors::from_charges(charges[column.index()]))
    }

    /// Sets the charges of one synapse's capacitors, with immediate effect. Under `saturation` they
    /// take no more than their maximum.
    ///
    /// Fails if a charge does not lie between 0 and 10^9, and wherever
    /// [`capacitors`](Self::capacitors) fails.
    pub fn set_capacitors(
        &mut self,
        row: Row,
        column: Column,
        capacitors: Capacitors,
    ) -> Result<()> {
        self.capacitors(row, column)?;
        let charges = [capacitors.causal, capacitors.acausal];
        for charge in charges {
            CHARGE.check(charge).map_err(|cause| Error::new(format!("capacitor: {cause}")))?;
        }
        self.node_mut().set_charges(row, &[(column, charges.map(|charge| charge as f32))]);
        Ok(())
    }

    /// Reads the capacitors of a synapse block in the order of [`synapses`](Self::synapses), and
    /// empties them, as a learning rule on the host needs.
    ///
    /// Fails if there is no such synapse block, or if the correlation sensors are off on one of its
    /// chips.
    pub fn take_capacitors(&mut self, block: &str) -> Result<Vec<Capacitors>> {
        let (block, machine) = (self.layout.block(block)?, &mut self.state.machine);
        let senses = |node| machine.node(node).has(Row::wrapping(0), SynapseValue::Charge(0));
        if !block.parts.iter().all(|part| senses(part.node)) {
            return Err(Error::new(RegisterError::SensorsOff));
        }
        let (mut taken, mut emptied) = (Vec::new(), Vec::new());
        for part in &block.parts {
            part.for_each_row(|row, columns| {
                let charges = machine.node(part.node).charges(row).unwrap_or_default();
                taken.extend(
                    columns.iter().map(|column| Capacitors::from_charges(charges[column.index()])),
                );
                emptied.clear();
                emptied.extend(columns.iter().map(|&column| (column, [0.0; 2])));
                machine.node_mut(part.node).set_charges(row, &emptied);
            });
        }
        Ok(taken)
    }

    /// The state I of short-term plasticity that a driver keeps for an address.
    ///
    /// For a synapse, take the [`Row::driver`] of its row and the [`address_of`](Self::address_of)
    /// its sender. That holds on a Spikey too.
    ///
    /// Fails if the chip has no such driver.
    pub fn stp_state(&self, driver: Driver, address: Address) -> Result<f64> {
        Ok(self.node_with(driver.rows()[0], Column::wrapping(0))?.stp_state(driver, address))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::experiment::Experiment;
    use vwafer_base::BioTime;

    /// Two inputs reach the `neurons` through depressing, plastic synapses. The second fires 5 ms before them.
    fn after_one_pair(chip: &str, neurons: &str) -> Simulation {
        let experiment = Experiment::from_ron(&format!(
            r#"(version: 1, duration_s: 0.02, hardware: (chip: {chip}),
        stimuli: [
            (name: "input", spikes: Trains(ms: [[], [10]])),
            (name: "teacher", fires: "cell", spikes: Times(ms: [15])),
        ],
        network: (
            populations: [(name: "cell", {neurons})],
            projections: [(name: "learning", from: "input", to: "cell", weight_nS: 0.5, max_nS: 1,
                plastic: true, stp: Depression(utilisation: 0.5, tau_rec_ms: 1e9))],
            plasticity: (),
        ))"#
        ));
        let mut simulation = Simulation::new(&experiment.unwrap()).unwrap();
        simulation.run_until(BioTime::ms(20.0)).unwrap();
        simulation
    }

    #[test]
    fn the_same_calls_read_and_write_a_synapse_of_a_hicann_and_of_either_half_of_a_spikey() {
        for (chip, neurons) in [
            ("Hicann", "size: 1"),
            ("SpikeyV4", "size: 1"),
            ("SpikeyV5", "size: 2, neurons: [7, 200]"),
        ] {
            let mut simulation = after_one_pair(chip, neurons);
            for (index, synapse) in
                simulation.connections("learning").unwrap().into_iter().enumerate()
            {
                let Connection { row, column, source, .. } = synapse;
                if let Some(half) = synapse.spikey_half {
                    simulation.focus_half(half).unwrap();
                }
                let has_fired = source == 1;
                let (_, address) = simulation.address_of("input", source).unwrap();
                let state = simulation.stp_state(row.driver(), address).unwrap();
                assert!(
                    (state - if has_fired { 0.5 } else { 0.0 }).abs() < 1e-6,
                    "{chip}: {state}"
                );
                assert_eq!(
                    simulation.capacitors(row, column).unwrap().causal > 0.7,
                    has_fired,
                    "{chip}"
                );
                assert!((simulation.weight(row, column).unwrap() - 7.5).abs() < 1e-4, "{chip}");

                let charged = Capacitors { causal: 2.0, acausal: 3.0 };
                simulation.set_weight(row, column, 3.0).unwrap();
                simulation.set_capacitors(row, column, charged).unwrap();
                assert_eq!(simulation.weights("learning").unwrap()[index], 3.0);
                assert_eq!(simulation.clone().take_capacitors("learning").unwrap()[index], charged);
            }
        }
    }

    #[test]
    fn a_place_that_a_spikey_lacks_or_has_switched_off_is_refused() {
        let mut simulation = after_one_pair("SpikeyV5", "size: 1");
        let (row, column) = (Row::wrapping, Column::wrapping);
        assert!(
            simulation.weight(row(256), column(0)).unwrap_err().message().contains("no row 256")
        );
        assert!(
            simulation
                .capacitors(row(0), column(192))
                .unwrap_err()
                .message()
                .contains("no column 192")
        );
        assert!(
            simulation
                .set_weight(row(100), column(0), 1.0)
                .unwrap_err()
                .message()
                .contains("switched off")
        );
    }
}
