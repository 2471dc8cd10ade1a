//! The words of an FPGA's playback and recording memories, as bytes or as hexadecimal text.

use super::Reader;
use crate::config::{TimeUnit, Words};
use vwafer_bus::link::{read_playback, read_recording};
use vwafer_input::table::Sheet;
use vwafer_input::{Result, Text};

const END_OF_RECORDING: [u8; 8] = 0x4000_E11D_4000_0000_u64.to_le_bytes();
/// The unit of an FPGA's times, which is 4 ns of hardware time at the usual speed-up.
pub const TICK: TimeUnit = TimeUnit::StepMs(0.04);

impl Reader<'_> {
    /// The kind of memory that the file holds, if any. Only a recording has a mark that tells it.
    pub(super) fn kind_of_words(&self, bytes: &[u8]) -> Result<Option<Words>> {
        match (self.file.words, bytes.ends_with(&END_OF_RECORDING)) {
            (given, true) => self.agreed("--words", given, Words::Recording).map(Some),
            (given, false) => Ok(given),
        }
    }

    pub(super) fn words(&mut self, kind: Words, bytes: &[u8]) -> Result<()> {
        let words = self.memory(bytes)?;
        let (format, memory) = match kind {
            Words::Playback => ("wafer playback", read_playback(&words)),
            Words::Recording => ("wafer recording", Ok(read_recording(&words))),
        };
        self.list.format = format;
        let memory = memory.map_err(|cause| self.error(cause))?;
        for (label, tick) in memory.events {
            self.check_id(label.into()).map_err(|cause| self.error(cause))?;
            self.add(label.into(), tick as f64, self.file.unit.unwrap_or(TICK));
        }
        for (kind, count) in memory.left_out {
            self.list.notes.push(format!("{kind} are no spikes, and were left out: {count}"));
        }
        Ok(())
    }

    /// Of a 64-bit word the lower half comes first.
    fn memory(&self, bytes: &[u8]) -> Result<Vec<u32>> {
        // Each word needs room for itself, its event and its spike.
        let room = vwafer_input::memory::ensure(17.0 * bytes.len() as f64, "its words");
        room.map_err(|error| self.error(error))?;
        let sheet = match (
            Text::decode(&self.file.path.0, bytes).and_then(Sheet::new),
            bytes.as_chunks(),
        ) {
            (Ok(sheet), _) if !sheet.has_control_characters() => sheet,
            (_, (words, [])) => {
                return Ok(words.iter().map(|&word| u32::from_le_bytes(word)).collect());
            }
            _ => {
                return Err(self
                    .error(format!("{} bytes are no whole number of 32-bit words", bytes.len())));
            }
        };
        let mut words = Vec::new();
        for line in sheet.lines() {
            for (column, cell) in line.cells.iter().enumerate() {
                let digits = cell.strip_prefix("0x").or(cell.strip_prefix("0X")).unwrap_or(cell);
                let word = u64::from_str_radix(digits, 16)
                    .ok()
                    .filter(|_| [8, 16].contains(&digits.len()));
                let word = word.ok_or_else(|| {
                    sheet.error(&line, column, "expected a word of 8 or 16 hexadecimal digits")
                })?;
                words.extend(&[word as u32, (word >> 32) as u32][..digits.len() / 8]);
            }
        }
        Ok(words)
    }
}
