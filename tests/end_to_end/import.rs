//! The files of the real wafer's software, written here in their formats.

mod redman;
mod sthal;

use crate::*;
use std::path::{Path, PathBuf};

/// `a/b` and `1` give `<a><b>1</b></a>`.
fn element(path: &str, content: impl std::fmt::Display) -> String {
    path.rsplit('/').fold(content.to_string(), |inner, name| format!("<{name}>{inner}</{name}>"))
}

fn write_archive(path: &Path, body: &str) {
    let head = r#"<?xml version="1.0"?><!DOCTYPE boost_serialization>"#;
    std::fs::write(path, format!("{head}\n{}\n", element("boost_serialization", body))).unwrap();
}

fn makers_sample(name: &str) -> Option<PathBuf> {
    let path = repository("../shared/reference/makers-files").join(name);
    if !path.exists() {
        tools::skip(&format!("the makers' {name} is not beside the project"));
    }
    path.exists().then_some(path)
}

#[test]
fn what_is_no_xml_archive_is_refused_with_the_way_to_one() {
    let folder = tempfile::tempdir().unwrap();
    let (source, out) = (folder.path().join("dump.bin"), folder.path().join("out.ron"));
    let files: [(&[u8], &str); 4] = [
        (b"\x16\0\0\0\0\0\0\0serialization::archive\x12\0", "a name that ends in `.xml`"),
        (b"<html></html>", "not an XML archive of Boost"),
        (b"<boost_serialization><a>1</a></boost_serialization>", "neither redman's defects nor"),
        (
            b"<boost_serialization><hicann><floating_gates>1</floating_gates></hicann>",
            "expected 96 values",
        ),
    ];
    for (content, cause) in files {
        std::fs::write(&source, content).unwrap();
        assert_says(vwafer::import(&source, &out).unwrap_err(), cause);
        assert!(!out.exists());
    }
}
