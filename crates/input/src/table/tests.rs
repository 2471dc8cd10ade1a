//! Tables as pandas, R, NumPy and spreadsheets write them.

use super::*;
use crate::unit::Unit;

fn file(content: impl AsRef<[u8]>) -> Result<DataFile> {
    DataFile::from_bytes(Path::new("t.csv"), content.as_ref().to_vec())
}

fn matrix(content: impl AsRef<[u8]>, expected: Expected) -> Result<Matrix> {
    file(content)?.table(&|_| false)?.matrix(expected, &|_| Ok(()))
}

/// A list of any length, in pA.
fn list(content: impl AsRef<[u8]>) -> Result<Matrix> {
    matrix(content, Expected { unit: Unit::parse("pA", None), ..Expected::default() })
}

fn column(content: &str) -> Result<Vec<f64>> {
    let unit = Unit::parse("mV", None);
    let wanted = [Wanted { names: &["rest_mV"], unit, check: &|_| Ok(()) }];
    file(content)?.table_with(&wanted)?.named(&[&wanted[0]])
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, text: &str) {
    let error = result.unwrap_err().to_string();
    assert!(error.contains(text), "{error}");
}

#[test]
fn headers_and_indices_are_not_data() {
    let files = [
        ",0,1,2\n0,1,2,3\n1,4,5.5,6\n",
        "0,1,2\n1,2,3\n4,5.5,6\n",
        "0,1,2,3\n1,4,5.5,6\n",
        "row,0,1,2\n0,1,2,3\n1,4,5.5,6\n",
        ",Unnamed: 0,a,b,c\n0,0,1,2,3\n1,1,4,5.5,6\n",
        ",a,b,c\nleft,1,2,3\nright,4,5.5,6\n",
        "\"\";\"V1\";\"V2\";\"V3\"\n\"1\";1;2;3\n\"2\";4;5,5;6\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 1 2 3\n\"2\" 4 5.5 6\n",
        " 0 1 2\n0 1 2 3\n1 4 5.5 6\n",
        "V1 V2 V3\n1 1 2 3\n2 4 5.5 6\n",
        "| a | b | c |\n|---|---|---|\n| 1 | 2 | 3 |\n| 4 | 5.5 | 6 |\n",
    ];
    let expected = Expected { rows: Some(2), columns: Some(3), ..Expected::default() };
    for text in files {
        assert_eq!(
            matrix(text, expected).unwrap().values,
            [1.0, 2.0, 3.0, 4.0, 5.5, 6.0],
            "{text}"
        );
    }
    let one_row = Expected { rows: Some(1), columns: Some(2), ..expected };
    assert_eq!(matrix("0\n5\n", one_row).unwrap().values, [0.0, 5.0]);
    let ramp = matrix("0,1,2\n1,5,6\n", expected).unwrap();
    assert_eq!((ramp.values.len(), ramp.notes.len()), (6, 0));
}

#[test]
fn a_leading_zero_of_a_list_is_never_settled_in_silence() {
    for (text, length) in [("0\n100.0\n200.0\n", 2), ("0\n100\n200\n", 3), ("0\n0.5\n1.0\n", 3)] {
        let list = list(text).unwrap();
        assert_eq!(list.values.len(), length, "{text}");
        assert!(list.notes[0].contains("default header"));
    }
    assert_eq!(list("I\n0\n100.0\n").unwrap().notes, [""; 0]);
}

#[test]
fn a_unit_is_used_wherever_it_is_stated() {
    let files: [&[u8]; 10] = [
        b"# I, nA\n0.1\n0.25\n",
        b"A title\n\"\"\nI_nA\n0.1\n0.25\n",
        b"I_nA\n0.1\n0.25\n",
        b"# I (nA)\n0.1\n0.25\n",
        b"# the current in nA\n0.1\n0.25\n",
        b"# units = nA\n0.1\n0.25\n",
        b"Current in nA\n0.1\n0.25\n",
        b"I\nnA\n0.1\n0.25\n",
        b"I [\xb5A]\r\n1e-4\r\n2.5e-4\r\n",
        b",I_A\n0,1e-10\n1,2.5e-10\n",
    ];
    for text in files {
        assert_eq!(list(text).unwrap().values, [100.0, 250.0], "{}", text.escape_ascii());
    }
    assert_eq!(list("# peak 5 nA\n1\n").unwrap().values, [1.0]);
    assert_refused(list("v_mV\n1\n"), "gives the unit mV, but these values are in pA");
    assert_refused(matrix("w_nS\n1\n", Expected::default()), "these values have no unit");
    assert!(list("# units = mV\n1\n").unwrap().notes[0].contains("gives the unit mV"));
    assert!(list("I (a.u.)\n1\n").unwrap().notes[0].contains("`a.u.`"));
}

#[test]
fn a_missing_value_moves_nothing_up() {
    assert_refused(list("I_pA\n1\n\"\"\n3\n"), "t.csv:3:2: column 1 is empty");
    for gap in ["NA", "n/a", "nan", "#N/A", "-", ".", "１００"] {
        assert_refused(list(format!("I_pA\n{gap}\n3\n")), "t.csv:2:1: expected a finite number");
    }
    for text in ["about 100", "failed"] {
        assert!(
            list(format!("I_pA\n{text}\n3\n")).unwrap().notes[0].starts_with("line 2 is no number")
        );
    }
    assert_refused(list("[[1, 2],\n [3, 4]]\n"), "t.csv:2:2: the file has no line of numbers");
    assert!(list("I_pA\n1\n\n3\n").unwrap().notes[0].starts_with("line 3 is empty"));
    assert_refused(column("id rest_mV size\n0 -65 1\n1 2\n"), "t.csv:3:1: this line has 2 values");
    assert_refused(column("rest_mV\nabc\n-65\n"), "t.csv:2:1: expected a finite number");
}

#[test]
fn a_column_is_found_by_its_name_in_any_unit() {
    let files = [
        "kind,rest_V\nfast,-0.065\nslow,-0.064\n",
        "Run 7, 2014\nid,Rest (mV)\n0,-65\nid,Rest (mV)\n1,-64\n",
        "% id rest_mV\n0 -65\n1 -64\n",
        "# id, rest_mV\n0 -65\n1 -64\n",
        "# columns = ['kind', 'rest_mV']\na\t-65\nb\t-64\n",
        "id;rest\n;V\n0;-0,065\n1;-0,064\n",
        "# columns = ['i', 'j', 'r', 'e', 's', 't', '_', 'm', 'V']\n0 1 -65\n1 2 -64\n",
        "id rest_mV\n1 0 -65\n2 1 -64\n",
    ];
    for text in files {
        assert_eq!(column(text).unwrap(), [-65.0, -64.0], "{text}");
    }
    assert_refused(column("# the rest_mV of all\n-65 1 2 3\n"), "no header line names `rest_mV`");
    assert_refused(column("rest_mV,rest_mV\n1,2\n"), "columns 1 and 2 both stand for");
    assert_refused(column("rest_mV\n1,5\n2,5\n"), "if commas are decimal ones");
}

#[test]
fn times_come_first_and_may_be_the_index() {
    let expected = Expected {
        columns: Some(2),
        unit: Unit::parse("mV", None),
        starts_with_time: true,
        ..Expected::default()
    };
    for text in [
        "time_s,v_V\n0,-0.065\n0.0005,-0.06\n",
        ",v\n0.0,-65\n0.5,-60\n",
        "v_mV,time_ms\n-65,0\n-60,0.5\n",
        "\"\",\"X\",t,v\n1,1,0,-65\n2,2,0.5,-60\n",
        "t,v\ns,V\n0,-0.065\n5e-4,-0.06\n",
    ] {
        assert_eq!(matrix(text, expected).unwrap().values, [0.0, -65.0, 0.5, -60.0], "{text}");
    }
    assert_refused(matrix("v_mV,g_nS\n-65,0\n", expected), "these values are in ms");
    let unplaced = matrix("# t Channel 1 (V)\n0 -0.065\n", expected).unwrap();
    assert!(unplaced.notes[0].contains("names the unit V"));
}

#[test]
fn the_weights_that_pynn_saves_are_in_microsiemens_in_every_form() {
    let unit = Unit::parse("nS", None);
    let header = "# columns = ['i', 'j', 'w', 'e', 'i', 'g', 'h', 't']";
    let expected = Expected { unit, ..Expected::default() };
    assert_eq!(matrix(format!("{header}\n0.001 0.002\n"), expected).unwrap().values, [1.0, 2.0]);
    assert_eq!(matrix(format!("{header}\n1 2 3\n"), expected).unwrap().values, [1e3, 2e3, 3e3]);
    let wanted = [Wanted { names: &["weight"], unit, check: &|_| Ok(()) }];
    let list = file("# columns = ['weight', 'delay']\n0.0015 1\n").unwrap();
    assert_eq!(list.table_with(&wanted).unwrap().named(&[&wanted[0]]).unwrap(), [1.5]);
}
