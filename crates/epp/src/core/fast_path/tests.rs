use crate::{Core, Observer, ProcessorSpec, Signals, TestBench};
use rand::RngExt;
use vwafer_base::{Seed, Stream};

const WORDS: usize = 48;
const CYCLES: u64 = 1500;

/// Mostly plain instructions, among them those that end the fast path or bring an interrupt into it.
fn program(stream: &mut Stream) -> Vec<u8> {
    let move_to =
        |spr: u32, gpr: u32| 0x7c00_03a6 | gpr << 21 | (spr % 32) << 16 | (spr / 32) << 11;
    let word = |place: usize| {
        let (any, small) = (stream.random::<u32>(), stream.random_range(0..64_u32));
        let registers = any & 0x00e7_0000;
        let distance = (4 * (small as usize % WORDS)).wrapping_sub(4 * place) as u32;
        match stream.random_range(0..60) {
            _ if place == WORDS - 1 => 0x4800_0002,
            0..20 => 0x3800_0000 | registers | small,
            20..24 => 0x1c00_0000 | registers | small,
            24..28 => 0x2c00_0000 | (any & 0x0007_0000) | small,
            28..32 => 0x4182_0000 | (distance & 0xfffc),
            32..36 => 0x8000_0400 | registers | (small & !2),
            36..39 => 0x9000_0400 | (any & 0x00e0_0000) | (4 * small),
            39..41 => 0x8400_0004 | registers,
            // r8 switches interrupts on, and r9 the timers.
            41..44 => 0x6108_8000,
            44..47 => 0x7d00_0124,
            47..49 => 0x3d20_04c0,
            49..51 => move_to(340, 9),
            51..53 => move_to([22, 54, 336, 9][small as usize % 4], any % 8),
            53 => 0x4c00_0064,
            54 => 0x7c00_03d6 | registers,
            55 => any,
            _ => 0x3000_0000 | registers | small,
        }
    };
    (0..WORDS).map(word).flat_map(u32::to_be_bytes).collect()
}

#[derive(Default)]
struct Log(Vec<String>, u64);

impl Observer for Log {
    fn cycle_ends(&mut self, signals: &Signals, core: &Core) {
        self.0.push(format!("{signals:?}"));
        self.1 += u64::from(core.stays_on_fast_path() && core.other_units_rest());
    }
}

#[test]
fn the_fast_path_equals_the_full_step() {
    let text = include_str!("../../../../../hw-specs/processor.ron").replace("version: 1,", "");
    let spec: ProcessorSpec = ron::from_str(&text).unwrap();
    let (mut fast_cycles, mut interrupts) = (0, 0);
    for seed in 0..60 {
        let mut stream = Seed::new(seed).stream();
        let doorbells: Vec<u64> = (0..10).map(|_| stream.random_range(0..CYCLES)).collect();
        let start = (Core::new(&spec, &program(&mut stream)), TestBench::new(&doorbells));

        let ((mut fast, mut outside), mut seen) = (start.clone(), Log::default());
        while fast.cycle < CYCLES {
            fast.run(CYCLES, &mut outside, &mut seen);
        }
        let ((mut full, mut outside), mut expected) = (start, Log::default());
        while full.cycle < CYCLES {
            if !(full.may_be_idle() && full.skip_idle_cycles(CYCLES, &mut outside, &mut expected)) {
                full.step::<false, _>(&mut outside, &mut expected);
            }
        }
        seen.0
            .iter()
            .zip(&expected.0)
            .for_each(|(seen, expected)| assert_eq!(seen, expected, "seed {seed}"));
        assert_eq!(format!("{fast:?}"), format!("{full:?}"), "seed {seed}");
        (fast_cycles, interrupts) = (fast_cycles + seen.1, interrupts + fast.record.interrupts);
    }
    assert!(
        fast_cycles > 10_000 && interrupts > 100,
        "{fast_cycles} fast cycles, {interrupts} interrupts"
    );
}
