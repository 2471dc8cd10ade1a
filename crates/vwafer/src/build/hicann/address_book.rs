//! Which addresses of a chip's buses have a sender.

use std::collections::BTreeMap;
use vwafer_base::{Address, Bus, InputBus};

/// The decoder value that the makers keep free, to switch synapses off.
pub const OFF_DECODER: u8 = 1;
/// The addresses of a bus whose decoder value is another.
pub const USUAL_ADDRESSES: usize = 60;

/// A bit for each address that has a sender.
#[derive(Clone, Default)]
pub struct AddressBook(BTreeMap<Bus, u64>);

impl AddressBook {
    pub fn used(&self, bus: Bus) -> u64 {
        self.0.get(&bus).copied().unwrap_or(0)
    }

    pub fn is_used(&self, bus: Bus, address: Address) -> bool {
        self.used(bus) >> address.index() & 1 == 1
    }

    fn free(&self, bus: Bus) -> impl Iterator<Item = Address> {
        vwafer_base::lanes::set_bits(!self.used(bus)).map(Address::wrapping)
    }

    /// Returns whether the address was free.
    pub fn claim(&mut self, bus: Bus, address: Address) -> bool {
        let was_free = !self.is_used(bus, address);
        *self.0.entry(bus).or_default() |= 1 << address.index();
        was_free
    }

    /// An unused synapse is tuned to an address on which nothing is sent. Each group of 16
    /// addresses needs one, so those with `OFF_DECODER` are handed out only when all others are taken.
    pub fn claim_any(&mut self, bus: Bus) -> Option<Address> {
        let address = self.free(bus).min_by_key(|address| address.decoder() == OFF_DECODER)?;
        self.claim(bus, address);
        Some(address)
    }

    pub fn release(&mut self, bus: Bus, address: Address) {
        *self.0.entry(bus).or_default() &= !(1 << address.index());
    }

    /// The lowest address above 0 that a sender can move to without taking a silent one.
    pub fn spare(&self, bus: Bus) -> Option<Address> {
        self.free(bus).find(|address| address.index() > 0 && address.decoder() != OFF_DECODER)
    }

    /// An address without a sender, for synapses that should stay silent.
    pub fn silent(&self, bus: Bus, strobe: Option<u8>) -> Option<Address> {
        let fits = |address: &Address| strobe.is_none_or(|strobe| strobe == address.strobe());
        self.free(bus).filter(fits).min_by_key(|address| address.decoder() != OFF_DECODER)
    }

    /// Takes the first input bus that is not in use, with these addresses.
    pub fn claim_input(&mut self, addresses: u64) -> Option<InputBus> {
        let input = InputBus::all().find(|&input| !self.0.contains_key(&Bus::Input(input)))?;
        self.0.insert(Bus::Input(input), addresses);
        Some(input)
    }

    /// Keeps `claim_input` from it.
    pub fn reserve(&mut self, bus: Bus) {
        self.0.entry(bus).or_default();
    }

    /// The first input bus with room for `count` more senders.
    pub fn roomy_input(&self, count: usize) -> Option<Bus> {
        let has_room = |bus: &Bus| self.used(*bus).count_ones() as usize + count <= USUAL_ADDRESSES;
        InputBus::all().map(Bus::Input).find(has_room)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_strobe_line_keeps_a_silent_address_for_as_long_as_it_can() {
        let (mut book, bus) = (AddressBook::default(), Bus::Input(InputBus::wrapping(0)));
        let claimed =
            std::iter::from_fn(|| book.claim_any(bus)).map(Address::index).collect::<Vec<_>>();
        assert_eq!(claimed[USUAL_ADDRESSES..], [1, 17, 33, 49]);
        assert_eq!(book.silent(bus, None), None);
    }
}
