//! Compiles a program with the cross gcc.

use super::halfwords;
use crate::config::ProcessorSpec;
use crate::error::{Error, Result};
use crate::formats::program::Loaded;
use derive_setters::Setters;
use std::ffi::OsString;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use tempfile::TempDir;
use vwafer_input::AtomicFile;
use vwafer_program::{Program, RUNTIME_FOLDER, STACK_MAP, move_discarded_code_away};

macro_rules! runtime {
    ($name:literal) => {
        ($name, include_str!(concat!("../../../../hw-specs/epp/", $name)))
    };
}

/// The text of `epp.h`, which documents all that a program can do.
pub const HEADER: &str = runtime!("epp.h").1;
const SOURCES: [(&str, &str); 3] =
    [runtime!("epp_start.S"), runtime!("epp_runtime.c"), runtime!("epp_helpers.c")];
const LIBRARY: [(&str, &str); 2] = [runtime!("epp_library.c"), runtime!("epp_float.c")];
const OTHER_FILES: [(&str, &str); 5] = [
    ("epp.h", HEADER),
    runtime!("epp_heap.h"),
    runtime!("epp.ld"),
    runtime!("epp_spaced.ld"),
    runtime!("epp_sanitiser.S"),
];

pub(super) const FLOAT_NOTE: &str = "floating point is done in software, at 200 to 2000 cycles for each operation; fixed point with EPP_ONE takes a few";
const CONSTRUCTOR_NOTE: &str = "the program has constructors and its own start-up code, which must call them, from `__init_array_start` to `__init_array_end`";

const CPP_ENDINGS: [&str; 5] = ["cc", "cpp", "cxx", "c++", "C"];
const C_FLAGS: [&str; 1] = ["-Werror=implicit-function-declaration"];
const CPP_FLAGS: [&str; 3] = ["-fno-exceptions", "-fno-rtti", "-fno-threadsafe-statics"];

#[rustfmt::skip]
const FLAGS: [&str; 21] = [
    "-O2", "-g", "-Wall", "-mcpu=powerpc", "-m32", "-mbig-endian", "-msoft-float", "-mstrict-align",
    "-msdata=none", "-ffreestanding", "-fno-pic", "-fno-pie", "-fno-stack-protector",
    "-fno-asynchronous-unwind-tables", "-ffunction-sections", "-fdata-sections", "-nostdlib",
    "-fno-optimize-sibling-calls", "-static", "-no-pie",
    "-Wl,-N,--gc-sections,--emit-relocs,--build-id=none,--no-warn-rwx-segments,-z,noexecstack",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variant {
    Plain,
    /// With the compiler's sanitiser. A spaced build also has gaps between its variables, and
    /// needs a larger memory.
    Instrumented {
        optimises: bool,
        is_spaced: bool,
    },
}

impl Variant {
    /// The memory of a spaced build, which is the largest that a spec can give.
    pub const SPACED_MEMORY_BYTES: u32 = 1 << 20;

    fn flags(self) -> Vec<String> {
        let Self::Instrumented { optimises, is_spaced } = self else { return Vec::new() };
        // A shift into the sign bit is left out: gcc defines it, and packing a nibble does it.
        let checks =
            "bounds,vla-bound,signed-integer-overflow,integer-divide-by-zero,shift-exponent";
        let level = if optimises { 1 } else { 0 };
        let mut flags = format!("-O{level} -fbuiltin -fno-section-anchors -fsanitize={checks}");
        if is_spaced {
            // The compiler only marks the gaps in the stack. The checker watches the accesses.
            flags += &format!(" -fsanitize=kernel-address -fasan-shadow-offset={STACK_MAP:#x}");
            flags += " --param=asan-stack=1 --param=asan-instrument-reads=0";
            flags += " --param=asan-instrument-writes=0 --param=asan-memintrin=0";
        }
        flags.split(' ').map(str::to_owned).collect()
    }
}

/// Whether it calls the routines of `epp_float.c`, all of whose names end in a format and an arity
/// or name a conversion.
pub(super) fn uses_floating_point(program: &Program) -> bool {
    program.has_function(|name| {
        let is_operation = ["sf2", "sf3", "df2", "df3"].iter().any(|ending| name.ends_with(ending));
        name.starts_with("__float")
            || name.starts_with("__fix")
            || (name.starts_with("__") && is_operation)
    })
}

/// The settings with which a program for the plasticity processor is compiled.
#[derive(Clone, Debug, PartialEq, Setters)]
#[setters(into)]
#[non_exhaustive]
pub struct Build {
    /// The compiler, which must be a gcc for 32-bit PowerPC. The default is
    /// `powerpc-linux-gnu-gcc`.
    pub compiler: PathBuf,
    /// Further flags for the compiler. They follow the usual ones, which include `-O2 -g -Wall`.
    pub flags: Vec<OsString>,
    /// The design of the processor that the program is for. The stack begins at the end of its
    /// memory.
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

/// The size of a program that [`Build::compile`] has written, and the warnings about it.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Built {
    /// The size of the code and data. It may be more than the memory holds, which a check reports.
    pub image_bytes: u64,
    /// The size of the processor's memory, as the spec gives it.
    pub memory_bytes: u32,
    /// The compiler's warnings and vwafer's notes on the program. It is empty if there are none.
    pub warnings: String,
}

/// Puts `./` before a name that starts with `-` or `@`, so that gcc does not take it for an option.
fn as_operand(path: &Path) -> PathBuf {
    if path.to_string_lossy().starts_with(['-', '@']) {
        Path::new(".").join(path)
    } else {
        path.to_owned()
    }
}

impl Build {
    /// Compiles C, C++ and assembler sources into the ELF file `output`, with `epp.h`, the start-up
    /// code and the helper routines.
    ///
    /// Fails if the compiler is not installed, if a source is missing or does not compile, or if
    /// `output` is one of the sources or cannot be written. An earlier `output` then stays as it
    /// was.
    pub fn compile(&self, sources: &[impl AsRef<Path>], output: impl AsRef<Path>) -> Result<Built> {
        let sources: Vec<PathBuf> =
            sources.iter().map(|source| source.as_ref().to_owned()).collect();
        self.compile_as(Variant::Plain, &sources, output.as_ref())
    }

    pub(super) fn compile_as(
        &self,
        variant: Variant,
        sources: &[PathBuf],
        output: &Path,
    ) -> Result<Built> {
        for source in sources {
            let found = source.canonicalize().map_err(|cause| Error::in_file(source, cause))?;
            if output.canonicalize().is_ok_and(|output| output == found) {
                return Err(Error::in_file(output, "the program would overwrite its own source"));
            }
        }
        let folder = Self::scratch_folder()?;
        let job = Job { build: self, variant, folder: folder.path() };
        let (mut elf, mut warnings) = job.run(sources)?;
        move_discarded_code_away(&mut elf);
        let (atomic, mut file) = AtomicFile::create(output)?;
        file.write_all(&elf).map_err(|cause| atomic.error(cause))?;
        atomic.finish()?;
        let program = Loaded::new(&output.into())?.program;
        let remarks = [
            (uses_floating_point(&program), FLOAT_NOTE),
            (
                program.has_constructors() && !program.has_function(|name| name == "__wrap_main"),
                CONSTRUCTOR_NOTE,
            ),
        ];
        for (_, remark) in remarks.into_iter().filter(|(applies, _)| *applies) {
            warnings = format!("{warnings}\nnote: {remark}").trim_start().to_owned();
        }
        Ok(Built {
            image_bytes: program.image_bytes(),
            memory_bytes: self.spec.0.memory_bytes,
            warnings,
        })
    }

    pub(super) fn scratch_folder() -> Result<TempDir> {
        tempfile::tempdir().map_err(|cause| Error::new(format!("no temporary folder: {cause}")))
    }
}

fn no_output(messages: &str) -> Error {
    Error::new(format!("the compiler wrote no program with these flags\n{messages}"))
}

/// One build, in its scratch folder.
struct Job<'a> {
    build: &'a Build,
    variant: Variant,
    folder: &'a Path,
}

impl Job<'_> {
    /// Returns the ELF file and the compiler's warnings.
    fn run(&self, sources: &[PathBuf]) -> Result<(Vec<u8>, String)> {
        for (name, text) in SOURCES.iter().chain(&LIBRARY).chain(&OTHER_FILES) {
            let path = self.folder.join(name);
            std::fs::write(&path, text).map_err(|cause| Error::in_file(&path, cause))?;
        }
        // The program's files are compiled one by one, since C and C++ take different flags and
        // since the runtime is not instrumented.
        let (mut objects, mut warnings) = (Vec::new(), Vec::new());
        for (number, source) in sources.iter().enumerate() {
            if source.extension().is_some_and(|ending| ending == "o" || ending == "a") {
                objects.push(as_operand(source));
                continue;
            }
            let object = self.folder.join(format!("{number}.o"));
            warnings.extend(self.compile(source, &object)?);
            objects.push(object);
        }
        // Most programs need no library, and build faster without it.
        let mut linked = self.link(&objects, false, false);
        if linked.as_ref().is_err_and(|error| error.message().contains("undefined reference")) {
            linked = self.link(&objects, true, false);
        }
        let (mut elf, mut messages) = linked?;
        if Program::parse(elf.clone()).is_ok_and(|program| program.has_constructors()) {
            (elf, messages) = self.link(&objects, true, true)?;
        }
        warnings.push(messages);
        warnings.retain(|text| !text.is_empty());
        Ok((elf, warnings.join("\n")))
    }

    /// Returns the messages of the compiler and of the assembler.
    fn compile(&self, source: &Path, object: &Path) -> Result<Vec<String>> {
        let ends_in = |endings: &[&str]| {
            source.extension().is_some_and(|ending| endings.iter().any(|known| ending == *known))
        };
        let translate = |stage: &[&str], from: &Path, to: &Path| {
            let mut command = self.command();
            command.args(if ends_in(&CPP_ENDINGS) { &CPP_FLAGS[..] } else { &C_FLAGS });
            command.args(&self.build.flags).args(self.variant.flags()).args(stage);
            command.arg(as_operand(from)).arg("-o").arg(to);
            self.call(command)
        };
        if !ends_in(&CPP_ENDINGS) && !ends_in(&["c"]) {
            return Ok(vec![translate(&["-c"], source, object)?]);
        }
        let assembly = object.with_extension("s");
        let messages = translate(&["-S"], source, &assembly)?;
        let text = std::fs::read(&assembly).map_err(|_| no_output(&messages))?;
        std::fs::write(&assembly, halfwords::mend(&text, self.stack_top()))
            .map_err(|cause| Error::in_file(&assembly, cause))?;
        Ok(vec![messages, translate(&["-c", "-x", "assembler"], &assembly, object)?])
    }

    fn is_spaced(&self) -> bool {
        matches!(self.variant, Variant::Instrumented { is_spaced: true, .. })
    }

    fn stack_top(&self) -> u32 {
        if self.is_spaced() { STACK_MAP } else { self.build.spec.0.memory_bytes }
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.build.compiler);
        // The check reads the compiler's messages, so they must not be translated.
        command.env("LC_ALL", "C").args(FLAGS).arg("-I").arg(self.folder);
        // The same sources then give the same file, wherever they lie.
        command.args(
            std::env::current_dir().map(|here| format!("-fdebug-prefix-map={}=.", here.display())),
        );
        command.arg(format!("-fdebug-prefix-map={}={RUNTIME_FOLDER}", self.folder.display()));
        command
    }

    fn link(
        &self,
        objects: &[PathBuf],
        with_library: bool,
        constructs: bool,
    ) -> Result<(Vec<u8>, String)> {
        let inside = |name: &str| self.folder.join(name);
        let script = if self.is_spaced() { "epp_spaced.ld" } else { "epp.ld" };
        let mut command = self.command();
        command
            .arg("-T")
            .arg(inside(script))
            .arg(format!("-Wl,--defsym=__memory_bytes={}", self.stack_top()));
        command.args(constructs.then_some("-Wl,--wrap=main"));
        command.args(&self.build.flags).args(objects).args(SOURCES.map(|(name, _)| inside(name)));
        if with_library {
            command.args(LIBRARY.map(|(name, _)| inside(name)));
        }
        if self.variant != Variant::Plain {
            command.arg(inside("epp_sanitiser.S"));
        }
        command.arg("-o").arg(inside("program.elf"));
        let messages = self.call(command)?;
        let elf = std::fs::read(inside("program.elf")).map_err(|_| no_output(&messages))?;
        Ok((elf, messages))
    }

    fn call(&self, mut command: Command) -> Result<String> {
        let outcome = command.output().map_err(|cause| match cause.kind() {
            ErrorKind::NotFound => Error::in_file(
                &self.build.compiler,
                "this compiler is not installed. On Debian and Ubuntu: `sudo apt install gcc-powerpc-linux-gnu`. Elsewhere, name any gcc for 32-bit PowerPC with --cc",
            ),
            _ => Error::in_file(&self.build.compiler, cause),
        })?;
        let messages = String::from_utf8_lossy(&outcome.stderr).trim_end().to_owned();
        if outcome.status.success() {
            return Ok(messages);
        }
        let missing = || {
            messages.split("undefined reference to").skip(1).filter_map(|rest| rest.lines().next())
        };
        let hint = if messages.contains("cannot execute 'cc1plus'") {
            "\nC++ needs its own compiler. On Debian and Ubuntu: `sudo apt install g++-powerpc-linux-gnu`."
        } else if missing().any(|name| name.contains("__gcc_q")) {
            "\nThere is no `long double`; use `double`, or fixed point with EPP_ONE."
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
