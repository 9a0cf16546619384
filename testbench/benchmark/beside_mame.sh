#!/usr/bin/env bash
# Usage: beside_mame.sh ZX81SIM
# Runs the idle ZX81 for 60 machine seconds in zx81sim and in MAME by turns, then measures memory.
set -euo pipefail
export LC_ALL=C PATH=$PATH:/usr/games

zx81sim=$(realpath "$1")
rom=${ZX81SIM_REFERENCE:-../shared/reference}/roms/zx81-variant.rom
ula=$(realpath "$(dirname "$0")/../../rtl_model/verilog/zx81_ula.v")
rounds=5
seconds=60
clocks_per_second=3250000
checked_frames=1000
clocks_per_frame=64170
socketed_seconds=5

if [[ ! -f $rom ]]; then
    echo "error: the benchmark needs $rom; set ZX81SIM_REFERENCE" >&2
    exit 2
fi
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
install -D -m 644 "$rom" "$scratch/zx81/zx81b.rom"
cd "$scratch"

# Prints a figure of GNU time's for a command, whose own output goes to the file "output".
measure() {
    local format=$1
    shift
    command time -o figure -f "$format" "$@" >output 2>&1 || {
        cat output >&2
        exit 2
    }
    cat figure
}

median() {
    sort -n "$1" | sed -n "$(((rounds + 1) / 2))p"
}

ours=("$zx81sim" run --rom zx81/zx81b.rom)
check=("$zx81sim" check --rom zx81/zx81b.rom)
socketed=("${ours[@]}" --socket "ula=$ula")
export ZX81SIM_CACHE=$scratch/cache
first_build=$(measure %e "${socketed[@]}" --clocks 1)
for ((round = 0; round < rounds; round++)); do
    measure %e "${ours[@]}" --clocks $((seconds * clocks_per_second)) >>our_seconds
    measure %e env HOME="$scratch" mame zx81 -rompath . -video none -sound none -nothrottle \
        -str $seconds >>mame_seconds
    sed -n 's/.*Average speed: \([0-9.]*\)%.*/\1/p' output >>mame_percent
    measure %e "${check[@]}" --frames $checked_frames >>check_seconds
    measure %e "${socketed[@]}" --clocks $((socketed_seconds * clocks_per_second)) >>verilog_seconds
    measure %e "${socketed[@]}" --clocks 1 >>start_seconds
done

echo "Idle ZX81, $seconds machine seconds, median of $rounds (times real speed):"
awk -v seconds=$seconds -v ours="$(median our_seconds)" -v mame="$(median mame_seconds)" \
    -v percent="$(median mame_percent)" -v check="$(median check_seconds)" \
    -v checked=$((1000 * checked_frames * clocks_per_frame / clocks_per_second)) 'BEGIN {
        speed = seconds / ours
        printf "  zx81sim, whole process     %5.1f\n", speed
        printf "  MAME, whole process        %5.1f   zx81sim / MAME = %.2f\n", seconds / mame, mame / ours
        printf "  MAME, by its own report    %5.1f   zx81sim / MAME = %.2f\n", percent / 100, 100 * speed / percent
        printf "  zx81sim check              %5.1f   check / run    = %.2f\n", checked / 1000 / check, checked / 1000 / check / speed
    }'

awk -v seconds=$socketed_seconds -v taken="$(median verilog_seconds)" 'BEGIN {
        printf "  with the Verilog ULA       %5.2f\n", seconds / taken
    }'
echo "A start with the Verilog ULA: $first_build s with an empty cache, then $(median start_seconds) s"

memory() {
    local label=$1 frames=$2 short long
    shift 2
    short=$(measure %M "$@" --frames "$frames")
    long=$(measure %M "$@" --frames $((10 * frames)))
    awk -v label="$label" -v frames="$frames" -v short="$short" -v long="$long" 'BEGIN {
        printf "  %-10s %4d frames %5.1f   %5d frames %5.1f   ratio %.2f\n",
            label, frames, short / 1024, 10 * frames, long / 1024, long / short
    }'
}

echo "Peak memory (MB):"
ln -s /dev/null discarded.vcd
memory "No trace" 3000 "${ours[@]}"
memory "VCD" 50 "${ours[@]}" --trace discarded.vcd
memory "FST" 50 "${ours[@]}" --trace trace.fst
memory "check" 300 "${check[@]}"
