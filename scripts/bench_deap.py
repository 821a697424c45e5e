"""Children a second on kroA100: perturbed-ga's plain GA, and the same GA written with DEAP.

scripts/with-python.sh bench_deap.py
"""

import csv
import random
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import tsplib
from deap import base, creator, tools

POPULATION = 100
GENERATIONS = 2000
ROUNDS = 3
CONFIG = f"""
instances = ["kroA100"]
runs = 20
stop.generations = {GENERATIONS}
algorithm = [{{ name = "perturbed-ga", perturbation = 0, population = {POPULATION} }}]
"""

creator.create("Length", base.Fitness, weights=(-1.0,))
creator.create("Tour", list, fitness=creator.Length)


def with_deap(costs: list[list[int]]) -> tuple[float, float]:
    """Children a second, and the best length. DEAP's deep copy is replaced by a plain one."""
    cities = len(costs)
    started = time.perf_counter()
    population = [creator.Tour(random.sample(range(cities), cities)) for _ in range(POPULATION)]
    for tour in population:
        tour.fitness.values = (tsplib.length(costs, tour),)
    for _ in range(GENERATIONS):
        children = [creator.Tour(tour) for tour in tools.selTournament(population, POPULATION, 2)]
        for mother, father in zip(children[::2], children[1::2]):
            if random.random() < 0.9:
                tools.cxOrdered(mother, father)
        for child in children:
            if random.random() < 0.5:
                tools.mutInversion(child)
            child.fitness.values = (tsplib.length(costs, child),)
        # Telling tours apart by length is less work than tsp-lab does, so it favours DEAP.
        distinct = {tour.fitness.wvalues: tour for tour in children + population}
        population = tools.selBest(list(distinct.values()), POPULATION)
    seconds = time.perf_counter() - started
    return POPULATION * GENERATIONS / seconds, population[0].fitness.values[0]


def with_tsp_lab() -> tuple[float, float]:
    """Children a second, and the mean length."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "ga.toml").write_text(CONFIG)
        command = ["tsp-lab", "run", "ga.toml", "--jobs", "1", "--out", "out"]
        subprocess.run(command, cwd=scratch, check=True, capture_output=True)
        runs = list(csv.DictReader(Path(scratch, "out/runs.csv").read_text().splitlines()))
    seconds = statistics.mean(float(run["seconds"]) for run in runs)
    return POPULATION * GENERATIONS / seconds, statistics.mean(float(run["length"]) for run in runs)


def main() -> None:
    random.seed(1)
    costs = tsplib.matrix(tsplib.read("kroA100"))
    rounds = [(*with_deap(costs), *with_tsp_lab()) for _ in range(ROUNDS)]
    deap, deap_length, ours, our_length = map(statistics.median, zip(*rounds))
    print("| | Children a second | Length reached |\n| --- | --: | --: |")
    print(f"| DEAP | {deap:,.0f} | {deap_length:,.0f} |")
    print(f"| tsp-lab | {ours:,.0f} | {our_length:,.0f} |")
    print(f"| ratio | {statistics.median(row[2] / row[0] for row in rounds):.0f} | |")


if __name__ == "__main__":
    main()
