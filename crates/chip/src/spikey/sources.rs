//! Whom the lines of a running Spikey listen to.

use super::Spikey;
use vwafer_base::{Line, Soma};

impl Spikey {
    /// The neuron that a line hears, or else the address of the host's events that it hears.
    pub fn source_of(&self, line: Line) -> Option<Result<Soma, Line>> {
        let feeds = |lines: &Vec<Line>| lines.contains(&line);
        let neuron = self.feedback.iter().position(feeds).map(Soma::wrapping);
        neuron
            .map(Ok)
            .or_else(|| self.listeners.iter().position(feeds).map(Line::wrapping).map(Err))
    }
}
