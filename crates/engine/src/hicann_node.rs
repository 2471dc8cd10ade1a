//! A HICANN with its share of the stimuli and probes.

use crate::{Node, Sampler, Stimuli, Subject};
use serde::{Deserialize, Serialize};
use vwafer_base::{Bus, Channel, SpeedUp, Time};
use vwafer_bus::LinkSpec;
use vwafer_bus::link::{Inward, Outward};
use vwafer_chip::Hicann;
use vwafer_epp::Observer;
use vwafer_neuron::NeuronId;

/// Bounds what waits in a link's queues: 0.13 s at the usual speed-up.
const LINK_STRIDE_NS: f64 = 13_000.0;

/// Why a watcher cannot go on.
pub type WatchError = Box<dyn std::error::Error + Send + Sync>;

/// An observer of the processor that also looks at the chip whenever the run pauses.
pub trait Watcher: Observer {
    /// The latest time for the next pause.
    fn next_look(&mut self, _chip: &mut Hicann) -> Time {
        Time::NEVER
    }

    fn look(&mut self, _chip: &mut Hicann) -> Result<(), WatchError> {
        Ok(())
    }
}

impl Watcher for vwafer_program::Checker {}
impl Watcher for vwafer_program::History {}

#[derive(Clone, Serialize, Deserialize)]
pub struct HicannNode {
    pub chip: Hicann,
    pub(crate) stimuli: Stimuli,
    /// With what its FPGA plays.
    pub(crate) link: Option<Box<(Inward, Stimuli)>>,
    /// False in a run that release 0.1.0 began. New stimuli of such a run keep the old packing of
    /// playback, and do not wait for a merger.
    #[serde(default)]
    pub(crate) has_corrected_link: bool,
    pub(crate) samplers: Vec<Sampler>,
    /// Not collected yet.
    pub(crate) spikes: Vec<(Time, NeuronId)>,
    /// Whether its synapses may have been changed from outside since the latest run.
    #[serde(skip)]
    pub(crate) is_changed: bool,
}

impl HicannNode {
    pub fn new(chip: Hicann) -> Self {
        Self {
            chip,
            stimuli: Stimuli::default(),
            link: None,
            has_corrected_link: true,
            samplers: Vec::new(),
            spikes: Vec::new(),
            is_changed: false,
        }
    }

    /// Points the channels of `given`, and those that the samplers of the link need, to the host.
    pub(crate) fn point_link_outward(
        &mut self,
        spec: Option<LinkSpec>,
        link: u8,
        given: &[Channel],
        discards_address_0: bool,
    ) {
        let mut channels = given.to_vec();
        for sampler in &self.samplers {
            let Subject::Link(senders) = &sampler.subject else { continue };
            for &(bus, _) in senders.keys() {
                if let Bus::Output(channel) = bus {
                    channels.push(channel);
                }
            }
        }
        let mut outward = Outward::new(spec, link, &channels, discards_address_0);
        for channel in Channel::all().filter(|&channel| self.chip.bus.is_locked(channel)) {
            outward.discard_locking_events(channel);
        }
        self.chip.bus.outward = (!channels.is_empty()).then(|| Box::new(outward));
    }

    pub(crate) fn advance(&mut self, until: Time, speed_up: SpeedUp) {
        loop {
            self.advance_to_pause(until, None);
            self.record(speed_up);
            if self.chip.now() == until {
                return;
            }
        }
    }

    /// It ends early if the watcher wants that.
    pub(crate) fn advance_watched(
        &mut self,
        until: Time,
        speed_up: SpeedUp,
        watcher: &mut dyn Watcher,
    ) -> Result<(), WatchError> {
        loop {
            let look = watcher.next_look(&mut self.chip);
            self.advance_to_pause(until.min(look), Some(watcher));
            watcher.look(&mut self.chip)?;
            self.record(speed_up);
            if self.chip.now() == until || watcher.wants_stop() {
                return Ok(());
            }
        }
    }

    /// When a sampler next looks at the chip.
    pub(crate) fn next_sample(&self) -> Time {
        self.samplers.iter().map(Sampler::next_sample).fold(Time::NEVER, Time::min)
    }

    /// When there is next something to do for a sampler, a stimulus or a link.
    pub(crate) fn next_chore(&self) -> Time {
        let mut next = self.next_sample().min(self.stimuli.next_time());
        if let Some((link, _)) = self.link.as_deref() {
            next = next.min(link.next_supply());
        }
        if self.chip.bus.outward.is_some() {
            next = next.min(self.chip.now() + Time::from_hardware_ns(LINK_STRIDE_NS));
        }
        next.min(self.chip.next_act_on_neurons())
    }

    #[inline]
    fn advance_to_pause(&mut self, until: Time, observer: Option<&mut dyn Observer>) {
        let pause = self.next_sample().min(until);
        let mut supplied = self.stimuli.supply(&mut self.chip, pause);
        if let Some((link, played)) = self.link.as_deref_mut() {
            supplied = supplied.min(self.chip.now() + Time::from_hardware_ns(LINK_STRIDE_NS));
            link.supply(supplied, &mut self.chip.bus, || played.next_for_link());
        }
        self.chip.advance(supplied, observer);
    }

    /// Takes what the chip has logged.
    #[inline]
    fn record(&mut self, speed_up: SpeedUp) {
        let (now, chip, mut recorded) = (self.chip.now(), &mut self.chip, Vec::new());
        if let Some(link) = &mut chip.bus.outward {
            link.advance(now, &mut recorded);
        }
        let arrivals = chip.arrivals.as_deref().unwrap_or_default();
        for sampler in &mut self.samplers {
            sampler.observe(Node::of_hicann(chip), arrivals, &recorded, speed_up);
        }
        if let Some(arrivals) = &mut chip.arrivals {
            arrivals.clear();
        }
        if let Some(processor) = &mut chip.processor {
            processor.mailbox.outbox.clear();
        }
        self.spikes.append(&mut chip.spikes);
    }
}
