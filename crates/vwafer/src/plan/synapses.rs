//! Blocks of synapses: where they lie, whom they listen to, and what they start with.

use super::values::{Owner, Shape, given};
use super::wiring::{Pool, Wanted, Wiring};
use super::{Bounds, Field, NoteKind, Part, Places, Planner};
use crate::config::{Chip, Combine, Select, Source, Synapses, Values};
use crate::error::Result;
use crate::files::document::default_name;
use bitvec::vec::BitVec;
use vwafer_base::{Circuit, Column, Half, Row};
use vwafer_synapse::Resolution;

impl Planner<'_> {
    pub(super) fn synapses(&mut self) -> Result<()> {
        self.gmax_codes()?;
        let (mut wiring, chip) = (Wiring::default(), self.site.chip);
        for from in chip.synapses.iter().filter_map(|synapses| synapses.from.as_ref()) {
            Self::bus(&self.site.at, from)
                .into_iter()
                .for_each(|bus| self.site.addresses.reserve(bus));
        }
        for (at, synapses) in self.site.at.list("synapses", &chip.synapses) {
            let name = self.block_name(&at, synapses)?;
            let owner =
                Owner { at: self.origin_of_block(at, &name), name: format!("synapses {name}") };
            let pool = self.pool(&owner.at, synapses)?;
            let part = match &synapses.list {
                Some(list) => self.listed_block(&owner, synapses, list, &pool, &mut wiring)?,
                None => self.grid_block(&owner, synapses, &pool, &mut wiring)?,
            };
            self.site.blocks.push((name, part));
        }
        self.silence_other_synapses(&wiring);
        Ok(())
    }

    fn grid_block(
        &mut self,
        owner: &Owner,
        synapses: &Synapses,
        pool: &Pool,
        wiring: &mut Wiring,
    ) -> Result<Part> {
        let rows = self.rows(&owner.at, synapses)?;
        let columns = self.columns(&owner.at, synapses, &rows)?;
        let shape = Shape { rows: rows.len(), columns: columns[rows[0].half().index()].len() };
        let picks = self.picks(owner, synapses, pool, shape)?;
        let present = if picks.contains(&None) {
            picks.iter().map(Option::is_some).collect()
        } else {
            BitVec::new()
        };
        let resolution = self.resolution(&owner.at, synapses.combine)?;
        let part = Part {
            station: self.site.station,
            from: pool.from,
            rows,
            places: Places::Grid(columns.clone(), present),
            resolution,
        };
        self.set_up_rows(owner, synapses, &part)?;
        let weights = self.weights(owner, synapses, shape, resolution)?;
        let causal = self.charges(owner, "causal", &synapses.causal, shape)?;
        let acausal = self.charges(owner, "acausal", &synapses.acausal, shape)?;
        for (&row, first) in part.rows.iter().zip((0..).step_by(shape.columns)) {
            let places = (first..).zip(&columns[row.half().index()]).filter_map(
                #[inline(always)]
                |(index, &column)| {
                    let charges = [causal[index] as f32, acausal[index] as f32];
                    Some(Wanted {
                        column,
                        source: picks[index]?,
                        level: weights[index] as f32,
                        charges,
                    })
                },
            );
            self.connect(&owner.at, row, pool, places, wiring)?;
        }
        Ok(part)
    }

    fn block_name(&self, at: &Field, synapses: &Synapses) -> Result<String> {
        let taken = self.site.blocks.iter().map(|(name, _)| &**name);
        match (&synapses.name, &synapses.from) {
            (Some(name), _) => at.dot("name").name(name, taken),
            (None, Some(Source::Named(from))) => Ok(default_name(from, taken)),
            (None, _) => Ok(default_name("synapses", taken)),
        }
    }

    /// `All` means all that this version of the chip has.
    pub(super) fn existing_rows(&self, at: &Field, select: &Select) -> Result<Vec<Row>> {
        let rows = at.select(select, "row", Row::COUNT)?.into_iter().map(Row::wrapping);
        let (rows, missing): (Vec<Row>, Vec<Row>) =
            rows.partition(|&row| self.site.config.revision.has(row));
        match missing.first() {
            Some(row) if *select != Select::All => {
                Err(at.error(format!("a v4 chip has no row {row}; it lacks rows 220 to 227")))
            }
            _ => Ok(rows),
        }
    }

    fn rows(&self, at: &Field, synapses: &Synapses) -> Result<Vec<Row>> {
        let at = at.dot("rows");
        let rows = self.existing_rows(&at, at.required(&synapses.rows)?)?;
        if synapses.combine == Combine::Single {
            Ok(rows)
        } else if rows.chunks(2).all(|pair| pair == pair[0].driver().rows()) {
            Ok(rows.into_iter().step_by(2).collect())
        } else {
            Err(at
                .error("combined synapses take both rows of each driver: an even row and the next"))
        }
    }

    fn columns(&self, at: &Field, synapses: &Synapses, rows: &[Row]) -> Result<[Vec<Column>; 2]> {
        let mut columns = [Vec::new(), Vec::new()];
        for half in Half::BOTH.into_iter().filter(|&half| rows.iter().any(|row| row.half() == half))
        {
            columns[half.index()] = match (&synapses.to, &synapses.columns) {
                (Some(name), None) => self.columns_of_group(&at.dot("to"), name, half)?,
                (None, Some(select)) => self.listed_columns(&at.dot("columns"), select, half)?,
                _ => return Err(at.error("give either `to`, a group of neurons, or `columns`")),
            };
        }
        match columns.each_ref().map(Vec::len) {
            [top, bottom] if top != bottom && top.min(bottom) > 0 => Err(at.dot("rows").error(format!(
                "these rows reach {top} columns in the top array and {bottom} in the bottom one; make a block for each"
            ))),
            _ => Ok(columns),
        }
    }

    fn columns_of_group(&self, at: &Field, name: &str, half: Half) -> Result<Vec<Column>> {
        let neurons = &self.site.config.neurons[self.local_group(at, name)?];
        let circuits = neurons
            .iter()
            .filter_map(|neuron| neuron.circuits.iter().find(|circuit| circuit.half() == half));
        let columns: Vec<Column> = circuits.map(|circuit| circuit.column()).collect();
        if columns.is_empty() {
            let halves = "rows 0 to 223 feed circuits 0 to 255, and rows 224 to 447 feed circuits 256 to 511";
            return Err(at.error(format!("some of the rows do not reach `{name}`: {halves}")));
        }
        Ok(columns)
    }

    fn listed_columns(&self, at: &Field, select: &Select, half: Half) -> Result<Vec<Column>> {
        let connected = self.site.config.connected(half);
        let listed = at.select(select, "column", Column::COUNT)?.into_iter().map(Column::wrapping);
        let (columns, open): (Vec<Column>, Vec<Column>) =
            listed.partition(|column| connected.contains(column));
        match open.first() {
            Some(&column) if *select != Select::All || columns.is_empty() => {
                Err(at.error(format!(
                    "column {column} ends in circuit {}, which belongs to no neuron",
                    Circuit::at(half, column)
                )))
            }
            _ => Ok(columns),
        }
    }

    /// The member of the pool that each place listens to.
    fn picks(
        &mut self,
        owner: &Owner,
        synapses: &Synapses,
        pool: &Pool,
        shape: Shape,
    ) -> Result<Vec<Option<u32>>> {
        let members = &pool.members;
        let picks = match &synapses.sources {
            Some(values) => self.matrix(
                owner,
                "sources",
                values,
                shape,
                Bounds::whole(-1.0, members.len() as f64 - 1.0),
            )?,
            None if pool.from.is_none() => {
                return Err(owner
                    .at
                    .dot("sources")
                    .error("with a bus as `from`, this must give the addresses"));
            }
            None if shape.rows.is_multiple_of(members.len()) => {
                shape.by_row(|row| (row % members.len()) as f64)
            }
            None => {
                let unit = if synapses.combine == Combine::Single { "row" } else { "pair of rows" };
                return Err(owner.at.dot("rows").error(format!(
                    "each sender needs a {unit}, but there are {} for {} senders; change `rows`, or pick senders with `sources`",
                    shape.rows, members.len()
                )));
            }
        };
        let mut picks: Vec<_> =
            picks.into_iter().map(|pick| (pick >= 0.0).then_some(pick as u32)).collect();
        if let Some(chance) = synapses.probability {
            let share = Bounds::between(0.0, 1.0);
            owner.at.dot("probability").check(chance, share)?;
            let draws =
                self.matrix(owner, "probability", &Values::Uniform(0.0, 1.0), shape, share)?;
            picks
                .iter_mut()
                .zip(draws)
                .filter(|(_, draw)| *draw >= chance)
                .for_each(|(pick, _)| *pick = None);
        }
        Ok(picks)
    }

    pub(super) fn cell_resolution(&self) -> Resolution {
        self.experiment.hardware.spec.0.resolution(self.limits)
    }

    pub(super) fn resolution(&self, at: &Field, combine: Combine) -> Result<Resolution> {
        match super::drivers::wired(combine).resolution(self.cell_resolution()) {
            Resolution { bits: bits @ 17.., .. } => Err(at
                .dot("combine")
                .error(format!("this would give {bits} bits; 16 are the most"))),
            resolution => Ok(resolution),
        }
    }

    fn weights(
        &mut self,
        owner: &Owner,
        synapses: &Synapses,
        shape: Shape,
        resolution: Resolution,
    ) -> Result<Vec<f64>> {
        let at = owner.at.dot("weights");
        let values = at.required(&synapses.weights)?;
        let asked =
            self.matrix(owner, "weights", values, shape, Bounds::between(0.0, resolution.top()))?;
        if matches!(values, Values::Integers(..)) {
            return Ok(asked);
        }
        let between = asked.iter().filter(|&&level| resolution.round(level) != level).count();
        if between == 0 {
            return Ok(asked);
        } else if !values.is_drawn_continuously() {
            self.note(
                NoteKind::Rounded,
                &at,
                format!("{between} of {} weights lay between two levels", asked.len()),
            );
        }
        Ok(asked.into_iter().map(|level| resolution.round(level)).collect())
    }

    fn charges(
        &mut self,
        owner: &Owner,
        field: &str,
        values: &Option<Values>,
        shape: Shape,
    ) -> Result<Vec<f64>> {
        if values.is_some() && self.site.chip.plasticity.is_none() {
            return Err(owner.at.dot(field).error(vwafer_synapse::RegisterError::SensorsOff));
        }
        let maximum = self.experiment.hardware.spec.0.sensors.maximum;
        let bounds =
            if self.limits.saturation { Bounds::between(0.0, maximum) } else { Bounds::CHARGE };
        self.matrix(owner, field, values.as_ref().unwrap_or(&0.into()), shape, bounds)
    }
}

/// The fewest senders that a stimulus needs to serve the chip's blocks. Faults in the blocks are
/// left for the planner to report.
pub fn senders_needed(chip: &Chip, name: &str) -> usize {
    let highest = |values: &Values| match *values {
        Values::Integers(_, most) => Some(most.into()),
        Values::Linear(first, last) => Some(first.max(last)),
        Values::Cycle(ref list) => list.iter().copied().reduce(f64::max),
        _ => given(&Field::new(name), values, Bounds::between(-1.0, 1e4))
            .ok()??
            .values
            .into_iter()
            .reduce(f64::max),
    };
    let blocks = chip.synapses.iter().filter(|synapses| synapses.from == Some(name.into()));
    let picks = blocks.filter_map(|synapses| highest(synapses.sources.as_ref()?));
    // One sender fits any number of rows.
    picks.fold(0.0, f64::max) as usize + 1
}
