# shellcheck shell=dash
# The cases of test_camera.py.
# shellcheck source=tests/kernel/bench.sh
. /bench.sh

export GST_PLUGIN_SYSTEM_PATH=/plugins GST_REGISTRY=/tmp/registry GST_REGISTRY_FORK=no
BY_ID=/dev/v4l/by-id/usb-Virtual_Camera_1-video-index

set_up() { start_udev; }

# use_camera SOURCE [KEY=VALUE]: the station file. All else is at its default.
use_camera() {
    printf '%s\n' '[bridge]' 'serial = VIRTUAL1' '[fixture]' 'kind = reference' \
        '[camera]' "source = $1" "${2:-}" >station.ini
}

plug_camera() {
    bench plug_camera "$@"
    await test -e ${BY_ID}0 -a -e ${BY_ID}1
    udevadm settle
}

unplug_camera() {
    bench unplug_camera
    await test ! -e ${BY_ID}0
}

fit() {
    start_bench "module=$MODULE seed=1 ${1:-}; module=$MODULE"
    plug 1
}

unit() { qc test --module $MODULE --serial "$@"; }
snap() { qc camera snap --module $MODULE --json --out "$1"; }

# shellcheck disable=SC2010
holds_camera() { ls -l /proc/"$(pidof oledqc)"/fd | grep -q /dev/video; }
has_let_go() { ! holds_camera; }

whole_units() {
    fit
    plug_camera
    use_camera /dev/video0
    step setup qc camera setup --module $MODULE --json
    start_run default
    test_in_run good

    plug 2
    { sed s/VIRTUAL1/VIRTUAL2/ station.ini && echo 'focus = 200'; } >second.ini
    step second as operator oledqc test --module $MODULE --serial B1 --station second.ini --db other.db
    bench report_controls controls.json

    # A viewer holds the dead node, so that the camera returns as another.
    exec 5</dev/video0
    step held holds_camera
    unplug_camera
    step let_go await has_let_go
    plug_camera
    step node readlink -f ${BY_ID}0
    bench seat "module=$MODULE seed=2 fault=missing_row=12"
    test_in_run bad

    bench seat "module=$MODULE seed=3"
    begin pulled
    bench await_light
    unplug_camera
    verdict pulled
    end_run
}

vivid() {
    fit
    use_camera /dev/video9
    step doctor qc doctor --json
    step test unit A1 --json
}

colour() {
    fit
    plug_camera colour
    use_camera ${BY_ID}0 'focus = 123'
    step raw snap raw.png
    bench report_controls controls.json
    use_camera ${BY_ID}0 'format = mjpeg'
    step mjpeg snap mjpeg.png
    use_camera ${BY_ID}0 'focus = 999'
    step far snap far.png
}

cures() {
    fit
    use_camera ${BY_ID}0
    step absent unit A1
    plug_camera stubborn
    step stubborn unit A2
    chmod 600 /dev/video0
    step denied unit A3
    chmod 660 /dev/video0
    use_camera ${BY_ID}1
    step metadata unit A4
    use_camera ${BY_ID}0 'width = 1920'
    step mode unit A5
    use_camera 'v4l2src device=/dev/video0 ! video/x-raw,width=1920'
    step pipeline unit A6
}

lying_camera() {
    fit fault=camera_auto_gain
    plug_camera
    use_camera ${BY_ID}0
    step setup qc camera setup --module $MODULE
    step state qc camera status --json
}
