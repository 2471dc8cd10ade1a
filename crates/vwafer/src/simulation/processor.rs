//! The host's side of the processor: its mailbox and its variables.

use super::Simulation;
use crate::error::{Error, Result};
use crate::formats::program::{Loaded, read_words, write_words};
use crate::layout::Layout;
use vwafer_base::Time;
use vwafer_chip::Processor;

impl Simulation {
    pub(crate) fn processor(&self) -> Result<&Processor> {
        Ok(self.node().processor().ok_or_else(Layout::no_processor)?)
    }

    pub(crate) fn program(&self) -> Result<&Loaded> {
        Ok(self.layout.node(self.state.focus).program.as_ref().ok_or_else(Layout::no_processor)?)
    }

    fn processor_mut(&mut self) -> Result<&mut Processor> {
        Ok(self.node_mut().processor().ok_or_else(Layout::no_processor)?)
    }

    /// When a word that the host sends now reaches the mailbox.
    pub(super) fn arrival(&self) -> Time {
        self.time() + self.state.host.as_ref().map_or(Time::ZERO, |host| host.latency)
    }

    /// Sends a word to the processor's mailbox. It arrives after the environment's `latency_ms`, or
    /// at once if there is no environment.
    ///
    /// Fails if the chip in [focus](Self::focus) runs no program.
    pub fn send(&mut self, word: i32) -> Result<()> {
        let arrival = self.arrival();
        self.processor_mut()?.send(arrival, word as u32);
        Ok(())
    }

    /// The 32-bit words of one of the program's global variables, as the memory holds them now.
    ///
    /// Fails if the chip in [focus](Self::focus) runs no program, or if the program has no such
    /// variable.
    pub fn variable(&self, name: &str) -> Result<Vec<i32>> {
        let place = self.program()?.variable(name)?;
        Ok(read_words(&self.processor()?.core.memory.bytes()[place]))
    }

    /// Sets all 32-bit words of one of the program's global variables, with immediate effect.
    ///
    /// Fails if the chip in [focus](Self::focus) runs no program, if the program has no such
    /// variable, or if the variable has another number of words.
    pub fn set_variable(&mut self, name: &str, words: &[i32]) -> Result<()> {
        let place = self.program()?.variable(name)?;
        if place.len() != 4 * words.len() {
            let (has, given) = (place.len() / 4, words.len());
            return Err(Error::new(format!("`{name}` has {has} words, but {given} were given")));
        }
        let memory = self.processor_mut()?.core.memory.bytes_mut();
        write_words(&mut memory[place], words.iter().map(|&word| word as u32));
        Ok(())
    }
}
