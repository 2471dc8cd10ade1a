//! `vwafer study`.

use crate::{Answer, Failure, arguments, folder, print};
use indicatif::{ProgressBar, ProgressStyle};
use std::path::Path;
use vwafer::ResultFolder;
use vwafer_studies::{Effort, STUDIES};

pub fn study(arguments: &arguments::Study) -> Result<Answer, Failure> {
    let study = STUDIES.iter().find(|study| study.name == arguments.name).ok_or("no such study")?;
    let path = folder::choose(&arguments.output, Path::new(study.name), &[])?;
    let mut folder = ResultFolder::create(&*path)?;
    let bar = ProgressBar::no_length()
        .with_style(ProgressStyle::with_template("{wide_bar} {pos} of {len}: {msg:40}")?);
    let progress = |part: &str, done: usize, all: usize| {
        bar.set_message(part.to_owned());
        bar.set_length(all as u64);
        bar.set_position(done as u64);
    };
    let findings =
        (study.run)(&Effort { quick: arguments.quick, seed: arguments.seed, progress: &progress })?;
    bar.finish_and_clear();

    let title = format!("{}{}", study.title, if arguments.quick { " (quick)" } else { "" });
    let (passed, report) = (findings.passed(), path.join("report.html"));
    let mut json = serde_json::json!({
        "version": 1, "study": study.name, "quick": arguments.quick, "seed": arguments.seed,
        "passed": passed, "claims": findings.claims().collect::<Vec<_>>(),
    });
    for plot in findings.sections.iter().flat_map(|section| &section.plots) {
        let words = plot
            .caption()
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty());
        folder.add(
            &format!("figures/{}.svg", words.collect::<Vec<_>>().join("-").to_lowercase()),
            plot.svg()?,
        )?;
    }
    folder.add("report.html", findings.render(&title))?;
    folder.add("study.json", serde_json::to_string_pretty(&json)? + "\n")?;
    path.finish(folder)?;
    json["report"] = report.to_string_lossy().into();
    let verdict = if passed { "PASSED" } else { "FAILED" };
    let text = print::study(&title, &findings)
        + &format!("{verdict}. The report is {}\n", report.display());
    Ok(Answer { text, json, status: (!passed).into() })
}
