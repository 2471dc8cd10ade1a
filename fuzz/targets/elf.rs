//! ELF files with their symbols and debug information.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| vwafer_fuzz::check_and_run(data));
