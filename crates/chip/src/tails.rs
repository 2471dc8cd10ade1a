//! Heavy tails: a few circuits lie much further out than a Gaussian would put them.

use rand::RngExt;
use serde::{Deserialize, Serialize};
use vwafer_base::Stream;

/// A mixture of two Gaussians.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tails {
    /// The share of draws that come from the wider one.
    pub share: f64,
    /// Its standard deviation over that of the narrower one.
    pub width: f64,
}

impl Tails {
    /// What to multiply a Gaussian draw with. The variance stays as it was.
    pub fn scale(&self, stream: &mut Stream) -> f64 {
        let narrow = 1.0 / (1.0 - self.share + self.share * self.width * self.width).sqrt();
        if stream.random::<f64>() < self.share { narrow * self.width } else { narrow }
    }

    pub fn is_valid(&self) -> bool {
        (0.0..=1.0).contains(&self.share) && (1.0..=100.0).contains(&self.width)
    }
}
