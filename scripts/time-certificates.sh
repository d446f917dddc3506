#!/usr/bin/env bash
# Measures what a proof costs: scripts/time-certificates.sh DATA...
#
# For each file it prints the seconds of a solve, of a solve with -certificate
# and of verify, and the certificate's size. It fails if a proof does not hold.
# WORKERS is 1 unless set.
set -euo pipefail
cppbnc=${CPPBNC:-cppbnc}
: "${1:?usage: time-certificates.sh DATA...}"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export LC_ALL=C TIMEFORMAT=%R

seconds() { { time "$cppbnc" "$@" >/dev/null 2>&3; } 3>&2 2>&1; }

printf 'instance\tsolve\twith proof\tverify\tbytes\n'
for data in "$@"; do
	plain=$(seconds -quiet -workers "${WORKERS:-1}" "$data")
	proving=$(seconds -quiet -workers "${WORKERS:-1}" -certificate "$work/proof" "$data")
	checking=$(seconds verify "$data" "$work/proof")
	printf '%s\t%s\t%s\t%s\t%d\n' "$(basename "$data")" "$plain" "$proving" "$checking" "$(wc -c <"$work/proof")"
done
