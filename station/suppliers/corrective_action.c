#include "station/suppliers/corrective_action.h"

#include "common/date.h"
#include "common/stored_time.h"
#include "station/entry_text.h"
#include "station/suppliers/lot_switching.h"

#include "station/records.h"
#include "station/suppliers/lot_switching_state.h"
#include <glib/gi18n.h>

QcNcr *qc_ncr_load(QcStation *station, const char *name, GError **error)
{
    return qc_db_ncr_load(qc_station_db(station), name, error);
}

GPtrArray *qc_ncr_list(QcStation *station, GError **error)
{
    return qc_db_ncr_list(qc_station_db(station), qc_station_shows_simulated(station), error);
}

static gboolean add_step(QcStation *station, const QcLot *lot, QcNcrStep step, GError **error)
{
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    step.stamp = stamp;
    return qc_db_ncr_add_step(qc_station_db(station), lot, &step, error);
}

static QcNcr *take_step(QcStation *station, const char *name, QcNcrStep step, GError **error)
{
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(station), error);
    if (!transaction || !qc_station_allows(station, QC_MAY_SUPERVISE, error))
        return NULL;
    g_autoptr(QcNcr) before = qc_ncr_load(station, name, error);
    if (!before)
        return NULL;
    if (step.kind != QC_NCR_STEP_REQUESTED && (!before->request || before->closing)) {
        qc_fail(error, QC_ERROR_REFUSED, _("lot %s has no open request for corrective action"),
                before->lot->name);
        return NULL;
    }
    g_autoptr(QcNcr) after = add_step(station, before->lot, step, error)
                                 ? qc_ncr_load(station, before->lot->id, error)
                                 : NULL;
    return after && qc_transaction_commit(transaction, error) ? g_steal_pointer(&after) : NULL;
}

static char *usual_due_date(QcStation *station)
{
    guint days = qc_station_settings(station)->company->answer_days;
    return qc_time_local_day(g_get_real_time() + days * G_TIME_SPAN_DAY);
}

QcNcr *qc_ncr_request(QcStation *station, const char *name, const char *due, const char *text,
                      GError **error)
{
    g_autofree char *today = qc_time_local_day(g_get_real_time());
    g_autofree char *asked = NULL;
    g_autofree char *day =
        due ? qc_date_parse(due, QC_DATE_ORDER_UNKNOWN, NULL, error) : usual_due_date(station);
    if (!day || !qc_entry_note(text, _("a note"), &asked, error))
        return NULL;
    if (strcmp(day, today) >= 0)
        return take_step(station, name, (QcNcrStep){ QC_NCR_STEP_REQUESTED, asked, day }, error);
    qc_fail(error, QC_ERROR_INPUT, _("the due date %s is already past"), day);
    return NULL;
}

QcNcr *qc_ncr_answer(QcStation *station, const char *name, const char *cause, const char *action,
                     const char *from, GError **error)
{
    g_autofree char *writer = NULL;
    g_autofree char *why = qc_entry_reason(cause, _("the root cause"), error);
    g_autofree char *what = why ? qc_entry_reason(action, _("the corrective action"), error) : NULL;
    if (!what || !qc_entry_optional_name(from, _("a name"), &writer, error))
        return NULL;
    return take_step(station, name, (QcNcrStep){ QC_NCR_STEP_ANSWERED, what, NULL, why, writer },
                     error);
}

QcNcr *qc_ncr_close(QcStation *station, const char *name, const char *reason, GError **error)
{
    g_autofree char *why = qc_entry_reason(reason, _("a reason"), error);
    return why ? take_step(station, name, (QcNcrStep){ QC_NCR_STEP_CLOSED, why }, error) : NULL;
}

gboolean qc_ncr_on_rejection(QcStation *station, const QcLot *lot, GError **error)
{
    g_autofree char *due = usual_due_date(station);
    return lot->mode != QC_MODE_INCOMING ||
           add_step(station, lot, (QcNcrStep){ QC_NCR_STEP_REQUESTED, .due = due }, error);
}

/* @own holds the histories of all the spellings of one supplier. */
static gboolean is_about(const QcNcr *ncr, const QcHistoryGroup *own)
{
    return g_ptr_array_find_with_equal_func(own->histories, ncr->lot->history, g_str_equal, NULL);
}

static gboolean find_named(QcStation *station, const QcHistoryGroup *own, const char *name,
                           QcNcr **ncr, GError **error)
{
    *ncr = qc_ncr_load(station, name, error);
    if (!*ncr)
        return FALSE;
    if (!is_about(*ncr, own))
        return qc_fail(error, QC_ERROR_REFUSED, _("%s is about another supplier or module"),
                       (*ncr)->number);
    return (*ncr)->answer || qc_fail(error, QC_ERROR_REFUSED,
                                     _("%s has no answer from the supplier yet"), (*ncr)->number);
}

static gboolean find_latest(QcStation *station, const QcHistoryGroup *own, QcNcr **ncr,
                            GError **error)
{
    g_autoptr(GPtrArray) list = qc_ncr_list(station, error);
    for (guint i = 0; list && i < list->len && !*ncr; i++)
        if (is_about(list->pdata[i], own))
            *ncr = g_ptr_array_steal_index(list, i);
    return list != NULL;
}

gboolean qc_ncr_resume_inspection(QcStation *station, const char *history, int class_index,
                                  const char *named, const char *reason, QcNcr **referred,
                                  GError **error)
{
    g_autoptr(QcNcr) ncr = NULL;
    g_autofree char *why = qc_entry_reason(reason, _("a reason"), error);
    g_autoptr(QcTransaction) transaction = why ? qc_db_begin(qc_station_db(station), error) : NULL;
    g_autoptr(GPtrArray) groups =
        transaction ? qc_history_groups(qc_station_db(station), history, error) : NULL;
    if (!groups || !(named ? find_named(station, groups->pdata[0], named, &ncr, error)
                           : find_latest(station, groups->pdata[0], &ncr, error)))
        return FALSE;
    g_autofree char *grounds = g_strjoin("; ", why, ncr && ncr->answer ? ncr->number : NULL, NULL);
    if (!qc_switching_order(station, history, class_index, QC_SEVERITY_TIGHTENED, grounds, error) ||
        (ncr && !add_step(station, ncr->lot, (QcNcrStep){ QC_NCR_STEP_RESUMED, why }, error)) ||
        !qc_transaction_commit(transaction, error))
        return FALSE;
    if (referred)
        *referred = g_steal_pointer(&ncr);
    return TRUE;
}
