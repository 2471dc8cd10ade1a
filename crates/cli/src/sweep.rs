//! `vwafer sweep` and `vwafer explain`.

use crate::cluster::{self, Cluster};
use crate::folder::{Claim, JOURNAL};
use crate::interrupt::{self, INTERRUPTED};
use crate::{Answer, Failure, arguments, folder, print};
use indicatif::{ProgressBar, ProgressStyle};
use std::path::{Path, PathBuf};
use vwafer::sweep::{Explain, Outcome, Point, Runner, Sweep, split_values};
use vwafer::{Experiment, ResultFolder};

pub fn sweep(
    arguments: &arguments::Sweep,
    cluster: Option<&dyn Cluster>,
) -> Result<Answer, Failure> {
    let cluster = cluster::chosen(cluster, arguments.many.scheduler.as_deref())?;
    let (experiment, title) = load(&arguments.many)?;
    let mut sweep =
        Sweep::new(&experiment).seeds(arguments.seeds.map_or(1, |seeds| seeds.get() as u64));
    for (paths, values) in &arguments.over {
        sweep = sweep.over(paths, &split_values(values)?)?;
    }
    let points = sweep.points()?;
    let path = choose_folder(&arguments.many, &experiment, "sweep")?;
    let Some(outcomes) = run(&arguments.many, cluster, &experiment, &points, &path)? else {
        return Ok(interrupted(&path));
    };
    let errors: Vec<String> = outcomes.iter().filter_map(|outcome| outcome.error.clone()).collect();
    if errors.len() == points.len() {
        return Err(format!("no point could be run; the first says: {}", errors[0]).into());
    }
    let table = sweep.table(outcomes)?;
    let mut folder = ResultFolder::create(&*path)?;
    folder.add("sweep.html", vwafer_report::render_sweep(&title, &table))?;
    folder.add("sweep.csv", table.to_csv()?)?;
    path.finish(folder)?;
    let (csv, report) = (path.join("sweep.csv"), path.join("sweep.html"));
    let json = serde_json::json!({
        "points": points.len(), "failed": errors.len(), "table": csv.to_string_lossy(), "report": report.to_string_lossy(),
    });
    let text = print::sweep(&title, &table, &errors)
        + &format!("The table is {}, and the report {}\n", csv.display(), report.display());
    Ok(Answer { text, json, status: (!errors.is_empty()).into() })
}

pub fn explain(
    arguments: &arguments::Explain,
    cluster: Option<&dyn Cluster>,
) -> Result<Answer, Failure> {
    let cluster = cluster::chosen(cluster, arguments.many.scheduler.as_deref())?;
    let (experiment, title) = load(&arguments.many)?;
    let explain = Explain::new(&experiment, arguments.metric.as_deref(), arguments.seeds)?;
    let path = choose_folder(&arguments.many, &experiment, "explain")?;
    let Some(outcomes) = run(&arguments.many, cluster, &experiment, &explain.points(), &path)?
    else {
        return Ok(interrupted(&path));
    };
    let explanation = explain.conclude(&outcomes)?;
    let (mut json, report) = (serde_json::to_value(&explanation)?, path.join("explain.html"));
    json["version"] = 1.into();
    let mut folder = ResultFolder::create(&*path)?;
    folder.add("explain.html", vwafer_report::render_explanation(&title, &explanation))?;
    folder.add("explain.json", serde_json::to_string_pretty(&json)? + "\n")?;
    path.finish(folder)?;
    json["report"] = report.to_string_lossy().into();
    Ok(Answer::done(
        print::explanation(&title, &explanation) + &format!("The report is {}\n", report.display()),
        json,
    ))
}

/// Loads the experiment with its `--set` changes, and returns it with a title for the report.
fn load(arguments: &arguments::Many) -> Result<(Experiment, String), Failure> {
    let mut experiment = Experiment::load(&arguments.experiment)?;
    arguments.overrides.apply(&mut experiment)?;
    let title = Some(experiment.title.clone()).filter(|title| !title.is_empty());
    Ok((experiment, title.unwrap_or_else(|| arguments.experiment.display().to_string())))
}

/// Claims the result folder. One with a journal but no finished report is a stopped run's, which is
/// continued.
fn choose_folder(
    arguments: &arguments::Many,
    experiment: &Experiment,
    command: &str,
) -> Result<Claim, Failure> {
    let is_stopped = |out: &&PathBuf| {
        out.join(JOURNAL).exists() && !out.join(format!("{command}.html")).exists()
    };
    let name =
        format!("{command}-{}.ron", arguments.experiment.file_stem().unwrap_or_default().display());
    let inputs = experiment.input_files();
    let mut path = match arguments.output.out.as_ref().filter(is_stopped) {
        Some(out) => Claim::new(out, &inputs)?,
        None => folder::choose(&arguments.output, Path::new(&name), &inputs)?,
    };
    path.keep(JOURNAL);
    Ok(path)
}

/// Runs the points, here or on the cluster. Returns `None` after Ctrl-C.
fn run(
    arguments: &arguments::Many,
    cluster: Option<(&dyn Cluster, &str)>,
    experiment: &Experiment,
    points: &[Point],
    folder: &Path,
) -> Result<Option<Vec<Outcome>>, Failure> {
    interrupt::listen()?;
    let style = ProgressStyle::with_template("{wide_bar} {pos} of {len} runs, {eta} to go")?;
    let bar = ProgressBar::new(points.len() as u64).with_style(style);
    let progress = |done: usize, _| {
        bar.set_position(done as u64);
        !interrupt::is_asked()
    };
    let runner = Runner::new().threads(arguments.threads).journal(folder.join(JOURNAL));
    let runner = runner.progress(&progress);
    let outcomes = match cluster {
        None => runner.run(experiment, points),
        Some((cluster, address)) => {
            let send = |open: &[Point]| cluster.points(address, experiment, open);
            vwafer::internal::run_elsewhere(&runner, experiment, points, send)
        }
    };
    bar.finish_and_clear();
    match outcomes {
        Err(_) if interrupt::is_asked() => Ok(None),
        outcomes => Ok(Some(outcomes?)),
    }
}

fn interrupted(folder: &Path) -> Answer {
    Answer {
        text: format!(
            "Stopped. The same command with --out {} goes on from here.\n",
            folder.display()
        ),
        json: serde_json::json!({ "partial": true, "out": folder.to_string_lossy() }),
        status: INTERRUPTED,
    }
}
