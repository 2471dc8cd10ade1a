//! The command as a user meets it, in an empty folder.

mod browser;
mod build;
mod check;
mod check_documents;
mod check_rules;
mod commands;
mod epp_reference;
mod epp_run;
mod faults;
mod folders;
mod gdb;
mod limits;
mod logs;
mod manual;
mod map;
mod replay;
mod resume;
mod sweep;
#[path = "../../../../tests/tools.rs"]
mod tools;
mod waveforms;

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;

struct Desk(TempDir);

struct Outcome {
    status: Option<i32>,
    out: String,
    errors: String,
}

impl Outcome {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [out, errors] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { status: output.status.code(), out, errors }
    }

    #[track_caller]
    fn assert_refused(&self, message: &str) {
        assert_eq!(self.status, Some(2), "{}", self.errors);
        assert_says(&self.errors, &[message]);
    }
}

impl Desk {
    /// With `first.ron` on it.
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.succeed("new first");
        desk
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0);
        command
    }

    fn call<'a>(&self, arguments: impl IntoIterator<Item = &'a str>) -> Outcome {
        Outcome::of(self.command(env!("CARGO_BIN_EXE_vwafer")).args(arguments))
    }

    /// A line for `sh`, with `vwafer` on the path.
    fn shell(&self, line: &str) -> Outcome {
        let folder = Path::new(env!("CARGO_BIN_EXE_vwafer")).parent().unwrap();
        let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
        Outcome::of(self.command("sh").env("PATH", path).args(["-c", line]))
    }

    fn succeed(&self, line: &str) -> String {
        let outcome = self.call(line.split(' '));
        assert_eq!(outcome.status, Some(0), "{line}: {}", outcome.errors);
        outcome.out
    }

    #[track_caller]
    fn refuse(&self, line: &str, message: &str) -> Outcome {
        let outcome = self.call(line.split(' '));
        outcome.assert_refused(message);
        outcome
    }

    fn json(&self, line: &str) -> Value {
        self.json_with_status(line, 0)
    }

    /// Of a command that must end with this status.
    fn json_with_status(&self, line: &str, status: i32) -> Value {
        let outcome = self.call(line.split(' ').chain(["--json"]));
        assert_eq!(outcome.status, Some(status), "{line}: {}{}", outcome.out, outcome.errors);
        serde_json::from_str(&outcome.out).unwrap()
    }

    fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.0.path().join(path), content).unwrap();
    }

    /// Copies a file of the repository here.
    fn fetch(&self, path: &str, name: &str) {
        self.write(name, std::fs::read(repository(path)).unwrap());
    }

    /// Compiles C with the header included, to `NAME.elf`.
    fn build(&self, name: &str, source: &str) {
        self.write(&format!("{name}.c"), format!("#include <epp.h>\n{source}"));
        self.succeed(&format!("epp build {name}.c"));
    }

    fn read(&self, path: &str) -> String {
        std::fs::read_to_string(self.0.path().join(path)).unwrap()
    }

    fn list(&self, folder: &str) -> Vec<String> {
        let entries = self.0.path().join(folder).read_dir().unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

fn repository(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

#[track_caller]
fn assert_says(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}
