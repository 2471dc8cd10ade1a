//! Traces, waveforms, the profile and gdb, attached to a run.

use super::FunctionProfile;
use super::bench::Alone;
use super::waveform::Waveform;
use crate::error::{Error, Result};
use crate::formats::program::Loaded;
use crate::simulation::{Slice, Slices};
use crate::{BioTime, Simulation};
use derive_setters::Setters;
use std::net::TcpListener;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
use vwafer_base::{Clock, Time};
use vwafer_chip::Hicann;
use vwafer_engine::{NodeId, WatchError, Watcher};
use vwafer_epp::{Core, Ending, Event, Limit, Observer, Signals};
use vwafer_input::AtomicFile;
use vwafer_program::{Debugger, Listing, Machine, Profile, Program, Retirements, Trace};

/// The tools that watch the processor during a run. All are off by default, and none changes the
/// run unless gdb writes to the processor.
#[derive(Debug, Default, Setters)]
#[setters(into, strip_option)]
#[non_exhaustive]
pub struct Tools {
    /// A file for the issue trace, which gives the cycle, address and kind of each instruction that
    /// the processor starts.
    pub trace: Option<PathBuf>,
    /// A file for the issue trace as assembler text, with source lines and the causes of stalls.
    pub listing: Option<PathBuf>,
    /// A file that lists each retired (finished) instruction, with its cycle and what it changed.
    pub retired: Option<PathBuf>,
    /// A VCD file for the waveforms of the pipeline, the controllers and the buses.
    pub vcd: Option<PathBuf>,
    /// Whether to count the cycles that each function takes, and the causes of its stalls.
    pub profile: bool,
    /// The socket on which gdb connects. The run waits until it has.
    pub gdb: Option<TcpListener>,
}

/// [`Tools`] that are attached to a [`Simulation`]. They see only what you run through this type's
/// methods. Call [`finish`](Self::finish) at the end to complete their files.
pub struct Instruments {
    node: NodeId,
    watchers: Watchers,
}

/// Each writer comes with the file that it fills.
#[derive(Default)]
struct Watchers {
    trace: Option<(Trace, Option<AtomicFile>)>,
    listing: Option<(Listing, Option<AtomicFile>)>,
    retired: Option<(Retirements, Option<AtomicFile>)>,
    waveform: Option<(Waveform, Option<AtomicFile>)>,
    profile: Option<(Profile, Arc<Program>)>,
    debugger: Option<Debugger>,
}

fn gdb_error(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("gdb: {cause}"))
}

impl Watchers {
    fn watch_program(&mut self, tools: Tools, loaded: &Loaded, core: &Core) -> Result<()> {
        if let Some(path) = tools.trace {
            let (atomic, file) = AtomicFile::create(&path)?;
            self.trace = Some((Trace::new(Some(Box::new(file))), Some(atomic)));
        }
        if let Some(path) = tools.listing {
            let (atomic, file) = AtomicFile::create(&path)?;
            self.listing =
                Some((Listing::new(loaded.program.clone(), Box::new(file)), Some(atomic)));
        }
        if let Some(path) = tools.retired {
            let (atomic, file) = AtomicFile::create(&path)?;
            self.retired = Some((Retirements::new(Box::new(file)), Some(atomic)));
        }
        self.profile = tools.profile.then(|| (Profile::new(core), loaded.program.clone()));
        let debugger = tools.gdb.map(|listener| Debugger::accept(&listener, core));
        self.debugger = debugger.transpose().map_err(gdb_error)?;
        Ok(())
    }

    fn draw(&mut self, path: Option<PathBuf>, clock: Option<Clock>, on_chip: bool) -> Result<()> {
        if let Some(path) = path {
            let (atomic, file) = AtomicFile::create(&path)?;
            let waveform = Waveform::new(Box::new(file), clock, on_chip)
                .map_err(|cause| atomic.error(cause))?;
            self.waveform = Some((waveform, Some(atomic)));
        }
        Ok(())
    }

    fn attend(&mut self, machine: &mut impl Machine) -> Result<()> {
        self.debugger
            .as_mut()
            .map_or(Ok(()), |debugger| debugger.attend(machine))
            .map_err(gdb_error)
    }
}

impl Instruments {
    /// Attaches the tools to the chip in focus, which opens their files and waits for gdb.
    ///
    /// Fails if a file cannot be created, if gdb's connection fails, or if the chip has no program
    /// and a tool other than `vcd` is asked for.
    pub fn attach(mut tools: Tools, simulation: &mut Simulation) -> Result<Self> {
        let mut watchers = Watchers::default();
        let vcd = tools.vcd.take();
        let needs_program = tools.trace.is_some()
            || tools.listing.is_some()
            || tools.retired.is_some()
            || tools.profile
            || tools.gdb.is_some();
        if needs_program {
            watchers.watch_program(tools, simulation.program()?, &simulation.processor()?.core)?;
        }
        if vcd.is_some() {
            simulation.chip_mut()?.arrivals.get_or_insert_default();
        }
        watchers.draw(vcd, simulation.processor().ok().map(|processor| processor.clock), true)?;
        Ok(Self { node: simulation.state.focus, watchers })
    }

    /// Runs the simulation to its end, as [`Simulation::run`] does, while the tools watch.
    pub fn run(&mut self, simulation: &mut Simulation) -> Result<()> {
        self.advance(simulation, simulation.end())
    }

    /// Runs the simulation up to `time`, as [`Simulation::run_until`] does, while the tools watch.
    /// Fails if `time` is in the past.
    pub fn run_until(&mut self, simulation: &mut Simulation, time: BioTime) -> Result<()> {
        self.advance(simulation, simulation.future(time)?)
    }

    fn advance(&mut self, simulation: &mut Simulation, until: Time) -> Result<()> {
        simulation.advance(until, &mut self.watchers())
    }

    pub(crate) fn run_in_slices(
        &mut self,
        simulation: &mut Simulation,
        until: Time,
        take: &mut dyn FnMut(Slice) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        simulation.run_in_slices(until, Slices::Adaptive, &mut self.watchers(), take).map(drop)
    }

    /// None if no tool is attached, so that the run keeps its full speed.
    fn watchers(&mut self) -> Vec<(NodeId, &mut dyn Watcher)> {
        match &mut self.watchers {
            Watchers {
                trace: None,
                listing: None,
                retired: None,
                waveform: None,
                profile: None,
                debugger: None,
            } => Vec::new(),
            watchers => vec![(self.node, watchers)],
        }
    }

    /// Closes the files, tells gdb that the run is over, and returns the profile, which is empty
    /// unless it was asked for. Fails if a file cannot be written or gdb cannot be told.
    pub fn finish(self) -> Result<Vec<FunctionProfile>> {
        self.close(0).map(|(_, profile)| profile)
    }

    /// Attaches the tools to a processor without a chip. The trace's lines and CRC are always
    /// counted, even without a file.
    pub(super) fn alone(
        mut tools: Tools,
        loaded: &Loaded,
        core: &Core,
        clock: Clock,
    ) -> Result<Self> {
        let mut watchers =
            Watchers { trace: Some((Trace::new(None), None)), ..Watchers::default() };
        watchers.draw(tools.vcd.take(), Some(clock), false)?;
        watchers.watch_program(tools, loaded, core)?;
        Ok(Self { node: NodeId::FIRST, watchers })
    }

    pub(super) fn run_alone(&mut self, machine: &mut Alone, limit: Limit) -> Result<Ending> {
        let ending = match &mut self.watchers {
            // A run with only the trace is compiled without the hooks of the other tools.
            Watchers {
                trace: Some((trace, _)),
                listing: None,
                retired: None,
                waveform: None,
                profile: None,
                debugger: None,
                ..
            } => machine.outside.run(&mut machine.core, limit, trace),
            all => machine.outside.run(&mut machine.core, limit, all),
        };
        if ending == Ending::Stopped {
            self.watchers.attend(machine)?;
        }
        Ok(ending)
    }

    /// Also returns the trace's lines and CRC.
    pub(super) fn close(self, status: u8) -> Result<((u64, u32), Vec<FunctionProfile>)> {
        fn close<T, R>(
            file: Option<(T, Option<AtomicFile>)>,
            finish: fn(T) -> std::io::Result<R>,
        ) -> Result<Option<R>> {
            let Some((writer, atomic)) = file else { return Ok(None) };
            match (finish(writer), atomic) {
                (Ok(sums), atomic) => {
                    atomic.map_or(Ok(()), AtomicFile::finish)?;
                    Ok(Some(sums))
                }
                (Err(cause), Some(atomic)) => Err(atomic.error(cause).into()),
                (Err(cause), None) => Err(Error::new(cause)),
            }
        }
        let Watchers { trace, listing, retired, waveform, profile, debugger } = self.watchers;
        let sums = close(trace, Trace::finish)?.unwrap_or_default();
        close(listing, Listing::finish)?;
        close(retired, Retirements::finish)?;
        close(waveform, Waveform::finish)?;
        debugger.map(|debugger| debugger.finish(status)).transpose().map_err(gdb_error)?;
        Ok((
            sums,
            profile.map(|(profile, program)| profile.by_function(&program)).unwrap_or_default(),
        ))
    }
}

impl Observer for Watchers {
    #[inline(always)]
    fn event(&mut self, cycle: u64, event: Event) {
        if let Some((retired, _)) = &mut self.retired {
            retired.event(cycle, event);
        }
    }

    #[inline(always)]
    fn cycle_ends(&mut self, signals: &Signals, core: &Core) {
        self.trace.iter_mut().for_each(|(trace, _)| trace.cycle_ends(signals, core));
        self.listing.iter_mut().for_each(|(listing, _)| listing.cycle_ends(signals, core));
        if let Some((retired, _)) = &mut self.retired {
            retired.cycle_ends(signals, core);
        }
        self.waveform.iter_mut().for_each(|(waveform, _)| waveform.cycle_ends(signals, core));
        self.profile.iter_mut().for_each(|(profile, _)| profile.cycle_ends(signals, core));
        self.debugger.iter_mut().for_each(|debugger| debugger.cycle_ends(signals, core));
    }

    #[inline(always)]
    fn wants_stop(&self) -> bool {
        self.debugger.as_ref().is_some_and(Debugger::wants_stop)
    }
}

impl Watcher for Watchers {
    fn next_look(&mut self, chip: &mut Hicann) -> Time {
        self.waveform.as_mut().map_or(Time::NEVER, |(waveform, _)| waveform.next_look(chip))
    }

    fn look(&mut self, chip: &mut Hicann) -> std::result::Result<(), WatchError> {
        if let Some((waveform, _)) = &mut self.waveform {
            waveform.look(chip);
        }
        Ok(self.attend(&mut OnChip(chip))?)
    }
}

struct OnChip<'a>(&'a mut Hicann);

impl Machine for OnChip<'_> {
    fn is_asleep(&self) -> bool {
        self.0.processor.as_ref().is_some_and(|processor| processor.core.is_asleep())
    }

    fn halted_copy(&self) -> Option<Core> {
        self.0.clone().halt_processor().cloned()
    }

    fn halt(&mut self) -> Option<&mut Core> {
        self.0.halt_processor()
    }
}
