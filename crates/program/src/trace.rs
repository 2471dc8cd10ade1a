//! The issue trace, in the form of the reference runs.

use std::io::{self, Write};
use vwafer_epp::{Core, Observer, Signals};

const FLUSH_BYTES: usize = 1 << 16;
/// More than the longest.
const LINE_BYTES: usize = 80;
const VALUES: usize = 4096;

/// Lines are put together from blocks of fixed size, since `write!` would take longer than the emulation.
#[derive(Clone, Copy)]
struct Piece<const N: usize> {
    text: [u8; N],
    length: u8,
}

impl<const N: usize> Piece<N> {
    #[cold]
    fn new(content: std::fmt::Arguments) -> Self {
        let (mut text, content) = ([0; N], content.to_string());
        text[..content.len()].copy_from_slice(content.as_bytes());
        Self { text, length: content.len() as u8 }
    }

    /// Returns where it ends.
    #[inline(always)]
    fn put(&self, line: &mut [u8; LINE_BYTES], start: usize) -> usize {
        line[start..start + N].copy_from_slice(&self.text);
        start + usize::from(self.length).min(N)
    }
}

/// Always counts and sums the lines, and writes them if it has a file.
pub struct Trace {
    text: Vec<u8>,
    used: usize,
    /// The latest cycle's whole thousands, and their digits.
    thousands: (u64, Piece<20>),
    /// The last three digits of a cycle. In the first thousand they have no zeros before them.
    units: Vec<Piece<4>>,
    /// Recent addresses.
    values: Box<[(u32, Piece<10>); VALUES]>,
    lines: u64,
    crc: crc32fast::Hasher,
    file: Option<Box<dyn Write>>,
    outcome: io::Result<()>,
}

impl Trace {
    pub fn new(file: Option<Box<dyn Write>>) -> Self {
        Self {
            text: vec![0; FLUSH_BYTES + LINE_BYTES],
            used: 0,
            thousands: (0, Piece::new(format_args!(""))),
            units: (0..1000).map(|units| Piece::new(format_args!("{units} "))).collect(),
            values: Box::new([(0, Piece::new(format_args!("0 "))); VALUES]),
            lines: 0,
            crc: crc32fast::Hasher::new(),
            file,
            outcome: Ok(()),
        }
    }

    #[inline(always)]
    fn line(&mut self, cycle: u64, value: u32, kind: u8) {
        if cycle - self.thousands.0 >= 1000 {
            self.begin_thousand(cycle);
        }
        let known = &mut self.values[(value / 4) as usize % VALUES];
        if known.0 != value {
            *known = (value, Piece::new(format_args!("{value:x} ")));
        }
        let line = self.text[self.used..].first_chunk_mut().expect("a flush has left room");
        let end = self.thousands.1.put(line, 0);
        let end = self.units[(cycle - self.thousands.0) as usize].put(line, end);
        let end = known.1.put(line, end);
        line[end..end + 2].copy_from_slice(&[kind, b'\n']);
        self.used += end + 2;
        self.lines += 1;
        if self.used >= FLUSH_BYTES {
            self.flush();
        }
    }

    #[cold]
    fn begin_thousand(&mut self, cycle: u64) {
        if self.thousands.0 == 0 {
            self.units = (0..1000).map(|units| Piece::new(format_args!("{units:03} "))).collect();
        }
        self.thousands = (cycle / 1000 * 1000, Piece::new(format_args!("{}", cycle / 1000)));
    }

    #[cold]
    fn flush(&mut self) {
        let text = &self.text[..std::mem::take(&mut self.used)];
        self.crc.update(text);
        if let (Some(file), Ok(())) = (&mut self.file, &self.outcome) {
            self.outcome = file.write_all(text);
        }
    }

    /// The number of lines and their CRC-32.
    pub fn finish(mut self) -> io::Result<(u64, u32)> {
        self.flush();
        self.outcome.map(|()| (self.lines, self.crc.finalize()))
    }
}

impl Observer for Trace {
    #[inline(always)]
    fn cycle_ends(&mut self, signals: &Signals, _: &Core) {
        if let Some(passage) = signals.passage {
            self.line(signals.cycle, signals.pc, b"IUNW"[passage as usize]);
        }
        if let Some((interrupt, _)) = signals.interrupt {
            self.line(signals.cycle, interrupt.vector(), b'X');
        }
        if let Some((op, address)) = signals.array_start {
            self.line(signals.cycle, u32::from(op.code()) << 20 | address.bits(), b'S');
        }
    }
}
