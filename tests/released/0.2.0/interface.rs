// The public items of the crate, as uses that must go on compiling. `just lock-release` wrote this.
#![allow(warnings, clippy::all)]

// vwafer::Address
const _: () = { const VALUE: usize = <vwafer::Address>::COUNT; };
const _: () = { fn call(a0: usize) -> std::result::Result<vwafer::Address, vwafer::OutOfRange> { <vwafer::Address>::new(a0) } };
const _: () = { const fn call(a0: vwafer::Address) -> usize { a0.index() } };
const _: () = { fn call() -> impl std::iter::DoubleEndedIterator<Item = vwafer::Address> + std::iter::ExactSizeIterator + std::clone::Clone { <vwafer::Address>::all() } };
const _: () = { const fn call(a0: vwafer::Address) -> u8 { a0.strobe() } };
const _: () = { const fn call(a0: vwafer::Address) -> u8 { a0.decoder() } };
const _: () = { fn needs<X: std::convert::From<vwafer::Address>>() {} fn has() { needs::<usize>() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::convert::TryFrom<usize, Error = vwafer::OutOfRange> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Address>() } };

// vwafer::BioTime
const _: () = { const fn call(a0: f64) -> vwafer::BioTime { <vwafer::BioTime>::ms(a0) } };
const _: () = { const fn call(a0: f64) -> vwafer::BioTime { <vwafer::BioTime>::s(a0) } };
const _: () = { const fn call(a0: vwafer::BioTime) -> f64 { a0.as_ms() } };
const _: () = { const fn call(a0: vwafer::BioTime) -> f64 { a0.as_s() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::cmp::PartialOrd + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::BioTime>() } };

// vwafer::BlockSummary
const _: () = { fn with(x: &vwafer::BlockSummary) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::BlockSummary) { let _: *const usize = &raw const x.synapses; } };
const _: () = { fn with(x: &vwafer::BlockSummary) { let _: *const usize = &raw const x.plastic; } };
const _: () = { fn with(x: &vwafer::BlockSummary) { let _: *const f64 = &raw const x.top_level; } };
const _: () = { fn with(x: &vwafer::BlockSummary) { let _: *const f64 = &raw const x.mean_level; } };
const _: () = { fn with(x: &vwafer::BlockSummary) { let _: *const std::vec::Vec<usize> = &raw const x.histogram; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::BlockSummary>() } };

// vwafer::Bus
const _: () = { fn with(x: &vwafer::Bus) { if let vwafer::Bus::Output { 0: y, .. } = x { let _: *const vwafer::Channel = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::Bus) { let _: vwafer::Bus = vwafer::Bus::Output(loop {}); } };
const _: () = { fn with(x: &vwafer::Bus) { if let vwafer::Bus::Input { 0: y, .. } = x { let _: *const vwafer::InputBus = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::Bus) { let _: vwafer::Bus = vwafer::Bus::Input(loop {}); } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Bus>() } };

// vwafer::Capacitors
const _: () = { fn with(x: &vwafer::Capacitors) { let _: *const f64 = &raw const x.causal; } };
const _: () = { fn with(x: &vwafer::Capacitors) { let _: *const f64 = &raw const x.acausal; } };
const _: () = { fn with(x: &vwafer::Capacitors) { let _: vwafer::Capacitors = vwafer::Capacitors { causal: loop {}, acausal: loop {} }; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Capacitors>() } };

// vwafer::Channel
const _: () = { const VALUE: usize = <vwafer::Channel>::COUNT; };
const _: () = { fn call(a0: usize) -> std::result::Result<vwafer::Channel, vwafer::OutOfRange> { <vwafer::Channel>::new(a0) } };
const _: () = { const fn call(a0: vwafer::Channel) -> usize { a0.index() } };
const _: () = { fn call() -> impl std::iter::DoubleEndedIterator<Item = vwafer::Channel> + std::iter::ExactSizeIterator + std::clone::Clone { <vwafer::Channel>::all() } };
const _: () = { fn needs<X: std::convert::From<vwafer::Channel>>() {} fn has() { needs::<usize>() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::convert::TryFrom<usize, Error = vwafer::OutOfRange> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Channel>() } };

// vwafer::ChipId
const _: () = { const VALUE: usize = <vwafer::ChipId>::COUNT; };
const _: () = { fn call(a0: usize) -> std::result::Result<vwafer::ChipId, vwafer::OutOfRange> { <vwafer::ChipId>::new(a0) } };
const _: () = { const fn call(a0: vwafer::ChipId) -> usize { a0.index() } };
const _: () = { fn call() -> impl std::iter::DoubleEndedIterator<Item = vwafer::ChipId> + std::iter::ExactSizeIterator + std::clone::Clone { <vwafer::ChipId>::all() } };
const _: () = { const VALUE: (usize, usize) = <vwafer::ChipId>::GRID; };
const _: () = { const fn call(a0: vwafer::ChipId) -> (usize, usize) { a0.xy() } };
const _: () = { fn call(a0: usize, a1: usize) -> std::option::Option<vwafer::ChipId> { <vwafer::ChipId>::at(a0, a1) } };
const _: () = { fn call(a0: vwafer::ChipId) -> usize { a0.reticle() } };
const _: () = { fn needs<X: std::convert::From<vwafer::ChipId>>() {} fn has() { needs::<usize>() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::convert::TryFrom<usize, Error = vwafer::OutOfRange> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::ChipId>() } };

// vwafer::ChipSummary
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const usize = &raw const x.chip; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const usize = &raw const x.x; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const usize = &raw const x.y; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const usize = &raw const x.neurons; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const usize = &raw const x.circuits; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const usize = &raw const x.drivers; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const usize = &raw const x.synapses; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const usize = &raw const x.horizontal_buses; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const usize = &raw const x.vertical_buses; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const usize = &raw const x.east_buses; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const usize = &raw const x.south_buses; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const usize = &raw const x.lost_synapses; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const u64 = &raw const x.spikes; } };
const _: () = { fn with(x: &vwafer::ChipSummary) { let _: *const u64 = &raw const x.dropped_events; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::ChipSummary>() } };

// vwafer::Column
const _: () = { const VALUE: usize = <vwafer::Column>::COUNT; };
const _: () = { fn call(a0: usize) -> std::result::Result<vwafer::Column, vwafer::OutOfRange> { <vwafer::Column>::new(a0) } };
const _: () = { const fn call(a0: vwafer::Column) -> usize { a0.index() } };
const _: () = { fn call() -> impl std::iter::DoubleEndedIterator<Item = vwafer::Column> + std::iter::ExactSizeIterator + std::clone::Clone { <vwafer::Column>::all() } };
const _: () = { fn needs<X: std::convert::From<vwafer::Column>>() {} fn has() { needs::<usize>() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::convert::TryFrom<usize, Error = vwafer::OutOfRange> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Column>() } };

// vwafer::Connection
const _: () = { fn with(x: &vwafer::Connection) { let _: *const usize = &raw const x.source; } };
const _: () = { fn with(x: &vwafer::Connection) { let _: *const usize = &raw const x.target; } };
const _: () = { fn with(x: &vwafer::Connection) { let _: *const std::option::Option<vwafer::ChipId> = &raw const x.chip; } };
const _: () = { fn with(x: &vwafer::Connection) { let _: *const std::option::Option<vwafer::SpikeyHalf> = &raw const x.spikey_half; } };
const _: () = { fn with(x: &vwafer::Connection) { let _: *const vwafer::Row = &raw const x.row; } };
const _: () = { fn with(x: &vwafer::Connection) { let _: *const vwafer::Column = &raw const x.column; } };
const _: () = { fn with(x: &vwafer::Connection) { let _: *const f64 = &raw const x.level; } };
const _: () = { fn with(x: &vwafer::Connection) { let _: *const f64 = &raw const x.weight_nS; } };
const _: () = { fn with(x: &vwafer::Connection) { let _: *const vwafer::BioTime = &raw const x.delay; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Connection>() } };

// vwafer::Driver
const _: () = { const VALUE: usize = <vwafer::Driver>::COUNT; };
const _: () = { fn call(a0: usize) -> std::result::Result<vwafer::Driver, vwafer::OutOfRange> { <vwafer::Driver>::new(a0) } };
const _: () = { const fn call(a0: vwafer::Driver) -> usize { a0.index() } };
const _: () = { fn call() -> impl std::iter::DoubleEndedIterator<Item = vwafer::Driver> + std::iter::ExactSizeIterator + std::clone::Clone { <vwafer::Driver>::all() } };
const _: () = { const fn call(a0: vwafer::Driver) -> [vwafer::Row; 2] { a0.rows() } };
const _: () = { const fn call(a0: vwafer::Driver) -> vwafer::Half { a0.half() } };
const _: () = { const fn call(a0: vwafer::Driver) -> usize { a0.quadrant() } };
const _: () = { fn needs<X: std::convert::From<vwafer::Driver>>() {} fn has() { needs::<usize>() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::convert::TryFrom<usize, Error = vwafer::OutOfRange> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Driver>() } };

// vwafer::EnvironmentSummary
const _: () = { fn with(x: &vwafer::EnvironmentSummary) { let _: *const u64 = &raw const x.trials; } };
const _: () = { fn with(x: &vwafer::EnvironmentSummary) { let _: *const std::option::Option<f64> = &raw const x.first_reward; } };
const _: () = { fn with(x: &vwafer::EnvironmentSummary) { let _: *const std::option::Option<f64> = &raw const x.last_reward; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::EnvironmentSummary>() } };

// vwafer::Error
const _: () = { fn call<'this>(a0: &'this vwafer::Error) -> &'this str { a0.message() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Error) -> std::option::Option<&'this str> { a0.field() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Error) -> std::option::Option<&'this vwafer::Location> { a0.location() } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::convert::From<vwafer::OutOfRange> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Error>() } };

// vwafer::EventSummary
const _: () = { fn with(x: &vwafer::EventSummary) { let _: *const u64 = &raw const x.sent; } };
const _: () = { fn with(x: &vwafer::EventSummary) { let _: *const u64 = &raw const x.delivered; } };
const _: () = { fn with(x: &vwafer::EventSummary) { let _: *const u64 = &raw const x.unheard; } };
const _: () = { fn with(x: &vwafer::EventSummary) { let _: *const u64 = &raw const x.dropped; } };
const _: () = { fn with(x: &vwafer::EventSummary) { let _: *const u64 = &raw const x.in_flight; } };
const _: () = { fn with(x: &vwafer::EventSummary) { let _: *const std::vec::Vec<vwafer::LossSummary> = &raw const x.losses; } };
const _: () = { fn with(x: &vwafer::EventSummary) { let _: *const u64 = &raw const x.relayed; } };
const _: () = { fn with(x: &vwafer::EventSummary) { let _: *const u64 = &raw const x.postponed; } };
const _: () = { fn with(x: &vwafer::EventSummary) { let _: *const std::option::Option<vwafer::LinkSummary> = &raw const x.outward; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::EventSummary>() } };

// vwafer::Experiment
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const std::string::String = &raw const x.title; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const f64 = &raw const x.duration_s; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const f64 = &raw const x.step_ms; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const vwafer::config::Solver = &raw const x.solver; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const u64 = &raw const x.seed; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const vwafer::config::Hardware = &raw const x.hardware; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const vwafer::config::Chip = &raw const x.chip; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const std::option::Option<vwafer::config::Wafer> = &raw const x.wafer; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const std::option::Option<vwafer::config::Network> = &raw const x.network; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const vwafer::config::Spikey = &raw const x.spikey; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const std::vec::Vec<vwafer::config::Stimulus> = &raw const x.stimuli; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const std::vec::Vec<vwafer::config::Current> = &raw const x.currents; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const std::option::Option<vwafer::config::Environment> = &raw const x.environment; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const vwafer::config::Check = &raw const x.check; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const std::vec::Vec<vwafer::config::Metric> = &raw const x.metrics; } };
const _: () = { fn with(x: &vwafer::Experiment) { let _: *const std::vec::Vec<vwafer::config::Probe> = &raw const x.probes; } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<std::string::String>) -> vwafer::Experiment { a0.title(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<f64>) -> vwafer::Experiment { a0.duration_s(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<f64>) -> vwafer::Experiment { a0.step_ms(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<vwafer::config::Solver>) -> vwafer::Experiment { a0.solver(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: u64) -> vwafer::Experiment { a0.seed(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<vwafer::config::Hardware>) -> vwafer::Experiment { a0.hardware(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<vwafer::config::Chip>) -> vwafer::Experiment { a0.chip(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<vwafer::config::Wafer>) -> vwafer::Experiment { a0.wafer(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<vwafer::config::Network>) -> vwafer::Experiment { a0.network(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<vwafer::config::Spikey>) -> vwafer::Experiment { a0.spikey(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Stimulus>>) -> vwafer::Experiment { a0.stimuli(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Current>>) -> vwafer::Experiment { a0.currents(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<vwafer::config::Environment>) -> vwafer::Experiment { a0.environment(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<vwafer::config::Check>) -> vwafer::Experiment { a0.check(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Metric>>) -> vwafer::Experiment { a0.metrics(a1) } };
const _: () = { fn call(a0: vwafer::Experiment, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Probe>>) -> vwafer::Experiment { a0.probes(a1) } };
const _: () = { fn call(a0: impl std::convert::AsRef<std::path::Path>) -> vwafer::Result<vwafer::Experiment> { <vwafer::Experiment>::load(a0) } };
const _: () = { fn call(a0: &str) -> vwafer::Result<vwafer::Experiment> { <vwafer::Experiment>::from_ron(a0) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Experiment) -> vwafer::Result<std::string::String> { a0.to_ron() } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Experiment, a1: &str, a2: &str) -> vwafer::Result<()> { a0.set(a1, a2) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Experiment>() } };

// vwafer::GroupSummary
const _: () = { fn with(x: &vwafer::GroupSummary) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::GroupSummary) { let _: *const std::ops::Range<usize> = &raw const x.neurons; } };
const _: () = { fn with(x: &vwafer::GroupSummary) { let _: *const u64 = &raw const x.spikes; } };
const _: () = { fn with(x: &vwafer::GroupSummary) { let _: *const f64 = &raw const x.mean_rate_hz; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::GroupSummary>() } };

// vwafer::Half
const _: () = { fn with(x: &vwafer::Half) { let _: vwafer::Half = vwafer::Half::Top; } };
const _: () = { fn with(x: &vwafer::Half) { let _: vwafer::Half = vwafer::Half::Bottom; } };
const _: () = { fn with(x: &vwafer::Half) { match x { vwafer::Half::Top { .. } | vwafer::Half::Bottom { .. } => {} } } };
const _: () = { const VALUE: [vwafer::Half; 2] = <vwafer::Half>::BOTH; };
const _: () = { const fn call(a0: vwafer::Half) -> usize { a0.index() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Half>() } };

// vwafer::Imported
const _: () = { fn with(x: &vwafer::Imported) { let _: *const &'static str = &raw const x.format; } };
const _: () = { fn with(x: &vwafer::Imported) { let _: *const std::option::Option<std::path::PathBuf> = &raw const x.recording; } };
const _: () = { fn with(x: &vwafer::Imported) { let _: *const std::vec::Vec<std::string::String> = &raw const x.left_out; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Imported>() } };

// vwafer::InputBus
const _: () = { const VALUE: usize = <vwafer::InputBus>::COUNT; };
const _: () = { fn call(a0: usize) -> std::result::Result<vwafer::InputBus, vwafer::OutOfRange> { <vwafer::InputBus>::new(a0) } };
const _: () = { const fn call(a0: vwafer::InputBus) -> usize { a0.index() } };
const _: () = { fn call() -> impl std::iter::DoubleEndedIterator<Item = vwafer::InputBus> + std::iter::ExactSizeIterator + std::clone::Clone { <vwafer::InputBus>::all() } };
const _: () = { fn needs<X: std::convert::From<vwafer::InputBus>>() {} fn has() { needs::<usize>() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::convert::TryFrom<usize, Error = vwafer::OutOfRange> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::InputBus>() } };

// vwafer::LinkSummary
const _: () = { fn with(x: &vwafer::LinkSummary) { let _: *const u64 = &raw const x.sent; } };
const _: () = { fn with(x: &vwafer::LinkSummary) { let _: *const u64 = &raw const x.recorded; } };
const _: () = { fn with(x: &vwafer::LinkSummary) { let _: *const u64 = &raw const x.in_flight; } };
const _: () = { fn with(x: &vwafer::LinkSummary) { let _: *const std::vec::Vec<vwafer::LossSummary> = &raw const x.losses; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::LinkSummary>() } };

// vwafer::Location
const _: () = { fn with(x: &vwafer::Location) { let _: *const std::path::PathBuf = &raw const x.file; } };
const _: () = { fn with(x: &vwafer::Location) { let _: *const usize = &raw const x.line; } };
const _: () = { fn with(x: &vwafer::Location) { let _: *const usize = &raw const x.column; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Location>() } };

// vwafer::LossSummary
const _: () = { fn with(x: &vwafer::LossSummary) { let _: *const &'static str = &raw const x.place; } };
const _: () = { fn with(x: &vwafer::LossSummary) { let _: *const &'static str = &raw const x.cause; } };
const _: () = { fn with(x: &vwafer::LossSummary) { let _: *const u64 = &raw const x.events; } };
const _: () = { fn with(x: &vwafer::LossSummary) { let _: *const std::vec::Vec<usize> = &raw const x.chips; } };
const _: () = { fn with(x: &vwafer::LossSummary) { let _: *const std::option::Option<&'static str> = &raw const x.remedy; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::LossSummary>() } };

// vwafer::Mapping
const _: () = { fn call(a0: &vwafer::Experiment) -> vwafer::Result<vwafer::Mapping> { <vwafer::Mapping>::new(a0) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Mapping) -> &'this vwafer::Simulation { a0.simulation() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Mapping) -> vwafer::Experiment { a0.experiment() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Mapping, a1: &mut vwafer::ResultFolder) -> vwafer::Result<()> { a0.write(a1) } };
const _: () = { fn needs<X: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Mapping>() } };

// vwafer::MappingSummary
const _: () = { fn with(x: &vwafer::MappingSummary) { let _: *const usize = &raw const x.requested; } };
const _: () = { fn with(x: &vwafer::MappingSummary) { let _: *const usize = &raw const x.realised; } };
const _: () = { fn with(x: &vwafer::MappingSummary) { let _: *const f64 = &raw const x.loss; } };
const _: () = { fn with(x: &vwafer::MappingSummary) { let _: *const f64 = &raw const x.allowed_loss; } };
const _: () = { fn with(x: &vwafer::MappingSummary) { let _: *const std::vec::Vec<vwafer::PopulationSummary> = &raw const x.populations; } };
const _: () = { fn with(x: &vwafer::MappingSummary) { let _: *const std::vec::Vec<vwafer::ProjectionSummary> = &raw const x.projections; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::MappingSummary>() } };

// vwafer::NeuronState
const _: () = { fn with(x: &vwafer::NeuronState) { let _: *const f64 = &raw const x.v_mV; } };
const _: () = { fn with(x: &vwafer::NeuronState) { let _: *const f64 = &raw const x.w_pA; } };
const _: () = { fn with(x: &vwafer::NeuronState) { let _: *const f64 = &raw const x.g_exc_nS; } };
const _: () = { fn with(x: &vwafer::NeuronState) { let _: *const f64 = &raw const x.g_inh_nS; } };
const _: () = { fn with(x: &vwafer::NeuronState) { let _: *const bool = &raw const x.refractory; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::NeuronState>() } };

// vwafer::Note
const _: () = { fn with(x: &vwafer::Note) { let _: *const vwafer::NoteKind = &raw const x.kind; } };
const _: () = { fn with(x: &vwafer::Note) { let _: *const std::string::String = &raw const x.field; } };
const _: () = { fn with(x: &vwafer::Note) { let _: *const std::string::String = &raw const x.text; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Note>() } };

// vwafer::NoteKind
const _: () = { fn with(x: &vwafer::NoteKind) { let _: vwafer::NoteKind = vwafer::NoteKind::Warning; } };
const _: () = { fn with(x: &vwafer::NoteKind) { let _: vwafer::NoteKind = vwafer::NoteKind::Clipped; } };
const _: () = { fn with(x: &vwafer::NoteKind) { let _: vwafer::NoteKind = vwafer::NoteKind::Shared; } };
const _: () = { fn with(x: &vwafer::NoteKind) { let _: vwafer::NoteKind = vwafer::NoteKind::Rounded; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::NoteKind>() } };

// vwafer::OutOfRange
const _: () = { fn needs<X: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::OutOfRange>() } };

// vwafer::PopulationSummary
const _: () = { fn with(x: &vwafer::PopulationSummary) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::PopulationSummary) { let _: *const usize = &raw const x.neurons; } };
const _: () = { fn with(x: &vwafer::PopulationSummary) { let _: *const usize = &raw const x.circuits; } };
const _: () = { fn with(x: &vwafer::PopulationSummary) { let _: *const std::vec::Vec<usize> = &raw const x.chips; } };
const _: () = { fn with(x: &vwafer::PopulationSummary) { let _: *const std::vec::Vec<usize> = &raw const x.places; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::PopulationSummary>() } };

// vwafer::ProcessorSummary
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const std::option::Option<usize> = &raw const x.chip; } };
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const std::string::String = &raw const x.program; } };
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const u64 = &raw const x.image_bytes; } };
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const f64 = &raw const x.clock_mhz; } };
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const u64 = &raw const x.cycles; } };
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const u64 = &raw const x.awake_cycles; } };
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const u64 = &raw const x.instructions; } };
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const u64 = &raw const x.sweeps; } };
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const f64 = &raw const x.longest_sweep_ms; } };
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const f64 = &raw const x.synapses_per_s; } };
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const usize = &raw const x.mail_waiting; } };
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const u64 = &raw const x.mail_dropped; } };
const _: () = { fn with(x: &vwafer::ProcessorSummary) { let _: *const std::vec::Vec<vwafer::epp::Finding> = &raw const x.faults; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::ProcessorSummary>() } };

// vwafer::ProjectionSummary
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const usize = &raw const x.requested; } };
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const usize = &raw const x.realised; } };
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const usize = &raw const x.lost_for_buses; } };
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const usize = &raw const x.lost_for_drivers; } };
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const usize = &raw const x.zero_weights; } };
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const usize = &raw const x.clipped_weights; } };
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const f64 = &raw const x.requested_mean_nS; } };
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const std::option::Option<f64> = &raw const x.realised_mean_nS; } };
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const std::option::Option<[f64; 3]> = &raw const x.delay_ms; } };
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const f64 = &raw const x.weight_error; } };
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const std::option::Option<[f64; 3]> = &raw const x.requested_delay_ms; } };
const _: () = { fn with(x: &vwafer::ProjectionSummary) { let _: *const std::option::Option<f64> = &raw const x.delay_error_ms; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::ProjectionSummary>() } };

// vwafer::Recording
const _: () = { fn with(x: &vwafer::Recording) { let _: *const std::vec::Vec<vwafer::Spike> = &raw const x.spikes; } };
const _: () = { fn with(x: &vwafer::Recording) { let _: *const std::vec::Vec<vwafer::Trace> = &raw const x.traces; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Recording>() } };

// vwafer::Result
const _: () = { fn same<T>(x: vwafer::Result<T>) -> std::result::Result<T, vwafer::Error> { x } };

// vwafer::ResultFolder
const _: () = { fn call<'this>(a0: &'this mut vwafer::ResultFolder, a1: &vwafer::Experiment) -> vwafer::Result<()> { a0.add_set_up(a1) } };
const _: () = { fn call(a0: impl std::convert::AsRef<std::path::Path>) -> vwafer::Result<vwafer::ResultFolder> { <vwafer::ResultFolder>::create(a0) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::ResultFolder, a1: &vwafer::Recording) -> vwafer::Result<()> { a0.append(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::ResultFolder, a1: &str, a2: impl std::convert::AsRef<[u8]>) -> vwafer::Result<()> { a0.add(a1, a2) } };
const _: () = { fn call(a0: vwafer::ResultFolder) -> vwafer::Result<std::vec::Vec<std::path::PathBuf>> { a0.finish() } };
const _: () = { fn needs<X: std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::ResultFolder>() } };

// vwafer::Row
const _: () = { const VALUE: usize = <vwafer::Row>::COUNT; };
const _: () = { fn call(a0: usize) -> std::result::Result<vwafer::Row, vwafer::OutOfRange> { <vwafer::Row>::new(a0) } };
const _: () = { const fn call(a0: vwafer::Row) -> usize { a0.index() } };
const _: () = { fn call() -> impl std::iter::DoubleEndedIterator<Item = vwafer::Row> + std::iter::ExactSizeIterator + std::clone::Clone { <vwafer::Row>::all() } };
const _: () = { const fn call(a0: vwafer::Row) -> vwafer::Half { a0.half() } };
const _: () = { const fn call(a0: vwafer::Row) -> vwafer::Driver { a0.driver() } };
const _: () = { fn needs<X: std::convert::From<vwafer::Row>>() {} fn has() { needs::<usize>() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::convert::TryFrom<usize, Error = vwafer::OutOfRange> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Row>() } };

// vwafer::Simulation
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: vwafer::ChipId) -> vwafer::Result<()> { a0.focus(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: &str, a2: usize) -> vwafer::Result<vwafer::NeuronState> { a0.neuron(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: &str, a2: usize) -> vwafer::Result<(vwafer::Bus, vwafer::Address)> { a0.address_of(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: &str, a2: usize) -> vwafer::Result<std::option::Option<vwafer::ChipId>> { a0.chip_of(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: &str, a2: usize, a3: vwafer::BioTime) -> vwafer::Result<()> { a0.inject(a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: vwafer::Bus, a2: vwafer::Address, a3: vwafer::BioTime) -> vwafer::Result<()> { a0.inject_event(a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: &str, a2: usize, a3: vwafer::BioTime) -> vwafer::Result<()> { a0.fire(a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: &str, a2: usize, a3: f64) -> vwafer::Result<()> { a0.set_current(a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: i32) -> vwafer::Result<()> { a0.send(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: &str) -> vwafer::Result<std::vec::Vec<i32>> { a0.variable(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: &str, a2: &[i32]) -> vwafer::Result<()> { a0.set_variable(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: vwafer::Unit, a2: u16) -> vwafer::Result<u32> { a0.read_register(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: vwafer::Unit, a2: u16, a3: u32) -> vwafer::Result<()> { a0.write_register(a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: impl std::convert::AsRef<std::path::Path>) -> vwafer::Result<()> { a0.save(a1) } };
const _: () = { fn call(a0: impl std::convert::AsRef<std::path::Path>) -> vwafer::Result<vwafer::Simulation> { <vwafer::Simulation>::load(a0) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation) -> vwafer::Summary { a0.summary() } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: vwafer::SpikeyHalf) -> vwafer::Result<()> { a0.focus_half(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: vwafer::Row, a2: vwafer::Column) -> vwafer::Result<f64> { a0.weight(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: vwafer::Row, a2: vwafer::Column, a3: f64) -> vwafer::Result<()> { a0.set_weight(a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: &str) -> vwafer::Result<std::vec::Vec<(vwafer::Row, vwafer::Column)>> { a0.synapses(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: &str) -> vwafer::Result<std::vec::Vec<vwafer::Connection>> { a0.connections(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: &str) -> vwafer::Result<std::vec::Vec<f64>> { a0.weights(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: &str, a2: &[f64]) -> vwafer::Result<()> { a0.set_weights(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: vwafer::Row, a2: vwafer::Column) -> vwafer::Result<vwafer::Capacitors> { a0.capacitors(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: vwafer::Row, a2: vwafer::Column, a3: vwafer::Capacitors) -> vwafer::Result<()> { a0.set_capacitors(a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: &str) -> vwafer::Result<std::vec::Vec<vwafer::Capacitors>> { a0.take_capacitors(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: vwafer::Driver, a2: vwafer::Address) -> vwafer::Result<f64> { a0.stp_state(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: impl std::ops::FnMut(&vwafer::Trial, &mut vwafer::Simulation) -> vwafer::Result<f64>) -> vwafer::Result<()> { a0.run_with(a1) } };
const _: () = { fn call(a0: &vwafer::Experiment) -> vwafer::Result<vwafer::Simulation> { <vwafer::Simulation>::new(a0) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation) -> vwafer::Result<()> { a0.reset() } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: std::num::NonZeroUsize) { a0.set_threads(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation) -> &'this vwafer::Experiment { a0.experiment() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation) -> &'this [vwafer::Note] { a0.notes() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation) -> vwafer::BioTime { a0.now() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation) -> u64 { a0.cycle() } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation) -> vwafer::Result<()> { a0.run() } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: vwafer::BioTime) -> vwafer::Result<()> { a0.run_until(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: vwafer::BioTime) -> vwafer::Result<()> { a0.run_for(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation, a1: u64) -> vwafer::Result<()> { a0.step_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation) -> &'this [vwafer::Spike] { a0.spikes() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation) -> usize { a0.neurons() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: &str, a2: usize) -> vwafer::Result<std::vec::Vec<vwafer::BioTime>> { a0.spike_times(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation, a1: &str) -> vwafer::Result<&'this vwafer::Trace> { a0.trace(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Simulation) -> vwafer::Recording { a0.take_recording() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Simulation) -> f64 { a0.samples_per_second() } };
const _: () = { fn needs<X: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Simulation>() } };

// vwafer::Spike
const _: () = { fn with(x: &vwafer::Spike) { let _: *const vwafer::BioTime = &raw const x.time; } };
const _: () = { fn with(x: &vwafer::Spike) { let _: *const usize = &raw const x.neuron; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Spike>() } };

// vwafer::SpikeList
const _: () = { fn with(x: &vwafer::SpikeList) { let _: *const std::vec::Vec<vwafer::Spike> = &raw const x.spikes; } };
const _: () = { fn with(x: &vwafer::SpikeList) { let _: *const &'static str = &raw const x.format; } };
const _: () = { fn with(x: &vwafer::SpikeList) { let _: *const std::vec::Vec<std::string::String> = &raw const x.notes; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::SpikeList>() } };

// vwafer::SpikeyHalf
const _: () = { fn with(x: &vwafer::SpikeyHalf) { let _: vwafer::SpikeyHalf = vwafer::SpikeyHalf::Left; } };
const _: () = { fn with(x: &vwafer::SpikeyHalf) { let _: vwafer::SpikeyHalf = vwafer::SpikeyHalf::Right; } };
const _: () = { fn with(x: &vwafer::SpikeyHalf) { match x { vwafer::SpikeyHalf::Left { .. } | vwafer::SpikeyHalf::Right { .. } => {} } } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::SpikeyHalf>() } };

// vwafer::Summary
const _: () = { fn with(x: &vwafer::Summary) { let _: *const u32 = &raw const x.version; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const &'static str = &raw const x.release; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const std::string::String = &raw const x.title; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const vwafer::config::ChipKind = &raw const x.hardware; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const u64 = &raw const x.seed; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const u64 = &raw const x.chip_seed; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const std::vec::Vec<std::string::String> = &raw const x.limits; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const f64 = &raw const x.biological_s; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const bool = &raw const x.partial; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const usize = &raw const x.neurons; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const usize = &raw const x.synapses; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const u64 = &raw const x.output_spikes; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const f64 = &raw const x.mean_rate_hz; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const std::option::Option<f64> = &raw const x.mean_level; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const std::option::Option<f64> = &raw const x.top_level_share; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const [std::option::Option<f64>; 2] = &raw const x.controller_hz; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const u64 = &raw const x.weight_changes; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const std::vec::Vec<vwafer::GroupSummary> = &raw const x.groups; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const std::vec::Vec<vwafer::BlockSummary> = &raw const x.blocks; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const vwafer::EventSummary = &raw const x.events; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const std::vec::Vec<vwafer::ChipSummary> = &raw const x.chips; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const std::option::Option<vwafer::MappingSummary> = &raw const x.mapping; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const std::vec::Vec<vwafer::ProcessorSummary> = &raw const x.processors; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const std::option::Option<vwafer::ProcessorSummary> = &raw const x.processor; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const std::option::Option<vwafer::EnvironmentSummary> = &raw const x.environment; } };
const _: () = { fn with(x: &vwafer::Summary) { let _: *const std::vec::Vec<vwafer::Note> = &raw const x.notes; } };
const _: () = { fn call<'this>(a0: &'this vwafer::Summary) -> std::vec::Vec<vwafer::epp::Finding> { a0.faults() } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Summary>() } };

// vwafer::Trace
const _: () = { fn call<'this>(a0: &'this vwafer::Trace) -> &'this str { a0.name() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Trace) -> &'this str { a0.unit() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Trace) -> &'this [std::string::String] { a0.columns() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Trace) -> bool { a0.is_sampled() } };
const _: () = { fn call<'this>(a0: &'this vwafer::Trace) -> std::slice::ChunksExact<'this, f64> { a0.rows() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Trace>() } };

// vwafer::Trial
const _: () = { fn with(x: &vwafer::Trial) { let _: *const u64 = &raw const x.number; } };
const _: () = { fn with(x: &vwafer::Trial) { let _: *const vwafer::BioTime = &raw const x.start; } };
const _: () = { fn with(x: &vwafer::Trial) { let _: *const std::vec::Vec<vwafer::Spike> = &raw const x.spikes; } };
const _: () = { fn call<'this>(a0: &'this vwafer::Trial, a1: &str) -> vwafer::Result<std::vec::Vec<std::vec::Vec<f64>>> { a0.trains_ms(a1) } };
const _: () = { fn needs<X: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Trial>() } };

// vwafer::Unit
const _: () = { fn with(x: &vwafer::Unit) { if let vwafer::Unit::Controller { 0: y, .. } = x { let _: *const vwafer::Half = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::Unit) { let _: vwafer::Unit = vwafer::Unit::Controller(loop {}); } };
const _: () = { fn with(x: &vwafer::Unit) { let _: vwafer::Unit = vwafer::Unit::Mergers; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Unit>() } };

// vwafer::bench::BusBench
const _: () = { fn call(a0: &vwafer::config::Hardware, a1: &[vwafer::config::Route]) -> vwafer::Result<vwafer::bench::BusBench> { <vwafer::bench::BusBench>::new(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::BusBench, a1: usize, a2: usize, a3: u64) -> vwafer::Result<()> { a0.spike(a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::BusBench, a1: usize, a2: usize, a3: u64) -> vwafer::Result<()> { a0.packet(a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::BusBench, a1: u64) -> vwafer::Result<()> { a0.step_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::BusBench) -> u64 { a0.cycle() } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::BusBench) -> &'this [vwafer::bench::Delivered] { a0.delivered() } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::BusBench) -> &'this [vwafer::bench::Dropped] { a0.dropped() } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::BusBench) -> u64 { a0.in_flight() } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::BusBench, a1: u16) -> vwafer::Result<u32> { a0.read_register(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::BusBench, a1: u16, a2: u32) -> vwafer::Result<()> { a0.write_register(a1, a2) } };
const _: () = { fn needs<X: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::bench::BusBench>() } };

// vwafer::bench::Delivered
const _: () = { fn with(x: &vwafer::bench::Delivered) { let _: *const u64 = &raw const x.cycle; } };
const _: () = { fn with(x: &vwafer::bench::Delivered) { let _: *const usize = &raw const x.output; } };
const _: () = { fn with(x: &vwafer::bench::Delivered) { let _: *const usize = &raw const x.address; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::bench::Delivered>() } };

// vwafer::bench::Dropped
const _: () = { fn with(x: &vwafer::bench::Dropped) { let _: *const u64 = &raw const x.cycle; } };
const _: () = { fn with(x: &vwafer::bench::Dropped) { let _: *const usize = &raw const x.address; } };
const _: () = { fn with(x: &vwafer::bench::Dropped) { let _: *const &'static str = &raw const x.place; } };
const _: () = { fn with(x: &vwafer::bench::Dropped) { let _: *const &'static str = &raw const x.cause; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::bench::Dropped>() } };

// vwafer::bench::ProcessorBench
const _: () = { fn call(a0: &vwafer::config::ProcessorSpec, a1: &vwafer::config::Program) -> vwafer::Result<vwafer::bench::ProcessorBench> { <vwafer::bench::ProcessorBench>::new(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::ProcessorBench, a1: u64) -> vwafer::Result<()> { a0.step_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::ProcessorBench, a1: u64) -> u64 { a0.step_instructions(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::ProcessorBench, a1: u64) -> vwafer::Result<bool> { a0.run_until_asleep(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::ProcessorBench) { a0.ring_doorbell() } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::ProcessorBench) -> u64 { a0.cycle() } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::ProcessorBench) -> u64 { a0.instructions() } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::ProcessorBench) -> bool { a0.is_asleep() } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::ProcessorBench) -> std::option::Option<std::string::String> { a0.next_instruction() } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::ProcessorBench) -> std::vec::Vec<vwafer::epp::Finding> { a0.faults() } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::ProcessorBench, a1: &str) -> vwafer::Result<u32> { a0.register(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::ProcessorBench, a1: &str, a2: u32) -> vwafer::Result<()> { a0.set_register(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::ProcessorBench, a1: u32, a2: usize) -> vwafer::Result<std::vec::Vec<u8>> { a0.read_memory(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::ProcessorBench, a1: u32, a2: &[u8]) -> vwafer::Result<()> { a0.write_memory(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::ProcessorBench, a1: &str) -> vwafer::Result<std::vec::Vec<i32>> { a0.variable(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::ProcessorBench, a1: &str, a2: &[i32]) -> vwafer::Result<()> { a0.set_variable(a1, a2) } };
const _: () = { fn needs<X: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::bench::ProcessorBench>() } };

// vwafer::bench::StpBench
const _: () = { fn call(a0: &vwafer::config::Hardware, a1: &vwafer::config::Stp) -> vwafer::Result<vwafer::bench::StpBench> { <vwafer::bench::StpBench>::new(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::StpBench) -> &'this [vwafer::Note] { a0.notes() } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::StpBench, a1: vwafer::BioTime) -> vwafer::Result<f64> { a0.spike(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::StpBench, a1: vwafer::BioTime) -> vwafer::Result<f64> { a0.state(a1) } };
const _: () = { fn needs<X: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::bench::StpBench>() } };

// vwafer::bench::SynapseBench
const _: () = { fn call(a0: &vwafer::config::Hardware, a1: &vwafer::config::Plasticity) -> vwafer::Result<vwafer::bench::SynapseBench> { <vwafer::bench::SynapseBench>::new(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::SynapseBench) -> &'this [vwafer::Note] { a0.notes() } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::SynapseBench, a1: usize, a2: vwafer::BioTime) -> vwafer::Result<()> { a0.pre_spike(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::SynapseBench, a1: usize, a2: vwafer::BioTime) -> vwafer::Result<()> { a0.post_spike(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::SynapseBench, a1: vwafer::BioTime) -> vwafer::Result<()> { a0.run_until(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::SynapseBench, a1: u64) -> vwafer::Result<()> { a0.step_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::SynapseBench) -> vwafer::BioTime { a0.now() } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::SynapseBench) -> std::option::Option<vwafer::BioTime> { a0.visit_period() } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::SynapseBench, a1: usize, a2: usize) -> vwafer::Result<f64> { a0.weight(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::SynapseBench, a1: usize, a2: usize, a3: f64) -> vwafer::Result<()> { a0.set_weight(a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this vwafer::bench::SynapseBench, a1: usize, a2: usize) -> vwafer::Result<vwafer::Capacitors> { a0.capacitors(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::SynapseBench, a1: usize, a2: usize, a3: vwafer::Capacitors) -> vwafer::Result<()> { a0.set_capacitors(a1, a2, a3) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::SynapseBench, a1: u16) -> vwafer::Result<u32> { a0.read_register(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::bench::SynapseBench, a1: u16, a2: u32) -> vwafer::Result<()> { a0.write_register(a1, a2) } };
const _: () = { fn needs<X: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::bench::SynapseBench>() } };

// vwafer::config::Adex
const _: () = { fn with(x: &vwafer::config::Adex) { let _: *const vwafer::config::Values = &raw const x.delta_t_mV; } };
const _: () = { fn with(x: &vwafer::config::Adex) { let _: *const vwafer::config::Values = &raw const x.v_peak_mV; } };
const _: () = { fn with(x: &vwafer::config::Adex) { let _: *const vwafer::config::Values = &raw const x.a_nS; } };
const _: () = { fn with(x: &vwafer::config::Adex) { let _: *const vwafer::config::Values = &raw const x.b_pA; } };
const _: () = { fn with(x: &vwafer::config::Adex) { let _: *const vwafer::config::Values = &raw const x.tau_w_ms; } };
const _: () = { fn call(a0: vwafer::config::Adex, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Adex { a0.delta_t_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Adex, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Adex { a0.v_peak_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Adex, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Adex { a0.a_nS(a1) } };
const _: () = { fn call(a0: vwafer::config::Adex, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Adex { a0.b_pA(a1) } };
const _: () = { fn call(a0: vwafer::config::Adex, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Adex { a0.tau_w_ms(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Adex>() } };

// vwafer::config::Analog
const _: () = { fn with(x: &vwafer::config::Analog) { let _: *const vwafer::config::Capacitor = &raw const x.capacitor; } };
const _: () = { fn with(x: &vwafer::config::Analog) { let _: *const vwafer::config::LeakSpeed = &raw const x.leak; } };
const _: () = { fn with(x: &vwafer::config::Analog) { let _: *const f64 = &raw const x.voltage_gain; } };
const _: () = { fn with(x: &vwafer::config::Analog) { let _: *const f64 = &raw const x.voltage_offset_V; } };
const _: () = { fn with(x: &vwafer::config::Analog) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.v_gmax; } };
const _: () = { fn call(a0: vwafer::config::Analog, a1: impl std::convert::Into<vwafer::config::Capacitor>) -> vwafer::config::Analog { a0.capacitor(a1) } };
const _: () = { fn call(a0: vwafer::config::Analog, a1: impl std::convert::Into<vwafer::config::LeakSpeed>) -> vwafer::config::Analog { a0.leak(a1) } };
const _: () = { fn call(a0: vwafer::config::Analog, a1: impl std::convert::Into<f64>) -> vwafer::config::Analog { a0.voltage_gain(a1) } };
const _: () = { fn call(a0: vwafer::config::Analog, a1: impl std::convert::Into<f64>) -> vwafer::config::Analog { a0.voltage_offset_V(a1) } };
const _: () = { fn call(a0: vwafer::config::Analog, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Analog { a0.v_gmax(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Analog>() } };

// vwafer::config::Calibration
const _: () = { fn with(x: &vwafer::config::Calibration) { let _: *const std::option::Option<vwafer::config::DataPath> = &raw const x.leak; } };
const _: () = { fn with(x: &vwafer::config::Calibration) { let _: *const std::option::Option<vwafer::config::DataPath> = &raw const x.refractory; } };
const _: () = { fn with(x: &vwafer::config::Calibration) { let _: *const std::option::Option<vwafer::config::DataPath> = &raw const x.excitatory; } };
const _: () = { fn with(x: &vwafer::config::Calibration) { let _: *const std::option::Option<vwafer::config::DataPath> = &raw const x.inhibitory; } };
const _: () = { fn with(x: &vwafer::config::Calibration) { let _: *const std::vec::Vec<vwafer::config::DriverCurrents> = &raw const x.excitatory_currents; } };
const _: () = { fn with(x: &vwafer::config::Calibration) { let _: *const std::option::Option<(vwafer::config::DataPath, u32)> = &raw const x.voltages; } };
const _: () = { fn call(a0: vwafer::config::Calibration, a1: impl std::convert::Into<vwafer::config::DataPath>) -> vwafer::config::Calibration { a0.leak(a1) } };
const _: () = { fn call(a0: vwafer::config::Calibration, a1: impl std::convert::Into<vwafer::config::DataPath>) -> vwafer::config::Calibration { a0.refractory(a1) } };
const _: () = { fn call(a0: vwafer::config::Calibration, a1: impl std::convert::Into<vwafer::config::DataPath>) -> vwafer::config::Calibration { a0.excitatory(a1) } };
const _: () = { fn call(a0: vwafer::config::Calibration, a1: impl std::convert::Into<vwafer::config::DataPath>) -> vwafer::config::Calibration { a0.inhibitory(a1) } };
const _: () = { fn call(a0: vwafer::config::Calibration, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::DriverCurrents>>) -> vwafer::config::Calibration { a0.excitatory_currents(a1) } };
const _: () = { fn call(a0: vwafer::config::Calibration, a1: (vwafer::config::DataPath, u32)) -> vwafer::config::Calibration { a0.voltages(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Calibration>() } };

// vwafer::config::Capacitor
const _: () = { fn with(x: &vwafer::config::Capacitor) { let _: vwafer::config::Capacitor = vwafer::config::Capacitor::Big; } };
const _: () = { fn with(x: &vwafer::config::Capacitor) { let _: vwafer::config::Capacitor = vwafer::config::Capacitor::Small; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Capacitor>() } };

// vwafer::config::Check
const _: () = { fn with(x: &vwafer::config::Check) { let _: *const usize = &raw const x.chips; } };
const _: () = { fn with(x: &vwafer::config::Check) { let _: *const f64 = &raw const x.least_yield; } };
const _: () = { fn with(x: &vwafer::config::Check) { let _: *const std::option::Option<f64> = &raw const x.deadline_ms; } };
const _: () = { fn with(x: &vwafer::config::Check) { let _: *const std::vec::Vec<vwafer::config::Expect> = &raw const x.expect; } };
const _: () = { fn with(x: &vwafer::config::Check) { let _: *const std::vec::Vec<vwafer::config::Waiver> = &raw const x.waive; } };
const _: () = { fn call(a0: vwafer::config::Check, a1: usize) -> vwafer::config::Check { a0.chips(a1) } };
const _: () = { fn call(a0: vwafer::config::Check, a1: impl std::convert::Into<f64>) -> vwafer::config::Check { a0.least_yield(a1) } };
const _: () = { fn call(a0: vwafer::config::Check, a1: impl std::convert::Into<f64>) -> vwafer::config::Check { a0.deadline_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Check, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Expect>>) -> vwafer::config::Check { a0.expect(a1) } };
const _: () = { fn call(a0: vwafer::config::Check, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Waiver>>) -> vwafer::config::Check { a0.waive(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Check>() } };

// vwafer::config::Chip
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.at; } };
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const std::vec::Vec<vwafer::config::Neurons> = &raw const x.neurons; } };
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const std::vec::Vec<vwafer::config::Synapses> = &raw const x.synapses; } };
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const std::option::Option<vwafer::config::Plasticity> = &raw const x.plasticity; } };
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const std::option::Option<vwafer::config::Processor> = &raw const x.processor; } };
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const std::vec::Vec<vwafer::config::Drivers> = &raw const x.drivers; } };
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const std::vec::Vec<vwafer::config::Route> = &raw const x.routes; } };
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const std::vec::Vec<vwafer::config::Generator> = &raw const x.generators; } };
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const u16 = &raw const x.generator_seed; } };
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const vwafer::config::Analog = &raw const x.analog; } };
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const vwafer::config::Link = &raw const x.link; } };
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const std::vec::Vec<vwafer::config::Input> = &raw const x.inputs; } };
const _: () = { fn with(x: &vwafer::config::Chip) { let _: *const vwafer::config::Switches = &raw const x.switches; } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Chip { a0.at(a1) } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Neurons>>) -> vwafer::config::Chip { a0.neurons(a1) } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Synapses>>) -> vwafer::config::Chip { a0.synapses(a1) } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: impl std::convert::Into<vwafer::config::Plasticity>) -> vwafer::config::Chip { a0.plasticity(a1) } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: impl std::convert::Into<vwafer::config::Processor>) -> vwafer::config::Chip { a0.processor(a1) } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Drivers>>) -> vwafer::config::Chip { a0.drivers(a1) } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Route>>) -> vwafer::config::Chip { a0.routes(a1) } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Generator>>) -> vwafer::config::Chip { a0.generators(a1) } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: u16) -> vwafer::config::Chip { a0.generator_seed(a1) } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: impl std::convert::Into<vwafer::config::Analog>) -> vwafer::config::Chip { a0.analog(a1) } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: impl std::convert::Into<vwafer::config::Link>) -> vwafer::config::Chip { a0.link(a1) } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Input>>) -> vwafer::config::Chip { a0.inputs(a1) } };
const _: () = { fn call(a0: vwafer::config::Chip, a1: impl std::convert::Into<vwafer::config::Switches>) -> vwafer::config::Chip { a0.switches(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Chip>() } };

// vwafer::config::ChipKind
const _: () = { fn with(x: &vwafer::config::ChipKind) { let _: vwafer::config::ChipKind = vwafer::config::ChipKind::Hicann; } };
const _: () = { fn with(x: &vwafer::config::ChipKind) { let _: vwafer::config::ChipKind = vwafer::config::ChipKind::Spikey2006; } };
const _: () = { fn with(x: &vwafer::config::ChipKind) { let _: vwafer::config::ChipKind = vwafer::config::ChipKind::SpikeyV4; } };
const _: () = { fn with(x: &vwafer::config::ChipKind) { let _: vwafer::config::ChipKind = vwafer::config::ChipKind::SpikeyV5; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::ChipKind>() } };

// vwafer::config::Columns
const _: () = { fn with(x: &vwafer::config::Columns) { let _: vwafer::config::Columns = vwafer::config::Columns::IdTime; } };
const _: () = { fn with(x: &vwafer::config::Columns) { let _: vwafer::config::Columns = vwafer::config::Columns::TimeId; } };
const _: () = { fn with(x: &vwafer::config::Columns) { let _: vwafer::config::Columns = vwafer::config::Columns::Time; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Columns>() } };

// vwafer::config::Combine
const _: () = { fn with(x: &vwafer::config::Combine) { let _: vwafer::config::Combine = vwafer::config::Combine::Single; } };
const _: () = { fn with(x: &vwafer::config::Combine) { let _: vwafer::config::Combine = vwafer::config::Combine::EightBit; } };
const _: () = { fn with(x: &vwafer::config::Combine) { let _: vwafer::config::Combine = vwafer::config::Combine::IndependentReset; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Combine>() } };

// vwafer::config::Connector
const _: () = { fn with(x: &vwafer::config::Connector) { let _: vwafer::config::Connector = vwafer::config::Connector::AllToAll; } };
const _: () = { fn with(x: &vwafer::config::Connector) { let _: vwafer::config::Connector = vwafer::config::Connector::OneToOne; } };
const _: () = { fn with(x: &vwafer::config::Connector) { if let vwafer::config::Connector::FixedProbability { 0: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Connector) { let _: vwafer::config::Connector = vwafer::config::Connector::FixedProbability(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Connector) { if let vwafer::config::Connector::FixedInDegree { 0: y, .. } = x { let _: *const usize = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Connector) { let _: vwafer::config::Connector = vwafer::config::Connector::FixedInDegree(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Connector) { if let vwafer::config::Connector::FixedOutDegree { 0: y, .. } = x { let _: *const usize = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Connector) { let _: vwafer::config::Connector = vwafer::config::Connector::FixedOutDegree(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Connector) { if let vwafer::config::Connector::FixedTotal { 0: y, .. } = x { let _: *const usize = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Connector) { let _: vwafer::config::Connector = vwafer::config::Connector::FixedTotal(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Connector) { if let vwafer::config::Connector::Pairs { 0: y, .. } = x { let _: *const std::vec::Vec<(usize, usize)> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Connector) { let _: vwafer::config::Connector = vwafer::config::Connector::Pairs(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Connector) { if let vwafer::config::Connector::File { 0: y, .. } = x { let _: *const vwafer::config::DataPath = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Connector) { let _: vwafer::config::Connector = vwafer::config::Connector::File(loop {}); } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Connector>() } };

// vwafer::config::ControllerRate
const _: () = { fn with(x: &vwafer::config::ControllerRate) { let _: vwafer::config::ControllerRate = vwafer::config::ControllerRate::Unlimited; } };
const _: () = { fn with(x: &vwafer::config::ControllerRate) { let _: vwafer::config::ControllerRate = vwafer::config::ControllerRate::Cycles; } };
const _: () = { fn with(x: &vwafer::config::ControllerRate) { if let vwafer::config::ControllerRate::Hz { 0: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::ControllerRate) { let _: vwafer::config::ControllerRate = vwafer::config::ControllerRate::Hz(loop {}); } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::ControllerRate>() } };

// vwafer::config::Current
const _: () = { fn with(x: &vwafer::config::Current) { let _: *const std::string::String = &raw const x.to; } };
const _: () = { fn with(x: &vwafer::config::Current) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.select; } };
const _: () = { fn with(x: &vwafer::config::Current) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.values_pA; } };
const _: () = { fn with(x: &vwafer::config::Current) { let _: *const std::option::Option<f64> = &raw const x.hold_ms; } };
const _: () = { fn with(x: &vwafer::config::Current) { let _: *const f64 = &raw const x.start_ms; } };
const _: () = { fn with(x: &vwafer::config::Current) { let _: *const std::option::Option<f64> = &raw const x.stop_ms; } };
const _: () = { fn call(a0: vwafer::config::Current, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Current { a0.to(a1) } };
const _: () = { fn call(a0: vwafer::config::Current, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Current { a0.select(a1) } };
const _: () = { fn call(a0: vwafer::config::Current, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Current { a0.values_pA(a1) } };
const _: () = { fn call(a0: vwafer::config::Current, a1: impl std::convert::Into<f64>) -> vwafer::config::Current { a0.hold_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Current, a1: impl std::convert::Into<f64>) -> vwafer::config::Current { a0.start_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Current, a1: impl std::convert::Into<f64>) -> vwafer::config::Current { a0.stop_ms(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Current>() } };

// vwafer::config::DataPath
const _: () = { fn needs<P: std::convert::Into<std::path::PathBuf>, X: std::convert::From<P>>() {} fn has<P: std::convert::Into<std::path::PathBuf>>() { needs::<P, vwafer::config::DataPath>() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::DataPath>() } };

// vwafer::config::Defect
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.chips; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.reticles; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.fpgas; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const bool = &raw const x.link; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.circuits; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.drivers; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.rows; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::vec::Vec<(usize, usize)> = &raw const x.synapses; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.outputs; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.horizontal; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.vertical; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.horizontal_repeaters; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.vertical_repeaters; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::vec::Vec<(usize, usize)> = &raw const x.crossbar; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::vec::Vec<(usize, usize)> = &raw const x.synapse_switches; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::vec::Vec<(usize, usize)> = &raw const x.synaptic_inputs; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::vec::Vec<(usize, usize)> = &raw const x.mergers; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.generators; } };
const _: () = { fn with(x: &vwafer::config::Defect) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.floating_gate_blocks; } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.chips(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.reticles(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.fpgas(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<bool>) -> vwafer::config::Defect { a0.link(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.circuits(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.drivers(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.rows(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<std::vec::Vec<(usize, usize)>>) -> vwafer::config::Defect { a0.synapses(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.outputs(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.horizontal(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.vertical(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.horizontal_repeaters(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.vertical_repeaters(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<std::vec::Vec<(usize, usize)>>) -> vwafer::config::Defect { a0.crossbar(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<std::vec::Vec<(usize, usize)>>) -> vwafer::config::Defect { a0.synapse_switches(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<std::vec::Vec<(usize, usize)>>) -> vwafer::config::Defect { a0.synaptic_inputs(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<std::vec::Vec<(usize, usize)>>) -> vwafer::config::Defect { a0.mergers(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.generators(a1) } };
const _: () = { fn call(a0: vwafer::config::Defect, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Defect { a0.floating_gate_blocks(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Defect>() } };

// vwafer::config::DefectList
const _: () = { fn with(x: &vwafer::config::DefectList) { let _: vwafer::config::DefectList = vwafer::config::DefectList::Usual; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::DefectList>() } };

// vwafer::config::Defects
const _: () = { fn with(x: &vwafer::config::Defects) { let _: *const std::vec::Vec<vwafer::config::Defect> = &raw const x.exclude; } };
const _: () = { fn with(x: &vwafer::config::Defects) { let _: *const std::option::Option<vwafer::config::DefectList> = &raw const x.list; } };
const _: () = { fn call(a0: vwafer::config::Defects, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Defect>>) -> vwafer::config::Defects { a0.exclude(a1) } };
const _: () = { fn call(a0: vwafer::config::Defects, a1: impl std::convert::Into<vwafer::config::DefectList>) -> vwafer::config::Defects { a0.list(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Defects>() } };

// vwafer::config::DriverCurrents
const _: () = { fn with(x: &vwafer::config::DriverCurrents) { let _: *const usize = &raw const x.driver; } };
const _: () = { fn with(x: &vwafer::config::DriverCurrents) { let _: *const f64 = &raw const x.drviout_uA; } };
const _: () = { fn with(x: &vwafer::config::DriverCurrents) { let _: *const f64 = &raw const x.drvifall_uA; } };
const _: () = { fn call(a0: usize, a1: f64, a2: f64) -> vwafer::config::DriverCurrents { <vwafer::config::DriverCurrents>::new(a0, a1, a2) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::DriverCurrents>() } };

// vwafer::config::Drivers
const _: () = { fn with(x: &vwafer::config::Drivers) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.drivers; } };
const _: () = { fn with(x: &vwafer::config::Drivers) { let _: *const bool = &raw const x.chained; } };
const _: () = { fn with(x: &vwafer::config::Drivers) { let _: *const bool = &raw const x.disabled; } };
const _: () = { fn call(a0: vwafer::config::Drivers, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Drivers { a0.drivers(a1) } };
const _: () = { fn call(a0: vwafer::config::Drivers, a1: impl std::convert::Into<bool>) -> vwafer::config::Drivers { a0.chained(a1) } };
const _: () = { fn call(a0: vwafer::config::Drivers, a1: impl std::convert::Into<bool>) -> vwafer::config::Drivers { a0.disabled(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Drivers>() } };

// vwafer::config::Environment
const _: () = { fn with(x: &vwafer::config::Environment) { let _: *const f64 = &raw const x.trial_ms; } };
const _: () = { fn with(x: &vwafer::config::Environment) { let _: *const f64 = &raw const x.pause_ms; } };
const _: () = { fn with(x: &vwafer::config::Environment) { let _: *const f64 = &raw const x.latency_ms; } };
const _: () = { fn with(x: &vwafer::config::Environment) { let _: *const std::option::Option<vwafer::config::Task> = &raw const x.task; } };
const _: () = { fn call(a0: vwafer::config::Environment, a1: impl std::convert::Into<f64>) -> vwafer::config::Environment { a0.trial_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Environment, a1: impl std::convert::Into<f64>) -> vwafer::config::Environment { a0.pause_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Environment, a1: impl std::convert::Into<f64>) -> vwafer::config::Environment { a0.latency_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Environment, a1: impl std::convert::Into<vwafer::config::Task>) -> vwafer::config::Environment { a0.task(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Environment>() } };

// vwafer::config::Evaluation
const _: () = { fn with(x: &vwafer::config::Evaluation) { let _: vwafer::config::Evaluation = vwafer::config::Evaluation::Separate; } };
const _: () = { fn with(x: &vwafer::config::Evaluation) { let _: vwafer::config::Evaluation = vwafer::config::Evaluation::Difference; } };
const _: () = { fn with(x: &vwafer::config::Evaluation) { if let vwafer::config::Evaluation::Patterns { 0: y, .. } = x { let _: *const vwafer::config::Pattern = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Evaluation) { if let vwafer::config::Evaluation::Patterns { 1: y, .. } = x { let _: *const vwafer::config::Pattern = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Evaluation) { let _: vwafer::config::Evaluation = vwafer::config::Evaluation::Patterns(loop {}, loop {}); } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Evaluation>() } };

// vwafer::config::Expect
const _: () = { fn with(x: &vwafer::config::Expect) { if let vwafer::config::Expect::Rate { of: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Expect) { if let vwafer::config::Expect::Rate { least_hz: y, .. } = x { let _: *const std::option::Option<f64> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Expect) { if let vwafer::config::Expect::Rate { most_hz: y, .. } = x { let _: *const std::option::Option<f64> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Expect) { if let vwafer::config::Expect::Rate { from_s: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Expect) { if let vwafer::config::Expect::Rate { each: y, .. } = x { let _: *const bool = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Expect) { let _: vwafer::config::Expect = vwafer::config::Expect::Rate { of: loop {}, least_hz: loop {}, most_hz: loop {}, from_s: loop {}, each: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Expect) { if let vwafer::config::Expect::Weights { of: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Expect) { if let vwafer::config::Expect::Weights { least_level: y, .. } = x { let _: *const std::option::Option<f64> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Expect) { if let vwafer::config::Expect::Weights { most_level: y, .. } = x { let _: *const std::option::Option<f64> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Expect) { if let vwafer::config::Expect::Weights { each: y, .. } = x { let _: *const bool = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Expect) { let _: vwafer::config::Expect = vwafer::config::Expect::Weights { of: loop {}, least_level: loop {}, most_level: loop {}, each: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Expect) { if let vwafer::config::Expect::Reward { least: y, .. } = x { let _: *const std::option::Option<f64> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Expect) { if let vwafer::config::Expect::Reward { most: y, .. } = x { let _: *const std::option::Option<f64> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Expect) { if let vwafer::config::Expect::Reward { from_s: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Expect) { let _: vwafer::config::Expect = vwafer::config::Expect::Reward { least: loop {}, most: loop {}, from_s: loop {} }; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Expect>() } };

// vwafer::config::Format
const _: () = { fn with(x: &vwafer::config::Format) { let _: vwafer::config::Format = vwafer::config::Format::Csv; } };
const _: () = { fn with(x: &vwafer::config::Format) { let _: vwafer::config::Format = vwafer::config::Format::Npy; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Format>() } };

// vwafer::config::Generator
const _: () = { fn with(x: &vwafer::config::Generator) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::config::Generator) { let _: *const usize = &raw const x.block; } };
const _: () = { fn with(x: &vwafer::config::Generator) { let _: *const bool = &raw const x.random; } };
const _: () = { fn with(x: &vwafer::config::Generator) { let _: *const std::option::Option<f64> = &raw const x.rate_hz; } };
const _: () = { fn with(x: &vwafer::config::Generator) { let _: *const std::option::Option<u16> = &raw const x.period; } };
const _: () = { fn with(x: &vwafer::config::Generator) { let _: *const std::option::Option<usize> = &raw const x.address; } };
const _: () = { fn call(a0: vwafer::config::Generator, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Generator { a0.name(a1) } };
const _: () = { fn call(a0: vwafer::config::Generator, a1: usize) -> vwafer::config::Generator { a0.block(a1) } };
const _: () = { fn call(a0: vwafer::config::Generator, a1: impl std::convert::Into<bool>) -> vwafer::config::Generator { a0.random(a1) } };
const _: () = { fn call(a0: vwafer::config::Generator, a1: impl std::convert::Into<f64>) -> vwafer::config::Generator { a0.rate_hz(a1) } };
const _: () = { fn call(a0: vwafer::config::Generator, a1: u16) -> vwafer::config::Generator { a0.period(a1) } };
const _: () = { fn call(a0: vwafer::config::Generator, a1: usize) -> vwafer::config::Generator { a0.address(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Generator>() } };

// vwafer::config::Hardware
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const vwafer::config::ChipKind = &raw const x.chip; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const vwafer::config::Preset = &raw const x.preset; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.weight_rounding; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.weight_curve; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.weight_mismatch; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<vwafer::config::ControllerRate> = &raw const x.controller_rate; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.common_reset; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.sensor_mismatch; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.saturation; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.drift; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.readout_noise; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.neuron_mismatch; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.parameter_range; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.parameter_resolution; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.bus_contention; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.link_bandwidth; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.locking_events; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.generator_address_zero; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.own_chip_delay; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.routed_delays; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.leak_saturation; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.input_saturation; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.membrane_noise; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.trace_noise; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.heavy_tails; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.failed_circuits; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.revision_mismatch; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.row_strength; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.write_scatter; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.uncalibrated; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.slow_tail; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.refractory_curve; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.ramp_restart; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.load_dependence; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<bool> = &raw const x.unequal_halves; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const u64 = &raw const x.chip_seed; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const u64 = &raw const x.write_seed; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const vwafer::config::Revision = &raw const x.revision; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const u32 = &raw const x.pll_mhz; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const f64 = &raw const x.speed_up; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const vwafer::config::Spec = &raw const x.spec; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const vwafer::config::ProcessorSpec = &raw const x.processor; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const vwafer::config::WaferSpec = &raw const x.wafer; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const std::option::Option<vwafer::config::SpikeySpec> = &raw const x.spikey; } };
const _: () = { fn with(x: &vwafer::config::Hardware) { let _: *const vwafer::config::Defects = &raw const x.defects; } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<vwafer::config::ChipKind>) -> vwafer::config::Hardware { a0.chip(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<vwafer::config::Preset>) -> vwafer::config::Hardware { a0.preset(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.weight_rounding(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.weight_curve(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.weight_mismatch(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<vwafer::config::ControllerRate>) -> vwafer::config::Hardware { a0.controller_rate(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.common_reset(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.sensor_mismatch(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.saturation(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.drift(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.readout_noise(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.neuron_mismatch(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.parameter_range(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.parameter_resolution(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.bus_contention(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.link_bandwidth(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.locking_events(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.generator_address_zero(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.own_chip_delay(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.routed_delays(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.leak_saturation(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.input_saturation(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.membrane_noise(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.trace_noise(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.heavy_tails(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.failed_circuits(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.revision_mismatch(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.row_strength(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.write_scatter(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.uncalibrated(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.slow_tail(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.refractory_curve(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.ramp_restart(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.load_dependence(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<bool>) -> vwafer::config::Hardware { a0.unequal_halves(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: u64) -> vwafer::config::Hardware { a0.chip_seed(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: u64) -> vwafer::config::Hardware { a0.write_seed(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<vwafer::config::Revision>) -> vwafer::config::Hardware { a0.revision(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: u32) -> vwafer::config::Hardware { a0.pll_mhz(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<f64>) -> vwafer::config::Hardware { a0.speed_up(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<vwafer::config::Spec>) -> vwafer::config::Hardware { a0.spec(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<vwafer::config::ProcessorSpec>) -> vwafer::config::Hardware { a0.processor(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<vwafer::config::WaferSpec>) -> vwafer::config::Hardware { a0.wafer(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<vwafer::config::SpikeySpec>) -> vwafer::config::Hardware { a0.spikey(a1) } };
const _: () = { fn call(a0: vwafer::config::Hardware, a1: impl std::convert::Into<vwafer::config::Defects>) -> vwafer::config::Hardware { a0.defects(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Hardware>() } };

// vwafer::config::Input
const _: () = { fn with(x: &vwafer::config::Input) { let _: *const std::string::String = &raw const x.of; } };
const _: () = { fn with(x: &vwafer::config::Input) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.members; } };
const _: () = { fn with(x: &vwafer::config::Input) { let _: *const std::option::Option<usize> = &raw const x.count; } };
const _: () = { fn with(x: &vwafer::config::Input) { let _: *const std::option::Option<usize> = &raw const x.output; } };
const _: () = { fn with(x: &vwafer::config::Input) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.addresses; } };
const _: () = { fn call(a0: vwafer::config::Input, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Input { a0.of(a1) } };
const _: () = { fn call(a0: vwafer::config::Input, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Input { a0.members(a1) } };
const _: () = { fn call(a0: vwafer::config::Input, a1: usize) -> vwafer::config::Input { a0.count(a1) } };
const _: () = { fn call(a0: vwafer::config::Input, a1: usize) -> vwafer::config::Input { a0.output(a1) } };
const _: () = { fn call(a0: vwafer::config::Input, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Input { a0.addresses(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Input>() } };

// vwafer::config::LeakSpeed
const _: () = { fn with(x: &vwafer::config::LeakSpeed) { let _: vwafer::config::LeakSpeed = vwafer::config::LeakSpeed::Fast; } };
const _: () = { fn with(x: &vwafer::config::LeakSpeed) { let _: vwafer::config::LeakSpeed = vwafer::config::LeakSpeed::Normal; } };
const _: () = { fn with(x: &vwafer::config::LeakSpeed) { let _: vwafer::config::LeakSpeed = vwafer::config::LeakSpeed::Slow; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::LeakSpeed>() } };

// vwafer::config::Link
const _: () = { fn with(x: &vwafer::config::Link) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.outward; } };
const _: () = { fn with(x: &vwafer::config::Link) { let _: *const bool = &raw const x.discard_address_0; } };
const _: () = { fn call(a0: vwafer::config::Link, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Link { a0.outward(a1) } };
const _: () = { fn call(a0: vwafer::config::Link, a1: impl std::convert::Into<bool>) -> vwafer::config::Link { a0.discard_address_0(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Link>() } };

// vwafer::config::Metric
const _: () = { fn with(x: &vwafer::config::Metric) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::config::Metric) { let _: *const vwafer::config::Quantity = &raw const x.measure; } };
const _: () = { fn with(x: &vwafer::config::Metric) { let _: *const std::option::Option<f64> = &raw const x.least; } };
const _: () = { fn with(x: &vwafer::config::Metric) { let _: *const std::option::Option<f64> = &raw const x.most; } };
const _: () = { fn call(a0: impl std::convert::Into<std::string::String>, a1: vwafer::config::Quantity) -> vwafer::config::Metric { <vwafer::config::Metric>::new(a0, a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Metric>() } };

// vwafer::config::Network
const _: () = { fn with(x: &vwafer::config::Network) { let _: *const std::vec::Vec<vwafer::config::Population> = &raw const x.populations; } };
const _: () = { fn with(x: &vwafer::config::Network) { let _: *const std::vec::Vec<vwafer::config::Projection> = &raw const x.projections; } };
const _: () = { fn with(x: &vwafer::config::Network) { let _: *const f64 = &raw const x.allowed_loss; } };
const _: () = { fn with(x: &vwafer::config::Network) { let _: *const f64 = &raw const x.link_load; } };
const _: () = { fn with(x: &vwafer::config::Network) { let _: *const std::option::Option<vwafer::config::Plasticity> = &raw const x.plasticity; } };
const _: () = { fn with(x: &vwafer::config::Network) { let _: *const std::option::Option<vwafer::config::Processor> = &raw const x.processor; } };
const _: () = { fn with(x: &vwafer::config::Network) { let _: *const vwafer::config::Analog = &raw const x.analog; } };
const _: () = { fn call(a0: vwafer::config::Network, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Population>>) -> vwafer::config::Network { a0.populations(a1) } };
const _: () = { fn call(a0: vwafer::config::Network, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Projection>>) -> vwafer::config::Network { a0.projections(a1) } };
const _: () = { fn call(a0: vwafer::config::Network, a1: impl std::convert::Into<f64>) -> vwafer::config::Network { a0.allowed_loss(a1) } };
const _: () = { fn call(a0: vwafer::config::Network, a1: impl std::convert::Into<f64>) -> vwafer::config::Network { a0.link_load(a1) } };
const _: () = { fn call(a0: vwafer::config::Network, a1: impl std::convert::Into<vwafer::config::Plasticity>) -> vwafer::config::Network { a0.plasticity(a1) } };
const _: () = { fn call(a0: vwafer::config::Network, a1: impl std::convert::Into<vwafer::config::Processor>) -> vwafer::config::Network { a0.processor(a1) } };
const _: () = { fn call(a0: vwafer::config::Network, a1: impl std::convert::Into<vwafer::config::Analog>) -> vwafer::config::Network { a0.analog(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Network>() } };

// vwafer::config::Neurons
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.circuits; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const usize = &raw const x.joined; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const bool = &raw const x.both_halves; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const bool = &raw const x.output; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.addresses; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.members; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const vwafer::config::Values = &raw const x.c_m_pF; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const vwafer::config::Values = &raw const x.g_leak_nS; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const vwafer::config::Values = &raw const x.e_leak_mV; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const vwafer::config::Values = &raw const x.v_thresh_mV; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const vwafer::config::Values = &raw const x.v_reset_mV; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const vwafer::config::Values = &raw const x.t_ref_ms; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const vwafer::config::Values = &raw const x.e_exc_mV; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const vwafer::config::Values = &raw const x.e_inh_mV; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const vwafer::config::Values = &raw const x.tau_syn_exc_ms; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const vwafer::config::Values = &raw const x.tau_syn_inh_ms; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const vwafer::config::Values = &raw const x.i_offset_pA; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.v_start_mV; } };
const _: () = { fn with(x: &vwafer::config::Neurons) { let _: *const std::option::Option<vwafer::config::Adex> = &raw const x.adex; } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Neurons { a0.name(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Neurons { a0.circuits(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: usize) -> vwafer::config::Neurons { a0.joined(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<bool>) -> vwafer::config::Neurons { a0.both_halves(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<bool>) -> vwafer::config::Neurons { a0.output(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.addresses(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Neurons { a0.members(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.c_m_pF(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.g_leak_nS(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.e_leak_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.v_thresh_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.v_reset_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.t_ref_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.e_exc_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.e_inh_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.tau_syn_exc_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.tau_syn_inh_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.i_offset_pA(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Neurons { a0.v_start_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Neurons, a1: impl std::convert::Into<vwafer::config::Adex>) -> vwafer::config::Neurons { a0.adex(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Neurons>() } };

// vwafer::config::Pattern
const _: () = { fn with(x: &vwafer::config::Pattern) { let _: *const bool = &raw const x.cc; } };
const _: () = { fn with(x: &vwafer::config::Pattern) { let _: *const bool = &raw const x.ca; } };
const _: () = { fn with(x: &vwafer::config::Pattern) { let _: *const bool = &raw const x.ac; } };
const _: () = { fn with(x: &vwafer::config::Pattern) { let _: *const bool = &raw const x.aa; } };
const _: () = { fn with(x: &vwafer::config::Pattern) { let _: vwafer::config::Pattern = vwafer::config::Pattern { cc: loop {}, ca: loop {}, ac: loop {}, aa: loop {} }; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Pattern>() } };

// vwafer::config::Plasticity
const _: () = { fn with(x: &vwafer::config::Plasticity) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.rows; } };
const _: () = { fn with(x: &vwafer::config::Plasticity) { let _: *const vwafer::config::Rule = &raw const x.rule; } };
const _: () = { fn with(x: &vwafer::config::Plasticity) { let _: *const u32 = &raw const x.pairs; } };
const _: () = { fn with(x: &vwafer::config::Plasticity) { let _: *const std::option::Option<f64> = &raw const x.threshold; } };
const _: () = { fn with(x: &vwafer::config::Plasticity) { let _: *const std::option::Option<f64> = &raw const x.threshold_low; } };
const _: () = { fn with(x: &vwafer::config::Plasticity) { let _: *const vwafer::config::Evaluation = &raw const x.evaluation; } };
const _: () = { fn with(x: &vwafer::config::Plasticity) { let _: *const vwafer::config::Reset = &raw const x.reset; } };
const _: () = { fn with(x: &vwafer::config::Plasticity) { let _: *const f64 = &raw const x.tau_causal_ms; } };
const _: () = { fn with(x: &vwafer::config::Plasticity) { let _: *const f64 = &raw const x.tau_acausal_ms; } };
const _: () = { fn call(a0: vwafer::config::Plasticity, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Plasticity { a0.rows(a1) } };
const _: () = { fn call(a0: vwafer::config::Plasticity, a1: impl std::convert::Into<vwafer::config::Rule>) -> vwafer::config::Plasticity { a0.rule(a1) } };
const _: () = { fn call(a0: vwafer::config::Plasticity, a1: u32) -> vwafer::config::Plasticity { a0.pairs(a1) } };
const _: () = { fn call(a0: vwafer::config::Plasticity, a1: impl std::convert::Into<f64>) -> vwafer::config::Plasticity { a0.threshold(a1) } };
const _: () = { fn call(a0: vwafer::config::Plasticity, a1: impl std::convert::Into<f64>) -> vwafer::config::Plasticity { a0.threshold_low(a1) } };
const _: () = { fn call(a0: vwafer::config::Plasticity, a1: impl std::convert::Into<vwafer::config::Evaluation>) -> vwafer::config::Plasticity { a0.evaluation(a1) } };
const _: () = { fn call(a0: vwafer::config::Plasticity, a1: impl std::convert::Into<vwafer::config::Reset>) -> vwafer::config::Plasticity { a0.reset(a1) } };
const _: () = { fn call(a0: vwafer::config::Plasticity, a1: impl std::convert::Into<f64>) -> vwafer::config::Plasticity { a0.tau_causal_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Plasticity, a1: impl std::convert::Into<f64>) -> vwafer::config::Plasticity { a0.tau_acausal_ms(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Plasticity>() } };

// vwafer::config::Population
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const usize = &raw const x.size; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const std::option::Option<usize> = &raw const x.circuits; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.chips; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.neurons; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const std::option::Option<f64> = &raw const x.expected_rate_hz; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const vwafer::config::Values = &raw const x.c_m_pF; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const vwafer::config::Values = &raw const x.g_leak_nS; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const vwafer::config::Values = &raw const x.e_leak_mV; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const vwafer::config::Values = &raw const x.v_thresh_mV; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const vwafer::config::Values = &raw const x.v_reset_mV; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const vwafer::config::Values = &raw const x.t_ref_ms; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const vwafer::config::Values = &raw const x.e_exc_mV; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const vwafer::config::Values = &raw const x.e_inh_mV; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const vwafer::config::Values = &raw const x.tau_syn_exc_ms; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const vwafer::config::Values = &raw const x.tau_syn_inh_ms; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const vwafer::config::Values = &raw const x.i_offset_pA; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.v_start_mV; } };
const _: () = { fn with(x: &vwafer::config::Population) { let _: *const std::option::Option<vwafer::config::Adex> = &raw const x.adex; } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Population { a0.name(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: usize) -> vwafer::config::Population { a0.size(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: usize) -> vwafer::config::Population { a0.circuits(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Population { a0.chips(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Population { a0.neurons(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<f64>) -> vwafer::config::Population { a0.expected_rate_hz(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Population { a0.c_m_pF(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Population { a0.g_leak_nS(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Population { a0.e_leak_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Population { a0.v_thresh_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Population { a0.v_reset_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Population { a0.t_ref_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Population { a0.e_exc_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Population { a0.e_inh_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Population { a0.tau_syn_exc_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Population { a0.tau_syn_inh_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Population { a0.i_offset_pA(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Population { a0.v_start_mV(a1) } };
const _: () = { fn call(a0: vwafer::config::Population, a1: impl std::convert::Into<vwafer::config::Adex>) -> vwafer::config::Population { a0.adex(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Population>() } };

// vwafer::config::Preset
const _: () = { fn with(x: &vwafer::config::Preset) { let _: vwafer::config::Preset = vwafer::config::Preset::Ideal; } };
const _: () = { fn with(x: &vwafer::config::Preset) { let _: vwafer::config::Preset = vwafer::config::Preset::Realistic; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Preset>() } };

// vwafer::config::Probe
const _: () = { fn with(x: &vwafer::config::Probe) { if let vwafer::config::Probe::Spikes { 0: y, .. } = x { let _: *const vwafer::config::Watch = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Probe) { let _: vwafer::config::Probe = vwafer::config::Probe::Spikes(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Probe) { if let vwafer::config::Probe::Events { 0: y, .. } = x { let _: *const vwafer::config::Watch = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Probe) { let _: vwafer::config::Probe = vwafer::config::Probe::Events(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Probe) { if let vwafer::config::Probe::Link { 0: y, .. } = x { let _: *const vwafer::config::Watch = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Probe) { let _: vwafer::config::Probe = vwafer::config::Probe::Link(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Probe) { if let vwafer::config::Probe::Membrane { 0: y, .. } = x { let _: *const vwafer::config::Watch = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Probe) { let _: vwafer::config::Probe = vwafer::config::Probe::Membrane(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Probe) { if let vwafer::config::Probe::Conductances { 0: y, .. } = x { let _: *const vwafer::config::Watch = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Probe) { let _: vwafer::config::Probe = vwafer::config::Probe::Conductances(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Probe) { if let vwafer::config::Probe::Adaptation { 0: y, .. } = x { let _: *const vwafer::config::Watch = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Probe) { let _: vwafer::config::Probe = vwafer::config::Probe::Adaptation(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Probe) { if let vwafer::config::Probe::Weights { 0: y, .. } = x { let _: *const vwafer::config::Watch = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Probe) { let _: vwafer::config::Probe = vwafer::config::Probe::Weights(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Probe) { if let vwafer::config::Probe::Capacitors { 0: y, .. } = x { let _: *const vwafer::config::Watch = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Probe) { let _: vwafer::config::Probe = vwafer::config::Probe::Capacitors(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Probe) { if let vwafer::config::Probe::Stp { 0: y, .. } = x { let _: *const vwafer::config::Watch = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Probe) { let _: vwafer::config::Probe = vwafer::config::Probe::Stp(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Probe) { if let vwafer::config::Probe::Variable { 0: y, .. } = x { let _: *const vwafer::config::Watch = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Probe) { let _: vwafer::config::Probe = vwafer::config::Probe::Variable(loop {}); } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Probe>() } };

// vwafer::config::Processor
const _: () = { fn with(x: &vwafer::config::Processor) { let _: *const std::option::Option<vwafer::config::Program> = &raw const x.program; } };
const _: () = { fn with(x: &vwafer::config::Processor) { let _: *const std::collections::BTreeMap<std::string::String, vwafer::config::Values> = &raw const x.parameters; } };
const _: () = { fn with(x: &vwafer::config::Processor) { let _: *const bool = &raw const x.automatic_update; } };
const _: () = { fn call(a0: vwafer::config::Processor, a1: impl std::convert::Into<vwafer::config::Program>) -> vwafer::config::Processor { a0.program(a1) } };
const _: () = { fn call(a0: vwafer::config::Processor, a1: impl std::convert::Into<std::collections::BTreeMap<std::string::String, vwafer::config::Values>>) -> vwafer::config::Processor { a0.parameters(a1) } };
const _: () = { fn call(a0: vwafer::config::Processor, a1: impl std::convert::Into<bool>) -> vwafer::config::Processor { a0.automatic_update(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Processor>() } };

// vwafer::config::ProcessorSpec
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec) -> f64 { a0.clock_mhz() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec, a1: f64) -> vwafer::Result<vwafer::config::ProcessorSpec> { a0.with_clock_mhz(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec) -> u32 { a0.memory_bytes() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec, a1: u32) -> vwafer::Result<vwafer::config::ProcessorSpec> { a0.with_memory_bytes(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec) -> u32 { a0.cache_lines() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec, a1: u32) -> vwafer::Result<vwafer::config::ProcessorSpec> { a0.with_cache_lines(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec) -> u32 { a0.cache_line_words() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec, a1: u32) -> vwafer::Result<vwafer::config::ProcessorSpec> { a0.with_cache_line_words(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec) -> u32 { a0.predictor_entries() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec, a1: u32) -> vwafer::Result<vwafer::config::ProcessorSpec> { a0.with_predictor_entries(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec) -> u32 { a0.evaluate_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec, a1: u32) -> vwafer::Result<vwafer::config::ProcessorSpec> { a0.with_evaluate_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec) -> u32 { a0.sample_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::ProcessorSpec, a1: u32) -> vwafer::Result<vwafer::config::ProcessorSpec> { a0.with_sample_cycles(a1) } };
const _: () = { fn call(a0: std::option::Option<&std::path::Path>, a1: &[(&str, &str)]) -> vwafer::Result<vwafer::config::ProcessorSpec> { <vwafer::config::ProcessorSpec>::amended(a0, a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::ProcessorSpec>() } };

// vwafer::config::Program
const _: () = { fn with(x: &vwafer::config::Program) { if let vwafer::config::Program::Named { 0: y, .. } = x { let _: *const vwafer::config::DataPath = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Program) { let _: vwafer::config::Program = vwafer::config::Program::Named(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Program) { if let vwafer::config::Program::BuiltIn { 0: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Program) { let _: vwafer::config::Program = vwafer::config::Program::BuiltIn(loop {}); } };
const _: () = { fn needs<P: std::convert::Into<std::path::PathBuf>, X: std::convert::From<P>>() {} fn has<P: std::convert::Into<std::path::PathBuf>>() { needs::<P, vwafer::config::Program>() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Program>() } };

// vwafer::config::Projection
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const std::option::Option<std::string::String> = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const std::string::String = &raw const x.from; } };
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const std::string::String = &raw const x.to; } };
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.sources; } };
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.targets; } };
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const vwafer::config::Connector = &raw const x.connector; } };
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const bool = &raw const x.autapses; } };
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.weight_nS; } };
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.delay_ms; } };
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const vwafer::config::Sign = &raw const x.sign; } };
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const std::option::Option<vwafer::config::Stp> = &raw const x.stp; } };
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const bool = &raw const x.plastic; } };
const _: () = { fn with(x: &vwafer::config::Projection) { let _: *const std::option::Option<f64> = &raw const x.max_nS; } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Projection { a0.name(a1) } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Projection { a0.from(a1) } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Projection { a0.to(a1) } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Projection { a0.sources(a1) } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Projection { a0.targets(a1) } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<vwafer::config::Connector>) -> vwafer::config::Projection { a0.connector(a1) } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<bool>) -> vwafer::config::Projection { a0.autapses(a1) } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Projection { a0.weight_nS(a1) } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Projection { a0.delay_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<vwafer::config::Sign>) -> vwafer::config::Projection { a0.sign(a1) } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<vwafer::config::Stp>) -> vwafer::config::Projection { a0.stp(a1) } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<bool>) -> vwafer::config::Projection { a0.plastic(a1) } };
const _: () = { fn call(a0: vwafer::config::Projection, a1: impl std::convert::Into<f64>) -> vwafer::config::Projection { a0.max_nS(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Projection>() } };

// vwafer::config::Quantity
const _: () = { fn with(x: &vwafer::config::Quantity) { if let vwafer::config::Quantity::Rate { of: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Quantity) { if let vwafer::config::Quantity::Rate { from_s: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Quantity) { let _: vwafer::config::Quantity = vwafer::config::Quantity::Rate { of: loop {}, from_s: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Quantity) { if let vwafer::config::Quantity::Weight { of: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Quantity) { let _: vwafer::config::Quantity = vwafer::config::Quantity::Weight { of: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Quantity) { if let vwafer::config::Quantity::Separation { of: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Quantity) { if let vwafer::config::Quantity::Separation { over: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Quantity) { let _: vwafer::config::Quantity = vwafer::config::Quantity::Separation { of: loop {}, over: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Quantity) { if let vwafer::config::Quantity::PValue { of: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Quantity) { if let vwafer::config::Quantity::PValue { over: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Quantity) { let _: vwafer::config::Quantity = vwafer::config::Quantity::PValue { of: loop {}, over: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Quantity) { if let vwafer::config::Quantity::Reward { from_s: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Quantity) { let _: vwafer::config::Quantity = vwafer::config::Quantity::Reward { from_s: loop {} }; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Quantity>() } };

// vwafer::config::Reset
const _: () = { fn with(x: &vwafer::config::Reset) { let _: vwafer::config::Reset = vwafer::config::Reset::Independent; } };
const _: () = { fn with(x: &vwafer::config::Reset) { let _: vwafer::config::Reset = vwafer::config::Reset::Common; } };
const _: () = { fn with(x: &vwafer::config::Reset) { let _: vwafer::config::Reset = vwafer::config::Reset::Never; } };
const _: () = { fn with(x: &vwafer::config::Reset) { if let vwafer::config::Reset::Each { causal: y, .. } = x { let _: *const vwafer::config::Sides = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Reset) { if let vwafer::config::Reset::Each { acausal: y, .. } = x { let _: *const vwafer::config::Sides = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Reset) { if let vwafer::config::Reset::Each { combined: y, .. } = x { let _: *const vwafer::config::Sides = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Reset) { let _: vwafer::config::Reset = vwafer::config::Reset::Each { causal: loop {}, acausal: loop {}, combined: loop {} }; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Reset>() } };

// vwafer::config::Revision
const _: () = { fn with(x: &vwafer::config::Revision) { let _: vwafer::config::Revision = vwafer::config::Revision::V2; } };
const _: () = { fn with(x: &vwafer::config::Revision) { let _: vwafer::config::Revision = vwafer::config::Revision::V4; } };
const _: () = { fn call(a0: vwafer::config::Revision, a1: vwafer::Row) -> bool { a0.has(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Revision>() } };

// vwafer::config::Route
const _: () = { fn with(x: &vwafer::config::Route) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.blocks; } };
const _: () = { fn with(x: &vwafer::config::Route) { let _: *const std::option::Option<usize> = &raw const x.output; } };
const _: () = { fn call(a0: vwafer::config::Route, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Route { a0.blocks(a1) } };
const _: () = { fn call(a0: vwafer::config::Route, a1: usize) -> vwafer::config::Route { a0.output(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Route>() } };

// vwafer::config::Rule
const _: () = { fn with(x: &vwafer::config::Rule) { let _: vwafer::config::Rule = vwafer::config::Rule::Steps; } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::Tables { causal: y, .. } = x { let _: *const std::vec::Vec<u32> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::Tables { acausal: y, .. } = x { let _: *const std::vec::Vec<u32> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::Tables { combined: y, .. } = x { let _: *const std::option::Option<std::vec::Vec<u32>> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { let _: vwafer::config::Rule = vwafer::config::Rule::Tables { causal: loop {}, acausal: loop {}, combined: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::Additive { lambda: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::Additive { alpha: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { let _: vwafer::config::Rule = vwafer::config::Rule::Additive { lambda: loop {}, alpha: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::Multiplicative { lambda: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::Multiplicative { alpha: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { let _: vwafer::config::Rule = vwafer::config::Rule::Multiplicative { lambda: loop {}, alpha: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::Guetig { lambda: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::Guetig { alpha: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::Guetig { mu: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { let _: vwafer::config::Rule = vwafer::config::Rule::Guetig { lambda: loop {}, alpha: loop {}, mu: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::VanRossum { c_p: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::VanRossum { c_d: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { let _: vwafer::config::Rule = vwafer::config::Rule::VanRossum { c_p: loop {}, c_d: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::PowerLaw { lambda: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::PowerLaw { alpha: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { if let vwafer::config::Rule::PowerLaw { mu: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Rule) { let _: vwafer::config::Rule = vwafer::config::Rule::PowerLaw { lambda: loop {}, alpha: loop {}, mu: loop {} }; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Rule>() } };

// vwafer::config::Select
const _: () = { fn with(x: &vwafer::config::Select) { if let vwafer::config::Select::Constant { 0: y, .. } = x { let _: *const usize = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Select) { let _: vwafer::config::Select = vwafer::config::Select::Constant(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Select) { if let vwafer::config::Select::Range { 0: y, .. } = x { let _: *const std::ops::Range<usize> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Select) { let _: vwafer::config::Select = vwafer::config::Select::Range(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Select) { if let vwafer::config::Select::List { 0: y, .. } = x { let _: *const std::vec::Vec<vwafer::config::Select> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Select) { let _: vwafer::config::Select = vwafer::config::Select::List(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Select) { let _: vwafer::config::Select = vwafer::config::Select::All; } };
const _: () = { fn with(x: &vwafer::config::Select) { if let vwafer::config::Select::Every { 0: y, .. } = x { let _: *const usize = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Select) { if let vwafer::config::Select::Every { 1: y, .. } = x { let _: *const std::boxed::Box<vwafer::config::Select> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Select) { let _: vwafer::config::Select = vwafer::config::Select::Every(loop {}, loop {}); } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::convert::From<std::ops::Range<usize>> + std::convert::From<std::vec::Vec<usize>> + std::convert::From<usize> + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Select>() } };

// vwafer::config::Sides
const _: () = { fn with(x: &vwafer::config::Sides) { let _: vwafer::config::Sides = vwafer::config::Sides::Neither; } };
const _: () = { fn with(x: &vwafer::config::Sides) { let _: vwafer::config::Sides = vwafer::config::Sides::Causal; } };
const _: () = { fn with(x: &vwafer::config::Sides) { let _: vwafer::config::Sides = vwafer::config::Sides::Acausal; } };
const _: () = { fn with(x: &vwafer::config::Sides) { let _: vwafer::config::Sides = vwafer::config::Sides::Both; } };
const _: () = { fn with(x: &vwafer::config::Sides) { match x { vwafer::config::Sides::Neither { .. } | vwafer::config::Sides::Causal { .. } | vwafer::config::Sides::Acausal { .. } | vwafer::config::Sides::Both { .. } => {} } } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Sides>() } };

// vwafer::config::Sign
const _: () = { fn with(x: &vwafer::config::Sign) { let _: vwafer::config::Sign = vwafer::config::Sign::Excitatory; } };
const _: () = { fn with(x: &vwafer::config::Sign) { let _: vwafer::config::Sign = vwafer::config::Sign::Inhibitory; } };
const _: () = { fn with(x: &vwafer::config::Sign) { let _: vwafer::config::Sign = vwafer::config::Sign::Both; } };
const _: () = { fn with(x: &vwafer::config::Sign) { if let vwafer::config::Sign::Cycle { 0: y, .. } = x { let _: *const std::vec::Vec<vwafer::config::Sign> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Sign) { let _: vwafer::config::Sign = vwafer::config::Sign::Cycle(loop {}); } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Sign>() } };

// vwafer::config::Solver
const _: () = { fn with(x: &vwafer::config::Solver) { let _: vwafer::config::Solver = vwafer::config::Solver::Auto; } };
const _: () = { fn with(x: &vwafer::config::Solver) { let _: vwafer::config::Solver = vwafer::config::Solver::Grid; } };
const _: () = { fn with(x: &vwafer::config::Solver) { let _: vwafer::config::Solver = vwafer::config::Solver::Precise; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Solver>() } };

// vwafer::config::Source
const _: () = { fn with(x: &vwafer::config::Source) { if let vwafer::config::Source::Named { 0: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Source) { let _: vwafer::config::Source = vwafer::config::Source::Named(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Source) { if let vwafer::config::Source::Output { 0: y, .. } = x { let _: *const usize = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Source) { let _: vwafer::config::Source = vwafer::config::Source::Output(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Source) { if let vwafer::config::Source::Input { 0: y, .. } = x { let _: *const usize = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Source) { let _: vwafer::config::Source = vwafer::config::Source::Input(loop {}); } };
const _: () = { fn needs<X: for<'any> std::convert::From<&'any str> + serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Source>() } };

// vwafer::config::Spec
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.weight_bits() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_weight_bits(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.slow_clock_divider() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_slow_clock_divider(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.controller_clock_divider() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_controller_clock_divider(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.open_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_open_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.read_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_read_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.write_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_write_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.reset_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_reset_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.close_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_close_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.driver_access_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_driver_access_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.precharge_delay() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_precharge_delay(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.enable_delay() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_enable_delay(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.output_delay() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_output_delay(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.write_delay() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_write_delay(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> f64 { a0.sensor_maximum() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: f64) -> vwafer::Result<vwafer::config::Spec> { a0.with_sensor_maximum(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> f64 { a0.sensor_mismatch_within() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: f64) -> vwafer::Result<vwafer::config::Spec> { a0.with_sensor_mismatch_within(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> f64 { a0.sensor_mismatch_between() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: f64) -> vwafer::Result<vwafer::config::Spec> { a0.with_sensor_mismatch_between(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> f64 { a0.sensor_drift_tau_us() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: f64) -> vwafer::Result<vwafer::config::Spec> { a0.with_sensor_drift_tau_us(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> f64 { a0.sensor_readout_noise() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: f64) -> vwafer::Result<vwafer::config::Spec> { a0.with_sensor_readout_noise(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.wire_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_wire_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> u32 { a0.longest_chain() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: u32) -> vwafer::Result<vwafer::config::Spec> { a0.with_longest_chain(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec) -> bool { a0.random_generators_send_zero() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::Spec, a1: bool) -> vwafer::Result<vwafer::config::Spec> { a0.with_random_generators_send_zero(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Spec>() } };

// vwafer::config::SpikeFile
const _: () = { fn with(x: &vwafer::config::SpikeFile) { let _: *const vwafer::config::DataPath = &raw const x.path; } };
const _: () = { fn with(x: &vwafer::config::SpikeFile) { let _: *const std::option::Option<vwafer::config::Columns> = &raw const x.columns; } };
const _: () = { fn with(x: &vwafer::config::SpikeFile) { let _: *const std::option::Option<vwafer::config::TimeUnit> = &raw const x.unit; } };
const _: () = { fn with(x: &vwafer::config::SpikeFile) { let _: *const std::option::Option<vwafer::config::Words> = &raw const x.words; } };
const _: () = { fn with(x: &vwafer::config::SpikeFile) { let _: *const bool = &raw const x.raw; } };
const _: () = { fn call(a0: vwafer::config::SpikeFile, a1: impl std::convert::Into<vwafer::config::DataPath>) -> vwafer::config::SpikeFile { a0.path(a1) } };
const _: () = { fn call(a0: vwafer::config::SpikeFile, a1: impl std::convert::Into<vwafer::config::Columns>) -> vwafer::config::SpikeFile { a0.columns(a1) } };
const _: () = { fn call(a0: vwafer::config::SpikeFile, a1: impl std::convert::Into<vwafer::config::TimeUnit>) -> vwafer::config::SpikeFile { a0.unit(a1) } };
const _: () = { fn call(a0: vwafer::config::SpikeFile, a1: impl std::convert::Into<vwafer::config::Words>) -> vwafer::config::SpikeFile { a0.words(a1) } };
const _: () = { fn call(a0: vwafer::config::SpikeFile, a1: impl std::convert::Into<bool>) -> vwafer::config::SpikeFile { a0.raw(a1) } };
const _: () = { fn call(a0: impl std::convert::Into<vwafer::config::DataPath>) -> vwafer::config::SpikeFile { <vwafer::config::SpikeFile>::new(a0) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeFile) -> vwafer::Result<vwafer::SpikeList> { a0.read() } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::SpikeFile>() } };

// vwafer::config::Spikes
const _: () = { fn with(x: &vwafer::config::Spikes) { if let vwafer::config::Spikes::Times { ms: y, .. } = x { let _: *const std::vec::Vec<f64> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Spikes) { let _: vwafer::config::Spikes = vwafer::config::Spikes::Times { ms: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Spikes) { if let vwafer::config::Spikes::Trains { ms: y, .. } = x { let _: *const std::vec::Vec<std::vec::Vec<f64>> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Spikes) { let _: vwafer::config::Spikes = vwafer::config::Spikes::Trains { ms: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Spikes) { if let vwafer::config::Spikes::File { 0: y, .. } = x { let _: *const vwafer::config::DataPath = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Spikes) { let _: vwafer::config::Spikes = vwafer::config::Spikes::File(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Spikes) { if let vwafer::config::Spikes::Read { 0: y, .. } = x { let _: *const vwafer::config::SpikeFile = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Spikes) { let _: vwafer::config::Spikes = vwafer::config::Spikes::Read(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Spikes) { if let vwafer::config::Spikes::Regular { rate_hz: y, .. } = x { let _: *const vwafer::config::Values = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Spikes) { let _: vwafer::config::Spikes = vwafer::config::Spikes::Regular { rate_hz: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Spikes) { if let vwafer::config::Spikes::Poisson { rate_hz: y, .. } = x { let _: *const vwafer::config::Values = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Spikes) { let _: vwafer::config::Spikes = vwafer::config::Spikes::Poisson { rate_hz: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Spikes) { if let vwafer::config::Spikes::Mip { rate_hz: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Spikes) { if let vwafer::config::Spikes::Mip { correlation: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Spikes) { let _: vwafer::config::Spikes = vwafer::config::Spikes::Mip { rate_hz: loop {}, correlation: loop {} }; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Spikes>() } };

// vwafer::config::Spikey
const _: () = { fn with(x: &vwafer::config::Spikey) { let _: *const std::option::Option<vwafer::config::DataPath> = &raw const x.dump; } };
const _: () = { fn with(x: &vwafer::config::Spikey) { let _: *const vwafer::config::Calibration = &raw const x.calibration; } };
const _: () = { fn with(x: &vwafer::config::Spikey) { let _: *const bool = &raw const x.calibrate_leak; } };
const _: () = { fn with(x: &vwafer::config::Spikey) { let _: *const bool = &raw const x.calibrate_drivers; } };
const _: () = { fn with(x: &vwafer::config::Spikey) { let _: *const bool = &raw const x.calibrate_voltages; } };
const _: () = { fn with(x: &vwafer::config::Spikey) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.ileak_uA; } };
const _: () = { fn with(x: &vwafer::config::Spikey) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.icb_uA; } };
const _: () = { fn with(x: &vwafer::config::Spikey) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.drviout_uA; } };
const _: () = { fn with(x: &vwafer::config::Spikey) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.drvirise_uA; } };
const _: () = { fn with(x: &vwafer::config::Spikey) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.drvifall_uA; } };
const _: () = { fn with(x: &vwafer::config::Spikey) { let _: *const bool = &raw const x.textbook_synapses; } };
const _: () = { fn call(a0: vwafer::config::Spikey, a1: impl std::convert::Into<vwafer::config::DataPath>) -> vwafer::config::Spikey { a0.dump(a1) } };
const _: () = { fn call(a0: vwafer::config::Spikey, a1: impl std::convert::Into<vwafer::config::Calibration>) -> vwafer::config::Spikey { a0.calibration(a1) } };
const _: () = { fn call(a0: vwafer::config::Spikey, a1: impl std::convert::Into<bool>) -> vwafer::config::Spikey { a0.calibrate_leak(a1) } };
const _: () = { fn call(a0: vwafer::config::Spikey, a1: impl std::convert::Into<bool>) -> vwafer::config::Spikey { a0.calibrate_drivers(a1) } };
const _: () = { fn call(a0: vwafer::config::Spikey, a1: impl std::convert::Into<bool>) -> vwafer::config::Spikey { a0.calibrate_voltages(a1) } };
const _: () = { fn call(a0: vwafer::config::Spikey, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Spikey { a0.ileak_uA(a1) } };
const _: () = { fn call(a0: vwafer::config::Spikey, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Spikey { a0.icb_uA(a1) } };
const _: () = { fn call(a0: vwafer::config::Spikey, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Spikey { a0.drviout_uA(a1) } };
const _: () = { fn call(a0: vwafer::config::Spikey, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Spikey { a0.drvirise_uA(a1) } };
const _: () = { fn call(a0: vwafer::config::Spikey, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Spikey { a0.drvifall_uA(a1) } };
const _: () = { fn call(a0: vwafer::config::Spikey, a1: impl std::convert::Into<bool>) -> vwafer::config::Spikey { a0.textbook_synapses(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Spikey>() } };

// vwafer::config::SpikeySpec
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec) -> f64 { a0.speed_up() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec, a1: f64) -> vwafer::Result<vwafer::config::SpikeySpec> { a0.with_speed_up(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec) -> f64 { a0.event_clock_mhz() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec, a1: f64) -> vwafer::Result<vwafer::config::SpikeySpec> { a0.with_event_clock_mhz(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec) -> bool { a0.left_block_works() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec, a1: bool) -> vwafer::Result<vwafer::config::SpikeySpec> { a0.with_left_block_works(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec) -> u32 { a0.row_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec, a1: u32) -> vwafer::Result<vwafer::config::SpikeySpec> { a0.with_row_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec) -> u32 { a0.allowed_row_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec, a1: u32) -> vwafer::Result<vwafer::config::SpikeySpec> { a0.with_allowed_row_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec) -> f64 { a0.sensor_maximum() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec, a1: f64) -> vwafer::Result<vwafer::config::SpikeySpec> { a0.with_sensor_maximum(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec) -> u32 { a0.link_lead_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec, a1: u32) -> vwafer::Result<vwafer::config::SpikeySpec> { a0.with_link_lead_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec) -> u32 { a0.input_fifo() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec, a1: u32) -> vwafer::Result<vwafer::config::SpikeySpec> { a0.with_input_fifo(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec) -> u32 { a0.output_fifo() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::SpikeySpec, a1: u32) -> vwafer::Result<vwafer::config::SpikeySpec> { a0.with_output_fifo(a1) } };
const _: () = { fn call(a0: vwafer::config::ChipKind) -> vwafer::Result<vwafer::config::SpikeySpec> { <vwafer::config::SpikeySpec>::of(a0) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::SpikeySpec>() } };

// vwafer::config::Stimulus
const _: () = { fn with(x: &vwafer::config::Stimulus) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::config::Stimulus) { let _: *const std::option::Option<usize> = &raw const x.count; } };
const _: () = { fn with(x: &vwafer::config::Stimulus) { let _: *const std::option::Option<vwafer::config::Spikes> = &raw const x.spikes; } };
const _: () = { fn with(x: &vwafer::config::Stimulus) { let _: *const f64 = &raw const x.start_ms; } };
const _: () = { fn with(x: &vwafer::config::Stimulus) { let _: *const std::option::Option<f64> = &raw const x.stop_ms; } };
const _: () = { fn with(x: &vwafer::config::Stimulus) { let _: *const std::option::Option<f64> = &raw const x.repeat_ms; } };
const _: () = { fn with(x: &vwafer::config::Stimulus) { let _: *const bool = &raw const x.frozen; } };
const _: () = { fn with(x: &vwafer::config::Stimulus) { let _: *const std::option::Option<vwafer::config::Source> = &raw const x.bus; } };
const _: () = { fn with(x: &vwafer::config::Stimulus) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.addresses; } };
const _: () = { fn with(x: &vwafer::config::Stimulus) { let _: *const std::option::Option<std::string::String> = &raw const x.fires; } };
const _: () = { fn with(x: &vwafer::config::Stimulus) { let _: *const std::option::Option<f64> = &raw const x.expected_rate_hz; } };
const _: () = { fn call(a0: vwafer::config::Stimulus, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Stimulus { a0.name(a1) } };
const _: () = { fn call(a0: vwafer::config::Stimulus, a1: usize) -> vwafer::config::Stimulus { a0.count(a1) } };
const _: () = { fn call(a0: vwafer::config::Stimulus, a1: impl std::convert::Into<vwafer::config::Spikes>) -> vwafer::config::Stimulus { a0.spikes(a1) } };
const _: () = { fn call(a0: vwafer::config::Stimulus, a1: impl std::convert::Into<f64>) -> vwafer::config::Stimulus { a0.start_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Stimulus, a1: impl std::convert::Into<f64>) -> vwafer::config::Stimulus { a0.stop_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Stimulus, a1: impl std::convert::Into<f64>) -> vwafer::config::Stimulus { a0.repeat_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Stimulus, a1: impl std::convert::Into<bool>) -> vwafer::config::Stimulus { a0.frozen(a1) } };
const _: () = { fn call(a0: vwafer::config::Stimulus, a1: impl std::convert::Into<vwafer::config::Source>) -> vwafer::config::Stimulus { a0.bus(a1) } };
const _: () = { fn call(a0: vwafer::config::Stimulus, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Stimulus { a0.addresses(a1) } };
const _: () = { fn call(a0: vwafer::config::Stimulus, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Stimulus { a0.fires(a1) } };
const _: () = { fn call(a0: vwafer::config::Stimulus, a1: impl std::convert::Into<f64>) -> vwafer::config::Stimulus { a0.expected_rate_hz(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Stimulus>() } };

// vwafer::config::Stp
const _: () = { fn with(x: &vwafer::config::Stp) { if let vwafer::config::Stp::Depression { 0: y, .. } = x { let _: *const vwafer::config::StpSettings = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Stp) { let _: vwafer::config::Stp = vwafer::config::Stp::Depression(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Stp) { if let vwafer::config::Stp::Facilitation { 0: y, .. } = x { let _: *const vwafer::config::StpSettings = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Stp) { let _: vwafer::config::Stp = vwafer::config::Stp::Facilitation(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Stp) { if let vwafer::config::Stp::TsodyksMarkram { 0: y, .. } = x { let _: *const vwafer::config::TsodyksMarkram = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Stp) { let _: vwafer::config::Stp = vwafer::config::Stp::TsodyksMarkram(loop {}); } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Stp>() } };

// vwafer::config::StpSettings
const _: () = { fn with(x: &vwafer::config::StpSettings) { let _: *const f64 = &raw const x.utilisation; } };
const _: () = { fn with(x: &vwafer::config::StpSettings) { let _: *const f64 = &raw const x.tau_rec_ms; } };
const _: () = { fn with(x: &vwafer::config::StpSettings) { let _: *const f64 = &raw const x.lambda; } };
const _: () = { fn with(x: &vwafer::config::StpSettings) { let _: *const f64 = &raw const x.offset; } };
const _: () = { fn call(a0: vwafer::config::StpSettings, a1: impl std::convert::Into<f64>) -> vwafer::config::StpSettings { a0.utilisation(a1) } };
const _: () = { fn call(a0: vwafer::config::StpSettings, a1: impl std::convert::Into<f64>) -> vwafer::config::StpSettings { a0.tau_rec_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::StpSettings, a1: impl std::convert::Into<f64>) -> vwafer::config::StpSettings { a0.lambda(a1) } };
const _: () = { fn call(a0: vwafer::config::StpSettings, a1: impl std::convert::Into<f64>) -> vwafer::config::StpSettings { a0.offset(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::StpSettings>() } };

// vwafer::config::Switches
const _: () = { fn with(x: &vwafer::config::Switches) { let _: *const std::vec::Vec<usize> = &raw const x.sends; } };
const _: () = { fn with(x: &vwafer::config::Switches) { let _: *const std::vec::Vec<usize> = &raw const x.sends_west; } };
const _: () = { fn with(x: &vwafer::config::Switches) { let _: *const std::vec::Vec<usize> = &raw const x.east; } };
const _: () = { fn with(x: &vwafer::config::Switches) { let _: *const std::vec::Vec<usize> = &raw const x.west; } };
const _: () = { fn with(x: &vwafer::config::Switches) { let _: *const std::vec::Vec<usize> = &raw const x.north; } };
const _: () = { fn with(x: &vwafer::config::Switches) { let _: *const std::vec::Vec<usize> = &raw const x.south; } };
const _: () = { fn with(x: &vwafer::config::Switches) { let _: *const std::vec::Vec<(usize, usize)> = &raw const x.crossbar; } };
const _: () = { fn with(x: &vwafer::config::Switches) { let _: *const std::vec::Vec<(usize, usize)> = &raw const x.synapse; } };
const _: () = { fn call(a0: vwafer::config::Switches, a1: impl std::convert::Into<std::vec::Vec<usize>>) -> vwafer::config::Switches { a0.sends(a1) } };
const _: () = { fn call(a0: vwafer::config::Switches, a1: impl std::convert::Into<std::vec::Vec<usize>>) -> vwafer::config::Switches { a0.sends_west(a1) } };
const _: () = { fn call(a0: vwafer::config::Switches, a1: impl std::convert::Into<std::vec::Vec<usize>>) -> vwafer::config::Switches { a0.east(a1) } };
const _: () = { fn call(a0: vwafer::config::Switches, a1: impl std::convert::Into<std::vec::Vec<usize>>) -> vwafer::config::Switches { a0.west(a1) } };
const _: () = { fn call(a0: vwafer::config::Switches, a1: impl std::convert::Into<std::vec::Vec<usize>>) -> vwafer::config::Switches { a0.north(a1) } };
const _: () = { fn call(a0: vwafer::config::Switches, a1: impl std::convert::Into<std::vec::Vec<usize>>) -> vwafer::config::Switches { a0.south(a1) } };
const _: () = { fn call(a0: vwafer::config::Switches, a1: impl std::convert::Into<std::vec::Vec<(usize, usize)>>) -> vwafer::config::Switches { a0.crossbar(a1) } };
const _: () = { fn call(a0: vwafer::config::Switches, a1: impl std::convert::Into<std::vec::Vec<(usize, usize)>>) -> vwafer::config::Switches { a0.synapse(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Switches>() } };

// vwafer::config::SynapseList
const _: () = { fn with(x: &vwafer::config::SynapseList) { if let vwafer::config::SynapseList::List { 0: y, .. } = x { let _: *const std::vec::Vec<(u16, u16, u32, f64)> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::SynapseList) { let _: vwafer::config::SynapseList = vwafer::config::SynapseList::List(loop {}); } };
const _: () = { fn with(x: &vwafer::config::SynapseList) { if let vwafer::config::SynapseList::File { 0: y, .. } = x { let _: *const vwafer::config::DataPath = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::SynapseList) { let _: vwafer::config::SynapseList = vwafer::config::SynapseList::File(loop {}); } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::SynapseList>() } };

// vwafer::config::Synapses
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<std::string::String> = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.rows; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Source> = &raw const x.from; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<i64> = &raw const x.from_chip; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::SynapseList> = &raw const x.list; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.sources; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<f64> = &raw const x.probability; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<std::string::String> = &raw const x.to; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.columns; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.weights; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const vwafer::config::Sign = &raw const x.sign; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.step_nS; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.max_nS; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.gmax; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.divider; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.delay_ms; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Stp> = &raw const x.stp; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const vwafer::config::Combine = &raw const x.combine; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.causal; } };
const _: () = { fn with(x: &vwafer::config::Synapses) { let _: *const std::option::Option<vwafer::config::Values> = &raw const x.acausal; } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Synapses { a0.name(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Synapses { a0.rows(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Source>) -> vwafer::config::Synapses { a0.from(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: i64) -> vwafer::config::Synapses { a0.from_chip(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::SynapseList>) -> vwafer::config::Synapses { a0.list(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Synapses { a0.sources(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<f64>) -> vwafer::config::Synapses { a0.probability(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Synapses { a0.to(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Synapses { a0.columns(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Synapses { a0.weights(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Sign>) -> vwafer::config::Synapses { a0.sign(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Synapses { a0.step_nS(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Synapses { a0.max_nS(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Synapses { a0.gmax(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Synapses { a0.divider(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Synapses { a0.delay_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Stp>) -> vwafer::config::Synapses { a0.stp(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Combine>) -> vwafer::config::Synapses { a0.combine(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Synapses { a0.causal(a1) } };
const _: () = { fn call(a0: vwafer::config::Synapses, a1: impl std::convert::Into<vwafer::config::Values>) -> vwafer::config::Synapses { a0.acausal(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Synapses>() } };

// vwafer::config::Task
const _: () = { fn with(x: &vwafer::config::Task) { if let vwafer::config::Task::Rate { of: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Task) { if let vwafer::config::Task::Rate { target_hz: y, .. } = x { let _: *const vwafer::config::Values = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Task) { let _: vwafer::config::Task = vwafer::config::Task::Rate { of: loop {}, target_hz: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Task) { if let vwafer::config::Task::SpikeTimes { of: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Task) { if let vwafer::config::Task::SpikeTimes { ms: y, .. } = x { let _: *const std::vec::Vec<std::vec::Vec<f64>> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Task) { if let vwafer::config::Task::SpikeTimes { shift_ms: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Task) { let _: vwafer::config::Task = vwafer::config::Task::SpikeTimes { of: loop {}, ms: loop {}, shift_ms: loop {} }; } };
const _: () = { fn with(x: &vwafer::config::Task) { if let vwafer::config::Task::Rewards { 0: y, .. } = x { let _: *const std::vec::Vec<f64> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Task) { let _: vwafer::config::Task = vwafer::config::Task::Rewards(loop {}); } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Task>() } };

// vwafer::config::TimeUnit
const _: () = { fn with(x: &vwafer::config::TimeUnit) { let _: vwafer::config::TimeUnit = vwafer::config::TimeUnit::S; } };
const _: () = { fn with(x: &vwafer::config::TimeUnit) { let _: vwafer::config::TimeUnit = vwafer::config::TimeUnit::Ms; } };
const _: () = { fn with(x: &vwafer::config::TimeUnit) { let _: vwafer::config::TimeUnit = vwafer::config::TimeUnit::Us; } };
const _: () = { fn with(x: &vwafer::config::TimeUnit) { let _: vwafer::config::TimeUnit = vwafer::config::TimeUnit::Bins; } };
const _: () = { fn with(x: &vwafer::config::TimeUnit) { if let vwafer::config::TimeUnit::StepMs { 0: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::TimeUnit) { let _: vwafer::config::TimeUnit = vwafer::config::TimeUnit::StepMs(loop {}); } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::TimeUnit>() } };

// vwafer::config::TsodyksMarkram
const _: () = { fn with(x: &vwafer::config::TsodyksMarkram) { let _: *const f64 = &raw const x.utilisation; } };
const _: () = { fn with(x: &vwafer::config::TsodyksMarkram) { let _: *const f64 = &raw const x.tau_rec_ms; } };
const _: () = { fn with(x: &vwafer::config::TsodyksMarkram) { let _: *const f64 = &raw const x.tau_facil_ms; } };
const _: () = { fn with(x: &vwafer::config::TsodyksMarkram) { let _: *const f64 = &raw const x.tau_syn_ms; } };
const _: () = { fn with(x: &vwafer::config::TsodyksMarkram) { let _: *const f64 = &raw const x.start_use; } };
const _: () = { fn call(a0: vwafer::config::TsodyksMarkram, a1: impl std::convert::Into<f64>) -> vwafer::config::TsodyksMarkram { a0.utilisation(a1) } };
const _: () = { fn call(a0: vwafer::config::TsodyksMarkram, a1: impl std::convert::Into<f64>) -> vwafer::config::TsodyksMarkram { a0.tau_rec_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::TsodyksMarkram, a1: impl std::convert::Into<f64>) -> vwafer::config::TsodyksMarkram { a0.tau_facil_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::TsodyksMarkram, a1: impl std::convert::Into<f64>) -> vwafer::config::TsodyksMarkram { a0.tau_syn_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::TsodyksMarkram, a1: impl std::convert::Into<f64>) -> vwafer::config::TsodyksMarkram { a0.start_use(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::TsodyksMarkram>() } };

// vwafer::config::Values
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Constant { 0: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { let _: vwafer::config::Values = vwafer::config::Values::Constant(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Range { 0: y, .. } = x { let _: *const std::ops::Range<usize> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { let _: vwafer::config::Values = vwafer::config::Values::Range(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::List { 0: y, .. } = x { let _: *const std::vec::Vec<f64> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { let _: vwafer::config::Values = vwafer::config::Values::List(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Matrix { 0: y, .. } = x { let _: *const std::vec::Vec<std::vec::Vec<f64>> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { let _: vwafer::config::Values = vwafer::config::Values::Matrix(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Cycle { 0: y, .. } = x { let _: *const std::vec::Vec<f64> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { let _: vwafer::config::Values = vwafer::config::Values::Cycle(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Linear { 0: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Linear { 1: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { let _: vwafer::config::Values = vwafer::config::Values::Linear(loop {}, loop {}); } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Uniform { 0: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Uniform { 1: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { let _: vwafer::config::Values = vwafer::config::Values::Uniform(loop {}, loop {}); } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Integers { 0: y, .. } = x { let _: *const u32 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Integers { 1: y, .. } = x { let _: *const u32 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { let _: vwafer::config::Values = vwafer::config::Values::Integers(loop {}, loop {}); } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Normal { 0: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Normal { 1: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { let _: vwafer::config::Values = vwafer::config::Values::Normal(loop {}, loop {}); } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::BoundNormal { 0: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::BoundNormal { 1: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::BoundNormal { 2: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { let _: vwafer::config::Values = vwafer::config::Values::BoundNormal(loop {}, loop {}, loop {}); } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::File { 0: y, .. } = x { let _: *const vwafer::config::DataPath = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { let _: vwafer::config::Values = vwafer::config::Values::File(loop {}); } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Column { 0: y, .. } = x { let _: *const vwafer::config::DataPath = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { if let vwafer::config::Values::Column { 1: y, .. } = x { let _: *const std::string::String = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::config::Values) { let _: vwafer::config::Values = vwafer::config::Values::Column(loop {}, loop {}); } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::convert::From<f64> + std::convert::From<i32> + std::convert::From<std::vec::Vec<f64>> + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Values>() } };

// vwafer::config::Wafer
const _: () = { fn with(x: &vwafer::config::Wafer) { let _: *const std::vec::Vec<std::string::String> = &raw const x.order; } };
const _: () = { fn with(x: &vwafer::config::Wafer) { let _: *const std::vec::Vec<vwafer::config::Chip> = &raw const x.chips; } };
const _: () = { fn call(a0: vwafer::config::Wafer, a1: impl std::convert::Into<std::vec::Vec<std::string::String>>) -> vwafer::config::Wafer { a0.order(a1) } };
const _: () = { fn call(a0: vwafer::config::Wafer, a1: impl std::convert::Into<std::vec::Vec<vwafer::config::Chip>>) -> vwafer::config::Wafer { a0.chips(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Wafer>() } };

// vwafer::config::WaferSpec
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec) -> f64 { a0.hop_ns() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec, a1: f64) -> vwafer::Result<vwafer::config::WaferSpec> { a0.with_hop_ns(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec) -> u32 { a0.crossbar_switches_per_bus() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec, a1: u32) -> vwafer::Result<vwafer::config::WaferSpec> { a0.with_crossbar_switches_per_bus(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec) -> u32 { a0.synapse_switches_per_bus() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec, a1: u32) -> vwafer::Result<vwafer::config::WaferSpec> { a0.with_synapse_switches_per_bus(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec) -> u32 { a0.locking_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec, a1: u32) -> vwafer::Result<vwafer::config::WaferSpec> { a0.with_locking_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec) -> u32 { a0.link_lead_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec, a1: u32) -> vwafer::Result<vwafer::config::WaferSpec> { a0.with_link_lead_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec) -> u32 { a0.link_longest_group() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec, a1: u32) -> vwafer::Result<vwafer::config::WaferSpec> { a0.with_link_longest_group(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec) -> u32 { a0.link_group_gap_cycles() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec, a1: u32) -> vwafer::Result<vwafer::config::WaferSpec> { a0.with_link_group_gap_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec) -> u32 { a0.link_inward_ticks() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec, a1: u32) -> vwafer::Result<vwafer::config::WaferSpec> { a0.with_link_inward_ticks(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec) -> u32 { a0.link_outward_ticks() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec, a1: u32) -> vwafer::Result<vwafer::config::WaferSpec> { a0.with_link_outward_ticks(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec) -> u32 { a0.link_send_buffer() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec, a1: u32) -> vwafer::Result<vwafer::config::WaferSpec> { a0.with_link_send_buffer(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec) -> u32 { a0.link_release_buffer() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec, a1: u32) -> vwafer::Result<vwafer::config::WaferSpec> { a0.with_link_release_buffer(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec) -> u32 { a0.dnc_memory() } };
const _: () = { fn call<'this>(a0: &'this vwafer::config::WaferSpec, a1: u32) -> vwafer::Result<vwafer::config::WaferSpec> { a0.with_dnc_memory(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::WaferSpec>() } };

// vwafer::config::Waiver
const _: () = { fn with(x: &vwafer::config::Waiver) { let _: *const std::string::String = &raw const x.rule; } };
const _: () = { fn with(x: &vwafer::config::Waiver) { let _: *const std::string::String = &raw const x.reason; } };
const _: () = { fn with(x: &vwafer::config::Waiver) { let _: *const std::option::Option<std::string::String> = &raw const x.file; } };
const _: () = { fn with(x: &vwafer::config::Waiver) { let _: *const std::option::Option<u32> = &raw const x.line; } };
const _: () = { fn with(x: &vwafer::config::Waiver) { let _: *const std::option::Option<std::string::String> = &raw const x.function; } };
const _: () = { fn call(a0: vwafer::config::Waiver, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Waiver { a0.rule(a1) } };
const _: () = { fn call(a0: vwafer::config::Waiver, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Waiver { a0.reason(a1) } };
const _: () = { fn call(a0: vwafer::config::Waiver, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Waiver { a0.file(a1) } };
const _: () = { fn call(a0: vwafer::config::Waiver, a1: u32) -> vwafer::config::Waiver { a0.line(a1) } };
const _: () = { fn call(a0: vwafer::config::Waiver, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Waiver { a0.function(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Waiver>() } };

// vwafer::config::Watch
const _: () = { fn with(x: &vwafer::config::Watch) { let _: *const std::string::String = &raw const x.of; } };
const _: () = { fn with(x: &vwafer::config::Watch) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.select; } };
const _: () = { fn with(x: &vwafer::config::Watch) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.sources; } };
const _: () = { fn with(x: &vwafer::config::Watch) { let _: *const std::option::Option<vwafer::config::Select> = &raw const x.targets; } };
const _: () = { fn with(x: &vwafer::config::Watch) { let _: *const std::option::Option<f64> = &raw const x.every_ms; } };
const _: () = { fn with(x: &vwafer::config::Watch) { let _: *const f64 = &raw const x.start_ms; } };
const _: () = { fn with(x: &vwafer::config::Watch) { let _: *const std::option::Option<f64> = &raw const x.stop_ms; } };
const _: () = { fn with(x: &vwafer::config::Watch) { let _: *const vwafer::config::Format = &raw const x.format; } };
const _: () = { fn with(x: &vwafer::config::Watch) { let _: *const std::option::Option<std::string::String> = &raw const x.name; } };
const _: () = { fn call(a0: vwafer::config::Watch, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Watch { a0.of(a1) } };
const _: () = { fn call(a0: vwafer::config::Watch, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Watch { a0.select(a1) } };
const _: () = { fn call(a0: vwafer::config::Watch, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Watch { a0.sources(a1) } };
const _: () = { fn call(a0: vwafer::config::Watch, a1: impl std::convert::Into<vwafer::config::Select>) -> vwafer::config::Watch { a0.targets(a1) } };
const _: () = { fn call(a0: vwafer::config::Watch, a1: impl std::convert::Into<f64>) -> vwafer::config::Watch { a0.every_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Watch, a1: impl std::convert::Into<f64>) -> vwafer::config::Watch { a0.start_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Watch, a1: impl std::convert::Into<f64>) -> vwafer::config::Watch { a0.stop_ms(a1) } };
const _: () = { fn call(a0: vwafer::config::Watch, a1: impl std::convert::Into<vwafer::config::Format>) -> vwafer::config::Watch { a0.format(a1) } };
const _: () = { fn call(a0: vwafer::config::Watch, a1: impl std::convert::Into<std::string::String>) -> vwafer::config::Watch { a0.name(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Watch>() } };

// vwafer::config::Words
const _: () = { fn with(x: &vwafer::config::Words) { let _: vwafer::config::Words = vwafer::config::Words::Playback; } };
const _: () = { fn with(x: &vwafer::config::Words) { let _: vwafer::config::Words = vwafer::config::Words::Recording; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::config::Words>() } };

// vwafer::epp::Bench
const _: () = { fn with(x: &vwafer::epp::Bench) { let _: *const vwafer::config::ProcessorSpec = &raw const x.spec; } };
const _: () = { fn with(x: &vwafer::epp::Bench) { let _: *const std::vec::Vec<u64> = &raw const x.doorbells; } };
const _: () = { fn with(x: &vwafer::epp::Bench) { let _: *const std::option::Option<u64> = &raw const x.max_cycles; } };
const _: () = { fn with(x: &vwafer::epp::Bench) { let _: *const std::option::Option<u64> = &raw const x.deadline_cycles; } };
const _: () = { fn call(a0: vwafer::epp::Bench, a1: impl std::convert::Into<vwafer::config::ProcessorSpec>) -> vwafer::epp::Bench { a0.spec(a1) } };
const _: () = { fn call(a0: vwafer::epp::Bench, a1: impl std::convert::Into<std::vec::Vec<u64>>) -> vwafer::epp::Bench { a0.doorbells(a1) } };
const _: () = { fn call(a0: vwafer::epp::Bench, a1: impl std::convert::Into<u64>) -> vwafer::epp::Bench { a0.max_cycles(a1) } };
const _: () = { fn call(a0: vwafer::epp::Bench, a1: impl std::convert::Into<u64>) -> vwafer::epp::Bench { a0.deadline_cycles(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::epp::Bench, a1: impl std::convert::AsRef<std::path::Path>, a2: vwafer::epp::Tools) -> vwafer::Result<vwafer::epp::Outcome> { a0.run(a1, a2) } };
const _: () = { fn call<'this>(a0: &'this vwafer::epp::Bench, a1: impl std::convert::AsRef<std::path::Path>) -> vwafer::Result<vwafer::epp::Verdict> { a0.check(a1) } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Bench>() } };

// vwafer::epp::Build
const _: () = { fn with(x: &vwafer::epp::Build) { let _: *const std::path::PathBuf = &raw const x.compiler; } };
const _: () = { fn with(x: &vwafer::epp::Build) { let _: *const std::vec::Vec<std::ffi::OsString> = &raw const x.flags; } };
const _: () = { fn with(x: &vwafer::epp::Build) { let _: *const vwafer::config::ProcessorSpec = &raw const x.spec; } };
const _: () = { fn call(a0: vwafer::epp::Build, a1: impl std::convert::Into<std::path::PathBuf>) -> vwafer::epp::Build { a0.compiler(a1) } };
const _: () = { fn call(a0: vwafer::epp::Build, a1: impl std::convert::Into<std::vec::Vec<std::ffi::OsString>>) -> vwafer::epp::Build { a0.flags(a1) } };
const _: () = { fn call(a0: vwafer::epp::Build, a1: impl std::convert::Into<vwafer::config::ProcessorSpec>) -> vwafer::epp::Build { a0.spec(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::epp::Build, a1: &[impl std::convert::AsRef<std::path::Path>], a2: impl std::convert::AsRef<std::path::Path>) -> vwafer::Result<vwafer::epp::Built> { a0.compile(a1, a2) } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Build>() } };

// vwafer::epp::Built
const _: () = { fn with(x: &vwafer::epp::Built) { let _: *const u64 = &raw const x.image_bytes; } };
const _: () = { fn with(x: &vwafer::epp::Built) { let _: *const u32 = &raw const x.memory_bytes; } };
const _: () = { fn with(x: &vwafer::epp::Built) { let _: *const std::string::String = &raw const x.warnings; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Built>() } };

// vwafer::epp::ChipVerdict
const _: () = { fn with(x: &vwafer::epp::ChipVerdict) { let _: *const u64 = &raw const x.chip_seed; } };
const _: () = { fn with(x: &vwafer::epp::ChipVerdict) { let _: *const bool = &raw const x.passed; } };
const _: () = { fn with(x: &vwafer::epp::ChipVerdict) { let _: *const std::vec::Vec<std::option::Option<(f64, f64)>> = &raw const x.found; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::ChipVerdict>() } };

// vwafer::epp::Coverage
const _: () = { fn with(x: &vwafer::epp::Coverage) { let _: *const std::vec::Vec<vwafer::epp::FunctionCoverage> = &raw const x.functions; } };
const _: () = { fn with(x: &vwafer::epp::Coverage) { let _: *const std::vec::Vec<vwafer::epp::LineCoverage> = &raw const x.lines; } };
const _: () = { fn call<'this>(a0: &'this vwafer::epp::Coverage) -> (usize, usize) { a0.line_counts() } };
const _: () = { fn call<'this>(a0: &'this vwafer::epp::Coverage) -> (usize, usize) { a0.branch_counts() } };
const _: () = { fn call<'this>(a0: &'this vwafer::epp::Coverage) -> std::string::String { a0.to_lcov() } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Coverage>() } };

// vwafer::epp::Ending
const _: () = { fn with(x: &vwafer::epp::Ending) { let _: vwafer::epp::Ending = vwafer::epp::Ending::Halted; } };
const _: () = { fn with(x: &vwafer::epp::Ending) { let _: vwafer::epp::Ending = vwafer::epp::Ending::Stranded; } };
const _: () = { fn with(x: &vwafer::epp::Ending) { let _: vwafer::epp::Ending = vwafer::epp::Ending::Limit; } };
const _: () = { fn with(x: &vwafer::epp::Ending) { let _: vwafer::epp::Ending = vwafer::epp::Ending::Fault; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Ending>() } };

// vwafer::epp::ExpectationVerdict
const _: () = { fn with(x: &vwafer::epp::ExpectationVerdict) { let _: *const std::string::String = &raw const x.figure; } };
const _: () = { fn with(x: &vwafer::epp::ExpectationVerdict) { let _: *const std::string::String = &raw const x.wanted; } };
const _: () = { fn with(x: &vwafer::epp::ExpectationVerdict) { let _: *const std::option::Option<(f64, f64)> = &raw const x.found; } };
const _: () = { fn with(x: &vwafer::epp::ExpectationVerdict) { let _: *const usize = &raw const x.chips_passed; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::ExpectationVerdict>() } };

// vwafer::epp::Finding
const _: () = { fn with(x: &vwafer::epp::Finding) { let _: *const &'static str = &raw const x.rule; } };
const _: () = { fn with(x: &vwafer::epp::Finding) { let _: *const vwafer::epp::Severity = &raw const x.severity; } };
const _: () = { fn with(x: &vwafer::epp::Finding) { let _: *const std::option::Option<u32> = &raw const x.address; } };
const _: () = { fn with(x: &vwafer::epp::Finding) { let _: *const std::option::Option<std::string::String> = &raw const x.function; } };
const _: () = { fn with(x: &vwafer::epp::Finding) { let _: *const std::option::Option<std::string::String> = &raw const x.file; } };
const _: () = { fn with(x: &vwafer::epp::Finding) { let _: *const std::option::Option<u32> = &raw const x.line; } };
const _: () = { fn with(x: &vwafer::epp::Finding) { let _: *const std::string::String = &raw const x.message; } };
const _: () = { fn with(x: &vwafer::epp::Finding) { let _: *const &'static str = &raw const x.remedy; } };
const _: () = { fn with(x: &vwafer::epp::Finding) { let _: *const std::option::Option<u64> = &raw const x.cycle; } };
const _: () = { fn with(x: &vwafer::epp::Finding) { let _: *const std::option::Option<u64> = &raw const x.chip_seed; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Finding>() } };

// vwafer::epp::FunctionCoverage
const _: () = { fn with(x: &vwafer::epp::FunctionCoverage) { let _: *const std::string::String = &raw const x.function; } };
const _: () = { fn with(x: &vwafer::epp::FunctionCoverage) { let _: *const std::string::String = &raw const x.file; } };
const _: () = { fn with(x: &vwafer::epp::FunctionCoverage) { let _: *const u32 = &raw const x.line; } };
const _: () = { fn with(x: &vwafer::epp::FunctionCoverage) { let _: *const usize = &raw const x.lines; } };
const _: () = { fn with(x: &vwafer::epp::FunctionCoverage) { let _: *const usize = &raw const x.lines_run; } };
const _: () = { fn with(x: &vwafer::epp::FunctionCoverage) { let _: *const usize = &raw const x.branches; } };
const _: () = { fn with(x: &vwafer::epp::FunctionCoverage) { let _: *const usize = &raw const x.branches_taken; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::FunctionCoverage>() } };

// vwafer::epp::FunctionProfile
const _: () = { fn with(x: &vwafer::epp::FunctionProfile) { let _: *const std::string::String = &raw const x.function; } };
const _: () = { fn with(x: &vwafer::epp::FunctionProfile) { let _: *const u64 = &raw const x.cycles; } };
const _: () = { fn with(x: &vwafer::epp::FunctionProfile) { let _: *const std::collections::BTreeMap<&'static str, u64> = &raw const x.causes; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::FunctionProfile>() } };

// vwafer::epp::HEADER
const _: () = { const VALUE: &str = vwafer::epp::HEADER; };

// vwafer::epp::Hashes
const _: () = { fn with(x: &vwafer::epp::Hashes) { let _: *const std::string::String = &raw const x.program; } };
const _: () = { fn with(x: &vwafer::epp::Hashes) { let _: *const std::option::Option<std::string::String> = &raw const x.experiment; } };
const _: () = { fn with(x: &vwafer::epp::Hashes) { let _: *const std::string::String = &raw const x.spec; } };
const _: () = { fn with(x: &vwafer::epp::Hashes) { let _: *const std::string::String = &raw const x.release; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Hashes>() } };

// vwafer::epp::Instruments
const _: () = { fn call(a0: vwafer::epp::Tools, a1: &mut vwafer::Simulation) -> vwafer::Result<vwafer::epp::Instruments> { <vwafer::epp::Instruments>::attach(a0, a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::epp::Instruments, a1: &mut vwafer::Simulation) -> vwafer::Result<()> { a0.run(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::epp::Instruments, a1: &mut vwafer::Simulation, a2: vwafer::BioTime) -> vwafer::Result<()> { a0.run_until(a1, a2) } };
const _: () = { fn call(a0: vwafer::epp::Instruments) -> vwafer::Result<std::vec::Vec<vwafer::epp::FunctionProfile>> { a0.finish() } };
const _: () = { fn needs<X: std::marker::Unpin>() {} fn has() { needs::<vwafer::epp::Instruments>() } };

// vwafer::epp::LineCoverage
const _: () = { fn with(x: &vwafer::epp::LineCoverage) { let _: *const std::string::String = &raw const x.file; } };
const _: () = { fn with(x: &vwafer::epp::LineCoverage) { let _: *const u32 = &raw const x.line; } };
const _: () = { fn with(x: &vwafer::epp::LineCoverage) { let _: *const std::string::String = &raw const x.function; } };
const _: () = { fn with(x: &vwafer::epp::LineCoverage) { let _: *const u64 = &raw const x.runs; } };
const _: () = { fn with(x: &vwafer::epp::LineCoverage) { let _: *const std::vec::Vec<[u64; 2]> = &raw const x.branches; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::LineCoverage>() } };

// vwafer::epp::Outcome
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const vwafer::epp::Ending = &raw const x.ending; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u64 = &raw const x.cycles; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u64 = &raw const x.awake_cycles; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u64 = &raw const x.instructions; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u64 = &raw const x.line_fills; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u64 = &raw const x.branches; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u64 = &raw const x.redirects; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u64 = &raw const x.interrupts; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u64 = &raw const x.array_ops; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const [u32; 32] = &raw const x.gpr; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.cr; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.xer; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.lr; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.ctr; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.msr; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.srr0; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.srr1; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.esr; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.tbl; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.dec; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.tsr; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.tcr; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.gout; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.goe; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const std::vec::Vec<u8> = &raw const x.memory; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const std::string::String = &raw const x.memory_sha256; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.memory_crc32; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.array_crc32; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u64 = &raw const x.trace_lines; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const u32 = &raw const x.trace_crc32; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const std::collections::BTreeMap<std::string::String, std::vec::Vec<i32>> = &raw const x.variables; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const std::vec::Vec<vwafer::epp::Finding> = &raw const x.faults; } };
const _: () = { fn with(x: &vwafer::epp::Outcome) { let _: *const std::vec::Vec<vwafer::epp::FunctionProfile> = &raw const x.profile; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Outcome>() } };

// vwafer::epp::Reference
const _: () = { fn with(x: &vwafer::epp::Reference) { if let vwafer::epp::Reference::Program { 0: y, .. } = x { let _: *const std::vec::Vec<std::path::PathBuf> = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::epp::Reference) { let _: vwafer::epp::Reference = vwafer::epp::Reference::Program(loop {}); } };
const _: () = { fn with(x: &vwafer::epp::Reference) { let _: vwafer::epp::Reference = vwafer::epp::Reference::Controller; } };
const _: () = { fn call(a0: std::vec::Vec<std::path::PathBuf>) -> vwafer::epp::Reference { <vwafer::epp::Reference>::named(a0) } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Reference>() } };

// vwafer::epp::Review
const _: () = { fn with(x: &vwafer::epp::Review) { let _: *const std::vec::Vec<std::path::PathBuf> = &raw const x.program; } };
const _: () = { fn with(x: &vwafer::epp::Review) { let _: *const vwafer::epp::Build = &raw const x.build; } };
const _: () = { fn with(x: &vwafer::epp::Review) { let _: *const std::option::Option<vwafer::epp::Reference> = &raw const x.against; } };
const _: () = { fn with(x: &vwafer::epp::Review) { let _: *const std::option::Option<f64> = &raw const x.tolerance; } };
const _: () = { fn with(x: &vwafer::epp::Review) { let _: *const bool = &raw const x.deny_warnings; } };
const _: () = { fn call(a0: vwafer::epp::Review, a1: impl std::convert::Into<std::vec::Vec<std::path::PathBuf>>) -> vwafer::epp::Review { a0.program(a1) } };
const _: () = { fn call(a0: vwafer::epp::Review, a1: impl std::convert::Into<vwafer::epp::Build>) -> vwafer::epp::Review { a0.build(a1) } };
const _: () = { fn call(a0: vwafer::epp::Review, a1: impl std::convert::Into<vwafer::epp::Reference>) -> vwafer::epp::Review { a0.against(a1) } };
const _: () = { fn call(a0: vwafer::epp::Review, a1: impl std::convert::Into<f64>) -> vwafer::epp::Review { a0.tolerance(a1) } };
const _: () = { fn call(a0: vwafer::epp::Review, a1: impl std::convert::Into<bool>) -> vwafer::epp::Review { a0.deny_warnings(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::epp::Review, a1: &vwafer::epp::Bench) -> vwafer::Result<vwafer::epp::Verdict> { a0.alone(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::epp::Review, a1: &vwafer::Experiment, a2: std::option::Option<std::num::NonZeroUsize>, a3: impl std::ops::Fn(usize, usize) + std::marker::Sync) -> vwafer::Result<vwafer::epp::Verdict> { a0.in_experiment(a1, a2, a3) } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Review>() } };

// vwafer::epp::SetUse
const _: () = { fn with(x: &vwafer::epp::SetUse) { let _: *const u16 = &raw const x.row; } };
const _: () = { fn with(x: &vwafer::epp::SetUse) { let _: *const u8 = &raw const x.set; } };
const _: () = { fn with(x: &vwafer::epp::SetUse) { let _: *const u32 = &raw const x.synapses; } };
const _: () = { fn with(x: &vwafer::epp::SetUse) { let _: *const bool = &raw const x.plastic; } };
const _: () = { fn with(x: &vwafer::epp::SetUse) { let _: *const u64 = &raw const x.reads; } };
const _: () = { fn with(x: &vwafer::epp::SetUse) { let _: *const u64 = &raw const x.writes; } };
const _: () = { fn with(x: &vwafer::epp::SetUse) { let _: *const u64 = &raw const x.resets; } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::SetUse>() } };

// vwafer::epp::Severity
const _: () = { fn with(x: &vwafer::epp::Severity) { let _: vwafer::epp::Severity = vwafer::epp::Severity::Error; } };
const _: () = { fn with(x: &vwafer::epp::Severity) { let _: vwafer::epp::Severity = vwafer::epp::Severity::Warning; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Severity>() } };

// vwafer::epp::Tools
const _: () = { fn with(x: &vwafer::epp::Tools) { let _: *const std::option::Option<std::path::PathBuf> = &raw const x.trace; } };
const _: () = { fn with(x: &vwafer::epp::Tools) { let _: *const std::option::Option<std::path::PathBuf> = &raw const x.listing; } };
const _: () = { fn with(x: &vwafer::epp::Tools) { let _: *const std::option::Option<std::path::PathBuf> = &raw const x.retired; } };
const _: () = { fn with(x: &vwafer::epp::Tools) { let _: *const std::option::Option<std::path::PathBuf> = &raw const x.vcd; } };
const _: () = { fn with(x: &vwafer::epp::Tools) { let _: *const bool = &raw const x.profile; } };
const _: () = { fn with(x: &vwafer::epp::Tools) { let _: *const std::option::Option<std::net::TcpListener> = &raw const x.gdb; } };
const _: () = { fn call(a0: vwafer::epp::Tools, a1: impl std::convert::Into<std::path::PathBuf>) -> vwafer::epp::Tools { a0.trace(a1) } };
const _: () = { fn call(a0: vwafer::epp::Tools, a1: impl std::convert::Into<std::path::PathBuf>) -> vwafer::epp::Tools { a0.listing(a1) } };
const _: () = { fn call(a0: vwafer::epp::Tools, a1: impl std::convert::Into<std::path::PathBuf>) -> vwafer::epp::Tools { a0.retired(a1) } };
const _: () = { fn call(a0: vwafer::epp::Tools, a1: impl std::convert::Into<std::path::PathBuf>) -> vwafer::epp::Tools { a0.vcd(a1) } };
const _: () = { fn call(a0: vwafer::epp::Tools, a1: impl std::convert::Into<bool>) -> vwafer::epp::Tools { a0.profile(a1) } };
const _: () = { fn call(a0: vwafer::epp::Tools, a1: impl std::convert::Into<std::net::TcpListener>) -> vwafer::epp::Tools { a0.gdb(a1) } };
const _: () = { fn needs<X: std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Tools>() } };

// vwafer::epp::Verdict
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const bool = &raw const x.passed; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const std::string::String = &raw const x.program; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const std::vec::Vec<vwafer::epp::Finding> = &raw const x.findings; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const u64 = &raw const x.image_bytes; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const u32 = &raw const x.stack_bytes; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const u32 = &raw const x.memory_bytes; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const usize = &raw const x.instructions; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const usize = &raw const x.instructions_run; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const u64 = &raw const x.cycles; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const u64 = &raw const x.longest_sweep_cycles; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const std::option::Option<vwafer::epp::Ending> = &raw const x.ending; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const std::vec::Vec<vwafer::epp::ExpectationVerdict> = &raw const x.expectations; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const std::vec::Vec<vwafer::epp::ChipVerdict> = &raw const x.chips; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const std::option::Option<f64> = &raw const x.chip_yield; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const std::vec::Vec<vwafer::Note> = &raw const x.notes; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const bool = &raw const x.denies_warnings; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const std::vec::Vec<vwafer::epp::WaiverVerdict> = &raw const x.waivers; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const vwafer::epp::Coverage = &raw const x.coverage; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const std::vec::Vec<vwafer::epp::SetUse> = &raw const x.footprint; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const std::vec::Vec<u64> = &raw const x.sweep_cycles; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const std::option::Option<u64> = &raw const x.deadline_cycles; } };
const _: () = { fn with(x: &vwafer::epp::Verdict) { let _: *const vwafer::epp::Hashes = &raw const x.hashes; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::Verdict>() } };

// vwafer::epp::WaiverVerdict
const _: () = { fn with(x: &vwafer::epp::WaiverVerdict) { let _: *const std::string::String = &raw const x.rule; } };
const _: () = { fn with(x: &vwafer::epp::WaiverVerdict) { let _: *const std::string::String = &raw const x.origin; } };
const _: () = { fn with(x: &vwafer::epp::WaiverVerdict) { let _: *const std::string::String = &raw const x.place; } };
const _: () = { fn with(x: &vwafer::epp::WaiverVerdict) { let _: *const std::string::String = &raw const x.reason; } };
const _: () = { fn with(x: &vwafer::epp::WaiverVerdict) { let _: *const std::vec::Vec<vwafer::epp::Finding> = &raw const x.findings; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::epp::WaiverVerdict>() } };

// vwafer::epp::check_experiment
const _: () = { fn call(a0: &vwafer::Experiment, a1: std::option::Option<std::num::NonZeroUsize>, a2: impl std::ops::Fn(usize, usize) + std::marker::Sync) -> vwafer::Result<vwafer::epp::Verdict> { vwafer::epp::check_experiment(a0, a1, a2) } };

// vwafer::import
const _: () = { fn call(a0: impl std::convert::AsRef<std::path::Path>, a1: impl std::convert::AsRef<std::path::Path>) -> vwafer::Result<vwafer::Imported> { vwafer::import(a0, a1) } };

// vwafer::instruction_set
const _: () = { fn call() -> &'static str { vwafer::instruction_set() } };

// vwafer::registers::Field
const _: () = { const fn call(a0: vwafer::registers::Field) -> u32 { a0.mask() } };
const _: () = { const fn call(a0: vwafer::registers::Field, a1: u32) -> u32 { a0.read(a1) } };
const _: () = { fn call(a0: vwafer::registers::Field, a1: u32) -> vwafer::Result<u32> { a0.holding(a1) } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::registers::Field>() } };

// vwafer::registers::cfgreg::AA
const _: () = { const VALUE: [u32; 2] = vwafer::registers::cfgreg::AA; };

// vwafer::registers::cfgreg::AC
const _: () = { const VALUE: [u32; 2] = vwafer::registers::cfgreg::AC; };

// vwafer::registers::cfgreg::CA
const _: () = { const VALUE: [u32; 2] = vwafer::registers::cfgreg::CA; };

// vwafer::registers::cfgreg::CC
const _: () = { const VALUE: [u32; 2] = vwafer::registers::cfgreg::CC; };

// vwafer::registers::cfgreg::ENABLE_DELAY
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::cfgreg::ENABLE_DELAY; };

// vwafer::registers::cfgreg::OUTPUT_DELAY
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::cfgreg::OUTPUT_DELAY; };

// vwafer::registers::cfgreg::PRECHARGE_DELAY
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::cfgreg::PRECHARGE_DELAY; };

// vwafer::registers::cfgreg::WRITE_DELAY
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::cfgreg::WRITE_DELAY; };

// vwafer::registers::controller::CFGREG
const _: () = { const VALUE: u16 = vwafer::registers::controller::CFGREG; };

// vwafer::registers::controller::CREG
const _: () = { const VALUE: u16 = vwafer::registers::controller::CREG; };

// vwafer::registers::controller::DIVIDERS
const _: () = { const VALUE: u16 = vwafer::registers::controller::DIVIDERS; };

// vwafer::registers::controller::DRIVER_CONFIGURATION
const _: () = { const VALUE: u16 = vwafer::registers::controller::DRIVER_CONFIGURATION; };

// vwafer::registers::controller::DRIVER_READ_DELAY
const _: () = { const VALUE: u16 = vwafer::registers::controller::DRIVER_READ_DELAY; };

// vwafer::registers::controller::DRIVER_TIMING
const _: () = { const VALUE: u16 = vwafer::registers::controller::DRIVER_TIMING; };

// vwafer::registers::controller::LUT_ACAUSAL
const _: () = { const VALUE: [u16; 2] = vwafer::registers::controller::LUT_ACAUSAL; };

// vwafer::registers::controller::LUT_CAUSAL
const _: () = { const VALUE: [u16; 2] = vwafer::registers::controller::LUT_CAUSAL; };

// vwafer::registers::controller::LUT_COMBINED
const _: () = { const VALUE: [u16; 2] = vwafer::registers::controller::LUT_COMBINED; };

// vwafer::registers::controller::STATUS
const _: () = { const VALUE: u16 = vwafer::registers::controller::STATUS; };

// vwafer::registers::controller::STROBES
const _: () = { const VALUE: u16 = vwafer::registers::controller::STROBES; };

// vwafer::registers::controller::SYNCORR
const _: () = { const VALUE: [u16; 2] = vwafer::registers::controller::SYNCORR; };

// vwafer::registers::controller::SYNIN
const _: () = { const VALUE: [u16; 4] = vwafer::registers::controller::SYNIN; };

// vwafer::registers::controller::SYNOUT
const _: () = { const VALUE: [u16; 4] = vwafer::registers::controller::SYNOUT; };

// vwafer::registers::controller::SYNRST
const _: () = { const VALUE: [u16; 2] = vwafer::registers::controller::SYNRST; };

// vwafer::registers::controller::row_address
const _: () = { fn call(a0: vwafer::Row) -> u32 { vwafer::registers::controller::row_address(a0) } };

// vwafer::registers::creg::AUTO
const _: () = { const VALUE: u32 = vwafer::registers::creg::AUTO; };

// vwafer::registers::creg::CLOSE_ROW
const _: () = { const VALUE: u32 = vwafer::registers::creg::CLOSE_ROW; };

// vwafer::registers::creg::COLUMN_SET
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::creg::COLUMN_SET; };

// vwafer::registers::creg::COMMAND
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::creg::COMMAND; };

// vwafer::registers::creg::CONTINUOUS
const _: () = { const VALUE: u32 = vwafer::registers::creg::CONTINUOUS; };

// vwafer::registers::creg::EVALUATE
const _: () = { const VALUE: u32 = vwafer::registers::creg::EVALUATE; };

// vwafer::registers::creg::IDLE
const _: () = { const VALUE: u32 = vwafer::registers::creg::IDLE; };

// vwafer::registers::creg::IS_IDLE
const _: () = { const VALUE: u32 = vwafer::registers::creg::IS_IDLE; };

// vwafer::registers::creg::KEEP_CHARGES
const _: () = { const VALUE: u32 = vwafer::registers::creg::KEEP_CHARGES; };

// vwafer::registers::creg::LAST_ROW_ADDRESS
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::creg::LAST_ROW_ADDRESS; };

// vwafer::registers::creg::RDEC
const _: () = { const VALUE: u32 = vwafer::registers::creg::RDEC; };

// vwafer::registers::creg::READ
const _: () = { const VALUE: u32 = vwafer::registers::creg::READ; };

// vwafer::registers::creg::ROW_ADDRESS
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::creg::ROW_ADDRESS; };

// vwafer::registers::creg::RST_CORR
const _: () = { const VALUE: u32 = vwafer::registers::creg::RST_CORR; };

// vwafer::registers::creg::SENSE_ACAUSAL
const _: () = { const VALUE: u32 = vwafer::registers::creg::SENSE_ACAUSAL; };

// vwafer::registers::creg::SENSE_CAUSAL
const _: () = { const VALUE: u32 = vwafer::registers::creg::SENSE_CAUSAL; };

// vwafer::registers::creg::START
const _: () = { const VALUE: u32 = vwafer::registers::creg::START; };

// vwafer::registers::creg::START_RDEC
const _: () = { const VALUE: u32 = vwafer::registers::creg::START_RDEC; };

// vwafer::registers::creg::START_READ
const _: () = { const VALUE: u32 = vwafer::registers::creg::START_READ; };

// vwafer::registers::creg::WDEC
const _: () = { const VALUE: u32 = vwafer::registers::creg::WDEC; };

// vwafer::registers::creg::WRITE
const _: () = { const VALUE: u32 = vwafer::registers::creg::WRITE; };

// vwafer::registers::driver::CHAINED
const _: () = { const VALUE: u32 = vwafer::registers::driver::CHAINED; };

// vwafer::registers::driver::DEPRESSION
const _: () = { const VALUE: u32 = vwafer::registers::driver::DEPRESSION; };

// vwafer::registers::driver::DIVIDER
const _: () = { const VALUE: [vwafer::registers::Field; 2] = vwafer::registers::driver::DIVIDER; };

// vwafer::registers::driver::ENABLE
const _: () = { const VALUE: u32 = vwafer::registers::driver::ENABLE; };

// vwafer::registers::driver::EXCITATORY
const _: () = { const VALUE: u32 = vwafer::registers::driver::EXCITATORY; };

// vwafer::registers::driver::GMAX_SELECT
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::driver::GMAX_SELECT; };

// vwafer::registers::driver::INHIBITORY
const _: () = { const VALUE: u32 = vwafer::registers::driver::INHIBITORY; };

// vwafer::registers::driver::LOCAL_INPUT
const _: () = { const VALUE: u32 = vwafer::registers::driver::LOCAL_INPUT; };

// vwafer::registers::driver::SET_UP
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::driver::SET_UP; };

// vwafer::registers::driver::STP_CAPACITOR
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::driver::STP_CAPACITOR; };

// vwafer::registers::driver::STP_ON
const _: () = { const VALUE: u32 = vwafer::registers::driver::STP_ON; };

// vwafer::registers::driver::WRITE_DELAY
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::driver::WRITE_DELAY; };

// vwafer::registers::mergers::FIRST_LEVEL
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::mergers::FIRST_LEVEL; };

// vwafer::registers::mergers::GENERATOR_ADDRESS
const _: () = { const VALUE: [vwafer::registers::Field; 2] = vwafer::registers::mergers::GENERATOR_ADDRESS; };

// vwafer::registers::mergers::GENERATOR_ADDRESSES
const _: () = { const VALUE: [u16; 4] = vwafer::registers::mergers::GENERATOR_ADDRESSES; };

// vwafer::registers::mergers::GENERATOR_MODES
const _: () = { const VALUE: u16 = vwafer::registers::mergers::GENERATOR_MODES; };

// vwafer::registers::mergers::GENERATOR_ON
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::mergers::GENERATOR_ON; };

// vwafer::registers::mergers::GENERATOR_RANDOM
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::mergers::GENERATOR_RANDOM; };

// vwafer::registers::mergers::LOOPBACK
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::mergers::LOOPBACK; };

// vwafer::registers::mergers::MERGE
const _: () = { const VALUE: u16 = vwafer::registers::mergers::MERGE; };

// vwafer::registers::mergers::OUTPUT_MERGE
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::mergers::OUTPUT_MERGE; };

// vwafer::registers::mergers::OUTPUT_MODES
const _: () = { const VALUE: u16 = vwafer::registers::mergers::OUTPUT_MODES; };

// vwafer::registers::mergers::OUTPUT_SLOW
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::mergers::OUTPUT_SLOW; };

// vwafer::registers::mergers::OUTPUT_SOURCES
const _: () = { const VALUE: u16 = vwafer::registers::mergers::OUTPUT_SOURCES; };

// vwafer::registers::mergers::PERIODS
const _: () = { const VALUE: [u16; 8] = vwafer::registers::mergers::PERIODS; };

// vwafer::registers::mergers::ROOT
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::mergers::ROOT; };

// vwafer::registers::mergers::SAMPLING_EDGES
const _: () = { const VALUE: u16 = vwafer::registers::mergers::SAMPLING_EDGES; };

// vwafer::registers::mergers::SECOND_LEVEL
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::mergers::SECOND_LEVEL; };

// vwafer::registers::mergers::SEED
const _: () = { const VALUE: u16 = vwafer::registers::mergers::SEED; };

// vwafer::registers::mergers::SELECT_LEFT
const _: () = { const VALUE: u16 = vwafer::registers::mergers::SELECT_LEFT; };

// vwafer::registers::mergers::SELECT_LINK
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::mergers::SELECT_LINK; };

// vwafer::registers::mergers::SLOW
const _: () = { const VALUE: u16 = vwafer::registers::mergers::SLOW; };

// vwafer::registers::mergers::THIRD_LEVEL
const _: () = { const VALUE: vwafer::registers::Field = vwafer::registers::mergers::THIRD_LEVEL; };

// vwafer::registers::status::ARRAY_BUSY
const _: () = { const VALUE: u32 = vwafer::registers::status::ARRAY_BUSY; };

// vwafer::registers::status::AUTO_BUSY
const _: () = { const VALUE: u32 = vwafer::registers::status::AUTO_BUSY; };

// vwafer::registers::status::DRIVERS_BUSY
const _: () = { const VALUE: u32 = vwafer::registers::status::DRIVERS_BUSY; };

// vwafer::replay::Agreement
const _: () = { fn with(x: &vwafer::replay::Agreement) { let _: *const usize = &raw const x.agree; } };
const _: () = { fn with(x: &vwafer::replay::Agreement) { let _: *const usize = &raw const x.figures; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::replay::Agreement>() } };

// vwafer::replay::ChipTotal
const _: () = { fn with(x: &vwafer::replay::ChipTotal) { let _: *const std::string::String = &raw const x.chip; } };
const _: () = { fn with(x: &vwafer::replay::ChipTotal) { let _: *const vwafer::replay::Agreement = &raw const x.all; } };
const _: () = { fn with(x: &vwafer::replay::ChipTotal) { let _: *const vwafer::replay::Agreement = &raw const x.fitted; } };
const _: () = { fn with(x: &vwafer::replay::ChipTotal) { let _: *const vwafer::replay::Agreement = &raw const x.not_fitted; } };
const _: () = { fn call(a0: &[vwafer::replay::Comparison]) -> std::vec::Vec<vwafer::replay::ChipTotal> { <vwafer::replay::ChipTotal>::of(a0) } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::replay::ChipTotal>() } };

// vwafer::replay::Comparison
const _: () = { fn with(x: &vwafer::replay::Comparison) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::replay::Comparison) { let _: *const std::string::String = &raw const x.title; } };
const _: () = { fn with(x: &vwafer::replay::Comparison) { let _: *const std::string::String = &raw const x.chip; } };
const _: () = { fn with(x: &vwafer::replay::Comparison) { let _: *const std::string::String = &raw const x.credit; } };
const _: () = { fn with(x: &vwafer::replay::Comparison) { let _: *const bool = &raw const x.passed; } };
const _: () = { fn with(x: &vwafer::replay::Comparison) { let _: *const bool = &raw const x.exact; } };
const _: () = { fn with(x: &vwafer::replay::Comparison) { let _: *const std::vec::Vec<std::string::String> = &raw const x.tables; } };
const _: () = { fn with(x: &vwafer::replay::Comparison) { let _: *const std::option::Option<vwafer::replay::Difference> = &raw const x.difference; } };
const _: () = { fn with(x: &vwafer::replay::Comparison) { let _: *const usize = &raw const x.chips; } };
const _: () = { fn with(x: &vwafer::replay::Comparison) { let _: *const std::vec::Vec<vwafer::replay::FigureOutcome> = &raw const x.figures; } };
const _: () = { fn with(x: &vwafer::replay::Comparison) { let _: *const std::vec::Vec<vwafer::Note> = &raw const x.notes; } };
const _: () = { fn with(x: &vwafer::replay::Comparison) { let _: *const vwafer::replay::Overlay = &raw const x.overlay; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::replay::Comparison>() } };

// vwafer::replay::Difference
const _: () = { fn with(x: &vwafer::replay::Difference) { let _: *const std::string::String = &raw const x.table; } };
const _: () = { fn with(x: &vwafer::replay::Difference) { let _: *const u64 = &raw const x.row; } };
const _: () = { fn with(x: &vwafer::replay::Difference) { let _: *const f64 = &raw const x.time_ms; } };
const _: () = { fn with(x: &vwafer::replay::Difference) { let _: *const std::string::String = &raw const x.recorded; } };
const _: () = { fn with(x: &vwafer::replay::Difference) { let _: *const std::string::String = &raw const x.replayed; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::replay::Difference>() } };

// vwafer::replay::FigureOutcome
const _: () = { fn with(x: &vwafer::replay::FigureOutcome) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::replay::FigureOutcome) { let _: *const std::option::Option<f64> = &raw const x.recorded; } };
const _: () = { fn with(x: &vwafer::replay::FigureOutcome) { let _: *const std::option::Option<f64> = &raw const x.emulated; } };
const _: () = { fn with(x: &vwafer::replay::FigureOutcome) { let _: *const std::option::Option<[f64; 2]> = &raw const x.range; } };
const _: () = { fn with(x: &vwafer::replay::FigureOutcome) { let _: *const std::option::Option<f64> = &raw const x.tolerance; } };
const _: () = { fn with(x: &vwafer::replay::FigureOutcome) { let _: *const std::option::Option<bool> = &raw const x.passed; } };
const _: () = { fn with(x: &vwafer::replay::FigureOutcome) { let _: *const std::option::Option<(std::string::String, f64)> = &raw const x.point; } };
const _: () = { fn with(x: &vwafer::replay::FigureOutcome) { let _: *const bool = &raw const x.fitted; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::replay::FigureOutcome>() } };

// vwafer::replay::Fit
const _: () = { fn with(x: &vwafer::replay::Fit) { let _: *const std::vec::Vec<vwafer::replay::FittedParameter> = &raw const x.parameters; } };
const _: () = { fn with(x: &vwafer::replay::Fit) { let _: *const [f64; 2] = &raw const x.misfit; } };
const _: () = { fn with(x: &vwafer::replay::Fit) { let _: *const bool = &raw const x.settled; } };
const _: () = { fn with(x: &vwafer::replay::Fit) { let _: *const std::vec::Vec<vwafer::replay::Replay> = &raw const x.replays; } };
const _: () = { fn call(a0: &[vwafer::replay::Replay], a1: &[&str], a2: &(dyn std::ops::Fn(f64))) -> vwafer::Result<vwafer::replay::Fit> { <vwafer::replay::Fit>::new(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this vwafer::replay::Fit) -> vwafer::Result<std::string::String> { a0.spec() } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::replay::Fit>() } };

// vwafer::replay::FittedParameter
const _: () = { fn with(x: &vwafer::replay::FittedParameter) { let _: *const std::string::String = &raw const x.path; } };
const _: () = { fn with(x: &vwafer::replay::FittedParameter) { let _: *const f64 = &raw const x.start; } };
const _: () = { fn with(x: &vwafer::replay::FittedParameter) { let _: *const f64 = &raw const x.fitted; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::replay::FittedParameter>() } };

// vwafer::replay::Overlay
const _: () = { fn with(x: &vwafer::replay::Overlay) { let _: *const std::vec::Vec<vwafer::Spike> = &raw const x.recorded_spikes; } };
const _: () = { fn with(x: &vwafer::replay::Overlay) { let _: *const std::vec::Vec<vwafer::Spike> = &raw const x.emulated_spikes; } };
const _: () = { fn with(x: &vwafer::replay::Overlay) { let _: *const std::vec::Vec<vwafer::replay::TraceOverlay> = &raw const x.traces; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::replay::Overlay>() } };

// vwafer::replay::Replay
const _: () = { fn with(x: &vwafer::replay::Replay) { let _: *const vwafer::Experiment = &raw const x.experiment; } };
const _: () = { fn call(a0: impl std::convert::AsRef<std::path::Path>) -> vwafer::Result<vwafer::replay::Replay> { <vwafer::replay::Replay>::load(a0) } };
const _: () = { fn call() -> std::vec::Vec<&'static str> { <vwafer::replay::Replay>::built_in_names() } };
const _: () = { fn call() -> vwafer::Result<std::vec::Vec<vwafer::replay::Replay>> { <vwafer::replay::Replay>::all_built_in() } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::replay::Replay, a1: usize) -> vwafer::Result<()> { a0.set_chips(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::replay::Replay, a1: vwafer::config::SpikeFile) { a0.set_spikes(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::replay::Replay) -> vwafer::Result<vwafer::replay::Comparison> { a0.run() } };
const _: () = { fn needs<X: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::replay::Replay>() } };

// vwafer::replay::TraceOverlay
const _: () = { fn with(x: &vwafer::replay::TraceOverlay) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::replay::TraceOverlay) { let _: *const std::string::String = &raw const x.unit; } };
const _: () = { fn with(x: &vwafer::replay::TraceOverlay) { let _: *const std::vec::Vec<(f64, f64)> = &raw const x.recorded; } };
const _: () = { fn with(x: &vwafer::replay::TraceOverlay) { let _: *const std::vec::Vec<std::vec::Vec<(f64, f64)>> = &raw const x.emulated; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::replay::TraceOverlay>() } };

// vwafer::sweep::Case
const _: () = { fn with(x: &vwafer::sweep::Case) { let _: *const std::vec::Vec<f64> = &raw const x.values; } };
const _: () = { fn with(x: &vwafer::sweep::Case) { let _: *const std::option::Option<f64> = &raw const x.mean; } };
const _: () = { fn with(x: &vwafer::sweep::Case) { let _: *const std::option::Option<[f64; 2]> = &raw const x.interval; } };
const _: () = { fn with(x: &vwafer::sweep::Case) { let _: *const std::option::Option<bool> = &raw const x.works; } };
const _: () = { fn with(x: &vwafer::sweep::Case) { let _: *const std::option::Option<std::string::String> = &raw const x.error; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::sweep::Case>() } };

// vwafer::sweep::Change
const _: () = { fn with(x: &vwafer::sweep::Change) { let _: vwafer::sweep::Change = vwafer::sweep::Change::Breaks; } };
const _: () = { fn with(x: &vwafer::sweep::Change) { let _: vwafer::sweep::Change = vwafer::sweep::Change::Mends; } };
const _: () = { fn with(x: &vwafer::sweep::Change) { let _: vwafer::sweep::Change = vwafer::sweep::Change::Raises; } };
const _: () = { fn with(x: &vwafer::sweep::Change) { let _: vwafer::sweep::Change = vwafer::sweep::Change::Lowers; } };
const _: () = { fn with(x: &vwafer::sweep::Change) { let _: vwafer::sweep::Change = vwafer::sweep::Change::Unclear; } };
const _: () = { fn with(x: &vwafer::sweep::Change) { let _: vwafer::sweep::Change = vwafer::sweep::Change::Same; } };
const _: () = { fn with(x: &vwafer::sweep::Change) { let _: vwafer::sweep::Change = vwafer::sweep::Change::Failed; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::sweep::Change>() } };

// vwafer::sweep::Effect
const _: () = { fn with(x: &vwafer::sweep::Effect) { let _: *const vwafer::sweep::Case = &raw const x.case; } };
const _: () = { fn with(x: &vwafer::sweep::Effect) { let _: *const std::option::Option<f64> = &raw const x.difference; } };
const _: () = { fn with(x: &vwafer::sweep::Effect) { let _: *const std::option::Option<[f64; 2]> = &raw const x.interval; } };
const _: () = { fn with(x: &vwafer::sweep::Effect) { let _: *const vwafer::sweep::Change = &raw const x.change; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::sweep::Effect>() } };

// vwafer::sweep::Explain
const _: () = { fn call(a0: &vwafer::Experiment, a1: std::option::Option<&str>, a2: u64) -> vwafer::Result<vwafer::sweep::Explain> { <vwafer::sweep::Explain>::new(a0, a1, a2) } };
const _: () = { fn call<'this>(a0: &'this vwafer::sweep::Explain) -> std::vec::Vec<vwafer::sweep::Point> { a0.points() } };
const _: () = { fn call<'this>(a0: &'this vwafer::sweep::Explain, a1: &[vwafer::sweep::Outcome]) -> vwafer::Result<vwafer::sweep::Explanation> { a0.conclude(a1) } };
const _: () = { fn needs<X: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::sweep::Explain>() } };

// vwafer::sweep::Explanation
const _: () = { fn with(x: &vwafer::sweep::Explanation) { let _: *const std::string::String = &raw const x.title; } };
const _: () = { fn with(x: &vwafer::sweep::Explanation) { let _: *const std::string::String = &raw const x.metric; } };
const _: () = { fn with(x: &vwafer::sweep::Explanation) { let _: *const std::option::Option<f64> = &raw const x.least; } };
const _: () = { fn with(x: &vwafer::sweep::Explanation) { let _: *const std::option::Option<f64> = &raw const x.most; } };
const _: () = { fn with(x: &vwafer::sweep::Explanation) { let _: *const u64 = &raw const x.seeds; } };
const _: () = { fn with(x: &vwafer::sweep::Explanation) { let _: *const vwafer::sweep::Case = &raw const x.ideal; } };
const _: () = { fn with(x: &vwafer::sweep::Explanation) { let _: *const vwafer::sweep::Effect = &raw const x.realistic; } };
const _: () = { fn with(x: &vwafer::sweep::Explanation) { let _: *const std::vec::Vec<vwafer::sweep::LimitEffect> = &raw const x.limits; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::sweep::Explanation>() } };

// vwafer::sweep::LimitEffect
const _: () = { fn with(x: &vwafer::sweep::LimitEffect) { let _: *const std::string::String = &raw const x.switch; } };
const _: () = { fn with(x: &vwafer::sweep::LimitEffect) { let _: *const std::string::String = &raw const x.value; } };
const _: () = { fn with(x: &vwafer::sweep::LimitEffect) { let _: *const vwafer::sweep::Effect = &raw const x.alone; } };
const _: () = { fn with(x: &vwafer::sweep::LimitEffect) { let _: *const std::option::Option<vwafer::sweep::Effect> = &raw const x.lifted; } };
const _: () = { fn needs<X: serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::sweep::LimitEffect>() } };

// vwafer::sweep::Outcome
const _: () = { fn with(x: &vwafer::sweep::Outcome) { let _: *const std::vec::Vec<(std::string::String, f64)> = &raw const x.figures; } };
const _: () = { fn with(x: &vwafer::sweep::Outcome) { let _: *const std::option::Option<std::string::String> = &raw const x.error; } };
const _: () = { fn call(a0: impl std::string::ToString) -> vwafer::sweep::Outcome { <vwafer::sweep::Outcome>::failed(a0) } };
const _: () = { fn call<'this>(a0: &'this vwafer::sweep::Outcome, a1: &str) -> std::option::Option<f64> { a0.figure(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::sweep::Outcome>() } };

// vwafer::sweep::Point
const _: () = { fn with(x: &vwafer::sweep::Point) { let _: *const std::vec::Vec<(std::string::String, std::string::String)> = &raw const x.settings; } };
const _: () = { fn call<'this>(a0: &'this vwafer::sweep::Point, a1: &vwafer::Experiment) -> vwafer::Result<vwafer::Experiment> { a0.apply(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::sweep::Point, a1: &vwafer::Experiment) -> vwafer::sweep::Outcome { a0.run(a1) } };
const _: () = { fn needs<X: serde::de::DeserializeOwned + serde::ser::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::sweep::Point>() } };

// vwafer::sweep::Row
const _: () = { fn with(x: &vwafer::sweep::Row) { let _: *const std::vec::Vec<std::string::String> = &raw const x.values; } };
const _: () = { fn with(x: &vwafer::sweep::Row) { let _: *const std::option::Option<u64> = &raw const x.seed; } };
const _: () = { fn with(x: &vwafer::sweep::Row) { let _: *const vwafer::sweep::Outcome = &raw const x.outcome; } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::sweep::Row>() } };

// vwafer::sweep::Runner
const _: () = { fn call<'a>() -> vwafer::sweep::Runner<'a> { <vwafer::sweep::Runner<'a>>::new() } };
const _: () = { fn call<'a>(a0: vwafer::sweep::Runner<'a>, a1: impl std::convert::Into<std::option::Option<std::num::NonZeroUsize>>) -> vwafer::sweep::Runner<'a> { a0.threads(a1) } };
const _: () = { fn call<'a>(a0: vwafer::sweep::Runner<'a>, a1: impl std::convert::Into<std::path::PathBuf>) -> vwafer::sweep::Runner<'a> { a0.journal(a1) } };
const _: () = { fn call<'a>(a0: vwafer::sweep::Runner<'a>, a1: &'a (dyn std::ops::Fn(usize, usize) -> bool + std::marker::Sync)) -> vwafer::sweep::Runner<'a> { a0.progress(a1) } };
const _: () = { fn call<'this, 'a>(a0: &'this vwafer::sweep::Runner<'a>, a1: &vwafer::Experiment, a2: &[vwafer::sweep::Point]) -> vwafer::Result<std::vec::Vec<vwafer::sweep::Outcome>> { a0.run(a1, a2) } };
const _: () = { fn needs<'a, X: std::marker::Send>() {} fn has<'a>() { needs::<vwafer::sweep::Runner<'a>>() } };
const _: () = { fn needs<'a, X: std::marker::Sync>() {} fn has<'a>() { needs::<vwafer::sweep::Runner<'a>>() } };
const _: () = { fn needs<'a, X: std::marker::Unpin>() {} fn has<'a>() { needs::<vwafer::sweep::Runner<'a>>() } };
const _: () = { fn needs<'a, X: std::default::Default>() {} fn has<'a>() { needs::<vwafer::sweep::Runner<'a>>() } };

// vwafer::sweep::Sweep
const _: () = { fn call(a0: &vwafer::Experiment) -> vwafer::sweep::Sweep { <vwafer::sweep::Sweep>::new(a0) } };
const _: () = { fn call(a0: vwafer::sweep::Sweep, a1: &str, a2: &[impl std::convert::AsRef<str>]) -> vwafer::Result<vwafer::sweep::Sweep> { a0.over(a1, a2) } };
const _: () = { fn call(a0: vwafer::sweep::Sweep, a1: u64) -> vwafer::sweep::Sweep { a0.seeds(a1) } };
const _: () = { fn call<'this>(a0: &'this vwafer::sweep::Sweep) -> vwafer::Result<std::vec::Vec<vwafer::sweep::Point>> { a0.points() } };
const _: () = { fn call<'this>(a0: &'this vwafer::sweep::Sweep, a1: std::vec::Vec<vwafer::sweep::Outcome>) -> vwafer::Result<vwafer::sweep::Table> { a0.table(a1) } };
const _: () = { fn needs<X: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::sweep::Sweep>() } };

// vwafer::sweep::Table
const _: () = { fn with(x: &vwafer::sweep::Table) { let _: *const std::vec::Vec<std::string::String> = &raw const x.axes; } };
const _: () = { fn with(x: &vwafer::sweep::Table) { let _: *const std::vec::Vec<std::string::String> = &raw const x.figures; } };
const _: () = { fn with(x: &vwafer::sweep::Table) { let _: *const std::vec::Vec<vwafer::sweep::Row> = &raw const x.rows; } };
const _: () = { fn call<'this>(a0: &'this vwafer::sweep::Table) -> std::vec::Vec<std::string::String> { a0.columns() } };
const _: () = { fn call<'this>(a0: &'this vwafer::sweep::Table) -> impl std::iter::Iterator<Item = std::vec::Vec<std::string::String>> { a0.cells() } };
const _: () = { fn call<'this>(a0: &'this vwafer::sweep::Table) -> vwafer::Result<std::string::String> { a0.to_csv() } };
const _: () = { fn needs<X: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::sweep::Table>() } };

// vwafer::sweep::split_values
const _: () = { fn call(a0: &str) -> vwafer::Result<std::vec::Vec<std::string::String>> { vwafer::sweep::split_values(a0) } };

// vwafer::validate
const _: () = { fn call(a0: impl std::convert::AsRef<std::path::Path>, a1: &[(&str, &str)]) -> vwafer::Result<vwafer::Summary> { vwafer::validate(a0, a1) } };
