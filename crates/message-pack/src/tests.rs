use super::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Marker;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Plain,
    Wrapped(Option<Box<Shape>>),
    Pair(i8, Marker),
    Named { letter: char, nothing: () },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Everything {
    unsigned: Vec<u64>,
    signed: Vec<i64>,
    wide: u128,
    floats: (f32, f64),
    flags: [bool; 2],
    texts: Vec<String>,
    shapes: BTreeMap<u16, Shape>,
}

/// Numbers and lengths lie on both sides of each limit at which MessagePack changes their form.
fn everything() -> Everything {
    let limits = [4, 5, 7, 8, 15, 16, 31, 32, 63].map(|bits| 1_u64 << bits);
    let unsigned: Vec<u64> = limits.iter().flat_map(|&limit| [limit - 1, limit]).collect();
    let shapes = (0..20).map(|key| match key % 4 {
        0 => (key, Shape::Plain),
        1 => (key, Shape::Wrapped(Some(Box::new(Shape::Wrapped(None))))),
        2 => (key, Shape::Pair(-100, Marker)),
        _ => (key, Shape::Named { letter: 'µ', nothing: () }),
    });
    Everything {
        signed: unsigned.iter().flat_map(|&value| [value as i64, !(value as i64)]).collect(),
        unsigned,
        wide: u128::MAX / 3,
        floats: (f32::INFINITY, -0.1),
        flags: [true, false],
        texts: [0, 31, 32, 255, 256].map(|length| "x".repeat(length)).to_vec(),
        shapes: shapes.collect(),
    }
}

fn written(value: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes);
    value.serialize(&mut writer).unwrap();
    writer.finish().unwrap();
    bytes
}

fn read<T: DeserializeOwned>(mut bytes: &[u8]) -> Result<T> {
    T::deserialize(&mut Reader::new(&mut bytes))
}

#[test]
fn it_writes_and_reads_the_bytes_of_rmp_serde() {
    let value = (everything(), vec![7_u8; 70_000], "y".repeat(70_000));
    let bytes = rmp_serde::to_vec_named(&value).unwrap();
    assert!(written(&value) == bytes);
    assert!(read::<(Everything, Vec<u8>, String)>(&bytes).unwrap() == value);
}

#[test]
fn fields_that_are_no_longer_stored_are_passed_over() {
    #[derive(Deserialize)]
    struct Fewer {
        flags: [bool; 2],
    }
    let (fewer, behind): (Fewer, u8) = read(&written(&(everything(), 9))).unwrap();
    assert_eq!((fewer.flags, behind), ([true, false], 9));
}

#[test]
fn a_cut_anywhere_is_an_error_and_no_changed_byte_is_a_panic() {
    let bytes = written(&everything());
    for place in 0..bytes.len() {
        assert!(read::<Everything>(&bytes[..place]).is_err(), "cut at {place}");
        // These begin the longest text, list and map, and no value at all.
        for marker in [0xdb, 0xdd, 0xdf, 0xc1] {
            let mut changed = bytes.clone();
            changed[place] = marker;
            let is_unnoticed = read::<Everything>(&changed).is_ok_and(|read| read == everything());
            assert!(!is_unnoticed || changed == bytes, "{marker:#x} at {place}");
        }
    }
}

#[test]
fn surplus_items_and_endless_nesting_are_refused() {
    let error = read::<[u8; 2]>(&written(&[1, 2, 3])).unwrap_err();
    assert_eq!(error.to_string(), "a list or map has 1 items too many");
    let error = read::<Shape>(&b"\x81\xa7Wrapped".repeat(100_000)).unwrap_err();
    assert_eq!(error.to_string(), "its values are nested too deeply");
}
