#!/usr/bin/env bash
# Installs the last commit in two ways, from git and from the archives of `cargo package`, and
# runs each binary in an empty folder once the checkout is gone.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
export CARGO_TARGET_DIR=$scratch/target
unset TSPLIB_DIR

git clone --quiet "$checkout" clone
cargo install --quiet --locked --git "file://$scratch/clone" --root from-git xtask

(cd clone && cargo package --quiet --workspace --no-verify)
mkdir archives
patches=()
for archive in target/package/*.crate; do
    tar -xzf "$archive" -C archives
    folder=$(basename "$archive" .crate)
    # The libraries come from their archives too, not from a registry.
    if [[ $folder != xtask-* ]]; then
        patches+=(--config "patch.crates-io.${folder%-*}.path='$scratch/archives/$folder'")
    fi
done
cargo install --quiet "${patches[@]}" --path archives/xtask-* --root from-archives

rm -rf clone archives target
for install in from-git from-archives; do
    mkdir "$install/empty"
    (
        cd "$install/empty"
        ../bin/tsp-lab reproduce table2 --quick | grep 'pcb442 .* measured'
        ../bin/tsp-lab solve berlin52 | grep 'length: *7542'
        ../bin/tsp-lab config examples/own-instance --out mine.toml
        ../bin/tsp-lab run mine.toml --quick | grep 'depots'
    )
    echo "$install: ok"
done
