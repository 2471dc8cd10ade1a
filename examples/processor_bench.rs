//! Wires the built-in homeostasis program to processors with different caches, and times a sweep.
//!
//! ```text
//! homeostasis.elf --> memory <--> cache <--> core <--> stand-in for the synapse arrays
//!                                             ^-- its own timer wakes it for each sweep
//! ```
//!
//! Run it with `cargo run --example processor_bench`.

use vwafer::bench::ProcessorBench;
use vwafer::config::{ProcessorSpec, Program};

const MAX_CYCLES: u64 = 10_000_000;

fn main() -> vwafer::Result<()> {
    let program = Program::BuiltIn("homeostasis".into());

    let mut processor = ProcessorBench::new(&ProcessorSpec::default(), &program)?;
    for _ in 0..5 {
        let (pc, text) = (processor.register("pc")?, processor.next_instruction());
        processor.step_instructions(1);
        println!("{pc:#06x}  {:24} done by cycle {}", text.unwrap_or_default(), processor.cycle());
    }

    let mut sweeps = Vec::new();
    for lines in [2, 8, 64] {
        let spec = ProcessorSpec::default().with_cache_lines(lines)?;
        let mut processor = ProcessorBench::new(&spec, &program)?;
        assert!(processor.run_until_asleep(MAX_CYCLES)?, "the start-up does not end");

        // The first instruction after the sleep begins the sweep.
        processor.step_instructions(1);
        let start = processor.cycle();
        assert!(processor.run_until_asleep(MAX_CYCLES)?, "the sweep does not end");
        let cycles = processor.cycle() - start;
        println!("with {lines:2} cache lines, a sweep takes {cycles} cycles");
        sweeps.push(cycles);
    }
    assert!(sweeps[0] > sweeps[2]);
    Ok(())
}
