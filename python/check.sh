#!/usr/bin/env bash
# Builds the Python package in the dev profile, into the virtual environment target/python, and
# checks it. With --build-only it stops after the build.
set -euo pipefail
cd "$(dirname "$0")"

export VIRTUAL_ENV=${PWD%/*}/target/python
if ! cmp --silent requirements-dev.txt "$VIRTUAL_ENV/requirements.txt"; then
    python3 -m venv "$VIRTUAL_ENV"
    "$VIRTUAL_ENV/bin/pip" install --quiet --requirement requirements-dev.txt
    cp requirements-dev.txt "$VIRTUAL_ENV/requirements.txt"
fi
PATH=$VIRTUAL_ENV/bin:$PATH
maturin develop --quiet --locked
if [[ ${1:-} == --build-only ]]; then
    exit
fi

set -x
ruff check --no-cache --config pyproject.toml . ../examples/tuning
ruff format --no-cache --config pyproject.toml --check . ../examples/tuning
mypy tsp_lab ../examples/tuning
python -m mypy.stubtest --mypy-config-file pyproject.toml tsp_lab._native
cargo clippy --quiet --locked --features extension -- -D warnings
pytest
