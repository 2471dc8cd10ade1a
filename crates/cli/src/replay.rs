//! `vwafer replay`.

use crate::{Answer, Failure, arguments, folder, print};
use indicatif::ProgressBar;
use std::cell::Cell;
use std::path::PathBuf;
use vwafer::ResultFolder;
use vwafer::replay::{ChipTotal, Comparison, Fit, Replay};

pub fn replay(arguments: &arguments::Replay) -> Result<Answer, Failure> {
    let mut replays = load(arguments)?;
    folder::check_free(&arguments.output)?;
    let fit = (!arguments.fit.is_empty()).then(|| fit(&replays, &arguments.fit)).transpose()?;
    if let Some(fit) = &fit {
        replays.clone_from(&fit.replays);
    }
    let comparisons: Vec<Comparison> = replays.iter().map(Replay::run).collect::<Result<_, _>>()?;
    for comparison in &comparisons {
        for note in &comparison.notes {
            if arguments.all {
                eprintln!("{}: {note}", comparison.name);
            } else {
                eprintln!("{note}");
            }
        }
    }

    let name = match arguments.recordings.first() {
        Some(first) => first.file_stem().unwrap_or_default(),
        None => "all".as_ref(),
    };
    let mut inputs = arguments.recordings.clone();
    inputs.extend(arguments.spikes.clone());
    inputs.extend(arguments.recordings.iter().map(|folder| folder.join("recording.ron")));
    inputs.extend(replays.iter().flat_map(|replay| replay.experiment.input_files()));
    let name = PathBuf::from(format!("replay-{}", name.display()));
    let path = folder::choose(&arguments.output, &name, &inputs)?;
    let passed = comparisons.iter().all(|comparison| comparison.passed);
    let page = path.join("replay.html");
    let mut json = serde_json::json!({
        "version": 1,
        "passed": passed,
        "recordings": comparisons,
        "totals": ChipTotal::of(&comparisons),
        "fit": fit,
    });
    let mut folder = ResultFolder::create(&*path)?;
    let (mut text, html) = if arguments.all {
        (print::overview(&comparisons), vwafer_report::render_replay_overview(&comparisons))
    } else {
        let text = comparisons.iter().map(print::comparison).collect();
        (text, vwafer_report::render_replay(&comparisons, fit.as_ref()))
    };
    if let Some(fit) = &fit {
        folder.add("fitted-spec.ron", fit.spec()?)?;
        folder.add("fitted.ron", replays[0].experiment.to_ron()?)?;
        text += &print::fit(fit, &path.join("fitted-spec.ron"));
    }
    folder.add("replay.html", html)?;
    folder.add("replay.json", serde_json::to_string_pretty(&json)? + "\n")?;
    path.finish(folder)?;
    json["report"] = page.to_string_lossy().into();
    text += &format!(
        "{}. The report is {}\n",
        if passed { "PASSED" } else { "FAILED" },
        page.display()
    );
    Ok(Answer { text, json, status: (!passed).into() })
}

fn load(arguments: &arguments::Replay) -> Result<Vec<Replay>, Failure> {
    let mut replays = if arguments.all {
        Replay::all_built_in()?
    } else {
        arguments.recordings.iter().map(Replay::load).collect::<Result<_, _>>()?
    };
    for replay in &mut replays {
        arguments.overrides.apply(&mut replay.experiment)?;
        if let Some(chips) = arguments.chips {
            replay.set_chips(chips.get())?;
        }
        if let Some(spikes) = &arguments.spikes {
            replay.set_spikes(arguments.reading.file(spikes));
        }
    }
    Ok(replays)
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
