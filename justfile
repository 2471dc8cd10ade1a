# Every check and test
test:
    tests/all.sh

# Speed beside NEST and Brian2; names of parts are optional
bench *parts:
    tests/peers/bench.sh {{parts}}

# Rebuilds the shipped programs, after a change to them or to hw-specs/epp
programs:
    cargo build
    for source in configs/programs/*.c; do target/debug/vwafer epp build "$source"; done

# The mapped balanced network beside NEST
nest:
    tests/peers/nest.sh

# The Python tests alone, once `just test` has made .venv
python *options:
    tests/extension.sh
    .venv/bin/pytest {{options}}

# Records the hashes of the shipped configurations' tables anew, after a change that is meant to alter them
record-tables:
    cargo build --release
    VWAFER=target/release/vwafer python3 tests/released/shipped.py

# Checks those hashes, with the configurations that are too slow for `just test`
slow-tables:
    cargo build --release
    VWAFER=target/release/vwafer VWAFER_SLOW=1 .venv/bin/pytest tests/released/test_shipped.py

# At a release: adds the listings of this version's interfaces, and freezes them and the stored samples
lock-release:
    tests/extension.sh
    .venv/bin/python tests/released/lock.py

# Installs the command, the crate and the Python package in each way, and uses them
install-check:
    tests/install.sh

# Fuzzes each reader and the processor for so many seconds
fuzz seconds="60" *targets:
    fuzz/run.sh {{seconds}} {{targets}}

# The five papers, each in under a minute
studies:
    cargo build --release
    for name in pfeil2012 schemmel2006 bill2010 friedmann2013 jin2010; do target/release/vwafer study $name --quick || exit; done

# The manual as a site with search, and the Rust and Python references, in target/site; needs mdbook
site:
    scripts/manual/site.sh
