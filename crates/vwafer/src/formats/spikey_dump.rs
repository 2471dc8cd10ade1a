//! The makers' whole-chip configuration of a Spikey.

use std::iter::Peekable;
use std::path::Path;
use vwafer_base::{Line, Soma};
use vwafer_chip::spikey::CELLS;
use vwafer_input::Text;
use vwafer_input::bytes::Kind;
use vwafer_input::{Error, Result};

const BIASES: usize = 15;

pub struct Dump {
    /// By line: `drviout`, `adjdel`, `drvifall` and `drvirise`.
    pub drivers_uA: Vec<[f64; 4]>,
    /// By neuron: `ileak` and `icb`.
    pub neurons_uA: Vec<[f64; 2]>,
    pub biases_uA: Vec<f64>,
    /// By 25 × block + cell.
    pub cells_V: Vec<f64>,
    pub row_bits: Vec<u8>,
    pub column_bits: Vec<u8>,
    /// By neuron and row.
    pub weights: Vec<Vec<u8>>,
}

struct Words<'a> {
    text: &'a Text,
    rest: Peekable<Box<dyn Iterator<Item = &'a str> + 'a>>,
    latest: &'a str,
}

impl<'a> Words<'a> {
    fn error(&self, cause: impl std::fmt::Display) -> Error {
        self.text.error(self.text.offset_of(self.latest), cause)
    }

    fn next<T>(&mut self, wanted: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T> {
        self.latest = self
            .rest
            .next()
            .ok_or_else(|| self.error(format!("the file ends here, before {wanted}")))?;
        parse(self.latest)
            .ok_or_else(|| self.error(format!("expected {wanted}, found {:?}", self.latest)))
    }

    /// Takes the word if it comes next.
    fn has(&mut self, word: &str) -> bool {
        self.rest
            .next_if(|next| next.eq_ignore_ascii_case(word))
            .inspect(|next| self.latest = next)
            .is_some()
    }

    fn expect(&mut self, word: &str) -> Result<()> {
        self.next(&format!("`{word}`"), |next| next.eq_ignore_ascii_case(word).then_some(()))
    }

    fn numbers(&mut self, name: &str, count: usize) -> Result<Vec<f64>> {
        self.expect(name)?;
        let number = |word: &str| word.parse().ok().filter(|value| (0.0..=1e4).contains(value));
        (0..count).map(|_| self.next(&format!("a value of `{name}`, from 0"), number)).collect()
    }

    fn fields<const N: usize>(&mut self, names: [&str; N]) -> Result<[f64; N]> {
        let mut values = [0.0; N];
        for (value, name) in values.iter_mut().zip(names) {
            *value = self.numbers(name, 1)?[0];
        }
        Ok(values)
    }

    fn bits(&mut self, digits: usize) -> Result<u8> {
        self.expect("config")?;
        self.next(&format!("{digits} binary digits"), |word| {
            u8::from_str_radix(word, 2).ok().filter(|_| word.len() == digits)
        })
    }

    /// Each entry holds until the next one.
    fn runs<T: Clone>(
        &mut self,
        name: &str,
        count: usize,
        entry: impl Fn(&mut Self, usize) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut all: Vec<T> = Vec::new();
        while all.is_empty() || !self.has("end") {
            self.expect(name)?;
            let allowed = if all.is_empty() { 0..1 } else { all.len()..count };
            let wanted = format!("a number from {} to {}", allowed.start, allowed.end - 1);
            let index = self
                .next(&wanted, |word| word.parse().ok().filter(|index| allowed.contains(index)))?;
            all.last().cloned().into_iter().for_each(|last| all.resize(index, last));
            all.push(entry(self, index)?);
        }
        all.last().cloned().into_iter().for_each(|last| all.resize(count, last));
        Ok(all)
    }

    /// Returns whether its content follows.
    fn section(&mut self, name: &str, is_needed: bool) -> Result<bool> {
        self.expect(name)?;
        match self.next("0 or 1", |word| ["0", "1"].contains(&word).then(|| word == "1"))? {
            false if is_needed => {
                Err(self.error(format!("the dump leaves `{name}` out, so it is not a whole chip")))
            }
            follows => Ok(follows),
        }
    }

    fn weights(&mut self) -> Result<Vec<Vec<u8>>> {
        let mut weights = vec![vec![0; Line::ROWS]; Soma::COUNT];
        while !self.has("end") {
            self.expect("w")?;
            let soma =
                self.next("a neuron from 0 to 383", |word| Soma::new(word.parse().ok()?).ok())?;
            for weight in &mut weights[soma.index()] {
                *weight = self.next("a weight from 0 to f", |word| {
                    u8::from_str_radix(word, 16).ok().filter(|&level| level < 16)
                })?;
            }
        }
        Ok(weights)
    }
}

pub fn read(path: &Path) -> Result<Dump> {
    let text = Text::read(path, Kind::DATA)?;
    let all = text
        .content
        .lines()
        .flat_map(|line| line.split('#').next().unwrap_or_default().split_whitespace());
    let rest: Box<dyn Iterator<Item = &str>> =
        Box::new(all.skip_while(|word| !word.eq_ignore_ascii_case("SpikeyConfig")).skip(1));
    let mut words = Words { text: &text, rest: rest.peekable(), latest: &text.content[..0] };
    if words.rest.peek().is_none() {
        return Err(words.error("a configuration dump begins with `SpikeyConfig`"));
    }
    // Timing and technical biases have no part in the emulation.
    if words.section("ud_chip", false)? {
        words.fields(["tsense", "tpcsec", "tpcorperiod"])?;
    }
    if words.section("ud_dac", false)? {
        words.fields(["irefdac", "vcasdac", "vm", "vstart", "vrest"])?;
    }
    words.section("ud_param", true)?;
    let drivers_uA = words.runs("synapse", Line::COUNT, |words, _| {
        words.fields(["drviout", "adjdel", "drvifall", "drvirise"])
    })?;
    let neurons_uA =
        words.runs("neuron", Soma::COUNT, |words, _| words.fields(["ileak", "icb"]))?;
    let biases_uA = words.numbers("biasb", BIASES)?;
    words.numbers("outamp", 9)?;
    let cells_V = words.numbers("vout", 2 * CELLS)?;
    for (name, count) in [("voutbias", 2 * CELLS), ("probepad", 2), ("probebias", 2)] {
        words.numbers(name, count)?;
    }
    words.section("ud_rowconfig", true)?;
    let row_bits = words.runs("synapse", Line::COUNT, |words, _| match words.bits(8)? {
        bits if bits & 0b1100 == 0b1100 => {
            Err(words.error("a row is excitatory or inhibitory, and not both"))
        }
        bits => Ok(bits),
    })?;
    words.section("ud_colconfig", true)?;
    let column_bits = words.runs("neuron", Soma::COUNT, |words, _| words.bits(4))?;
    words.section("ud_weight", true)?;
    let weights = words.weights()?;
    words.expect("EndSpikeyConfig")?;
    Ok(Dump { drivers_uA, neurons_uA, biases_uA, cells_V, row_bits, column_bits, weights })
}
