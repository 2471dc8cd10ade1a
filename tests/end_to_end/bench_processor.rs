//! The bench of the processor.

use crate::bench_synapses::refused_argument;
use crate::*;
use vwafer::bench::ProcessorBench;
use vwafer::config::{ProcessorSpec, Program};
use vwafer::epp::{Bench, Tools};

const WAIT: u32 = 0x7c00_007c;
const COUNT_IN_R3: u32 = 0x3863_0001;
const RETURN_FROM_INTERRUPT: u32 = 0x4c00_0064;
const INTERRUPTS_ON: u32 = 0x8000;
const DOORBELL_VECTOR: u32 = 0x24;

fn homeostasis() -> ProcessorBench {
    let program = Program::BuiltIn("homeostasis".into());
    ProcessorBench::new(&ProcessorSpec::default(), &program).unwrap()
}

fn write_code(bench: &mut ProcessorBench, address: u32, words: &[u32]) {
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_be_bytes()).collect();
    bench.write_memory(address, &bytes).unwrap();
}

fn running(code: &[u32]) -> ProcessorBench {
    let mut bench = homeostasis();
    write_code(&mut bench, 0x100, code);
    bench.set_register("pc", 0x100).unwrap();
    bench
}

fn state(bench: &ProcessorBench) -> (Vec<u32>, Vec<u8>) {
    let names =
        (0..32).map(|number| format!("r{number}")).chain(["pc", "cr", "lr"].map(String::from));
    (
        names.map(|name| bench.register(&name).unwrap()).collect(),
        bench.read_memory(0, 12288).unwrap(),
    )
}

#[test]
fn stepping_in_any_way_keeps_the_timing_of_a_plain_run() {
    let path = repository("configs/programs/homeostasis.elf");
    let mut bench = ProcessorBench::new(&ProcessorSpec::default(), &path.clone().into()).unwrap();
    assert!(bench.run_until_asleep(1_000_000).unwrap());
    for round in 0..300 {
        assert_eq!(bench.step_instructions(round % 5), round % 5);
        bench.step_cycles(round % 7).unwrap();
    }
    assert!(bench.run_until_asleep(10_000_000).unwrap());

    let plain = Bench::default().max_cycles(bench.cycle()).run(&path, Tools::default()).unwrap();
    let (registers, memory) = state(&bench);
    assert_eq!((&registers[..32], memory), (&plain.gpr[..], plain.memory));
    assert_eq!(bench.instructions(), plain.instructions);
    assert_eq!(bench.register("tbl"), Ok(plain.tbl));
}

#[test]
fn any_cycle_shows_the_state_after_some_instruction_and_can_be_written_in() {
    let (mut by_cycle, mut by_instruction) = (homeostasis(), homeostasis());
    let mut rewritten = homeostasis();
    while !by_cycle.is_asleep() {
        by_cycle.step_cycles(11).unwrap();
        let finished = by_cycle.instructions();
        for bench in [&mut by_instruction, &mut rewritten] {
            bench.step_instructions(finished - bench.instructions());
            assert!(state(bench) == state(&by_cycle), "in cycle {}", by_cycle.cycle());
        }
        let mut disturbed = by_cycle.clone();
        for bench in [&mut rewritten, &mut disturbed] {
            bench.set_register("r3", bench.register("r3").unwrap()).unwrap();
            assert!(state(bench) == state(&by_cycle), "in cycle {}", by_cycle.cycle());
        }
    }
    assert!(by_cycle.instructions() > 200);
}

#[test]
fn a_division_is_finished_when_it_has_been_stepped_over() {
    // divw r3, r4, r5; stw r3, 0x200(0)
    let mut bench = running(&[0x7c64_2bd6, 0x9060_0200, WAIT]);
    bench.set_register("r4", 84).unwrap();
    bench.set_register("r5", 2).unwrap();
    assert_says(bench.next_instruction().unwrap(), "divw");
    assert_eq!(bench.step_instructions(1), 1);
    assert_eq!((bench.register("r3"), bench.register("pc")), (Ok(42), Ok(0x104)));
    assert_eq!(bench.step_instructions(10), 2);
    assert_eq!(bench.read_memory(0x200, 4).unwrap(), [0, 0, 0, 42]);
    assert!(bench.is_asleep() && !bench.run_until_asleep(1 << 40).unwrap());
}

#[test]
fn a_sleeping_core_sleeps_through_writes_and_then_runs_the_new_code() {
    let mut bench = running(&[WAIT]);
    bench.set_register("msr", INTERRUPTS_ON).unwrap();
    assert!(bench.run_until_asleep(1000).unwrap());
    bench.step_cycles(1000).unwrap();
    write_code(&mut bench, DOORBELL_VECTOR, &[COUNT_IN_R3, WAIT]);
    bench.set_register("r3", 6).unwrap();
    assert_eq!((bench.is_asleep(), bench.step_instructions(1)), (true, 0));
    bench.ring_doorbell();
    assert_eq!(bench.step_instructions(1), 1);
    assert_eq!((bench.register("r3"), bench.register("pc")), (Ok(7), Ok(DOORBELL_VECTOR + 4)));
}

#[test]
fn a_write_in_any_cycle_loses_no_doorbell() {
    for delay in 0..12 {
        // The handler counts in r3, while the program loops over `addi r4, r4, 1`.
        let mut bench = running(&[0x3884_0001, 0x4bff_fffc]);
        write_code(&mut bench, DOORBELL_VECTOR, &[COUNT_IN_R3, RETURN_FROM_INTERRUPT]);
        bench.set_register("msr", INTERRUPTS_ON).unwrap();
        bench.step_cycles(100).unwrap();
        bench.ring_doorbell();
        bench.step_cycles(delay).unwrap();
        bench.set_register("r9", 1).unwrap();
        bench.step_cycles(300).unwrap();
        assert_eq!(bench.register("r3"), Ok(1), "{delay}");
    }
}

#[test]
fn a_variable_steers_the_program() {
    let sleep_cycles = |period_ms| {
        let mut bench = homeostasis();
        bench.set_variable("period_ms", &[period_ms]).unwrap();
        assert_eq!(bench.variable("period_ms").unwrap(), [period_ms]);
        assert!(bench.run_until_asleep(1_000_000).unwrap());
        bench.step_instructions(1);
        bench.cycle() as f64
    };
    // A biological millisecond is 25 cycles.
    assert_near(sleep_cycles(3000) - sleep_cycles(2000), 25_000.0, 100.0);
}

#[test]
fn a_trap_is_listed_as_a_fault() {
    let mut bench = running(&[0x7fe0_0008]);
    assert_eq!(bench.faults(), []);
    assert!(bench.run_until_asleep(1000).unwrap());
    assert_eq!(bench.faults().len(), 1);
}

#[test]
fn errors_name_the_argument() {
    let small = ProcessorSpec::default().with_memory_bytes(64).unwrap();
    for program in [
        Program::BuiltIn("homeostasis".into()),
        "missing.elf".into(),
        repository("README.md").into(),
    ] {
        assert_eq!(refused_argument(ProcessorBench::new(&small, &program)), "program");
    }
    let mut bench = homeostasis();
    assert_eq!(refused_argument(bench.register("r32")), "name");
    assert_eq!(refused_argument(bench.variable("period")), "name");
    assert_eq!(refused_argument(bench.set_variable("period_ms", &[])), "words");
    assert_eq!(refused_argument(bench.set_register("pc", 2)), "value");
    assert_eq!(refused_argument(bench.set_register("pc", 12288)), "value");
    assert_eq!(refused_argument(bench.read_memory(u32::MAX, 1)), "address");
    assert_eq!(refused_argument(bench.read_memory(4, usize::MAX)), "length");
    assert_eq!(refused_argument(bench.write_memory(12287, &[0, 0])), "bytes");
    assert_eq!(refused_argument(bench.step_cycles(u64::MAX)), "cycles");
    assert_eq!(refused_argument(bench.run_until_asleep(u64::MAX)), "max_cycles");
    assert!(state(&bench) == state(&homeostasis()));
}
