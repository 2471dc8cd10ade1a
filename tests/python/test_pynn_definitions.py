"""A script gets what PyNN defines, or a warning that says how far off it is."""

import importlib
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import vwafer.pynn as sim

quiet = pytest.mark.filterwarnings("ignore::vwafer.pynn.HardwareWarning")


def signal(cells):
    return cells.get_data().segments[-1].analogsignals[0].magnitude


def one_input(cell, synapse, times=(10.0,), **keywords):
    source, cells = sim.Population(1, sim.SpikeSourceArray(spike_times=times)), sim.Population(1, cell)
    return cells, sim.Projection(source, cells, sim.AllToAllConnector(), synapse, **keywords)


def test_lists_of_get_and_set_go_source_by_source_also_with_double_connections():
    sim.setup()
    cells = sim.Population(3, sim.IF_cond_exp())
    link = sim.Projection(cells, cells, sim.FromListConnector([(1, 0), (0, 2), (1, 0), (0, 1)]))
    link.set(weight=[1e-3, 2e-3, 3e-3, 4e-3])
    assert link.get("weight", "list") == [(0, 1, 1e-3), (0, 2, 2e-3), (1, 0, 3e-3), (1, 0, 4e-3)]


def test_a_connection_without_a_delay_does_not_inherit_anothers():
    sim.setup(overrides={"hardware.routed_delays": True})
    prompt, link = one_input(sim.IF_cond_exp(), sim.StaticSynapse(weight=0.01))
    late = sim.Population(1, sim.IF_cond_exp())
    sim.Projection(link.pre, late, sim.AllToAllConnector(), sim.StaticSynapse(weight=0.01, delay=20))
    prompt.record("gsyn_exc")
    with pytest.warns(sim.HardwareWarning, match="in place of 20"):
        sim.run(40)
    assert 100 < signal(prompt).argmax() < 110


def test_an_ideal_wafer_keeps_each_delay_of_sources_and_of_neurons():
    sim.setup()
    sender, link = one_input(sim.IF_cond_exp(tau_refrac=50), sim.StaticSynapse(weight=9.0))
    targets, delays_ms = sim.Population(6, sim.IF_cond_exp()), np.array([0.1, 0.4, 12.5])
    for pre, first in [(link.pre, 0), (sender, 3)]:
        listed = [(0, first + index, 0.001, delay) for index, delay in enumerate(delays_ms)]
        own = sim.Projection(pre, targets, sim.FromListConnector(listed))
    sender.record("spikes")
    targets.record("gsyn_exc")
    sim.run(30)
    (fired_ms,) = sender.get_data().segments[0].spiketrains[0].magnitude
    # A sample at the instant of an input is from before the jump.
    arrivals_ms = 0.1 * (signal(targets).argmax(axis=0) - 1)
    np.testing.assert_allclose(arrivals_ms, [*(10 + delays_ms), *(fired_ms + delays_ms)], atol=1e-6)
    assert own.get("delay", "list", with_address=False) == pytest.approx(delays_ms)


def rounded_network():
    sim.setup(overrides={"hardware.weight_rounding": True, "hardware.link_bandwidth": True})
    sources, cells = sim.Population(100, sim.SpikeSourcePoisson(rate=1)), sim.Population(5, sim.IF_cond_exp())
    weights = np.random.default_rng(1).uniform(1e-3, 6e-3, (100, 5))
    link = sim.Projection(sources, cells, sim.AllToAllConnector(), sim.StaticSynapse(weight=weights))
    sim.run(1)
    return link, link.get(["weight", "delay"], "list")


@quiet
def test_a_second_setup_gives_the_same_network():
    assert rounded_network()[1] == rounded_network()[1]


@quiet
def test_a_network_keeps_its_place_while_only_its_input_changes():
    link, before = rounded_network()
    sim.reset()
    link.pre.set(rate=200)
    link.post.set(i_offset=0.1)
    sim.run(1)
    assert link.get(["weight", "delay"], "list") == before


@quiet
def test_links_have_room_for_sources_that_get_their_rate_later():
    sim.setup(overrides={"hardware.link_bandwidth": True})
    sources, cells = sim.Population(400, sim.SpikeSourcePoisson(rate=0)), sim.Population(2, sim.IF_cond_exp())
    sim.Projection(sources, cells, sim.FixedNumberPreConnector(50), sim.StaticSynapse(weight=1e-4))
    sim.run(1)
    sources.set(rate=10)
    sim.run(500)
    events = sim.get_summary()["events"]
    sim.end()
    assert events["sent"] > 1500 and events["dropped"] < 0.02 * events["sent"]


def test_a_change_of_one_source_leaves_the_spikes_of_another_alone():
    def conductance(changes):
        sim.setup()
        steady, changing = (sim.Population(5, sim.SpikeSourcePoisson(rate=200)) for _ in range(2))
        cell = sim.Population(1, sim.IF_cond_exp())
        for source, receptor in [(steady, "excitatory"), (changing, "inhibitory")]:
            synapse = sim.StaticSynapse(weight=1e-3, delay=3)
            sim.Projection(source, cell, sim.AllToAllConnector(), synapse, receptor_type=receptor)
        cell.record("gsyn_exc")
        for rate in range(10):
            sim.run(10)
            if changes:
                changing.set(rate=rate)
        return signal(cell)

    np.testing.assert_array_equal(conductance(True), conductance(False))


@pytest.mark.parametrize("chip", ["Hicann", "SpikeyV5"])
def test_an_ideal_weight_grows_freely_and_conducts_pynns_charge(chip):
    sim.setup(chip=chip)
    cell, link = one_input(sim.IF_cond_exp(tau_syn_E=5, v_thresh=np.inf), sim.StaticSynapse(weight=0))
    cell.record("gsyn_exc")
    for weight in (0.001, 0.05):
        sim.run(1)
        link.set(weight=weight)
    sim.run(100)
    assert 0.1 * signal(cell).sum() == pytest.approx(0.05 * 5, rel=0.02)
    assert link.get("weight", "list")[0][2] == pytest.approx(0.05)


@quiet
def test_a_rounded_weight_is_bounded_in_microsiemens_and_does_not_vanish_in_silence():
    link, _ = rounded_network()
    link.set(weight=1e-5)
    with pytest.warns(sim.HardwareWarning, match=r"\d+ of 500 weights became level 0"):
        sim.run(1)
    link.set(weight=0.5)
    with pytest.raises(sim.HardwareLimitError, match=r"0\.5 µS is asked .* 0 to 0\.00\d+ µS.*max_nS"):
        sim.run(1)


@pytest.mark.parametrize("chip", ["Hicann", "SpikeyV5"])
def test_a_spike_that_is_under_way_keeps_its_weight(chip):
    sim.setup(chip=chip)
    cell, link = one_input(
        sim.IF_cond_exp(tau_syn_E=1e6), sim.StaticSynapse(weight=1e-3, delay=5), [10, 10.1]
    )
    cell.record("gsyn_exc")
    sim.run(10)
    link.set(weight=4e-3)
    sim.run(2)
    assert link[0].weight == pytest.approx(4e-3)
    sim.run(8)
    np.testing.assert_allclose(signal(cell)[150:153, 0], [0, 1e-3, 5e-3], atol=1e-7)


def test_an_ideal_spikey_keeps_the_delay_and_the_time_constant_of_each_target():
    sim.setup(chip="SpikeyV5")
    sender, _ = one_input(sim.IF_cond_exp(tau_refrac=50), sim.StaticSynapse(weight=9.0))
    targets, delays_ms = sim.Population(3, sim.IF_cond_exp(tau_syn_E=[1, 4, 9])), np.array([0.1, 0.4, 12.5])
    sim.Projection(
        sender, targets, sim.AllToAllConnector(), sim.StaticSynapse(weight=1e-3, delay=delays_ms[None])
    )
    sender.record("spikes")
    targets.record("gsyn_exc")
    sim.run(30)
    targets[2].tau_syn_E = 2
    sim.run(1)
    (fired_ms,), values = sender.get_data().segments[0].spiketrains[0].magnitude, signal(targets)
    np.testing.assert_allclose(0.1 * (values.argmax(axis=0) - 1), fired_ms + delays_ms, atol=1e-6)
    np.testing.assert_allclose(values.max(axis=0), 1e-3 * np.exp(-0.1 / np.array([1, 4, 9])), rtol=1e-5)
    assert values[310, 2] / values[300, 2] == pytest.approx(math.exp(-1 / 2), rel=1e-4)


@pytest.mark.parametrize("solver", ["Grid", "Precise"])
def test_each_state_variable_can_be_initialised_at_the_start_and_between_runs(solver):
    sim.setup(overrides={"solver": solver})
    cells = sim.Population(2, sim.EIF_cond_exp_isfa_ista(a=0, tau_w=20, tau_syn_I=10, delta_T=0))
    cells.initialize(w=[0.1, -0.2], gsyn_inh=0.003)
    cells.record(["v", "w", "gsyn_inh"])
    sim.run(10)
    cells[1:].initialize(w=0.05, v=-60)
    sim.run(10)
    found = {one.name: one.magnitude for one in cells.get_data().segments[0].analogsignals}
    decay = math.exp(-0.5)
    expected = [[0.1, -0.2], [0.1 * decay, -0.2 * decay], [0.1 * decay**2, 0.05 * decay]]
    np.testing.assert_allclose(found["w"][::100], expected, rtol=1e-4)
    np.testing.assert_allclose(found["gsyn_inh"][200], 0.003 * math.exp(-2), rtol=1e-4)
    assert found["v"][101, 1] == pytest.approx(-60, abs=0.2)


def test_the_default_solver_says_how_late_an_adaptive_spike_comes():
    def first_spike_ms(**overrides):
        sim.setup(overrides=overrides)
        cell = sim.Population(1, sim.EIF_cond_exp_isfa_ista(i_offset=1.0, v_spike=-30))
        cell.record("spikes")
        sim.run(30)
        return float(cell.get_data().segments[0].spiketrains[0][0])

    with pytest.warns(sim.HardwareWarning, match=r"about 0\.3 ms late"):
        late_ms = first_spike_ms()
    assert late_ms - first_spike_ms(solver="Precise") == pytest.approx(0.3, abs=0.11)


def test_a_switch_can_be_given_as_text():
    sim.setup(overrides={"hardware.routed_delays": "false"})
    _, link = one_input(sim.IF_cond_exp(), sim.StaticSynapse(weight=0.01, delay=3))
    own = sim.Projection(link.post, link.post, sim.AllToAllConnector(), sim.StaticSynapse(delay=7))
    sim.run(0)
    assert own[0].delay == pytest.approx(7)


@quiet
def test_weak_depression_does_not_hold_potentiation_back():
    sim.setup()
    times = 200.0 + 300 * np.arange(30)
    rule = sim.SpikePairRule(A_plus=0.02, A_minus=0.002)
    synapse = sim.STDPMechanism(rule, sim.AdditiveWeightDependence(0, 0.001), weight=0.0002)
    cell, link = one_input(sim.IF_cond_exp(cm=0.2, tau_m=5, tau_refrac=20, tau_syn_E=1), synapse, times - 10)
    teacher = sim.Population(1, sim.SpikeSourceArray(spike_times=times - 0.5))
    sim.Projection(teacher, cell, sim.AllToAllConnector(), sim.StaticSynapse(weight=0.2))
    sim.run(times[-1] + 100)
    growth = link.get("weight", "array")[0, 0] / 0.001 - 0.2
    assert growth == pytest.approx(30 * 0.02 * math.exp(-0.5), abs=0.08)


def test_an_ideal_wafer_chains_as_many_drivers_as_one_sender_needs():
    sim.setup()
    cells = sim.Population(2, sim.IF_cond_exp())
    sim.Projection(cells, cells, sim.FromListConnector([(0, 1)] * 4000), sim.StaticSynapse(weight=1e-3))
    sim.run(0)
    assert sim.get_summary()["mapping"]["realised"] == 4000


def test_an_adex_cell_without_a_slope_fires_at_its_threshold():
    sim.setup()
    cell = sim.Population(1, sim.EIF_cond_exp_isfa_ista(i_offset=1.0, delta_T=0))
    cell.record("spikes")
    sim.run(500)
    assert cell.mean_spike_count() == 18  # as in NEST


def test_a_step_that_is_no_whole_number_of_ticks_has_all_its_samples():
    sim.setup(timestep=2**-8)
    cell = sim.Population(1, sim.IF_cond_exp(i_offset=0.5))
    cell.record("v")
    sim.run(10)
    expected = -65 + 10 * (1 - np.exp(-np.arange(2561) * 2**-8 / 20))
    np.testing.assert_allclose(signal(cell)[:, 0], expected, atol=1e-4)


def test_a_rest_near_zero_and_an_endless_source_are_no_mistakes():
    sim.setup()
    cell = sim.Population(1, sim.IF_cond_exp(v_rest=-0.1, v_reset=10, v_thresh=20))
    source = sim.Population(1, sim.SpikeSourcePoisson(rate=1000, duration=np.inf))
    sim.Projection(source, cell, sim.AllToAllConnector())
    sim.run(50)
    assert sim.get_summary()["events"]["sent"] > 20


def test_a_spikeys_message_names_the_cell():
    sim.setup(chip="SpikeyV5", overrides={"hardware.parameter_range": True})
    sim.Population(2, sim.IF_cond_exp(cm=0.2, tau_m=10, e_rev_E=-35))
    sim.Population(3, sim.IF_cond_exp(cm=0.2, tau_m=10, e_rev_E=-35, tau_refrac=[1, 50, 1]))
    with pytest.warns(
        sim.HardwareWarning, match=r"'population1', `tau_refrac` is clipped: 50 .* in neuron 1\b"
    ):
        sim.run(0)


def test_messages_have_the_units_of_the_script_and_name_the_cell():
    sim.setup(overrides={"hardware.parameter_range": True})
    sim.Population(3, sim.EIF_cond_exp_isfa_ista(b=[0.05, 0.05, 0.5], tau_refrac=2, delta_T=1))
    with pytest.warns(sim.HardwareWarning) as caught:
        sim.run(0)
    (text,) = (str(one.message) for one in caught if "`b` is clipped" in str(one.message))
    assert "0.5 became 0.0" in text and "neuron 2" in text


def test_the_back_end_is_found_by_name_and_a_star_brings_the_missing_models():
    assert importlib.import_module("pyNN.vwafer") is sim
    names = {name: getattr(sim, name) for name in sim.__all__}
    assert {"NativeRNG", "record_v", "record_gsyn"} <= names.keys() and "set" not in names
    sim.setup()
    with pytest.raises(sim.HardwareLimitError, match="no Izhikevich"):
        names["Izhikevich"]()
    with pytest.raises(sim.HardwareLimitError, match="convert_cells=True"):
        names["IF_curr_alpha"]()


def test_the_back_end_is_found_by_name_where_pynn_lies_in_another_folder():
    """`addsitedir` reads the folder's .pth files, as Python does for each `site-packages`."""
    folder = Path(__file__).parents[2] / "python"
    script = f"import site; site.addsitedir({str(folder)!r})\nimport pyNN.vwafer as sim; print(sim.__name__)"
    outcome = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert outcome.stdout == "vwafer.pynn\n", outcome.stderr


@pytest.mark.parametrize(
    ("kind", "receptor", "weight", "charge_pC"),
    [
        ("IF_curr_exp", "excitatory", 0.1, 0.1 * 2),
        ("IF_curr_alpha", "inhibitory", -0.1, -0.1 * 2 * math.e),
        ("IF_cond_alpha", "excitatory", 0.001, 0.001 * 65 * 2 * math.e),
    ],
)
def test_a_converted_cell_gets_the_charge_of_the_original(kind, receptor, weight, charge_pC):
    sim.setup(convert_cells=True)
    with pytest.warns(sim.HardwareWarning, match=f"{kind} is converted"):
        cell_type = getattr(sim, kind)(tau_syn_E=2, tau_syn_I=2, tau_m=10, cm=1)
    cell, link = one_input(cell_type, sim.StaticSynapse(weight=weight), receptor_type=receptor)
    cell.record("v")
    sim.run(150)
    assert 0.1 * (signal(cell) + 65).sum() / 10 == pytest.approx(charge_pC, rel=0.02)
    assert link.get("weight", "list")[0][2] == pytest.approx(weight)


def test_a_delay_between_two_steps_is_rounded_to_the_nearer_one():
    sim.setup()
    cell, link = one_input(sim.IF_cond_exp(), sim.StaticSynapse(weight=0.01, delay=1.24))
    cell.record("gsyn_exc")
    sim.run(20)
    assert link[0].delay == pytest.approx(1.2) and signal(cell).argmax() - 1 == 112


def test_a_cell_without_a_leak_that_fires_only_once_runs_with_a_warning():
    sim.setup()
    cell = sim.Population(1, sim.IF_cond_exp(tau_m=np.inf, tau_refrac=1e9, i_offset=0.1))
    cell.record("spikes")
    with pytest.warns(sim.HardwareWarning, match=r"`tau_(m|refrac)`: .* ms became 1e\+06 in neuron 0"):
        sim.run(500)
    # 0.1 nA charges 1 nF by 15 mV in 150 ms.
    assert cell.get_data().segments[0].spiketrains[0].magnitude == pytest.approx([150], abs=0.11)
