//! Matrices and spike files as people save them.

use crate::*;

/// Puts the data beside an experiment in a folder of its own.
fn load(name: &str, data: &[u8], synapses: &str, spikes: &str) -> vwafer::Result<Simulation> {
    let folder = tempfile::Builder::new().prefix("données ").tempdir().unwrap();
    let text = format!(
        r#"(version: 1, duration_s: 1,
        chip: (neurons: [(name: "cells", circuits: 0..3)],
            synapses: [(from: "in", to: "cells", rows: 0..2, step_nS: 1, weights: {synapses})]),
        stimuli: [(name: "in", {spikes})], probes: [Events(of: "in")])"#
    );
    std::fs::write(folder.path().join(name), data).unwrap();
    std::fs::write(folder.path().join("experiment.ron"), utf16(&text.replace('\n', "\r\n")))
        .unwrap();
    Simulation::new(&Experiment::load(folder.path().join("experiment.ron"))?)
}

pub fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

pub fn npy(fields: &str, data: Vec<u8>) -> Vec<u8> {
    [b"\x93NUMPY\x01\x00\x76\x00", format!("{:117}\n", format!("{{{fields}}}")).as_bytes(), &data]
        .concat()
}

/// A zip archive without compression, as `numpy.savez` writes it.
fn npz(arrays: &[(&str, &[f64])]) -> Vec<u8> {
    let mut archive = Vec::new();
    let mut writer = rawzip::ZipArchiveWriter::new(&mut archive);
    for (name, values) in arrays {
        let fields =
            format!("'descr': '<f8', 'fortran_order': False, 'shape': ({},)", values.len());
        let content = npy(&fields, values.iter().flat_map(|value| value.to_le_bytes()).collect());
        let (mut entry, config) = writer.new_file(&*format!("{name}.npy")).start().unwrap();
        let mut data = config.wrap(&mut entry);
        std::io::Write::write_all(&mut data, &content).unwrap();
        let (_, descriptor) = data.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    writer.finish().unwrap();
    archive
}

/// The experiment that `fields` give, in which `@` stands for the path of a file with this text.
fn with_file(text: &str, fields: &str) -> vwafer::Result<Simulation> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    Simulation::new(&experiment(&fields.replace('@', &format!("{:?}", file.path()))))
}

fn weights(name: &str, data: impl AsRef<[u8]>) -> vwafer::Result<Vec<f64>> {
    load(name, data.as_ref(), &format!("File({name:?})"), "count: 2, spikes: Times(ms: [])")?
        .weights("in")
}

fn spikes(name: &str, data: impl AsRef<[u8]>) -> vwafer::Result<Vec<f64>> {
    let mut simulation =
        load(name, data.as_ref(), "0", &format!("count: 2, spikes: File({name:?})"))?;
    simulation.run()?;
    Ok(simulation.trace("in.events")?.rows().flatten().copied().collect())
}

#[test]
fn matrices_read_alike_in_every_dialect() {
    let expected = [1.0, 2.5, 3.0, 4.0, 5.0, 6.0];
    let dialects = [
        "1,2.5,3\n4,5,6",
        "\u{feff}My weights\r\na;b;c\r\n1;2,5;3;\r\n;;\r\n4;5;6;\r\n",
        "# levels\n1\t2.5\t3\n\n4\t5\t6\n",
        " 1  2.5e0 3\r 4 5 6.0\r",
        "\"1\",\"2.5\",\"3\"\n\"4\", 5, 6\n",
    ];
    for text in dialects {
        assert_eq!(weights("w.csv", text).unwrap(), expected, "{text:?}");
    }
    assert_eq!(weights("w.csv", utf16(dialects[0])).unwrap(), expected);
    assert_eq!(weights("w.csv", b"caf\xe9\n1,2.5,3\n4,5,6").unwrap(), expected);
    assert_eq!(weights("w.csv", ",0,1,2\n0,1,2.5,3\n1,4,5,6").unwrap(), expected);
    assert_eq!(
        weights(
            "w.npz",
            npz(&[("arr_0", &[1.0, 4.0]), ("arr_1", &[2.5, 5.0]), ("arr_2", &[3.0, 6.0])])
        )
        .unwrap(),
        expected
    );

    let by_column =
        [1.0_f32, 4.0, 2.5, 5.0, 3.0, 6.0].into_iter().flat_map(f32::to_be_bytes).collect();
    assert_eq!(
        weights("w.npy", npy("'descr': '>f4', 'fortran_order': True, 'shape': (2, 3)", by_column))
            .unwrap(),
        expected
    );
    let bytes = npy("'descr': '|u1', 'fortran_order': False, 'shape': (2,)", vec![7, 8]);
    assert_eq!(weights("w.npy", bytes).unwrap(), [7.0, 7.0, 7.0, 8.0, 8.0, 8.0]);
}

#[test]
fn a_bad_matrix_is_refused_at_its_cell() {
    let refusal = |text: &[u8]| weights("w.csv", text).unwrap_err();
    assert_says(
        refusal(b"1,2,3\n4,16,6"),
        "w.csv:2:3: chip.synapses[0].weights: 16 is out of range",
    );
    assert_says(
        refusal(b"1,x,3\n4,5,6"),
        "w.csv:1:3: chip.synapses[0].weights: expected a finite number, found \"x\"",
    );
    assert_says(refusal(b"1,,3\n4,5,6"), "column 2 is empty");
    assert_says(refusal(b"1,2,3\n4,5"), "this line has 2 values, the first has 3");
    assert_says(refusal(b"1,2,3"), "expected 2 rows of 3 values, found 1 rows of 3");
    assert_says(
        refusal(b"caf\xe9\x01\n1,2,3\n4,5,6"),
        "w.csv:1:4: chip.synapses[0].weights: this is not UTF-8 text",
    );
    let cut_short = npy("'descr': '<f8', 'fortran_order': False, 'shape': (2, 3)", vec![0; 40]);
    assert_says(weights("w.npy", cut_short).unwrap_err(), "w.npy: ");
}

#[test]
fn a_spike_file_is_a_stimulus() {
    assert_eq!(spikes("s.csv", "time_ms,source\n10,0\n2.5,1").unwrap(), [2.5, 1.0, 10.0, 0.0]);
    let told = r#"spikes: Read(path: "s.dat", columns: IdTime, unit: Ms)"#;
    let uncounted = load("s.dat", b"1 5", "0", told).unwrap();
    assert!(uncounted.address_of("in", 1).is_ok() && uncounted.address_of("in", 2).is_err());
    assert_says(
        spikes("s.csv", "time_ms,source\n1,2\n").unwrap_err(),
        "s.csv:2:3: stimuli[0].spikes: there is no id 2",
    );
}

#[test]
fn a_header_s_unit_is_converted_to_the_field_s_or_refused() {
    let cells = r#"chip: (neurons: [(name: "c", circuits: 0..2, e_leak_mV: Column(@, "e_leak_mV"))]),
        probes: [Membrane(of: "c", stop_ms: 0)]"#;
    let mut simulation = with_file("kind,E_leak (V)\nfast,-0.06\nslow,-0.07\n", cells).unwrap();
    run_to(&mut simulation, 1.0);
    assert_eq!([1, 2].map(|column| series(&simulation, "c.membrane", column)[0]), [-60.0, -70.0]);
    assert_says(weights("w.csv", "w_nS\n1\n2").unwrap_err(), "these values have no unit");
}

#[test]
fn a_projection_that_pynn_has_saved_keeps_its_units() {
    let network = r#"network: (populations: [(name: "a", size: 3)],
        projections: [(name: "p", from: "a", to: "a", connector: File(@))])"#;
    let saved =
        "# columns = ['i', 'j', 'weight', 'delay']\n0.0\t1.0\t0.0015\t1.0\n1.0\t2.0\t0.003\t2.5\n";
    let [pynn, plain] = [saved, "source,target,weight_nS,delay_s\n0,1,1.5,0.001\n1,2,3,0.0025\n"]
        .map(|text| with_file(text, network).unwrap());
    assert_eq!(pynn.connections("p").unwrap(), plain.connections("p").unwrap());
    let twice = network.replace("File(@)", "File(@), delay_ms: 1");
    assert_says(with_file(saved, &twice).unwrap_err(), "already has the delays");
}

#[test]
fn weights_without_a_unit_are_refused_by_their_file() {
    let network = r#"network: (populations: [(name: "a", size: 3)],
        projections: [(from: "a", to: "a", connector: File(@))])"#;
    let error = with_file("source,target,weight\n0,1,0.0015\n", network).unwrap_err();
    assert_says(error, "name one with its unit");
}

#[test]
fn a_current_s_file_may_have_an_index_but_no_second_column() {
    let fields = r#"chip: (neurons: [(name: "c", circuits: 0)]), probes: [Membrane(of: "c")],
        currents: [(to: "c", values_pA: File(@), hold_ms: 1)]"#;
    let [plain, indexed] = ["I_pA\n100\n300\n", "index,I_nA_mean\n0,0.1\n1,0.3\n"].map(|text| {
        let mut simulation = with_file(text, fields).unwrap();
        run_to(&mut simulation, 2.0);
        series(&simulation, "c.membrane", 1)
    });
    assert_eq!(plain, indexed);
    let error = with_file("a,b\n5,100\n7,300\n", fields).unwrap_err();
    assert_says(error, "found 2 rows of 2 values; `Column(path, name)` takes one");
}
