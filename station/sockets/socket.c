#include "station/sockets/socket.h"

#include <glib/gi18n.h>

#include "db/results/results.h"
#include "fixtures/bridge/ftdi_usb.h"
#include "fixtures/instruments/monitor.h"
#include "fixtures/recording/hardware.h"
#include "fixtures/virtual/lab/colorimeter.h"
#include "station/sockets/virtual_lab.h"
#include "station/sockets/virtual_module.h"

/* The offsets drift with the fixture's warmth. */
#define ZERO_HOLDS_NS (600 * QC_S)
#define BIT(name) QC_PIN_BIT(QC_PIN_##name)

struct QcSocket {
    QcSettings *settings;
    const QcSocketSettings *own;
    const QcWiring *wiring; /* one of those */
    guint number;
    QcClock *clock;
    QcVirtualBench *bench;
    QcFixture *fixture;
    QcCamera *real_camera;
    QcColorimeter *colorimeter;
    gint64 zero_holds_until_ns;
    /* While a recording is made or played, the drivers reach only these. */
    QcRecording *recording;
    QcHardware taps;
    GCancellable *stop;
};

static QcVirtualConfig virtual_config(const QcSocket *socket)
{
    const QcWiring *wiring = socket->wiring;
    return (QcVirtualConfig){ .clock = socket->clock,
                              .kind = wiring->kind->name,
                              .serial = wiring->serial,
                              .monitor = wiring->monitor ? wiring->monitor->name : NULL,
                              .shunt_ohms = wiring->shunt_ohm[QC_METER_VDD] };
}

static QcSocket *socket_new(QcSettings *settings, guint number)
{
    QcSocket *socket = g_new0(QcSocket, 1);
    socket->settings = qc_settings_ref(settings);
    socket->own = &settings->sockets[number - 1];
    socket->number = number;
    return socket;
}

QcSocket *qc_socket_new_playing(QcSettings *settings, guint number, const QcProfile *profile,
                                QcRecording *recording)
{
    QcSocket *socket = socket_new(settings, number);
    socket->wiring = qc_settings_wiring(settings, number, profile);
    socket->recording = qc_recording_ref(recording);
    socket->taps = qc_tap_hardware(recording, &(QcHardware){ 0 });
    return socket;
}

QcSocket *qc_socket_new(QcSettings *settings, guint number, gboolean real_time)
{
    g_return_val_if_fail(number >= 1 && number <= settings->socket_count, NULL);
    QcSocket *socket = socket_new(settings, number);
    real_time |= !settings->simulated;
    socket->clock = real_time ? qc_clock_new_real() : qc_clock_new_virtual();
    if (real_time)
        qc_image_keep_no_freed_frames();
    socket->wiring = &socket->own->wiring;
    QcVirtualConfig config = virtual_config(socket);
    socket->bench = settings->simulated ? qc_virtual_bench_for(socket->wiring, config) : NULL;
    if (socket->bench)
        qc_virtual_bench_fit_camera(socket->bench, socket->own->camera,
                                    socket->wiring->controls[QC_PIN_SIDE_LIGHT] != 0);
    return socket;
}

void qc_socket_close(QcSocket *socket)
{
    g_clear_pointer(&socket->fixture, qc_fixture_free);
    g_clear_pointer(&socket->real_camera, qc_camera_free);
}

void qc_socket_free(QcSocket *socket)
{
    if (!socket)
        return;
    qc_socket_close(socket);
    qc_taps_clear(&socket->taps);
    g_clear_pointer(&socket->recording, qc_recording_unref);
    g_clear_pointer(&socket->colorimeter, qc_colorimeter_free);
    g_clear_pointer(&socket->bench, qc_virtual_bench_free);
    qc_clock_free(socket->clock);
    qc_settings_unref(socket->settings);
    g_free(socket);
}

guint qc_socket_number(const QcSocket *socket)
{
    return socket->number;
}

QcClock *qc_socket_clock(QcSocket *socket)
{
    return socket->recording ? qc_recording_clock(socket->recording) : socket->clock;
}

QcVirtualBench *qc_socket_virtual_bench(QcSocket *socket)
{
    return socket->bench;
}

static void suit_bench(QcSocket *socket, const QcProfile *profile)
{
    const QcWiring *wiring = qc_settings_wiring(socket->settings, socket->number, profile);
    if (wiring == socket->wiring)
        return;
    g_clear_pointer(&socket->fixture, qc_fixture_free);
    socket->wiring = wiring;
    QcVirtualConfig config = virtual_config(socket);
    qc_virtual_bench_refit(socket->bench, &config);
}

gboolean qc_socket_seat_virtual(QcSocket *socket, const QcRequest *request, guint32 seed,
                                const char *const *faults, GError **error)
{
    if (!socket->bench)
        return qc_fail(error, QC_ERROR_REFUSED, "seeds and faults need the virtual bench");
    suit_bench(socket, request->profile);
    const QcCarrier *carrier = &request->profile->carrier;
    QcVirtualModule module = qc_virtual_module_of(request->profile);
    QcVirtualUnit unit = { &module, request->supply == QC_SUPPLY_EXTERNAL, request->bus, seed,
                           faults,  carrier->fitted && !carrier->reset_pin };
    return qc_virtual_bench_seat(socket->bench, &unit, error);
}

static QcUsb *usb_of(const QcSocket *socket)
{
    return socket->taps.usb ?: socket->bench ? qc_virtual_bench_usb(socket->bench) : qc_ftdi_usb();
}

static QcPorts *ports_of(const QcSocket *socket)
{
    return socket->taps.ports
               ?: socket->bench ? qc_virtual_bench_ports(socket->bench)
                                : qc_system_ports();
}

void qc_socket_check_without_fixture(QcSocket *socket, const QcFindings *findings)
{
    const QcBenchKind *kind = socket->wiring->kind;
    if (kind->check_without_fixture)
        kind->check_without_fixture(socket->wiring, ports_of(socket), socket->clock, findings);
}

QcRecording *qc_socket_begin_recording(QcSocket *socket)
{
    qc_socket_close(socket);
    const QcHardware hardware = { usb_of(socket), ports_of(socket), qc_socket_camera(socket, NULL),
                                  qc_socket_colorimeter(socket) };
    socket->recording = qc_recording_new(socket->clock);
    socket->taps = qc_tap_hardware(socket->recording, &hardware);
    return socket->recording;
}

QcFixture *qc_socket_fixture(QcSocket *socket, GError **error)
{
    /* The bridge may have been unplugged and plugged in again since it was last used. */
    QcFixtureInputs inputs;
    if (socket->fixture && (qc_fixture_is_broken(socket->fixture) ||
                            !qc_fixture_poll(socket->fixture, FALSE, &inputs, NULL)))
        g_clear_pointer(&socket->fixture, qc_fixture_free);
    if (socket->fixture)
        return socket->fixture;
    if (!qc_settings_check_bench(socket->settings, error))
        return NULL;
    socket->zero_holds_until_ns = 0;
    socket->fixture = qc_fixture_open(usb_of(socket), ports_of(socket), qc_socket_clock(socket),
                                      socket->wiring, error);
    return socket->fixture;
}

gboolean qc_socket_open(QcSocket *socket, GError **error)
{
    if (!qc_socket_fixture(socket, error))
        return FALSE;
    if (qc_clock_now_ns(qc_socket_clock(socket)) < socket->zero_holds_until_ns)
        return TRUE;
    if (!qc_fixture_zero_meters(socket->fixture, NULL, error))
        return FALSE;
    socket->zero_holds_until_ns = qc_clock_now_ns(qc_socket_clock(socket)) + ZERO_HOLDS_NS;
    return TRUE;
}

QcCamera *qc_socket_camera(QcSocket *socket, GError **error)
{
    const QcCameraSettings *settings = socket->own->camera;
    if (socket->recording)
        return socket->taps.camera;
    if (settings->kind == QC_CAMERA_NONE)
        return NULL;
    if (socket->bench)
        return qc_virtual_bench_camera(socket->bench);
    if (!socket->real_camera)
        socket->real_camera = qc_camera_new_gst(settings, socket->clock);
    return socket->real_camera;
}

QcColorimeter *qc_socket_colorimeter(QcSocket *socket)
{
    const QcColorimeterSettings *settings = &socket->settings->colorimeter;
    if (socket->recording)
        return socket->taps.colorimeter;
    if (!socket->colorimeter && settings->arguments)
        socket->colorimeter = settings->is_virtual
                                  ? qc_virtual_colorimeter_new(socket->bench, socket->clock)
                                  : qc_colorimeter_new_spotread(settings);
    return socket->colorimeter;
}

gboolean qc_socket_read_lid(QcSocket *socket, gboolean *closed, GError **error)
{
    QcFixtureInputs inputs;
    if (!qc_socket_fixture(socket, error) ||
        !qc_fixture_poll(socket->fixture, FALSE, &inputs, error))
        return FALSE;
    *closed = !inputs.lid_open;
    return TRUE;
}

/* A lamp is never worth an error of its own: the next use of a dead bridge reports that. */
static void light_lamps(QcSocket *socket, guint lamps)
{
    guint all = BIT(LAMP_BUSY) | BIT(LAMP_PASS) | BIT(LAMP_FAIL);
    if (socket->fixture && !qc_fixture_switch(socket->fixture, lamps, all & ~lamps, NULL))
        g_clear_pointer(&socket->fixture, qc_fixture_free);
}

void qc_socket_show_verdict(QcSocket *socket, QcVerdict verdict)
{
    light_lamps(socket, verdict == QC_VERDICT_PASS   ? BIT(LAMP_PASS)
                        : verdict == QC_VERDICT_FAIL ? BIT(LAMP_FAIL)
                                                     : BIT(LAMP_PASS) | BIT(LAMP_FAIL));
}

static gboolean stop_pressed(gpointer data)
{
    const QcSocket *socket = data;
    gboolean pressed = g_cancellable_is_cancelled(socket->stop) ||
                       (socket->bench && qc_virtual_bench_stop_pressed(socket->bench));
    return socket->recording ? qc_tap_stop(socket->recording, pressed) : pressed;
}

/* @meters may be NULL. Timed faults of the virtual bench count from the end of this. */
static gboolean prepare_rig(QcSocket *socket, const QcMeterCalibration *meters, QcRig *rig,
                            GError **error)
{
    rig->camera = qc_socket_camera(socket, error);
    if (!qc_socket_open(socket, error) || (rig->camera && !qc_camera_start(rig->camera, error)))
        return FALSE;
    rig->fixture = socket->fixture;
    rig->meter_gains = meters ? meters->gain : NULL;
    rig->colorimeter = qc_socket_colorimeter(socket);
    rig->stop_pressed = stop_pressed;
    rig->data = socket;
    if (socket->bench)
        qc_virtual_bench_start_test(socket->bench);
    return TRUE;
}

void qc_socket_calibration_clear(QcSocketCalibration *calibration)
{
    g_clear_pointer(&calibration->camera, qc_camera_status_free);
}

/* Whether the last test of this unit ended in the error "dirt". */
static gboolean find_cleaning(QcStation *station, const QcRequest *request, gboolean *cleaned,
                              GError **error)
{
    *cleaned = FALSE;
    if (!request->serial)
        return TRUE;
    g_autoptr(GPtrArray) results =
        qc_db_results_of_serial(qc_station_db(station), request->serial, NULL, 0, error);
    for (guint i = 0; results && i < results->len; i++) {
        const QcStoredRecord *result = results->pdata[i];
        const char *cause = result->record->cause;
        /* Another fault of the station in between changes nothing. */
        if (result->kind == QC_KIND_TEST &&
            g_str_equal(result->record->module, request->profile->id))
            *cleaned = cause && (*cleaned || g_str_equal(cause, "dirt"));
    }
    return results != NULL;
}

gboolean qc_socket_check_current(const QcSocket *socket, QcStation *station, GError **error)
{
    return qc_settings_same_hardware(socket->settings, qc_station_settings(station)) ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("The station file now describes another bench. Start the app again first."));
}

gboolean qc_socket_load_calibration(QcSocket *socket, QcStation *station, const QcRequest *request,
                                    QcSocketCalibration *calibration, GError **error)
{
    /* The station's settings may be newer than the socket's. */
    calibration->guard_band = qc_station_settings(station)->guard_band;
    if (!qc_socket_check_current(socket, station, error) ||
        !qc_request_check(request, socket->wiring, error) ||
        !find_cleaning(station, request, &calibration->cleaned, error) ||
        !qc_meter_calibration_load(station, socket->number, &calibration->meters, error))
        return FALSE;
    calibration->camera =
        qc_station_camera_status(station, socket->number, request->profile, request->supply, error);
    return calibration->camera != NULL;
}

static QcRecord *new_record(const QcSocket *socket, const QcSocketCalibration *held,
                            const QcRequest *request)
{
    gboolean metered = socket->wiring->has_meters;
    g_autofree char *meter_words =
        metered ? qc_meter_calibration_phrase(&held->meters) : qc_phrase("no meters");
    QcRecord *record = qc_request_new_record(request);
    record->station = g_strdup(socket->settings->name);
    record->socket = socket->number;
    record->simulated = socket->settings->simulated ||
                        (socket->recording && qc_recording_is_playing(socket->recording));
    record->visual_only = !metered;
    g_autofree char *calibration = qc_phrase_join(meter_words, "; ", held->camera->words);
    qc_phrase_keep(calibration, &record->calibration, &record->calibration_phrase);
    return record;
}

QcRecord *qc_socket_run(QcSocket *socket, const QcSocketCalibration *calibration,
                        const QcRequest *request)
{
    QcRecord *record = new_record(socket, calibration, request);
    QcRig rig = { .calibration = calibration->camera->calibration,
                  .cleaned = calibration->cleaned,
                  .guard_band = calibration->guard_band };
    /* A recording must see the moment of a Stop. */
    QcRequest watched = *request;
    socket->stop = socket->recording ? g_steal_pointer(&watched.stop) : NULL;
    g_autoptr(GError) fault = NULL;
    if (prepare_rig(socket, &calibration->meters, &rig, &fault))
        qc_run_sequence(&rig, &watched, record);
    else
        qc_record_set_fault(record, fault);
    light_lamps(socket, 0);
    /* A meter that was lost may come back changed, or with its bus in the middle of a byte. */
    if (g_strcmp0(record->cause, "meter") == 0)
        g_clear_pointer(&socket->fixture, qc_fixture_free);
    return record;
}

QcRecord *qc_socket_test(QcSocket *socket, QcStation *station, const QcRequest *request,
                         GError **error)
{
    g_auto(QcSocketCalibration) calibration = { 0 };
    if (!qc_socket_load_calibration(socket, station, request, &calibration, error))
        return NULL;
    QcRecord *record = qc_socket_run(socket, &calibration, request);
    record->operator_name = g_strdup(qc_station_user(station));
    g_free(record->station); /* it may have been renamed since the socket was made */
    record->station = g_strdup(qc_station_settings(station)->name);
    return record;
}

gboolean qc_socket_with_lit_module(QcSocket *socket, const QcRequest *request, QcLitWork work,
                                   gpointer data, GError **error)
{
    QcRig rig = { 0 };
    return qc_request_check(request, socket->wiring, error) &&
           prepare_rig(socket, NULL, &rig, error) &&
           qc_run_with_lit_module(&rig, request, work, data, error);
}

gboolean qc_socket_soak(QcSocket *socket, QcStation *station, const QcRequest *request,
                        const QcSoak *soak, GError **error)
{
    g_auto(QcSocketCalibration) calibration = { 0 };
    if (!qc_socket_load_calibration(socket, station, request, &calibration, error))
        return FALSE;
    QcRig rig = { .calibration = calibration.camera->calibration };
    return prepare_rig(socket, &calibration.meters, &rig, error) &&
           qc_run_soak(&rig, request, soak, error);
}
