//! `vwafer.Simulation`.

mod running;

use crate::convert::{OrRaise, plain, refusal};
use crate::experiment::Experiment;
use crate::recording::{Array, Recording, SpikeArrays, Trace, spike_arrays};
use crate::waiting::{Slice, wait_for};
use numpy::{
    AllowTypeChange, PyArray1, PyArrayLikeDyn, PyReadonlyArray1, PyReadonlyArray2,
    PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use vwafer::internal;
use vwafer::{Address, BioTime, Capacitors, ChipId, Column, Connection, Driver, Half, Row, Unit};

/// A virtual chip or wafer with its stimuli and probes, at some point in time.
///
/// Making a simulation checks the experiment, reads its data files and maps its network onto the
/// chips. A wafer runs on `threads` threads, or on all cores if that is None. All times are
/// biological milliseconds.
#[pyclass(module = "vwafer")]
#[derive(Clone)]
pub struct Simulation {
    pub inner: vwafer::Simulation,
    slice_ms: Slice,
    unrewarded: Option<vwafer::Trial>,
}

impl Simulation {
    fn of(mut inner: vwafer::Simulation, threads: Option<NonZeroUsize>) -> Self {
        threads.into_iter().for_each(|threads| inner.set_threads(threads));
        Self { inner, slice_ms: Slice(1.0), unrewarded: None }
    }
}

pub fn place(row: usize, column: usize) -> PyResult<(Row, Column)> {
    Ok((Row::new(row).or_raise()?, Column::new(column).or_raise()?))
}

fn unit(name: &str) -> PyResult<Unit> {
    match name {
        "top" => Ok(Unit::Controller(Half::Top)),
        "bottom" => Ok(Unit::Controller(Half::Bottom)),
        "mergers" => Ok(Unit::Mergers),
        _ => Err(refusal(format!("unknown unit `{name}`; allowed: top, bottom, mergers"))),
    }
}

/// One number, or a row of them.
type Numbers<'py> = PyArrayLikeDyn<'py, f64, AllowTypeChange>;

fn listed(what: &str, numbers: &Numbers) -> PyResult<Vec<f64>> {
    if numbers.ndim() > 1 {
        return Err(refusal(format!(
            "`{what}` must have one dimension, but has the shape {:?}",
            numbers.shape()
        )));
    }
    Ok(numbers.as_array().iter().copied().collect())
}

#[pymethods]
impl Simulation {
    #[new]
    #[pyo3(signature = (experiment, *, threads=None))]
    fn new(py: Python, experiment: Experiment, threads: Option<NonZeroUsize>) -> PyResult<Self> {
        Ok(Self::of(
            wait_for(py, move |_| vwafer::Simulation::new(&experiment.0))?.or_raise()?,
            threads,
        ))
    }

    /// Reads a snapshot that `save` or a stopped `vwafer run` has written. The run goes on exactly
    /// as it would have without the interruption.
    #[staticmethod]
    #[pyo3(signature = (path, *, threads=None))]
    fn load(py: Python, path: PathBuf, threads: Option<NonZeroUsize>) -> PyResult<Self> {
        Ok(Self::of(wait_for(py, move |_| vwafer::Simulation::load(path))?.or_raise()?, threads))
    }

    /// Writes the whole state into a snapshot file, which can be loaded without any other file.
    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        if let Some(trial) = &self.unrewarded {
            let cause =
                format!("trial {} waits for its reward; `run_for(0)` asks for it", trial.number);
            return Err(refusal(cause));
        }
        py.detach(|| self.inner.save(path)).or_raise()
    }

    /// Returns an independent simulation that goes on exactly as this one would.
    fn copy(&self, py: Python) -> Self {
        py.detach(|| self.clone())
    }

    fn __copy__(&self, py: Python) -> Self {
        self.copy(py)
    }

    fn __deepcopy__(&self, py: Python, _memo: &Bound<PyAny>) -> Self {
        self.copy(py)
    }

    /// Takes the simulation back to time zero, as if it had just been built from its experiment.
    fn reset(&mut self, py: Python) -> PyResult<()> {
        let mut fresh = self.inner.clone();
        self.inner = wait_for(py, move |_| fresh.reset().map(|()| fresh))?.or_raise()?;
        self.unrewarded = None;
        Ok(())
    }

    /// A copy of the experiment that this simulation was built from.
    #[getter]
    fn experiment(&self) -> Experiment {
        Experiment(self.inner.experiment().clone())
    }

    /// The biological time in ms up to which everything has happened.
    #[getter]
    fn now_ms(&self) -> f64 {
        self.inner.now().as_ms()
    }

    /// The number of the latest edge of the chip's main clock, or of a Spikey's event clock.
    #[getter]
    fn cycle(&self) -> u64 {
        self.inner.cycle()
    }

    /// Returns the figures that `vwafer run --json` prints, as a dictionary. Its entry `notes`
    /// lists the warnings, and the values that the chips rounded or clipped.
    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        plain(py, &py.detach(|| self.inner.summary()))
    }

    /// Runs to the end of the experiment.
    ///
    /// If a function `reward(trial, simulation)` is given, it judges the trials in place of the
    /// environment's task. It is called at the end of each trial, returns that trial's reward, and
    /// may change the simulation.
    #[pyo3(signature = (*, reward=None))]
    fn run(this: &Bound<Self>, reward: Option<&Bound<PyAny>>) -> PyResult<()> {
        running::run(this, None, reward)
    }

    /// Runs up to and including the biological time `time_ms`. `reward` is as for `run`.
    #[pyo3(signature = (time_ms, *, reward=None))]
    fn run_until(this: &Bound<Self>, time_ms: f64, reward: Option<&Bound<PyAny>>) -> PyResult<()> {
        running::run(this, Some(time_ms), reward)
    }

    /// Runs on by `span_ms` of biological time. `reward` is as for `run`.
    #[pyo3(signature = (span_ms, *, reward=None))]
    fn run_for(this: &Bound<Self>, span_ms: f64, reward: Option<&Bound<PyAny>>) -> PyResult<()> {
        let now_ms = this.try_borrow()?.now_ms();
        running::run(this, Some(now_ms + span_ms), reward)
    }

    /// Runs on by this many cycles of the clock whose edges the attribute `cycle` counts.
    fn step_cycles(this: &Bound<Self>, cycles: u64) -> PyResult<()> {
        running::step_cycles(this, cycles)
    }

    /// Returns two arrays with the time in ms and the neuron of each spike, in order of time.
    ///
    /// With `group`, only that group's spikes are returned, and its neurons count from 0. Without
    /// it, the neurons are numbered through all groups.
    #[pyo3(signature = (group=None))]
    fn spikes<'py>(&self, py: Python<'py>, group: Option<&str>) -> PyResult<SpikeArrays<'py>> {
        let neurons = group
            .map_or(Ok(0..usize::MAX), |name| internal::neurons_of(&self.inner, name))
            .or_raise()?;
        Ok(spike_arrays(py, self.inner.spikes(), neurons))
    }

    /// Returns the table that a probe has recorded. Its name is that of the probe's subject and
    /// kind, such as `cell.membrane`.
    fn trace(&self, py: Python, name: &str) -> PyResult<Trace> {
        Trace::new(py, self.inner.trace(name).or_raise()?)
    }

    /// Returns the spikes and traces so far and forgets them, so that a long run needs little
    /// memory.
    fn take_recording(&mut self, py: Python) -> PyResult<Recording> {
        Recording::new(py, &self.inner.take_recording())
    }

    /// Returns the state of one neuron of a group, as a dictionary with its voltage `v_mV`, its
    /// adaptation current `w_pA`, its conductances `g_exc_nS` and `g_inh_nS`, and `refractory`.
    fn neuron<'py>(
        &self,
        py: Python<'py>,
        group: &str,
        index: usize,
    ) -> PyResult<Bound<'py, PyDict>> {
        let (state, fields) = (self.inner.neuron(group, index).or_raise()?, PyDict::new(py));
        let analog = [
            ("v_mV", state.v_mV),
            ("w_pA", state.w_pA),
            ("g_exc_nS", state.g_exc_nS),
            ("g_inh_nS", state.g_inh_nS),
        ];
        analog.into_iter().try_for_each(|(name, value)| fields.set_item(name, value))?;
        fields.set_item("refractory", state.refractory).map(|()| fields)
    }

    /// Adds an input spike at each of the times, as if train `index` of the stimulus had sent it.
    /// These spikes bypass the link from the host, so its bandwidth does not limit them.
    fn inject(&mut self, stimulus: &str, index: usize, times_ms: Numbers) -> PyResult<()> {
        let times = self.future(&times_ms)?;
        times.into_iter().try_for_each(|time| self.inner.inject(stimulus, index, time)).or_raise()
    }

    /// Makes one neuron of a group fire at each of the times, even if it is refractory.
    fn fire(&mut self, group: &str, index: usize, times_ms: Numbers) -> PyResult<()> {
        let times = self.future(&times_ms)?;
        times.into_iter().try_for_each(|time| self.inner.fire(group, index, time)).or_raise()
    }

    /// Sets a constant current that flows into one neuron of a group from its next step on, in
    /// addition to its other currents.
    fn set_current(&mut self, group: &str, index: usize, current_pA: f64) -> PyResult<()> {
        self.inner.set_current(group, index, current_pA).or_raise()
    }

    /// Returns the weight levels of a synapse block or a projection, in the order of `connections`.
    /// A level is a weight as the chip stores it, from 0 to 15 at four bits.
    fn weights<'py>(&self, py: Python<'py>, block: &str) -> PyResult<Array<'py, f64>> {
        Ok(PyArray1::from_vec(py, self.inner.weights(block).or_raise()?))
    }

    /// Sets the weight levels of a synapse block or a projection, in the order of `connections`. A
    /// single number serves for all synapses. If any level is out of range, none is changed.
    fn set_weights(&mut self, block: &str, levels: Numbers) -> PyResult<()> {
        let count =
            if levels.ndim() == 0 { self.inner.weights(block).or_raise()?.len() } else { 1 };
        self.inner.set_weights(block, &listed("levels", &levels)?.repeat(count)).or_raise()
    }

    /// Describes the synapses of a block or a projection, as a dictionary of arrays with an entry
    /// for each synapse.
    ///
    /// `source` and `target` are the indices of its sender and its neuron. `chip`, `spikey_half`,
    /// `row` and `column` give its place; `chip` is -1 unless it is on a wafer, and `spikey_half`
    /// is -1 unless it is on a Spikey. `level` is its weight as the chip stores it, `weight_nS` the
    /// conductance of that level, and `delay_ms` its delay.
    fn connections<'py>(&self, py: Python<'py>, block: &str) -> PyResult<Bound<'py, PyDict>> {
        let (all, arrays) = (self.inner.connections(block).or_raise()?, PyDict::new(py));
        let whole = |name, of: fn(&Connection) -> i64| {
            arrays.set_item(name, PyArray1::from_iter(py, all.iter().map(of)))
        };
        let real = |name, of: fn(&Connection) -> f64| {
            arrays.set_item(name, PyArray1::from_iter(py, all.iter().map(of)))
        };
        whole("source", |one| one.source as i64)?;
        whole("target", |one| one.target as i64)?;
        whole("chip", |one| one.chip.map_or(-1, |chip| chip.index() as i64))?;
        whole("spikey_half", |one| one.spikey_half.map_or(-1, |half| half as i64))?;
        whole("row", |one| one.row.index() as i64)?;
        whole("column", |one| one.column.index() as i64)?;
        real("level", |one| one.level)?;
        real("weight_nS", |one| one.weight_nS)?;
        real("delay_ms", |one| one.delay.as_ms())?;
        Ok(arrays)
    }

    /// On a wafer, chooses the chip that rows, drivers, registers, variables and `send` refer to.
    fn focus(&mut self, chip: usize) -> PyResult<()> {
        self.inner.focus(ChipId::new(chip).or_raise()?).or_raise()
    }

    /// On a Spikey, chooses the half that rows, columns and drivers refer to: 0 for the left, 1 for the right.
    fn focus_half(&mut self, half: usize) -> PyResult<()> {
        let halves = [vwafer::SpikeyHalf::Left, vwafer::SpikeyHalf::Right];
        let missing =
            || crate::convert::refusal(format!("there is no half {half}; allowed are 0 and 1"));
        self.inner.focus_half(*halves.get(half).ok_or_else(missing)?).or_raise()
    }

    /// Returns the weight level of the synapse in this row and column of the chip in focus.
    fn weight(&self, row: usize, column: usize) -> PyResult<f64> {
        let (row, column) = place(row, column)?;
        self.inner.weight(row, column).or_raise()
    }

    /// Sets the weight level of the synapse in this row and column of the chip in focus, at once.
    fn set_weight(&mut self, row: usize, column: usize, level: f64) -> PyResult<()> {
        let (row, column) = place(row, column)?;
        self.inner.set_weight(row, column, level).or_raise()
    }

    /// Returns what a synapse has summed up of its causal and of its acausal spike pairs. The unit
    /// is what one pair with an interval of zero adds.
    fn capacitors(&self, row: usize, column: usize) -> PyResult<(f64, f64)> {
        let (row, column) = place(row, column)?;
        self.inner.capacitors(row, column).map(|both| (both.causal, both.acausal)).or_raise()
    }

    /// Sets a synapse's causal and acausal sums at once, in the unit that `capacitors` returns.
    fn set_capacitors(
        &mut self,
        row: usize,
        column: usize,
        causal: f64,
        acausal: f64,
    ) -> PyResult<()> {
        let (row, column) = place(row, column)?;
        self.inner.set_capacitors(row, column, Capacitors { causal, acausal }).or_raise()
    }

    /// Returns the state of short-term plasticity that a synapse driver keeps for the sender with
    /// this address. It is 0 after a long rest, and each spike moves it toward 1.
    fn stp_state(&self, driver: usize, address: usize) -> PyResult<f64> {
        self.inner
            .stp_state(Driver::new(driver).or_raise()?, Address::new(address).or_raise()?)
            .or_raise()
    }

    /// Reads a register of the "top" or "bottom" synapse controller, or of the "mergers".
    fn read_register(&mut self, unit: &str, offset: u16) -> PyResult<u32> {
        self.inner.read_register(self::unit(unit)?, offset).or_raise()
    }

    /// Writes a register of a unit that `read_register` can read. A command that is written takes
    /// effect only when the simulation has run through its cycles.
    fn write_register(&mut self, unit: &str, offset: u16, word: u32) -> PyResult<()> {
        self.inner.write_register(self::unit(unit)?, offset, word).or_raise()
    }

    /// Sends a word to the mailbox of the plasticity processor on the chip in focus.
    fn send(&mut self, py: Python, word: i32) -> PyResult<()> {
        crate::logs::during(py, || self.inner.send(word))?.or_raise()
    }

    /// Returns one of the plasticity program's global variables, as signed 32-bit words.
    fn variable<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Array<'py, i32>> {
        Ok(PyArray1::from_vec(py, self.inner.variable(name).or_raise()?))
    }

    /// Sets all words of one of the plasticity program's global variables, at once.
    fn set_variable(&mut self, name: &str, words: Vec<i32>) -> PyResult<()> {
        self.inner.set_variable(name, &words).or_raise()
    }

    fn __repr__(&self) -> String {
        format!("<vwafer.Simulation {:?} at {} ms>", self.inner.experiment().title, self.now_ms())
    }

    fn _play(&mut self, trains: Vec<(String, usize, PyRef<Train>, f64)>) -> PyResult<()> {
        let trains = trains
            .iter()
            .map(|(name, index, train, delay_ms)| (&**name, *index, &train.0, *delay_ms));
        internal::play(&mut self.inner, &trains.collect::<Vec<_>>()).or_raise()
    }

    /// Puts the probes of the experiment `holder` in place of this simulation's own.
    fn _set_probes(&mut self, holder: &Experiment) -> PyResult<()> {
        internal::set_probes(&mut self.inner, &holder.0.probes).or_raise()
    }

    fn _take_parameters_of(&mut self, fresh: &Self) -> PyResult<()> {
        internal::take_parameters_of(&mut self.inner, &fresh.inner).or_raise()
    }

    fn _set_states(
        &mut self,
        group: &str,
        variable: &str,
        indices: Vec<usize>,
        values: Numbers,
    ) -> PyResult<()> {
        let values = indices.into_iter().zip(listed("values", &values)?);
        internal::set_states(&mut self.inner, group, variable, values).or_raise()
    }

    fn _set_conductances(&mut self, block: &str, weights_nS: Numbers) -> PyResult<(usize, usize)> {
        internal::set_conductances(&mut self.inner, block, &listed("weights_nS", &weights_nS)?)
            .or_raise()
    }

    /// Runs to each of the times in turn, and then gives the neurons the currents in that time's
    /// row.
    fn _run_currents(
        this: &Bound<Self>,
        neurons: Vec<(String, usize)>,
        times_ms: PyReadonlyArray1<f64>,
        currents_pA: PyReadonlyArray2<f64>,
    ) -> PyResult<()> {
        for (&time_ms, row) in times_ms.as_array().iter().zip(currents_pA.as_array().rows()) {
            running::run(this, Some(time_ms), None)?;
            let mut own = this.try_borrow_mut()?;
            neurons
                .iter()
                .zip(row)
                .try_for_each(|((group, index), &pA)| own.set_current(group, *index, pA))?;
            drop(own);
            this.py().check_signals()?;
        }
        Ok(())
    }
}

impl Simulation {
    /// All are checked first, so that a bad one changes nothing.
    fn future(&self, times_ms: &Numbers) -> PyResult<Vec<BioTime>> {
        let times = listed("times_ms", times_ms)?.into_iter().map(BioTime::ms);
        times
            .map(|time| internal::check_future(&self.inner, time).map(|()| time).or_raise())
            .collect()
    }
}

/// A spike train for `Simulation._play`.
#[pyclass(module = "vwafer._core", frozen)]
pub struct Train(internal::Train);

#[pymethods]
impl Train {
    #[staticmethod]
    fn listed(times_ms: Numbers) -> PyResult<Self> {
        internal::Train::listed(listed("times_ms", &times_ms)?).map(Self).or_raise()
    }

    #[staticmethod]
    fn poisson(rate_hz: f64, start_ms: f64, stop_ms: f64, seeds: Vec<u64>) -> PyResult<Self> {
        internal::Train::poisson(rate_hz, start_ms, stop_ms, &seeds).map(Self).or_raise()
    }

    fn times_ms<'py>(&self, py: Python<'py>, until_ms: f64) -> Array<'py, f64> {
        PyArray1::from_vec(py, self.0.times_ms(until_ms))
    }
}
