"""Result folders in the field's tools."""

import shutil
from pathlib import Path

import numpy as np
import pytest

import vwafer

STORED = Path(__file__).parents[1] / "formats" / "0.1.0"
EXPERIMENT = """(version: 1, duration_s: 0.1, chip: (neurons: [
    (name: "silent", circuits: 0..2), (name: "driven", circuits: 2..4, i_offset_pA: [0, 500])]),
    probes: [Membrane(of: "driven", every_ms: 2, start_ms: 10), Adaptation(of: "silent", format: Npy),
        Spikes(of: "silent")])"""


@pytest.fixture
def results(command):
    Path("e.ron").write_text(EXPERIMENT)
    assert command("run", "e.ron", "--out", "out").returncode == 0
    return vwafer.Results.load("out")


def test_neo_gets_each_neurons_train_and_signals_with_their_units(results):
    segment = results.to_neo().segments[0]
    assert [len(train) for train in segment.spiketrains] == [0, 0, 0, results.summary["output_spikes"]]
    assert segment.spiketrains[3].name == "driven[1]"
    assert float(segment.spiketrains[3].t_stop.rescale("s")) == 0.1
    voltage, adaptation = segment.analogsignals
    assert (float(voltage.t_start), float(voltage.sampling_period)) == (10, 2)
    assert float(voltage[0, 0].rescale("V")) == pytest.approx(-0.065)
    assert (str(adaptation.dimensionality), adaptation.shape) == ("pA", (1001, 2))
    assert [(event.name, len(event)) for event in segment.events] == [("silent.spikes", 0)]


def test_pandas_gets_the_group_of_each_spike(results):
    frames = results.to_pandas()
    assert set(zip(frames["spikes"]["group"], frames["spikes"]["member"], strict=True)) == {("driven", 1)}
    voltages = frames["driven.membrane"]
    assert (voltages.attrs["unit"], voltages.loc[10.0, "n0"]) == ("mV", -65)


@pytest.mark.parametrize("run", sorted(folder.name for folder in STORED.iterdir() if folder.is_dir()))
def test_a_stopped_run_of_the_first_release_is_the_beginning_of_the_whole_one(run):
    stopped, whole = (vwafer.Results.load(STORED / run / part) for part in ("stopped", "whole"))
    assert stopped.tables.keys() == whole.tables.keys()
    assert len(whole.spikes[0]) == whole.summary["output_spikes"] > len(stopped.spikes[0])
    np.testing.assert_array_equal(stopped.spikes[0], whole.spikes[0][: len(stopped.spikes[0])])
    assert len(whole.to_neo().segments[0].spiketrains) == whole.summary["neurons"]


def test_another_folder_and_a_damaged_table_are_refused_by_name():
    with pytest.raises(vwafer.Error, match="not the folder of a run"):
        vwafer.Results.load(".")
    shutil.copytree(STORED / "precise-adex" / "whole", "run", copy_function=shutil.copyfile)
    Path("run/spikes.csv").write_text("time_ms,neuron\n1,x\n")
    with pytest.raises(vwafer.Error, match=r"spikes\.csv: .*'x'"):
        vwafer.Results.load("run")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("spikes.csv", "time_ms,neuron\n#N/A,0\n2,0\n", "#N/A"),
        ("spikes.csv", "time_ms,neuron\n1,0\nnan,0\n", "row 2 has no finite number in column 1"),
        ("spikes.csv", "time_ms\n1\n", "expected the columns `time_ms,neuron`"),
        ("spikes.csv", "time_ms,trial,neuron\n1,0,0\n", "expected the columns `time_ms,neuron`"),
        ("spikes.csv", "time_ms,neuron\n1,0.5\n", "neuron 0.5"),
        ("spikes.csv", "time_ms;neuron\n1;0\n", "plain CSV"),
        ("summary.json", "[]", "not the summary of a run"),
        ("summary.json", "{}", "the key 'neurons' is missing"),
    ],
)
def test_a_changed_file_is_not_misread(name, content, cause):
    shutil.copytree(STORED / "precise-adex" / "whole", "run", copy_function=shutil.copyfile)
    Path("run", name).write_text(content)
    with pytest.raises(vwafer.Error, match=cause):
        vwafer.Results.load("run")


def test_spikes_that_were_quoted_are_read_and_lost_ones_get_a_warning():
    shutil.copytree(STORED / "precise-adex" / "whole", "run", copy_function=shutil.copyfile)
    Path("run/spikes.csv").write_text('"time_ms", neuron\n"1.5","0"\n,\n')
    with pytest.warns(UserWarning, match="has 1 spikes, but the run had"):
        assert vwafer.Results.load("run").spikes[0].tolist() == [1.5]
