#!/usr/bin/env bash
# Runs the code of docs/your-algorithm.md, and the example programs in Python, C and LKH.
# Takes a tsp-lab binary, or builds one.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
lab=$(scripts/find-binary.sh "$@")
if ! target/lkh/bin/python -c 'import LKHpy, numpy' 2>/dev/null; then
    python3 -m venv target/lkh
    target/lkh/bin/pip install --quiet LKHpy numpy
fi
export PATH="${lab%/*}:$checkout/target/lkh/bin:$PATH"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# The page's first block in a language.
block() { awk -v fence="\`\`\`$1" '$0 == fence { on = 1; next } on && /^```/ { exit } on' "$checkout/docs/your-algorithm.md"; }
# Checks that an arm has this many stored runs, none longer than this.
made() { awk -F, -v arm="$2" -v runs="$3" -v most="$4" 'index($2, arm) == 1 && $4 <= most { n++ } END { exit n != runs }' "results/$1/runs.csv"; }

block python >noisy.py
block toml >noisy.toml
block sh | bash -e >page.txt
made noisy mine 12 30000
grep -q 'two-opt' results/noisy/report.html

cp "$checkout"/examples/programs/*.{py,c,toml} .
cc -O2 -Wall -Wextra -Werror -o insertion insertion.c
tsp-lab run python-and-c.toml --runs 2 --instance berlin52 >/dev/null
made python-and-c annealer 4 9000
made python-and-c insertion 2 7900
tsp-lab run lkh.toml --runs 2 --instance kroA100 >/dev/null
made lkh LKH 2 21282
echo "The page's code and the example programs ran"
