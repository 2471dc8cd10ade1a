"""Times mapped networks beside Brian2, on the connections and delays that the mapper has realised."""

import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

from timing import BINARY, REPEATS, fastest, measure, run

# By their paths from configs/bench.
NETWORKS = {"balanced": "../balanced", "coba": "coba", "microcircuit": "../microcircuit"}
COLUMNS = ["Network", "Brian2", "vwafer", "Times Brian2", "Rates (Hz)", "Mapping", "In runs of Brian2"]
RATE_TOLERANCE = 0.05
# Each of vwafer's runs maps its network anew.
OWN_REPEATS = 5


def beside_brian2(name: str) -> list[str]:
    path = f"configs/bench/{NETWORKS[name]}.ron"
    with tempfile.TemporaryDirectory() as out:
        mapped = measure(BINARY, "map", path, "--out", out, "--json")
        script = "tests/peers/bench_brian2_network.py"
        peer = measure(sys.executable, script, path, out, "--repeat", str(REPEATS))
    own = fastest([run(NETWORKS[name]) for _ in range(OWN_REPEATS)])
    peer_s, own_s, map_s = peer["simulate_wall_s"], own["simulate_wall_s"], mapped["map_wall_s"]
    rates = peer["mean_rate_hz"], own["mean_rate_hz"]
    print(
        f"| {name} | {peer_s:.3g} s | {own_s:.3g} s | {peer_s / own_s:.1f} | {rates[0]:.2f}, {rates[1]:.2f} "
        f"| {map_s:.1f} s | {map_s / peer_s:.0f} |",
        flush=True,
    )
    if name == "balanced":
        real = fastest([run(NETWORKS[name], "hardware.preset=Realistic") for _ in range(OWN_REPEATS)])
        real_s = real["simulate_wall_s"]
        print(
            f"| {name}, Realistic | | {real_s:.3g} s | {peer_s / real_s:.2f} | {real['mean_rate_hz']:.2f} | | |"
        )
    return [f"{name}: the rates {rates} differ"] * (abs(rates[1] / rates[0] - 1) > RATE_TOLERANCE)


def threads() -> list[str]:
    """Two processes drift apart while they map, so they run for long enough to overlap."""
    path, duration = NETWORKS["microcircuit"], "duration_s=10"
    one_s, two_s = (run(path, duration, threads=count)["simulate_wall_s"] for count in (1, 2))
    with ThreadPoolExecutor(2) as pool:
        both_s = sum(pool.map(lambda _: run(path, duration)["simulate_wall_s"], range(2))) / 2
    print(f"\nmicrocircuit: two threads gain {one_s / two_s:.2f}, two processes {2 * one_s / both_s:.2f}")
    return []
