//! Commands given through CREG. Each takes effect in its last cycle.

use super::RegisterError;
use super::layout::{DECODER_BITS, mirror, nibble, pack};
use crate::SynapseArray;
use crate::bits::Bits;
use crate::command::{Command, CommandWord, row_at, set_columns, set_mask};
use vwafer_base::{ArrayRow, Time};

impl SynapseArray {
    pub(super) fn write_command(&mut self, now: Time, bits: u32) -> Result<(), RegisterError> {
        let word = CommandWord(bits & !(CommandWord::START | CommandWord::IDLE));
        if bits & CommandWord::START != 0 {
            let command = word.command().ok_or(RegisterError::UnknownCommand(bits & 15))?;
            if self.status(now) >> 1 != 0 {
                return Err(RegisterError::Busy);
            }
            self.check_command(command, word)?;
            match command {
                Command::Idle => {}
                Command::Auto => self.controller.start(word, now, &self.cells),
                _ => {
                    self.registers.running = word;
                    self.registers.done_at =
                        self.controller.finish_time(now, self.controller.cycles(command));
                }
            }
        } else if !word.continuous() {
            self.controller.stop_after_pass(now, &self.cells);
        }
        self.registers.command = word;
        Ok(())
    }

    fn check_command(&self, command: Command, word: CommandWord) -> Result<(), RegisterError> {
        let address = word.first_address();
        let is_open = |by| self.registers.open == Some((address, by));
        let bits = self.cells.resolution.bits;
        let senses = command == Command::Auto || (command == Command::Read && word.evaluates());
        if !matches!(command, Command::Idle | Command::Close) {
            self.registers.check_address(address)?;
        }
        match command {
            _ if senses && self.cells.sensors.is_none() => Err(RegisterError::SensorsOff),
            Command::Read if !is_open(Command::OpenWeights) => {
                Err(RegisterError::RowNotOpen(address))
            }
            Command::ReadDecoders if !is_open(Command::OpenDecoders) => {
                Err(RegisterError::RowNotOpen(address))
            }
            Command::Read | Command::Write if bits != 4 => Err(RegisterError::NotFourBits(bits)),
            Command::Auto => self.check_sweep(address, word.last_address()),
            _ => Ok(()),
        }
    }

    fn check_sweep(&self, first: u8, last: u8) -> Result<(), RegisterError> {
        self.registers.check_address(last)?;
        let table_bits = self.controller.config.policy.actions[0].table.bits();
        let fits = |address| {
            let row = self.row(address);
            let whole = self.cells.combine(row) == crate::Combine::Single
                || (first..=last).contains(&(address ^ 1));
            whole && self.resolution(row).bits == table_bits
        };
        if last < first {
            Err(RegisterError::BackwardSweep)
        } else if (first..=last).all(fits) {
            Ok(())
        } else {
            Err(RegisterError::MixedSweep)
        }
    }

    pub(super) fn row(&self, address: u8) -> ArrayRow {
        row_at(self.controller.half, address)
    }

    pub(crate) fn finish_command(&mut self) {
        let now = std::mem::replace(&mut self.registers.done_at, Time::NEVER);
        let word = self.registers.running;
        let (address, set) = (word.first_address(), word.column_set());
        match word.command() {
            Some(open @ (Command::OpenWeights | Command::OpenDecoders)) => {
                self.registers.open = Some((address, open));
            }
            Some(Command::Close) => self.registers.open = None,
            Some(Command::Read) => self.read_weights(word, self.ms(now)),
            Some(Command::Write) => {
                for (place, column) in set_columns(set).enumerate() {
                    let level = mirror(nibble(&self.registers.data_in, place));
                    self.cells.sram.set_weight(self.row(address), column, level as f32);
                }
            }
            Some(Command::ReadDecoders) => self.read_decoders(address, set),
            Some(Command::WriteDecoders) => self.write_decoders(address, set),
            Some(Command::ResetCapacitors) => self.reset_correlation(now, address, set),
            Some(Command::Idle | Command::Auto) | None => {}
        }
    }

    /// Empties the capacitors of a column set that SYNRST marks.
    pub fn reset_correlation(&mut self, now: Time, address: u8, set: u8) {
        let mut columns: [Bits; 2] = self.registers.reset_masks.map(|mask| {
            let marked = set_columns(set).enumerate().filter(|(place, _)| mask >> place & 1 == 1);
            marked.map(|(_, column)| column.index()).collect()
        });
        // The second word is there only with a second reset line.
        if self.cells.common_reset {
            columns[1] = Bits::NONE;
        }
        self.cells.reset_cells(self.row(address), columns, self.ms(now));
    }

    fn read_weights(&mut self, word: CommandWord, now_ms: f64) {
        let (row, set) = (self.row(word.first_address()), word.column_set());
        let level = |column| self.cells.sram.nibble(row, column).into();
        self.registers.data_out = pack(set_columns(set).map(|column| mirror(level(column))));
        if word.evaluates() {
            let charges = self.cells.cell_charges(row, now_ms);
            let (policy, noise) = (&self.controller.config.policy, &mut self.controller.noise);
            let bits = policy.evaluate(&self.cells, &charges, word.senses(), set_mask(set), noise);
            self.registers.correlation = bits.map(|bits| {
                set_columns(set)
                    .fold(0, |word, column| word << 1 | u32::from(bits.contains(column.index())))
            });
        }
    }

    /// The row and the decoder bit behind each bit of a nibble at this address, from the top.
    fn decoder_bits(&self, address: u8) -> [(ArrayRow, u8); 4] {
        DECODER_BITS[usize::from(address % 2)]
            .map(|(row, bit)| (self.row(address & !1 | row as u8), bit))
    }

    fn read_decoders(&mut self, address: u8, set: u8) {
        let bits = self.decoder_bits(address);
        self.registers.data_out = pack(set_columns(set).map(|column| {
            bits.iter().fold(0, |nibble, (row, bit)| {
                nibble << 1 | u32::from(self.cells.sram.decoder(*row, column) >> bit & 1)
            })
        }));
    }

    fn write_decoders(&mut self, address: u8, set: u8) {
        for (place, column) in set_columns(set).enumerate() {
            let nibble = nibble(&self.registers.data_in, place) as u8;
            for ((row, bit), from) in self.decoder_bits(address).into_iter().zip([3, 2, 1, 0]) {
                let others = self.cells.sram.decoder(row, column) & !(1 << bit);
                self.cells.sram.set_decoders(row, [(column, others | (nibble >> from & 1) << bit)]);
            }
        }
        self.listeners = None;
    }
}
