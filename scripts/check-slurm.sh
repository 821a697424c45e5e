#!/usr/bin/env bash
# Tests `submit` on a real one-node Slurm, which it starts on 127.0.0.1 and stops again.
# Run it as root on Debian. It installs slurm-wlm and munge if they are missing.
set -euo pipefail
cd "$(dirname "$0")/.."
[[ $EUID == 0 ]] || { echo "run this as root: slurmd needs it" >&2; exit 1; }

if ! command -v slurmctld >/dev/null || ! command -v munged >/dev/null; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends slurm-wlm munge
fi
cargo build --quiet --release --package xtask
tsp_lab=${CARGO_TARGET_DIR:-$PWD/target}/release/tsp-lab

scratch=$(mktemp -d)
chmod 755 "$scratch"
daemons=()
stop() {
    if ((${#daemons[@]})); then
        timeout 10 scancel --user root || true
        kill "${daemons[@]}" 2>/dev/null || true
        wait
    fi
    rm -rf "$scratch"
}
trap stop EXIT
cd "$scratch"
mkdir state spool

export SLURM_CONF=$scratch/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=local
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=26817
SlurmdPort=26818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SlurmdParameters=config_overrides
SelectType=select/cons_tres
MailProg=/bin/true
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN
PartitionName=local Nodes=localhost Default=YES State=UP
CONF

# Waits up to two minutes for a command to succeed.
await() {
    for _ in $(seq 240); do
        if "$@" 2>/dev/null; then return; fi
        sleep 0.5
    done
    echo "gave up waiting for: $*" >&2
    tail ./*.log >&2
    exit 1
}
node_is_idle() { [[ $(sinfo --noheader --format %t) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

(umask 077 && head -c 1024 /dev/urandom >munge.key)
munged --foreground --force --socket "$scratch/munge.socket" --key-file "$scratch/munge.key" \
    --pid-file "$scratch/munge.pid" --seed-file "$scratch/munge.seed" >munge.log 2>&1 &
daemons+=($!)
await test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N localhost >slurmd.log 2>&1 &
daemons+=($!)
await node_is_idle

"$tsp_lab" config examples/sweep --out sweep.toml
"$tsp_lab" run sweep.toml --out direct >/dev/null
out="on slurm <b>&\"_%A\$"
submit() { "$tsp_lab" submit sweep.toml --shards 3 --partition local --time 5 --cpus 1 --out "$out"; }
# The columns before `seconds`.
compare() { diff <(cut -d, -f1-5 direct/runs.csv) <(cut -d, -f1-5 "$out/runs.csv"); }

submit | grep 'Submitted 3 of 3'
await queue_is_empty
compare

# Lose one shard's runs: submitting again makes only those.
logs=("$out"/records/*)
rm "${logs[0]}" "$out/runs.csv"
submit | grep 'Submitted 1 of 3'
await queue_is_empty
compare
submit 2>&1 | grep 'stored already'
echo "Slurm gave the same lengths as a direct run"
