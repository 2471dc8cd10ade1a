//! An ELF file as the host would load it.

use crate::source::Place;
use object::elf::{EM_PPC, ET_EXEC, PT_LOAD};
use object::read::elf::{ElfFile32, FileHeader, ProgramHeader};
use object::{BigEndian, Object, ObjectSection, ObjectSymbol, RelocationTarget, SymbolKind};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::OnceLock;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LoadError {
    #[error("this is not an ELF file; `vwafer epp build` makes one from C")]
    NotElf,
    #[error("the ELF file is truncated: it has {has} bytes, but {part} ends at byte {needs}")]
    Truncated { has: usize, part: &'static str, needs: u64 },
    #[error(
        "this is a {0} ELF file, but the processor is a 32-bit big-endian PowerPC; build it with `vwafer epp build`"
    )]
    WrongKind(&'static str),
    #[error(
        "this ELF file is for machine {0}, not for 32-bit PowerPC; build it with `vwafer epp build`"
    )]
    WrongMachine(u16),
    #[error("this is an object file or a shared library; link it with `vwafer epp build`")]
    NotLinked,
    #[error("the ELF file is damaged: {0}")]
    Damaged(String),
    #[error("the ELF file has nothing to load")]
    Empty,
    #[error(
        "the entry point is {0:#x}, but the processor starts at address 0; link it with `vwafer epp build`"
    )]
    Entry(u32),
    #[error("the image is too large: it takes {needs} bytes, and the memory has {memory}")]
    TooLarge { needs: u64, memory: u32 },
}

impl From<object::Error> for LoadError {
    fn from(cause: object::Error) -> Self {
        Self::Damaged(cause.to_string())
    }
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub addresses: Range<u32>,
}

/// What `EPP_WAIVE` or `EPP_WAIVE_EVERYWHERE` has left in the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceWaiver {
    pub rule: String,
    pub file: String,
    pub line: u32,
    pub is_everywhere: bool,
    pub reason: String,
}

/// It is not loaded.
const WAIVER_SECTION: &str = ".epp_waivers";
/// The names by which a program can find the free memory behind its variables.
const HEAP_LABELS: [&str; 4] = ["__bss_end", "__heap_start", "_end", "end"];

#[derive(Clone, Debug)]
struct Segment {
    address: u32,
    in_file: Range<usize>,
    memory_bytes: u32,
}

#[derive(Clone, Debug)]
pub struct Program {
    file: Vec<u8>,
    segments: Vec<Segment>,
    /// By address. Those of assembler labels are empty.
    pub(crate) functions: Vec<Symbol>,
    pub variables: Vec<Symbol>,
    /// The global symbols that are neither functions nor variables.
    labels: BTreeMap<String, u32>,
    pub(crate) places: OnceLock<Vec<Place>>,
}

fn check_length(file: &[u8], part: &'static str, needs: u64) -> Result<(), LoadError> {
    let has = file.len();
    if needs > has as u64 { Err(LoadError::Truncated { has, part, needs }) } else { Ok(()) }
}

/// Names the usual mistakes, which the parser would all call invalid.
fn check_header(file: &[u8]) -> Result<(), LoadError> {
    if !b"\x7fELF".starts_with(&file[..file.len().min(4)]) {
        return Err(LoadError::NotElf);
    }
    match file.get(4..6) {
        Some([2, 1]) => return Err(LoadError::WrongKind("64-bit little-endian")),
        Some([2, _]) => return Err(LoadError::WrongKind("64-bit")),
        Some([_, 1]) => return Err(LoadError::WrongKind("little-endian")),
        _ => check_length(file, "its header", 52)?,
    }
    let header = object::elf::FileHeader32::<BigEndian>::parse(file)?;
    let table_end =
        |start: u32, count: u16, each: u16| u64::from(start) + u64::from(count) * u64::from(each);
    let order = BigEndian;
    let segments =
        table_end(header.e_phoff(order), header.e_phnum(order), header.e_phentsize(order));
    let sections =
        table_end(header.e_shoff(order), header.e_shnum(order), header.e_shentsize(order));
    check_length(file, "its table of segments", segments)?;
    check_length(file, "its table of sections", sections)?;
    if header.e_machine(order) != EM_PPC {
        Err(LoadError::WrongMachine(u16::from_be_bytes([file[18], file[19]])))
    } else if header.e_type(order) != ET_EXEC {
        Err(LoadError::NotLinked)
    } else if header.e_entry(order) != 0 {
        Err(LoadError::Entry(header.e_entry(order)))
    } else {
        Ok(())
    }
}

impl Program {
    pub fn parse(file: Vec<u8>) -> Result<Self, LoadError> {
        check_header(&file)?;
        let elf = ElfFile32::<BigEndian>::parse(&*file)?;
        let mut segments = Vec::new();
        for header in elf.elf_program_headers() {
            let (start, bytes) = header.file_range(BigEndian);
            let memory_bytes = header.p_memsz(BigEndian).max(bytes as u32);
            if header.p_type(BigEndian) == PT_LOAD && memory_bytes > 0 {
                let start = if bytes == 0 { 0 } else { start };
                check_length(&file, "a segment", start + bytes)?;
                let in_file = start as usize..(start + bytes) as usize;
                segments.push(Segment {
                    address: header.p_paddr(BigEndian),
                    in_file,
                    memory_bytes,
                });
            }
        }
        if segments.is_empty() {
            return Err(LoadError::Empty);
        }
        let (mut functions, mut variables) = (Vec::new(), Vec::new());
        let mut labels = BTreeMap::new();
        for symbol in elf.symbols().filter(|symbol| symbol.section_index().is_some()) {
            let section = symbol.section_index().and_then(|index| elf.section_by_index(index).ok());
            if section.is_some_and(|section| section.name() == Ok(WAIVER_SECTION)) {
                continue;
            }
            let (start, name) =
                (symbol.address() as u32, symbol.name()?.replace(char::is_control, "?"));
            let found =
                Symbol { name, addresses: start..start.saturating_add(symbol.size() as u32) };
            match symbol.kind() {
                SymbolKind::Data => variables.push(found),
                SymbolKind::Text => functions.push(found),
                SymbolKind::Unknown if symbol.is_global() => {
                    labels.insert(found.name.clone(), start);
                    functions.push(found);
                }
                _ => {}
            }
        }
        functions.sort_by_key(|symbol| (symbol.addresses.start, symbol.addresses.end));
        Ok(Self { file, segments, functions, variables, labels, places: OnceLock::new() })
    }

    pub fn file(&self) -> &[u8] {
        &self.file
    }

    /// Code, data and .bss: all but the stack.
    pub fn image_bytes(&self) -> u64 {
        let end = |segment: &Segment| u64::from(segment.address) + u64::from(segment.memory_bytes);
        self.segments.iter().map(end).max().unwrap_or(0)
    }

    /// The addresses that the file gives a content, .bss included.
    pub(crate) fn defined(&self) -> impl Iterator<Item = Range<usize>> {
        self.segments.iter().map(|segment| {
            segment.address as usize..segment.address as usize + segment.memory_bytes as usize
        })
    }

    /// The memory from address 0 to the last byte that the file holds, which is before .bss.
    pub fn image(&self, memory_bytes: u32) -> Result<Vec<u8>, LoadError> {
        if self.image_bytes() > memory_bytes.into() {
            return Err(LoadError::TooLarge { needs: self.image_bytes(), memory: memory_bytes });
        }
        let mut image = Vec::new();
        for Segment { address, in_file, .. } in
            self.segments.iter().filter(|s| !s.in_file.is_empty())
        {
            let end = *address as usize + in_file.len();
            image.resize(image.len().max(end), 0);
            image[*address as usize..end].copy_from_slice(&self.file[in_file.clone()]);
        }
        Ok(image)
    }

    pub(crate) fn label(&self, name: &str) -> Option<u32> {
        self.labels.get(name).copied()
    }

    pub fn has_function(&self, is_it: impl Fn(&str) -> bool) -> bool {
        self.functions.iter().any(|symbol| is_it(&symbol.name))
    }

    pub fn has_constructors(&self) -> bool {
        let elf = ElfFile32::<BigEndian>::parse(self.file());
        elf.is_ok_and(|elf| elf.section_by_name(".init_array").is_some_and(|list| list.size() > 0))
    }

    /// Whether an instrumented build has left a gap behind the variable at this address.
    pub(crate) fn is_spaced(&self, address: u32) -> bool {
        self.label("__spaced_start").is_some_and(|start| address >= start)
    }

    /// Whether anything but the start-up code asks where the variables end.
    pub(crate) fn has_heap(&self) -> bool {
        let Ok(elf) = ElfFile32::<BigEndian>::parse(self.file()) else { return false };
        let names_heap = |target| {
            let RelocationTarget::Symbol(index) = target else { return false };
            let name = elf.symbol_by_index(index).and_then(|symbol| symbol.name());
            name.is_ok_and(|name| HEAP_LABELS.contains(&name))
        };
        let is_code = |address: u32| self.function_at(address).is_some();
        for section in elf.sections() {
            let is_data = matches!(section.name(), Ok(".data" | ".rodata"));
            for (address, relocation) in section.relocations() {
                let address = address as u32;
                let is_start_up = self.place(address).symbol.as_deref() == Some("_start");
                let is_text = section.name() == Ok(".text");
                if (is_data || is_text && is_code(address) && !is_start_up)
                    && names_heap(relocation.target())
                {
                    return true;
                }
            }
        }
        false
    }

    /// Each is five texts that end in a zero byte. Further zeros may stand between them.
    pub fn waivers(&self) -> Vec<SourceWaiver> {
        let Ok(elf) = ElfFile32::<BigEndian>::parse(self.file()) else { return Vec::new() };
        let section = elf.section_by_name(WAIVER_SECTION);
        let bytes = section.and_then(|section| section.data().ok()).unwrap_or_default();
        let texts: Vec<String> = bytes
            .split(|&byte| byte == 0)
            .filter(|text| !text.is_empty())
            .map(|text| String::from_utf8_lossy(text).replace(char::is_control, " "))
            .collect();
        let waiver = |[scope, rule, file, line, reason]: &[String; 5]| SourceWaiver {
            rule: rule.clone(),
            file: file.trim_start_matches("./").to_owned(),
            line: line.parse().unwrap_or(0),
            is_everywhere: scope == "everywhere",
            reason: reason.clone(),
        };
        let mut waivers: Vec<_> = texts.as_chunks().0.iter().map(waiver).collect();
        // A header's waivers come once for each file that includes it.
        waivers.sort_by_key(|waiver| (waiver.file.clone(), waiver.line, waiver.rule.clone()));
        waivers.dedup();
        waivers
    }

    /// The function that holds `address`, if the file gives its size.
    pub(crate) fn function_at(&self, address: u32) -> Option<&Symbol> {
        self.functions.iter().rfind(|symbol| symbol.addresses.contains(&address))
    }
}
