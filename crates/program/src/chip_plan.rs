//! What the experiment has put on a chip, as far as a program is held against it.

use vwafer_epp::ArrayAddress;

/// The row addresses that the bits of an array address can name.
const ROW_ADDRESSES: usize = 256;
const SETS_IN_ROW: usize = 8;
const ROWS_IN_ARRAY: u16 = 224;

/// The 32 places of one column set.
#[derive(Clone, Copy, Debug, Default)]
pub struct SetPlan {
    /// Bit `place` is set where the experiment has a synapse.
    pub synapses: u32,
    pub is_plastic: bool,
    /// Whether any set of the row has a synapse.
    pub row_is_used: bool,
    /// Which half of an 8-bit weight the row holds, if it is combined with another.
    pub digit: Option<Digit>,
    /// At the start, with place 0 in the top nibble.
    pub weights: u128,
    pub decoders: u128,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Digit {
    High,
    Low,
}

#[derive(Clone, Debug)]
pub struct ChipPlan {
    /// By [`set_index`].
    pub sets: Vec<SetPlan>,
    /// The circuits of each neuron, which number the rate counters.
    pub neurons: Vec<Vec<u16>>,
    /// Whether the experiment has a `plasticity` section and leaves the learning to the program.
    pub expects_learning: bool,
    /// Whether the update controllers run beside the program.
    pub has_automatic_update: bool,
    /// Whether the experiment's `plasticity.reset` leaves some capacitors charged on purpose.
    pub keeps_charge: bool,
    pub has_common_reset: bool,
    /// Whether a host sends words to the mailbox.
    pub has_host: bool,
}

impl ChipPlan {
    pub const SETS: usize = 2 * ROW_ADDRESSES * SETS_IN_ROW;
}

pub fn set_index(address: ArrayAddress) -> usize {
    let row = usize::from(address.port) * ROW_ADDRESSES + usize::from(address.row);
    row * SETS_IN_ROW + usize::from(address.set)
}

pub fn set_address(index: usize) -> ArrayAddress {
    let row = index / SETS_IN_ROW;
    ArrayAddress { port: (row / ROW_ADDRESSES) as u8, row: row as u8, set: (index % 8) as u8 }
}

/// As experiments number the rows. None for an address that no chip has.
pub(crate) fn row_of(address: ArrayAddress) -> Option<u16> {
    let from_centre = u16::from(address.row);
    let top = (ROWS_IN_ARRAY - 1).checked_sub(from_centre)?;
    Some(if address.port == 0 { top } else { ROWS_IN_ARRAY + from_centre })
}

pub(crate) fn column_of(address: ArrayAddress, place: u32) -> u32 {
    64 * (place / 8) + 8 * u32::from(address.set) + place % 8
}

/// Such as "row 3".
pub(crate) fn row_name(address: ArrayAddress) -> String {
    match row_of(address) {
        Some(row) => format!("row {row}"),
        None => format!("row address {}", address.row),
    }
}

/// Such as "row 3, column set 1".
pub(crate) fn set_name(address: ArrayAddress) -> String {
    format!("{}, column set {}", row_name(address), address.set)
}

/// Such as "row 3, column 9".
pub(crate) fn synapse_name(address: ArrayAddress, place: u32) -> String {
    format!("{}, column {}", row_name(address), column_of(address, place))
}

pub(crate) fn nibble(vector: u128, place: u32) -> u8 {
    (vector >> (124 - 4 * place)) as u8 & 15
}

/// The places whose bits are set, in rising order.
pub(crate) fn places(mut bits: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(place)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_get_the_names_that_experiments_use() {
        let top = ArrayAddress { port: 0, row: 220, set: 2 };
        let bottom = ArrayAddress { port: 1, row: 1, set: 0 };
        assert_eq!(synapse_name(top, 9), "row 3, column 81");
        assert_eq!(row_of(bottom), Some(225));
        assert_eq!(row_of(ArrayAddress { row: 224, ..top }), None);
        assert_eq!(set_address(set_index(bottom)), bottom);
    }
}
