//! `vwafer map`.

use crate::{Answer, Failure, arguments, folder, logs, print};
use std::time::Instant;
use vwafer::{Experiment, Mapping, NoteKind, ResultFolder};

pub fn map(arguments: &arguments::Map) -> Result<Answer, Failure> {
    let mut experiment = Experiment::load(&arguments.experiment)?;
    arguments.overrides.apply(&mut experiment)?;
    experiment.seed = arguments.seed.unwrap_or(experiment.seed);
    folder::check_free(&arguments.output)?;
    logs::show_progress_of_build();
    let start = Instant::now();
    let mapping = Mapping::new(&experiment)?;
    let (wall, summary) = (start.elapsed(), mapping.simulation().summary());
    for warning in summary.notes.iter().filter(|note| note.kind == NoteKind::Warning) {
        eprintln!("{warning}");
    }
    let figures = summary.mapping.as_ref().ok_or("the mapper gave no figures")?;

    let mut text =
        format!("{} was mapped in {:.1} s\n", arguments.experiment.display(), wall.as_secs_f64());
    text += &print::mapped(&summary);
    if let Some(out) = &arguments.output.out {
        let path = folder::choose(&arguments.output, out, &experiment.input_files())?;
        let mut folder = ResultFolder::create(out)?;
        mapping.write(&mut folder)?;
        folder.add("report.html", vwafer_report::render_mapping(&summary))?;
        path.finish(folder)?;
        text += &format!(
            "\nWrote {} and {}\n",
            out.join("mapped.ron").display(),
            out.join("report.html").display()
        );
    }
    let failed = figures.loss > figures.allowed_loss;
    if failed {
        text += "\nFAILED: more synapses are lost than `network.allowed_loss` allows.\n";
    }
    let mut json = serde_json::to_value(&summary)?;
    json["map_wall_s"] = wall.as_secs_f64().into();
    Ok(Answer { text, json, status: failed.into() })
}
