//! Users' text stays text, in what a browser makes of the pages and in the files beside them.

use crate::tools::lacks;
use crate::*;

pub const BROWSER: &str = "chromium";
pub const MARKUP: &str = "<img src=x onerror=alert(1)><script>alert(2)<&amp;";
pub const AS_TEXT: &str = "&lt;img src=x onerror=alert(1)&gt;&lt;script&gt;alert(2)&lt;&amp;amp;";

/// The document as the browser holds it.
pub fn document(desk: &Desk, page: &str) -> String {
    let quiet = "--disable-gpu --disable-quic --no-first-run --disable-background-networking \
                 --disable-component-update --disable-sync --user-data-dir=profile";
    // It will not start as root with its sandbox.
    let sandbox = "$([ $(id -u) = 0 ] && echo --no-sandbox)";
    let outcome = desk.shell(&format!(
        "{BROWSER} --headless {quiet} {sandbox} --dump-dom \"file://$PWD/{page}\""
    ));
    assert_eq!(outcome.status, Some(0), "{}", outcome.errors);
    outcome.out
}

#[test]
fn titles_values_and_file_names_are_no_markup() {
    let (desk, title) = (Desk::new(), format!("title=\"</title></svg>{MARKUP}\""));
    let program = format!("{MARKUP}.elf");
    desk.fetch("configs/programs/homeostasis.elf", &program);
    desk.succeed("new rates --from homeostasis");
    let (named, values) =
        (format!("chip.processor.program=\"{program}\""), format!("title=\"{MARKUP}\",\"=1+1\""));
    let lines: [&[&str]; 3] = [
        &["run", "rates.ron", "--set", &named, "--vcd", "run.vcd"],
        &["sweep", "first.ron", "--over", &values],
        &["explain", "first.ron", "--seeds", "2"],
    ];
    for line in lines {
        let common = ["--set", &title, "--set", "duration_s=0.2", "--out", line[0]];
        let outcome = desk.call(line.iter().copied().chain(common));
        assert_eq!(outcome.status, Some(0), "{}", outcome.errors);
    }
    assert_eq!(desk.call(["replay", "run", "--out", "replay"]).status, Some(0));

    // A waveform has only our own names, and a spreadsheet finds no formula.
    assert!(!desk.read("run.vcd").contains("alert"));
    assert!(desk.read("sweep/sweep.csv").lines().skip(1).all(|line| line.starts_with("\"\"\"")));
    desk.refuse("run first.ron --set chip.neurons[0].name=\"=1+1\"", "a name starts with a letter");
    if lacks(BROWSER) {
        return;
    }
    for page in
        ["run/report.html", "sweep/sweep.html", "explain/explain.html", "replay/replay.html"]
    {
        let document = document(&desk, page);
        assert_says(&document, &[AS_TEXT, "<footer>"]);
        assert!(!document.contains("<img") && !document.contains("<script"), "{page}");
    }
    assert_says(&document(&desk, "run/report.html"), &[&format!("{AS_TEXT}.elf"), "<svg"]);
}
