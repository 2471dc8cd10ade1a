//! The words of an FPGA's playback and recording memories, as bytes or as hexadecimal text.

use super::Reader;
use crate::config::{TimeUnit, Words};
use std::io::{Read, Seek, SeekFrom};
use vwafer_bus::link::{read_playback, read_recording};
use vwafer_input::Result;
use vwafer_input::bytes::{self, Kind};
use vwafer_input::table::Sheet;

const END_OF_RECORDING: u64 = 0x4000_E11D_4000_0000;
/// 4 ns at the usual speed-up.
const TICK: TimeUnit = TimeUnit::StepMs(0.04);

impl Reader<'_> {
    /// Only a recording marks itself.
    pub(super) fn kind_of_words(&self) -> Result<Option<Words>> {
        let mut file = std::fs::File::open(&self.file.path.0).map_err(|cause| self.error(cause))?;
        let mut last = [0; 8];
        let is_marked =
            file.seek(SeekFrom::End(-8)).and_then(|_| file.read_exact(&mut last)).is_ok()
                && u64::from_le_bytes(last) == END_OF_RECORDING;
        match (self.file.words, is_marked) {
            (given, true) => self.agreed("--words", given, Words::Recording).map(Some),
            (given, false) => Ok(given),
        }
    }

    pub(super) fn words(&mut self, kind: Words) -> Result<()> {
        let words = self.memory()?;
        let (format, events) = match kind {
            Words::Playback => ("wafer playback", read_playback(&words)),
            Words::Recording => ("wafer recording", Ok(read_recording(&words))),
        };
        self.list.format = format;
        for (label, tick) in events.map_err(|cause| self.error(cause))? {
            self.check_id(label.into()).map_err(|cause| self.error(cause))?;
            self.add(label.into(), tick as f64, self.file.unit.unwrap_or(TICK));
        }
        Ok(())
    }

    /// Of a 64-bit word the lower half comes first.
    fn memory(&self) -> Result<Vec<u32>> {
        let path = &self.file.path.0;
        let bytes = bytes::read(path, Kind::DATA)?;
        let sheet = match Sheet::read(path) {
            Ok(sheet) if !sheet.has_control_characters() => sheet,
            _ if bytes.len().is_multiple_of(4) => {
                return Ok(bytes
                    .as_chunks()
                    .0
                    .iter()
                    .map(|&word| u32::from_le_bytes(word))
                    .collect());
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
