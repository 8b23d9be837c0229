#include "station/doctor.h"

#include "db/core/share.h"
#include "fixtures/benches/wires.h"
#include "fixtures/bridge/ftdi_usb.h"
#include "reports/mes/mes_check.h"
#include "station/inspection/offline.h"
#include "station/inspection/route_check.h"
#include "station/plant/plant_check.h"
#include "station/sockets/golden_unit.h"
#include "station/sockets/meter_store.h"
#include "station/sockets/socket_wear.h"
#include "tests_seq/optics/capture/traits.h"

#include <glib/gi18n.h>
#include <sys/statvfs.h>

#define LOW_DISK_BYTES 1e9
#define FULL_DISK_BYTES 2e7

typedef struct {
    GArray *checks;
    guint socket;
} Findings;

static void clear_check(gpointer data)
{
    QcCheck *check = data;
    g_free(check->name);
    g_free(check->finding);
    g_free(check->remedy);
}

GArray *qc_checks_new(void)
{
    GArray *checks = g_array_new(FALSE, FALSE, sizeof(QcCheck));
    g_array_set_clear_func(checks, clear_check);
    return checks;
}

gboolean qc_checks_are_sound(const GArray *checks)
{
    for (guint i = 0; i < checks->len; i++)
        if (g_array_index(checks, QcCheck, i).health == QC_HEALTH_FAULT)
            return FALSE;
    return TRUE;
}

G_GNUC_PRINTF(5, 6)
static void add(const Findings *findings, const char *name, QcHealth health, const char *remedy,
                const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    QcCheck check = { g_strdup(name), findings->socket, health, g_strdup_vprintf(format, arguments),
                      g_strdup(remedy) };
    va_end(arguments);
    g_array_append_val(findings->checks, check);
}

/* These errors are worded "cause: remedy" where they know a remedy. */
static void add_fault(const Findings *findings, const char *name, const GError *error,
                      const char *usual_remedy)
{
    g_auto(GStrv) parts = g_strsplit(error->message, ": ", 2);
    add(findings, name, QC_HEALTH_FAULT, parts[1] ? parts[1] : usual_remedy, "%s", parts[0]);
}

static void check_meter_calibration(const Findings *findings, QcStation *station)
{
    QcMeterCalibration calibration;
    if (!qc_meter_calibration_load(station, findings->socket, &calibration, NULL))
        return; /* the database's own check reports that */
    g_autofree char *state = qc_meter_calibration_describe(&calibration);
    gboolean expired = qc_meter_calibration_has_expired(&calibration);
    gboolean wanting =
        !qc_meter_calibration_expiry_us(&calibration) && !qc_station_settings(station)->simulated;
    add(findings, "calibration",
        expired   ? QC_HEALTH_FAULT
        : wanting ? QC_HEALTH_WARNING
                  : QC_HEALTH_OK,
        expired || wanting ? _("run oledqc meters zero, then oledqc meters gain") : NULL, "%s",
        state);
}

static void add_from_bench(gpointer findings, const char *name, const char *finding,
                           const char *remedy)
{
    add(findings, name, remedy ? QC_HEALTH_FAULT : QC_HEALTH_OK, remedy, "%s", finding);
}

/* Only a set-up can prove a lock, so this says no more than the camera does. */
static void describe_camera(const Findings *findings, const QcCameraInfo *info)
{
    g_autofree char *mode = g_strdup_printf(
        _("%s, %ux%u, %.1f frames/s, exposing for %.1f ms"), info->name, info->width, info->height,
        (double)QC_S / info->frame_period_ns, (double)info->most_exposure_ns / QC_MS);
    const char *unknown = info->exposure == QC_LOCK_UNKNOWN        ? _("exposure")
                          : info->white_balance == QC_LOCK_UNKNOWN ? _("white balance")
                                                                   : NULL;
    if (unknown)
        add(findings, "camera", QC_HEALTH_WARNING,
            _("run oledqc camera setup, which proves the locks from the pictures"),
            _("%s; the station cannot see whether its %s is locked"), mode, unknown);
    else
        add(findings, "camera", QC_HEALTH_OK, NULL, _("%s; its controls read back as locked"),
            mode);
}

static void check_camera(const Findings *findings, QcSocket *socket)
{
    g_autoptr(GError) error = NULL;
    QcCamera *camera = qc_socket_camera(socket, NULL);
    if (!camera) {
        add(findings, "camera", QC_HEALTH_OK, NULL, _("none: the operator judges the patterns"));
        return;
    }
    QcCameraInfo info = { 0 };
    if (qc_camera_start(camera, &error))
        qc_camera_describe(camera, &info);
    if (!error && qc_camera_check_locks(&info, &error) &&
        qc_camera_check_duty(info.most_exposure_ns, info.frame_period_ns, 1, &error))
        describe_camera(findings, &info);
    else
        add_fault(findings, "camera", error,
                  _("check its cable, and the source under [camera] in the station file"));
}

/* NULL if it cannot be opened. */
static QcBenchParts *check_bridge(const Findings *findings, QcSocket *socket)
{
    g_autoptr(GError) error = NULL;
    QcFixture *fixture = qc_socket_fixture(socket, &error);
    if (!fixture) {
        if (error->code == QC_ERROR_METER)
            add(findings, "instruments", QC_HEALTH_FAULT,
                _("correct the wiring or the station file"), "%s", error->message);
        else
            add_fault(findings, "bridge", error,
                      _("plug it in, or correct the serial in the station file"));
        qc_socket_check_without_fixture(socket,
                                        &(QcFindings){ add_from_bench, (gpointer)findings });
        return NULL;
    }
    QcBenchParts *parts = qc_fixture_parts(fixture);
    const QcWiring *wiring = parts->wiring;
    add(findings, "bridge", QC_HEALTH_OK, NULL, "%s %s", qc_chip_name(qc_fixture_chip(fixture)),
        qc_socket_virtual_bench(socket) ? _("of the virtual bench")
        : wiring->serial                ? wiring->serial
                                        : "");
    if (wiring->watchdog_s > 0 && !qc_socket_virtual_bench(socket) &&
        qc_ftdi_is_bus_powered(wiring->serial))
        add(findings, "bridge", QC_HEALTH_WARNING,
            _("feed it from the fixture's supply, and mark it self-powered in its EEPROM"),
            _("the bridge takes its power from USB, so a pulled cable would turn every enable on"));
    return parts;
}

void qc_doctor_check_wires(QcSocket *socket, GArray *checks)
{
    Findings findings = { checks, qc_socket_number(socket) };
    QcFindings from_bench = { add_from_bench, &findings };
    QcBenchParts *parts = check_bridge(&findings, socket);
    if (!parts)
        return;
    const QcBenchKind *kind = parts->wiring->kind;
    qc_wires_check_lines(parts, &from_bench);
    if (kind->check_wires || kind->check)
        (kind->check_wires ? kind->check_wires : kind->check)(parts, &from_bench);
    /* A slip may have left a bus in the middle of a byte. */
    qc_socket_close(socket);
}

static void check_bench(const Findings *findings, QcStation *station, QcSocket *socket)
{
    QcBenchParts *parts = check_bridge(findings, socket);
    if (!parts)
        return;
    if (parts->wiring->kind->check)
        parts->wiring->kind->check(parts, &(QcFindings){ add_from_bench, (gpointer)findings });
    if (parts->meters && parts->meters->ops->zero)
        check_meter_calibration(findings, station);
}

void qc_doctor_check_socket(QcStation *station, QcSocket *socket, GArray *checks)
{
    Findings findings = { checks, qc_socket_number(socket) };
    check_bench(&findings, station, socket);
    check_camera(&findings, socket);
    g_autofree char *wear = qc_socket_service_warning(station, findings.socket);
    if (wear)
        add(&findings, "wear", QC_HEALTH_WARNING,
            _("clean or replace its contacts, then run oledqc sockets service"), "%s", wear);
    g_auto(GStrv) modules = qc_profile_list();
    for (char **module = modules; *module; module++) {
        g_autoptr(GError) error = NULL;
        if (!qc_golden_require(station, findings.socket, *module, &error))
            add(&findings, "golden unit", QC_HEALTH_WARNING, _("run oledqc golden check"), "%s: %s",
                *module, error->message);
    }
}

/* Every bridge that is attached, whether or not a socket names it. */
static void check_usb(const Findings *findings, const QcSettings *settings)
{
    g_autoptr(GArray) bridges = qc_ftdi_list(NULL);
    for (guint i = 0; bridges && i < bridges->len; i++) {
        const QcBridgeInfo *bridge = &g_array_index(bridges, QcBridgeInfo, i);
        const char *chip = qc_chip_name(bridge->chip);
        if (bridge->denied)
            add(findings, "usb", QC_HEALTH_WARNING, qc_ftdi_permission_remedy(),
                _("no permission to open an %s"), chip);
        else if (bridge->chip <= QC_CHIP_FT2232D)
            add(findings, "usb", QC_HEALTH_WARNING, _("use an FT232H, FT2232H or FT4232H"),
                _("an old %s is attached, which cannot run a bench"), chip);
        else if (!bridge->serial)
            add(findings, "usb", QC_HEALTH_WARNING,
                _("give it one in its EEPROM with ftdi_eeprom or FT_Prog; until then it must be "
                  "the only bridge"),
                _("an %s has no serial number"), chip);
        else if (!settings->path)
            add(findings, "usb", QC_HEALTH_WARNING, _("run oledqc doctor --write-station"),
                _("%s %s is attached, but without a station file the bench is the virtual one"),
                chip, bridge->serial);
        else
            add(findings, "usb", QC_HEALTH_OK, NULL, "%s %s", chip, bridge->serial);
    }
}

static void check_disk(const Findings *findings, QcDb *db)
{
    g_autoptr(GError) error = NULL;
    struct statvfs disk;
    g_autofree char *on_share = qc_share_warning(qc_db_path(db));
    if (on_share)
        add(findings, "disk", QC_HEALTH_WARNING, qc_share_remedy(), "%s", on_share);
    if (!qc_db_check_writable(db, &error)) {
        add(findings, "disk", QC_HEALTH_FAULT,
            _("give this user write access to the database and its folder"), "%s", error->message);
        return;
    }
    double free_bytes =
        statvfs(qc_db_path(db), &disk) == 0 ? (double)disk.f_bavail * (double)disk.f_frsize : 0;
    QcHealth health = free_bytes < FULL_DISK_BYTES  ? QC_HEALTH_FAULT
                      : free_bytes < LOW_DISK_BYTES ? QC_HEALTH_WARNING
                                                    : QC_HEALTH_OK;
    g_autofree char *size = g_format_size((guint64)free_bytes);
    add(findings, "disk", health, health ? _("free some space, or move the database") : NULL,
        _("%s free for %s"), size, qc_db_path(db));
}

static void check_route_check(const Findings *findings, QcStation *station)
{
    g_autofree char *finding = NULL;
    const char *remedy = NULL;
    QcHealth health = qc_route_check_try(qc_station_settings(station), &finding, &remedy);
    add(findings, "check_url", health, remedy, "%s", finding);
    g_autoptr(QcOfflinePermit) permit = NULL;
    if (!qc_offline_in_force(station, &permit, NULL) || !permit)
        return;
    g_autofree char *text = qc_offline_permit_text(permit);
    add(findings, "check_url", QC_HEALTH_WARNING,
        _("Once the MES answers again, run oledqc offline end."), "%s", text);
}

static void add_from_plant(gpointer findings, QcHealth health, const char *finding,
                           const char *remedy)
{
    add(findings, "plant", health, remedy, "%s", finding);
}

void qc_doctor_check_station(QcStation *station, GArray *checks)
{
    const QcSettings *settings = qc_station_settings(station);
    Findings findings = { checks, 0 };
    if (settings->has_bench)
        check_usb(&findings, settings);
    check_disk(&findings, qc_station_db(station));
    qc_plant_check(station, add_from_plant, &findings);
    g_autoptr(GPtrArray) mes =
        qc_mes_check(settings->mes, qc_station_db(station), settings->simulated, NULL);
    for (guint i = 0; i < mes->len; i++) {
        const QcMesFinding *finding = g_ptr_array_index(mes, i);
        add(&findings, "mes", finding->health, finding->remedy, "%s", finding->text);
    }
    if (settings->mes->check)
        check_route_check(&findings, station);
}
