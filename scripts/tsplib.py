"""What the benchmark scripts need of TSPLIB files with EUC_2D coordinates."""

import os
import sys
from pathlib import Path

import numpy as np

Points = list[tuple[float, float]]


def find(name: str) -> Path:
    for folder in (Path(__file__).parent.parent / "instances", os.environ.get("TSPLIB_DIR")):
        if folder and (path := Path(folder, f"{name}.tsp")).exists():
            return path
    sys.exit(f"{name} is not bundled: set TSPLIB_DIR to a folder with TSPLIB's files")


def read(name: str) -> Points:
    rows = find(name).read_text().split("NODE_COORD_SECTION")[1].splitlines()
    return [(float(row[1]), float(row[2])) for row in map(str.split, rows) if len(row) == 3]


def write(points: Points, path: Path) -> None:
    rows = "".join(f"{number} {x!r} {y!r}\n" for number, (x, y) in enumerate(points, 1))
    path.write_text(f"EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{rows}")


def matrix(points: Points) -> list[list[int]]:
    x, y = np.transpose(points)
    costs = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2) + 0.5
    return list(costs.astype(int).tolist())


def length(costs: list[list[int]], tour: list[int]) -> int:
    return sum(costs[a][b] for a, b in zip(tour, tour[1:] + tour[:1]))
