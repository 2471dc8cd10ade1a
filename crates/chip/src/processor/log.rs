//! What the processor tells a `tracing` subscriber.
//!
//! The functions stay out of line, so that the core's loop is as small as without logs.

use tracing::debug;
use vwafer_base::Time;
use vwafer_epp::{ArrayAddress, Interrupt};

const TARGET: &str = "vwafer::processor";

#[cold]
pub fn interrupt(time: Time, kind: Interrupt, return_address: u32) {
    debug!(
        target: TARGET,
        time_ns = time.hardware_ns(),
        kind = ?kind,
        return_address = format_args!("{return_address:#x}"),
        "interrupt taken"
    );
}

#[cold]
pub fn mail_from_host(time: Time, word: u32) {
    debug!(target: TARGET, time_ns = time.hardware_ns(), word, "mail from the host");
}

#[cold]
pub fn mail_dropped(time: Time, word: u32) {
    let cause = "the mailbox was full";
    debug!(target: TARGET, time_ns = time.hardware_ns(), word, cause, "mail dropped");
}

#[cold]
pub fn mail_to_host(time: Time, word: u32) {
    debug!(target: TARGET, time_ns = time.hardware_ns(), word, "mail to the host");
}

/// The 32 weights of a column set, with a hexadecimal digit for each.
#[inline(never)]
pub fn weights_written(time: Time, place: ArrayAddress, weights: u128) {
    debug!(
        target: TARGET,
        time_ns = time.hardware_ns(),
        half = usize::from(place.port),
        row_address = place.row,
        column_set = place.set,
        weights = format_args!("{weights:032x}"),
        "weights written"
    );
}
