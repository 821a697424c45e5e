"""Simulated annealing with 2-opt moves, on a bare list of points."""

import argparse
import math
import random
import time

started = time.monotonic()
parser = argparse.ArgumentParser()
parser.add_argument("points")
parser.add_argument("--seed", type=int, required=True)
parser.add_argument("--seconds", type=float, required=True)
parser.add_argument("--cooling", type=float, required=True)
options = parser.parse_args()

with open(options.points) as file:
    points = [[float(word) for word in line.split()] for line in file]
cities = len(points)
random.seed(options.seed)
tour = random.sample(range(cities), cities)


def cost(i: int, j: int) -> float:
    """The distance between the cities at two places of the tour."""
    return math.dist(points[tour[i % cities]], points[tour[j % cities]])


length = sum(cost(i, i + 1) for i in range(cities))
temperature, shortest = 0.1 * length / cities + 1e-12, math.inf
while time.monotonic() - started < options.seconds:
    if length < shortest:
        shortest = length
        print("tour", *(city + 1 for city in tour))
    for _ in range(10 * cities):
        i, j = sorted(random.sample(range(cities), 2))
        change = cost(i, j) + cost(i + 1, j + 1) - cost(i, i + 1) - cost(j, j + 1)
        if change < temperature * random.expovariate(1):
            tour[i + 1 : j + 1] = tour[j:i:-1]
            length += change
    temperature *= options.cooling
