//! `vwafer sweep`, `explain` and `study`.

use crate::*;

const RATE: &str = "stimuli.input.spikes.rate_hz";

fn rows(csv: &str) -> Vec<Vec<&str>> {
    csv.lines().map(|line| line.split(',').collect()).collect()
}

#[test]
fn each_row_is_the_run_with_its_settings_whatever_the_threads() {
    let desk = Desk::new();
    let sweep = format!(
        "sweep first.ron --set duration_s=2 --over hardware.preset=Ideal,Realistic --over {RATE}=10:20:50 --seeds 2"
    );
    assert_says(&desk.succeed(&format!("{sweep} --out a")), &["runs        12", "Realistic", "±"]);
    desk.succeed(&format!("{sweep} --out b --threads 1"));
    let csv = desk.read("a/sweep.csv");
    assert_eq!(csv, desk.read("b/sweep.csv"));
    let table = rows(&csv);
    assert_eq!(
        (table.len(), &table[0][..4]),
        (13, &["hardware.preset", RATE, "seed", "mean_rate_hz"][..])
    );
    assert_eq!(table[10][..3], ["Realistic", "30", "2"]);
    let run = desk.json(&format!(
        "run first.ron --set duration_s=2 --set hardware.preset=Realistic --set {RATE}=30 --seed 2"
    ));
    assert_eq!(table[10][4], run["output_spikes"].to_string());
    assert_says(&desk.read("a/sweep.html"), &["<svg", "preset = Realistic"]);
    desk.refuse(&format!("{sweep} --out a"), "--overwrite");
}

#[test]
fn a_failed_point_loses_no_other_and_a_mistake_runs_nothing() {
    let desk = Desk::new();
    let outcome = desk
        .json_with_status("sweep first.ron --over duration_s=-1,1 --over title=\"<b>\" --out a", 1);
    assert_eq!((&outcome["points"], &outcome["failed"]), (&2.into(), &1.into()));
    let csv = desk.read("a/sweep.csv");
    assert_says(csv.lines().nth(1).unwrap(), &["-1,", "duration_s"]);
    assert!(rows(&csv)[2][3].parse::<f64>().unwrap() > 0.0 && csv.ends_with(",\n"));
    assert!(!desk.read("a/sweep.html").contains("<b>"));

    desk.refuse("sweep first.ron --over duratoin_s=1,2 --out b", "did you mean `duration_s`");
    desk.refuse(
        "sweep first.ron --over hardware.preset=Ideal,Real --out b",
        "did you mean `Realistic`",
    );
    desk.refuse(
        "sweep first.ron --over seed=1:1:2000 --over step_ms=1:1:2000 --out b",
        "4000000 points",
    );
    assert!(!desk.list(".").contains(&"b".to_owned()));
    desk.refuse("sweep first.ron --over duration_s=-1,-2", "no point could be run");
}

#[test]
fn a_killed_sweep_goes_on_from_its_journal() {
    let desk = Desk::new();
    let sweep = "sweep first.ron --set duration_s=1 --seeds 4 --threads 1 --out";
    desk.succeed(&format!("{sweep} whole"));
    let journal = desk.read("whole/journal.ron");
    let lines: Vec<&str> = journal.lines().collect();
    // A figure that no run gives shows which points were not run again.
    let marked = lines[1].replace(r#""dropped_events",0.0"#, r#""dropped_events",77.0"#);
    std::fs::create_dir(desk.0.path().join("cut")).unwrap();
    desk.write("cut/journal.ron", format!("{}\n{marked}\n{}", lines[0], &lines[2][..50]));
    desk.succeed(&format!("{sweep} cut"));
    let (whole, cut) = (desk.read("whole/sweep.csv"), desk.read("cut/sweep.csv"));
    assert_eq!((rows(&cut)[1][3], &rows(&cut)[2..]), ("77", &rows(&whole)[2..]));
    assert_eq!(desk.read("cut/journal.ron").lines().count(), 5);

    desk.succeed(&format!("{sweep} cut --overwrite --set step_ms=0.2"));
    assert_eq!(rows(&desk.read("cut/sweep.csv"))[1][3], "0");
    desk.write("cut/journal.ron", "(version:2)\n");
    desk.refuse(&format!("{sweep} cut --overwrite"), "newer vwafer");
    desk.write("cut/journal.ron", "my notes");
    desk.refuse(&format!("{sweep} cut --overwrite"), "line 1 is not that of a sweep's journal");
    assert_eq!(desk.read("cut/journal.ron"), "my notes");
}

#[test]
fn explain_names_the_limit_that_does_the_harm() {
    let desk = Desk::new();
    // A weight of 0.4 levels is rounded away, and no other limit can silence the neuron.
    desk.write("e.ron", r#"(version: 1, duration_s: 0.5, metrics: [(name: "hz", measure: Rate(of: "a", from_s: 0.1), least: 10)],
        chip: (neurons: [(name: "a", circuits: 0)], synapses: [(from: "in", to: "a", rows: 0..50, weights: 0.4, step_nS: 4)]),
        stimuli: [(name: "in", count: 50, spikes: Poisson(rate_hz: 50))])"#);
    let found = desk.json("explain e.ron --seeds 4 --out a");
    let broken = found["limits"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|limit| limit["alone"]["change"] == "breaks");
    assert_eq!(broken.map(|limit| &limit["switch"]).collect::<Vec<_>>(), ["weight_rounding"]);
    assert_eq!(found["ideal"]["values"].as_array().unwrap().len(), 4);
    assert_says(
        &desk.read("a/explain.html"),
        &["broken by: weight_rounding", "no effect: ", "common_reset", "<svg"],
    );
    desk.refuse("explain e.ron --metric a.rate", "did you mean `a.rate_hz`");
    desk.refuse("explain e.ron --seeds 1", "need 2 to");
    desk.refuse("explain e.ron --set metrics.0.measure.of=\"b\"", "metrics[0].measure.of");
}

#[test]
fn a_study_writes_its_claims_and_figures() {
    let desk = Desk::new();
    let found = desk.json("study schemmel2006 --quick --out a");
    assert_eq!(
        (&found["passed"], &found["claims"][0]["verdict"]),
        (&true.into(), &"reproduced".into())
    );
    assert_eq!(desk.list("a/figures"), ["the-modification-function.svg"]);
    assert_says(&desk.read("a/report.html"), &["<th>verdict</th>", "<svg"]);
    desk.refuse("study pfeil", "pfeil2012");
}

#[test]
fn the_command_without_python_names_the_one_that_reaches_a_scheduler() {
    let desk = Desk::new();
    desk.refuse("sweep first.ron --seeds 2 --scheduler tcp://127.0.0.1:1 --out a", "vwafer[dask]");
    assert!(!desk.list(".").contains(&"a".to_owned()));
}
