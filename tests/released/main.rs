//! What users have written against each release still compiles and runs. See docs/compatibility.md.

#[rustfmt::skip]
#[allow(warnings, clippy::all, reason = "it is frozen, and cannot follow new lints")]
#[path = "0.1.0/client.rs"]
mod client;

#[rustfmt::skip]
#[path = "0.1.0/interface.rs"]
mod interface_0_1_0;

#[rustfmt::skip]
#[path = "0.2.0/interface.rs"]
mod interface_0_2_0;
