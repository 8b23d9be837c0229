#include "db/lots/nonconformance.h"

#include "common/json_reader.h"
#include "common/stored_time.h"
#include "db/chain/documents.h"

#include <glib/gi18n.h>

static const char *const state_names[] = { "not_requested", "open", "answered", "closed", NULL };
const char *const qc_ncr_step_names[] = { "requested", "answered", "closed", "resumed", NULL };

char *qc_lot_paper_number(const QcLot *lot, const char *prefix)
{
    g_autofree char *day = qc_time_format(lot->opened.time_us, lot->opened.utc_offset_s, "%Y%m%d");
    g_autofree char *id = g_ascii_strup(lot->id, -1);
    return g_strdup_printf("%s-%s-%.6s", prefix, day ? day : "0", id);
}

static void free_step(gpointer data)
{
    QcNcrStep *step = data;
    g_free(step->text);
    g_free(step->due);
    g_free(step->cause);
    g_free(step->from);
    qc_stamp_clear(&step->stamp);
    g_free(step);
}

void qc_ncr_free(QcNcr *ncr)
{
    qc_lot_free(ncr->lot);
    g_free(ncr->number);
    g_ptr_array_unref(ncr->steps);
    g_free(ncr);
}

static void write_step(const QcNcrStep *step, QcJson *json)
{
    const char *const texts[][2] = { { "step", qc_ncr_step_names[step->kind] },
                                     { "text", step->text },
                                     { "due", step->due },
                                     { "cause", step->cause },
                                     { "from", step->from } };
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        if (texts[i][1])
            qc_json_string(json, texts[i][0], texts[i][1]);
}

gboolean qc_db_ncr_add_step(QcDb *db, const QcLot *lot, const QcNcrStep *step, GError **error)
{
    g_autoptr(GString) body = g_string_new(NULL);
    QcJson json = { body };
    qc_json_begin_object(&json, NULL);
    write_step(step, &json);
    qc_json_end_object(&json);
    QcDocument document = { .kind = (char *)QC_NCR_DOCUMENT,
                            .subject = lot->id,
                            .simulated = lot->simulated,
                            .stamp = step->stamp,
                            .body = body->str };
    return qc_db_document_add(db, &document, error);
}

/* A step of a later release is passed over. A new request starts the exchange again. */
static void take_step(QcNcr *ncr, const QcDocument *document)
{
    g_autoptr(JsonObject) body = qc_json_parse_object(document->body);
    QcNcrStepKind kind = qc_json_get_choice(body, "step", qc_ncr_step_names);
    if (kind == QC_NCR_STEP_COUNT)
        return;
    QcNcrStep *step = g_new(QcNcrStep, 1);
    *step = (QcNcrStep){ kind,
                         g_strdup(qc_json_get_text(body, "text", NULL)),
                         g_strdup(qc_json_get_text(body, "due", NULL)),
                         g_strdup(qc_json_get_text(body, "cause", NULL)),
                         g_strdup(qc_json_get_text(body, "from", NULL)),
                         qc_stamp_copy(&document->stamp) };
    g_ptr_array_add(ncr->steps, step);
    if (kind == QC_NCR_STEP_REQUESTED) {
        ncr->request = step;
        ncr->answer = ncr->closing = NULL;
    } else if (kind == QC_NCR_STEP_ANSWERED) {
        ncr->answer = step;
    } else if (kind == QC_NCR_STEP_CLOSED) {
        ncr->closing = step;
    }
}

/* Takes @lot, which may be NULL after an error. */
static QcNcr *load_for(QcDb *db, QcLot *lot, GError **error)
{
    if (!lot)
        return NULL;
    g_autoptr(QcNcr) ncr = g_new0(QcNcr, 1);
    ncr->lot = lot;
    ncr->number = qc_lot_paper_number(lot, "NCR");
    ncr->steps = g_ptr_array_new_with_free_func(free_step);
    g_autoptr(GPtrArray) documents =
        qc_db_document_list(db, QC_NCR_DOCUMENT, lot->id, lot->simulated, error);
    for (guint i = 0; documents && i < documents->len; i++)
        take_step(ncr, documents->pdata[i]);
    ncr->state = ncr->closing   ? QC_NCR_CLOSED
                 : ncr->answer  ? QC_NCR_ANSWERED
                 : ncr->request ? QC_NCR_OPEN
                                : QC_NCR_NOT_REQUESTED;
    return documents ? g_steal_pointer(&ncr) : NULL;
}

static int compare_newest_first(gconstpointer a, gconstpointer b)
{
    const QcLot *one = (*(QcNcr *const *)a)->lot, *other = (*(QcNcr *const *)b)->lot;
    return (one->closed.time_us < other->closed.time_us) -
           (one->closed.time_us > other->closed.time_us);
}

GPtrArray *qc_db_ncr_list(QcDb *db, gboolean simulated, GError **error)
{
    g_autoptr(GPtrArray) documents =
        qc_db_document_list(db, QC_NCR_DOCUMENT, NULL, simulated, error);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) list = g_ptr_array_new_with_free_func((GDestroyNotify)qc_ncr_free);
    for (guint i = 0; documents && i < documents->len; i++) {
        char *lot_id = ((QcDocument *)documents->pdata[i])->subject;
        QcLot *lot = NULL;
        if (g_hash_table_add(seen, lot_id) && !qc_db_lot_load_if_here(db, lot_id, &lot, error))
            return NULL;
        if (!lot)
            continue;
        QcNcr *ncr = load_for(db, lot, error);
        if (!ncr)
            return NULL;
        g_ptr_array_add(list, ncr);
    }
    g_ptr_array_sort(list, compare_newest_first);
    return documents ? g_steal_pointer(&list) : NULL;
}

static QcNcr *find_by_number(QcDb *db, const char *number)
{
    for (int simulated = 0; simulated <= 1; simulated++) {
        g_autoptr(GPtrArray) list = qc_db_ncr_list(db, simulated, NULL);
        for (guint i = 0; list && i < list->len; i++)
            if (g_ascii_strcasecmp(((QcNcr *)list->pdata[i])->number, number) == 0)
                return g_ptr_array_steal_index(list, i);
    }
    return NULL;
}

QcNcr *qc_db_ncr_load(QcDb *db, const char *name, GError **error)
{
    g_autoptr(QcNcr) ncr = g_ascii_strncasecmp(name, "NCR-", 4) ? NULL : find_by_number(db, name);
    if (!ncr)
        ncr = load_for(db, qc_db_lot_load(db, name, error), error);
    if (!ncr || ncr->lot->state == QC_LOT_REJECTED)
        return g_steal_pointer(&ncr);
    qc_fail(error, QC_ERROR_REFUSED,
            _("only a rejected lot has a nonconformance report, and %s is not one"),
            ncr->lot->name);
    return NULL;
}

gboolean qc_ncr_is_overdue(const QcNcr *ncr)
{
    g_autofree char *today = qc_time_local_day(g_get_real_time());
    return ncr->state == QC_NCR_OPEN && ncr->request->due && strcmp(today, ncr->request->due) > 0;
}

void qc_ncr_write_json(const QcNcr *ncr, QcJson *json, const char *key)
{
    qc_json_begin_object(json, key);
    qc_json_string(json, "number", ncr->number);
    qc_json_string(json, "lot", ncr->lot->name);
    qc_json_string(json, "module", ncr->lot->module);
    qc_json_string(json, "supplier", ncr->lot->supplier);
    qc_caveats_write_json(qc_lot_caveats(ncr->lot), json);
    qc_json_string(json, "state", state_names[ncr->state]);
    qc_json_string(json, "due", ncr->request ? ncr->request->due : NULL);
    qc_json_bool(json, "overdue", qc_ncr_is_overdue(ncr));
    qc_json_begin_array(json, "steps");
    for (guint i = 0; i < ncr->steps->len; i++) {
        const QcNcrStep *step = ncr->steps->pdata[i];
        qc_json_begin_object(json, NULL);
        write_step(step, json);
        qc_stamp_write_json(&step->stamp, json);
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
    qc_json_end_object(json);
}
