"""Scripts in the style of `pyhmf` and `pymarocco`."""

import textwrap
from pathlib import Path

import numpy as np
import pytest

IDEAL = ("--preset", "Ideal")
START = """
import numpy as np
import pyhmf as pynn
from pyhalbe import HICANN
from pyhalco_common import Enum, X, Y, iter_all
from pyhalco_hicann_v2 import *
from pymarocco import PyMarocco
from pymarocco.results import Marocco
from pymarocco.runtime import Runtime
marocco, runtime = PyMarocco(), Runtime(Wafer(3))
pynn.setup(marocco=marocco, marocco_runtime=runtime)
"""
MAPPED = """
cell = pynn.Population(1, pynn.IF_cond_exp, {"cm": 0.2, "tau_m": 10, "tau_refrac": 1, "v_thresh": 0})
source = pynn.Population(1, pynn.SpikeSourceArray, {"spike_times": [20]})
link = pynn.Projection(source, cell, pynn.AllToAllConnector(weights=0.0003), target="excitatory")
cell.record_v()
pynn.run(0)
marocco.skip_mapping, marocco.backend = True, PyMarocco.Hardware
place = runtime.results().synapse_routing.synapses().find(link)[0].hardware_synapse()
chip = runtime.wafer()[place.toHICANNOnWafer()]
def height():
    pynn.run(60)
    return np.ptp(cell.get_v()[:, 2])
"""

REDMAN = """<?xml version="1.0"?><boost_serialization signature="serialization::archive" version="10">
<data><px><Lists><hicanns><px><selection><count>1</count>
<item><x><value>17</value></x><y><value>1</value></y></item>
</selection></px></hicanns></Lists></px></data></boost_serialization>"""


def script(*bodies):
    return START + "".join(map(textwrap.dedent, bodies))


def test_views_are_placed_and_sized_and_the_results_can_be_read_back(legacy):
    found = legacy(
        script("""
        cells = pynn.Population(3, pynn.IF_cond_exp)
        marocco.manual_placement.on_hicann(pynn.PopulationView(cells, [2]), HICANNOnWafer(X(13), Y(0)), 8)
        marocco.manual_placement.on_hicann(cells[0], HICANNOnWafer(Enum(383)))
        marocco.persist = "mine.xml.gz"
        pynn.run(1)
        pynn.end()
        placement = Marocco.from_file("mine.xml.gz").placement
        neurons = [placement.find(cell)[0].logical_neuron() for cell in cells]
        """),
        *IDEAL,
    )
    chips = [int(neuron.front().toHICANNOnWafer()) for neuron in found["neurons"]]
    assert (chips[0], chips[2]) == (383, 1) and [one.size() for one in found["neurons"]] == [4, 4, 8]
    assert ["mine.xml.gz.npz" in text for text in legacy.warnings] == [True]


CROWDED = """
marocco.neuron_placement.default_neuron_size(2)
cells = pynn.Population(3, pynn.IF_cond_exp)
sources = pynn.Population(600, pynn.SpikeSourcePoisson)
link = pynn.Projection(sources, cells, pynn.AllToAllConnector(weights=0.001))
"""


def test_the_stats_count_the_connections_that_have_no_synapse(legacy):
    assert "of 1800 connections get no synapse" in legacy.refusal(script(CROWDED, "pynn.run(1)"), *IDEAL)
    found = legacy(script(CROWDED, "marocco.continue_despite_synapse_loss = True\npynn.run(1)"), *IDEAL)
    stats, link = found["marocco"].stats, found["link"]
    # A neuron of two circuits has 448 synapses.
    assert stats.getSynapseLoss() == np.isnan(stats.getWeights(link)).sum() >= 3 * (600 - 448)
    assert stats.getSynapsesSet() == len(found["runtime"].results().synapse_routing.synapses().find(link))
    assert (stats.getSynapses(), stats.getNumNeurons(), stats.getNumPopulations()) == (1800, 3, 2)


@pytest.mark.parametrize("backend", ["Hardware", "ESS"])
def test_both_back_ends_run_and_an_ideal_chain_keeps_its_delays(legacy, backend):
    found = legacy(
        script(f"""
        marocco.backend = PyMarocco.{backend}
        cells = pynn.Population(3, pynn.IF_cond_exp, {{"tau_refrac": 50}})
        kick = pynn.Population(1, pynn.SpikeSourceArray, {{"spike_times": [5]}})
        pynn.Projection([kick], cells[0], pynn.OneToOneConnector(weights=2.0))
        pynn.Projection(cells, cells, pynn.FromListConnector([(0, 1, 2.0, 3.0), (1, 2, 2.0, 10.0)]))
        pynn.run(30)
        pynn.end()
        spikes, last = cells.getSpikes(), (kick + cells[2:]).getSpikes()
        """),
        *IDEAL,
    )
    assert found["spikes"][:, 0].tolist() == [0, 1, 2] and found["last"][:, 0].tolist() == [0, 3]
    np.testing.assert_allclose(np.diff(found["spikes"][:, 1]), [3.15, 10.15], atol=0.051)


def test_mapping_alone_records_nothing_and_says_so(legacy):
    found = legacy(
        script("cell = pynn.Population(1, pynn.IF_cond_exp)\npynn.run(5)\nspikes = cell.getSpikes()"), *IDEAL
    )
    assert found["spikes"].shape == (0, 2) and "`marocco.backend` Hardware or ESS" in legacy.warnings[0]


def test_levels_decoders_dividers_and_codes_reach_the_chip(legacy):
    body = """
    heights, synapse = {"top": height()}, chip.synapses[place]
    row = chip.synapses[place.toSynapseDriverOnHICANN()][place.toRowOnSynapseDriver()]
    synapse.weight = HICANN.SynapseWeight(5)
    heights["third"] = height()
    for name, code, divider in [("base", 100, 10), ("divided", 100, 20), ("raised", 300, 20)]:
        for block in iter_all(FGBlockOnHICANN):
            chip.floating_gates.setShared(block, HICANN.shared_parameter.V_gmax2, code)
        row.set_gmax(2)
        row.set_gmax_div(HICANN.GmaxDiv(divider))
        synapse.weight = HICANN.SynapseWeight(1)
        heights[name] = height()
    synapse.decoder = HICANN.SynapseDecoder((synapse.decoder + 1) % 16)
    heights["off"] = height()
    """
    heights = legacy(script(MAPPED, body), *IDEAL)["heights"]
    assert heights["third"] / heights["top"] == pytest.approx(1 / 3, rel=0.02)
    assert heights["divided"] / heights["base"] == pytest.approx(0.5, rel=0.02)
    assert heights["raised"] / heights["base"] == pytest.approx(1.5, rel=0.02)
    assert heights["off"] < 1e-4


def test_a_floating_gate_and_spike_times_change_without_undoing_other_writes(legacy):
    body = """
    top = height()
    chip.synapses[place].weight = HICANN.SynapseWeight(5)
    for circuit in runtime.results().placement.find(cell[0])[0].logical_neuron():
        code = chip.floating_gates.getNeuron(circuit, HICANN.E_l)
        chip.floating_gates.setNeuron(circuit, HICANN.E_l, code - 50)
    runtime.results().spike_times.set(source[0], [40])
    lower, trace = height(), cell.get_v()
    """
    found = legacy(script(MAPPED, body), *IDEAL)
    # -65 mV is 0.55 V of 1.8 V, which is code 313 of 1023.
    rest_mV = (263 / 1023 * 1.8 - 1.2) * 100
    assert found["code"] == 313 and found["trace"][390, 2] == pytest.approx(rest_mV, abs=1e-3)
    assert found["lower"] / found["top"] == pytest.approx(rest_mV / -65 / 3, rel=0.02)


def test_without_mapping_a_new_weight_has_no_effect_and_says_so(legacy):
    body = "before = height()\nlink.setWeights(0.003)\nafter = height()"
    found = legacy(script(MAPPED, body), *IDEAL)
    assert found["before"] == found["after"] and "do not reach the chips" in legacy.warnings[0]


def test_absent_files_and_idle_settings_get_one_warning_each(legacy):
    body = """
    marocco.calib_path = marocco.defects.path = "absent"
    cell = pynn.Population(1, pynn.IF_cond_exp)
    for run in range(2):
        marocco.verification = PyMarocco.Skip
        marocco.backend = PyMarocco.None
        pynn.run(1)
    """
    legacy(script(body), *IDEAL)
    assert [text.split("`")[1] for text in legacy.warnings] == ["verification", "calib_path", "defects.path"]


def test_the_mapper_avoids_the_defects_of_a_redman_folder(legacy):
    Path("redman").mkdir()
    Path("redman/wafer-Wafer(3).xml").write_text(REDMAN)
    body = """
    marocco.defects.path = "redman"
    marocco.manual_placement.on_hicann(pynn.Population(1, pynn.IF_cond_exp), HICANNOnWafer(Enum(17)))
    pynn.run(1)
    """
    assert "beside the defects" in legacy.refusal(script(body), *IDEAL)


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("marocco.no_such = 1", "`PyMarocco.no_such` is not supported"),
        ("marocco.neuron_placement.default_neuron_size = 8", "is set by calling it"),
        ("marocco.manual_placement.on_neuron_block", "`ManualPlacement.on_neuron_block` is not supported"),
        ("HICANNOnWafer(X(0), Y(0))", "there is no HICANNOnWafer at (X(0), Y(0))"),
        ("Marocco.from_file('theirs.bin')", "`loading theirs.bin` is not supported"),
        ("marocco.skip_mapping = True\npynn.run(1)", "it needs a run() that has mapped"),
        ("marocco.calib_path = '.'\n" + MAPPED, "`the calibration in .` is not supported"),
        (MAPPED + "chip.floating_gates.setNeuron(NeuronOnHICANN(Enum(0)), HICANN.I_gl, 9)", "`I_gl` is not"),
    ],
)
def test_what_would_change_the_result_is_refused_by_name(legacy, body, message):
    assert message in legacy.refusal(script(body), *IDEAL)
