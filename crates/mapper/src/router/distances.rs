//! A lower bound on what a route costs from each chip, which spares a search most of the wafer.

use super::{HORIZONTAL_COST, VERTICAL_COST};
use vwafer_base::ChipId;

const WIDTH: usize = ChipId::GRID.0;
const HEIGHT: usize = ChipId::GRID.1;
/// More than any route costs.
const FAR: u32 = 1 << 20;

/// By column and row of the wafer's grid.
pub struct Distances([[u32; HEIGHT]; WIDTH]);

impl Distances {
    /// To a bus that reaches the drivers of one of these chips: on that chip, or on one beside it.
    pub fn to(is_goal: impl Fn(ChipId) -> bool) -> Self {
        let mut grid = [[FAR; HEIGHT]; WIDTH];
        for (x, y) in ChipId::all().filter(|&chip| is_goal(chip)).map(ChipId::xy) {
            grid[x.saturating_sub(1)..(x + 2).min(WIDTH)]
                .iter_mut()
                .for_each(|column| column[y] = 0);
        }
        for (from, to) in there_and_back(HEIGHT) {
            for column in &mut grid {
                column[to] = column[to].min(column[from] + VERTICAL_COST);
            }
        }
        for (from, to) in there_and_back(WIDTH) {
            grid[to] = std::array::from_fn(|y| grid[to][y].min(grid[from][y] + HORIZONTAL_COST));
        }
        Self(grid)
    }

    #[inline]
    pub fn of(&self, chip: ChipId) -> u32 {
        let (x, y) = chip.xy();
        self.0[x][y]
    }
}

/// Each step along a line, and then each step back.
fn there_and_back(length: usize) -> impl Iterator<Item = (usize, usize)> {
    (1..length).map(|to| (to - 1, to)).chain((1..length).rev().map(|from| (from, from - 1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_chip_has_the_cost_of_the_straight_way_to_the_nearer_goal() {
        let goals = [5, 300].map(ChipId::wrapping);
        let distances = Distances::to(|chip| goals.contains(&chip));
        for chip in ChipId::all() {
            let cost = |goal: ChipId| {
                let ((x, y), (goal_x, goal_y)) = (chip.xy(), goal.xy());
                HORIZONTAL_COST * x.abs_diff(goal_x).saturating_sub(1) as u32
                    + VERTICAL_COST * y.abs_diff(goal_y) as u32
            };
            assert_eq!(distances.of(chip), cost(goals[0]).min(cost(goals[1])));
        }
    }
}
