#!/bin/sh
# Runs solve-parts.sbatch on a private one-node Slurm on 127.0.0.1, and the GNU
# parallel form, and compares both with a plain solve.
#
#   sudo CPPBNC=/path/to/cppbnc examples/slurm/test.sh
#
# It needs root and Debian's slurmctld, slurmd, slurm-client, munge and parallel.
# It touches no system configuration, and stops the daemons that it starts.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
CPPBNC=$(realpath "$(command -v "${CPPBNC:-cppbnc}")")
# The daemons listen on the address of the host's name.
address=$(getent ahostsv4 "$(hostname)" | awk '{ print $1; exit }')
case $address in
127.*) ;;
*) echo "the host's name must resolve to a loopback address, not to '$address'" >&2 && exit 1 ;;
esac
port=${PORT:-26817}
work=$(mktemp -d)
daemons=
export CPPBNC SLURM_CONF="$work/slurm.conf"

finish() {
	status=$?
	[ "$status" -eq 0 ] || tail -n 15 "$work"/*.log "$work"/slurm-*.out >&2 || true
	[ "$status" -eq 0 ] || timeout 5 scancel --name=cppbnc || true
	for pid in $daemons; do
		kill "$pid" && wait "$pid" || true
	done
	rm -rf "$work"
	exit "$status"
}
trap finish EXIT
trap 'exit 1' INT TERM

start() {
	"$@" >"$work/$1.log" 2>&1 &
	daemons="$! $daemons"
}

# await runs a command until it succeeds, for two minutes at most.
await() {
	tries=0
	until "$@"; do
		[ $((tries += 1)) -lt 240 ] || { echo "gave up waiting for: $*" >&2; exit 1; }
		sleep 0.5
	done
}
node_idle() { [ "$(sinfo -h -o %t 2>/dev/null)" = idle ]; }
queue_empty() { [ -z "$(squeue -h)" ]; }

# expect runs cppbnc, and wants a status and, unless it is incomplete, the optimum.
expect() {
	want=$1
	shift
	"$CPPBNC" "$@" -json >result.json
	grep -Eq "\"status\": ?\"$want\"" result.json || { cat result.json >&2; exit 1; }
	[ "$want" = incomplete ] || [ "$(objective <result.json)" = "$optimum" ] || { cat result.json >&2; exit 1; }
	echo "ok: $* is $want"
}
objective() { grep -Eo '"objective": ?[-0-9.]+' | tr -dc -- '-0-9.'; }

cd "$work"
chmod 755 .
mkdir state spool
(umask 077 && head -c 128 /dev/urandom >munge.key)
cat >slurm.conf <<CONF
ClusterName=cppbnc
SlurmctldHost=$(hostname -s)($address)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=$(hostname -s) NodeAddr=$address CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
CONF
start munged --foreground --socket="$work/munge.socket" --key-file="$work/munge.key" \
	--pid-file="$work/munge.pid" --seed-file="$work/munge.seed"
await test -S munge.socket
start slurmctld -D
start slurmd -D
await node_idle

"$CPPBNC" gen -family random -n 22 >data.txt
optimum=$("$CPPBNC" -json data.txt | objective)

# Weak cuts leave a small instance enough of a tree to split.
"$CPPBNC" split -cuts transitivity -parts 4 -dir parts -certificate parts/trunk.cert data.txt >/dev/null
sbatch --array=1-3 "$here/solve-parts.sbatch" parts data.txt
await queue_empty
expect incomplete merge -dir parts data.txt
sbatch --array=1-4 "$here/solve-parts.sbatch" parts data.txt
await queue_empty
expect optimal merge -dir parts data.txt
expect verified verify data.txt parts

"$CPPBNC" split -cuts transitivity -parts 4 -dir more -certificate more/trunk.cert data.txt >/dev/null
parallel "$CPPBNC" -workers 1 -checkpoint {} -certificate {.}.cert data.txt ::: more/part-*.ckpt >/dev/null
expect optimal merge -dir more data.txt
expect verified verify data.txt more
