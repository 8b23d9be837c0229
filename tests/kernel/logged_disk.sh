# shellcheck shell=dash
# A disk at /disk, all of whose writes and flushes are logged for write_log.py.

dm() { DM_DISABLE_UDEV=1 dmsetup "$@"; }

# plug_in NUMBER MOUNT-OPTIONS...: the guest's disks come in pairs, of data and log, from 0.
plug_in() {
    local data log
    data=$(echo /dev/vd? | cut -d ' ' -f $(($1 * 2 + 1)))
    log=$(echo /dev/vd? | cut -d ' ' -f $(($1 * 2 + 2)))
    shift
    dm create logged --table "0 $(blockdev --getsz "$data") log-writes $data $log"
    mkdir -p /disk
    mount "$@" /dev/mapper/logged /disk
    trap 'cd /; umount /disk; dm remove logged' EXIT
}

# mark WORD: notes in the log that the user has now been told this.
mark() { dm message logged 0 mark "$1"; }

# For the controls: from here on, programs only pretend to sync.
stop_syncing() { export LD_PRELOAD=/usr/lib/libeatmydata.so; }

# Only a program's own syncs shall save its data, however slow the emulator is.
set_up() { echo 0 >/proc/sys/vm/dirty_writeback_centisecs; }
