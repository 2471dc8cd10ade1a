//! What the controller does with a synapse's two evaluation bits.

use crate::bits::Bits;
use crate::cells::Cells;
use crate::evaluation::{Evaluation, Pattern};
use crate::log::Visit;
use crate::sensors::RowCharges;
use crate::table::{Resolution, Table};
use fearless_simd::dispatch;
use serde::{Deserialize, Serialize};
use vwafer_base::{ArrayRow, Column, Stream};

/// Whether the causal and the acausal capacitor are reset.
pub type Resets = [bool; 2];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Action {
    pub table: Table,
    pub resets: Resets,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Policy {
    pub evaluation: Evaluation,
    /// For the first bit alone (causal), the second alone (acausal), and both (combined).
    pub actions: [Action; 3],
}

/// The columns that each action applies to.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Verdict([Bits; 3]);

impl Verdict {
    pub fn new([first, second]: [Bits; 2]) -> Self {
        Self([first & !second, second & !first, first & second])
    }
}

impl Policy {
    /// The makers' default tables: one level up, one level down, and no change.
    pub fn stepping(resolution: Resolution) -> Self {
        let action = |step, resets| Action { table: Table::stepping(step, resolution), resets };
        Self {
            evaluation: Evaluation { patterns: Pattern::SEPARATE, low: 0.0, high: 0.0, noise: 0.0 },
            actions: [
                action(1.0, [true, false]),
                action(-1.0, [false, true]),
                action(0.0, [true; 2]),
            ],
        }
    }

    /// A capacitor that is not `sensed` reads as empty.
    pub(crate) fn evaluate(
        &self,
        cells: &Cells,
        charges: &RowCharges,
        sensed: [bool; 2],
        columns: Bits,
        noise: &mut Stream,
    ) -> [Bits; 2] {
        let mut charges = std::borrow::Cow::Borrowed(charges);
        for side in (0..2).filter(|&side| !sensed[side]) {
            charges.to_mut()[side] = Default::default();
        }
        dispatch!(cells.level, simd => self.evaluation.bits(simd, &charges, columns, noise))
    }

    /// Returns how many weights changed.
    pub(crate) fn write(&self, cells: &mut Cells, visit: &Visit, verdict: &Verdict) -> u64 {
        let row = ArrayRow::wrapping(visit.row);
        let mut changes = 0;
        for (action, columns) in self.actions.iter().zip(&verdict.0) {
            for column in columns.iter().map(Column::wrapping) {
                let before = cells.weight(row, column);
                cells.set_weight(row, column, action.table.next(before));
                let after = cells.weight(row, column);
                if after != before {
                    changes += 1;
                    visit.log_update(column.index(), before, after);
                }
            }
        }
        changes
    }

    /// The columns whose causal and acausal capacitors the verdict resets.
    pub(crate) fn resets(&self, verdict: &Verdict) -> [Bits; 2] {
        [0, 1].map(|side| {
            let resetting =
                self.actions.iter().zip(verdict.0).filter(|(action, _)| action.resets[side]);
            resetting.fold(Bits::NONE, |all, (_, columns)| all | columns)
        })
    }
}
