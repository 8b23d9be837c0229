#include "station/studies/gauge_study.h"

#include "station/studies/study_store.h"
#include "tests_seq/engine/runner.h"

#include <math.h>

#define HEAD "gauge_study"
#define TRIAL "gauge_trial"
#define NOUN "gauge study"

static guint socket_number(const char *name)
{
    guint64 number = 0;
    return g_ascii_string_to_unsigned(name, 10, 1, QC_MAX_SOCKETS, &number, NULL) ? number : 0;
}

static gboolean check_names(const char *const *names, const char *noun, guint fewest, guint most,
                            GError **error)
{
    guint count = g_strv_length((GStrv)names);
    if (count < fewest || count > most)
        return qc_fail(error, QC_ERROR_INPUT, "a study takes %u to %u %ss, not %u", fewest, most,
                       noun, count);
    for (guint i = 0; i < count; i++) {
        if (!names[i][0])
            return qc_fail(error, QC_ERROR_INPUT, "one %s has no name", noun);
        if (g_strv_contains(names + i + 1, names[i]))
            return qc_fail(error, QC_ERROR_INPUT, "%s \"%s\" is named twice", noun, names[i]);
    }
    return TRUE;
}

static gboolean check_design(const QcGaugeDesign *design, GError **error)
{
    if (design->repeats < 2 || design->repeats > QC_GAUGE_MOST_REPEATS)
        return qc_fail(error, QC_ERROR_INPUT,
                       "a study takes 2 to %d repeats of each part by each %s",
                       QC_GAUGE_MOST_REPEATS, design->by_socket ? "socket" : "operator");
    return check_names(design->parts, "part", 2, QC_GAUGE_MOST_PARTS, error) &&
           check_names(design->appraisers, design->by_socket ? "socket" : "operator", 1,
                       QC_GAUGE_MOST_APPRAISERS, error);
}

/* A NULL @request stands for readings from the file @source. */
static gboolean store_head(QcStation *station, const QcGaugeDesign *design,
                           const QcRequest *request, const char *source, gboolean simulated,
                           GError **error)
{
    if (!check_design(design, error) ||
        !qc_study_may_start(station, HEAD, NOUN, design->name, error))
        return FALSE;
    QcJson body = qc_study_body_begin();
    qc_study_write_list(&body, "parts", design->parts);
    qc_study_write_list(&body, design->by_socket ? "sockets" : "operators", design->appraisers);
    qc_json_int(&body, "repeats", design->repeats);
    if (request)
        qc_recipe_write_request(request, &body);
    else
        qc_json_string(&body, "source", source);
    return qc_study_body_store(&body, station, HEAD, design->name, simulated, error);
}

static gboolean store_trial(QcStation *station, QcGaugeStudy *study, guint trial,
                            const QcRecord *record, GError **error)
{
    QcJson body = qc_study_body_begin();
    qc_json_int(&body, "trial", trial);
    qc_study_write_record(&body, record);
    if (!qc_study_body_store(&body, station, TRIAL, study->id, study->simulated, error))
        return FALSE;
    qc_gauge_study_set_trial(study, trial, record);
    return TRUE;
}

QcGaugeStudy *qc_gauge_study_start(QcStation *station, const QcGaugeDesign *design,
                                   const QcRequest *request, GError **error)
{
    const QcSettings *settings = qc_station_settings(station);
    for (const char *const *name = design->appraisers; design->by_socket && *name; name++) {
        if (socket_number(*name) < 1 || socket_number(*name) > settings->socket_count) {
            qc_fail(error, QC_ERROR_INPUT, "there is no socket \"%s\": this station has %u", *name,
                    settings->socket_count);
            return NULL;
        }
    }
    if (!qc_request_check(request, qc_settings_wiring(settings, 1, request->profile), error))
        return NULL;
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(station), error);
    if (!transaction || !store_head(station, design, request, NULL, settings->simulated, error) ||
        !qc_transaction_commit(transaction, error))
        return NULL;
    return qc_gauge_study_load(station, design->name, error);
}

QcGaugeStudy *qc_gauge_study_store(QcStation *station, const QcGaugeDesign *design,
                                   const char *source, gboolean simulated,
                                   const QcMeasurement *like, const double *values, GError **error)
{
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(station), error);
    if (!transaction || !store_head(station, design, NULL, source, simulated, error))
        return NULL;
    g_autoptr(QcGaugeStudy) study = qc_gauge_study_load(station, design->name, error);
    for (guint trial = 0; study && trial < study->trial_count; trial++) {
        g_autoptr(QcRecord) record = qc_record_new();
        QcMeasurement *reading =
            qc_record_measure(record, "", like->name, like->unit, values[trial],
                              &(QcLimit){ like->min, NAN, like->max });
        reading->value = values[trial]; /* not rounded: another instrument may give more digits */
        reading->typed = TRUE;
        record->simulated = simulated;
        record->verdict = record->defects->len ? QC_VERDICT_FAIL : QC_VERDICT_PASS;
        if (!store_trial(station, study, trial, record, error))
            return NULL;
    }
    if (!study || !qc_transaction_commit(transaction, error))
        return NULL;
    qc_gauge_study_analyse(study);
    return g_steal_pointer(&study);
}

static QcGaugeStudy *read_head(const QcDocument *head, GError **error)
{
    g_autoptr(JsonObject) body = qc_study_body_parse(head, error);
    if (!body)
        return NULL;
    gboolean by_socket = json_object_has_member(body, "sockets");
    g_auto(GStrv) parts = qc_json_get_texts(body, "parts");
    g_auto(GStrv) appraisers = qc_json_get_texts(body, by_socket ? "sockets" : "operators");
    guint repeats = (guint)fmax(fmin(qc_json_get_number(body, "repeats", NAN), G_MAXUINT), 0);
    QcGaugeDesign design = { NULL, (const char *const *)parts, (const char *const *)appraisers,
                             by_socket, repeats };
    if (!check_design(&design, NULL)) {
        qc_study_damaged(head, error);
        return NULL;
    }
    QcGaugeStudy *study =
        qc_gauge_study_new(g_steal_pointer(&parts), g_steal_pointer(&appraisers), repeats);
    study->id = g_strdup(head->id);
    study->name = g_strdup(head->subject);
    study->module = g_strdup(qc_json_get_text(body, "module", NULL));
    study->source = g_strdup(qc_json_get_text(body, "source", NULL));
    study->simulated = head->simulated;
    study->by_socket = by_socket;
    study->started = qc_stamp_copy(&head->stamp);
    return study;
}

static gboolean read_trial(QcGaugeStudy *study, const QcDocument *document, GError **error)
{
    g_autoptr(JsonObject) body = qc_study_body_parse(document, NULL);
    g_autoptr(QcRecord) record = qc_study_read_record(body, document);
    double trial = qc_json_get_number(body, "trial", NAN);
    if (!record || !(trial >= 0 && trial < study->trial_count))
        return qc_study_damaged(document, error);
    qc_gauge_study_set_trial(study, (guint)trial, record);
    return TRUE;
}

QcGaugeStudy *qc_gauge_study_load(QcStation *station, const char *name, GError **error)
{
    g_autoptr(QcDocument) head = qc_study_find(station, HEAD, NOUN, name, error);
    g_autoptr(QcGaugeStudy) study = head ? read_head(head, error) : NULL;
    g_autoptr(GPtrArray) trials = study ? qc_db_document_list(qc_station_db(station), TRIAL,
                                                              study->id, study->simulated, error)
                                        : NULL;
    if (!trials)
        return NULL;
    for (guint i = 0; i < trials->len; i++)
        if (!read_trial(study, trials->pdata[i], error))
            return NULL;
    qc_gauge_study_analyse(study);
    return g_steal_pointer(&study);
}

GStrv qc_gauge_study_names(QcStation *station, GError **error)
{
    return qc_study_names(station, HEAD, error);
}

static QcGaugeTrial trial_in_turn(const QcGaugeStudy *study, guint turn)
{
    guint round = turn / study->part_count, order[QC_GAUGE_MOST_PARTS] = { 0 };
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(study->id) + round);
    for (guint i = 0; i < study->part_count; i++) {
        guint other = g_rand_int_range(random, 0, (gint32)i + 1);
        order[i] = order[other];
        order[other] = i;
    }
    QcGaugeTrial trial = {
        .part = order[turn % study->part_count],
        .appraiser = round % study->appraiser_count,
        .repeat = round / study->appraiser_count,
    };
    trial.index =
        (trial.part * study->appraiser_count + trial.appraiser) * study->repeats + trial.repeat;
    trial.socket = study->by_socket ? socket_number(study->appraisers[trial.appraiser]) : 0;
    return trial;
}

/* Trials are made in turn, so the number done is also the next turn. */
gboolean qc_gauge_study_next(const QcGaugeStudy *study, QcGaugeTrial *trial)
{
    if (study->done_count == study->trial_count)
        return FALSE;
    *trial = trial_in_turn(study, study->done_count);
    return TRUE;
}

gboolean qc_gauge_study_previous(const QcGaugeStudy *study, QcGaugeTrial *trial)
{
    if (study->done_count == 0 || study->source)
        return FALSE;
    *trial = trial_in_turn(study, study->done_count - 1);
    return TRUE;
}

static gboolean require_reading(const QcRecord *record, GError **error)
{
    for (guint i = 0; i < record->measurements->len; i++)
        if (isfinite(g_array_index(record->measurements, QcMeasurement, i).value))
            return TRUE;
    return qc_fail(error, QC_ERROR_REFUSED,
                   "the test gave no reading: a gauge study needs a working "
                   "part and a bench that measures");
}

gboolean qc_gauge_study_measure(QcStation *station, QcSocket *socket, QcGaugeStudy *study,
                                const QcGaugeTrial *trial, const QcObserver *observer,
                                GCancellable *stop, GError **error)
{
    if (!qc_station_allows(station, QC_MAY_TEST, error))
        return FALSE;
    g_autoptr(QcDocument) head = qc_db_document_load(qc_station_db(station), study->id, error);
    g_autoptr(QcRecipe) recipe = head ? qc_study_read_recipe(station, head, error) : NULL;
    if (!recipe)
        return FALSE;
    QcRequest request = qc_recipe_request(recipe);
    request.serial = study->parts[trial->part];
    request.observer = *observer;
    request.stop = stop;
    if (study->simulated && !qc_socket_seat_virtual(socket, &request, trial->part + 1, NULL, error))
        return FALSE;

    g_autoptr(QcRecord) record = qc_socket_test(socket, station, &request, error);
    if (!record || !qc_record_require_verdict(record, error) || !require_reading(record, error) ||
        !store_trial(station, study, trial->index, record, error))
        return FALSE;
    qc_gauge_study_analyse(study);
    return TRUE;
}
