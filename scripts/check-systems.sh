#!/usr/bin/env bash
# Checks the last commit for other systems, from x86-64 Linux. CONTRIBUTING.md lists what it needs.
#
#   scripts/check-systems.sh [windows] [macos] [wine] [arm] [-- ARGUMENTS FOR CARGO TEST]
#
# It works in a clone that is made as Git for Windows makes one. The clone and the builds are kept
# in SYSTEMS_DIR, so a second run builds only what has changed.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(realpath -m "${SYSTEMS_DIR:-$checkout/target/systems}")
export CARGO_TARGET_DIR=$work/target CARGO_INCREMENTAL=0 CARGO_PROFILE_DEV_DEBUG=false
# Under Wine, insta cannot ask cargo where its snapshots are.
export INSTA_WORKSPACE_ROOT=$work/clone
unset TSPLIB_DIR

checks=()
while (($# > 0)) && [[ $1 != -- ]]; do
    case $1 in
    windows | macos | wine | arm) checks+=("$1") ;;
    *) echo "there is no check called $1: use windows, macos, wine or arm" >&2 && exit 2 ;;
    esac
    shift
done
((${#checks[@]} > 0)) || checks=(windows macos wine arm)
test_arguments=("${@:2}")

# Compiles everything without linking it. A dependency of criterion builds a library from C, for
# which an empty file will do.
compile() {
    cat >"$work/archiver" <<'END'
#!/bin/sh
case $1 in -out:*) touch "${1#-out:}" ;; esac
END
    chmod +x "$work/archiver"
    env "CC_${1//-/_}=true" "AR_${1//-/_}=$work/archiver" \
        cargo clippy --locked --workspace --all-targets --target "$1" -- -D warnings
}

# Runs the tests for a target. Any further arguments go to the tests.
run_tests() {
    cargo test --locked --workspace --no-fail-fast --target "$1" "${test_arguments[@]}" -- "${@:2}"
}

# Checks that Ctrl-C ends a program and its child. Wine makes it from SIGINT, which a test that runs
# inside Wine cannot send.
press_ctrl_c() (
    programs=$CARGO_TARGET_DIR/x86_64-pc-windows-gnu/debug
    cd "$(mktemp -d -p "$work/temporary files")"
    echo 'start-child; append started; sleep' >steps.txt
    cat >run.toml <<END
instances = ['berlin52']
runs = 1
stop.seconds = 120
algorithm = [{ label = 'sleeper', command = ['Z:$programs/scripted.exe', 'steps.txt', '{cities}'] }]
END
    wine "$programs/tsp-lab.exe" run run.toml &
    timeout 60 sh -c 'until [ -e started ]; do sleep 0.1; done'
    running() { pgrep --count --full "^Z:${programs//\//.}.scripted" || true; }
    before=$(running)
    kill -s INT $!
    status=0
    wait $! || status=$?
    sleep 2
    after=$(running)
    if [[ "$status $before $after" != '130 2 0' ]]; then
        echo "Ctrl-C gave the exit code $status, and left $after of $before programs running" >&2
        exit 1
    fi
)

under_wine() (
    export WINEPREFIX=$work/wine-prefix WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe='
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine LC_ALL=C.UTF-8
    # The main thread gets the small stack that Microsoft's linker would give it.
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS='-C link-arg=-Wl,--stack,1048576'
    mkdir -p "$WINEPREFIX" "$work/temporary files"
    wineserver --persistent
    trap 'wineserver --kill' EXIT
    # The tests hold Unix paths, which Wine finds only from a folder on the drive Z.
    wine reg add 'HKCU\Environment' /f /v TMP /d "Z:${work//\//\\}\\temporary files" >/dev/null
    # Rust takes its random numbers from a library that Wine 8 lacks.
    library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
    if [[ ! -e $library ]]; then
        x86_64-w64-mingw32-gcc -shared -o "$library" -x c - -ladvapi32 <<'END'
unsigned char SystemFunction036(void *, unsigned long);
int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, count); }
END
    fi
    run_tests x86_64-pc-windows-gnu
    press_ctrl_c
)

under_qemu() (
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=$work/run-arm
    export QEMU_LD_PREFIX=${QEMU_LD_PREFIX:-/usr/aarch64-linux-gnu}
    QEMU=$(command -v qemu-aarch64)
    export QEMU
    # Linux cannot start the ARM programs that a test starts, so a script takes the place of each.
    cat >"$work/run-arm" <<'END'
#!/bin/sh
for program in "$CARGO_TARGET_DIR"/aarch64-unknown-linux-gnu/debug/tsp-lab \
    "$CARGO_TARGET_DIR"/aarch64-unknown-linux-gnu/debug/scripted; do
    if [ -e "$program" ] && [ "$(head -c 2 "$program")" != '#!' ]; then
        cp "$program" "$program.arm" && rm "$program"
        printf '#!/bin/sh\nexec "$QEMU" "$0.arm" "$@"\n' >"$program" && chmod +x "$program"
    fi
done
exec "$QEMU" "$@"
END
    chmod +x "$work/run-arm"
    # qemu catches every signal itself, so no program can tell that one is ignored.
    run_tests aarch64-unknown-linux-gnu --skip an_ignored_hang_up_stays_ignored
)

if [[ ! -d $work/clone ]]; then
    git clone --quiet --config core.symlinks=false --config core.autocrlf=true "$checkout" "$work/clone"
fi
cd "$work/clone"
git fetch --quiet "$checkout" HEAD
git checkout --quiet --force --detach FETCH_HEAD

for check in "${checks[@]}"; do
    case $check in
    windows) compile x86_64-pc-windows-msvc ;;
    macos) compile aarch64-apple-darwin ;;
    wine) under_wine ;;
    arm) under_qemu ;;
    esac
    echo "$check: ok"
done
