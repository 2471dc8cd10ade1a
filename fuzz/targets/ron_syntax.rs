//! The search for mistakes in a text that is no valid RON.
#![no_main]

use vwafer_input::{Node, Text};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Err(error) = Node::parse(Text::inline("text", &String::from_utf8_lossy(data))) {
        assert!(error.location().is_some());
    }
});
