"""`solve` beside LKH (through elkai) and fast-tsp, with the cities shuffled. Prints Markdown.

TSPLIB_DIR=... scripts/with-python.sh bench_peers.py [optimum] [gaps] [asymmetric] [large]
"""

import json
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

import elkai
import fast_tsp
import tsplib

SEEDS = range(1, 6)
SCRATCH = tempfile.TemporaryDirectory()
SHUFFLED = Path(SCRATCH.name, "shuffled.tsp")


def tsp_lab(*arguments: object) -> dict[str, Any]:
    """The command's answer, with its wall-clock time and, on Linux, its peak memory."""
    started = time.perf_counter()
    command = ["tsp-lab", *map(str, arguments), "--format", "json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout.read() if process.stdout else b""
        usage = os.wait4(process.pid, 0)[2]
    measured = {"wall": time.perf_counter() - started, "megabytes": usage.ru_maxrss / 1000}
    return dict(json.loads(output), **measured)


def shuffles(name: str) -> Iterator[tuple[int, tsplib.Points]]:
    """For each seed, the cities in another order, which are also written to SHUFFLED."""
    points = tsplib.read(name)
    for seed in SEEDS:
        random.Random(seed).shuffle(points)
        tsplib.write(points, SHUFFLED)
        yield seed, points


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row("---", *["--:"] * (len(cells) - 1))


def optimum() -> None:
    header("Instance", "solve, s to the optimum", "Optimal", "LKH, s for one run", "LKH's gap, %")
    for name in ("pcb442", "rat783", "pr1002", "pr2392"):
        best = tsp_lab("eval", name)["optimum"]
        ours = []
        for seed, points in shuffles(name):
            ours.append(tsp_lab("solve", SHUFFLED, "--target", best, "--seed", seed, "--jobs", 1))
        # LKH takes up to a minute, so it gets the last shuffle only.
        costs = tsplib.matrix(points)
        started = time.perf_counter()
        tour = elkai.DistanceMatrix(costs).solve_tsp(runs=1)[:-1]
        seconds = time.perf_counter() - started
        hits = f"{sum(answer['length'] == best for answer in ours)} of {len(ours)}"
        gap = 100 * (tsplib.length(costs, tour) / best - 1)
        row(name, f"{median(a['wall'] for a in ours):.2f}", hits, f"{seconds:.1f}", f"{gap:.3f}")


def gaps() -> None:
    header("Gap, %", "solve, 1 s", "fast-tsp, 1 s", "solve, 10 s", "fast-tsp, 10 s")
    for name in ("pr2392", "fnl4461", "fl1577", "pcb3038", "fl3795"):
        rounds = []
        for seed, points in shuffles(name):
            costs, gaps = tsplib.matrix(points), []
            for limit in (1, 10):
                ours = tsp_lab("solve", SHUFFLED, "--time-limit", limit, "--seed", seed, "-j", 1)
                theirs = tsplib.length(costs, fast_tsp.find_tour(costs, limit))
                gaps += [ours["gap"], 100 * (theirs / ours["optimum"] - 1)]
            rounds.append(gaps)
        row(name, *(f"{median(column):.3f}" for column in zip(*rounds)))


def asymmetric() -> None:
    header("Asymmetric instances", "Optimal in 10 s, in most seeds", "Slowest median, s")
    medians = {}
    for path in sorted(Path(os.environ["TSPLIB_DIR"]).glob("*.atsp")):
        flags = ("--target", tsp_lab("eval", path)["optimum"], "--time-limit", 10, "--jobs", 1)
        answers = [tsp_lab("solve", path, *flags, "--seed", seed) for seed in SEEDS]
        medians[path.stem] = median(a["wall"] if a["gap"] == 0 else math.inf for a in answers)
    slowest = max(medians, key=medians.__getitem__)
    solved = sum(map(math.isfinite, medians.values()))
    row(len(medians), solved, f"{medians[slowest]:.2f} ({slowest})")


def large() -> None:
    header("Two cores, 60 s", "Method", "Gap, %", "Seconds", "Memory, MB")
    cities, side = 10**6, 10**6
    # Written row by row: a child process starts with its parent's peak memory.
    with SHUFFLED.open("w") as file:
        rng = random.Random(1)
        file.write("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n")
        file.writelines(
            f"{i + 1} {rng.randrange(side)} {rng.randrange(side)}\n" for i in range(cities)
        )
    for name, path in (("pla85900", tsplib.find("pla85900")), ("1,000,000 uniform", SHUFFLED)):
        answer = tsp_lab("solve", path, "--time-limit", 60, "--jobs", 2)
        reference = answer["optimum"] or 0.7124 * side * math.sqrt(cities)
        gap = 100 * (answer["length"] / reference - 1)
        row(
            name,
            answer["algorithm"],
            f"{gap:.2f}",
            f"{answer['wall']:.1f}",
            f"{answer['megabytes']:.0f}",
        )


if __name__ == "__main__":
    PARTS = {part.__name__: part for part in (large, asymmetric, optimum, gaps)}
    for wanted in sys.argv[1:] or PARTS:
        PARTS[wanted]()
