"""Tunes lpcoea with Optuna on one set of instances, and tests the winner on another."""

from pathlib import Path
from statistics import mean

import numpy as np
import optuna

import tsp_lab

TRIALS = 40
# Keep the budget and the kind of instance the same as in compare.toml, which tests the winner.
EVALUATIONS = 50_000
TRAINING = np.random.default_rng(1).integers(0, 1_000_000, size=(10, 60, 2))


def mean_length(trial: optuna.Trial) -> float:
    """Every trial gets the same instances and seed, so that only its settings differ."""
    settings = {
        "population": trial.suggest_int("population", 4, 200, log=True),
        "mutation_rate": trial.suggest_float("mutation_rate", 0.001, 0.5, log=True),
        "segment_rate": trial.suggest_float("segment_rate", 0, 1),
        "velocity_control": trial.suggest_categorical("velocity_control", [True, False]),
    }
    tours = tsp_lab.solve_many(
        TRAINING, metric="EUC_2D", algorithm="lpcoea", set=settings, evaluations=EVALUATIONS
    )
    return mean(tour.length for tour in tours)


def main() -> None:
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=1))
    study.optimize(mean_length, n_trials=TRIALS)
    print("Tuned:", study.best_params)

    # The winner's own score flatters it, since those very runs chose it.
    tuned = {f"tuned.{key}": value for key, value in study.best_params.items()}
    print(tsp_lab.run(Path(__file__).with_name("compare.toml"), set=tuned, out="results/optuna"))


if __name__ == "__main__":
    main()
