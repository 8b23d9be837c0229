/* Playing a support file, and holding the result against the recorded one. */
#include "station/support/support.h"

#include "common/phrase.h"
#include "station/recipes/recipe.h"
#include "station/support/operator_tap.h"
#include "tests_seq/engine/step.h"

#include <glib/gi18n.h>
#include <math.h>

/* Another processor may round the figures that come from pictures otherwise. */
#define TOLERANCE 1e-4

void qc_replay_clear(QcReplay *replay)
{
    g_clear_pointer(&replay->record, qc_record_free);
    g_clear_pointer(&replay->difference, g_free);
}

/* Comparing */

static gboolean is_same_value(JsonNode *was, JsonNode *is)
{
    double then = qc_json_node_number(was, NAN);
    if (!isnan(then))
        return fabs(qc_json_node_number(is, NAN) - then) <= TOLERANCE * fabs(then);
    return json_node_equal(was, is);
}

static char *differ(const char *place, JsonNode *was, JsonNode *is)
{
    g_autofree char *then = was ? json_to_string(was, FALSE) : g_strdup("-");
    g_autofree char *now = is ? json_to_string(is, FALSE) : g_strdup("-");
    return g_strdup_printf(_("%s is %s, and was %s"), place, now, then);
}

/* Members that newer versions add are no difference, and nor is the wording of a sentence. */
static char *compare_members(const char *place, JsonObject *was, JsonObject *is,
                             const char *const *keys)
{
    for (; *keys; keys++) {
        JsonNode *then = was ? json_object_get_member(was, *keys) : NULL;
        JsonNode *now = is ? json_object_get_member(is, *keys) : NULL;
        if (then && now ? is_same_value(then, now) : then == now)
            continue;
        g_autofree char *member = g_strconcat(place, *keys, NULL);
        return differ(member, then, now);
    }
    return NULL;
}

static JsonObject *object_at(const GList *element)
{
    return element && JSON_NODE_HOLDS_OBJECT(element->data) ? json_node_get_object(element->data)
                                                            : NULL;
}

static char *compare_list(const char *name, JsonObject *was, JsonObject *is)
{
    static const char *const keys[] = { "name",     "class",       "result",   "value",
                                        "min",      "max",         "x",        "y",
                                        "start_ms", "duration_ms", "severity", NULL };
    g_autoptr(GList) before = qc_json_get_elements(was, name);
    g_autoptr(GList) after = qc_json_get_elements(is, name);
    char *difference = NULL;
    guint index = 0;
    for (const GList *then = before, *now = after; !difference && (then || now); index++) {
        g_autofree char *place = g_strdup_printf("%s[%u].", name, index);
        difference = compare_members(place, object_at(then), object_at(now), keys);
        then = g_list_next(then);
        now = g_list_next(now);
    }
    return difference;
}

static char *compare_records(JsonObject *was, const QcRecord *record)
{
    static const char *const keys[] = { "verdict", "cause", "marginal", "bench_ms", NULL };
    g_autoptr(GString) text = g_string_new(NULL);
    QcJson json = { text };
    qc_json_begin_object(&json, NULL);
    qc_record_write_json(record, &json);
    qc_json_end_object(&json);
    g_autoptr(JsonObject) is = qc_json_parse_object(text->str);
    char *difference = compare_members("", was, is, keys);
    difference = difference ?: compare_list("measurements", was, is);
    difference = difference ?: compare_list("defects", was, is);
    return difference ?: compare_list("steps", was, is);
}

/* Playing */

gboolean qc_support_check_sequence(const QcSequence *sequence, GError **error)
{
    for (guint i = 0; i < sequence->step_count; i++)
        if (g_str_equal(sequence->steps[i].kind->name, "program"))
            return qc_fail(error, QC_ERROR_REFUSED,
                           _("the step [%s] runs a program, which a support file cannot replay: "
                             "record a sequence without it"),
                           sequence->steps[i].name);
    return TRUE;
}

static gboolean read_calibration(JsonObject *header, QcSocketCalibration *calibration,
                                 GError **error)
{
    JsonObject *gains = qc_json_get_object(header, "meter_gains");
    for (QcMeterId meter = 0; meter < QC_METER_PUMP; meter++)
        calibration->meters.gain[meter] = qc_json_get_number(gains, qc_meter_names[meter], 1);
    const char *text = qc_json_get_text(header, "camera_calibration", NULL);
    calibration->guard_band = qc_json_get_number(header, "guard_band", 0);
    calibration->cleaned = qc_json_get_number(header, "cleaned", 0) != 0;
    calibration->camera = g_new0(QcCameraStatus, 1);
    calibration->camera->words = qc_phrase("replayed from a support file");
    if (text)
        calibration->camera->calibration =
            qc_camera_calibration_parse("camera_calibration", text, error);
    return !text || calibration->camera->calibration;
}

static gboolean play(QcSupportFile *file, QcSettings *settings, const QcRecipe *recipe,
                     QcReplay *replay, GError **error)
{
    JsonObject *header = file->header;
    double number = qc_json_get_number(header, "socket", 0);
    if (!(number >= 1 && number <= settings->socket_count))
        return qc_fail(error, QC_ERROR_INPUT, _("the support file names no socket of its station"));
    QcRequest request = qc_recipe_request(recipe);
    request.serial = qc_json_get_text(header, "serial", NULL);
    request.confirmed = qc_json_get_number(header, "confirmed", 0) != 0;
    g_auto(QcSocketCalibration) calibration = { 0 };
    if (!qc_request_check(&request, qc_settings_wiring(settings, (guint)number, request.profile),
                          error) ||
        !read_calibration(header, &calibration, error))
        return FALSE;
    QcOperatorTap tap;
    if (qc_json_get_number(header, "attended", 0) != 0)
        request = qc_tap_operator(&tap, file->recording, &request);
    g_autoptr(QcSocket) socket =
        qc_socket_new_playing(settings, (guint)number, request.profile, file->recording);
    replay->record = qc_socket_run(socket, &calibration, &request);
    replay->difference =
        qc_recording_departure(file->recording)
            ?: compare_records(qc_json_get_object(header, "record"), replay->record);
    return TRUE;
}

gboolean qc_support_replay(QcSupportFile *file, QcReplay *replay, GError **error)
{
    *replay = (QcReplay){ 0 };
    g_autoptr(QcSettings) settings =
        qc_settings_parse("settings", qc_json_get_text(file->header, "settings", ""), error);
    g_autoptr(QcRecipe) recipe =
        settings ? qc_recipe_read_json(qc_json_get_object(file->header, "recipe"), error) : NULL;
    return recipe && qc_support_check_sequence(recipe->sequence, error) &&
           play(file, settings, recipe, replay, error);
}
