#!/usr/bin/env bash
# Usage: fuzz/run.sh SECONDS [TARGET]...  Needs `cargo install cargo-fuzz`, and the cross binutils.
# Starts from the project's own samples. Inputs that crash are left in fuzz/artifacts.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=${1:?give the seconds for each target}
shift
[ $# -gt 0 ] || set -- experiment ron_syntax data_file spike_file import dump snapshot elf processor

seed() {
    local corpus=fuzz/corpus/$1
    mkdir -p "$corpus"
    case $1 in
    experiment | ron_syntax)
        for file in hw-specs/*.ron tests/formats/v1/*.ron configs/studies/*/*.ron \
            configs/{adex,homeostasis,loop,network,reward,short-term,spikey,starter,synchrony}.ron; do
            cp "$file" "$corpus/${file//\//-}"
        done
        ;;
    spike_file | data_file)
        cp fuzz/spike-files/* tests/formats/v1/spikes.csv "$corpus"
        gzip -c fuzz/spike-files/semicolons.csv >"$corpus/semicolons.csv.gz"
        (cd fuzz/spike-files && python3 -m zipfile -c "../../$corpus/array.npz" array.npy)
        ;;
    import) cp fuzz/archives/* "$corpus" ;;
    dump) cp tests/formats/spikey-dump.out "$corpus" ;;
    elf) cp configs/programs/rstdp-4bit.elf tests/reference/epp/elf/syn_*.elf "$corpus" ;;
    processor)
        for elf in tests/reference/epp/elf/{syn,timer,trap}_*.elf configs/programs/*.elf; do
            powerpc-linux-gnu-objcopy -O binary "$elf" "$corpus/$(basename "$elf" .elf)"
        done
        ;;
    esac
}

# The same versions as in the product.
cp Cargo.lock fuzz/
# There is no unsafe code for a sanitizer to watch; overflow checks and assertions are on.
options=(--dev --sanitizer none --codegen-units 16)
cargo fuzz build "${options[@]}"
for target in "$@"; do
    seed "$target"
    cargo fuzz run "${options[@]}" "$target" -- -max_total_time="$seconds" -timeout=30 -rss_limit_mb=4096
done
