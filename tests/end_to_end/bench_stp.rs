//! The bench of a driver with short-term plasticity.

use crate::bench_synapses::refused_argument;
use crate::*;
use vwafer::bench::StpBench;
use vwafer::config::{ChipKind, Hardware, Preset, Stp, StpSettings};

const CHIPS: [ChipKind; 4] =
    [ChipKind::Hicann, ChipKind::Spikey2006, ChipKind::SpikeyV4, ChipKind::SpikeyV5];

#[test]
fn each_ideal_chip_follows_bills_equation() {
    let settings = StpSettings::default().utilisation(0.3).tau_rec_ms(120).lambda(0.8).offset(0.2);
    let modes = [(Stp::Depression(settings), -1.0), (Stp::Facilitation(settings), 1.0)];
    for chip in CHIPS {
        for (stp, sign) in &modes {
            let mut bench = StpBench::new(&Hardware::default().chip(chip), stp).unwrap();
            assert_eq!(bench.notes(), []);
            let (mut state, mut latest_ms) = (0.0, 0.0);
            for ms in [0.0, 10.0, 10.0, 35.0, 400.0] {
                state *= f64::exp((latest_ms - ms) / 120.0);
                assert_near(bench.state(BioTime::ms(ms)).unwrap(), state, 1e-9);
                let efficacy = bench.spike(BioTime::ms(ms)).unwrap();
                assert_near(efficacy, 1.0 + sign * 0.8 * (state - 0.2), 1e-6);
                state += 0.3 * (1.0 - state);
                latest_ms = ms;
            }
        }
    }
}

#[test]
fn a_driver_with_limits_runs_on_the_utilisation_that_its_note_gives() {
    let stp = Stp::Depression(StpSettings::default().utilisation(0.9));
    for (chip, largest) in [(ChipKind::Hicann, 0.4), (ChipKind::SpikeyV5, 0.46667)] {
        let hardware = Hardware::default().chip(chip).preset(Preset::Realistic);
        let mut bench = StpBench::new(&hardware.weight_mismatch(false), &stp).unwrap();
        let note = bench.notes().iter().find(|note| note.field == "stp.utilisation").unwrap();
        assert_says(note, &format!("0.9 became {largest}"));
        assert_near(bench.spike(BioTime::ms(0.0)).unwrap(), 1.0, 1e-6);
        assert_near(bench.state(BioTime::ms(0.0)).unwrap(), largest, 1e-5);
    }
}

#[test]
fn errors_name_the_argument() {
    for chip in CHIPS {
        let hardware = Hardware::default().chip(chip);
        let impossible = Stp::Facilitation(StpSettings::default().tau_rec_ms(f64::NAN));
        assert_eq!(refused_argument(StpBench::new(&hardware, &impossible)), "stp.tau_rec_ms");
        let mut bench = StpBench::new(&hardware, &Stp::Depression(Default::default())).unwrap();
        bench.spike(BioTime::ms(5.0)).unwrap();
        assert_eq!(refused_argument(bench.spike(BioTime::ms(4.0))), "time");
        assert_eq!(refused_argument(bench.state(BioTime::ms(4.0))), "time");
    }
}
