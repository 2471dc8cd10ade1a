//! What one core of this machine can do at best, as a line of JSON. `just bench` holds the kernels against it.

use fearless_simd::{Level, dispatch, f32x16, prelude::*};
use std::hint::black_box;
use std::time::Instant;
use vwafer_base::lanes::{LANES, Lanes};

/// The best of many tries, for each of `values`.
fn least_ns(tries: usize, values: usize, mut work: impl FnMut()) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64() * 1e9 / values as f64
    };
    (0..tries).map(timed).fold(f64::INFINITY, f64::min)
}

/// In enough chains that none waits for its own result.
#[inline(always)]
fn multiply_and_add<S: Simd>(simd: S, rounds: usize) -> usize {
    let (mut chains, factor) =
        ([S::f32s::splat(simd, 1.0); 12], S::f32s::splat(simd, black_box(0.5)));
    chains = black_box(chains);
    for _ in 0..rounds {
        for chain in &mut chains {
            *chain = chain.mul_add_precise(factor, factor);
        }
    }
    black_box(chains).len() * S::f32s::LEN * rounds
}

#[inline(always)]
fn add_in_place<S: Simd>(simd: S, values: &mut [Lanes]) {
    for lanes in black_box(values) {
        lanes.store(lanes.load(simd) + f32x16::splat(simd, 1.0));
    }
}

fn main() {
    let level = Level::new();
    let arithmetic = || dispatch!(level, simd => multiply_and_add(simd, 100_000));
    let multiply_add_ns = least_ns(500, arithmetic(), || _ = arithmetic());
    // As many as there are acausal capacitors on a chip, and on a wafer.
    let [cache_ns, memory_ns] = [(1, 5000), (384, 20)].map(|(chips, tries)| {
        let mut values = vec![Lanes::splat(1.0); chips * 114_688 / LANES];
        least_ns(
            tries,
            values.len() * LANES,
            || dispatch!(level, simd => add_in_place(simd, &mut values)),
        )
    });
    println!(
        r#"{{"multiply_add_ns": {multiply_add_ns}, "cache_ns": {cache_ns}, "memory_ns": {memory_ns}}}"#
    );
}
