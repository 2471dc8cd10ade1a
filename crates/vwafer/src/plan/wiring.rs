//! Buses, strobe patterns and decoders, so that each synapse hears its sender and no other.

use super::drivers::shared_by;
use super::senders::OFF_DECODER;
use super::{Field, NoteKind, Planner, Sender};
use crate::config::{Source, Synapses};
use crate::error::Result;
use std::collections::btree_map::{BTreeMap, Entry};
use std::sync::Arc;
use vwafer_base::{Address, Bus, Column, Half, Row};
use vwafer_bus::layer1::Output;
use vwafer_synapse::{self as synapse, SynapseSetting};

/// Those whom a block's `sources` choose among.
pub struct Pool {
    /// In `layout.senders`; none for a bare bus.
    pub from: Option<usize>,
    pub members: Arc<Vec<Option<Sender>>>,
}

impl Pool {
    #[inline]
    pub fn member(&self, at: &Field, index: usize) -> Result<Sender> {
        self.members[index]
            .ok_or_else(|| at.dot("from").error(format!("member {index} sends on no bus")))
    }
}

/// A synapse of a row.
pub struct Wanted {
    pub column: Column,
    /// In the pool.
    pub source: u32,
    pub level: f32,
    pub charges: [f32; 2],
}

/// What earlier blocks have settled.
pub struct Wiring {
    strobes: Vec<[Option<u8>; 2]>,
    taken: Vec<[bool; Column::COUNT]>,
}

impl Default for Wiring {
    fn default() -> Self {
        Self {
            strobes: vec![[None; 2]; Row::COUNT],
            taken: vec![[false; Column::COUNT]; Row::COUNT],
        }
    }
}

impl Planner<'_> {
    pub(super) fn pool(&mut self, block: &Field, synapses: &Synapses) -> Result<Pool> {
        let (at, offset_at) = (block.dot("from"), block.dot("from_chip"));
        let Source::Named(name) = at.required(&synapses.from)? else {
            let (bus, station) =
                (Self::bus(&at, at.required(&synapses.from)?)?, self.site.station as u16);
            let members: Vec<_> = Address::all()
                .map(|address| Some(Sender { station, bus, address, cycles: 0 }))
                .collect();
            return match synapses.from_chip {
                Some(_) => Err(offset_at.error("this needs a name as `from`")),
                None => Ok(Pool { from: None, members: members.into() }),
            };
        };
        let from = self.layout.senders_of(name).map_err(|error| error.in_field(&at))?;
        let mut members = self.layout.senders[from].members.clone();
        if let Some(offset) = synapses.from_chip {
            let ring = &self.site.siblings;
            let station = ring.start
                + (self.site.station - ring.start + offset.rem_euclid(ring.len() as i64) as usize)
                    % ring.len();
            let by_station = self.directory.members.entry(from).or_insert_with(|| {
                let mut by_station = BTreeMap::<usize, Vec<_>>::new();
                for &sender in members.iter().flatten() {
                    by_station.entry(sender.station.into()).or_default().push(Some(sender));
                }
                by_station
            });
            members = Arc::new(by_station.get(&station).cloned().unwrap_or_default());
            if members.is_empty() {
                return Err(offset_at.error(format!("no member of `{name}` sends from that chip")));
            }
        }
        Ok(Pool { from: Some(from), members })
    }

    /// What this chip's drivers know the sender's bus as.
    fn local_bus(&mut self, at: &Field, Sender { station, bus, .. }: Sender) -> Result<Bus> {
        let station = usize::from(station);
        match bus {
            _ if station == self.site.station => Ok(bus),
            Bus::Output(channel) => Ok(Bus::Input(match self.site.imports.entry((station, channel)) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    let input = self.site.addresses.claim_input(self.directory.addresses[station][channel.index()]);
                    *new.insert(input.ok_or_else(|| at.error("the chip would hear more buses than it has drivers"))?)
                }
            })),
            _ => Err(at.dot("from").error("these trains are put straight to the drivers of another chip; give their input an `output`")),
        }
    }

    /// For a message.
    pub(super) fn describe(&self, bus: Bus) -> String {
        let import = self.site.imports.iter().find(|(_, input)| Bus::Input(**input) == bus);
        let output = import.and_then(|(&(station, channel), _)| {
            Some(Output { chip: self.layout.chips[station].id?, channel })
        });
        output.map_or(bus.to_string(), |output| output.to_string())
    }

    /// Adds synapses to a row.
    pub(super) fn connect(
        &mut self,
        at: &Field,
        row: Row,
        pool: &Pool,
        mut synapses: impl Iterator<Item = Wanted>,
        wiring: &mut Wiring,
    ) -> Result<()> {
        let mut settings = std::mem::take(&mut self.site.config.row_mut(row).synapses);
        settings.reserve(Column::COUNT - settings.len());
        // By column parity: the latest source that was found to fit, and its decoder.
        let mut latest = [None; 2];
        synapses.try_for_each(|Wanted { column, source, level, charges }| {
            if std::mem::replace(&mut wiring.taken[row.index()][column.index()], true) {
                return Err(at.dot("rows").error(format!(
                    "an earlier block already has the synapse in row {row}, column {column}"
                )));
            }
            let decoder = match &mut latest[column.index() % 2] {
                Some((known, decoder)) if *known == source => *decoder,
                latest => {
                    let sender = pool.member(at, source as usize)?;
                    self.listen(at, (row, column), sender, wiring)?;
                    latest.insert((source, sender.address.decoder())).1
                }
            };
            settings.push(SynapseSetting { column, decoder, weight: level, charges });
            Ok(())
        })?;
        self.site.config.row_mut(row).synapses = settings;
        Ok(())
    }

    /// Sets the row's bus and the column's strobe line.
    #[inline(never)]
    fn listen(
        &mut self,
        at: &Field,
        (row, column): (Row, Column),
        sender: Sender,
        wiring: &mut Wiring,
    ) -> Result<()> {
        let (bus, address) = (self.local_bus(at, sender)?, sender.address);
        let heard = *self.site.config.drivers[row.driver().index()].bus.get_or_insert(bus);
        if heard != bus {
            return Err(at.dot("rows").error(format!(
                "{}, which hears one bus, but their senders are on {} and {}; let the senders of each bus start at an even row",
                shared_by(row.driver()), self.describe(heard), self.describe(bus)
            )));
        }
        let strobe =
            *wiring.strobes[row.index()][column.index() % 2].get_or_insert(address.strobe());
        if strobe != address.strobe() {
            let (first, parity) = (16 * strobe, ["even", "odd"][column.index() % 2]);
            return Err(at.dot("sources").error(format!(
                "the {parity} columns of row {row} share a strobe line, which is set to addresses {first} to {}; column {column} asks for address {address}",
                first + 15
            )));
        }
        // A bus that is named as such may get events from outside the experiment.
        self.site.addresses.claim(bus, address);
        Ok(())
    }

    /// A synapse has no off switch, so the unused ones of a running driver get an address that no one sends.
    pub(super) fn silence_other_synapses(&mut self, wiring: &Wiring) {
        let connected = Half::BOTH.map(|half| self.site.config.connected(half));
        let mut strays = Vec::new();
        for row in Row::all() {
            let driver = &self.site.config.drivers[row.driver().index()];
            let Some(bus) = driver.bus else { continue };
            if driver.combine != synapse::Combine::Single && row.index() % 2 == 1 {
                self.site.config.row_mut(row).strobes = driver.rows[0].strobes;
                continue;
            }
            for (parity, strobe) in wiring.strobes[row.index()].into_iter().enumerate() {
                let silent = self.site.addresses.silent(bus, strobe);
                let plan = self.site.config.row_mut(row);
                plan.strobes[parity] = strobe.or(silent.map(Address::strobe)).unwrap_or(0);
                let pairs = wiring.taken[row.index()].as_chunks::<2>().0.iter().enumerate();
                for (pair, _) in pairs.filter(|(_, taken)| !taken[parity]) {
                    let column = Column::wrapping(2 * pair + parity);
                    let decoder = silent.map_or(OFF_DECODER, Address::decoder);
                    plan.synapses.push(SynapseSetting {
                        column,
                        decoder,
                        weight: 0.0,
                        charges: [0.0; 2],
                    });
                    if silent.is_none()
                        && plan.strength.is_some()
                        && connected[row.half().index()].contains(&column)
                    {
                        strays.push(row);
                    }
                }
            }
        }
        // Only then can a synapse of weight 0 have an effect.
        if let Some(row) = strays
            .first()
            .filter(|_| self.limits.weight_curve || self.site.chip.plasticity.is_some())
        {
            let text = format!(
                "{} unused synapses, the first in row {row}, cannot be switched off, because all 16 addresses of their strobe line have senders; they have weight 0 and decoder {OFF_DECODER}",
                strays.len()
            );
            self.note(NoteKind::Warning, &self.site.at.dot("synapses"), text);
        }
    }
}
