"""Trains a classifier on an ideal wafer, moves it to a realistic one, and trains on there with the chip in
the loop. Writes pynn_training.png.

Each of four classes is a pattern of rates on 24 inputs. The answer is the output neuron that fires most.
"""

import warnings

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import vwafer.pynn as sim

Floats = NDArray[np.float64]
INPUTS, CLASSES, SAMPLES, EPOCHS = 24, 4, 12, 12
SHOWN_MS, PAUSE_MS, MOST_US = 150.0, 50.0, 0.008
# The spikes that the right neuron and the others should give for a sample.
WANTED = (8, 2)

rng = np.random.default_rng(1)
patterns_hz = rng.permuted(np.tile([10.0, 60.0], (CLASSES, INPUTS // 2)), axis=1)
# Weights near zero are below what a real synapse conducts, which each epoch would be told again.
warnings.filterwarnings("ignore", ".*level 0", sim.HardwareWarning)


class Classifier:
    def __init__(self, preset: str) -> None:
        # A real row's range is set before the first run, so it must have room for the weights to come.
        room = {f"network.projections.{sign}.max_nS": 1e3 * MOST_US for sign in ("excitatory", "inhibitory")}
        sim.setup(preset=preset, chip_seed=1, overrides=room)
        self.inputs = sim.Population(INPUTS, sim.SpikeSourcePoisson(rate=60))
        cell = sim.IF_cond_exp(cm=0.2, tau_m=10, tau_refrac=2, v_thresh=-58, v_reset=-68, e_rev_I=-90)
        self.outputs = sim.Population(CLASSES, cell)
        self.outputs.record("spikes")
        self.links = [
            sim.Projection(self.inputs, self.outputs, sim.AllToAllConnector(), receptor_type=sign, label=sign)
            for sign in ("excitatory", "inhibitory")
        ]

    def answers(self, weights_uS: Floats, labels: NDArray[np.int64]) -> Floats:
        """Each output's spikes for each sample."""
        for link, sign in zip(self.links, (1, -1), strict=True):
            link.set(weight=(sign * weights_uS).clip(0))
        totals = []
        for label in labels:
            self.inputs.set(rate=patterns_hz[label], start=sim.get_current_time(), duration=SHOWN_MS)
            before = list(self.outputs.get_spike_counts().values())
            sim.run(SHOWN_MS + PAUSE_MS)
            totals.append(np.subtract(list(self.outputs.get_spike_counts().values()), before))
        return np.array(totals, dtype=float)

    def accuracy(self, weights_uS: Floats) -> float:
        """On new samples. A tie counts as wrong."""
        labels = np.arange(60) % CLASSES
        counts = self.answers(weights_uS, labels)
        right = counts[np.arange(len(labels)), labels]
        return float(((counts >= right[:, None]).sum(axis=1) == 1).mean())

    def train(self, weights_uS: Floats) -> tuple[Floats, list[float]]:
        """The delta rule. It knows nothing of the chip but its spikes."""
        labels, errors = np.arange(SAMPLES) % CLASSES, []
        wanted = np.where(np.eye(CLASSES)[labels], *WANTED)
        for _ in range(EPOCHS):
            missing = (wanted - self.answers(weights_uS, labels)).clip(-10, 10)
            step = 3e-6 * patterns_hz[labels].T @ missing / SAMPLES
            weights_uS = (weights_uS + step).clip(-MOST_US, MOST_US)
            errors.append(float(abs(missing).mean()))
        return weights_uS, errors


ideal = Classifier("Ideal")
weights_uS, ideal_errors = ideal.train(np.full((INPUTS, CLASSES), 0.001))
accuracies = {"trained and run on an ideal wafer": ideal.accuracy(weights_uS)}
real = Classifier("Realistic")
accuracies["moved to a realistic chip"] = real.accuracy(weights_uS)
weights_uS, real_errors = real.train(weights_uS)
accuracies["trained on with that chip in the loop"] = real.accuracy(weights_uS)
sim.end()

for name, accuracy in accuracies.items():
    print(f"{name}: {100 * accuracy:.1f} % right")
figure, panel = plt.subplots(figsize=(6, 3.5), layout="constrained")
panel.plot(range(EPOCHS), ideal_errors, label="ideal")
panel.plot(range(EPOCHS, 2 * EPOCHS), real_errors, label="realistic, in the loop")
panel.set(xlabel="epoch", ylabel="mean error (spikes)")
panel.legend()
figure.savefig("pynn_training.png")
