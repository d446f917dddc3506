#!/usr/bin/env bash
# Measures what splitting gains: scripts/time-parts.sh DATA [PARTS...]
#
# Everything runs in turn on one worker. "total" is the split and all parts; the
# speed-up is the plain solve over the split, the longest part and the merge.
set -euo pipefail
cppbnc=${CPPBNC:-cppbnc}
data=${1:?usage: time-parts.sh DATA [PARTS...]}
shift
[ $# -gt 0 ] || set -- 4 16 64
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export LC_ALL=C TIMEFORMAT=%R

# seconds times cppbnc, whose output must match a pattern.
seconds() {
	{ time "$cppbnc" "${@:2}" >"$work/out" 2>&3; } 3>&2 2>&1
	grep -q "$1" "$work/out" || { cat "$work/out" >&2; exit 1; }
}

whole=$(seconds optimal -quiet -workers 1 "$data")
printf 'parts\tsplit\ttotal\tlongest\tspeed-up\n1\t0\t%s\t%s\t1\n' "$whole" "$whole"
for parts in "$@"; do
	dir=$work/$parts
	split=$(seconds part-1 split -workers 1 -parts "$parts" -dir "$dir" "$data")
	for part in "$dir"/part-*.ckpt; do
		seconds part-closed -quiet -workers 1 -checkpoint "$part" "$data"
	done >"$work/times"
	merge=$(seconds optimal merge -dir "$dir" "$data")
	awk -v parts="$parts" -v whole="$whole" -v trunk="$split" -v merge="$merge" '
		{ total += $1; if ($1 > longest) longest = $1 }
		END { printf "%d\t%.2f\t%.2f\t%.2f\t%.1f\n", parts, trunk, trunk + total, longest, whole / (trunk + longest + merge) }
	' "$work/times"
done
