#!/usr/bin/env bash
# Runs a command against a throw-away one-node SLURM, and removes the cluster afterwards.
# The daemons and the command share a private network namespace that has only loopback.
set -euo pipefail

for tool in slurmctld slurmd sbatch munged ip unshare; do
    command -v "$tool" >/dev/null || {
        echo "$tool is missing: install slurmctld slurmd slurm-client munge iproute2" >&2
        exit 2
    }
done
[ "$(id -u)" = 0 ] || { echo "the test cluster needs root" >&2; exit 2; }
[ -n "${IN_TEST_NETWORK:-}" ] || IN_TEST_NETWORK=1 exec unshare --net "$0" "$@"

# Short, because it holds a socket, and searchable by all, because munge insists.
home=$(mktemp -d /tmp/slurm.XXXXXX)
chmod 755 "$home"
mkdir "$home"/{bin,state,spool}
export SLURM_CONF=$home/slurm.conf
daemons=()

start() {
    setsid "$@" </dev/null >"$home/$1.log" 2>&1 &
    daemons=("$!" "${daemons[@]}")
}

await() {
    local deadline=$((SECONDS + 60))
    until "$@" >/dev/null 2>&1; do
        ((SECONDS < deadline)) || { echo "timed out: $*" >&2; tail "$home"/*.log >&2; return 1; }
        sleep 0.2
    done
}

node_is_idle() { [ "$(timeout 5 sinfo --noheader --format=%t)" = idle ]; }
queue_is_empty() { [ -z "$(timeout 5 squeue --noheader)" ]; }

stop() {
    if timeout 10 scancel --user=root; then await queue_is_empty || true; fi
    for pid in "${daemons[@]}"; do
        kill "$pid" && wait "$pid" || true
    done
    rm -rf "$home"
}
trap stop EXIT

ip link set lo up
# SLURM cannot resolve addresses if 127.0.0.1 is the only one.
ip address add 127.0.0.2/8 dev lo

# Snakemake's jobstep plugin drops SLURM_CONF before it calls srun.
printf '#!/bin/sh\nSLURM_CONF=%s exec %s "$@"\n' "$SLURM_CONF" "$(command -v srun)" >"$home/bin/srun"
chmod +x "$home/bin/srun"
export PATH=$home/bin:$PATH

host=$(hostname -s)
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$home/munge.sock
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
KillWait=10
PreemptType=preempt/partition_prio
PreemptMode=CANCEL
NodeName=$host NodeAddr=127.0.0.1 CPUs=4 RealMemory=8000
PartitionName=test Nodes=ALL Default=YES MaxTime=INFINITE State=UP
PartitionName=urgent Nodes=ALL PriorityTier=10 MaxTime=INFINITE State=UP
CONF

mungekey --create --keyfile="$home/munge.key"
start munged --foreground --key-file="$home/munge.key" --socket="$home/munge.sock" \
    --pid-file="$home/munged.pid" --seed-file="$home/munge.seed"
await munge --no-input --socket="$home/munge.sock"
start slurmctld -D
start slurmd -D
await node_is_idle

"$@"
