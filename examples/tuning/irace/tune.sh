#!/usr/bin/env bash
# Tunes lpcoea with irace on one set of instances, and tests the winner on another.
# It needs tsp-lab on the PATH, and writes under results/ in the current folder.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
work=$PWD/results/irace-tuning
mkdir -p "$work/training"
cd "$work"

Rscript -e 'set.seed(1)
for (i in 1:20) write.csv(data.frame(x = sample(1e6, 60), y = sample(1e6, 60)),
                          sprintf("training/%d.csv", i), row.names = FALSE)'

irace=$(Rscript -e 'cat(system.file("bin", "irace", package = "irace"))')
"$irace" --scenario "$here/scenario.txt" --exec-dir "$work" --log-file "$work/irace.Rdata" \
    --train-instances-dir "$work/training" >irace.log

# The log ends with the best configurations as command lines, each after its number.
read -r -a winner < <(grep -A 1 '^# Best configurations as commandlines' irace.log | tail -n 1)
settings=("${winner[@]:1}")
echo "Tuned: ${settings[*]}"

# The winner's own score flatters it, since those very runs chose it.
tsp-lab run "$here/../compare.toml" --out ../irace "${settings[@]/--set=/--set=tuned.}"
