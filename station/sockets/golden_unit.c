#include "station/sockets/golden_unit.h"

#include <glib/gi18n.h>
#include <math.h>

#include "station/recipes/choice.h"
#include "station/recipes/settings_pin.h"
#include "station/sockets/socket_documents.h"

/* A sleep current is too small for a share of it to stand above noise. */
#define LEAST_DRIFT_A 0.3e-6

/* @request is NULL unless its recipe is to be kept. */
static gboolean store_golden(QcStation *station, const char *kind, const QcRecord *record,
                             const QcRequest *request, GError **error)
{
    g_autoptr(GString) body = g_string_new(NULL);
    QcJson json = { .out = body };
    qc_json_begin_object(&json, NULL);
    qc_record_write_json(record, &json);
    if (request) {
        qc_json_begin_object(&json, "recipe");
        qc_recipe_write_request(request, &json);
        qc_json_end_object(&json);
    }
    qc_json_begin_object(&json, "readings");
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *each = &g_array_index(record->measurements, QcMeasurement, i);
        if (each == qc_record_find_measurement(record, each->name))
            qc_json_number(&json, each->name, each->value);
    }
    qc_json_end_object(&json);
    qc_json_end_object(&json);
    return qc_socket_document_add(station, kind, record->socket, record->module, body->str, error);
}

QcRecord *qc_golden_enrol(QcStation *station, QcSocket *socket, const QcRequest *request,
                          GError **error)
{
    if (!qc_station_allows(station, QC_MAY_SET_UP, error))
        return NULL;
    g_autoptr(QcRecord) record = qc_socket_test(socket, station, request, error);
    /* Enrolment is this shift's check too. */
    if (record && record->verdict == QC_VERDICT_PASS &&
        !(store_golden(station, "golden_unit", record, request, error) &&
          store_golden(station, "golden_check", record, NULL, error)))
        return NULL;
    return g_steal_pointer(&record);
}

/* On a good module this is the camera's noise at its worst pixel, which no two tests share. */
static gboolean is_noise(const char *measurement)
{
    return g_str_equal(measurement, "worst_contrast");
}

static void judge_drift(QcRecord *record, JsonObject *readings, double drift)
{
    g_autoptr(GList) names = json_object_get_members(readings);
    for (GList *name = names; name; name = name->next) {
        double reference = qc_json_get_number(readings, name->data, NAN);
        QcMeasurement *read = (QcMeasurement *)qc_record_find_measurement(record, name->data);
        if (isnan(reference) || is_noise(name->data) || (read && read->result == QC_OUTCOME_FAIL))
            continue;
        if (read) {
            double band =
                fmax(drift * fabs(reference), g_str_equal(read->unit, "A") ? LEAST_DRIFT_A : 0);
            read->min = reference - band;
            read->max = reference + band;
            read->marginal = FALSE;
            read->result =
                fabs(read->value - reference) <= band ? QC_OUTCOME_PASS : QC_OUTCOME_FAIL;
        }
        if (read && read->result == QC_OUTCOME_PASS)
            continue;
        g_autofree char *detail =
            g_strdup_printf("%s has moved from its reference of %g", (char *)name->data, reference);
        qc_defects_add(record->defects, "drift", -1, -1, detail);
        record->verdict = QC_VERDICT_FAIL;
    }
    record->marginal = FALSE;
}

/* One that was enrolled before recipes were kept has only their names. */
static QcRecipe *recipe_of(JsonObject *golden, const QcRequest *request, GError **error)
{
    JsonObject *kept = qc_json_get_object(golden, "recipe");
    if (kept)
        return qc_recipe_read_json(kept, error);
    const char *sequence = qc_json_get_text(golden, "sequence", NULL);
    QcRecipe asked = qc_recipe_of_request(request);
    QcRecipeChoice choice = { .sequence = sequence,
                              .bus = qc_json_get_text(golden, "bus", NULL),
                              .supply = qc_json_get_text(golden, "supply", NULL) };
    return qc_recipe_vary(&asked, &choice, error);
}

/* Another station file could widen the band. */
static gboolean check_settings(QcStation *station, GError **error)
{
    g_autoptr(GArray) differences = qc_settings_differences(station, error);
    g_autofree char *keys = differences ? qc_differences_name(differences, 0) : NULL;
    return differences &&
           (differences->len == 0 || qc_station_allows(station, QC_MAY_MANAGE, NULL) ||
            qc_fail(error, QC_ERROR_REFUSED,
                    _("the station file departs from the released settings (%s); call an engineer"),
                    keys));
}

QcRecord *qc_golden_check(QcStation *station, QcSocket *socket, const QcRequest *request,
                          GError **error)
{
    guint number = qc_socket_number(socket);
    g_autoptr(JsonObject) golden = NULL;
    if (!qc_station_allows(station, QC_MAY_TEST, error) || !check_settings(station, error) ||
        !qc_socket_document_read(station, "golden_unit", number, request->profile->id, &golden,
                                 NULL, error))
        return NULL;
    if (!golden) {
        qc_fail(error, QC_ERROR_REFUSED, _("socket %u has no golden unit of %s"), number,
                request->profile->id);
        return NULL;
    }
    /* The reference holds only as it was taken. */
    g_autoptr(QcRecipe) recipe = recipe_of(golden, request, error);
    if (!recipe)
        return NULL;
    QcRequest same = qc_recipe_request(recipe);
    same.serial = qc_json_get_text(golden, "serial", "");
    same.stop = request->stop;
    same.observer = request->observer;
    g_autoptr(QcRecord) record = qc_socket_test(socket, station, &same, error);
    if (!record || record->cause)
        return g_steal_pointer(&record);
    judge_drift(record, qc_json_get_object(golden, "readings"),
                qc_station_settings(station)->golden_drift);
    return store_golden(station, "golden_check", record, NULL, error) ? g_steal_pointer(&record)
                                                                      : NULL;
}

gboolean qc_golden_require(QcStation *station, guint socket, const char *module, GError **error)
{
    g_autoptr(JsonObject) check = NULL;
    gint64 time_us = 0;
    if (!qc_socket_document_read(station, "golden_check", socket, module, &check, &time_us, error))
        return FALSE;
    if (!check)
        return TRUE;
    if (!g_str_equal(qc_json_get_text(check, "verdict", ""), "pass"))
        return qc_fail(
            error, QC_ERROR_REFUSED,
            _("socket %u is blocked, as its golden unit has drifted: clean the contacts and "
              "check the golden unit again, or call an engineer"),
            socket);
    /* A check from the future means that the clock was set back, and proves nothing. */
    double age_s = (double)(g_get_real_time() - time_us) / G_USEC_PER_SEC;
    return (age_s > -60 && age_s <= qc_station_settings(station)->golden_period_s) ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("socket %u needs this shift's golden-unit check: seat the golden unit %s and "
                     "check it"),
                   socket, qc_json_get_text(check, "serial", ""));
}
