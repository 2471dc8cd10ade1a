"""Scripts in the style of `pyNN.hardware.spikey`."""

import textwrap

import numpy as np
import pytest

IDEAL = ("--preset", "Ideal")


def script(body, setup=""):
    return (
        f"import numpy as np\nimport pyNN.hardware.spikey as pynn\npynn.setup({setup})\n"
        + textwrap.dedent(body)
    )


ONE_INPUT = """
    cell = pynn.Population(1, pynn.IF_facets_hardware1)
    ahead = pynn.Population(7, pynn.SpikeSourceArray)
    source = pynn.Population(1, pynn.SpikeSourceArray, {"spike_times": [300., 100., 120.]})
    pynn.record_v(cell[0], "v.dat")
    def connect(steps, **more):
        return pynn.Projection(source, cell, method=pynn.AllToAllConnector(weights=steps * pynn.minExcWeight()), **more)
    def area(start, stop):
        within = (pynn.timeMembraneOutput >= start) & (pynn.timeMembraneOutput < stop)
        return 0.1 * (pynn.membraneOutput[within] + 75).sum()
"""


def test_each_run_starts_at_zero_and_spikes_have_the_ids_of_the_chip(legacy):
    found = legacy(
        script("""
        first = pynn.Population(2, pynn.IF_facets_hardware1)
        cells = pynn.Population((1, 3), pynn.IF_facets_hardware1, {"v_rest": -45.})
        noise = pynn.Population(2, pynn.SpikeSourcePoisson, {"rate": 100.})
        cells.record([cells[0, 1]])
        noise.record()
        runs = []
        for g_leak in (20., 40.):
            cells.set({"g_leak": g_leak})
            pynn.run(200.)
            runs.append((cells.getSpikes(), noise.getSpikes()))
        """),
        *IDEAL,
    )
    (slow, noise), (fast, same_noise) = found["runs"]
    assert set(slow[:, 0]) == {3} and set(noise[:, 0]) == {-1, -2} and fast[:, 1].max() <= 200
    np.testing.assert_array_equal(noise, same_noise)
    # From -80 to -55 mV on the way to -45 mV, and the refractory time of the host's 0.2 uA.
    for spikes, tau_ms in [(slow, 10), (fast, 5)]:
        assert np.diff(spikes[:, 1]).mean() == pytest.approx(tau_ms * np.log(3.5) + 0.27, abs=0.1)
    assert legacy.warnings == []


def test_a_weight_counts_in_steps_and_a_source_has_its_row(legacy):
    body = """
    link = connect(1, target="excitatory")
    pynn.run(400.)
    single = area(290, 400)
    from vwafer.pynn._simulator import state
    places = state.emulation.chips.connections("population2_to_population0")
    """
    found = legacy(script(ONE_INPUT + body, "mappingOffset=5"), *IDEAL)
    # 1 nS for 5 ms pulls 40 mV through a leak of 20 nS.
    assert found["single"] == pytest.approx(10, rel=0.05)
    assert [found["places"][key][0] for key in ("spikey_half", "row", "column")] == [1, 255 - 7, 5]
    assert np.loadtxt("v.dat").shape == (4001, 2)


def test_depression_scales_the_weight_by_u_and_recovers(legacy):
    body = """
    connect(5, synapse_dynamics=pynn.SynapseDynamics(fast=pynn.TsodyksMarkramMechanism(U=0.2, tau_rec=50.)))
    pynn.run(400.)
    pair, single = area(90, 290), area(290, 400)
    """
    found = legacy(script(ONE_INPUT + body), *IDEAL)
    assert found["single"] == pytest.approx(10, rel=0.05)
    assert found["pair"] / found["single"] == pytest.approx(2 - 0.2 * np.exp(-20 / 50), abs=0.03)


def test_a_smaller_fall_current_gives_a_larger_psp(legacy):
    body = """
    link, areas = connect(3), []
    for factor in (1.0, 0.25):
        link.setDrvifallFactors([factor])
        pynn.run(400.)
        areas.append(area(90, 400) - 310. / 80 * area(10, 90))
    """
    quiet = ["--set", "hardware.membrane_noise=false", "--set", "hardware.trace_noise=false"]
    quiet += ["--set", "hardware.neuron_mismatch=false", "--set", "spikey.calibrate_voltages=true"]
    found = legacy(script(ONE_INPUT + body, "calibSynDrivers=False"), *quiet)
    assert found["areas"][1] > 1.5 * found["areas"][0] > 0
    assert found["link"].getDrvifallFactors() == [0.25]


@pytest.mark.parametrize(("table", "levels"), [("", [3, 4]), ("hwa.setLUT([9] * 16, [0] * 16)", [9, 9])])
def test_the_controller_passes_once_after_the_run_and_weights_stay_for_the_next(legacy, table, levels):
    body = f"""
    times = 20. + 40 * np.arange(25)
    cell = pynn.Population(1, pynn.IF_facets_hardware1, {{"tau_refrac": 30.}})
    trigger = pynn.Population(20, pynn.SpikeSourceArray, {{"spike_times": times}})
    early = pynn.Population(1, pynn.SpikeSourceArray, {{"spike_times": times}})
    pynn.Projection(trigger, cell, pynn.AllToAllConnector(weights=pynn.maxExcWeight()))
    rule = pynn.STDPMechanism(pynn.SpikePairRule(), pynn.AdditiveWeightDependence())
    link = pynn.Projection(early, cell, pynn.OneToOneConnector(0.002), synapse_dynamics=pynn.SynapseDynamics(slow=rule))
    hwa, after = pynn.hardware.hwa, []
    hwa.autoSTDPFrequency = 1050.
    {table}
    for run in range(2):
        pynn.run(1050.)
        after += link.getWeightsHW(readHW=True)
    """
    found = legacy(script(body, "calibIcb=True"), *IDEAL)
    assert found["after"] == pytest.approx(0.001 * np.array(levels))
    assert found["link"].getWeightsHW() == found["link"].getWeights() == [0.002]


def test_what_has_no_effect_is_said_once(legacy):
    body = """
    cells = pynn.Population(2, pynn.IF_facets_hardware1, {"tau_refrac": 5.})
    pynn.Projection(cells, cells, pynn.OneToOneConnector(weights=0.001, delays=3.))
    for run in range(2):
        pynn.run(1.)
        pynn.reset()
    """
    legacy(script(body, "workStationName='station666'"), *IDEAL)
    assert [text.split("`")[1] for text in legacy.warnings] == [
        "workStationName",
        "tau_refrac",
        "delays",
        "reset",
    ]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("pynn.setup(calibBioDynrange=True)", "`setup(calibBioDynrange=True)` is not supported"),
        ("pynn.hardware.hwa.setSTDPParams()", "setSTDPParams` is not supported"),
        ("pynn.hardware.hwa.vm = 0.1", ".vm` is not supported"),
        ("pynn.run(1., interruptRunAfterMapping=True)", "interruptRunAfterMapping=True)` is not supported"),
        ("pynn.Population(1, pynn.IF_facets_hardware1, {'cm': 1})", "has no parameter `cm`"),
        ("pynn.Population(193, pynn.IF_facets_hardware1)\npynn.run(1.)", "192 neurons that work; --spikey 5"),
    ],
)
def test_what_would_change_the_result_is_refused_by_name(legacy, body, message):
    assert message in legacy.refusal(script(body), *IDEAL)


def test_a_driver_with_the_currents_of_the_makers_chip_gives_its_epsp(legacy):
    one_driver = """
    cell = pynn.Population(1, pynn.IF_facets_hardware1)
    ahead = pynn.Population(42, pynn.SpikeSourceArray)
    source = pynn.Population(1, pynn.SpikeSourceArray, {"spike_times": [50.]})
    pynn.Projection(source, cell, pynn.AllToAllConnector(weights=0.007)).setDrvifallFactors([0.8])
    pynn.record_v(cell[0], "")
    pynn.run(80.)
    height = pynn.membraneOutput.max() - pynn.membraneOutput[:500].mean()
    """
    currents = "spikey.calibration.excitatory_currents=[(driver: 469, drviout_uA: 1.455, drvifall_uA: 0.693)]"
    found = legacy(script(one_driver, "mappingOffset=42, calibSynDrivers=False"), "--set", currents)
    assert found["height"] == pytest.approx(6.6, abs=1.2)
