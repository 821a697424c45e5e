"""What the benchmark scripts need of TSPLIB: its files, and the points and costs of EUC_2D."""

import gzip
import os
import sys
from pathlib import Path

import numpy as np

Points = list[tuple[float, float]]

BUNDLE = Path(__file__).parent.parent / "instances"
ENDINGS = (".tsp", ".tsp.gz", ".atsp", ".atsp.gz")


def find(name: str) -> Path:
    """The file of an instance, plain or compressed, in instances/ or else in TSPLIB_DIR."""
    for folder in (BUNDLE, os.environ.get("TSPLIB_DIR")):
        for ending in ENDINGS:
            if folder and (path := Path(folder, name + ending)).exists():
                return path
    sys.exit(f"{name} is not bundled: set TSPLIB_DIR to a folder that has it")


def bundled(kind: str) -> list[str]:
    """The names of all the instances of a kind, which is "tsp" or "atsp"."""
    return sorted(path.name.split(".")[0] for path in BUNDLE.glob(f"*.{kind}*"))


def content(name: str) -> str:
    path = find(name)
    stored = path.read_bytes()
    return (gzip.decompress(stored) if path.suffix == ".gz" else stored).decode()


def read(name: str) -> Points:
    rows = content(name).split("NODE_COORD_SECTION")[1].splitlines()
    return [(float(row[1]), float(row[2])) for row in map(str.split, rows) if len(row) == 3]


def write(points: Points, path: Path) -> None:
    rows = "".join(f"{number} {x!r} {y!r}\n" for number, (x, y) in enumerate(points, 1))
    head = f"DIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    path.write_text(head + rows)


def matrix(points: Points) -> list[list[int]]:
    x, y = np.transpose(points)
    costs = np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2) + 0.5
    return list(costs.astype(int).tolist())


def length(costs: list[list[int]], tour: list[int]) -> int:
    return sum(costs[a][b] for a, b in zip(tour, tour[1:] + tour[:1]))
