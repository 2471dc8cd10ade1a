//! Merger settings from the wish "this block goes to that output".

use crate::merger::MergerConfig;
use crate::topology::{LEFT, MERGERS, MergerId, Port, RIGHT};
use serde::{Deserialize, Serialize};
use vwafer_base::{Block, Channel};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RouteConflict {
    #[error(
        "output {channel} is not wired to block {block}; that block reaches outputs {others:?}"
    )]
    NotWired { block: Block, channel: Channel, others: Vec<usize> },
    #[error(
        "on its way to output {channel}, block {block} shares a merger with a block that goes \
         elsewhere, and a merger can feed only one output"
    )]
    Shared { block: Block, channel: Channel },
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Routing {
    /// The one input that each merger feeds.
    consumers: [Option<Port>; MERGERS],
}

impl Routing {
    /// Sends a block, and the generator beside it, to an output.
    pub fn connect(&mut self, block: Block, channel: Channel) -> Result<(), RouteConflict> {
        let path_to = |channel| MergerId::entry(block).path_to(MergerId::output(channel));
        let path = path_to(channel).ok_or_else(|| {
            let others = Channel::all().filter(|&other| path_to(other).is_some());
            RouteConflict::NotWired { block, channel, others: others.map(Channel::index).collect() }
        })?;
        let mut consumers = self.consumers;
        let mut from = MergerId::entry(block);
        for port in path {
            if *consumers[from.0].get_or_insert(port) != port {
                return Err(RouteConflict::Shared { block, channel });
            }
            from = port.0;
        }
        self.consumers = consumers;
        Ok(())
    }

    /// Gives each block that has no output yet its own, or else the first that is still open to it.
    pub fn connect_other_blocks(&mut self) {
        for block in Block::all() {
            if self.output_of(block).is_none() {
                let own = std::iter::once(Channel::wrapping(block.index()));
                own.chain(Channel::all()).find(|&channel| self.connect(block, channel).is_ok());
            }
        }
    }

    /// The blocks whose neurons and generators reach this output.
    pub fn blocks_of(&self, channel: Channel) -> impl Iterator<Item = Block> {
        Block::all().filter(move |&block| self.output_of(block) == Some(channel))
    }

    pub fn output_of(&self, block: Block) -> Option<Channel> {
        let mut merger = MergerId::entry(block);
        while let Some((next, _)) = self.consumers[merger.0] {
            merger = next;
        }
        merger.channel()
    }

    pub(crate) fn merger_configs(&self) -> [MergerConfig; MERGERS] {
        std::array::from_fn(|index| {
            let id = MergerId(index);
            let feeds =
                |side, port| id.source(side).is_none_or(|from| self.consumers[from.0] == port);
            let [left, right] = [LEFT, RIGHT].map(|side| feeds(side, Some((id, side))));
            MergerConfig {
                merge: left && right,
                // A merger always listens to something, so an unused one turns to an unused source.
                select_left: left || (!right && feeds(LEFT, None)),
                // A sending repeater takes one event in two cycles.
                slow: id.channel().is_some(),
            }
        })
    }
}
