//! Checks an experiment and turns it into chips, their traffic, stimuli and probes.

mod chains;
mod currents;
mod defects;
mod directory;
mod drivers;
mod environment;
mod expectations;
mod feeds;
mod field;
mod inputs;
mod layout;
mod listed;
mod metrics;
mod network;
mod neurons;
mod notes;
mod plasticity;
mod probes;
mod processor;
mod routes;
mod senders;
mod site;
mod sizes;
mod spikey;
mod stimuli;
mod switches;
mod synapses;
mod transport;
mod values;
mod wiring;

pub use defects::read as read_defects;
pub use expectations::{Expectation, Figure};
pub use field::{Bounds, Field};
pub use layout::{Block, ChipLayout, Group, Heard, Layout, Part, Places, Sender, Senders};
pub use listed::COLUMNS as LIST_COLUMNS;
pub use network::Mapped;
pub use notes::{Note, NoteKind, short};
pub use synapses::senders_needed;
pub use values::given;

use crate::config::{Chip, ChipKind, ControllerRate, SpikeySpec, Wafer, is_default};
use crate::environment::Host;
use crate::error::Result;
use crate::machine::Machine;
use crate::station::Station;
use crate::{Experiment, Trace};
use site::Site;
use vwafer_base::{BioTime, Clock, Seed, SpeedUp, Time};
use vwafer_bus::layer1::Defects;
use vwafer_chip::{Adjustment, Hicann, Limits};

pub struct Plan {
    pub machine: Machine,
    pub layout: Layout,
    pub traces: Vec<Trace>,
    pub host: Option<Host>,
}

/// Each module of this one adds a stage, which reads what the earlier stages have filled in.
struct Planner<'a> {
    experiment: &'a Experiment,
    limits: Limits,
    seed: Seed,
    defects: Defects,
    layout: Layout,
    /// The chip that the running stage works on.
    site: Site<'a>,
    directory: directory::Directory,
    /// By field and cause: how many there are, and the largest.
    adjustments: Vec<(Field, usize, Adjustment)>,
}

impl Plan {
    pub fn new(experiment: &Experiment) -> Result<Self> {
        let is_for_wafer =
            experiment.network.is_some() && experiment.hardware.chip == ChipKind::Hicann;
        let mapped = is_for_wafer.then(|| Mapped::new(experiment)).transpose()?;
        mapped.iter().try_for_each(|mapped| network::check_loss(&mapped.summary, experiment))?;
        let plan = Self::with(experiment, mapped.as_ref())?;
        plan.layout
            .mapping
            .iter()
            .try_for_each(|summary| network::check_loss(summary, experiment))?;
        Ok(plan)
    }

    /// On a wafer, `mapped` stands in for the experiment's network. Any loss of synapses is allowed.
    pub fn with(experiment: &Experiment, mapped: Option<&Mapped>) -> Result<Self> {
        let plan = || {
            let mut planner = Planner::new(experiment, &experiment.chip)?;
            if let Some(spec) = experiment.hardware.spikey_spec() {
                return planner.spikey(&spec.0);
            }
            planner.check_fit_for_hicann()?;
            let Some(mapped) = mapped else { return planner.plan(experiment.wafer.as_ref()) };
            (planner.layout.notes, planner.layout.mapping) =
                (mapped.notes.clone(), Some(mapped.summary.clone()));
            let mut plan = planner.plan(Some(&mapped.wafer))?;
            for chip in &mut plan.layout.usage {
                chip.lost_synapses = mapped.lost_by_chip.get(&chip.chip).copied().unwrap_or(0);
            }
            Ok(plan)
        };
        plan().map_err(|error| experiment.locate(error))
    }

    /// Gives a built machine the experiment's probes in place of its own, and returns their traces.
    pub fn probes(
        experiment: &Experiment,
        layout: &Layout,
        machine: &mut Machine,
    ) -> Result<Vec<Trace>> {
        let mut planner = Planner::new(experiment, &experiment.chip)?;
        planner.layout = layout.clone();
        let before: Vec<_> = machine.samplers_mut().into_iter().map(std::mem::take).collect();
        planner.probes(machine).inspect_err(|_| {
            machine.samplers_mut().into_iter().zip(before).for_each(|(own, before)| *own = before)
        })
    }
}

impl<'a> Planner<'a> {
    /// It begins at `chip`.
    fn new(experiment: &'a Experiment, chip: &'a Chip) -> Result<Self> {
        sizes::check_lists(experiment)?;
        let (hardware, at) = (&experiment.hardware, Field::new("hardware"));
        let refused = |part, path, allowed| {
            at.dot(part).dot(path).error(format!("out of range; allowed are {allowed}"))
        };
        hardware.spec.0.check().map_err(|fault| refused("spec", fault.path, fault.allowed))?;
        hardware.wafer.0.check().map_err(|(path, allowed)| refused("wafer", path, allowed))?;
        hardware.processor.check("hardware.processor.")?;
        if !(100..=250).step_by(25).any(|mhz| mhz == hardware.pll_mhz) {
            return Err(at.dot("pll_mhz").error("the PLL runs at 100 to 250 MHz in steps of 25"));
        }
        let limits = hardware.limits();
        if let ControllerRate::Hz(rate) = limits.controller_rate {
            at.dot("controller_rate").check(rate, Bounds::between(1e-6, 1e6))?;
        }
        let given = [
            ("chip", !is_default(&experiment.chip)),
            ("wafer", experiment.wafer.is_some()),
            ("network", experiment.network.is_some()),
        ];
        if let Some((second, _)) = given.into_iter().filter(|(_, is_given)| *is_given).nth(1) {
            return Err(Field::new(second).error("give only one of `chip`, `wafer` and `network`"));
        }
        at.dot("speed_up").check(hardware.speed_up, Bounds::between(1e3, 1e5))?;
        let (speed_up, clock) = match hardware.spikey_spec() {
            Some(SpikeySpec(spec)) => {
                spec.check().map_err(|fault| refused("spikey", fault.path, fault.allowed))?;
                (SpeedUp(spec.speed_up), spec.event_clock())
            }
            None => (SpeedUp(hardware.speed_up), Clock::from_mhz(hardware.pll_mhz.into())),
        };
        Field::new("step_ms").check(experiment.step_ms, Bounds::between(1e-5, 10.0))?;
        let duration_s =
            Field::new("duration_s").check(experiment.duration_s, Bounds::above(0.0, 1e7))?;
        let layout = Layout::new(speed_up, clock, speed_up.hardware(BioTime::s(duration_s)));
        let at = Field::new(if experiment.network.is_some() { "network" } else { "chip" });
        Ok(Self {
            experiment,
            limits,
            seed: Seed::new(experiment.seed),
            defects: defects::read(&hardware.defects)?,
            site: Site::new(experiment, &layout, chip, at, None)?,
            layout,
            directory: directory::Directory::new(experiment),
            adjustments: Vec::new(),
        })
    }

    /// Runs a stage with `site` as the chip to work on.
    fn on<T>(&mut self, site: &mut Site<'a>, stage: impl FnOnce(&mut Self) -> T) -> T {
        std::mem::swap(&mut self.site, site);
        let outcome = stage(self);
        std::mem::swap(&mut self.site, site);
        outcome
    }

    fn plan(mut self, wafer: Option<&'a Wafer>) -> Result<Plan> {
        self.warn_of_idle_spec();
        let (mut sites, switches) = self.sites(wafer)?;
        self.check_room_for_chips(&sites)?;
        for site in &mut sites {
            self.on(site, |planner| planner.routes().and_then(|()| planner.neurons()))?;
        }
        self.number_groups(&sites, wafer.map_or(&[], |wafer| &wafer.order))?;
        let trains = self.stimuli()?;
        for site in &mut sites {
            self.on(site, Self::assign_addresses)?;
        }
        self.check_all_trains_enter()?;
        self.currents(&mut sites)?;

        // One at a time, since a chip's configuration is larger than the chip.
        let (mut stations, mut needs) = (Vec::new(), Vec::new());
        for mut site in sites {
            let (chip, need) = self.on(&mut site, Self::build)?;
            stations.push(Station::new(chip));
            needs.push(need);
        }
        self.layout.sort_blocks(wafer.map_or(&[], |wafer| &wafer.order));
        let traffic = self.transport(&mut stations, &needs, switches)?;
        self.feeds(trains, &mut stations)?;
        let mut machine = Machine::Hicanns(stations, traffic);
        self.layout.read_back_mapping(&machine);
        let host = self.environment()?;
        self.expectations()?;
        let traces = self.probes(&mut machine)?;
        self.point_links_outward(machine.stations_mut(), &needs);
        self.note_adjustments();
        Ok(Plan { machine, layout: self.layout, traces, host })
    }

    fn build(&mut self) -> Result<(Hicann, transport::Needs)> {
        self.synapses()?;
        self.check_defects()?;
        let needs = self.chains()?;
        self.plasticity()?;
        let processor = self.processor()?;
        let built = Hicann::new(&self.site.config, &self.experiment.hardware.spec.0, self.limits);
        let (mut chip, adjustments) =
            built.map_err(|refusal| self.owner(refusal.part).error(refusal.reason))?;
        self.gather_adjustments(&adjustments);
        chip.processor = processor;
        self.enter_blocks()?;
        Ok((chip, needs))
    }

    fn time(&self, at: &Field, ms: f64) -> Result<Time> {
        Ok(self.layout.speed_up.hardware(BioTime::ms(at.check(ms, Bounds::TIME_MS)?)))
    }

    /// From the fields `start_ms` and `stop_ms`.
    fn window(&mut self, at: &Field, start_ms: f64, stop_ms: Option<f64>) -> Result<(Time, Time)> {
        let start = self.time(&at.dot("start_ms"), start_ms)?;
        if start > self.layout.duration {
            self.note(
                NoteKind::Warning,
                &at.dot("start_ms"),
                "this is after the end of the experiment",
            );
        }
        let Some(stop_ms) = stop_ms else { return Ok((start, Time::NEVER)) };
        if stop_ms < start_ms {
            return Err(at
                .dot("stop_ms")
                .error(format!("{stop_ms} is before `start_ms`, {start_ms}")));
        }
        Ok((start, self.time(&at.dot("stop_ms"), stop_ms)?))
    }
}
