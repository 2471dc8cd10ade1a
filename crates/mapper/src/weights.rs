//! From a conductance to a level, without bias.

/// The conductance of each level, in units of its row's step.
pub struct Levels {
    /// Rising.
    conductances: Vec<f64>,
    is_rounded: bool,
}

impl Levels {
    pub fn new(conductances: Vec<f64>, is_rounded: bool) -> Self {
        Self { conductances, is_rounded }
    }

    pub fn is_rounded(&self) -> bool {
        self.is_rounded
    }

    pub fn top(&self) -> f64 {
        (self.conductances.len() - 1) as f64
    }

    /// Whether `steps` is below what level 0 gives, or above the top level.
    pub fn clips(&self, steps: f64) -> bool {
        steps < self.conductances[0]
            || steps > self.conductances[self.conductances.len() - 1] * (1.0 + 1e-6)
    }

    /// Takes one of the two levels around `steps`, with the chances that make the mean conductance
    /// exact. `lot` is uniform from 0 to 1.
    pub fn level(&self, steps: f64, lot: f64) -> f64 {
        let above = self
            .conductances
            .partition_point(|&conductance| conductance <= steps)
            .clamp(1, self.conductances.len() - 1);
        let (low, high) = (self.conductances[above - 1], self.conductances[above]);
        let share = ((steps - low) / (high - low)).clamp(0.0, 1.0);
        (above - 1) as f64 + if self.is_rounded { f64::from(lot < share) } else { share }
    }

    /// Of a level, or between two.
    pub fn steps(&self, level: f64) -> f64 {
        let below = (level as usize).min(self.conductances.len() - 2);
        self.conductances[below]
            + (level - below as f64) * (self.conductances[below + 1] - self.conductances[below])
    }
}
