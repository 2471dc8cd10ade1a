//! The makers' configuration dump and calibration files.

use crate::*;

/// Lines 0 and 1 take one input. Neuron 0 reaches neuron 2 in its own block, and 195 in the other.
const SMALL_DUMP: &str = include_str!("../formats/spikey-dump.out");

fn load(name: &str, content: impl AsRef<[u8]>, fields: &str) -> vwafer::Result<Simulation> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), content).unwrap();
    let text = format!(
        "(version: 1, duration_s: 1, hardware: (chip: SpikeyV5, parameter_range: true), {fields})"
    );
    std::fs::write(folder.path().join("e.ron"), text).unwrap();
    Simulation::new(&Experiment::load(folder.path().join("e.ron"))?)
}

const DUMPED: &str =
    r#"spikey: (dump: "d.out"), stimuli: [(name: "in", addresses: 200, spikes: Times(ms: [0]))]"#;

#[test]
fn a_dump_wires_all_four_inputs_of_a_row() {
    let mut simulation =
        load("d.out", data_files::utf16(&SMALL_DUMP.replace('\n', "\r\n")), DUMPED).unwrap();
    simulation.fire("left", 0, BioTime::ms(0.0)).unwrap();
    assert_near(simulation.neuron("right", 7).unwrap().v_mV, -70.0, 1e-6);
    let mut peaks_nS = [(0.0_f64, 0.0_f64); 384];
    for step in 1..60 {
        run_to(&mut simulation, 0.1 * f64::from(step));
        for (id, peak) in peaks_nS.iter_mut().enumerate() {
            let state = simulation.neuron(["left", "right"][id / 192], id % 192).unwrap();
            *peak = (peak.0.max(state.g_exc_nS.round()), peak.1.max(state.g_inh_nS.round()));
        }
    }
    let reached: Vec<_> = (0..)
        .zip(peaks_nS)
        .map(|(id, peak)| (id, peak.0, peak.1))
        .filter(|one| one.1 + one.2 > 0.0)
        .collect();
    assert_eq!(reached, [(2, 10.0, 0.0), (5, 1.0, 0.0), (6, 0.0, 8.0), (195, 3.0, 0.0)]);
    assert_eq!(simulation.weights("left").unwrap(), [10.0, 1.0, 2.0]);
}

#[test]
fn a_damaged_dump_is_refused_at_its_word() {
    for (old, new, message) in [
        ("ileak 0.2", "ileak -1", "d.out:7:16: spikey.dump: expected a value of `ileak`"),
        ("00000111", "00001111", "excitatory or inhibitory, and not both"),
        ("synapse 202", "synapse 100", "expected a number from 202 to 511"),
        (
            "200 config 00000100",
            "200 config 00000111",
            "synapse 200 selects an input that its row is not wired to",
        ),
        (" a ", " 10 ", "expected a weight from 0 to f"),
        ("end\nEndSpikeyConfig", "", "the file ends here"),
        ("ud_weight 1", "ud_weight 0", "not a whole chip"),
    ] {
        assert_says(load("d.out", SMALL_DUMP.replace(old, new), DUMPED).unwrap_err(), message);
    }
}

#[test]
fn calibration_files_stand_in_for_the_drawn_chip() {
    let one = |spikey: &str| {
        format!(
            r#"spikey: ({spikey}), network: (populations: [(name: "a", size: 1, v_start_mV: -55)])"#
        )
    };
    let leaks: String =
        (0..384).map(|neuron| format!("{neuron}\t0.01\t0.2\t-3\t0.2\t1.2\t0.01\n")).collect();
    let mut simulation =
        load("c", &leaks, &one(r#"calibration: (leak: "c"), calibrate_leak: false"#)).unwrap();
    run_to(&mut simulation, 20.0);
    assert_near(simulation.neuron("a", 0).unwrap().v_mV, -65.0 + 10.0 / 1.0_f64.exp(), 1e-3);
    assert_says(
        load("c", &leaks[..500], &one(r#"calibration: (refractory: "c")"#)).unwrap_err(),
        "spikey.calibration.refractory",
    );
    assert_says(
        load("c", "1\n2\n", &one(r#"calibration: (excitatory: "c")"#)).unwrap_err(),
        "twice 512 factors",
    );

    let list =
        |name: &str, value: &str| format!("<{name}>{}</{name}>", format!("{value};").repeat(50));
    let cells = [("slope", "1"), ("offset", "0"), ("validMin", "0.98"), ("validMax", "1.7")]
        .map(|(name, value)| list(name, value))
        .concat();
    let xml = format!(r#"<spikeylist><spikey nr="7">{cells}</spikey></spikeylist>"#);
    assert_says(
        notes(&load("c", &xml, &one(r#"calibration: (voltages: ("c", 7))"#)).unwrap()),
        "e_leak_mV: -65 became -60",
    );
    assert_says(
        load("c", &xml, &one(r#"calibration: (voltages: ("c", 8))"#)).unwrap_err(),
        "no chip 8; the file has: 7",
    );
}

#[test]
fn the_makers_dump_fires_as_their_test_demands_on_drawn_and_on_real_chips() {
    let Some(dump) = makers_file("host-vectors/spikeyconfig_decorrnetwork.out") else { return };
    let (input, folder) =
        (dump.with_file_name("spiketrain_decorrnetwork.in"), dump.with_file_name("../calibration"));
    let file = |name: &str| format!("{:?}", folder.join(name));
    let of_603 = format!(
        "leak: {}, refractory: {}, excitatory: {}, inhibitory: {}, voltages: ({}, 603)",
        file("calibTauMem_chip603.dat"),
        file("calibIcb_chip603.dat"),
        file("calibSynDriver_chip603_exc.dat"),
        file("calibSynDriver_chip603_inh.dat"),
        file("spikeycalib.xml"),
    );
    for calibration in ["", &of_603] {
        let fields = format!(
            r#"hardware: (chip: SpikeyV4, preset: Realistic), spikey: (dump: {dump:?}, calibration: ({calibration})),
            stimuli: [(name: "in", spikes: File({input:?}))]"#
        );
        let summary = finished(&experiment(&fields).duration_s(10)).summary();
        println!("{} spikes, {:?}", summary.output_spikes, summary.events.outward);
        assert_eq!((summary.synapses, summary.groups[0].spikes), (338, 0));
        assert!(summary.events.outward.unwrap().recorded > 19_200);
    }
}
