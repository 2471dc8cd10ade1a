//! The strengths of a mapped chip's rows, and the levels of its synapses.

use crate::build::delays;
use crate::build::draw::Drawn;
use crate::build::levels::Rounding;
use crate::build::setup::Setup;
use crate::config::{Network, Source, SynapseList, Synapses, Values};
use crate::results::ProjectionSummary;
use vwafer_base::{Column, Row};
use vwafer_chip::{HicannConfig, NeuronPlan, Strength};
use vwafer_mapper::Synapse;
use vwafer_synapse::SynapseSetting;

/// For a row whose weights are all zero.
const SMALLEST_STEP_NS: f64 = 1e-9;
/// A row whose step comes out too small for its largest weight asks for this much more, so often.
const HEADROOM: f64 = 1.04;
const MOST_RAISES: usize = 8;

/// Writes the mapper's synapses as blocks, chip by chip.
pub struct BlockWriter<'a> {
    setup: &'a Setup<'a>,
    network: &'a Network,
    drawn: &'a Drawn,
    rounding: Rounding,
    /// Row strengths are tried out in this, since a chip cannot set every one that is asked for.
    trial: HicannConfig,
    summaries: &'a mut [ProjectionSummary],
    /// For each projection: the delays that its synapses so far ask for.
    pub asked_delays_ms: Vec<Vec<f64>>,
}

impl<'a> BlockWriter<'a> {
    pub fn new(
        setup: &'a Setup,
        network: &'a Network,
        drawn: &'a Drawn,
        empty: HicannConfig,
        summaries: &'a mut [ProjectionSummary],
    ) -> Self {
        Self {
            setup,
            network,
            drawn,
            rounding: Rounding::new(setup),
            trial: empty,
            asked_delays_ms: vec![Vec::new(); summaries.len()],
            summaries,
        }
    }

    /// One block for each projection that has synapses on the chip with these neurons.
    pub fn blocks(&mut self, neurons: Vec<NeuronPlan>, synapses: &[Synapse]) -> Vec<Synapses> {
        self.trial.neurons = neurons;
        let mut synapses = synapses.to_vec();
        synapses.sort_unstable_by_key(|synapse| {
            let place = synapse.row.index() * Column::COUNT + synapse.column.index();
            u64::from(synapse.projection) << 32 | place as u64
        });
        let (asked, realised) = self.steps_nS(&synapses);
        let by_projection = synapses.chunk_by(|a, b| a.projection == b.projection);
        by_projection.map(|own| self.block(own, &asked, &realised)).collect()
    }

    fn weight_nS(&self, synapse: &Synapse) -> f64 {
        self.drawn.weights_nS[synapse.projection as usize][synapse.connection as usize]
    }

    /// Returns the step that each row asks for, and the one that the chip then sets.
    fn steps_nS(&mut self, synapses: &[Synapse]) -> (Vec<Option<f64>>, Vec<f64>) {
        let (mut asked, mut may_raise) = (vec![None; Row::COUNT], [true; Row::COUNT]);
        for synapse in synapses {
            let (row, fixed) =
                (synapse.row.index(), self.network.projections[synapse.projection as usize].max_nS);
            let step = fixed.unwrap_or(self.weight_nS(synapse)) / self.rounding.top_steps();
            asked[row] = Some(step.max(asked[row].unwrap_or(SMALLEST_STEP_NS)));
            may_raise[row] = fixed.is_none();
        }
        let config = &mut self.trial;
        config.drivers.fill(Default::default());
        // A row's strength is translated for its first target.
        for &Synapse { row, column, .. } in synapses.iter().rev() {
            config.row_mut(row).synapses =
                vec![SynapseSetting { column, decoder: 0, weight: 0.0, charges: [0.0; 2] }];
        }
        let (needed, mut raises) = (asked.clone(), 0);
        loop {
            for (row, step) in Row::all().zip(&asked) {
                config.row_mut(row).strength = step.map(|nS| Strength::Step { nS });
            }
            let realised = config.realised_steps_nS(self.setup.hicann_spec(), self.setup.limits);
            let falls_short = |&row: &usize| {
                may_raise[row]
                    && needed[row].is_some_and(|needed| realised[row] < needed * (1.0 - 1e-9))
            };
            let short: Vec<usize> = (0..Row::COUNT).filter(falls_short).collect();
            if short.is_empty() || raises == MOST_RAISES {
                return (asked, realised);
            }
            for row in short {
                asked[row] = asked[row].map(|nS| nS * HEADROOM);
            }
            raises += 1;
        }
    }

    /// The block for the synapses of one projection.
    fn block(&mut self, synapses: &[Synapse], asked: &[Option<f64>], realised: &[f64]) -> Synapses {
        let index = synapses[0].projection as usize;
        let mut list = Vec::with_capacity(synapses.len());
        for synapse in synapses {
            let (row, connection) = (synapse.row.index(), synapse.connection as usize);
            let steps = self.weight_nS(synapse) / realised[row];
            let level = self.rounding.level(index, connection, steps, self.summaries);
            let (source, _) = self.drawn.graph.projections[index].connections[connection];
            list.push((row as u16, synapse.column.index() as u16, source, level));
        }
        let steps =
            synapses.chunk_by(|a, b| a.row == b.row).filter_map(|row| asked[row[0].row.index()]);
        let delay_ms = self.drawn.delays_ms[index].as_ref().map(|all| {
            let own: Vec<f64> =
                synapses.iter().map(|synapse| all[synapse.connection as usize]).collect();
            self.asked_delays_ms[index].extend(&own);
            if own.iter().all(|&ms| ms == own[0]) {
                Values::Constant(own[0])
            } else {
                Values::List(own)
            }
        });
        let projection = &self.network.projections[index];
        Synapses {
            name: Some(self.setup.projection_names[index].clone()),
            from: Some(Source::Named(projection.from.clone())),
            list: Some(SynapseList::List(list)),
            sign: projection.sign.clone(),
            step_nS: Some(Values::List(steps.collect())),
            stp: projection.stp.clone(),
            delay_ms: delay_ms.filter(|_| delays::are_kept(self.setup)),
            ..Synapses::default()
        }
    }
}
