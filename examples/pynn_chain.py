"""A synfire chain in PyNN, on an ideal wafer, a realistic one and a Spikey. Writes pynn_chain.png."""

from itertools import pairwise

import matplotlib.pyplot as plt

import vwafer.pynn as sim

MACHINES = [("Hicann", "Ideal"), ("Hicann", "Realistic"), ("SpikeyV5", "Realistic")]
figure, panels = plt.subplots(1, 3, sharex=True, sharey=True, figsize=(10, 3.5), layout="constrained")

for panel, (chip, preset) in zip(panels, MACHINES, strict=True):
    sim.setup(chip=chip, preset=preset)
    cell = sim.IF_cond_exp(cm=0.2, tau_m=10, tau_refrac=8, tau_syn_E=2, v_thresh=-55, v_reset=-75)
    cells = sim.Population(120, cell, label="chain")
    kick = sim.Population(15, sim.SpikeSourceArray(spike_times=[[10 + 0.1 * i] for i in range(15)]))
    groups = [kick] + [cells[first : first + 15] for first in range(0, 120, 15)]
    for source, target in pairwise(groups):
        sim.Projection(source, target, sim.FixedNumberPreConnector(8), sim.StaticSynapse(weight=0.009))
    cells.record("spikes")
    sim.run(50)

    for index, train in enumerate(cells.get_data().segments[0].spiketrains):
        panel.plot(train.magnitude, [index] * len(train), "k.", markersize=3)
    panel.set(title=f"{chip}, {preset}", xlabel="time (ms)")
    print(f"{chip}, {preset}: {groups[-1].mean_spike_count():.1f} spikes for each neuron of the last group")
    sim.end()

panels[0].set_ylabel("neuron")
figure.savefig("pynn_chain.png")
