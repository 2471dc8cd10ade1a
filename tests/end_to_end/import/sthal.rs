//! Dumps of a chip and of a wafer.

use super::*;
use std::collections::BTreeMap;
use vwafer::config::{Select, Values};
use vwafer::replay::Replay;

/// The elements of a chip: below which path, their names, how many of each, and their default.
const ELEMENTS: [(&str, &[&str], usize, usize); 19] = [
    ("floating_gates/blocks", &["shared"], 96, 300),
    ("floating_gates/blocks", &["neuron"], 512 * 24, 0),
    ("repeater/vertical_repeater/repeater", &["mode"], 256, 1),
    ("repeater/vertical_repeater/repeater", &["directions"], 256, 0),
    ("repeater/horizontal_repeater/repeater", &["mode"], 64, 1),
    ("repeater/horizontal_repeater/repeater", &["directions"], 64, 0),
    (
        "synapses/drivers",
        &["enable", "connect_neighbor", "locin", "stp_enable", "stp_mode", "stp_cap"],
        224,
        0,
    ),
    ("synapses/drivers/rowconfig", &["syn_in", "selgmax"], 448, 0),
    ("synapses/drivers/rowconfig", &["gmax_div", "decoder"], 896, 0),
    ("synapses", &["weights", "decoders"], 448 * 256, 0),
    ("neurons/quads", &["vertical", "horizontal"], 128, 0),
    (
        "neurons/quads/neuron",
        &["address", "activate_firing", "enable_spl1_output", "enable_fire_input"],
        512,
        0,
    ),
    ("neurons/config", &["bigcap", "slow_I_gl", "fast_I_gl"], 1, 0),
    ("layer1/merger_tree/merger", &["config"], 15, 2),
    ("layer1/dnc_mergers/merger", &["config", "slow"], 8, 0),
    ("layer1/background_generators", &["enable", "random", "seed", "period", "address"], 8, 0),
    ("layer1/gbit_link", &["dirs"], 8, 0),
    ("synapse_switches", &["switches"], 224 * 32, 0),
    ("crossbar_switches", &["switches"], 64 * 8, 0),
];
/// halbe's defaults for the rows of a left and of a right block of floating gates.
const GATES: [[usize; 24]; 2] = [
    [
        0, 0, 0, 0, 0, 0, 300, 511, 0, 100, 800, 200, 500, 511, 800, 511, 570, 0, 100, 0, 400, 0,
        0, 511,
    ],
    [
        570, 0, 100, 0, 400, 0, 0, 0, 800, 511, 0, 100, 800, 511, 500, 0, 300, 0, 0, 511, 0, 200,
        0, 511,
    ],
];

struct Chip(BTreeMap<String, Vec<usize>>);

impl Chip {
    fn new() -> Self {
        let mut lists = BTreeMap::new();
        for (path, names, count, default) in ELEMENTS {
            lists.extend(names.iter().map(|name| (format!("{path}/{name}"), vec![default; count])));
        }
        let gates = (0..512).flat_map(|column| GATES[column / 128 % 2]);
        lists.insert("floating_gates/blocks/neuron".to_owned(), gates.collect());
        Self(lists).set("bigcap", 0, 3)
    }

    /// `end` is the end of one path.
    fn set(mut self, end: &str, index: usize, value: usize) -> Self {
        let mut fitting = self.0.iter_mut().filter(|(path, _)| path.ends_with(end));
        fitting.next().unwrap().1[index] = value;
        assert!(fitting.next().is_none(), "{end}");
        self
    }

    /// A LIF neuron on a circuit of the top left block that sends on this address.
    fn with_neuron(self, circuit: usize, address: usize) -> Self {
        let in_quads = 4 * (circuit / 2) + circuit % 2;
        let gates = [(7, 0), (9, 0), (20, 1023), (12, 330), (16, 1000)];
        let chip = gates
            .into_iter()
            .fold(self, |chip, (row, code)| chip.set("blocks/neuron", 24 * circuit + row, code));
        chip.set("activate_firing", in_quads, 1).set("spl1_output", in_quads, 1).set(
            "neuron/address",
            in_quads,
            address,
        )
    }

    /// An excitatory row that takes its driver's own switch, with a strong synapse in column 0.
    fn with_synapse(self, row: usize, address: usize) -> Self {
        self.set("drivers/enable", row / 2, 1)
            .set("syn_in", row, 1)
            .set("gmax_div", 2 * row, 2)
            .set("rowconfig/decoder", 2 * row, address / 16)
            .set("decoders", 256 * row, address % 16)
            .set("weights", 256 * row, 15)
    }

    fn xml(&self, [x, y]: [usize; 2]) -> String {
        let list = |(path, values): (&String, &Vec<usize>)| {
            element(
                path,
                values.iter().map(|value| format!("<item>{value}</item>")).collect::<String>(),
            )
        };
        let place = element("coordinate", element("x/value", x) + &element("y/value", y));
        element("item/px", element("base", self.0.iter().map(list).collect::<String>()) + &place)
    }
}

fn pulses(list: &str, label: usize, ticks: &[usize]) -> String {
    let pulse =
        |tick| element("item", element("pulse_address/label", label) + &element("time", tick));
    element(list, ticks.iter().map(pulse).collect::<String>())
}

/// Pulses enter chip 170 at output 7, and reach driver 13 of chip 171, which passes them to driver 11.
fn wafer_dump() -> String {
    let entry = Chip::new()
        .set("dirs", 7, 2)
        .set("dnc_mergers/merger/config", 7, 1)
        .set("slow", 7, 1)
        .set("horizontal_repeater/repeater/mode", 6, 3)
        .set("horizontal_repeater/repeater/directions", 6, 2);
    let target = Chip::new()
        .set("horizontal_repeater/repeater/mode", 8, 0)
        .set("horizontal_repeater/repeater/directions", 8, 2)
        .set("crossbar_switches/switches", 8 * 8, 1)
        .set("crossbar_switches/switches", 8 * 20, 1)
        .set("synapse_switches/switches", 32 * 13 + 3, 1)
        .set("drivers/enable", 13, 1)
        .set("locin", 13, 1)
        .set("connect_neighbor", 13, 1)
        .with_synapse(22, 21)
        .with_neuron(0, 9)
        .set("vertical", 0, 1)
        .set("dirs", 0, 1);
    // They have links 5 and 7 of FPGA 18, and a label counts outputs from the right.
    let fpga = [
        element("coordinate", element("wafer/value", 30) + &element("value", 18)),
        element("dncs/item/hicanns/elems", entry.xml([14, 7]) + &target.xml([15, 7])),
        pulses("send_pulses/events", 5 << 9 | 21, &[2500, 7500]),
        pulses("received_pulses", 7 << 9 | 7 << 6 | 9, &[2525, 7525]),
        pulses("pending_send_pulses", 5 << 9 | 1 << 6, &[100]),
    ];
    element(
        "wafer",
        element("fpgas/item/px", fpga.concat()) + &element("fpga_shared_settings/px/pll_freq", 1e8),
    )
}

#[test]
fn a_wafers_pulses_run_through_its_switches_to_its_neurons() {
    let folder = tempfile::tempdir().unwrap();
    let (source, out) = (folder.path().join("wafer.xml"), folder.path().join("dumped.ron"));
    write_archive(&source, &wafer_dump());
    let imported = vwafer::import(&source, &out).unwrap();
    assert_says(imported.left_out.join("\n"), "crossbar switch (v 21, h 20) of chip 171");
    assert_says(imported.left_out.join("\n"), "1 for address 0 of output 6 of chip 170");

    let dumped = Experiment::load(&out).unwrap();
    let chips = &dumped.wafer.as_ref().unwrap().chips;
    assert_eq!((&chips[0].switches.sends[..], &chips[0].switches.east[..]), (&[7][..], &[6][..]));
    assert_eq!(
        (&chips[1].switches.crossbar[..], &chips[1].switches.synapse[..]),
        (&[(27, 8)][..], &[(27, 13)][..])
    );
    assert_eq!(chips[1].neurons[0].circuits, Some(vec![0, 256].into()));
    assert_eq!(dumped.hardware.pll_mhz, 100);

    let simulation = finished(&changed(dumped, &[("hardware.preset", "Ideal")]));
    let times: Vec<f64> = simulation.spikes().iter().map(|spike| spike.time.as_ms()).collect();
    assert_within(times[0], 100.0..=105.0);
    assert_within(times[times.len() - 1], 300.0..=330.0);

    let received =
        std::fs::read_to_string(folder.path().join("dumped.files/received.csv")).unwrap();
    assert_eq!(received, "time_ms,neuron\n101,0\n301,0\n");
    let mut replay = Replay::load(imported.recording.unwrap()).unwrap();
    replay.set_chips(1).unwrap();
    assert!(!replay.run().unwrap().figures.is_empty());
}

#[test]
fn each_value_that_was_set_in_the_makers_sample_is_carried_over_or_listed() {
    let Some(sample) = makers_sample("hicann-data.xml.gz") else { return };
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("chip.ron");
    let left_out = vwafer::import(sample, &out).unwrap().left_out.join("\n");
    let dumped = Experiment::load(&out).unwrap();
    let block = experiment(
        r#"chip: (synapses: [(name: "synapses-0", from: Input(0), list: [(26, 5, 58, 12)],
            sign: Excitatory, gmax: 2, divider: 22,
            stp: Depression(utilisation: 0.37857, tau_rec_ms: 1040, lambda: 0, offset: 0))])"#,
    );
    assert_eq!(dumped.chip.synapses, block.chip.synapses);
    let [firing, passive] = &dumped.chip.neurons[..] else { panic!("expected two groups") };
    assert_eq!(
        (&firing.circuits, &firing.addresses),
        (&Some(vec![261].into()), &Some(vec![42.0].into()))
    );
    // A code is 180 / 1023 mV, from -120 mV.
    assert_eq!(firing.e_leak_mV, Values::Constant(16.716));
    assert_eq!(passive.circuits, Some(vec![5, 133].into()));
    assert_eq!(passive.e_leak_mV, vec![-67.214, 16.891].into());
    let mut codes = vec![vec![1000.0; 4]; 4];
    codes[0][2] = 999.0;
    assert_eq!(dumped.chip.analog.v_gmax, Some(Values::Matrix(codes)));
    assert_eq!(dumped.chip.link.outward, Some(Select::from(vec![7])));
    for setting in [
        "driver 13 with driver 11",
        "crossbar switch (v 27, h 8)",
        "synapse switch (v 27, driver 13)",
        "the sending repeater of output 7, toward East",
        "horizontal bus 9, toward West",
    ] {
        assert_says(&left_out, setting);
    }
    assert_says(std::fs::read_to_string(&out).unwrap(), "The output mergers [7] are slow");
    assert!(!finished(&dumped).spikes().is_empty());
}
