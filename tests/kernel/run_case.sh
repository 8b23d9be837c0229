#!/bin/sh
# shellcheck shell=dash
# Runs one function of the guest's script. Busybox's own commands come before any of their name in
# PATH, so call such a program by its whole path.

# step NAME COMMAND...: keeps the command's output and exit status for the host to judge.
step() {
    local name=$1 status=0
    shift
    "$@" >"$name.out" 2>"$name.err" || status=$?
    echo $status >"$name.status"
}

# as USER COMMAND...: "operator" is in the groups plugdev, video and dialout; "visitor" in none.
as() {
    local user=$1
    shift
    # shellcheck disable=SC2016
    su -p "$user" -c 'exec "$@"' -- sh "$@"
}

# await COMMAND...: repeats it until it succeeds, and fails after about 10 s.
await() {
    local tries=0
    until "$@"; do
        [ $((tries += 1)) -lt 200 ] || { echo "gave up waiting for: $*"; return 1; }
        usleep 50000
    done
}

set -e
export HOME="$PWD"
# shellcheck disable=SC1091
. /script
"$1"
