//! Compiles a program with the cross gcc.

use crate::config::ProcessorSpec;
use crate::error::{Error, Result};
use crate::formats::program::Loaded;
use derive_setters::Setters;
use std::ffi::OsString;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use vwafer_input::AtomicFile;
use vwafer_program::{RUNTIME_FOLDER, move_discarded_code_away};

macro_rules! runtime {
    ($name:literal) => {
        ($name, include_str!(concat!("../../../../hw-specs/epp/", $name)))
    };
}

/// The text of `epp.h`, which documents all that a program can do.
pub const HEADER: &str = runtime!("epp.h").1;
const SCRIPT: (&str, &str) = runtime!("epp.ld");
const SOURCES: [(&str, &str); 3] =
    [runtime!("epp_start.S"), runtime!("epp_runtime.c"), runtime!("epp_helpers.c")];

#[rustfmt::skip]
const FLAGS: [&str; 22] = [
    "-O2", "-g", "-Wall", "-mcpu=powerpc", "-m32", "-mbig-endian", "-msoft-float", "-mstrict-align",
    "-msdata=none", "-ffreestanding", "-fno-pic", "-fno-pie", "-fno-stack-protector",
    "-fno-asynchronous-unwind-tables", "-ffunction-sections", "-fdata-sections", "-nostdlib",
    "-fno-optimize-sibling-calls", "-static", "-no-pie", "-Werror=implicit-function-declaration",
    "-Wl,-N,--gc-sections,--emit-relocs,--build-id=none,--no-warn-rwx-segments,-z,noexecstack",
];

/// How to compile.
#[derive(Clone, Debug, PartialEq, Setters)]
#[setters(into)]
#[non_exhaustive]
pub struct Build {
    /// `powerpc-linux-gnu-gcc` by default.
    pub compiler: PathBuf,
    /// Come after the usual ones, which include `-O2 -g -Wall`.
    pub flags: Vec<OsString>,
    /// The stack begins at the end of its memory.
    pub spec: ProcessorSpec,
}

impl Default for Build {
    fn default() -> Self {
        Self {
            compiler: "powerpc-linux-gnu-gcc".into(),
            flags: Vec::new(),
            spec: ProcessorSpec::default(),
        }
    }
}

/// A program that was compiled.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Built {
    /// Code and data. It may be more than the memory holds; a check says so.
    pub image_bytes: u64,
    /// What the spec gives.
    pub memory_bytes: u32,
    /// The compiler's.
    pub warnings: String,
}

/// So that a name which starts with `-` or `@` is no option.
fn as_operand(path: &Path) -> PathBuf {
    if path.to_string_lossy().starts_with(['-', '@']) {
        Path::new(".").join(path)
    } else {
        path.to_owned()
    }
}

impl Build {
    /// Compiles C and assembler sources with `epp.h`, the start-up code and the helper routines.
    /// If that fails, an earlier `output` stays as it was.
    pub fn compile(&self, sources: &[impl AsRef<Path>], output: impl AsRef<Path>) -> Result<Built> {
        let output = output.as_ref();
        for source in sources.iter().map(AsRef::as_ref) {
            let found = source.canonicalize().map_err(|cause| Error::in_file(source, cause))?;
            if output.canonicalize().is_ok_and(|output| output == found) {
                return Err(Error::in_file(output, "the program would overwrite its own source"));
            }
        }
        let folder = tempfile::tempdir()
            .map_err(|cause| Error::new(format!("no temporary folder: {cause}")))?;
        let inside = |name: &str| folder.path().join(name);
        for (name, text) in SOURCES.into_iter().chain([SCRIPT, ("epp.h", HEADER)]) {
            std::fs::write(inside(name), text)
                .map_err(|cause| Error::in_file(&inside(name), cause))?;
        }
        let mut command = Command::new(&self.compiler);
        command.args(FLAGS).arg("-I").arg(folder.path()).arg("-T").arg(inside(SCRIPT.0));
        command.arg(format!("-Wl,--defsym=__memory_bytes={}", self.spec.0.memory_bytes));
        // The same sources then give the same file, wherever they lie.
        command.args(
            std::env::current_dir().map(|here| format!("-fdebug-prefix-map={}=.", here.display())),
        );
        command.arg(format!("-fdebug-prefix-map={}={RUNTIME_FOLDER}", folder.path().display()));
        command.args(&self.flags).args(sources.iter().map(|source| as_operand(source.as_ref())));
        command.args(SOURCES.map(|(name, _)| inside(name))).arg("-o").arg(inside("program.elf"));
        let warnings = self.call(command)?;

        let mut elf = std::fs::read(inside("program.elf")).map_err(|_| {
            Error::new(format!("the compiler wrote no program with these flags\n{warnings}"))
        })?;
        move_discarded_code_away(&mut elf);
        let (atomic, mut file) = AtomicFile::create(output)?;
        file.write_all(&elf).map_err(|cause| atomic.error(cause))?;
        atomic.finish()?;
        let image_bytes = Loaded::new(&output.into())?.program.image_bytes();
        Ok(Built { image_bytes, memory_bytes: self.spec.0.memory_bytes, warnings })
    }

    fn call(&self, mut command: Command) -> Result<String> {
        let outcome = command.output().map_err(|cause| match cause.kind() {
            ErrorKind::NotFound => Error::in_file(
                &self.compiler,
                "this compiler is not installed. On Debian and Ubuntu: `sudo apt install gcc-powerpc-linux-gnu`. Elsewhere, name any gcc for 32-bit PowerPC with --cc",
            ),
            _ => Error::in_file(&self.compiler, cause),
        })?;
        let messages = String::from_utf8_lossy(&outcome.stderr).trim_end().to_owned();
        if outcome.status.success() {
            return Ok(messages);
        }
        let missing = || {
            messages.split("undefined reference to").skip(1).filter_map(|rest| rest.lines().next())
        };
        let hint = if missing()
            .any(|name| name.contains("__") && (name.contains("sf") || name.contains("df")))
        {
            "\nThe processor has no floating point; use whole numbers, or fixed point with EPP_ONE."
        } else if missing().any(|name| name.contains("`main'")) {
            "\nA program starts in `int main(void)`."
        } else if missing().next().is_some() || messages.contains(".h: No such file") {
            "\nThere is no C library; `vwafer epp header` shows what there is."
        } else {
            ""
        };
        Err(Error::new(format!("the program does not compile\n{messages}{hint}")))
    }
}
