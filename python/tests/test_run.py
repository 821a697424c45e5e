import csv
import itertools
import threading
import time
import traceback
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import tsp_lab


def run(function, parameters=None, **keys):
    arms = [{"name": "mine", **(parameters or {})}]
    config = {"instances": ["berlin52"], "runs": 2, "algorithm": arms, **keys}
    return tsp_lab.run(config, algorithms={"mine": function}, jobs=2)


def in_order(problem, seed):
    return range(problem.cities)


def test_runs_are_the_rows_of_runs_csv():
    results = run(in_order)
    with open(results.folder / "runs.csv") as file:
        rows = list(csv.DictReader(file))
    assert list(results.to_pandas().columns) == list(results.runs[0]) == list(rows[0])
    assert [run["length"] for run in results.runs] == [float(row["length"]) for row in rows]
    assert "&lt;svg" in results._repr_html_() and "berlin52" in repr(results)


@pytest.mark.parametrize(
    "entry",
    [
        "berlin52",
        np.random.default_rng(1).random((30, 3)),
        {"matrix": np.random.default_rng(1).random((30, 30))},
        {"points": np.random.default_rng(1).random((30, 2)) * 80, "metric": "GREAT_CIRCLE"},
    ],
)
def test_each_run_has_its_own_order_and_is_measured_truly(entry):
    lengths = []

    def own_length(problem, seed):
        order = np.arange(problem.cities)
        lengths.append(problem.matrix[order, np.roll(order, -1)].sum())
        assert 0 < seed < 2**31
        assert (problem.points is None) == (problem.metric is None)
        problem.matrix[:] = 0
        return [*order, 0]

    measured = [each["length"] for each in run(own_length, instances=[entry]).runs]
    assert sorted(measured) == pytest.approx(sorted(lengths))
    assert measured[0] != measured[1]


def test_the_best_of_the_yielded_tours_counts():
    def three(problem, seed):
        yield range(52)
        yield tsp_lab.solve(matrix=problem.matrix)
        return range(52)

    rows = run(three).runs
    assert [(r["length"], r["generations"], r["best_generation"]) for r in rows] == [
        (7542, 3, 2)
    ] * 2


def test_parameters_are_checked_and_swept():
    seen = set()

    def tunable(problem, seed, size, cooling=0.5, *, mode=None):
        seen.add((size, cooling, mode))
        return range(52)

    results = run(tunable, {"size": np.array([1, 2]), "mode": "a"})
    assert seen == {(1, 0.5, "a"), (2, 0.5, "a")}
    assert [cell["arm"] for cell in results.cells] == ["mine size=1", "mine size=2"]
    with pytest.raises(ValueError, match=r"algorithm\[0\].colling.*did you mean `cooling`"):
        run(tunable, {"size": 1, "colling": 0.9})
    with pytest.raises(ValueError, match="no default for `size`"):
        run(tunable)
    with pytest.raises(ValueError, match="must take a problem and a seed"):
        run(lambda problem: None)


def test_an_exception_fails_its_run_alone_and_keeps_its_traceback():
    calls = itertools.count()

    def flaky(problem, seed):
        yield range(52)
        yield range(52 // next(calls))

    with pytest.raises(tsp_lab.RunsFailed, match="ZeroDivisionError") as raised:
        run(flaky)
    assert traceback.extract_tb(raised.value.__cause__.__traceback__)[-1].name == "flaky"
    assert len(raised.value.results.runs) == len(raised.value.results.failures) == 1


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (None, "it returned no tour"),
        ("tour", "give a list"),
        ([0] * 52, "city 0 is visited twice"),
        (range(1, 53), "no city 52"),
        (range(-1, 51), "from 0"),
        (np.arange(52) + 0.5, "give a list"),
    ],
)
def test_a_false_tour_fails_the_run(answer, message):
    with pytest.raises(tsp_lab.RunsFailed, match=message):
        run(lambda problem, seed: answer)


@pytest.mark.parametrize(
    ("stop", "reason"), [({"seconds": 1}, "time"), ({"target": 10**6}, "target")]
)
def test_a_function_that_never_yields_again_is_stopped(stop, reason):
    def stubborn(problem, seed):
        yield range(52)
        while True:
            try:
                sum(range(100))
            except Exception:
                pass

    (row,) = run(stubborn, stop=stop, runs=1).runs
    assert reason in row["stopped"]


def test_a_late_tour_does_not_count():
    def late(problem, seed):
        time.sleep(problem.seconds + 0.1)
        return range(52)

    with pytest.raises(tsp_lab.RunsFailed, match="no tour in time"):
        run(late, stop={"seconds": 0.05})


def test_each_yield_is_a_generation():
    def endless(problem, seed):
        assert problem.generations == 5
        while True:
            yield range(52)

    assert [row["generations"] for row in run(endless, stop={"generations": 5}).runs] == [5, 5]


def test_functions_take_turns_and_wait_off_their_own_clocks():
    spans = []

    def sleeper(problem, seed):
        started = time.perf_counter()
        time.sleep(0.2)
        spans.append((started, time.perf_counter()))
        assert threading.current_thread() is threading.main_thread()
        return range(52)

    started = time.perf_counter()
    rows = run(sleeper, runs=4).runs
    assert all(a[1] <= b[0] for a, b in itertools.pairwise(sorted(spans)))
    # Two clocks that ran at once would add up to nearly twice the whole.
    assert sum(row["seconds"] for row in rows) < 1.2 * (time.perf_counter() - started)


def test_a_run_that_ctrl_c_cuts_short_is_not_stored():
    def interrupted(problem, seed):
        yield range(52)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run(interrupted)
    assert not any(file.read_bytes() for file in Path("results").glob("*/records/*"))


def test_stored_runs_are_reused_until_the_function_changes(capsys):
    scope = {"SHIFT": 0}
    exec("def mine(problem, seed): return [(i + SHIFT) % 52 for i in range(52)]", scope)
    for shift, note in [(0, "0 reused"), (0, "2 reused"), (1, "0 reused")]:
        scope["SHIFT"] = shift
        run(scope["mine"])
        assert note in capsys.readouterr().err


def test_a_function_in_doubt_is_never_reused(capsys):
    for _ in range(2):
        run(lambda problem, seed: eval("range(52)"))
        notes = capsys.readouterr().err
        assert "never reused: it uses `eval`" in notes and "0 reused" in notes


def test_a_config_file_takes_overrides(capsys):
    Path("mine.toml").write_text("instances = ['eil51']\nalgorithm = [{ name = 'lpcoea' }]")
    settings = {"population": [4, 8], "stop.generations": 2}
    plan = tsp_lab.run("mine.toml", set=settings, dry_run=True)
    assert "population=8" in repr(plan) and not Path("results").exists()
    results = tsp_lab.run(Path("mine.toml"), set=settings, runs=1, quiet=True)
    assert [row["label"] for row in results.runs] == ["lpcoea population=4", "lpcoea population=8"]
    assert capsys.readouterr() == ("", "")


def test_reproduce_gives_tables_and_findings():
    results = tsp_lab.reproduce("table2", quick=True, instance=["eil51"], set="generations=20")
    assert {row["instance"] for row in results.runs} == {"eil51"}
    assert results.findings and all("verdict" in finding for finding in results.findings)
    assert all(" we " in found["finding"].lower() for found in results.findings)
    assert "\\toprule" in results.render("latex") and "&lt;table" in results._repr_html_()
    with pytest.raises(ValueError, match="did you mean"):
        tsp_lab.reproduce("tabel2")


POINTS, COSTS = (
    np.random.default_rng(1).random((8, 2)) * 50,
    np.random.default_rng(2).random((6, 6)),
)


@pytest.mark.parametrize(
    "entry",
    [
        {"points": pd.DataFrame(POINTS, columns=["lon", "lat"])},
        {"points": pd.DataFrame(POINTS, columns=["x", "y"]).reset_index(), "start": 0, "end": 3},
        {"points": POINTS, "metric": "GREAT_CIRCLE"},
        {"matrix": COSTS, "start": 1, "end": 3},
        {"matrix": pd.DataFrame(COSTS, index=list("abcdef")), "start": "b", "open": True},
        {"matrix": np.triu(COSTS, 1)},
    ],
)
def test_an_instance_is_the_one_that_solve_gets(entry):
    config = {"instances": [entry], "runs": 1, "algorithm": [{"name": "ga-eax"}]}
    keywords = {"instance" if key == "points" else key: value for key, value in entry.items()}
    assert tsp_lab.run(config).cells[0]["best"] == pytest.approx(tsp_lab.solve(**keywords).length)


def test_each_call_of_length_is_an_evaluation():
    seen = []

    def greedy_for_more(problem, seed):
        rng = np.random.default_rng(seed)
        while True:
            seen.append(problem.length(rng.permutation(problem.cities)))

    (only,) = run(greedy_for_more, runs=1, stop={"evaluations": 50}).runs
    assert (len(seen), only["evaluations"], only["length"]) == (50, 50, min(seen))


def test_a_tour_beyond_the_budget_does_not_count():
    seen = []

    def one_more(problem, seed):
        seen.append(problem.length(np.arange(problem.cities)))
        return np.random.default_rng(seed).permutation(problem.cities)

    (only,) = run(one_more, runs=1, stop={"evaluations": 1}).runs
    assert (only["evaluations"], only["length"]) == (1, seen[0])


def test_a_tour_that_was_measured_is_not_counted_twice():
    calls = []

    def measure_and_yield(problem, seed):
        rng = np.random.default_rng(seed)
        for _ in range(10):
            order = rng.permutation(problem.cities)
            calls.append(problem.length(order))
            yield order

    (only,) = run(measure_and_yield, runs=1, stop={"evaluations": 15}).runs
    assert (only["evaluations"], only["generations"], only["length"]) == (10, 10, min(calls))
