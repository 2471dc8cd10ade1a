//! The short-term plasticity of an array's drivers.
//!
//! Drivers with the same settings, buses and past have the same future, so the first of them, their
//! leader, keeps the state for all.

use crate::driver::DriverConfig;
use crate::stp::{Partitions, Recovery};
use serde::{Deserialize, Serialize};
use vwafer_base::{Address, SpeedUp, Time};

/// All by driver.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct StpGroups {
    pub leaders: Vec<u8>,
    partitions: Vec<Partitions>,
    /// On the strength of the latest event. An array regroups before its first event after loading,
    /// which makes room for them again.
    #[serde(skip)]
    factors: Vec<f64>,
}

impl StpGroups {
    pub fn new(drivers: usize) -> Self {
        Self {
            leaders: (0..drivers as u8).collect(),
            partitions: vec![Partitions::default(); drivers],
            factors: vec![1.0; drivers],
        }
    }

    /// After a change of settings or buses.
    pub fn regroup(&mut self, drivers: &[DriverConfig], by_bus: &[Vec<usize>]) {
        let mut buses = vec![Vec::new(); drivers.len()];
        for (bus, on_bus) in by_bus.iter().enumerate() {
            on_bus.iter().for_each(|&driver| buses[driver].push(bus));
        }
        let before = std::mem::replace(self, Self::new(drivers.len()));
        let future =
            |driver: usize| (&buses[driver], drivers[driver].stp, before.partitions(driver));
        for (driver, config) in drivers.iter().enumerate() {
            match (0..driver).find(|&other| config.stp.on && future(other) == future(driver)) {
                Some(leader) => self.leaders[driver] = leader as u8,
                None => self.partitions[driver] = before.partitions(driver).clone(),
            }
        }
    }

    pub fn partitions(&self, driver: usize) -> &Partitions {
        &self.partitions[usize::from(self.leaders[driver])]
    }

    /// Counts an event at these leaders, and returns the factors on its strength by leader.
    #[inline(always)]
    pub fn event(
        &mut self,
        (leaders, drivers): (&[u8], &[DriverConfig]),
        address: Address,
        now: Time,
        speed_up: SpeedUp,
    ) -> &[f64] {
        let mut recovery = Recovery::UNKNOWN;
        for leader in leaders.iter().map(|&leader| usize::from(leader)) {
            self.factors[leader] = self.partitions[leader].event(
                &drivers[leader].stp,
                address,
                now,
                speed_up,
                &mut recovery,
            );
        }
        &self.factors
    }
}
