# shellcheck shell=dash
# The cases of test_usb.py.
# shellcheck source=tests/kernel/bench.sh
. /bench.sh

set_up() { start_udev; }

# fit KIND [BRIDGES]: the shipped station file, and its bench plugged in.
fit() {
    cp "/stations/$1.ini" station.ini
    start_bench "${2:-module=$MODULE}"
    plug 1
}

unit() { qc test --module $MODULE --sequence /electrical.ini --serial "$@"; }

reference_bench() {
    fit reference
    step node stat -c '%a %G' /dev/bus/usb/001/"$(printf %03d "$(cat $USB/1-1/devnum)")"
    step before drivers
    step good unit A1 --json
    step after drivers
    bench seat "module=$MODULE seed=2 fault=idd=400uA"
    step bad unit A2 --json
}

kit() {
    fit kit "kit bus_powered module=$MODULE"
    yes | step good qc test --module $MODULE --serial A1 --json
    step pulled unit A2 --json &
    bench await_light
    unplug 1
    bench report pulled.bench
    wait $!
    plug 1
    kill_when_lit
    yes | step again qc test --module $MODULE --serial A3 --json
}

user_outside_the_group() {
    fit reference
    step test as visitor oledqc test --module $MODULE --sequence /electrical.ini --serial A1 \
        --station station.ini --db qc.db
    step doctor as visitor oledqc doctor --station station.ini --db qc.db
    step drivers drivers
}

busy_port() {
    fit reference "module=$MODULE serial=OTHER; module=$MODULE serial=OURS"
    exec 5</dev/ttyUSB0
    step write as operator oledqc doctor --write-station --station new.ini --db qc.db
    step kept drivers
    plug 2
    exec 6</dev/ttyUSB3
    sed -i 's/^# serial = .*/serial = OURS/' station.ini
    step test unit A1 --json
    step after drivers
}

two_processes() {
    fit reference
    start_run /electrical.ini
    begin A1
    bench await_light
    step second as operator oledqc test --module $MODULE --sequence /electrical.ini --serial B1 \
        --station station.ini --db other.db
    verdict A1
    end_run
}

unplugging() {
    fit reference
    start_run /electrical.ini
    test_in_run first
    unplug 1
    plug 1
    test_in_run after-idle
    begin pulled
    bench await_light
    unplug 1
    verdict pulled
    sleep 1
    bench report pulled.bench
    test_in_run absent
    plug 1
    test_in_run after-pull
    end_run
}

kill_when_lit() {
    step killed unit killed &
    bench await_light
    pid=$(pidof oledqc)
    kill -9 "$pid"
    wait $!
    sleep 1
    bench report killed.bench
}

kill_9() {
    fit reference
    kill_when_lit
    step again unit A1 --json
    step verify qc verify
}
