"""Nothing is ignored in silence."""

import re

import numpy as np
import pytest

import vwafer
import vwafer.pynn as sim
from pyNN import errors

ROUTED = {"overrides": {"hardware.routed_delays": True}}
REAL = {"preset": "Realistic"}


def cells(size=2, **parameters):
    return sim.Population(size, sim.IF_cond_exp(**parameters), label="cells")


def loop(synapse=None, connector=None, **keywords):
    own = cells()
    return sim.Projection(own, own, connector or sim.AllToAllConnector(), synapse, label="loop", **keywords)


def stdp(weights=None, **timing):
    return sim.STDPMechanism(sim.SpikePairRule(**timing), weights or sim.AdditiveWeightDependence(0, 0.01))


def crowd():
    synapse = sim.StaticSynapse(weight=0.001)
    return sim.Projection(
        sim.Population(300, sim.SpikeSourcePoisson()), cells(), sim.AllToAllConnector(), synapse
    )


def burst():
    inputs = sim.Population(1, sim.SpikeSourceArray(spike_times=np.linspace(5, 6, 100)))
    sim.Projection(inputs, cells(), sim.AllToAllConnector(), sim.StaticSynapse(weight=0.001))


@pytest.mark.parametrize(
    ("settings", "script", "cause"),
    [
        ({}, lambda: sim.IF_curr_exp(), "no IF_curr_exp"),
        ({}, lambda: sim.SpikeSourceGamma(), "no SpikeSourceGamma: the host"),
        ({}, lambda: sim.ElectricalSynapse(), "no ElectricalSynapse"),
        (REAL, lambda: cells().initialize(gsyn_exc=0.1), "`gsyn_exc` starts at 0"),
        ({}, lambda: cells(v_reset=-40), "population 'cells', `v_reset`: neuron 0 would reset"),
        ({}, lambda: loop(source="axon"), "`source`"),
        ({}, lambda: loop(connector=sim.AllToAllConnector(location_selector="soma")), "location_selector"),
        (REAL, lambda: loop(sim.TsodyksMarkramSynapse(tau_facil=10)), "'loop'.*not both"),
        (REAL, lambda: loop(sim.TsodyksMarkramSynapse()).initialize(u=0.5), "`u` starts at 0"),
        (REAL, lambda: loop(stdp(sim.AdditiveWeightDependence(0.001, 0.01))), "`w_min`"),
        (REAL, lambda: loop(stdp(sim.GutigWeightDependence(0, 0.01, 0.4, 0.5))), "`mu_plus`"),
        (REAL, lambda: loop(stdp(A_plus=0)), "`A_minus`"),
        (REAL, lambda: (loop(stdp()), loop(stdp(tau_plus=10))), "`tau_plus` goes from 10 to 20"),
        (REAL, lambda: (loop(stdp()), loop(stdp(sim.MultiplicativeWeightDependence()))), "weight_dependence"),
        ({"chip": "SpikeyV5"}, lambda: cells(400), "'cells', `size`: this Spikey has 384"),
        ({"chip": "SpikeyV5"}, lambda: sim.Population(1, sim.EIF_cond_exp_isfa_ista()), "Spikey has no EIF"),
        ({"chip": "SpikeyV5"}, crowd, "88 of 600 connections get no synapse.*overrides"),
    ],
)
def test_what_the_chips_cannot_do_is_refused_by_name(settings, script, cause):
    sim.setup(**settings)
    with pytest.raises(sim.HardwareLimitError, match=cause):
        script()
        sim.run(1)


@pytest.mark.parametrize(
    ("settings", "script", "text"),
    [
        ({"spike_precision": "off_grid"}, cells, "`spike_precision` means nothing"),
        (ROUTED, lambda: loop(sim.StaticSynapse(delay=5)), "'loop': `delay` is 0.64 ms in place of 5"),
        (ROUTED, lambda: loop(sim.StaticSynapse(delay=0.1)), "in place of 0.1"),
        (ROUTED, lambda: loop().set(delay=0.1), "in place of 0.1"),
        (ROUTED | {"min_delay": 2}, loop, "in place of 2"),
        ({}, lambda: loop(stdp()), "misses up to 29%.*0.2 ms off.*about 11 pairs.*7% of `w_max`"),
        ({"overrides": {"hardware.parameter_range": True}}, lambda: cells(tau_m=900), "`tau_m` is clipped"),
        ({"overrides": {"hardware.parameter_resolution": True}}, cells, "rounded.*`tau_m`"),
        ({"chip": "SpikeyV5"}, lambda: cells().inject(sim.DCSource()), "DCSource.*ideal current"),
        ({"chip": "SpikeyV5", "overrides": {"network.allowed_loss": 0.2}}, crowd, "88 of 600"),
        ({"overrides": {"hardware.link_bandwidth": True}}, burst, r"\d+ of 100 events were lost"),
    ],
)
def test_what_comes_out_differently_is_named_at_the_line_of_the_script(settings, script, text):
    def whole():
        sim.setup(**settings)
        script()
        sim.run(20)
        sim.end()

    with pytest.warns(sim.HardwareWarning) as caught:
        whole()
    assert {warning.filename for warning in caught} == {__file__}
    assert any(re.search(text, str(warning.message)) for warning in caught)


@pytest.mark.parametrize(
    ("script", "kind", "cause"),
    [
        (lambda: sim.setup(chip="Spikey"), vwafer.Error, "did you mean `SpikeyV5`"),
        (lambda: sim.setup(overrides={"hardware.drfit": True}), vwafer.Error, "did you mean `drift`"),
        (lambda: sim.setup(overrides={"step_ms": 1}), vwafer.Error, "`step_ms` follows from the script"),
        (lambda: sim.setup(timestep=0), ValueError, "timestep"),
        (lambda: cells(tau_m=0), ValueError, "`tau_m` must be a finite number above 0"),
        (lambda: cells().set(cm=np.nan), ValueError, "`cm`"),
        (lambda: cells().set(tau=1), errors.NonExistentParameterError, "tau"),
        (lambda: cells().get("tau"), errors.NonExistentParameterError, "tau"),
        (lambda: cells().initialize(u=1), errors.NonExistentParameterError, "u"),
        (lambda: cells().record("w"), errors.RecordingError, "Cannot record"),
        (lambda: cells().record("v", sampling_interval=0.25), ValueError, "multiple of the timestep"),
        (lambda: cells().get_data(), errors.NothingToWriteError, "before a run"),
        (lambda: sim.Population(1, sim.SpikeSourceArray(spike_times=[2, 1])), ValueError, "rising"),
        (lambda: sim.Population(1, sim.SpikeSourcePoisson(rate=-1)), ValueError, "`rate`"),
        (
            lambda: loop(stdp(sim.AdditiveWeightDependence(2, 1))),
            ValueError,
            "`w_min` must not be above `w_max`",
        ),
        (lambda: loop(sim.TsodyksMarkramSynapse(U=1.5)), ValueError, "`U` is a share"),
        (lambda: loop().set(weight=-1), errors.ConnectionError, "positive"),
        (lambda: loop(connector=sim.FromListConnector([(0, 2)])), errors.ConnectionError, "out of range"),
        (lambda: loop(connector=sim.FromListConnector([(-1, 0)])), errors.ConnectionError, "out of range"),
        (lambda: sim.StepCurrentSource(times=[1], amplitudes=[1, 2]), ValueError, "1 `times` for 2"),
        (lambda: sim.NoisyCurrentSource(dt=0.15), ValueError, "`dt`"),
        (lambda: sim.DCSource().get_data(), errors.NothingToWriteError, "record"),
        (lambda: sim.run(np.nan), ValueError, "finite"),
        (lambda: sim.get_summary(), vwafer.Error, "after run"),
        (lambda: sim.Nonsense, AttributeError, "Nonsense"),
    ],
)
def test_bad_input_is_refused_and_the_script_can_go_on(script, kind, cause):
    sim.setup()
    with pytest.raises(kind, match=cause):
        script()
    sim.run(1)
    sim.reset()
    assert sim.run(2) == 2


def test_a_population_of_an_earlier_setup_is_refused():
    sim.setup()
    old = cells()
    sim.setup()
    with pytest.raises(ValueError, match="before the latest setup"):
        sim.Projection(old, cells(), sim.AllToAllConnector())


def saturate():
    source = sim.Population(1, sim.SpikeSourceArray(spike_times=np.arange(5, 15, 0.1)))
    target = sim.Population(1, sim.IF_cond_exp(tau_refrac=2.0))
    sim.Projection(source, target, sim.AllToAllConnector(), sim.StaticSynapse(weight=0.005))


@pytest.mark.parametrize(
    ("settings", "script", "text"),
    [
        ({"timestep": 1}, lambda: cells(i_offset=100), "`timestep`: .*once a step.*`tau_refrac`"),
        (
            {"overrides": {"hardware.input_saturation": True, "network.analog.capacitor": "Big"}},
            saturate,
            "`input_saturation`: .*summed",
        ),
    ],
)
def test_a_limit_that_only_the_run_meets_is_named(settings, script, text):
    sim.setup(**settings)
    script()
    sim.run(20)
    with pytest.warns(sim.HardwareWarning, match=text):
        sim.reset()


def test_ideal_chips_lose_a_few_synapses_with_a_warning_unless_the_script_forbids_it():
    def script(**overrides):
        sim.setup(chip="SpikeyV5", overrides=overrides)
        sources = sim.Population(258, sim.SpikeSourcePoisson())
        sim.Projection(sources, cells(1), sim.AllToAllConnector(), sim.StaticSynapse(weight=0.001))
        sim.run(0)

    with pytest.warns(sim.HardwareWarning, match="2 of 258 connections get no synapse"):
        script()
    with pytest.raises(sim.HardwareLimitError, match="2 of 258 connections get no synapse"):
        script(**{"network.allowed_loss": 0})


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (
            {"overrides": {"network.projections.loop.stp": "TsodyksMarkram(utilisation: 0.5)"}},
            "no real driver follows",
        ),
        ({"chip": "SpikeyV5", "overrides": {"spikey.textbook_synapses": True}}, "no pulses to shape"),
    ],
)
def test_real_chips_refuse_the_synapses_of_a_textbook(settings, cause):
    sim.setup(**REAL, **settings)
    loop()
    with pytest.raises(sim.HardwareLimitError, match=cause):
        sim.run(0)
