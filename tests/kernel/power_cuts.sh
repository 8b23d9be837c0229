# shellcheck shell=dash disable=SC2154
# The work that test_power_cuts.py cuts short. ext4 is kept from committing by itself.

plug_in_ext4() { plug_in "$1" -t ext4 -o commit=3600,noatime; }

# told WORD STATUS ARGUMENTS...: runs oledqc, which must exit so, and marks the log.
told() {
    local word=$1 expected=$2 status=0
    shift 2
    oledqc "$@" || status=$?
    [ $status = "$expected" ]
    mark "$word"
}

a_lot_by_commands() {
    plug_in_ext4 "$disk_a_lot_by_commands"
    set -- --db /disk/new/folder/a.db
    told lot:L:open 0 lot open L --module HG-7240HW04216P01 --sequence /quick.ini --size 2 "$@"
    told test:A:pass 0 test --lot L --serial A --seed 1 "$@"
    told cosmetic:A:pass 0 cosmetic --lot L --serial A "$@"
    told test:B:fail 1 test --lot L --serial B --seed 2 --fault idd=5mA "$@"
    told cosmetic:B:fail 1 cosmetic --lot L --serial B --finding crack "$@"
    told lot:L:rejected 1 lot close L "$@"
}

# The database stays open, and the next unit waits for the mark, so nothing hides a missing sync.
run_units() {
    mkfifo /tmp/lines$$ /tmp/verdicts$$
    oledqc run --lot L --db /disk/new/folder/a.db </tmp/lines$$ >/tmp/verdicts$$ &
    exec 3>/tmp/lines$$ 4</tmp/verdicts$$
    for number in $(seq "$1"); do
        fault=
        [ $((number % 10)) != 0 ] || fault=idd=5mA
        echo "1 U$number $fault" >&3
        read -r _ _ serial verdict _ <&4
        mark "test:$serial:${verdict%,}"
    done
    exec 3>&-
    cat <&4
    wait
}

a_run() {
    plug_in_ext4 "$disk_a_run"
    run_units 10
}

a_run_without_syncs_loses_verdicts() {
    plug_in_ext4 "$disk_a_run_without_syncs_loses_verdicts"
    stop_syncing
    run_units 1
}

a_migration() {
    plug_in_ext4 "$disk_a_migration"
    told migrated 0 user list --db /disk/old.db
}

a_merge() {
    plug_in_ext4 "$disk_a_merge"
    told merged 0 merge /disk/old.db /disk/other.db --db /disk/own.db
}

back_up() {
    told saved 0 backup /disk/backups/copy.db --db /disk/old.db
}

a_backup() {
    plug_in_ext4 "$disk_a_backup"
    back_up
}

a_backup_without_syncs_is_lost() {
    plug_in_ext4 "$disk_a_backup_without_syncs_is_lost"
    stop_syncing
    back_up
}
