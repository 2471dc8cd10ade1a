//! `vwafer epp build`, with its header and helper routines.

use crate::tools::{GCC, lacks};
use crate::*;

#[test]
fn a_missing_compiler_is_explained() {
    let desk = Desk::new();
    desk.write("a.c", "int main(void) {}");
    desk.refuse("epp build a.c --cc no-such-gcc", "apt install gcc-powerpc-linux-gnu");
    assert_says(&desk.succeed("epp header"), &["int32_t epp_receive(void);"]);
}

#[test]
fn what_does_not_compile_is_explained_and_overwrites_nothing() {
    if lacks(GCC) {
        return;
    }
    let desk = Desk::new();
    desk.build("a", "int main(void) { return 7; }");
    let cases = [
        ("int main(void) { return x; }", "a.c:1:25: error"),
        ("volatile long double x; int main(void) { return x * x; }", "no `long double`"),
        ("int puts(const char *); int main(void) { return puts(\"a\"); }", "no C library"),
    ];
    for (source, cause) in cases {
        desk.write("a.c", source);
        desk.refuse("epp build a.c", cause);
    }
    desk.refuse("epp build a.c -o a.c", "its own source");
    assert_eq!(desk.json("epp run a.elf")["gpr"][3], "00000007");
}

#[test]
fn helpers_and_header_compute_rightly_at_every_optimisation() {
    if lacks(GCC) {
        return;
    }
    let desk = Desk::new();
    desk.fetch("tests/programs/runtime.c", "runtime.c");
    let (a, b) = (0xfedc_ba98_7654_3210_u64, 0x1_2345_6789_u64);
    let (signed_a, signed_b) = (a as i64, b as i64);
    #[rustfmt::skip]
    let wide = [
        a / b, a % b, (signed_a / signed_b) as u64, (signed_a % signed_b) as u64,
        a << 5, a << 40, a >> 40, (signed_a >> 5) as u64, (signed_a >> 40) as u64, a.count_ones().into(),
    ];
    let words: Vec<i32> =
        wide.iter().flat_map(|value| [(value >> 32) as i32, *value as i32]).collect();
    for level in ["0", "s", "2"] {
        desk.succeed(&format!("epp build runtime.c -O{level} -o r.elf"));
        let json = desk.json("epp run r.elf");
        assert_eq!(json["variables"]["wide"], Value::from(words.clone()), "-O{level}");
        assert_eq!((&json["gpr"][3], &json["faults"]), (&"00000001".into(), &Value::Array(vec![])));
        assert_eq!(desk.json("check r.elf")["findings"], Value::Array(vec![]), "-O{level}");
    }
}

/// Gives the operands of `tests/programs/floats.c`, and the sums that it must come to.
macro_rules! float_cases {
    ($real:ty, $bits:ty, $other:ty) => {{
        let edges = [
            0.0,
            -0.0,
            1.0,
            -1.5,
            <$real>::MAX,
            <$real>::MIN_POSITIVE,
            <$real>::from_bits(3),
            <$real>::INFINITY,
            <$real>::NAN,
        ];
        let mut pairs: Vec<[$real; 2]> =
            edges.iter().flat_map(|&a| edges.map(|b| [a, b])).collect();
        let mut state = 1_u64;
        let mut draw = || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state ^ state >> 32) as $bits
        };
        // The second differs from the first in ever more bits, so that sums cancel and round.
        for round in 0..1000 {
            let first = draw();
            pairs.push([first, first ^ draw() >> (round % <$bits>::BITS)].map(<$real>::from_bits));
        }
        let mut sums = [0_u32; 8];
        let bits = |real: $real| if real.is_nan() { 1 } else { u64::from(real.to_bits()) };
        for &[a, b] in &pairs {
            let order = [a > b, a >= b, a == b, a <= b, a < b]
                .into_iter()
                .fold(0, |all, bit| all << 1 | u64::from(bit));
            let whole = if a.abs() < 1e18_f32 as $real { a as i64 as u64 } else { 0 };
            let converted = [a.to_bits() as i64 as $real, a as $other as $real].map(bits);
            let results = [a + b, a - b, a * b, a / b]
                .map(bits)
                .into_iter()
                .chain([order, whole])
                .chain(converted);
            for (sum, result) in sums.iter_mut().zip(results) {
                *sum = sum
                    .wrapping_mul(31)
                    .wrapping_add(result as u32)
                    .wrapping_add((result >> 32) as u32);
            }
        }
        let operands: String =
            pairs.as_flattened().iter().map(|real| format!("{{{:#x}}},", real.to_bits())).collect();
        (operands, sums.map(|sum| sum as i32))
    }};
}

#[test]
fn software_floating_point_gives_the_bits_of_ieee_754() {
    if lacks(GCC) {
        return;
    }
    let desk = Desk::new();
    desk.fetch("tests/programs/floats.c", "floats.c");
    for (types, (operands, sums)) in [
        ("-DREAL=float -DBITS=uint32_t -DOTHER=double", float_cases!(f32, u32, f64)),
        ("-DREAL=double -DBITS=uint64_t -DOTHER=float", float_cases!(f64, u64, f32)),
    ] {
        desk.write("operands.h", operands);
        desk.succeed(&format!("epp build floats.c {types} --set memory_bytes=32768"));
        let outcome = desk.json("epp run floats.elf --set memory_bytes=32768");
        assert_eq!(outcome["variables"]["sums"], Value::from(sums.to_vec()), "{types}");
    }
}

#[test]
fn the_shipped_programs_are_what_their_sources_give() {
    let version = || Command::new(GCC).args(["-dumpfullversion"]).output().unwrap().stdout;
    if lacks(GCC) {
        return;
    } else if version() != b"12.2.0\n" {
        return tools::skip("the shipped programs come from gcc 12.2.0");
    }
    let desk = Desk::new();
    std::fs::create_dir_all(desk.0.path().join("configs/programs")).unwrap();
    let shipped = repository("configs/programs").read_dir().unwrap();
    let paths: Vec<String> = shipped
        .map(|file| format!("configs/programs/{}", file.unwrap().file_name().display()))
        .collect();
    paths.iter().filter(|path| !path.ends_with(".elf")).for_each(|path| desk.fetch(path, path));
    for stem in paths.iter().filter_map(|path| path.strip_suffix(".c")) {
        assert_eq!(desk.json(&format!("epp build {stem}.c"))["warnings"], "");
        let load = |path: PathBuf| {
            let program = vwafer_program::Program::parse(std::fs::read(path).unwrap()).unwrap();
            let places: Vec<_> =
                (0..12288).step_by(4).map(|at| program.place(at).clone()).collect();
            (program.image(12288).unwrap(), places)
        };
        let elf = format!("{stem}.elf");
        assert!(
            load(desk.0.path().join(&elf)) == load(repository(&elf)),
            "{elf} is stale; run `just programs`"
        );
    }
}
