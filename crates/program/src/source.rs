//! From an address to its function and source line.

use crate::Program;
use addr2line::gimli::{self, Dwarf, EndianSlice};
use object::read::elf::ElfFile32;
use object::{BigEndian, Object, ObjectSection};
use std::fmt;
use vwafer_epp::{Branch, Instruction, Memory, Op, target_of};

type Context<'a> = addr2line::Context<EndianSlice<'a, gimli::BigEndian>>;

/// Where debug information says that the start-up code and the helpers lie.
pub const RUNTIME_FOLDER: &str = "hw-specs/epp";
/// The largest memory that a spec can give.
const MOST_BYTES: u32 = 1 << 20;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Place {
    /// As linked. A stripped file has none, so what it calls gets a name such as `sub_1c0`.
    pub symbol: Option<String>,
    /// As written: the one that was inlined, if any was.
    pub function: Option<String>,
    pub file: Option<String>,
    pub line: Option<u32>,
}

static NOWHERE: Place = Place { symbol: None, function: None, file: None, line: None };

impl Place {
    /// Whether it is in the code that every build adds.
    pub fn is_runtime(&self) -> bool {
        self.file.as_ref().is_some_and(|file| file.starts_with(RUNTIME_FOLDER))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.function.as_deref().unwrap_or("no function"))?;
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, " at {file}:{line}"),
            _ => Ok(()),
        }
    }
}

impl Program {
    pub fn place(&self, address: u32) -> &Place {
        self.places.get_or_init(|| self.find_places()).get(address as usize / 4).unwrap_or(&NOWHERE)
    }

    /// `pc`, or if that is in the runtime, the latest of these calls that is the program's own.
    pub(crate) fn own_caller(&self, calls: &[u32], pc: u32) -> u32 {
        let is_own = |pc: &u32| !self.place(*pc).is_runtime();
        calls.iter().copied().chain([pc]).rfind(is_own).unwrap_or(pc)
    }

    /// Without debug information, each instruction is a line of its own.
    pub(crate) fn on_one_line(&self, first: u32, second: u32) -> bool {
        let (one, other) = (self.place(first), self.place(second));
        first == second || (one.line.is_some() && one.line == other.line && one.file == other.file)
    }

    fn find_places(&self) -> Vec<Place> {
        let image = self.image(MOST_BYTES).unwrap_or_default();
        let (context, starts) = (self.debug_information(), self.function_starts(&image));
        let place = |address: u32| {
            let nearest = starts[..starts.partition_point(|(start, _)| *start <= address)].last();
            let symbol = nearest.map(|(_, name)| name.clone());
            let written = context.as_ref().and_then(|context| written_at(context, address));
            let Place { function, file, line, .. } = written.unwrap_or_default();
            Place { function: function.or(symbol.clone()), symbol, file, line }
        };
        (0..image.len() as u32).step_by(4).map(place).collect()
    }

    /// Damaged debug information only costs the source lines.
    fn debug_information(&self) -> Option<Context<'_>> {
        let elf = ElfFile32::<BigEndian>::parse(self.file()).ok()?;
        let section = |id: gimli::SectionId| {
            let data = elf.section_by_name(id.name()).map_or(Ok(&[][..]), |section| section.data());
            data.map(|data| EndianSlice::new(data, gimli::BigEndian))
        };
        Context::from_dwarf(Dwarf::load(section).ok()?).ok()
    }

    fn function_starts(&self, image: &[u8]) -> Vec<(u32, String)> {
        if !self.functions.is_empty() {
            let named = self.functions.iter();
            return named.map(|symbol| (symbol.addresses.start, symbol.name.clone())).collect();
        }
        let memory = Memory::new(image, image.len() as u32);
        let called = (0..image.len() as u32).step_by(4).filter_map(|pc| {
            let Instruction { word, op, .. } = Instruction::new(memory.word(pc)?);
            target_of(word, Branch::Always, pc)
                .filter(|_| op == Op::Branch(Branch::Always) && word.rc())
        });
        let starts: std::collections::BTreeSet<u32> = called.chain([0]).collect();
        starts.into_iter().map(|start| (start, format!("sub_{start:x}"))).collect()
    }
}

/// The innermost of the inlined functions that is the program's own, and not of the header.
fn written_at(context: &Context, address: u32) -> Option<Place> {
    let mut frames = context.find_frames(address.into()).skip_all_loads().ok()?;
    let plain = |text: &str| text.replace(char::is_control, "?");
    let mut place = None;
    while let Ok(Some(frame)) = frames.next() {
        let file = frame.location.as_ref().and_then(|location| location.file);
        place = Some(Place {
            symbol: None,
            function: frame.function.and_then(|name| Some(plain(&name.raw_name().ok()?))),
            file: file.map(|file| plain(file.trim_start_matches("./"))),
            line: frame.location.and_then(|location| location.line),
        });
        if !file.is_some_and(|file| file.ends_with("/epp.h")) {
            break;
        }
    }
    place
}
