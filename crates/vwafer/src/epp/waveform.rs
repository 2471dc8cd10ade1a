//! Waveforms as a value change dump, in picoseconds of hardware time.

use std::io::{self, BufWriter, Write};
use vcd::{IdCode, TimescaleUnit, Value, VarType};
use vwafer_base::{Bus, Clock, Time};
use vwafer_chip::Hicann;
use vwafer_epp::{Activity, Client, Core, Observer, Signals, State};

/// A scope, and the names and bits of its signals.
type Scope = (&'static str, &'static [(&'static str, u32)]);

#[rustfmt::skip]
const PROCESSOR: [Scope; 3] = [
    ("pipeline", &[
        ("cycle", 64), ("fetch_address", 32), ("cache_miss", 1), ("pc", 32), ("word", 32),
        ("issue", 1), ("activity", 4), ("redirect", 1), ("interrupt", 8), ("doorbell", 1),
        ("asleep", 1),
    ]),
    ("memory_bus", &[("cache_grant", 1), ("data_grant", 1), ("write", 1), ("address", 32)]),
    ("array_port", &[("busy", 1), ("start", 1), ("operation", 4), ("array", 1), ("row", 8), ("column_set", 3)]),
];
const CONTROLLER: &[(&str, u32)] =
    &[("command", 4), ("row", 8), ("column_set", 3), ("weight_changes", 32)];
const EVENT_BUS: Scope =
    ("event_bus", &[("delivered", 32), ("dropped", 32), ("bus", 8), ("address", 6)]);
const CHIP: [Scope; 3] =
    [("controller_top", CONTROLLER), ("controller_bottom", CONTROLLER), EVENT_BUS];

struct Signal {
    id: IdCode,
    bits: u32,
    value: Option<u64>,
}

pub struct Waveform {
    writer: vcd::Writer<BufWriter<Box<dyn Write>>>,
    signals: Vec<Signal>,
    /// The processor's clock, if there is a processor.
    clock: Option<Clock>,
    /// Where the chip's signals begin, if there is one.
    chip_signals: Option<usize>,
    /// Time, signal and value. On a chip the processor runs ahead, so these need sorting.
    changes: Vec<(Time, usize, u64)>,
    delivered: u64,
    written_ps: Option<u64>,
    outcome: io::Result<()>,
}

impl Waveform {
    pub fn new(file: Box<dyn Write>, clock: Option<Clock>, on_chip: bool) -> io::Result<Self> {
        let (mut writer, mut signals) = (vcd::Writer::new(BufWriter::new(file)), Vec::new());
        writer.version(concat!("vwafer ", env!("CARGO_PKG_VERSION")))?;
        writer.comment(&format!("activity, from 0: {}", Activity::NAMES.join(" ")))?;
        writer.timescale(1, TimescaleUnit::PS)?;
        let mut declare = |scopes: &[Scope]| -> io::Result<usize> {
            let first = signals.len();
            for &(scope, names) in scopes {
                writer.add_module(scope)?;
                for &(name, bits) in names {
                    signals.push(Signal {
                        id: writer.add_var(VarType::Wire, bits, name, None)?,
                        bits,
                        value: None,
                    });
                }
                writer.upscope()?;
            }
            Ok(first)
        };
        clock.map(|_| declare(&PROCESSOR)).transpose()?;
        let chip_signals = on_chip.then(|| declare(&CHIP)).transpose()?;
        writer.enddefinitions()?;
        let changes = Vec::new();
        Ok(Self {
            writer,
            signals,
            clock,
            chip_signals,
            changes,
            delivered: 0,
            written_ps: None,
            outcome: Ok(()),
        })
    }

    /// Sets the signals from `first` on.
    fn set(&mut self, time: Time, first: usize, values: impl IntoIterator<Item = u64>) {
        self.changes.extend((first..).zip(values).map(|(signal, value)| (time, signal, value)));
    }

    fn flush(&mut self) {
        let mut changes = std::mem::take(&mut self.changes);
        changes.sort_by_key(|change| change.0);
        if self.outcome.is_ok() {
            self.outcome = changes.iter().try_for_each(|&change| self.write(change));
        }
    }

    fn write(&mut self, (time, signal, value): (Time, usize, u64)) -> io::Result<()> {
        let Signal { id, bits, value: shown } = &mut self.signals[signal];
        if shown.replace(value) == Some(value) {
            return Ok(());
        }
        let ps = (time.hardware_ns() * 1e3).round() as u64;
        if self.written_ps.replace(ps) != Some(ps) {
            self.writer.timestamp(ps)?;
        }
        match *bits {
            1 => self.writer.change_scalar(*id, value != 0),
            bits => {
                let digits = (0..bits.min((value | 1).ilog2() + 1)).rev();
                self.writer.change_vector(*id, digits.map(|bit| Value::from(value >> bit & 1 == 1)))
            }
        }
    }

    /// A controller's command changes at its own events, or when the processor writes a register.
    pub fn next_look(&mut self, chip: &mut Hicann) -> Time {
        if self.written_ps.is_none() {
            return chip.now();
        }
        let controllers = chip.arrays.iter().map(|array| array.next_event());
        controllers.fold(Time::NEVER, Time::min).min(chip.next_processor_activity())
    }

    pub fn look(&mut self, chip: &Hicann) {
        let Some(first) = self.chip_signals else { return };
        let event_bus = first + 2 * CONTROLLER.len();
        for packet in chip.arrivals.iter().flatten() {
            self.delivered += 1;
            self.set(packet.time, event_bus, [self.delivered]);
            self.set(
                packet.time,
                event_bus + 2,
                [Bus::index(packet.bus) as u64, packet.address.index() as u64],
            );
        }
        for (half, array) in chip.arrays.iter().enumerate() {
            let (command, row, set) = array
                .running_command()
                .map_or((0, 0, 0), |(command, row, set)| (command as u8, row, set));
            let values = [command.into(), row.into(), set.into(), array.weight_changes()];
            self.set(chip.now(), first + half * CONTROLLER.len(), values);
        }
        self.set(chip.now(), event_bus, [self.delivered, chip.bus.counts().all_dropped()]);
        self.flush();
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.outcome.and(self.writer.flush())
    }
}

impl Observer for Waveform {
    /// During sleep the pipeline's signals stand still, whether or not its cycles are skipped.
    fn cycle_ends(&mut self, signals: &Signals, _: &Core) {
        let Some(time) = self.clock.map(|clock| clock.edge(signals.cycle)) else { return };
        let asleep = signals.state == State::Asleep;
        let [memory_bus, array_port] =
            [PROCESSOR[0].1.len(), PROCESSOR[0].1.len() + PROCESSOR[1].1.len()];
        let vector = signals.interrupt.map_or(0, |(interrupt, _)| interrupt.vector());
        if !asleep {
            let Signals { cycle, fetch_address, cache_miss, pc, word, .. } = *signals;
            self.set(
                time,
                0,
                [cycle, fetch_address.into(), cache_miss.into(), pc.into(), word.into()],
            );
        }
        let (issue, activity) = (signals.passage.is_some().into(), signals.activity as u64);
        self.set(
            time,
            5,
            [
                issue,
                activity,
                signals.redirect.into(),
                vector.into(),
                signals.doorbell.into(),
                asleep.into(),
            ],
        );
        match signals.grant.filter(|_| !asleep) {
            Some((client, address, writes)) => {
                let is_cache = client == Client::Cache;
                self.set(
                    time,
                    memory_bus,
                    [is_cache.into(), (!is_cache).into(), writes.into(), address.into()],
                );
            }
            None => self.set(time, memory_bus, [0; 3]),
        }
        self.set(
            time,
            array_port,
            [signals.array_busy.into(), signals.array_start.is_some().into()],
        );
        if let Some((op, address)) = signals.array_start {
            self.set(
                time,
                array_port + 2,
                [op.code(), address.port, address.row, address.set].map(u64::from),
            );
        }
        if self.chip_signals.is_none() {
            self.flush();
        }
    }
}
