#!/usr/bin/env bash
# Builds each released commit's command, examples, tests and algorithms against today's libraries.
set -euo pipefail
cd "$(dirname "$0")/.."
releases=(157cd9a1143a08550b991f03bc05196afd3606f7)
checkout=$PWD
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
for release in "${releases[@]}"; do
    clients=$scratch/$release
    mkdir "$clients"
    git archive "$release" | tar -x -C "$clients"
    cd "$clients"
    # The libraries are today's. Their released tests are clients too.
    for library in tsp-core tsp-experiment; do
        if [[ -d crates/$library/tests ]]; then mv "crates/$library"/tests/*.rs xtask/tests/; fi
        rm -r "crates/$library"
        sed -i "s|\"crates/$library\"|\"$checkout/crates/$library\"|" Cargo.toml
    done
    sed -i 's/^\[dev-dependencies\]/&\nflate2.workspace = true\nproptest.workspace = true/' xtask/Cargo.toml
    cp "$checkout/Cargo.lock" .
    cargo check --quiet --workspace --all-targets

    # And the released command as a client of today's algorithms.
    rm -r crates
    sed -i -e "s|\"crates/\*\", ||" -e "s|\"crates/|\"$checkout/crates/|" Cargo.toml
    cargo check --quiet --workspace --all-targets
    cd "$checkout"
    echo "The clients of ${release:0:7} build"
done
