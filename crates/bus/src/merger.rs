//! The merger tree: one register per input and one at each output.

use crate::topology::{LEFT, MERGERS, MergerId, Port, RIGHT};
use serde::{Deserialize, Serialize};
use vwafer_base::lanes::set_bits;
use vwafer_base::{Address, Channel};

const OUTPUTS: u32 = (1 << Channel::COUNT) - 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct MergerConfig {
    pub merge: bool,
    /// Which input passes when not merging.
    pub select_left: bool,
    /// Leaves an idle cycle after each event; works only when merging.
    pub slow: bool,
}

impl MergerConfig {
    pub fn listens(self, side: usize) -> bool {
        self.merge || self.select_left == (side == LEFT)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Merger {
    config: MergerConfig,
    inputs: [Option<Address>; 2],
    output: Option<Address>,
    right_goes_first: bool,
    #[serde(skip)]
    consumers: [Option<Port>; 2],
    /// For each input: the output that its events reach, and the mergers that they pass.
    #[serde(skip)]
    destinations: [Option<(Channel, u8)>; 2],
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(remote = "Self")]
pub struct MergerTree {
    mergers: [Merger; MERGERS],
    /// A bit for each merger that holds an event.
    #[serde(skip)]
    busy: u32,
}

vwafer_base::rebuild_caches_on_loading!(MergerTree);

impl MergerTree {
    pub fn new(configs: [MergerConfig; MERGERS]) -> Self {
        let mut tree = Self { mergers: Default::default(), busy: 0 };
        tree.configure(configs);
        tree
    }

    fn rebuild_caches(&mut self) -> Option<()> {
        self.configure(self.configs());
        for (index, merger) in self.mergers.iter().enumerate() {
            self.busy |= u32::from(!merger.is_empty()) << index;
        }
        Some(())
    }

    pub fn configs(&self) -> [MergerConfig; MERGERS] {
        self.mergers.each_ref().map(|merger| merger.config)
    }

    pub fn configure(&mut self, configs: [MergerConfig; MERGERS]) {
        for (merger, config) in self.mergers.iter_mut().zip(configs) {
            (merger.config, merger.consumers) = (config, [None; 2]);
        }
        for id in MergerId::all() {
            for side in [LEFT, RIGHT].into_iter().filter(|&side| configs[id.0].listens(side)) {
                if let Some(source) = id.source(side) {
                    self.mergers[source.0].consumers[usize::from(id.channel().is_none())] =
                        Some((id, side));
                }
            }
        }
        for id in MergerId::all() {
            self.mergers[id.0].destinations = [0, 1].map(|side| self.follow((id, side)));
        }
    }

    pub fn is_routed(&self, (id, side): Port) -> bool {
        self.mergers[id.0].destinations[side].is_some()
    }

    pub fn listens(&self, (id, side): Port) -> bool {
        self.mergers[id.0].config.listens(side)
    }

    /// The event that waits at an input.
    pub fn waiting(&self, (id, side): Port) -> Option<Address> {
        self.mergers[id.0].inputs[side]
    }

    pub fn holds(&self, port: Port) -> bool {
        self.waiting(port).is_some()
    }

    pub fn write(&mut self, (id, side): Port, address: Address) {
        self.mergers[id.0].inputs[side] = Some(address);
        self.busy |= 1 << id.0;
    }

    /// The output that an event at this input reaches, and the mergers that it passes.
    #[inline]
    pub fn destination(&self, (id, side): Port) -> Option<(Channel, u64)> {
        self.mergers[id.0].destinations[side].map(|(channel, passed)| (channel, passed.into()))
    }

    fn follow(&self, mut port: Port) -> Option<(Channel, u8)> {
        let mut passed = 1;
        while self.listens(port) {
            if let Some(channel) = port.0.channel() {
                return Some((channel, passed));
            }
            port = self.mergers[port.0.0].consumers.into_iter().flatten().next()?;
            passed += 1;
        }
        None
    }

    pub fn is_idle(&self) -> bool {
        self.busy == 0
    }

    /// After the next edge, if each merger takes `cycles`: no event leaves the tree sooner.
    #[inline]
    pub fn least_cycles_to_output(&self, cycles: u64) -> u64 {
        let mergers_ahead = u64::from(self.busy & OUTPUTS == 0) + u64::from(self.busy == 0);
        mergers_ahead * cycles
    }

    pub fn events(&self) -> u64 {
        let registers = self.mergers.iter().flat_map(|m| [m.inputs[0], m.inputs[1], m.output]);
        registers.flatten().count() as u64
    }

    /// Moves each event by at most one register.
    pub fn clock(&mut self, mut emit: impl FnMut(Channel, Address)) {
        for id in set_bits(self.busy.into()).map(MergerId) {
            let passed_on = self.pass_on(id, &mut emit);
            let merger = &mut self.mergers[id.0];
            let resting = passed_on && merger.config.slow && merger.config.merge;
            if merger.output.is_none() && !resting {
                merger.take_input();
            }
            if merger.is_empty() {
                self.busy &= !(1 << id.0);
            }
        }
    }

    /// With two consumers the first free one gets the event, as in the makers' model.
    fn pass_on(&mut self, id: MergerId, emit: &mut impl FnMut(Channel, Address)) -> bool {
        let Merger { output: Some(address), consumers, .. } = self.mergers[id.0] else {
            return false;
        };
        if let Some(channel) = id.channel() {
            emit(channel, address);
        } else if let Some(port) = consumers.into_iter().flatten().find(|&port| !self.holds(port)) {
            self.write(port, address);
        } else {
            return false;
        }
        self.mergers[id.0].output = None;
        true
    }
}

impl Merger {
    fn is_empty(&self) -> bool {
        self.output.is_none() && self.inputs == [None; 2]
    }

    fn take_input(&mut self) {
        let first = usize::from(self.right_goes_first);
        let ready = |&side: &usize| self.inputs[side].is_some() && self.config.listens(side);
        if let Some(side) = [first, 1 - first].into_iter().find(ready) {
            self.output = self.inputs[side].take();
            self.right_goes_first = side == LEFT;
        }
    }
}
