#include "station/sockets/socket.h"

#include "fixtures/bridge/ftdi_usb.h"
#include "fixtures/instruments/monitor.h"
#include "station/sockets/camera_store.h"
#include "station/sockets/meter_store.h"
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
    gint64 zero_holds_until_ns;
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

QcSocket *qc_socket_new(QcSettings *settings, guint number, gboolean real_time)
{
    g_return_val_if_fail(number >= 1 && number <= settings->socket_count, NULL);
    QcSocket *socket = g_new0(QcSocket, 1);
    socket->settings = qc_settings_ref(settings);
    socket->own = &settings->sockets[number - 1];
    socket->number = number;
    socket->clock =
        real_time || !settings->simulated ? qc_clock_new_real() : qc_clock_new_virtual();
    socket->wiring = &socket->own->wiring;
    QcVirtualConfig config = virtual_config(socket);
    socket->bench = settings->simulated ? qc_virtual_bench_new(&config) : NULL;
    if (socket->bench)
        qc_virtual_bench_fit_camera(socket->bench, socket->own->camera);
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
    return socket->clock;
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

QcFixture *qc_socket_fixture(QcSocket *socket, GError **error)
{
    /* The bridge may have been unplugged and plugged in again since it was last used. */
    QcFixtureInputs inputs;
    if (socket->fixture && (qc_fixture_is_broken(socket->fixture) ||
                            !qc_fixture_poll(socket->fixture, FALSE, &inputs, NULL)))
        g_clear_pointer(&socket->fixture, qc_fixture_free);
    if (socket->fixture)
        return socket->fixture;
    QcUsb *usb = socket->bench ? qc_virtual_bench_usb(socket->bench) : qc_ftdi_usb();
    socket->zero_holds_until_ns = 0;
    socket->fixture = qc_fixture_open(usb, NULL, socket->clock, socket->wiring, error);
    return socket->fixture;
}

gboolean qc_socket_open(QcSocket *socket, GError **error)
{
    if (!qc_socket_fixture(socket, error))
        return FALSE;
    if (qc_clock_now_ns(socket->clock) < socket->zero_holds_until_ns)
        return TRUE;
    if (!qc_fixture_zero_meters(socket->fixture, NULL, error))
        return FALSE;
    socket->zero_holds_until_ns = qc_clock_now_ns(socket->clock) + ZERO_HOLDS_NS;
    return TRUE;
}

QcCamera *qc_socket_camera(QcSocket *socket, GError **error)
{
    const QcCameraSettings *settings = socket->own->camera;
    if (settings->kind == QC_CAMERA_NONE)
        return NULL;
    if (socket->bench)
        return qc_virtual_bench_camera(socket->bench);
    if (!socket->real_camera)
        socket->real_camera = qc_camera_new_gst(settings, socket->clock);
    return socket->real_camera;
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

static gboolean virtual_stop_pressed(gpointer bench)
{
    return qc_virtual_bench_stop_pressed(bench);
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
    if (socket->bench) {
        rig->stop_pressed = virtual_stop_pressed;
        rig->data = socket->bench;
        qc_virtual_bench_start_test(socket->bench);
    }
    return TRUE;
}

static QcCameraStatus *check_and_load(QcSocket *socket, QcStation *station,
                                      const QcRequest *request, QcMeterCalibration *meters,
                                      GError **error)
{
    if (!qc_request_check(request, socket->wiring, error) ||
        !qc_meter_calibration_load(station, socket->number, meters, error))
        return NULL;
    return qc_station_camera_status(station, socket->number, request->profile, request->supply,
                                    error);
}

QcRecord *qc_socket_test(QcSocket *socket, QcStation *station, const QcRequest *request,
                         GError **error)
{
    QcMeterCalibration meters;
    g_autoptr(QcCameraStatus) camera = check_and_load(socket, station, request, &meters, error);
    if (!camera)
        return NULL;
    gboolean metered = socket->wiring->has_meters;
    g_autofree char *meter_words =
        metered ? qc_meter_calibration_phrase(&meters) : qc_phrase("no meters");
    QcRecord *record = qc_request_new_record(request);
    record->station = g_strdup(socket->settings->name);
    record->operator_name = g_strdup(qc_station_user(station));
    record->socket = socket->number;
    record->simulated = socket->settings->simulated;
    record->visual_only = !metered;
    g_autofree char *calibration = qc_phrase_join(meter_words, "; ", camera->words);
    qc_phrase_keep(calibration, &record->calibration, &record->calibration_phrase);

    /* The station's settings may be newer than the socket's. */
    QcRig rig = { .calibration = camera->calibration,
                  .guard_band = qc_station_settings(station)->guard_band };
    g_autoptr(GError) fault = NULL;
    if (prepare_rig(socket, &meters, &rig, &fault))
        qc_run_sequence(&rig, request, record);
    else
        qc_record_set_fault(record, fault);
    light_lamps(socket, 0);
    /* A meter that was lost may come back changed, or with its bus in the middle of a byte. */
    if (g_strcmp0(record->cause, "meter") == 0)
        g_clear_pointer(&socket->fixture, qc_fixture_free);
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
    QcMeterCalibration meters;
    g_autoptr(QcCameraStatus) camera = check_and_load(socket, station, request, &meters, error);
    QcRig rig = { .calibration = camera ? camera->calibration : NULL };
    return camera && prepare_rig(socket, &meters, &rig, error) &&
           qc_run_soak(&rig, request, soak, error);
}
