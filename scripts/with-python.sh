#!/usr/bin/env bash
# Builds tsp-lab, installs the Python packages under target/, and runs a script of this folder or
# any command with both on the path:
#   scripts/with-python.sh bench_deap.py
#   scripts/with-python.sh tsp-lab run scripts/peers/gaps.toml
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --quiet --release --package xtask
if ! cmp --silent scripts/requirements.txt target/venv/requirements.txt; then
    python3 -m venv target/venv
    target/venv/bin/pip install --quiet --requirement scripts/requirements.txt
    cp scripts/requirements.txt target/venv/
fi
export PATH="${CARGO_TARGET_DIR:-$PWD/target}/release:$PWD/target/venv/bin:$PATH"
if [[ $1 == *.py ]]; then
    exec python "scripts/$1" "${@:2}"
fi
exec "$@"
