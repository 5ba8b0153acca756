"""Plots a run with h5py alone, also one in progress: python3 plot_run.py RUN.h5 PICTURE.png"""

import sys

import h5py
import matplotlib.pyplot as plt
import numpy as np

with h5py.File(sys.argv[1], "r") as run:
    evaluations = run["history/evaluations"][:]
    best = run["history/best_fitness"][:]
    sizes = run["history/population_size"][:]
    fitness = run["generations/fitness"][:]
    leader = run["leaders/genomes"][0]
    print(f"best fitness {run['leaders/scores'][0, 0]:.6f} after {run.attrs['evaluations']} evaluations")
    if run["study"].attrs["model"] == "flights":
        print("closed:", *run["study/genes"].asstr()[:][leader])

plt.plot(np.repeat(evaluations, sizes), fitness, ".", color="0.7", markersize=2, label="population")
plt.step(evaluations, best, where="post", label="best so far")
plt.xlabel("evaluations")
plt.ylabel("fitness")
plt.legend()
plt.savefig(sys.argv[2], dpi=150)
