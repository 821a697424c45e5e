#!/usr/bin/env bash
# Runs both examples of docs/tuning.md, with the Python package and the command that it brings.
# irace comes from Debian's r-cran-irace, or from install.packages("irace") in R.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
if ! Rscript -e 'library(irace)' >/dev/null 2>&1; then
    echo "irace is missing: install the package r-cran-irace" >&2
    exit 1
fi
"$checkout/python/check.sh" --build-only
PATH=$checkout/target/python/bin:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# The report must hold all runs of both arms: 20 instances, 3 runs each.
check() {
    for arm in default tuned; do
        [[ $(grep --count ",$arm," "results/$1/runs.csv") == 60 ]]
    done
    echo "$1: ok"
}

python "$checkout/examples/tuning/tune_with_optuna.py"
check optuna
"$checkout/examples/tuning/irace/tune.sh"
check irace
