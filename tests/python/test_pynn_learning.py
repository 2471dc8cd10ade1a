"""Short-term plasticity and STDP follow PyNN's equations on ideal chips."""

import math

import numpy as np
import pytest

import vwafer.pynn as sim

quiet = pytest.mark.filterwarnings("ignore::vwafer.pynn.HardwareWarning")
PRE_MS, FORCED_MS = [10.0, 14.0, 52.0, 90.0, 95.5], [20.0, 49.0, 93.0]


def jumps(cells, tau_syn, column=0):
    """The rises of a recorded conductance, in µS."""
    values = cells.get_data().segments[-1].analogsignals[0].magnitude[:, column]
    rises = values[1:] * math.exp(0.1 / tau_syn) - values[:-1]
    return rises[rises > 1e-6]


def releases(times_ms, U, tau_rec, tau_facil, tau_syn, use=0.0):
    """PyNN's equations, spike by spike."""
    active, inactive = 0.0, 0.0
    for passed in np.diff(times_ms, prepend=0):
        slow, fast = math.exp(-passed / tau_rec), math.exp(-passed / tau_syn)
        inactive = inactive * slow + active * tau_rec / (tau_rec - tau_syn) * (slow - fast)
        active, use = active * fast, use * math.exp(-passed / tau_facil)
        use += U * (1 - use)
        yield (release := use * (1 - active - inactive))
        active += release


@pytest.mark.parametrize("chip", ["Hicann", "SpikeyV5"])
def test_each_connection_depresses_and_facilitates_with_its_own_values(chip):
    sim.setup(chip=chip)
    source = sim.Population(1, sim.SpikeSourceArray(spike_times=PRE_MS))
    cells = sim.Population(2, sim.IF_cond_exp(tau_syn_E=[2, 15]))
    synapse = sim.TsodyksMarkramSynapse(U=np.array([[0.04, 0.6]]), tau_rec=30, tau_facil=100, weight=0.01)
    sim.Projection(source, cells, sim.AllToAllConnector(), synapse).initialize(u=0.3)
    cells.record("gsyn_exc")
    sim.run(100)
    # The initial use decays until the driver hears a spike, which on the wafer is after the delay.
    heard_ms = np.add(PRE_MS, 0.1 * (chip == "Hicann"))
    for column, (U, tau_syn) in enumerate([(0.04, 2), (0.6, 15)]):
        expected = 0.01 * np.array(list(releases(heard_ms, U, 30, 100, tau_syn, use=0.3)))
        np.testing.assert_allclose(jumps(cells, tau_syn, column), expected, rtol=1e-4)


@quiet
def test_a_real_driver_names_the_size_of_its_difference_from_pynns_three_states():
    sim.setup(overrides={"hardware.parameter_range": True})
    source, cell = sim.Population(1, sim.SpikeSourceArray()), sim.Population(1, sim.IF_cond_exp(tau_syn_E=10))
    sim.Projection(source, cell, sim.AllToAllConnector(), sim.TsodyksMarkramSynapse(U=1, tau_rec=10))
    # NEST's tsodyks_synapse gives 4.01 nS on average here, and a driver 6.29.
    with pytest.warns(sim.HardwareWarning, match=r"100 Hz conducts up to 5[78]\.\d% more"):
        sim.run(0)


def test_more_settings_than_drivers_are_joined_and_the_warning_bounds_the_error():
    sim.setup(chip="SpikeyV5")
    sender, cells = sim.Population(1, sim.IF_cond_exp()), sim.Population(3, sim.IF_cond_exp())
    synapse = sim.TsodyksMarkramSynapse(U=np.array([[0.4, 0.5, 0.6]]), weight=0.01)
    sim.Projection(sender, cells, sim.AllToAllConnector(), synapse)
    # The neuron's one row gets the median, which releases 0.5 / 0.4 of what the first connection asks for.
    with pytest.warns(sim.HardwareWarning, match=r"room for only 1\. .* 1 Hz conducts up to 25\.0% more"):
        sim.run(1)


def plastic(synapse, source=None):
    """A projection whose cell fires soon after each of FORCED_MS, whatever it learns."""
    source = source or sim.Population(1, sim.SpikeSourceArray(spike_times=PRE_MS))
    teacher = sim.Population(1, sim.SpikeSourceArray(spike_times=FORCED_MS))
    cell = sim.Population(1, sim.IF_cond_exp(tau_refrac=10, tau_syn_E=0.5))
    sim.Projection(teacher, cell, sim.AllToAllConnector(), sim.StaticSynapse(weight=5.0))
    cell.record("spikes")
    return sim.Projection(source, cell, sim.AllToAllConnector(), synapse)


def spikes(cells):
    return cells.get_data().segments[-1].spiketrains[0].magnitude


def learnt(link, pres_ms, powers):
    """The weight that PyNN's rule gives for the recorded spikes, summed pair by pair."""
    rule = {name: values[0] for name, values in link._asked.items()}
    dendritic_ms = rule["dendritic_delay_fraction"] * rule["delay"]
    pres, posts = np.array(pres_ms) + rule["delay"] - dendritic_ms, spikes(link.post) + dendritic_ms
    weight, least, most = rule["weight"], rule["w_min"], rule["w_max"]
    for time, is_pre in sorted([*((time, True) for time in pres), *((time, False) for time in posts)]):
        if is_pre:
            pairs = -rule["A_minus"] * np.exp((posts[posts < time - 1e-9] - time) / rule["tau_minus"]).sum()
        else:
            pairs = rule["A_plus"] * np.exp((pres[pres < time - 1e-9] - time) / rule["tau_plus"]).sum()
        room = (weight - least if is_pre else most - weight) / most
        weight = np.clip(weight + most * pairs * room ** powers[is_pre], least, most)
    return weight


@pytest.mark.parametrize("chip", ["Hicann", "SpikeyV5"])
def test_rules_that_the_controller_lacks_run_side_by_side_on_the_host(chip):
    sim.setup(chip=chip)
    rules = [
        (sim.SpikePairRule(20, 30, 0.01, 0.9), sim.AdditiveWeightDependence(0.003, 0.01), 1, (0, 0)),
        (sim.SpikePairRule(10, 10, 0.2, 0.1), sim.GutigWeightDependence(0, 0.01, 0.2, 0.9), 0, (0.2, 0.9)),
        (
            sim.SpikePairRule(20, 20, -0.1, -0.05),
            sim.MultiplicativeWeightDependence(0.001, 0.01),
            0.5,
            (1, 1),
        ),
    ]
    links = [
        plastic(sim.STDPMechanism(timing, weights, None, fraction, weight=0.005, delay=2))
        for timing, weights, fraction, _ in rules
    ]
    with pytest.warns(sim.HardwareWarning, match="one rule .* the host works out STDP .* every 10 ms"):
        sim.run(33.3)
    sim.run_until(120)
    for link, (*_, powers) in zip(links, rules, strict=True):
        assert len(spikes(link.post)) == 3
        assert link[0].weight == pytest.approx(learnt(link, PRE_MS, powers), rel=1e-9)
        assert abs(link[0].weight - 0.005) > 1e-4


@quiet
def test_the_host_learns_from_poisson_trains_and_from_neurons_however_the_run_is_cut():
    def weights(pieces):
        sim.setup(host_stdp=True)
        synapse = sim.STDPMechanism(
            sim.SpikePairRule(), sim.MultiplicativeWeightDependence(0, 0.01), weight=0.005
        )
        kinds = sim.SpikeSourcePoisson(rate=100, duration=450), sim.IF_cond_exp(i_offset=1.0)
        links = [plastic(synapse, sim.Population(1, kind)) for kind in kinds]
        for link in links:
            link.pre.record("spikes")
        for _ in range(pieces):
            sim.run(500 / pieces)
        for link in links:
            on_grid_ms = np.ceil(spikes(link.pre) / 0.1 - 1e-6) * 0.1
            assert link[0].weight == pytest.approx(learnt(link, on_grid_ms, (1, 1)), rel=1e-9)
        return [link[0].weight for link in links]

    assert weights(1) == weights(125)


@quiet
def test_what_the_host_learns_reaches_the_synapse_and_stops_when_the_script_says_so():
    sim.setup(host_stdp=True)
    rule = sim.SpikePairRule(A_plus=0.2, A_minus=0)
    link = plastic(sim.STDPMechanism(rule, sim.AdditiveWeightDependence(0, 0.01), weight=0.001))
    link.post.record("gsyn_exc")
    sim.run(45)
    grown = link[0].weight
    link.set(A_plus=0)
    sim.run(10)
    assert grown > 0.003 and jumps(link.post, 0.5)[-1] == pytest.approx(grown, rel=1e-3)
    sim.reset()
    sim.run(100)
    assert link[0].weight == 0.001
