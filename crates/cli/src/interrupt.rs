//! Ctrl-C, for the commands that can stop and go on later.

use std::sync::atomic::{AtomicBool, Ordering};

/// The exit status with which a shell reports a command that Ctrl-C has ended.
pub const INTERRUPTED: u8 = 130;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Installs the handler. The first Ctrl-C asks for an orderly stop, and the second exits at once.
pub fn listen() -> Result<(), ctrlc::Error> {
    ctrlc::set_handler(|| {
        if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(INTERRUPTED.into());
        }
    })
}

pub fn is_asked() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}
