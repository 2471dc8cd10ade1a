"""SONATA's HDF5 spike files become CSV."""

import pytest

import vwafer

h5py = pytest.importorskip("h5py")


def write(path, unit, **populations):
    with h5py.File(path, "w") as file:
        for name, (times, ids) in populations.items():
            file[f"spikes/{name}/timestamps"] = times
            file[f"spikes/{name}/timestamps"].attrs["units"] = unit
            file[f"spikes/{name}/node_ids"] = ids


def test_times_are_sorted_and_brought_to_ms(tmp_path):
    write(tmp_path / "s.h5", "s", v1=([0.0251, 0.0025], [1, 3]))
    assert vwafer.sonata.spikes_to_csv(tmp_path / "s.h5", tmp_path / "s.csv") == 2
    assert (tmp_path / "s.csv").read_text() == "time_ms,neuron\n2.5,3\n25.1,1\n"


def test_populations_are_not_merged(tmp_path):
    write(tmp_path / "s.h5", "ms", exc=([1.0], [0]), inh=([2.0], [0]))
    with pytest.raises(vwafer.Error, match=r"one of \['exc', 'inh'\]"):
        vwafer.sonata.spikes_to_csv(tmp_path / "s.h5", tmp_path / "s.csv")
    vwafer.sonata.spikes_to_csv(tmp_path / "s.h5", tmp_path / "s.csv", "inh")
    assert (tmp_path / "s.csv").read_text() == "time_ms,neuron\n2,0\n"


def test_an_unknown_unit_is_refused(tmp_path):
    write(tmp_path / "s.h5", "ticks", v1=([1.0], [0]))
    with pytest.raises(vwafer.Error, match="ticks"):
        vwafer.sonata.spikes_to_csv(tmp_path / "s.h5", tmp_path / "s.csv")
