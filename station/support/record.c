/* Making a support file. */
#include "station/support/support.h"

#include "common/redact.h"
#include "station/doctor.h"
#include "station/recipes/recipe.h"
#include "station/support/operator_tap.h"

#include <sys/utsname.h>

/* Only what describes the bench leaves the station, and no comments. */
static gboolean describes_bench(const char *section)
{
    static const char *const sections[] = { "bridge",  "fixture", "pins",       "rails",
                                            "meters",  "camera",  "socket *",   "supply *",
                                            "meter *", "model *", "colorimeter" };
    for (gsize i = 0; i < G_N_ELEMENTS(sections); i++)
        if (g_pattern_match_simple(sections[i], section))
            return TRUE;
    return FALSE;
}

static void write_redacted(QcJson *json, const char *key, const char *text)
{
    g_autofree char *redacted = text ? qc_redact(text) : NULL;
    qc_json_string(json, key, redacted);
}

static void write_settings(QcJson *json, const QcSettings *settings)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "[station]\nbench = %s\nsockets = %u\n",
                    settings->simulated ? "virtual" : "real", settings->socket_count);
    for (const char *const *section = qc_ini_sections(settings->ini); *section; section++) {
        if (!describes_bench(*section))
            continue;
        g_string_append_printf(text, "[%s]\n", *section);
        for (const char *const *keys = qc_ini_keys(settings->ini, *section); *keys; keys++) {
            g_autofree char *value = qc_redact(qc_ini_get(settings->ini, *section, *keys));
            const char *quote = strchr(value, '#') ? "\"" : "";
            g_string_append_printf(text, "%s = %s%s%s\n", *keys, quote,
                                   g_strdelimit(value, "\n", ' '), quote);
        }
    }
    qc_json_string(json, "settings", text->str);
}

static void write_findings(QcJson *json, QcStation *station, QcSocket *socket)
{
    static const char *const states[] = { "ok", "warning", "fault" };
    g_autoptr(GArray) checks = qc_checks_new();
    qc_doctor_check_socket(station, socket, checks);
    qc_doctor_check_station(station, checks);
    qc_json_begin_array(json, "doctor");
    for (guint i = 0; i < checks->len; i++) {
        const QcCheck *check = &g_array_index(checks, QcCheck, i);
        qc_json_begin_object(json, NULL);
        qc_json_string(json, "name", check->name);
        qc_json_string(json, "state", states[check->health]);
        write_redacted(json, "finding", check->finding);
        write_redacted(json, "cure", check->remedy);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
}

static void write_calibration(QcJson *json, const QcSocketCalibration *calibration)
{
    const QcCameraCalibration *camera = calibration->camera->calibration;
    g_autofree char *text = camera ? qc_camera_calibration_to_text(camera) : NULL;
    qc_json_string(json, "camera_calibration", text);
    qc_json_number(json, "guard_band", calibration->guard_band);
    qc_json_bool(json, "cleaned", calibration->cleaned);
    qc_json_begin_object(json, "meter_gains");
    for (QcMeterId meter = 0; meter < QC_METER_PUMP; meter++)
        qc_json_number(json, qc_meter_names[meter], calibration->meters.gain[meter]);
    qc_json_end_object(json);
}

static void write_request(QcJson *json, const QcRequest *request, guint socket)
{
    struct utsname system = { 0 };
    uname(&system);
    g_autofree char *name = g_get_os_info(G_OS_INFO_KEY_PRETTY_NAME);
    g_autofree char *words = g_strjoin(" ", name ?: "", system.release, system.machine, NULL);
    qc_json_string(json, "system", words);
    qc_json_int(json, "socket", socket);
    qc_json_string(json, "serial", request->serial);
    qc_json_bool(json, "confirmed", request->confirmed);
    qc_json_bool(json, "attended", request->observer.ask != NULL);
    QcSequence sequence = *request->sequence;
    g_autofree char *text = sequence.text = qc_redact(sequence.text);
    QcRequest shown = *request;
    shown.sequence = &sequence;
    qc_json_begin_object(json, "recipe");
    qc_recipe_write_request(&shown, json);
    qc_json_end_object(json);
}

static void write_record(QcJson *json, const QcRecord *record)
{
    QcRecord shown = *record;
    g_autofree char *message = shown.message = record->message ? qc_redact(record->message) : NULL;
    shown.operator_name = shown.station = NULL;
    qc_json_begin_object(json, "record");
    qc_record_write_json(&shown, json);
    qc_json_end_object(json);
}

QcRecord *qc_support_record(QcStation *station, QcSocket *socket, const QcRequest *request,
                            const char *path, GError **error)
{
    if (!qc_support_check_sequence(request->sequence, error))
        return NULL;
    g_auto(QcSocketCalibration) calibration = { 0 };
    g_autoptr(QcOutputFile) file = qc_output_file_new(path, error);
    if (!file || !qc_socket_load_calibration(socket, station, request, &calibration, error))
        return NULL;
    g_autoptr(GString) header = g_string_new(NULL);
    QcJson json = { header };
    qc_support_header_begin(&json);
    write_request(&json, request, qc_socket_number(socket));
    write_settings(&json, qc_station_settings(station));
    write_calibration(&json, &calibration);
    write_findings(&json, station, socket);

    QcOperatorTap tap;
    QcRecording *recording = qc_socket_begin_recording(socket);
    QcRequest tapped = qc_tap_operator(&tap, recording, request);
    g_autoptr(QcRecord) record = qc_socket_run(socket, &calibration, &tapped);
    write_record(&json, record);
    qc_json_end_object(&json);
    return qc_support_file_write(file, header->str, recording, error) ? g_steal_pointer(&record)
                                                                      : NULL;
}
