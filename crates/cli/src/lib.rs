//! The `vwafer` command: arguments, progress and printing.

#[macro_use]
mod stderr;

mod arguments;
mod check;
mod cluster;
mod epp;
mod folder;
mod import;
mod interrupt;
pub mod logs;
mod map;
mod new;
mod print;
mod replay;
mod run;

mod spikes;
mod study;
mod sweep;

pub use cluster::{Arrivals, Cluster};

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use std::ffi::OsString;
use std::io::Write;

type Failure = Box<dyn std::error::Error>;

/// What a command has to say, for people and for programs.
struct Answer {
    text: String,
    json: serde_json::Value,
    /// 1 if a check has failed.
    status: u8,
}

impl Answer {
    fn done(text: String, json: serde_json::Value) -> Self {
        Self { text, json, status: 0 }
    }
}

const BAD_INPUT: u8 = 2;

/// Takes the words of the command line, with the program's name, and returns the exit status.
pub fn main(words: &[OsString]) -> u8 {
    main_with(words, None)
}

/// [`main`] with the cluster that `--scheduler` reaches.
pub fn main_with(words: &[OsString], cluster: Option<&dyn Cluster>) -> u8 {
    let arguments = Arguments::try_parse_from(words).unwrap_or_else(|error| {
        if error.use_stderr() && words.iter().any(|word| word == "--json") {
            let text = error.to_string();
            let cause = text.lines().next().unwrap_or_default().trim_start_matches("error: ");
            // The usage error that follows says more than a closed standard output would.
            _ = writeln!(std::io::stdout(), "{}", failure_json(&cause.into()));
        }
        error.exit()
    });
    let Arguments { command, json, verbose } = arguments;
    logs::to_standard_error(verbose);
    let outcome = match command {
        Command::Run(arguments) => run::run(&arguments),
        Command::Resume(arguments) => run::resume(&arguments),
        Command::Map(arguments) => map::map(&arguments),
        Command::New(arguments) => new::new(&arguments),
        Command::Validate(arguments) => validate(&arguments),
        Command::Epp(command) => epp::epp(&command),
        Command::Replay(arguments) => replay::replay(&arguments),
        Command::Spikes(arguments) => spikes::spikes(&arguments, json),
        Command::Import(arguments) => import::import(&arguments),
        Command::Sweep(arguments) => sweep::sweep(&arguments, cluster),
        Command::Explain(arguments) => sweep::explain(&arguments, cluster),
        Command::Study(arguments) => study::study(&arguments),
        Command::Check(arguments) => check::check(&arguments, cluster),
        Command::Completions { shell } => completions(shell),
    };
    let (output, status) = match outcome {
        Ok(answer) => {
            let output = if json { format!("{}\n", answer.json) } else { answer.text };
            (output, answer.status)
        }
        Err(failure) => {
            eprintln!("error: {failure}");
            (if json { format!("{}\n", failure_json(&failure)) } else { String::new() }, BAD_INPUT)
        }
    };
    match std::io::stdout().write_all(output.as_bytes()) {
        Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
            eprintln!("error: standard output: {cause}");
            BAD_INPUT
        }
        _ => status,
    }
}

fn validate(arguments: &arguments::Validate) -> Result<Answer, Failure> {
    let summary = vwafer::validate(&arguments.file, &arguments.overrides.pairs())?;
    let text = format!("{} is valid\n{}", arguments.file.display(), print::set_up(&summary));
    Ok(Answer::done(text, serde_json::to_value(summary)?))
}

fn completions(shell: clap_complete::Shell) -> Result<Answer, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "vwafer", &mut script);
    let script = String::from_utf8(script)?;
    Ok(Answer::done(script.clone(), serde_json::json!({ "script": script })))
}

fn failure_json(failure: &Failure) -> serde_json::Value {
    let error = failure.downcast_ref::<vwafer::Error>();
    let location = error.and_then(vwafer::Error::location);
    serde_json::json!({
        "error": error.map_or(failure.to_string(), |error| error.message().to_owned()),
        "field": error.and_then(vwafer::Error::field),
        "file": location.map(|location| location.file.to_string_lossy()),
        "line": location.map(|location| location.line),
        "column": location.map(|location| location.column),
    })
}
