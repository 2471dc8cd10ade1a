"""Runs, resets, and what may change between them."""

import neo
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import vwafer.pynn as sim

MACHINES = [
    {},
    {"overrides": {"hardware.link_bandwidth": True}},
    {"chip": "SpikeyV5"},
    {"chip": "SpikeyV5", "overrides": {"hardware.link_bandwidth": True}},
]


def signal(cells, name="v", segment=-1):
    return cells.get_data().segments[segment].filter(name=name)[0].magnitude


def trains(cells, segment=-1):
    return [train.magnitude.tolist() for train in cells.get_data().segments[segment].spiketrains]


def driven(source, size=1, **synapse):
    inputs, cells = sim.Population(size, source), sim.Population(size, sim.IF_cond_exp(), label="cells")
    synapse = sim.StaticSynapse(**{"weight": 0.01} | synapse)
    cells.record(["v", "gsyn_exc"])
    inputs.record("spikes")
    return inputs, cells, sim.Projection(inputs, cells, sim.OneToOneConnector(), synapse, label="drive")


@pytest.mark.parametrize("machine", MACHINES)
def test_it_does_not_matter_how_a_run_is_cut(machine):
    def run(spans):
        sim.setup(**machine)
        inputs, cells, _ = driven(sim.SpikeSourcePoisson(rate=100), size=3)
        if not machine:
            cells.inject(sim.NoisyCurrentSource(mean=0.1, stdev=0.3, dt=0.5))
            cells[1].inject(sim.ACSource(amplitude=0.2, start=3))
        for span in spans:
            sim.run(span)
        return signal(cells).tolist(), trains(inputs)

    assert run([300]) == run([0, 0.1, 0.2, 33.33, 0, 266.37])


@pytest.mark.parametrize("machine", MACHINES)
@pytest.mark.filterwarnings("ignore:.*events were lost")
def test_each_recorded_input_spike_is_sent_once_while_the_rate_changes(machine):
    sim.setup(**machine)
    inputs, _, _ = driven(sim.SpikeSourcePoisson(rate=200), size=4, weight=1e-4, delay=5.0)
    for step in range(100):
        sim.run(10.03)
        inputs[:2].set(rate=100 + step % 2)
    inputs.set(rate=0)
    sim.run(20)
    counts = list(inputs.get_spike_counts().values())
    assert counts == pytest.approx([100, 100, 200, 200], rel=0.3)
    assert sim.get_summary()["events"]["sent"] == sum(counts)


def test_poisson_sources_have_windows_of_their_own_and_follow_the_seed():
    def run(seed):
        sim.setup(rng_seed=seed)
        inputs = sim.Population(2, sim.SpikeSourcePoisson(rate=1000, start=[0, 500], duration=[200, 300]))
        inputs.record("spikes")
        sim.run(1000)
        sim.reset()
        sim.run(1000)
        return trains(inputs, 0), trains(inputs, 1)

    first, second = run(1)
    assert_allclose([(train[0], train[-1]) for train in first], [(0, 200), (500, 800)], atol=10)
    assert first != second
    assert run(1) == (first, second) != run(2)


def test_the_host_makes_up_a_source_delay_and_keeps_spikes_in_flight():
    sim.setup()
    inputs, cells, drive = driven(sim.SpikeSourceArray(spike_times=[9.0, 15.0]), delay=4.0)
    sim.run(10)
    inputs.set(spike_times=[20.0])
    sim.run(20)
    assert np.flatnonzero(np.diff(signal(cells, "gsyn_exc")[:, 0]) > 1e-6).tolist() == [130, 240]
    assert trains(inputs) == [[9, 20]]
    assert drive.get("delay", format="array") == pytest.approx(4)


@pytest.mark.parametrize("chip", ["Hicann", "SpikeyV5"])
def test_weights_are_written_between_runs_and_kept_by_a_reset(chip):
    sim.setup(chip=chip)
    _, cells, drive = driven(sim.SpikeSourceArray(spike_times=[1, 101]), size=2)
    sim.run(100)
    drive[1].weight = 0.004
    assert drive.get("weight", format="list", with_address=False) == pytest.approx([0.01, 0.004])
    sim.run(100)
    conductances = signal(cells, "gsyn_exc")
    assert conductances[1030] / conductances[30] == pytest.approx([1, 0.4], rel=1e-4)
    sim.reset()
    sim.run(10)
    assert signal(cells, "gsyn_exc")[30] == pytest.approx(conductances[1030], rel=1e-4)


def test_a_rounded_weight_above_its_row_needs_room():
    sim.setup(overrides={"hardware.weight_rounding": True})
    *_, drive = driven(sim.SpikeSourceArray())
    sim.run(1)
    drive.set(weight=0.02)
    with pytest.raises(sim.HardwareLimitError, match="0.02 µS is asked.*network.projections.drive.max_nS"):
        sim.run(1)
    sim.setup(overrides={"hardware.weight_rounding": True, "network.projections.drive.max_nS": 30})
    *_, drive = driven(sim.SpikeSourceArray())
    sim.run(1)
    drive.set(weight=0.02)
    sim.run(1)
    assert drive[0].weight == pytest.approx(0.02)


@pytest.mark.parametrize(
    ("change", "name"),
    [
        (lambda cells, drive: drive.set(delay=2), "a new `delay` for projection 'drive'"),
        (lambda cells, drive: driven(sim.SpikeSourceArray()), "the new projection 'drive'"),
    ],
)
def test_a_new_configuration_needs_a_reset(change, name):
    sim.setup()
    _, cells, drive = driven(sim.SpikeSourceArray(spike_times=[1]))
    sim.run(5)
    cells.set(tau_m=20)
    sim.run(5)
    change(cells, drive)
    with pytest.raises(sim.HardwareLimitError, match=f"{name}.* at 10 ms; call reset"):
        sim.run(10)
    sim.reset()
    assert sim.run(10) == 10
    assert len(cells.get_data().segments) == 2


@pytest.mark.parametrize("machine", [{}, {"chip": "SpikeyV5"}, {"overrides": {"solver": "Precise"}}])
def test_a_neuron_goes_on_from_its_state_with_new_parameters(machine):
    sim.setup(**machine)
    cells = sim.Population(2, sim.IF_cond_exp(cm=0.2, tau_m=10, i_offset=0.2))
    cells.record("v")
    sim.run(10)
    cells[1:].set(tau_m=40, v_rest=-70, cm=0.5, i_offset=0.1)
    sim.run(20)
    start = -55 - 10 * np.exp(-1)
    after_ms = np.arange(201) / 10
    assert_allclose(signal(cells)[100:, 0], -55 + (start + 55) * np.exp(-after_ms / 10), atol=1e-3)
    assert_allclose(signal(cells)[100:, 1], -62 + (start + 62) * np.exp(-after_ms / 40), atol=1e-3)


@pytest.mark.parametrize("solver", ["Grid", "Precise"])
@pytest.mark.filterwarnings("ignore:.*exponential upswing")
def test_conductances_adaptation_and_refractory_times_outlast_new_parameters(solver):
    def course(changes):
        sim.setup(overrides={"solver": solver})
        source = sim.Population(1, sim.SpikeSourceArray(spike_times=[1, 9]))
        cells = sim.Population(2, sim.EIF_cond_exp_isfa_ista(tau_refrac=5, tau_syn_E=10))
        sim.Projection(source, cells, sim.AllToAllConnector(), sim.StaticSynapse(weight=0.1, delay=2))
        sim.DCSource(amplitude=0.3).inject_into(cells)
        cells.record(["v", "w", "gsyn_exc"])
        for step in range(10):
            sim.run(2)
            # So slow a decay moves the first cell to other lanes of the solver, and back.
            cells[:1].set(**({"tau_w": [1e5, 144][step % 2], "cm": 0.2 + step / 50} if changes else {}))
        return [signal(cells, name) for name in ("v", "w", "gsyn_exc")]

    changed, steady = course(True), course(False)
    assert steady[1].max() > 0.1 and abs(changed[0] - steady[0])[:, 0].max() > 1
    for ours, theirs in zip(changed, steady, strict=True):
        assert_allclose(ours[:, 1], theirs[:, 1], rtol=1e-4, atol=1e-6)
    assert_allclose(changed[2], steady[2], rtol=1e-4, atol=1e-6)


@pytest.mark.filterwarnings("ignore::vwafer.pynn.HardwareWarning")
@pytest.mark.parametrize(
    "machine", [{"preset": "Realistic"}, {"chip": "SpikeyV5", "overrides": {"hardware.weight_curve": True}}]
)
def test_a_real_chip_and_a_spikeys_rows_take_new_parameters_only_after_a_reset(machine):
    sim.setup(**machine)
    cells = sim.Population(1, sim.IF_cond_exp(), label="cells")
    sim.run(5)
    cells.set(tau_syn_E=3)
    with pytest.raises(
        sim.HardwareLimitError, match="a new `tau_syn_E` for population 'cells' at 5 ms; call reset"
    ):
        sim.run(5)


def test_offset_currents_change_between_runs_and_back():
    sim.setup()
    cells = sim.Population(2, sim.IF_cond_exp(i_offset=0.1, tau_m=10))
    cells.record("v", sampling_interval=200)
    for offset in (0.1, 0.5, 0.1):
        cells[1].i_offset = offset
        sim.run(200)
    assert_allclose(signal(cells), [[-65, -65], [-64, -64], [-64, -60], [-64, -64]], atol=1e-3)


def test_each_cell_gets_its_own_noise_and_sources_add_up():
    sim.setup()
    cells = sim.Population(3, sim.IF_cond_exp())
    noise, steady = sim.NoisyCurrentSource(mean=0.2, stdev=0.4, dt=1.0), sim.DCSource(amplitude=0.1)
    noise.inject_into(cells[:2])
    steady.inject_into([cells[2], cells[2]])
    noise.record()
    cells.record("v")
    sim.run(2000)
    voltages, current = signal(cells)[2000:], noise.get_data().magnitude[:-1, 0]
    assert voltages.mean(axis=0) == pytest.approx([-61] * 3, abs=0.6)
    assert abs(np.corrcoef(voltages[:, :2].T)[0, 1]) < 0.4
    assert_array_equal(current, np.repeat(current[::10], 10))
    assert current.std() == pytest.approx(0.4 / np.sqrt(2), rel=0.1)


def test_recording_begins_late_and_clears_without_a_gap():
    sim.setup()
    cells, twins = (sim.Population(2, sim.IF_cond_exp(i_offset=[1.0, 2.0])) for _ in range(2))
    twins.record(["v", "spikes"])
    cells[:1].record(["v", "spikes"])
    sim.run(50)
    cells.record(["v", "spikes"])
    sim.run(50)
    first = cells.get_data(clear=True).segments[0]
    sim.run(50)
    sim.reset()
    whole, early = signal(twins), first.analogsignals[0].magnitude
    assert np.isnan(early[:500, 1]).all()
    assert_array_equal(early[:, 0], whole[:1001, 0])
    assert_array_equal(early[500:], whole[500:1001])
    assert_array_equal(signal(cells), whole[1000:])
    assert first.spiketrains[1].magnitude.tolist() + trains(cells)[1] == [
        t for t in trains(twins)[1] if t > 50
    ]


def test_end_writes_the_files():
    sim.setup()
    cells = sim.Population(1, sim.IF_cond_exp(i_offset=1.0))
    cells.record("spikes", to_file="spikes.pkl")
    sim.run(60)
    sim.end()
    assert neo.io.PickleIO("spikes.pkl").read_block().segments[0].spiketrains[0].magnitude.tolist() == [
        27.8,
        55.7,
    ]


@pytest.mark.filterwarnings("ignore:STDP on the chip")
def test_a_reset_takes_back_what_was_learnt():
    sim.setup()
    inputs = sim.Population(1, sim.SpikeSourceArray(spike_times=np.arange(20, 1000, 27.9)))
    cell = sim.Population(1, sim.IF_cond_exp(i_offset=1.0))
    rule = sim.STDPMechanism(sim.SpikePairRule(A_minus=0), sim.GutigWeightDependence(0, 1e-4), weight=2e-5)
    plastic = sim.Projection(inputs, cell, sim.AllToAllConnector(), rule)
    sim.run(1000)
    assert plastic[0].weight > 3e-5
    sim.reset()
    assert plastic[0].weight == 2e-5
