//! What the bus and the links tell a `tracing` subscriber.
//!
//! The functions stay out of line, so that the loops which call them are as small as without logs.

use crate::Loss;
use tracing::debug;
use vwafer_base::{Address, Time};

/// A packet is lost on its way to the synapse drivers.
#[cold]
pub fn dropped(time: Time, loss: Loss, address: Option<Address>) {
    if loss.is_on_link() {
        dropped_on_link(time, loss.place(), loss.cause(), address.map(Address::index));
    } else {
        debug!(
            target: "vwafer::bus",
            time_ns = time.hardware_ns(),
            place = loss.place(),
            cause = loss.cause(),
            address = address.map(Address::index),
            "packet dropped"
        );
    }
}

/// A packet is lost between a chip and its host.
#[cold]
pub fn dropped_on_link(time: Time, place: &str, cause: &str, address: Option<usize>) {
    let time_ns = time.hardware_ns();
    debug!(target: "vwafer::link", time_ns, place, cause, address, "packet dropped");
}

/// A packet from the host that was meant for the time `due` has to wait at `place` until `released`.
#[cold]
pub fn late_on_link(due: Time, released: Time, place: &str, address: usize) {
    debug!(
        target: "vwafer::link",
        time_ns = due.hardware_ns(),
        place,
        late_ns = (released - due).hardware_ns(),
        address,
        "packet late"
    );
}
