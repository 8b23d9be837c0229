# shellcheck shell=dash
# What the cases with a bench on the USB share.

MODULE=HG-7240HW04216P01
USB=/sys/bus/usb/devices

start_udev() {
    ln -s udevadm /usr/bin/systemd-udevd
    systemd-udevd --daemon
    udevadm trigger --subsystem-match=video4linux --action=add
    udevadm settle
}

# bench COMMAND...: usbip/usbip_bench.c lists the commands.
bench() {
    echo "$*" >&8
    read -r _ <&9
}

# start_bench BRIDGES: in the words of OLEDQC_SHIM_BRIDGES. They are not yet plugged in.
start_bench() {
    rm -f /run/commands /run/answers
    mkfifo /run/commands /run/answers
    OLEDQC_SHIM_BRIDGES=$1 usbip_bench </run/commands >/run/answers &
    bench_pid=$!
    exec 8>/run/commands 9</run/answers
    trap stop_bench EXIT
}

no_devices() { ! ls $USB/1-[0-9] >/dev/null 2>&1; }

stop_bench() {
    bench report end.bench
    kill "$bench_pid"
    await no_devices
    udevadm settle
}

# plug N, unplug N: a bridge. Both return once the kernel and udev have done their part.
plug() {
    bench plug "$1"
    await test -e "$USB/1-$1/1-$1:1.1/driver"
    udevadm settle
}

unplug() {
    bench unplug "$1"
    await test ! -e "$USB/1-$1"
    udevadm settle
}

# The kernel's drivers of the bridges' channels, one a line.
drivers() {
    for channel in "$USB"/1-[1-4]:1.?; do
        echo "${channel##*/} $(basename "$(readlink "$channel/driver" || echo none)")"
    done
}

qc() { as operator oledqc "$@" --station station.ini --db qc.db; }

# start_run SEQUENCE: `oledqc run` on a new lot, as the step "run". Until end_run,
# `begin SERIAL` starts a test, and `verdict SERIAL` waits for its end.
start_run() {
    qc lot open L --module $MODULE --size 20 --mode production --sequence "$1"
    rm -f /run/lines
    mkfifo /run/lines
    step run qc run --lot L --json </run/lines &
    run_pid=$!
    exec 7>/run/lines
}

begin() { echo "1 $1" >&7; }
verdict() { await grep -q "^socket 1  $1 " run.err; }

test_in_run() {
    begin "$1"
    verdict "$1"
}

end_run() {
    exec 7>&-
    wait "$run_pid"
}
