#!/usr/bin/env bash
# Builds tsp-lab, installs the Python packages under target/, and runs a script of this folder:
#   scripts/with-python.sh bench_peers.py
set -euo pipefail
cd "$(dirname "$0")/.."

cargo build --quiet --release --package xtask
if ! cmp --silent scripts/requirements.txt target/venv/requirements.txt; then
    python3 -m venv target/venv
    target/venv/bin/pip install --quiet --requirement scripts/requirements.txt
    cp scripts/requirements.txt target/venv/
fi
PATH="${CARGO_TARGET_DIR:-$PWD/target}/release:$PATH" exec target/venv/bin/python "scripts/$1" "${@:2}"
