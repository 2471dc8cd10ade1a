"""Times vwafer beside NEST, Brian2 and the processor's RTL, one thread each. Started by bench.sh."""

import json
import os
import sys
import time
from collections.abc import Callable
from unittest.mock import patch

import networks
import scaling
from timing import BANDS, BINARY, REPEATS, ROOT, fastest, measure, outside_bands, run

# Measured once under Verilator; docs/performance.md says where.
RTL_CYCLES_PER_S = 100_000
COLUMNS = [
    "Workload",
    "NEST",
    "Brian2",
    "vwafer",
    "Times NEST",
    "Times Brian2",
    "The same without AVX-512",
    "Rates (Hz)",
    "Peak memory (MB)",
]


def beside_peers(workload: str) -> list[str]:
    def peer(script: str, *options: str) -> dict[str, float]:
        return measure(sys.executable, f"tests/peers/{script}", workload.removesuffix("-8"), "1", *options)

    runs = {
        "NEST": peer("bench_nest.py"),
        "Brian2": peer("bench_brian2.py", "--repeat", str(REPEATS)),
    }
    # As many runs over as long a time, so that both have the same chance of a quiet spell.
    own = []
    for _ in range(REPEATS):
        own.append(run(workload))
        time.sleep(runs["Brian2"]["simulate_wall_s"])
    runs["vwafer"] = fastest(own)
    with patch.dict(os.environ, VWAFER_NO_AVX512="1"):
        without_avx512 = fastest([run(workload) for _ in range(REPEATS)])
    *peers_s, our_s = seconds = [figures["simulate_wall_s"] for figures in runs.values()]
    cells = [
        workload,
        *(f"{wall_s:.3g} s" for wall_s in seconds),
        f"{peers_s[0] / our_s:.0f}",
        f"{peers_s[1] / our_s:.1f}",
        f"{peers_s[1] / without_avx512['simulate_wall_s']:.1f}",
        ", ".join(f"{figures['mean_rate_hz']:.1f}" for figures in runs.values()),
        ", ".join(f"{figures['peak_rss_mb']:.0f}" for figures in runs.values()),
    ]
    print(f"| {' | '.join(cells)} |", flush=True)
    return [miss for name, figures in runs.items() for miss in outside_bands(workload, name, figures)]


def processor() -> list[str]:
    folder = ROOT / "tests/reference/epp"
    cases = json.loads((folder / "cases.json").read_text())["cases"]
    case = next(case for case in cases if case["name"] == "c_longloop_O2")
    best = fastest([measure(BINARY, "epp", "run", folder / case["elf"], "--json") for _ in range(REPEATS)])
    speed = best["cycles"] / best["simulate_wall_s"]
    print(
        f"\nprocessor: {speed / 1e6:.1f} million cycles a second, {speed / RTL_CYCLES_PER_S:.0f} times the RTL"
    )
    return [f"processor: {key} differs" for key in ("cycles", "trace_crc32") if best[key] != case[key]]


OTHER_PARTS: dict[str, Callable[[], list[str]]] = {
    "processor": processor,
    "realistic": scaling.realistic,
    "duration": scaling.duration,
    "wafer-384": scaling.full_wafer,
    "threads": networks.threads,
    "limits": scaling.limits,
}


def main() -> None:
    known = [*BANDS, *networks.NETWORKS, *OTHER_PARTS]
    parts = sys.argv[1:] or known
    if unknown := set(parts) - set(known):
        sys.exit(f"unknown parts {sorted(unknown)}; there are {known}")
    if BANDS.keys() & parts:
        print(f"| {' | '.join(COLUMNS)} |\n{'|---' * len(COLUMNS)}|")
    misses = [miss for workload in BANDS if workload in parts for miss in beside_peers(workload)]
    if networks.NETWORKS.keys() & parts:
        print(f"\n| {' | '.join(networks.COLUMNS)} |\n{'|---' * len(networks.COLUMNS)}|")
    misses += [miss for name in networks.NETWORKS if name in parts for miss in networks.beside_brian2(name)]
    misses += [miss for name, part in OTHER_PARTS.items() if name in parts for miss in part()]
    sys.exit("\n".join(misses) or None)


if __name__ == "__main__":
    main()
