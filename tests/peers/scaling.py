"""vwafer beside itself and beside the machine. Each part prints its figures and returns what went wrong."""

from concurrent.futures import ThreadPoolExecutor

from timing import BANDS, fastest, in_turns, measure, outside_bands, run

IMPERFECTIONS = ["weight_mismatch", "sensor_mismatch", "neuron_mismatch", "drift", "readout_noise"]
# Under `Realistic` these workloads fire six times as often. Less current, and rows as weak as they were
# asked for, bring their rates back. `row_strength` only sets a constant of each row, so it costs no time.
LIKE_ACTIVITY = {
    "chip": "chip.neurons.0.i_offset_pA=270",
    "wafer-8": "wafer.chips.0.neurons.0.i_offset_pA=240",
}
MOST_COST_OF_REALISM = 2.5
# Counted in crates/neuron/src/kernel.rs.
ADEX_MULTIPLICATIONS = 16


def realistic() -> list[str]:
    print("\n| Workload | With mismatch, drift and noise | With the preset Realistic | Rates (Hz) |")
    print("|---" * 4 + "|")
    cases = [[], [f"hardware.{name}=true" for name in IMPERFECTIONS], ["hardware.preset=Realistic"]]
    for workload in BANDS:
        ideal, *others = runs = in_turns(workload, cases)
        costs = " | ".join(f"{other['simulate_wall_s'] / ideal['simulate_wall_s']:.2f}" for other in others)
        rates = ", ".join(f"{figures['mean_rate_hz']:.1f}" for figures in runs)
        print(f"| {workload} | {costs} | {rates} |", flush=True)
    return realistic_at_like_activity()


def realistic_at_like_activity() -> list[str]:
    problems = []
    for workload, current in LIKE_ACTIVITY.items():
        settings = ["hardware.preset=Realistic", "hardware.row_strength=false", current]
        ideal, real = in_turns(workload, [[], settings])
        cost = real["simulate_wall_s"] / ideal["simulate_wall_s"]
        rates = f"{real['mean_rate_hz']:.1f} against {ideal['mean_rate_hz']:.1f} Hz"
        print(f"\n{workload}, Realistic at like activity: {cost:.2f} times the time, at {rates}")
        if cost > MOST_COST_OF_REALISM:
            problems.append(
                f"{workload}: Realistic takes {cost:.2f} times as long, over {MOST_COST_OF_REALISM}"
            )
    return problems


def duration() -> list[str]:
    """Without learning, since a chip that learns for longer also fires faster."""
    fixed = "hardware.controller_rate=Hz(0.0001)"
    for workload, seconds, settings in (("chip", 30, [fixed]), ("synchrony", 2000, [])):
        short, long = in_turns(workload, [[*settings, f"duration_s={n * seconds}"] for n in (1, 10)], 5)
        print(
            f"\n{workload}, {10 * seconds} s over {seconds} s: "
            f"{long['simulate_wall_s'] / short['simulate_wall_s']:.1f} times the time, "
            f"{long['peak_rss_mb']:.1f} MB against {short['peak_rss_mb']:.1f}"
        )
    return []


def full_wafer() -> list[str]:
    alone, paired, side_by_side = [], [], []
    for _ in range(3):
        alone.append(run("wafer-384"))
        paired.append(run("wafer-384", threads=2))
        with ThreadPoolExecutor(2) as pool:
            both = pool.map(run, ["wafer-384"] * 2)
            side_by_side.append(sum(figures["simulate_wall_s"] for figures in both) / 2)
    one_s, two_s = (fastest(runs)["simulate_wall_s"] for runs in (alone, paired))
    print(
        f"\nwafer-384: {one_s:.1f} s on one thread, {two_s:.1f} s on two, a gain of {one_s / two_s:.2f}; "
        f"two processes gain {2 * one_s / min(side_by_side):.2f}; "
        f"built in {min(figures['build_wall_s'] for figures in alone):.1f} s; "
        f"{1e6 * alone[0]['peak_rss_mb'] / alone[0]['synapses']:.1f} bytes a synapse"
    )
    return outside_bands("wafer-8", "384 chips", alone[0])


def limits() -> list[str]:
    """Neurons that cannot fire, first without input and then with much of it."""
    best = measure("cargo", "bench", "--quiet", "--locked", "--package", "vwafer-base", "--bench", "limits")
    misses = []
    for workload, chip, limit, repeats in (
        ("chip", "chip", "cache_ns", 10),
        ("wafer-384", "wafer.chips[0]", "memory_ns", 2),
    ):
        silent = f"{chip}.neurons[0].i_offset_pA=-100000"
        rates = [[silent, f"stimuli.input.spikes.rate_hz={hz}"] for hz in (0, 100)]
        idle, busy = in_turns(workload, rates, repeats)
        step_ns = 1e9 * idle["simulate_wall_s"] / (idle["neurons"] * idle["biological_s"] * 1e4)
        synapse_ns = (
            1e9 * (busy["simulate_wall_s"] - idle["simulate_wall_s"]) / (512 * busy["events"]["delivered"])
        )
        print(
            f"\n{workload}: an AdEx step takes {step_ns:.3f} ns, and its multiplications alone "
            f"{ADEX_MULTIPLICATIONS * best['multiply_add_ns']:.3f} ns; an event takes {synapse_ns:.3f} ns "
            f"a synapse, and adding to as many floats in a row {best[limit]:.3f} ns"
        )
        misses += [f"{workload}: the silent neurons fire"] * (busy["output_spikes"] > 0)
    return misses
