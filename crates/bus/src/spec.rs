//! The wafer's design parameters; `hw-specs/wafer.ron` has the values and their sources.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct WaferSpec {
    pub hop_ns: f64,
    pub crossbar_switches_per_bus: u8,
    pub synapse_switches_per_bus: u8,
    #[serde(default = "usual_locking_cycles")]
    pub locking_cycles: u16,
    pub link: LinkSpec,
}

/// For a spec of release 0.1.0, which has no such field.
fn usual_locking_cycles() -> u16 {
    125
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LinkSpec {
    pub lead_cycles: u16,
    pub longest_group: u16,
    pub group_gap_cycles: u16,
    pub inward_ticks: u8,
    pub outward_ticks: u8,
    pub send_buffer: u8,
    pub release_buffer: u8,
    pub dnc_memory: u16,
}

impl WaferSpec {
    /// The first field that no wafer could have, and what is allowed there.
    pub fn check(&self) -> Result<(), (&'static str, &'static str)> {
        let link = &self.link;
        // The chip compares ten bits of a timestamp, so it cannot hold an event for longer.
        let longest_lead = if link.dnc_memory > 0 { 4000 } else { 500 };
        let from_one = "values from 1";
        let rules = [
            ((0.0..=1e4).contains(&self.hop_ns), "hop_ns", "0 to 10000"),
            (self.crossbar_switches_per_bus > 0, "crossbar_switches_per_bus", from_one),
            (self.synapse_switches_per_bus > 0, "synapse_switches_per_bus", from_one),
            (self.locking_cycles >= 2, "locking_cycles", "values from 2"),
            (
                (1..=longest_lead).contains(&link.lead_cycles),
                "link.lead_cycles",
                "1 to 500, or to 4000 with a DNC",
            ),
            ((1..1 << 14).contains(&link.longest_group), "link.longest_group", "1 to 16383"),
            (link.inward_ticks > 0, "link.inward_ticks", from_one),
            (link.outward_ticks > 0, "link.outward_ticks", from_one),
            (link.send_buffer > 0, "link.send_buffer", from_one),
            (link.release_buffer > 0, "link.release_buffer", from_one),
        ];
        rules.iter().find(|rule| !rule.0).map_or(Ok(()), |rule| Err((rule.1, rule.2)))
    }
}
