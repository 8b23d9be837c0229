#include "station/suppliers/lot_switching.h"

#include <glib/gi18n.h>

#include "common/text.h"
#include "db/lots/store.h"
#include "station/entry_text.h"
#include "station/lots/lot_events.h"
#include "station/lots/sampling.h"
#include "station/suppliers/lot_switching_rules.h"
#include "station/suppliers/lot_switching_state.h"
#include "station/suppliers/suppliers.h"

char *qc_switching_history(const char *supplier, const char *module, QcLotMode mode,
                           gboolean simulated)
{
    g_autofree char *supplier_key = qc_text_name(supplier ? supplier : "");
    g_autofree char *module_key = qc_text_name(module);
    return g_strjoin("\t", simulated ? "simulated" : "real", qc_lot_mode_names[mode], module_key,
                     supplier_key, NULL);
}

gboolean qc_switching_plan(QcStation *station, const QcLot *lot, QcLotClass classes[QC_GRADE_COUNT],
                           GError **error)
{
    QcInspectionSeverity severities[QC_GRADE_COUNT];
    QcDb *db = qc_station_db(station);
    g_autoptr(GPtrArray) groups = qc_history_groups(db, lot->history, error);
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        g_auto(QcSwitchState) state = { 0 };
        if (!groups || !qc_history_state_in_force(db, groups, i, &state, error))
            return FALSE;
        severities[i] = state.severity;
        g_free(classes[i].reason);
        classes[i].reason = g_strdup(qc_switch_reason(&state));
    }
    return qc_sampling_plan_lot(lot, severities, classes, error);
}

/* A lot follows its history until its first verdict. */
static gboolean replan_lot(QcStation *station, const char *id, GError **error)
{
    g_autoptr(QcLot) lot = qc_db_lot_load(qc_station_db(station), id, error);
    if (!lot)
        return FALSE;
    if (lot->resubmits_id || lot->mode == QC_MODE_PRODUCTION || !qc_lot_check_open(lot, NULL) ||
        (lot->started && qc_lot_check_not_discontinued(lot, NULL)))
        return TRUE;
    QcInspectionSeverity major = lot->classes[QC_DEFECT_MAJOR].plan.severity;
    QcInspectionSeverity minor = lot->classes[QC_DEFECT_MINOR].plan.severity;
    if (!qc_switching_plan(station, lot, lot->classes, error))
        return FALSE;
    return (major == lot->classes[QC_DEFECT_MAJOR].plan.severity &&
            minor == lot->classes[QC_DEFECT_MINOR].plan.severity) ||
           qc_lot_add_event(station, lot, QC_LOT_EVENT_PLANNED, NULL, NULL, error);
}

/* Of every supplier, since other spellings and lots without a supplier follow this history too. */
static gboolean replan_waiting_lots(QcStation *station, const char *history, GError **error)
{
    g_autofree char *module_part = qc_history_module_part(history);
    g_autoptr(GPtrArray) ids = qc_db_waiting_lots(qc_station_db(station), module_part, error);
    for (guint i = 0; ids && i < ids->len; i++) {
        if (!replan_lot(station, ids->pdata[i], error))
            return FALSE;
    }
    return ids != NULL;
}

static gboolean add_event(QcStation *station, const char *history, guint class_index,
                          const QcSwitchEvent *event, gboolean *changed, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    g_auto(QcSwitchState) state = { 0 };
    g_autoptr(GPtrArray) groups = qc_history_groups(db, history, error);
    if (!groups || !qc_history_state(db, groups->pdata[0], class_index, &state, error))
        return FALSE;
    QcInspectionSeverity before = state.severity;
    qc_switch_apply(&state, event);
    *changed |= state.severity != before;
    return qc_history_add(db, history, class_index, event, &stamp, error);
}

gboolean qc_switching_add_lot(QcStation *station, const QcLot *lot, GError **error)
{
    if (lot->resubmits_id || lot->mode == QC_MODE_PRODUCTION)
        return TRUE;
    gboolean changed = FALSE;
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        const QcLotClass *class = &lot->classes[i];
        QcSwitchEvent event = { .kind = class->defectives >= class->plan.reject ? QC_SWITCH_REJECTED
                                        : class->defectives > class->plan.accept
                                            ? QC_SWITCH_GAP
                                            : QC_SWITCH_ACCEPTED,
                                .severity = class->plan.severity,
                                .lot = lot->name,
                                .inspected = class->inspected,
                                .defectives = class->defectives };
        /* Where the other class ended the lot early, a part of a sample proves no acceptance. */
        if (event.kind == QC_SWITCH_ACCEPTED && class->inspected < class->plan.sample_size)
            continue;
        if (!add_event(station, lot->history, i, &event, &changed, error))
            return FALSE;
    }
    return !changed || replan_waiting_lots(station, lot->history, error);
}

void qc_switching_status_free(QcSwitchingStatus *status)
{
    if (!status)
        return;
    g_free(status->history);
    g_free(status->supplier);
    g_free(status->module);
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        g_free(status->classes[i].reason);
        g_free(status->classes[i].outlook);
    }
    g_free(status);
}

static gboolean read_class_status(QcDb *db, const GPtrArray *groups, const QcLot *last_lot, guint i,
                                  QcSwitchingStatus *status, GError **error)
{
    g_auto(QcSwitchState) state = { 0 };
    QcReducedClaim claim = { 0 };
    const QcHistoryGroup *own = groups->pdata[0];
    if (!qc_history_state_in_force(db, groups, i, &state, error) ||
        !qc_aql_parse(last_lot->classes[i].plan.aql, &claim.aql, error))
        return FALSE;
    claim.accepted_run = state.severity == QC_SEVERITY_NORMAL ? state.accepted_run : 0;
    if (!qc_db_switch_each(db, (const char *const *)own->histories->pdata, i, TRUE,
                           qc_reduced_claim_add, &claim, error))
        return FALSE;
    status->classes[i].severity = state.severity;
    status->classes[i].reason = g_strdup(qc_switch_reason(&state));
    status->classes[i].reduced_earned = claim.earned;
    status->classes[i].outlook =
        claim.earned
            ? g_strdup_printf(_("Reduced inspection is earned (%u defective among %u units "
                                "of %u lots), and waits for a supervisor's consent."),
                              claim.defectives, claim.units, claim.lots)
            : qc_switch_outlook(&state);
    return TRUE;
}

/* Leaves @status NULL if the supplier has no sampled lot. */
static gboolean read_status(QcDb *db, const GPtrArray *groups, QcSwitchingStatus **status,
                            GError **error)
{
    const GPtrArray *histories = ((QcHistoryGroup *)groups->pdata[0])->histories;
    g_autoptr(QcLot) lot = NULL;
    if (histories->len > 0 &&
        !qc_db_history_last_lot(db, (const char *const *)histories->pdata, &lot, error))
        return FALSE;
    if (!lot)
        return TRUE;
    *status = g_new(QcSwitchingStatus, 1);
    **status = (QcSwitchingStatus){ g_strdup(lot->history), g_strdup(lot->supplier),
                                    g_strdup(lot->module), lot->mode, lot->simulated };
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        if (!read_class_status(db, groups, lot, i, *status, error))
            return FALSE;
    }
    return TRUE;
}

QcSwitchingStatus *qc_switching_status(QcStation *station, const char *history, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(QcSwitchingStatus) status = NULL;
    g_autoptr(GPtrArray) groups = qc_history_groups(db, history, error);
    if (!groups || !read_status(db, groups, &status, error))
        return NULL;
    if (!status)
        qc_fail(error, QC_ERROR_NOT_FOUND, _("no sampled lot has that supplier and module"));
    return g_steal_pointer(&status);
}

GPtrArray *qc_switching_list(QcStation *station, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(GPtrArray) histories = qc_db_histories(db, "", error);
    g_autoptr(GPtrArray) list =
        g_ptr_array_new_with_free_func((GDestroyNotify)qc_switching_status_free);
    for (guint i = 0; histories && i < histories->len; i++) {
        g_autoptr(QcSwitchingStatus) status = NULL;
        g_autoptr(GPtrArray) groups = qc_history_groups(db, histories->pdata[i], error);
        if (!groups || !read_status(db, groups, &status, error))
            return NULL;
        /* A supplier stands once, under the spelling of its last lot. */
        if (status && g_str_equal(status->history, histories->pdata[i]))
            g_ptr_array_add(list, g_steal_pointer(&status));
    }
    return histories ? g_steal_pointer(&list) : NULL;
}

gboolean qc_switching_order(QcStation *station, const char *history, int class_index,
                            QcInspectionSeverity to, const char *reason, GError **error)
{
    g_return_val_if_fail(to != QC_SEVERITY_DISCONTINUED, FALSE);
    g_autofree char *why = qc_entry_reason(reason, _("a reason"), error);
    g_autoptr(QcTransaction) transaction = why ? qc_db_begin(qc_station_db(station), error) : NULL;
    if (!transaction || !qc_station_allows(station, QC_MAY_SUPERVISE, error))
        return FALSE;
    g_autoptr(QcSwitchingStatus) status = qc_switching_status(station, history, error);
    if (!status)
        return FALSE;
    QcSwitchEvent order = {
        .kind = QC_SWITCH_ORDER, .severity = to, .who = qc_station_user(station), .reason = why
    };
    gboolean changed = FALSE;
    for (int i = 0; i < QC_GRADE_COUNT; i++) {
        gboolean possible = status->classes[i].severity == qc_switch_order_source(to) &&
                            (to != QC_SEVERITY_REDUCED || status->classes[i].reduced_earned);
        if (possible && (class_index < 0 || class_index == i) &&
            !add_event(station, status->history, i, &order, &changed, error))
            return FALSE;
    }
    if (!changed && to == QC_SEVERITY_TIGHTENED && !*qc_history_spelling(history))
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("inspection without a supplier is not discontinued; name the supplier"));
    if (!changed)
        return qc_fail(error, QC_ERROR_REFUSED, "%s",
                       to == QC_SEVERITY_REDUCED  ? _("reduced inspection has not been earned")
                       : to == QC_SEVERITY_NORMAL ? _("inspection is not reduced")
                                                  : _("inspection is not discontinued"));
    return replan_waiting_lots(station, history, error) &&
           qc_transaction_commit(transaction, error);
}

gboolean qc_switching_join(QcStation *station, const char *name, const char *other,
                           const char *reason, GError **error)
{
    g_autofree char *why = qc_entry_reason(reason, _("a reason"), error);
    g_autofree char *first = why ? qc_entry_name(name, _("a supplier"), error) : NULL;
    g_autofree char *second = first && other ? qc_entry_name(other, _("a supplier"), error) : NULL;
    if (!first || (other && !second))
        return FALSE;
    g_autoptr(QcTransaction) transaction = qc_db_begin(qc_station_db(station), error);
    return transaction && qc_station_allows(station, QC_MAY_SUPERVISE, error) &&
           qc_suppliers_record(station, first, second, why, error) &&
           replan_waiting_lots(station, "", error) && qc_transaction_commit(transaction, error);
}

gboolean qc_switching_recount(QcDb *db, gint64 first_entry, GError **error)
{
    g_autoptr(GPtrArray) histories = qc_db_histories_changed(db, first_entry, error);
    for (guint i = 0; histories && i < histories->len; i++) {
        if (!qc_history_rebuild(db, histories->pdata[i], error))
            return FALSE;
    }
    return histories != NULL;
}

gboolean qc_switching_replan(QcStation *station, GError **error)
{
    return replan_waiting_lots(station, "", error);
}

gboolean qc_switching_audit(QcDb *db, char **problem, GError **error)
{
    g_autoptr(GPtrArray) histories = qc_db_histories(db, "", error);
    for (guint i = 0; histories && i < histories->len; i++) {
        if (!qc_history_audit(db, histories->pdata[i], problem, error))
            return FALSE;
    }
    return histories != NULL;
}
