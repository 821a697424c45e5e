"""Prints SciPy's answers for the statistics tests.

scripts/with-python.sh scipy_reference.py > crates/tsp-stats/src/scipy.json
"""

import json
import math
import random
import warnings
from typing import Any

import numpy as np
import scipy
from scipy import stats

Sample = list[float]
Case = dict[str, Any]


def finite(value: Any) -> float | None:
    return float(value) if math.isfinite(value) else None


def pair(a: Sample, b: Sample) -> Case:
    welch = stats.ttest_ind(a, b, equal_var=False)
    one = stats.ttest_1samp(a, np.mean(b))
    ranks = stats.mannwhitneyu(b, a)
    return {
        "a": a,
        "b": b,
        "mean": np.mean(a),
        "sd": finite(stats.tstd(a)),
        "median": np.median(a),
        "quartile": np.quantile(a, 0.25),
        "margin": finite(stats.t.ppf(0.975, len(a) - 1) * stats.sem(a)),
        "t": finite(welch.statistic),
        "t_p": finite(welch.pvalue) if math.isfinite(welch.statistic) else None,
        "one_sample_p": finite(one.pvalue) if math.isfinite(one.statistic) else None,
        # With every value tied there is no evidence at all.
        "u_p": ranks.pvalue if math.isfinite(ranks.pvalue) else 1.0,
        "a12": ranks.statistic / (len(a) * len(b)),
    }


def friedman(blocks: list[Sample]) -> Case:
    result = stats.friedmanchisquare(*np.transpose(blocks))
    return {
        "blocks": blocks,
        "statistic": finite(result.statistic),
        "p": finite(result.pvalue),
        "ranks": list(stats.rankdata(blocks, axis=1).mean(axis=0)),
    }


def stratified(strata: list[tuple[Sample, Sample]]) -> Case:
    """SciPy has no van Elteren test, so it is put together from U and the tie correction."""
    excess = variance = 0.0
    for a, b in strata:
        pairs, weight = len(a) * len(b), 1 / (len(a) + len(b) + 1)
        excess += weight * (stats.mannwhitneyu(a, b).statistic - pairs / 2)
        variance += weight * pairs / 12 * stats.tiecorrect(stats.rankdata(a + b))
    return {"strata": strata, "p": 2 * stats.norm.sf(abs(excess) / math.sqrt(variance))}


def repeats(instances: list[tuple[int, int]]) -> Case:
    chances = [stats.betabinom.sf(0, n, k + 0.5, n - k + 0.5) for k, n in instances]
    counts = stats.poisson_binom.pmf(range(len(instances) + 1), chances)
    return {"instances": instances, "counts": list(counts)}


def main() -> None:
    warnings.simplefilter("ignore")
    rng = random.Random(1)

    def draw(size: int, mean: float, digits: int) -> Sample:
        return [round(rng.gauss(mean, 2), digits) for _ in range(size)]

    sizes = [(2, 2), (3, 3), (5, 5), (8, 8), (4, 30), (9, 9), (20, 20), (25, 12)]
    pairs = [(draw(m, 50, d), draw(n, 52, d)) for m, n in sizes for d in (0, 4)]
    pairs += [([7.0] * 5, [7.0] * 5), ([7.0] * 5, [9.0] * 5), ([1.0], [2.0])]
    pairs += [([7.0] * 6, draw(6, 8, 2))]
    tables = [[draw(k, 5, d) for _ in range(n)] for k, n, d in [(3, 4, 3), (5, 9, 0)]]
    tables += [[[1.0] * 3] * 4]
    strata = [[(draw(n, 5, d), draw(7, 6, d)) for n in (5, 7, 12)] for d in (0, 3)]
    answers = {
        "scipy": scipy.__version__,
        "pairs": [pair(a, b) for a, b in pairs],
        "friedman": [friedman(blocks) for blocks in tables],
        "stratified": [stratified(case) for case in strata],
        "repeats": [repeats([(0, 10), (1, 10), (7, 10), (3, 3)])],
    }
    print(json.dumps(answers).replace("}, {", "},\n{"))


if __name__ == "__main__":
    main()
