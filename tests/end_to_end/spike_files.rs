//! The same three spikes in every format that people have.

use crate::data_files::{npy, utf16};
use crate::*;
use vwafer::SpikeList;
use vwafer::config::{Columns, SpikeFile, TimeUnit, Words};

const EXPECTED: [(f64, usize); 3] = [(2.5, 3), (10.0, 0), (25.1, 1)];

fn read(
    name: &str,
    data: impl AsRef<[u8]>,
    options: fn(SpikeFile) -> SpikeFile,
) -> vwafer::Result<SpikeList> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), data).unwrap();
    options(SpikeFile::new(folder.path().join(name))).read()
}

fn pairs(list: &SpikeList) -> Vec<(f64, usize)> {
    list.spikes.iter().map(|spike| (spike.time.as_ms(), spike.neuron)).collect()
}

fn refusal(name: &str, text: &str) -> vwafer::Error {
    read(name, text, |file| file).unwrap_err()
}

#[test]
fn files_that_tell_their_columns_and_unit_need_no_option_and_get_no_note() {
    let files = [
        "# dimensions = [4]\n# last_id = 3\n# dt = 0.1\n10.0\t0.0\n25.1\t1.0\n2.5\t3.0\n",
        "# size = 4\n# variable = spikes\n# first_index = 0\n# label = time id\n10\t0\n25.1\t1\n2.5\t3\n",
        "# NEST version: 3.6\n# RecordingBackendASCII version: 2\nsender\ttime_ms\n0\t10.000\n1\t25.100\n3\t2.500\n",
        "3\n3\t800\n0\t3200\n1\t8032\n",
        "32563\nID:ev A:0 T:c80 \nID:ev A:3 T:320 \nID:ev A:1 T:1f60 \n",
        "time_ms,source\n10,0\n25.1,1\n2.5,3",
        "Run 7, 2014\n\nNeuron;Time (s)\n1,0;0,0251\n0;0,01\n;\n3;0,0025\n",
        "# id time [us]\n0 10000\n1 25100\n3 2500\n",
        ",\"t_ms\",\"neuron id\"\n0,10,0\n1,25.1,1\n,\"t_ms\",\"neuron id\"\n2,2.5,3\n",
    ];
    for text in files {
        let forms = [
            text.into(),
            text.to_uppercase().into(),
            utf16(&text.replace('\n', "\r\n")),
            format!("\u{feff}{text}").into(),
        ];
        for data in forms {
            let list = read("s.dat", data, |file| file).unwrap();
            assert_eq!((pairs(&list), list.notes.len()), (EXPECTED.into(), 0), "{text:?}");
        }
    }
}

#[test]
fn what_is_inferred_is_noted_with_its_option() {
    let array = [0.0, 10.0, 1.0, 25.1, 3.0, 2.5].into_iter().flat_map(f64::to_le_bytes).collect();
    let files = [
        ("s.dat", b"1.00e+01 0.00e+00\n2.51e+01 1.00e+00\n2.50e+00 3.00e+00\n".to_vec()),
        ("s.dat", b"0.00e+00 1.00e+01\n1.00e+00 2.51e+01\n3.00e+00 2.50e+00\n".to_vec()),
        ("s-5-0.GDF", b"0\t10.000\t\n1\t25.100\t\n3\t2.500\t\n".to_vec()),
        ("s.npy", npy("'descr': '<f8', 'fortran_order': False, 'shape': (3, 2)", array)),
    ];
    for (name, data) in files {
        let list = read(name, data, |file| file).unwrap();
        assert_eq!(pairs(&list), EXPECTED, "{name}");
        assert!(list.notes[0].contains("--columns") && list.notes[1].contains("--unit"));
    }
    let from_pynn = "2\n3\t2097952\n255\t5617152\n";
    let list = read("s.in", from_pynn, |file| file).unwrap();
    assert!(pairs(&list) == EXPECTED[..1] && list.notes[0].contains("--raw"));
    assert_eq!(
        pairs(&read("s.in", from_pynn, |file| file.raw(true)).unwrap()),
        [(6556.1, 3), (17553.6, 255)]
    );
}

#[test]
fn what_cannot_be_told_is_asked_for() {
    let export = "3200\t0\n8032\t1\n800\t3\n";
    assert_says(refusal("s.dat", export), "their order cannot be told; give --columns");
    let told = read("s.dat", export, |file| file.columns(Columns::TimeId).unit(TimeUnit::Bins));
    assert_eq!(pairs(&told.unwrap()), EXPECTED);
    for unclear in ["0 2.5\n", "time,source\n10,0\n", "times,source\n10,0\n", "2.5\n"] {
        assert_says(refusal("s.csv", unclear), "unit of the times cannot be told; give --unit");
    }
    let steps = "sender\ttime_step\ttime_offset\n0\t100\t0.0\n1\t252\t0.1\n3\t25\t0\n";
    assert_says(refusal("s.dat", steps), "--unit 0.1ms");
    assert_eq!(
        pairs(&read("s.dat", steps, |file| file.unit(TimeUnit::StepMs(0.1))).unwrap()),
        EXPECTED
    );
    let contradicted = read("s.csv", "time_s,id\n1,0", |file| file.unit(TimeUnit::Ms));
    assert_says(contradicted.unwrap_err(), "the file says S, but --unit says Ms");
}

#[test]
fn empty_files_have_no_spikes_and_damaged_ones_are_refused() {
    for text in
        ["", "\n\n", "time_ms,neuron\n", "# first_id = 0\n# n = 0\n", "sender\ttime_ms\n", "0\n"]
    {
        assert_eq!(pairs(&read("s.dat", text, |file| file).unwrap()), [], "{text:?}");
    }
    assert_says(
        refusal("v.dat", "# variable = v\n# first_id = 0\n-65.0\t0\n"),
        "recorded `v` here",
    );
    assert_says(refusal("v.dat", "# first_id = 0\n-65.0\t0\n"), "v.dat:2:1: -65 is not a time");
    assert_says(refusal("s.in", "3\n0\t1\n"), "promises 3 events, but 1 follow");
    assert_says(
        refusal("s.csv", "time_ms,id\n#N/A,0\n1,1\n"),
        "s.csv:2:1: expected a finite number",
    );
    assert_says(refusal("s.csv", "time_ms,id\n1,0.5\n"), "s.csv:2:3: there is no id 0.5");
    assert_says(refusal("s.gdf", "x\t2.5\n1\t3.5\n"), "s.gdf:1:1: expected a finite number");
    assert_says(refusal("s.dat", "ID:ev A:1 T:2\nID:ev A:1 T:x\n"), "s.dat:2:1: expected an event");
}

#[test]
fn tables_of_pandas_r_and_sonata_give_their_spikes() {
    let files = [
        "\"time_ms\" \"neuron\"\n\"1\" 10 0\n\"2\" 25.1 1\n\"3\" 2.5 3\n",
        "timestamps population node_ids\n10 v1 0\n25.1 v1 1\n2.5 v1 3\n",
        "# node_id time_s\n0,0.01\n1,0.0251\n3,0.0025\n",
        "time,neuron\nns,\n1e7,0\n2.51e7,1\n2.5e6,3\n",
    ];
    for text in files {
        let list = read("s.txt", text, |file| file).unwrap();
        assert_eq!((pairs(&list), list.notes.len()), (EXPECTED.into(), 0), "{text:?}");
    }
    let excel =
        read("s.csv", b"Zeit (\xb5s);Zelle\r\n10000;0\r\n25100;1\r\n2500;3\r\n", |file| file)
            .unwrap();
    assert!(pairs(&excel) == EXPECTED && excel.notes[0].contains("`Zelle` was taken as the ids"));

    let indexed = ",time_ms\n0,10\n1,25.1\n3,2.5\n";
    let list = read("s.csv", indexed, |file| file).unwrap();
    assert!(list.spikes.iter().all(|spike| spike.neuron == 0) && list.notes[0].contains("index"));
    assert_eq!(
        pairs(&read("s.csv", indexed, |file| file.columns(Columns::IdTime)).unwrap()),
        EXPECTED
    );
}

#[test]
fn a_column_that_changes_the_meaning_is_not_dropped_in_silence() {
    assert_says(
        refusal("v.dat", "sender\ttime_ms\tV_m\n1\t1.0\t-70\n"),
        "`V_m` shows that these are samples",
    );
    let metered = "# RecordingBackendASCII version: 2\nsender\ttime_ms\tU_m\n1\t1.0\t-13\n";
    assert_says(refusal("u.dat", metered), "NEST recorded `U_m` here");
    let merged = "time_ms,population,neuron\n1.5,exc,0\n2,inh,0\n";
    assert_says(
        refusal("s.csv", merged),
        "s.csv:3:3: the id 0 stands for a neuron of `exc` and one of `inh`",
    );
    assert_says(refusal("s.csv", ",time_ms\n2,1.5\n2,3\n"), "the index column repeats");
    let trials = read("s.csv", "trial,time_ms,neuron\n1,2,0\n2,2,0\n", |file| file).unwrap();
    assert_says(&trials.notes[0], "`trial` was left out");
}

#[test]
fn what_cannot_be_read_is_not_taken_for_no_spikes() {
    for text in
        ["12.25 ms\t\n\n1.5 ms\t20.5 ms\n", "time_ms\n1.5 ms\n", "{\"times\": [1.5]}", "no data"]
    {
        assert_says(refusal("s.txt", text), "s.txt:");
    }
    assert_says(refusal("s.gdf", "2\tn/a\n0\t12.25\n"), "s.gdf:1:3: expected a finite number");
    assert_says(
        read("s.h5", b"\x89HDF\r\n\x1a\n", |file| file).unwrap_err(),
        "vwafer.sonata.spikes_to_csv",
    );
}

#[test]
fn a_footer_is_refused_and_hides_no_spikes() {
    for footer in ["```", "2 spikes"] {
        let error = refusal("s.csv", &format!("time_ms,neuron\n10.5,0\n12.25,1\n{footer}\n"));
        assert_eq!(error.location().unwrap().line, 4);
    }
}

#[test]
fn the_wafers_words_are_unwrapped() {
    let expected = [(4.0, 0x2a), (1310.72 + 8.0, 0xfff)];
    let playback = [
        1 << 18 | 25 << 1,
        0x2a << 18 | 100 << 1,
        1 << 2 | 1,
        1 << 18 | 75 << 1,
        0xfff << 18 | 200 << 1,
    ];
    let recording =
        [0x2a << 15 | 100, 1 << 31 | 1, 0xfff << 15 | 200, 0x4000_0000, 0x4000_0000, 0x4000_e11d];
    let bytes =
        |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>();
    let played = |data: Vec<u8>| read("p", data, |file| file.words(Words::Playback));
    let text: String = playback.iter().map(|word| format!("0x{word:08X}\r\n")).collect();
    for list in
        [played(bytes(&playback)), played(text.into()), read("r", bytes(&recording), |file| file)]
    {
        assert_eq!(pairs(&list.unwrap()), expected);
    }
    assert_says(played(bytes(&playback[..4])).unwrap_err(), "word 3 begins a group that is longer");
}
