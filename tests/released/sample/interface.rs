// The public items of the crate, as uses that must go on compiling. `just lock-release` wrote this.
#![allow(warnings, clippy::all)]

// vwafer::Closed
const _: () = { fn with(x: &vwafer::Closed) { let _: *const std::string::String = &raw const x.name; } };
const _: () = { fn with(x: &vwafer::Closed) { let _: vwafer::Closed = vwafer::Closed { name: loop {} }; } };
const _: () = { fn call<'this>(a0: &'this vwafer::Closed, a1: &str) -> &'this str { a0.title(a1) } };
const _: () = { fn call<'this>(a0: &'this mut vwafer::Closed, a1: impl std::convert::Into<std::string::String>) { a0.rename(a1) } };
const _: () = { fn needs<X: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Closed>() } };

// vwafer::Fixed
const _: () = { fn with(x: &vwafer::Fixed) { let _: vwafer::Fixed = vwafer::Fixed::Top; } };
const _: () = { fn with(x: &vwafer::Fixed) { let _: vwafer::Fixed = vwafer::Fixed::Bottom; } };
const _: () = { fn with(x: &vwafer::Fixed) { match x { vwafer::Fixed::Top { .. } | vwafer::Fixed::Bottom { .. } => {} } } };
const _: () = { fn needs<X: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Fixed>() } };

// vwafer::Growing
const _: () = { fn with(x: &vwafer::Growing) { let _: vwafer::Growing = vwafer::Growing::Plain; } };
const _: () = { fn with(x: &vwafer::Growing) { if let vwafer::Growing::Rate { hz: y, .. } = x { let _: *const f64 = &raw const *y; } } };
const _: () = { fn with(x: &vwafer::Growing) { let _: vwafer::Growing = vwafer::Growing::Rate { hz: loop {} }; } };
const _: () = { fn needs<X: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Growing>() } };

// vwafer::LIMIT
const _: () = { const VALUE: usize = vwafer::LIMIT; };

// vwafer::Opaque
const _: () = { fn needs<X: std::convert::From<u8> + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Opaque>() } };

// vwafer::Open
const _: () = { fn with(x: &vwafer::Open) { let _: *const u32 = &raw const x.count; } };
const _: () = { fn needs<X: std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>() {} fn has() { needs::<vwafer::Open>() } };

// vwafer::double
const _: () = { const fn call(a0: u32) -> u64 { vwafer::double(a0) } };
