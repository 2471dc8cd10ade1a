//! The lock fails on each change that breaks a stored file, and on no other.
#![allow(dead_code, reason = "the types are only traced")]

use crate::listing::Listing;
use serde::Deserialize;
use std::collections::BTreeMap;

fn listing_of<T: for<'de> Deserialize<'de>>() -> Listing {
    let mut listing = Listing::default();
    listing.add("chip", |probe| T::deserialize(probe).map(drop));
    listing
}

#[derive(Deserialize)]
enum Pace {
    Free,
    Period { ticks: u64 },
}

#[derive(Deserialize)]
struct Released {
    weights: Vec<u8>,
    pace: Pace,
    #[serde(default)]
    noise: f32,
}

fn breaks<T: for<'de> Deserialize<'de>>() -> Vec<String> {
    listing_of::<T>().breaks(&Listing::parse(&listing_of::<Released>().text()))
}

#[test]
fn the_listing_has_every_variant_item_and_default() {
    #[derive(Deserialize)]
    struct Tree {
        by_row: BTreeMap<u16, (Pace, [bool; 2])>,
        next: Option<Box<Tree>>,
    }
    let expected = "\
chip = struct
chip.by_row = map
chip.by_row{key} = u16
chip.by_row{value} = tuple of 2
chip.by_row{value}.0 = enum
chip.by_row{value}.0::Free = nothing
chip.by_row{value}.0::Period = struct
chip.by_row{value}.0::Period.ticks = u64
chip.by_row{value}.1 = array of 2
chip.by_row{value}.1[] = bool
chip.next = option, has a default
chip.next? = the same as chip
";
    assert_eq!(listing_of::<Tree>().text(), expected);
}

#[test]
fn new_rust_names_wrappers_and_caches_are_no_change() {
    #[derive(Deserialize)]
    struct Level(u8);
    #[derive(Deserialize)]
    struct Renamed {
        pace: Box<Pace>,
        #[serde(rename = "weights")]
        levels: Vec<Level>,
        #[serde(default)]
        noise: f32,
        #[serde(skip)]
        sum: u64,
    }
    assert_eq!(listing_of::<Renamed>(), listing_of::<Released>());
}

#[test]
fn a_new_variant_or_a_field_with_a_default_breaks_nothing() {
    #[derive(Deserialize)]
    enum MorePaces {
        Random { seed: u64 },
        Free,
        Period { ticks: u64 },
    }
    #[derive(Deserialize)]
    struct Grown {
        weights: Vec<u8>,
        pace: MorePaces,
        #[serde(default)]
        noise: f32,
        #[serde(default)]
        drift: f64,
        twin: Option<Released>,
    }
    assert_eq!(breaks::<Grown>(), [""; 0]);
    assert_ne!(listing_of::<Grown>(), listing_of::<Released>());
}

#[test]
fn a_changed_name_or_type_and_a_missing_default_are_each_named() {
    #[derive(Deserialize)]
    enum RenamedPace {
        Unlimited,
        Period { cycles: u64 },
    }
    #[derive(Deserialize)]
    struct Broken {
        weights: Vec<u16>,
        pace: RenamedPace,
        noise: f32,
        drift: f64,
    }
    let expected = [
        "chip.noise has lost its default",
        "chip.pace::Free is gone",
        "chip.pace::Period.ticks is gone",
        "chip.weights[] was u8 and is now u16",
        "chip.drift is new and has no default",
        "chip.pace::Period.cycles is new and has no default",
    ];
    assert_eq!(breaks::<Broken>(), expected);
}
