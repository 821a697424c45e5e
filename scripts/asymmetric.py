"""Asymmetric instances for benchmarks.

All but `roads` and `one_way` are families of Cirasella, Johnson, McGeoch and Zhang (2001), "The
asymmetric traveling salesman problem: algorithms, instance generators, and tests".
"""

from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import Delaunay
from scipy.spatial.distance import cdist

Matrix: TypeAlias = NDArray[np.int64]
SIDE = 10**6
MACHINES = 50
LONGEST_TASK = 1000
JUNCTIONS_PER_CITY = 3
# Each direction of a road is open with this probability.
OPEN_SHARE = 0.6


def random(cities: int, rng: Generator) -> Matrix:
    """Independent costs."""
    return rng.integers(SIDE, size=(cities, cities))


def flow_shop(cities: int, rng: Generator) -> Matrix:
    """How much later a job ends than the one before it, if no job may wait between machines."""
    tasks = rng.integers(LONGEST_TASK, size=(cities, MACHINES))
    # The work that a job has left when it reaches each machine, and when it leaves it.
    on_reaching = tasks[:, ::-1].cumsum(axis=1)[:, ::-1]
    on_leaving = on_reaching - tasks
    return np.array([(on_reaching - earlier).max(axis=1) for earlier in on_leaving])


def crane(cities: int, rng: Generator) -> Matrix:
    """The empty move from where one load is put down to where the next is picked up."""
    pick_ups = rng.uniform(0, SIDE, (cities, 2))
    put_downs = pick_ups + rng.uniform(-2, 2, (cities, 2)) * SIDE / np.sqrt(cities)
    return np.asarray(cdist(put_downs, pick_ups).round(), dtype=np.int64)


def roads(cities: int, rng: Generator) -> Matrix:
    """The shortest drives between some junctions of a map on which most roads are one-way."""
    junctions = rng.uniform(0, SIDE, (JUNCTIONS_PER_CITY * cities, 2))
    starts, heads = Delaunay(junctions).vertex_neighbor_vertices
    tails = np.repeat(np.arange(len(junctions)), np.diff(starts))
    tails, heads = np.array([tails, heads])[:, rng.random(len(heads)) < OPEN_SHARE]
    lengths = np.ceil(np.linalg.norm(junctions[tails] - junctions[heads], axis=1))
    network = csr_array((lengths, (tails, heads)), shape=(len(junctions),) * 2)
    parts = connected_components(network, connection="strong")[1]
    stops = rng.permutation(np.flatnonzero(parts == np.bincount(parts).argmax()))[:cities]
    return np.asarray(dijkstra(network, indices=stops)[:, stops], dtype=np.int64)


def drill_moves(cities: int, rng: Generator) -> tuple[Matrix, Matrix]:
    """How far it is across, and how far up, between each two holes of a tilted table."""
    x, y = rng.integers(SIDE, size=(2, cities))
    return abs(x - x[:, None]), y - y[:, None]


def one_motor(cities: int, rng: Generator) -> Matrix:
    """A drill moves along one axis at a time. Going up costs double, and going down is free."""
    across, up = drill_moves(cities, rng)
    return np.asarray(across + 2 * up.clip(min=0), dtype=np.int64)


def two_motors(cities: int, rng: Generator) -> Matrix:
    """A drill moves along both axes at once. Going up costs double, and going down four times."""
    across, up = drill_moves(cities, rng)
    return np.asarray(np.max([across, 2 * up, -4 * up], axis=0))


KINDS: dict[str, Callable[[int, Generator], Matrix]] = {
    "random": random,
    "flow shop": flow_shop,
    "crane": crane,
    "roads": roads,
    "drill, one motor": one_motor,
    "drill, two motors": two_motors,
}


def one_way(cities: int, ways: int, rng: Generator) -> Matrix:
    """Rows of from, to and cost. Each city has a hidden tour's way out, and others at random."""
    tails = rng.permutation(cities)
    steps = rng.integers(1, cities, (ways, cities))
    steps[0] = 1
    heads = tails[(np.arange(cities) + steps) % cities]
    edges = np.unique(np.column_stack([np.tile(tails, ways), heads.ravel()]), axis=0)
    return np.column_stack([edges + 1, rng.integers(1, 1000, len(edges))])


def write_matrix(costs: Matrix, path: Path) -> None:
    keywords = (
        f"TYPE: ATSP\nDIMENSION: {len(costs)}\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
        "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION"
    )
    np.savetxt(path, costs, fmt="%d", header=keywords, footer="EOF", comments="")


def write_edges(edges: Matrix, path: Path) -> None:
    np.savetxt(path, edges, fmt="%d", delimiter=",", header="from,to,cost", comments="")
