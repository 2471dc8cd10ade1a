//! `vwafer check`.

use crate::cluster::{self, Cluster};
use crate::{Answer, Failure, arguments, folder, print};
use indicatif::{ProgressBar, ProgressStyle};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use vwafer::epp::{Reference, Review, Verdict};
use vwafer::internal::YieldCheck;
use vwafer::{Experiment, ResultFolder};
use vwafer_report::{render_junit, render_verdict};

type Render = fn(&Verdict) -> String;

const LCOV: Render = |verdict| verdict.coverage.to_lcov();
/// The files that `--out` writes, each with the function that renders it.
const DOCUMENTS: [(&str, Render); 4] = [
    ("check.html", render_verdict),
    ("verdict.json", |verdict| format!("{:#}\n", serde_json::json!(verdict))),
    ("junit.xml", render_junit),
    ("coverage.info", LCOV),
];

pub fn check(
    arguments: &arguments::Check,
    cluster: Option<&dyn Cluster>,
) -> Result<Answer, Failure> {
    let cluster = cluster::chosen(cluster, arguments.scheduler.as_deref())?;
    let is_ron = |path: &&PathBuf| path.extension().is_some_and(|ending| ending == "ron");
    if let Some(path) = arguments.program.iter().find(is_ron) {
        let path = path.display();
        return Err(
            format!("{path}: this is no program; an experiment goes after `--experiment`").into()
        );
    }
    let documents = documents(arguments)?;
    let mut review = Review::default()
        .program(arguments.program.clone())
        .build(arguments.compiler.build())
        .deny_warnings(arguments.deny.is_some());
    review.tolerance = arguments.tolerance;
    if !arguments.against.is_empty() {
        review.against = Some(Reference::named(arguments.against.clone()));
    }
    let verdict = match &arguments.experiment {
        Some(experiment) => in_experiment(arguments, cluster, &review, experiment)?,
        None => {
            let mut bench = arguments.alone.bench()?;
            bench.deadline_cycles = arguments.deadline_cycles;
            review.alone(&bench)?
        }
    };
    for note in &verdict.notes {
        eprintln!("{note}");
    }
    let mut text = print::verdict(&verdict);
    if let Some(out) = &arguments.out {
        let read = arguments.program.iter().chain(&arguments.against).chain(&arguments.experiment);
        let claim = folder::Claim::new(out, &read.cloned().collect::<Vec<_>>())?;
        let mut folder = ResultFolder::create(out)?;
        for (name, render) in DOCUMENTS {
            folder.add(name, render(&verdict))?;
        }
        claim.finish(folder)?;
        text += &format!("Open {}\n", out.join(DOCUMENTS[0].0).display());
    }
    let in_folder = if arguments.out.is_some() { DOCUMENTS.len() } else { 0 };
    for (path, render) in documents.into_iter().skip(in_folder) {
        std::fs::write(&path, render(&verdict))
            .map_err(|cause| format!("{}: {cause}", path.display()))?;
    }
    Ok(Answer { text, json: serde_json::to_value(&verdict)?, status: (!verdict.passed).into() })
}

/// The files to write, those of `--out` first. None may be an input.
fn documents(arguments: &arguments::Check) -> Result<Vec<(PathBuf, Render)>, Failure> {
    let arguments::Check { out, overwrite, junit, lcov, .. } = arguments;
    folder::check_free(&arguments::Output { out: out.clone(), overwrite: *overwrite })?;
    let mut documents = Vec::new();
    if let Some(out) = out {
        documents.extend(DOCUMENTS.map(|(name, render)| (out.join(name), render)));
    }
    documents.extend(junit.clone().map(|path| (path, render_junit as Render)));
    documents.extend(lcov.clone().map(|path| (path, LCOV)));
    let inputs = arguments.program.iter().chain(&arguments.against).chain(&arguments.experiment);
    let inputs: Vec<PathBuf> = inputs.filter_map(|input| input.canonicalize().ok()).collect();
    for (path, _) in &documents {
        if path.canonicalize().is_ok_and(|path| inputs.contains(&path)) {
            return Err(format!("{}: this would overwrite an input", path.display()).into());
        }
    }
    Ok(documents)
}

fn in_experiment(
    arguments: &arguments::Check,
    cluster: Option<(&dyn Cluster, &str)>,
    review: &Review,
    path: &Path,
) -> Result<Verdict, Failure> {
    let mut experiment = Experiment::load(path)?;
    arguments.overrides().apply(&mut experiment)?;
    experiment.check.chips = arguments.chips.map_or(experiment.check.chips, Into::into);
    let bar = ProgressBar::no_length()
        .with_style(ProgressStyle::with_template("{wide_bar} {pos} of {len} chips")?);
    let progress = |done: usize, all: usize| {
        bar.set_length(all as u64);
        bar.set_position(done as u64);
    };
    let verdict = match cluster {
        None => review.in_experiment(&experiment, arguments.threads, progress)?,
        Some((cluster, address)) => {
            let (check, mut runs) = (YieldCheck::new(&experiment, review)?, BTreeMap::new());
            for arrival in cluster.chips(address, check.experiment(), check.chips())? {
                runs.extend(arrival?);
                progress(runs.len(), check.chips());
            }
            check.verdict(runs.into_values().collect(), &|| true)?
        }
    };
    bar.finish_and_clear();
    Ok(verdict)
}
