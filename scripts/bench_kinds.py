"""`solve` on the kinds of instance that local search finds hard, on one core. Prints Markdown.

scripts/with-python.sh bench_kinds.py [generated] [tsplib] [one-way]
LKH=path/to/LKH scripts/with-python.sh bench_kinds.py [asymmetric] [large-asymmetric]

With no argument it runs the first two parts.
"""

import contextlib
import json
import math
import os
import random
import re
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median

import asymmetric
import tsplib
from bench_solve import SCRATCH, SEEDS, header, row, tsp_lab
from numpy.random import default_rng

# A generated instance has no known optimum, so gaps are from a run this many times as long.
LONGER = 10
# LKH's time limit counts CPU time, and leaves out its preprocessing.
LKH_SETTINGS = """
RUNS = 1
MAX_TRIALS = 100000000
TIME_LIMIT = 20
PATCHING_C = 3
PATCHING_A = 2
"""
# On some large instances that preprocessing alone takes many minutes.
LKH_MOST_SECONDS = 180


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


def lkh(path: Path) -> tuple[int | None, float]:
    """LKH's length if it ended in time, and the CPU seconds that it took in all."""
    parameters = path.with_suffix(".par")
    parameters.write_text(f"PROBLEM_FILE = {path}{LKH_SETTINGS}")
    command = [os.environ["LKH"], str(parameters)]
    try:
        log = subprocess.check_output(
            command, stdin=subprocess.DEVNULL, text=True, timeout=LKH_MOST_SECONDS
        )
    except subprocess.TimeoutExpired:
        return None, LKH_MOST_SECONDS
    figures = dict(re.findall(r"(Cost.min|Time.min|Preprocessing time) = ([\d.]+)", log))
    seconds = float(figures["Preprocessing time"]) + float(figures["Time.min"])
    return int(figures["Cost.min"]), seconds


def against_lkh(cities: int, seeds: range, limit: int) -> None:
    title = f"{cities:,} cities, {limit} s"
    header(title, "LKH, s", "Longer than LKH, %", "Above our bound, %", "Proven")
    path = Path(SCRATCH.name, "kind.atsp")
    for kind, generate in asymmetric.KINDS.items():
        times, gaps, margins = [], [], []
        for seed in seeds:
            asymmetric.write_matrix(generate(cities, default_rng(seed)), path)
            length, seconds = lkh(path)
            answer = tsp_lab("solve", path, "--jobs", 1, "--time-limit", limit)
            times.append(seconds)
            gaps.append(f"{100 * (answer['length'] / length - 1):+.2f}" if length else "no tour")
            bound = answer["lower_bound"]
            margins.append(100 * (answer["length"] / bound - 1) if bound else math.inf)
        proven = f"{margins.count(0)} of {len(seeds)}"
        row(kind, f"{median(times):.0f}", ", ".join(gaps), f"{max(margins):.1f}", proven)


def one_way() -> None:
    header("Cities", "Ways out", "Routes found", "Proven optimal", "Slowest, s")
    path = Path(SCRATCH.name, "one-way.csv")
    for cities, ways in ((400, 2), (400, 3), (5000, 2)):
        answers = []
        for seed in range(101, 111):
            asymmetric.write_edges(asymmetric.one_way(cities, ways, default_rng(seed)), path)
            # Without a route, `solve` prints no answer.
            with contextlib.suppress(json.JSONDecodeError):
                answers.append(tsp_lab("solve", path, "--layout", "one-way", "--jobs", 1))
        proven = sum(answer["proven"] for answer in answers)
        slowest = max((answer["wall"] for answer in answers), default=math.nan)
        row(f"{cities:,}", ways, f"{len(answers)} of 10", proven, f"{slowest:.2f}")


if __name__ == "__main__":
    PARTS: dict[str, Callable[[], None]] = {
        "generated": generated,
        "tsplib": library,
        "one-way": one_way,
        "asymmetric": lambda: against_lkh(800, range(101, 103), limit=2),
        "large-asymmetric": lambda: against_lkh(3000, range(101, 102), limit=10),
    }
    for wanted in sys.argv[1:] or ("generated", "tsplib"):
        PARTS[wanted]()
