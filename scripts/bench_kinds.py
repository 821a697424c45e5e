"""`solve` on the kinds of instance that local search finds hard, on one core. Prints Markdown.

scripts/with-python.sh bench_kinds.py [generated] [tsplib]
"""

import random
import re
import sys
from pathlib import Path
from statistics import median

import tsplib
from bench_solve import SCRATCH, SEEDS, header, row, tsp_lab

# A generated instance has no known optimum, so gaps are from a run this many times as long.
LONGER = 10


def towns(cities: int, count: int, radius: int) -> tsplib.Points:
    """Normally distributed round centres that are scattered over a square of side 1,000,000."""
    rng = random.Random(1)
    centres = [(rng.uniform(0, 1e6), rng.uniform(0, 1e6)) for _ in range(count)]
    return [(rng.gauss(x, radius), rng.gauss(y, radius)) for x, y in rng.choices(centres, k=cities)]


def rows(cities: int, count: int, spacing: int) -> tsplib.Points:
    """A third of the holes of a board, which are 10 apart along each row."""
    holes = random.Random(1).sample(range(3 * cities), cities)
    return [(hole // count * 10, hole % count * spacing) for hole in holes]


def generated() -> None:
    header("Generated", "Seconds", "Method", "Median gap, %", "Worst gap, %")
    path = Path(SCRATCH.name, "kind.tsp")
    for name, points, seconds in (
        ("10,000 cities in 30 tight towns", towns(10_000, 30, 300), 2),
        ("10,000 cities in 30 wide towns", towns(10_000, 30, 10_000), 2),
        ("10,000 cities in 300 towns", towns(10_000, 300, 300), 2),
        ("50,000 cities in 50 rows", rows(50_000, 50, 500), 3),
    ):
        tsplib.write(points, path)
        solve = ("solve", path, "--jobs", 1, "--time-limit")
        answers = [tsp_lab(*solve, seconds, "--seed", seed) for seed in SEEDS]
        lengths = [answer["length"] for answer in answers]
        best = min(tsp_lab(*solve, LONGER * seconds)["length"], *lengths)
        gaps = [100 * (length / best - 1) for length in lengths]
        row(name, seconds, answers[0]["algorithm"], f"{median(gaps):.2f}", f"{max(gaps):.2f}")


def library() -> None:
    header("TSPLIB, 1 s", "Instances", "Runs optimal, %", "Median gap, %", "Worst gap, %")
    names = tsplib.bundled("tsp")
    for low, high in ((1_000, 4_000), (4_001, 20_000)):
        chosen = [name for name in names if low <= int(re.sub(r"\D", "", name)) <= high]
        gaps = []
        for name in chosen:
            path = tsplib.find(name)
            flags = ("--target", tsp_lab("eval", path)["optimum"], "--time-limit", 1, "--jobs", 1)
            gaps += [(tsp_lab("solve", path, *flags, "--seed", s)["gap"], name) for s in SEEDS]
        worst, name = max(gaps)
        row(
            f"{low:,} to {high:,} cities",
            len(chosen),
            f"{100 * sum(gap == 0 for gap, _ in gaps) / len(gaps):.0f}",
            f"{median(gap for gap, _ in gaps):.2f}",
            f"{worst:.2f} ({name})",
        )


if __name__ == "__main__":
    PARTS = {"generated": generated, "tsplib": library}
    for wanted in sys.argv[1:] or PARTS:
        PARTS[wanted]()
