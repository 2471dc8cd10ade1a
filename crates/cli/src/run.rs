//! `vwafer run` and `vwafer resume`.

use crate::folder::{Claim, SNAPSHOT};
use crate::interrupt::{self, INTERRUPTED};
use crate::{Answer, Failure, arguments, epp, folder, print};
use indicatif::{ProgressBar, ProgressStyle};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};
use vwafer::epp::Instruments;
use vwafer::internal::{self, Bookmark};
use vwafer::{BioTime, ChipId, Experiment, NoteKind, ResultFolder, Simulation};
use vwafer_report::Report;

/// A shorter run shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(500);

/// A simulation on its way into a folder.
struct Run {
    simulation: Simulation,
    path: Claim,
    folder: ResultFolder,
    report: Report,
    build_wall: Duration,
}

pub fn run(arguments: &arguments::Run) -> Result<Answer, Failure> {
    let start = Instant::now();
    let mut experiment = Experiment::load(&arguments.experiment)?;
    arguments.overrides.apply(&mut experiment)?;
    experiment.seed = arguments.seed.unwrap_or(experiment.seed);
    folder::check_free(&arguments.course.output)?;
    let mut simulation = Simulation::new(&experiment)?;
    let build_wall = start.elapsed();
    for warning in simulation.notes().iter().filter(|note| note.kind == NoteKind::Warning) {
        eprintln!("{warning}");
    }
    let instruments = prepare(&mut simulation, &arguments.course, &arguments.experiment)?;
    let path =
        folder::choose(&arguments.course.output, &arguments.experiment, &experiment.input_files())?;
    let mut run = Run::new(simulation, path, build_wall)?;
    run.folder.add_set_up(&experiment)?;
    run.finish(instruments, &arguments.course)
}

pub fn resume(arguments: &arguments::Resume) -> Result<Answer, Failure> {
    let (start, given) = (Instant::now(), &arguments.snapshot);
    let file = if given.is_dir() { given.join(SNAPSHOT) } else { given.clone() };
    let is_complete = |folder: &Path| {
        folder.join("summary.json").exists() && !folder.join("summary.partial.json").exists()
    };
    if given.is_dir()
        && is_complete(given)
        && (arguments.course.output.out.is_none() || !file.exists())
    {
        return Err(format!("the run in {} is complete", given.display()).into());
    }
    let (mut simulation, progress): (_, Option<(Report, Bookmark)>) = internal::load_with(&file)?;
    let (build_wall, instruments) =
        (start.elapsed(), prepare(&mut simulation, &arguments.course, &file)?);
    let run = match progress.filter(|_| arguments.course.output.out.is_none()) {
        Some((report, bookmark)) => {
            let path =
                file.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
            let mut path = Claim::new(path, &[])?;
            path.keep(SNAPSHOT);
            check_same_run(&path, simulation.experiment())?;
            Run {
                folder: ResultFolder::resume(&path, bookmark)?,
                simulation,
                path,
                report,
                build_wall,
            }
        }
        None => {
            // This folder gets only the rest of a run, so it is no recording for `vwafer replay`.
            let path = folder::choose(&arguments.course.output, given, &[file])?;
            let mut run = Run::new(simulation, path, build_wall)?;
            run.folder.add("as-run.ron", run.simulation.experiment().to_ron()?)?;
            run
        }
    };
    run.finish(instruments, &arguments.course)
}

/// A snapshot of the first release has no checksums, so only the set-up beside it can be compared.
fn check_same_run(folder: &Path, resumed: &Experiment) -> Result<(), Failure> {
    let seeds = |run: &Experiment| (run.seed, run.hardware.chip_seed, run.duration_s);
    match Experiment::load(folder.join("as-run.partial.ron")) {
        Ok(beside) if seeds(&beside) != seeds(resumed) => Err(format!(
            "the partial files in {} do not belong to the snapshot's run: their seeds or their duration differ; --out resumes into another folder",
            folder.display()
        )
        .into()),
        _ => Ok(()),
    }
}

fn prepare(
    simulation: &mut Simulation,
    course: &arguments::Course,
    input: &Path,
) -> Result<Instruments, Failure> {
    course.threads.into_iter().for_each(|threads| simulation.set_threads(threads));
    course.chip.map(|chip| simulation.focus(ChipId::new(chip)?)).transpose()?;
    if course.stop_at_s.is_some_and(|stop_s| !(simulation.now().as_s()..).contains(&stop_s)) {
        return Err(
            format!("--stop-at-s must be a time from {:.4} s on", simulation.now().as_s()).into()
        );
    }
    Ok(Instruments::attach(epp::tools(&course.watch, input)?, simulation)?)
}

impl Run {
    fn new(simulation: Simulation, mut path: Claim, build_wall: Duration) -> Result<Self, Failure> {
        path.remove_stopped_run()?;
        let report = Report::new(&simulation.summary(), simulation.experiment().duration_s);
        Ok(Self { folder: ResultFolder::create(&*path)?, simulation, path, report, build_wall })
    }

    fn finish(
        mut self,
        mut instruments: Instruments,
        course: &arguments::Course,
    ) -> Result<Answer, Failure> {
        interrupt::listen()?;
        let simulate_wall = self.simulate(&mut instruments, course.stop_at_s)?;
        let Self { simulation, path, mut folder, report, build_wall } = self;
        let (profile, summary) = (instruments.finish()?, simulation.summary());
        // The warnings of the build were printed before the run.
        for warning in summary.notes.iter().filter(|note| !simulation.notes().contains(note)) {
            eprintln!("{warning}");
        }
        eprint!("{}", print::findings(&summary.faults()));
        folder.add("report.html", report.render(&summary))?;
        folder.add("summary.json", serde_json::to_string_pretty(&summary)? + "\n")?;

        let page = path.join(if summary.partial { "report.partial.html" } else { "report.html" });
        let mut text = print::results(&summary, simulate_wall, &page) + &print::profile(&profile);
        let mut json = serde_json::to_value(&summary)?;
        if summary.partial {
            internal::save_with(
                &simulation,
                &path.join(SNAPSHOT),
                &Some((report, folder.suspend()?)),
            )?;
            text +=
                &format!("The results are partial. To go on: vwafer resume {}\n", path.display());
            json["snapshot"] = path.join(SNAPSHOT).to_string_lossy().into();
        } else {
            path.finish(folder)?;
        }
        json["simulate_wall_s"] = simulate_wall.as_secs_f64().into();
        json["build_wall_s"] = build_wall.as_secs_f64().into();
        json["peak_rss_mb"] = peak_rss_mb().into();
        json["instruction_set"] = vwafer::instruction_set().into();
        json["report"] = page.to_string_lossy().into();
        if !profile.is_empty() {
            json["profile"] = serde_json::to_value(&profile)?;
        }
        let was_cut_off = summary.partial && interrupt::is_asked();
        Ok(Answer { text, json, status: if was_cut_off { INTERRUPTED } else { 0 } })
    }

    /// Returns the time spent in the emulator alone.
    fn simulate(
        &mut self,
        instruments: &mut Instruments,
        stop_s: Option<f64>,
    ) -> Result<Duration, Failure> {
        let duration_s = self.simulation.experiment().duration_s;
        let style = ProgressStyle::with_template("{wide_bar} {percent}% of {msg} s, {eta} left")?;
        let (start, mut wall, mut bar) = (Instant::now(), Duration::ZERO, None);
        let stop = stop_s.map(BioTime::s);
        internal::run_in_slices(&mut self.simulation, instruments, stop, &mut |slice| {
            wall += slice.wall;
            self.folder.append(&slice.recording)?;
            self.report.add(&slice.recording);
            if start.elapsed() > PATIENCE {
                let position = (1e4 * slice.reached.as_s() / duration_s) as u64;
                let new = || {
                    ProgressBar::new(10_000)
                        .with_style(style.clone())
                        .with_message(duration_s.to_string())
                        .with_position(position)
                };
                bar.get_or_insert_with(new).set_position(position);
            }
            Ok(if interrupt::is_asked() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        })?;
        Ok(wall)
    }
}

/// The process's peak resident memory in MB, which is known only on Linux.
fn peak_rss_mb() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim_end_matches("kB").trim().parse::<f64>().ok()? * 1024.0 / 1e6)
}
