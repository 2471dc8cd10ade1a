//! Programs for the processor, from a file or built in.

use crate::config;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::ops::Range;
use std::sync::Arc;
use vwafer_input::bytes::{self, Kind};
use vwafer_input::{Error, Result, named};
use vwafer_program::Program;

macro_rules! shipped {
    ($($name:literal),+) => {
        &[$(($name, include_bytes!(concat!("../../../../configs/programs/", $name, ".elf")))),+]
    };
}

const BUILT_IN: &[(&str, &[u8])] =
    shipped!("table-stdp", "rstdp-4bit", "rstdp-4bit-probabilistic", "rstdp-8bit", "homeostasis");

#[derive(Clone, Debug)]
pub struct Loaded {
    /// What messages call it.
    pub name: String,
    pub program: Arc<Program>,
}

/// A program is stored as its name and its ELF file.
impl Serialize for Loaded {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        (self.file_name(), self.program.file()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Loaded {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        let (name, file) = Deserialize::deserialize(deserializer)?;
        Ok(Self { name, program: Program::parse(file).map_err(serde::de::Error::custom)?.into() })
    }
}

impl Loaded {
    pub fn new(source: &config::Program) -> Result<Self> {
        let (name, bytes) = match source {
            config::Program::BuiltIn(name) => {
                let found = named("built-in program", name, BUILT_IN.iter(), |program| program.0)?;
                (name.clone(), found.1.to_vec())
            }
            config::Program::Named(config::DataPath(path)) => {
                (path.display().to_string(), bytes::read(path, Kind::PROGRAM)?)
            }
        };
        let program =
            Program::parse(bytes).map_err(|cause| Error::new(format!("{name}: {cause}")))?;
        Ok(Self { name, program: program.into() })
    }

    /// The name without folders, so that results do not depend on where an experiment lies.
    pub fn file_name(&self) -> String {
        self.name.rsplit(std::path::is_separator).next().unwrap_or_default().to_owned()
    }

    pub fn image(&self, memory_bytes: u32) -> Result<Vec<u8>> {
        self.program
            .image(memory_bytes)
            .map_err(|cause| Error::new(format!("{}: {cause}", self.name)))
    }

    /// The addresses of a variable that is made of words.
    pub fn variable(&self, name: &str) -> Result<Range<usize>> {
        let (variables, image_bytes) = (&self.program.variables, self.program.image_bytes());
        let addresses =
            &named("variable", name, variables.iter(), |symbol| &symbol.name)?.addresses;
        let is_words = addresses.start.is_multiple_of(4) && addresses.len().is_multiple_of(4);
        if !is_words || addresses.is_empty() || u64::from(addresses.end) > image_bytes {
            return Err(Error::new(format!("`{name}` is not made of 32-bit words in the memory")));
        }
        Ok(addresses.start as usize..addresses.end as usize)
    }
}

pub fn read_words(bytes: &[u8]) -> Vec<i32> {
    bytes.as_chunks().0.iter().map(|&word| i32::from_be_bytes(word)).collect()
}

/// Writes as many big-endian words as `bytes` has room for.
pub fn write_words(bytes: &mut [u8], words: impl IntoIterator<Item = u32>) {
    bytes
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip(words)
        .for_each(|(place, word)| *place = word.to_be_bytes());
}
