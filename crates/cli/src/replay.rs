//! `vwafer replay`.

use crate::{Answer, Failure, arguments, folder, print};
use indicatif::ProgressBar;
use std::cell::Cell;
use std::path::{Path, PathBuf};
use vwafer::ResultFolder;
use vwafer::replay::{Comparison, Fit, Replay};

pub fn replay(arguments: &arguments::Replay) -> Result<Answer, Failure> {
    let mut replays: Vec<Replay> =
        arguments.recordings.iter().map(|path| load(path, arguments)).collect::<Result<_, _>>()?;
    folder::check_free(&arguments.output)?;
    let fit = (!arguments.fit.is_empty()).then(|| fit(&replays, &arguments.fit)).transpose()?;
    fit.iter().for_each(|fit| replays.clone_from(&fit.replays));
    let comparisons: Vec<Comparison> = replays.iter().map(Replay::run).collect::<Result<_, _>>()?;
    comparisons
        .iter()
        .flat_map(|comparison| &comparison.notes)
        .for_each(|note| eprintln!("{note}"));

    let name = arguments.recordings[0].file_stem().unwrap_or_default();
    let path =
        folder::choose(&arguments.output, &PathBuf::from(format!("replay-{}", name.display())))?;
    let (passed, page) =
        (comparisons.iter().all(|comparison| comparison.passed), path.join("replay.html"));
    let mut json = serde_json::json!({ "version": 1, "passed": passed, "recordings": comparisons, "fit": fit });
    let mut folder = ResultFolder::create(&path)?;
    let mut text: String = comparisons.iter().map(print::comparison).collect();
    if let Some(fit) = &fit {
        folder.add("fitted-spec.ron", fit.spec()?)?;
        folder.add("fitted.ron", replays[0].experiment.to_ron()?)?;
        text += &print::fit(fit, &path.join("fitted-spec.ron"));
    }
    folder.add("replay.html", vwafer_report::render_replay(&comparisons, fit.as_ref()))?;
    folder.add("replay.json", serde_json::to_string_pretty(&json)? + "\n")?;
    folder.finish()?;
    json["report"] = page.to_string_lossy().into();
    text += &format!(
        "{}. The report is {}\n",
        if passed { "PASSED" } else { "FAILED" },
        page.display()
    );
    Ok(Answer { text, json, status: (!passed).into() })
}

fn load(path: &Path, arguments: &arguments::Replay) -> Result<Replay, Failure> {
    let mut replay = Replay::load(path)?;
    arguments.overrides.apply(&mut replay.experiment)?;
    arguments.chips.map(|chips| replay.set_chips(chips.get())).transpose()?;
    arguments.spikes.iter().for_each(|spikes| replay.set_spikes(arguments.reading.file(spikes)));
    Ok(replay)
}

fn fit(replays: &[Replay], paths: &[String]) -> vwafer::Result<Fit> {
    let (spinner, best) = (ProgressBar::new_spinner(), Cell::new(f64::INFINITY));
    let progress = |misfit: f64| {
        best.set(best.get().min(misfit));
        spinner.inc(1);
        spinner.set_message(format!(
            "try {}; the best misfit is {:.3}",
            spinner.position(),
            best.get()
        ));
    };
    let fit = Fit::new(replays, &paths.iter().map(String::as_str).collect::<Vec<_>>(), &progress);
    spinner.finish_and_clear();
    fit
}
