//! The lock on what a snapshot stores. `docs/snapshots.md` says how to add state.

mod changes;
mod listing;
mod probe;
mod samples;

use listing::Listing;
use serde::Deserialize;
use vwafer::internal::{Bookmark, read_stored_layout, read_stored_state};
use vwafer_report::Report;

const LOCK: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/formats/snapshot-schema.txt");
const RECORD: &str = "RECORD=1 cargo test --test snapshot_schema";

fn is_recording() -> bool {
    std::env::var_os("RECORD").is_some()
}

fn present_schema() -> Listing {
    let mut listing = Listing::default();
    listing.add("layout", |probe| read_stored_layout(probe));
    listing.add("state", |probe| read_stored_state(probe));
    // The command stores these two beside a simulation. Python stores nothing of its own.
    listing.add("report", |probe| Report::deserialize(probe).map(drop));
    listing.add("bookmark", |probe| Bookmark::deserialize(probe).map(drop));
    listing
}

#[test]
fn stored_names_and_types_stay_and_new_fields_have_defaults() {
    let locked = Listing::parse(&std::fs::read_to_string(LOCK).unwrap());
    let present = present_schema();
    let breaks = present.breaks(&locked);
    assert!(
        breaks.is_empty(),
        "Stored snapshots would no longer open:\n  {}\n\
         Keep a stored name with #[serde(rename = \"old name\")], and a stored type as it is. Give a \
         new field #[serde(default)], with a default that means \"off\", and a cache #[serde(skip)]. \
         See docs/snapshots.md.",
        breaks.join("\n  ")
    );
    if present == locked {
        return;
    }
    assert!(
        is_recording(),
        "Snapshots store more than before, and older ones still open. Lock the additions with\n  \
         {RECORD}\nand commit tests/formats/snapshot-schema.txt."
    );
    let heading = format!("# Every place in a snapshot. To record additions: {RECORD}\n");
    std::fs::write(LOCK, heading + &present.text()).unwrap();
}
