//! Boost's XML archives, as lists of defects and as dumps.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let source = vwafer_fuzz::file("hicann-Wafer(0)-Enum(170).xml", data);
    if let Err(error) = vwafer::import(&source, source.with_file_name("imported.ron")) {
        assert!(!error.message().contains("needs a change"), "{error}");
    }
});
