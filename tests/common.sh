# shellcheck shell=bash
# What the shell tests share. CTest sets SOURCE and BUILD, and runs each in a folder of its own.
set -euo pipefail
PATH=${BUILD:?}:$BUILD/tests:$PATH

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

# eventually COMMAND...: waits for it to succeed. The limit only ends a hung test.
eventually() {
    for _ in $(seq 600); do
        "$@" && return
        sleep 0.1
    done
    fail "never true: $*"
}

is_png() {
    [[ $(file "$1") == *"PNG image data, $2,"* ]] || fail "$1 is not a PNG of $2"
}
