#!/usr/bin/env bash
# Installs the Python package of the last commit in three ways: as a wheel, from its sdist and from
# git. Each goes into a fresh virtual environment, and is tried once the checkout is gone.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export CARGO_TARGET_DIR=$scratch/target
unset TSPLIB_DIR

install() {
    python3 -m venv "$1"
    "$1/bin/pip" install --quiet --no-cache-dir "$2"
}

git clone --quiet "$checkout" clone
install tools maturin
# Git for Windows makes no symbolic links, and changes line ends where it may.
git clone --quiet --config core.symlinks=false --config core.autocrlf=true clone as-on-windows
tools/bin/pip wheel --quiet --no-deps --wheel-dir dist as-on-windows/python
tools/bin/maturin sdist --manifest-path clone/python/Cargo.toml --out dist
install from-wheel dist/tsp_lab-*-abi3-*.whl
install from-git "git+file://$scratch/clone#subdirectory=python"
rm -rf clone as-on-windows
install from-sdist dist/tsp_lab-*.tar.gz

rm -rf target dist
for venv in from-wheel from-git from-sdist; do
    mkdir "$venv/empty"
    (
        cd "$venv/empty"
        ../bin/tsp-lab reproduce table2 --quick | grep 'pcb442 .* measured'
        ../bin/python -c 'import tsp_lab; print(tsp_lab.solve("berlin52"))' | grep 'length 7542'
        ../bin/python -c 'import tsp_lab; print(tsp_lab.solve([(0, 0), (0.3, 0.4)]))' | grep 'length 1,'
        ls ../lib/python*/site-packages/tsp_lab/{py.typed,_native.pyi} >/dev/null
    )
    echo "$venv: ok"
done
