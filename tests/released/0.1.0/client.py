"""A user's script, written against release 0.1.0. Never edit it: later releases must still run it.

Its argument is the folder tests/formats. It writes into the present folder.
"""

import copy
import math
import pickle
import sys
from pathlib import Path

import numpy as np

import vwafer
import vwafer.pynn as sim

FORMATS = Path(sys.argv[1])
ONE_SYNAPSE = """(
    version: 1, duration_s: 2, hardware: (weight_rounding: true, controller_rate: Hz(1)),
    chip: (
        neurons: [(name: "cell", circuits: 0)],
        synapses: [(from: "input", to: "cell", rows: 0, weights: 7, step_nS: 0.1)],
        plasticity: (rule: Steps, threshold: 3),
    ),
    stimuli: [(name: "input", spikes: Times(ms: []))],
    probes: [Membrane(of: "cell", every_ms: 10)],
)"""


def step_a_plastic_synapse() -> None:
    experiment = vwafer.Experiment.from_ron(ONE_SYNAPSE)
    assert pickle.loads(pickle.dumps(experiment)) == experiment
    assert vwafer.Experiment.from_ron(experiment.to_ron()).duration_s == 2
    chip = vwafer.Simulation(experiment, threads=1)
    times_ms = np.arange(100.0, 600.0, 100.0)
    chip.inject("input", 0, times_ms)
    chip.fire(group="cell", index=0, times_ms=times_ms + 10)
    chip.run_until(900)
    causal, _acausal = chip.capacitors(0, 0)
    assert math.isclose(causal, 5 * math.exp(-0.5), abs_tol=1e-3)
    branch = copy.deepcopy(chip)
    branch.set_capacitors(0, 0, causal=0, acausal=0)
    chip.save("half.vws")
    resumed = vwafer.Simulation.load(Path("half.vws"))
    for each in (chip, branch, resumed):
        each.run_for(200)
    assert [each.weight(0, 0) for each in (chip, branch, resumed)] == [8, 7, 8]

    chip.set_weights("input", chip.weights("input") // 2)
    connections = chip.connections("input")
    assert connections["level"].tolist() == [4]
    assert set(connections) >= {"source", "target", "chip", "row", "column", "weight_nS", "delay_ms"}
    assert set(chip.neuron("cell", 0)) >= {"v_mV", "w_pA", "g_exc_nS", "g_inh_nS", "refractory"}
    spike_times, neurons = chip.spikes("cell")
    assert (spike_times.dtype, neurons.dtype, len(neurons)) == (np.float64, np.int64, 5)
    membrane = chip.trace("cell.membrane")
    assert (membrane.unit, membrane.columns) == ("mV", ["n0"])
    assert membrane.values.shape == (len(membrane.times_ms), 1)
    summary = chip.summary()
    assert (summary["partial"], summary["output_spikes"], summary["groups"][0]["name"]) == (True, 5, "cell")
    assert list(chip.take_recording().traces) == ["cell.membrane"]
    chip.reset()
    assert (chip.now_ms, chip.weight(0, 0)) == (0, 7)


def write_a_weight_through_the_registers() -> None:
    chip = vwafer.Simulation(vwafer.Experiment.from_ron("(version: 1, duration_s: 1)"))
    chip.write_register("bottom", 0x4200, 0xF000_0000)
    chip.write_register("bottom", 0x4000, 3 | 1 << 6)
    chip.step_cycles(24)
    assert (chip.cycle, chip.weight(row=224, column=0)) == (24, 15)


def reward_and_check_a_program() -> None:
    experiment = vwafer.Experiment.load(FORMATS / "v1/with-program.ron")
    chip = vwafer.Simulation(experiment)
    chip.set_variable("gain", [4])
    assert chip.variable("gain").tolist() == [4]
    spikes = []

    def reward(trial: vwafer.Trial, _chip: vwafer.Simulation) -> float:
        spikes.append(len(trial.trains_ms("cell")[0]))
        return 1.0

    chip.run(reward=reward)
    assert spikes == [1, 1]
    assert vwafer.check(experiment, threads=1)["yield"] == 1
    assert vwafer.check_program(FORMATS / "v1/program.elf", max_cycles=20_000)["passed"]


def sweep_explain_and_replay() -> None:
    experiment = vwafer.Experiment.from_ron(ONE_SYNAPSE).copy()
    experiment.set("duration_s", 0.1)
    path = "chip.neurons.cell.i_offset_pA"
    rows = vwafer.sweep(experiment, {path: [0, 500]}, seeds=2)
    assert [(row[path], row["cell.rate_hz"] > 0) for row in rows] == 2 * [(0, False)] + 2 * [(500, True)]
    assert all(row["error"] is None and "seed" in row for row in rows)
    ranking = vwafer.explain(experiment, metric="cell.rate_hz", seeds=2, threads=1)
    assert "weight_rounding" in [limit["switch"] for limit in ranking["limits"]]
    comparison = vwafer.replay(FORMATS / "v1/recording.ron", chips=1, overrides={"seed": 2})
    assert (comparison["title"], comparison["figures"][0]["name"]) == ("A sample", "spikes")


def handle_an_error() -> None:
    try:
        vwafer.Experiment.from_ron("(version: 1,\n no_such_field: 2)")
    except vwafer.Error as error:
        assert (error.line, error.column) == (2, 2)
        assert error.message in str(error) and error.file and hasattr(error, "field")
    else:
        raise AssertionError("an unknown field was taken")


def run_a_pynn_network() -> None:
    sim.setup(timestep=0.1, chip="Hicann", preset="Ideal")
    cell = sim.IF_cond_exp(cm=0.2, tau_m=10, tau_refrac=8, tau_syn_E=2, v_thresh=-55, v_reset=-75)
    cells = sim.Population(4, cell, label="cells")
    kick = sim.Population(8, sim.SpikeSourceArray(spike_times=[[10 + 0.1 * i] for i in range(8)]))
    synapse = sim.StaticSynapse(weight=0.01)
    projection = sim.Projection(kick, cells[:2], sim.AllToAllConnector(), synapse, receptor_type="excitatory")
    sim.DCSource(amplitude=0.5, start=30, stop=50).inject_into(cells[3:])
    cells.record(["spikes", "v"])
    sim.run(50)
    assert math.isclose(sim.get_current_time(), 50)
    segment = cells.get_data().segments[0]
    assert [len(train) > 0 for train in segment.spiketrains] == [True, True, False, True]
    assert segment.filter(name="v")[0].shape[1] == 4
    assert len(projection.get("weight", format="list")) == 16
    assert sim.get_summary()["neurons"] == 4
    sim.end()


step_a_plastic_synapse()
write_a_weight_through_the_registers()
reward_and_check_a_program()
sweep_explain_and_replay()
handle_an_error()
run_a_pynn_network()
print("done")
