#include "station/suppliers/lot_switching_guard.h"

#include <glib/gi18n.h>

#include "station/lots/lot_events.h"
#include "station/suppliers/lot_switching.h"
#include "station/suppliers/lot_switching_state.h"
#include "station/suppliers/suppliers.h"

typedef struct {
    QcDb *db;
    const QcLot *lot;
    /* FALSE without accounts, where only what has a proper way round is refused. */
    gboolean needs_supervisor;
    GPtrArray *groups; /* of the incoming histories of its module, its supplier's first */
} Guard;

/* The stricter of the two classes; of @group alone, or with NULL the one in force for the lot. */
static gboolean read_severity(const Guard *guard, const QcHistoryGroup *group,
                              QcInspectionSeverity *severity, GError **error)
{
    *severity = QC_SEVERITY_NORMAL;
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        g_auto(QcSwitchState) state = { 0 };
        if (!(group ? qc_history_state(guard->db, group, i, &state, error)
                    : qc_history_state_in_force(guard->db, guard->groups, i, &state, error)))
            return FALSE;
        if (qc_severity_is_strict(state.severity))
            *severity = MAX(*severity, state.severity);
    }
    return TRUE;
}

/* Production has no acceptance number, and its outgoing samples a history of their own. */
static gboolean check_mode(const Guard *guard, GError **error)
{
    const QcLot *lot = guard->lot;
    gboolean named = *((QcHistoryGroup *)guard->groups->pdata[0])->identity != '\0';
    QcInspectionSeverity severity = QC_SEVERITY_NORMAL;
    if (!read_severity(guard, NULL, &severity, error))
        return FALSE;
    if (severity == QC_SEVERITY_DISCONTINUED && (named || guard->needs_supervisor))
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("incoming inspection of %s is discontinued, and a lot of another mode is "
                         "no way round that. A supervisor can open it, or resume inspection "
                         "(oledqc switching resume)"),
                       lot->module);
    return severity != QC_SEVERITY_TIGHTENED || !named || !guard->needs_supervisor ||
           lot->mode != QC_MODE_PRODUCTION ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("\"%s\" is on tightened inspection, so a production lot of its modules takes "
                     "a supervisor"),
                   lot->supplier);
}

static gboolean check_new_name(const Guard *guard, GError **error)
{
    const QcHistoryGroup *own = guard->groups->pdata[0];
    for (guint i = 1; *own->identity && own->histories->len == 0 && i < guard->groups->len; i++) {
        const QcHistoryGroup *other = guard->groups->pdata[i];
        QcInspectionSeverity severity = QC_SEVERITY_NORMAL;
        if (!read_severity(guard, other, &severity, error))
            return FALSE;
        if (qc_severity_is_strict(severity) && !*other->identity)
            return qc_fail(error, QC_ERROR_REFUSED,
                           _("lots of %s that named no supplier were rejected, so the first lot "
                             "of \"%s\" takes a supervisor"),
                           guard->lot->module, guard->lot->supplier);
        for (guint h = 0; qc_severity_is_strict(severity) && h < other->histories->len; h++) {
            const char *spelling = qc_history_spelling(other->histories->pdata[h]);
            if (qc_supplier_names_resemble(guard->lot->supplier, spelling))
                return qc_fail(error, QC_ERROR_REFUSED,
                               _("\"%s\" is a new supplier, but looks like \"%s\", whose lots were "
                                 "rejected. Correct the name, or have a supervisor open the lot"),
                               guard->lot->supplier, spelling);
        }
    }
    return TRUE;
}

static gboolean shares_history(const Guard *guard, const QcLot *other)
{
    const QcHistoryGroup *own = guard->groups->pdata[0];
    return !*own->identity || !*other->supplier ||
           g_str_equal(other->history, guard->lot->history) ||
           g_ptr_array_find_with_equal_func(own->histories, other->history, g_str_equal, NULL);
}

static gboolean check_against(const Guard *guard, const QcLot *other, GError **error)
{
    g_autofree char *name = qc_name_squeeze(guard->lot->name);
    g_autofree char *its_name = qc_name_squeeze(other->name);
    if (*name && g_str_equal(name, its_name))
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("%s looks like lot %s, which has failed units; drawing its sample again "
                         "takes a supervisor"),
                       guard->lot->name, other->name);
    /* A rejection counts in the history only once its lot is closed. */
    return !qc_lot_check_open(other, NULL) || other->mode != guard->lot->mode ||
           qc_lot_outcome(other) != QC_LOT_REJECTED || !shares_history(guard, other) ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("lot %s has reached its rejection number; close it before opening another"),
                   other->name);
}

static gboolean check_earlier_sample(const Guard *guard, const QcLot *sample, GError **error)
{
    if (sample->state == QC_LOT_REJECTED)
        return qc_fail(
            error, QC_ERROR_REFUSED,
            _("the sample %s of lot %s was rejected; only a supervisor can draw another, "
              "as a resubmission of it"),
            sample->name, sample->source);
    return !guard->needs_supervisor || sample->state != QC_LOT_OPEN ||
           !(sample->started || sample->errors > 0) ||
           qc_fail(error, QC_ERROR_REFUSED,
                   _("lot %s already has the sample %s; finish that, or have a supervisor draw "
                     "another"),
                   sample->source, sample->name);
}

/* Frees @ids, which may be NULL after a failure. */
static gboolean check_each(const Guard *guard, GPtrArray *ids,
                           gboolean (*check)(const Guard *, const QcLot *, GError **),
                           GError **error)
{
    g_autoptr(GPtrArray) owned = ids;
    for (guint i = 0; owned && i < owned->len; i++) {
        g_autoptr(QcLot) other = qc_db_lot_load(guard->db, owned->pdata[i], error);
        if (!other || !check(guard, other, error))
            return FALSE;
    }
    return owned != NULL;
}

static gboolean check_source(const Guard *guard, GError **error)
{
    const QcLot *lot = guard->lot;
    g_autoptr(QcLot) source = qc_db_lot_load(guard->db, lot->source_id, error);
    if (!source)
        return FALSE;
    if (guard->needs_supervisor && !g_str_equal(source->supplier, lot->supplier))
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("a sample has the supplier of its lot %s; leave the supplier out"),
                       source->name);
    return check_each(guard, qc_db_samples_of(guard->db, source->id, error), check_earlier_sample,
                      error);
}

gboolean qc_switching_check_opening(QcStation *station, const QcLot *lot, GError **error)
{
    gboolean supervises = qc_station_allows(station, QC_MAY_SUPERVISE, NULL);
    if (supervises && (lot->resubmits_id || qc_station_is_signed_in(station)))
        return TRUE;
    QcDb *db = qc_station_db(station);
    g_autofree char *incoming =
        qc_switching_history(lot->supplier, lot->module, QC_MODE_INCOMING, lot->simulated);
    g_autoptr(GPtrArray) groups = qc_history_groups(db, incoming, error);
    Guard guard = { db, lot, !supervises, groups };
    if (!groups || (lot->mode != QC_MODE_INCOMING && !check_mode(&guard, error)) ||
        (lot->source_id && !check_source(&guard, error)))
        return FALSE;
    return supervises ||
           (check_new_name(&guard, error) &&
            check_each(&guard, qc_db_troubled_lots(db, lot->module, lot->simulated, error),
                       check_against, error));
}
