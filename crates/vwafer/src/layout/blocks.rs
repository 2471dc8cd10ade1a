//! Where the synapses of each named synapse block lie.

use bitvec::vec::BitVec;
use serde::{Deserialize, Serialize};
use vwafer_base::{Column, Row};
use vwafer_engine::{NodeId, Place};
use vwafer_synapse::Resolution;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Block {
    pub name: String,
    /// One part for each chip that holds some of the synapses. All parts have the same resolution.
    pub parts: Vec<Part>,
}

/// The synapses that a synapse block has on one node.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Part {
    #[serde(rename = "station")]
    pub node: NodeId,
    /// The index of the senders in `Layout::senders`, or `None` for a bare bus.
    pub from: Option<usize>,
    /// The rows of the part. Of two combined rows, the even one stands for both.
    pub rows: Vec<Row>,
    pub places: Places,
    pub resolution: Resolution,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Places {
    /// The columns in the top and the bottom array, and row by row whether each place holds a
    /// synapse. If there are no bits, every place holds one.
    Grid([Vec<Column>; 2], BitVec<u64>),
    Listed(Vec<Place>),
}

impl Part {
    /// The number of the part's places, with or without a synapse.
    pub fn size(&self) -> usize {
        match &self.places {
            Places::Listed(places) => places.len(),
            Places::Grid(columns, _) => {
                self.rows.iter().map(|row| columns[row.half().index()].len()).sum()
            }
        }
    }

    /// Each place of the part in order, or `None` for a place without a synapse.
    pub fn places(&self) -> Box<dyn Iterator<Item = Option<Place>> + '_> {
        match &self.places {
            Places::Listed(places) => Box::new(places.iter().copied().map(Some)),
            Places::Grid(columns, present) => {
                let grid = self.rows.iter().flat_map(|&row| {
                    columns[row.half().index()].iter().map(move |&column| (row, column))
                });
                Box::new(grid.enumerate().map(|(index, place)| {
                    present.get(index).is_none_or(|bit| *bit).then_some(place)
                }))
            }
        }
    }

    /// Visits the synapses in runs of one row, which is faster than `synapses`.
    pub fn for_each_row(&self, mut visit: impl FnMut(Row, &[Column])) {
        match &self.places {
            Places::Grid(columns, present) if present.is_empty() => {
                self.rows.iter().for_each(|&row| visit(row, &columns[row.half().index()]));
            }
            _ => {
                let (rows, columns): (Vec<_>, Vec<_>) = self.synapses().unzip();
                let mut rest = &columns[..];
                for run in rows.chunk_by(Row::eq) {
                    visit(run[0], rest.split_off(..run.len()).unwrap_or_default());
                }
            }
        }
    }

    pub fn synapses(&self) -> impl Iterator<Item = Place> {
        self.places().flatten()
    }
}

impl Block {
    pub fn resolution(&self) -> Resolution {
        self.parts[0].resolution
    }

    /// The places of its synapses, each with its node.
    pub fn synapses(&self) -> impl Iterator<Item = (NodeId, Place)> {
        self.parts.iter().flat_map(|part| part.synapses().map(|place| (part.node, place)))
    }
}
