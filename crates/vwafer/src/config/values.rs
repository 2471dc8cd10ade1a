//! The two ways to say "many": which parts, and which numbers.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::ops::Range;
use std::path::PathBuf;

/// The path of a data file. In a RON file, the path is relative to that file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DataPath(pub(crate) PathBuf);

impl<P: Into<PathBuf>> From<P> for DataPath {
    fn from(path: P) -> Self {
        Self(path.into())
    }
}

/// An ordered selection of rows, columns, circuits or members of a group, by their indices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
#[non_exhaustive]
pub enum Select {
    /// One index, written `7`.
    Constant(usize),
    /// A range of indices, written `0..10` or `0..=9`.
    Range(Range<usize>),
    /// Several selections one after the other, written `[0, 4..8]`.
    List(Vec<Select>),
    /// All indices that exist.
    All,
    /// Every n-th index of another selection, starting with its first. `Every(4, 3..224)` selects
    /// 3, 7, 11 and so on.
    Every(usize, Box<Select>),
}

/// One number for each neuron, train or row, or for each place in a matrix of rows and columns.
///
/// Random draws depend on the experiment's `seed` and on the names of the group and the field.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields)]
#[non_exhaustive]
pub enum Values {
    /// The same number for all, written `7`.
    Constant(f64),
    /// Consecutive whole numbers, one for each item or row of a matrix, written `0..10`.
    Range(Range<usize>),
    /// One number for each item or row of a matrix, written `[1, 2, 3]`.
    List(Vec<f64>),
    /// A matrix, row by row, written `[[1, 2], [3, 4]]`. A single row serves for all rows.
    Matrix(Vec<Vec<f64>>),
    /// A list that repeats along the items, or down the rows of a matrix.
    Cycle(Vec<f64>),
    /// Evenly spaced numbers, from the first value for the first item or row to the second value
    /// for the last.
    Linear(f64, f64),
    /// Numbers drawn uniformly between two bounds.
    Uniform(f64, f64),
    /// Whole numbers drawn between two bounds, both included.
    Integers(u32, u32),
    /// Numbers drawn from a normal distribution with this mean and standard deviation, and clipped
    /// to the field's range.
    Normal(f64, f64),
    /// Numbers drawn from a normal distribution, written `BoundNormal(mean, sd, reach)`. A draw
    /// that lies further than `reach` from the mean is replaced by a uniform draw within that
    /// reach.
    BoundNormal(f64, f64, f64),
    /// The numbers in a CSV or `.npy` file.
    File(DataPath),
    /// The column of a CSV file that has this header.
    Column(DataPath, String),
}

impl Values {
    pub(crate) fn is_drawn_continuously(&self) -> bool {
        matches!(self, Self::Uniform(..) | Self::Normal(..) | Self::BoundNormal(..))
    }
}

/// Writes the listed variants without their names, as in `7` for `Constant(7)`, which the reader
/// accepts.
macro_rules! with_bare_variants {
    ($type:ident: $($variant:ident),+) => {
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                match self {
                    $(Self::$variant(bare) => bare.serialize(serializer),)+
                    _ => Self::serialize(self, serializer),
                }
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::deserialize(deserializer)
            }
        }
    };
}
pub(super) use with_bare_variants;

with_bare_variants!(Select: Constant, Range, List);
with_bare_variants!(Values: Constant, Range, List, Matrix);

impl From<usize> for Select {
    fn from(index: usize) -> Self {
        Self::Constant(index)
    }
}

impl From<Range<usize>> for Select {
    fn from(range: Range<usize>) -> Self {
        Self::Range(range)
    }
}

impl From<Vec<usize>> for Select {
    fn from(indices: Vec<usize>) -> Self {
        Self::List(indices.into_iter().map(Self::Constant).collect())
    }
}

impl From<f64> for Values {
    fn from(value: f64) -> Self {
        Self::Constant(value)
    }
}

impl From<i32> for Values {
    fn from(value: i32) -> Self {
        Self::Constant(value.into())
    }
}

impl From<Vec<f64>> for Values {
    fn from(values: Vec<f64>) -> Self {
        Self::List(values)
    }
}
