#include "station/lots/lots.h"

#include <glib/gi18n.h>
#include <math.h>

#include "db/lots/store.h"
#include "station/entry_text.h"
#include "station/lots/claims.h"
#include "station/lots/lot_events.h"
#include "station/lots/serials.h"
#include "station/suppliers/corrective_action.h"
#include "station/suppliers/lot_switching.h"

static guint units_left(const QcLotClass *class)
{
    return class->plan.sample_size - MIN(class->inspected, class->plan.sample_size);
}

static QcLotState unless_unresolved(const QcLot *lot, QcLotState verdict)
{
    return lot->unresolved->len > 0 ? QC_LOT_OPEN : verdict;
}

static QcLotState production_verdict(const QcLot *lot, guint good_units)
{
    return unless_unresolved(lot, good_units > 0 ? QC_LOT_ACCEPTED : QC_LOT_REJECTED);
}

gboolean qc_lot_class_rejects(const QcLotClass *class)
{
    return class->plan.reject > 0 && class->defectives >= class->plan.reject;
}

QcLotState qc_lot_outcome(const QcLot *lot)
{
    const QcLotClass *major = &lot->classes[QC_DEFECT_MAJOR];
    const QcLotClass *minor = &lot->classes[QC_DEFECT_MINOR];
    if (lot->state != QC_LOT_OPEN)
        return lot->state;
    if (lot->mode == QC_MODE_PRODUCTION)
        return lot->units >= lot->size ? production_verdict(lot, lot->good) : QC_LOT_OPEN;
    if (qc_lot_class_rejects(major))
        return QC_LOT_REJECTED;
    /* A Minor defective that goes on to fail its test leaves the Minor count, and the Major count
     * may have room for it. */
    guint major_room =
        MIN(units_left(major) + lot->unresolved->len, major->plan.reject - 1 - major->defectives);
    if (minor->defectives >= minor->plan.reject + MIN(lot->untested_minors, major_room))
        return QC_LOT_REJECTED;
    return units_left(major) == 0 && units_left(minor) == 0
               ? unless_unresolved(lot, QC_LOT_ACCEPTED)
               : QC_LOT_OPEN;
}

static gboolean refuse_closing(const QcLot *lot, GError **error)
{
    const QcLotClass *major = &lot->classes[QC_DEFECT_MAJOR];
    const QcLotClass *minor = &lot->classes[QC_DEFECT_MINOR];
    g_autofree char *unresolved = qc_serials_name(lot->unresolved);
    if (*unresolved)
        return qc_fail(
            error, QC_ERROR_REFUSED,
            _("lot %s has unresolved units: %s. Test each again, or have a supervisor set it "
              "aside (oledqc lot set-aside)"),
            lot->name, unresolved);
    if (lot->mode == QC_MODE_PRODUCTION)
        return qc_fail(
            error, QC_ERROR_REFUSED,
            _("%u of the %u units of lot %s are tested; a supervisor can end it short by "
              "giving a reason"),
            lot->units, lot->size, lot->name);
    g_autofree char *hint =
        minor->defectives < minor->plan.reject
            ? g_strdup("")
            : g_strconcat("; ",
                          _("test the units with cosmetic defects next, as one that fails "
                            "counts as Major instead"),
                          NULL);
    return qc_fail(error, QC_ERROR_REFUSED,
                   _("lot %s cannot be closed yet: %u of %u units are tested, %u of %u have had "
                     "their cosmetic check, and rejection is not certain%s"),
                   lot->name, major->inspected, major->plan.sample_size, minor->inspected,
                   minor->plan.sample_size, hint);
}

/* QC_LOT_OPEN after a refusal. With a @reason, production may end short. */
static QcLotState closing_verdict(QcStation *station, const QcLot *lot, const char *reason,
                                  GError **error)
{
    QcDb *db = qc_station_db(station);
    QcLotState verdict = qc_lot_outcome(lot);
    if (verdict == QC_LOT_OPEN && lot->mode == QC_MODE_PRODUCTION && reason) {
        g_autoptr(GPtrArray) good = qc_station_allows(station, QC_MAY_SUPERVISE, error)
                                        ? qc_db_good_serials(db, lot->id, error)
                                        : NULL;
        if (!good)
            return QC_LOT_OPEN;
        verdict = production_verdict(lot, good->len);
    }
    if (verdict == QC_LOT_OPEN)
        refuse_closing(lot, error);
    return verdict != QC_LOT_ACCEPTED || qc_claims_check_none(db, lot, error) ? verdict
                                                                              : QC_LOT_OPEN;
}

QcLot *qc_lot_close(QcStation *station, const char *name, const char *reason, GError **error)
{
    g_autofree char *why = NULL;
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcLot) lot = qc_lot_begin_change(station, name, QC_MAY_TEST, &transaction, error);
    if (!lot || !qc_lot_check_open(lot, error) ||
        !qc_entry_note(reason, _("a reason"), &why, error))
        return NULL;
    QcLotState verdict = closing_verdict(station, lot, why, error);
    if (verdict == QC_LOT_OPEN || !qc_lot_admit_settings(station, lot, error) ||
        !qc_lot_add_event(station, lot, QC_LOT_EVENT_CLOSED, qc_lot_state_names[verdict], why,
                          error) ||
        !qc_switching_add_lot(station, lot, error) ||
        (verdict == QC_LOT_REJECTED && !qc_ncr_on_rejection(station, lot, error)))
        return NULL;
    g_autoptr(QcLot) closed = qc_db_lot_load(qc_station_db(station), lot->id, error);
    return closed && qc_transaction_commit(transaction, error) ? g_steal_pointer(&closed) : NULL;
}

gboolean qc_lot_decide(QcStation *station, const char *name, QcDecision decision,
                       const char *reason, GError **error)
{
    g_return_val_if_fail(decision != QC_DECISION_NONE, FALSE);
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcLot) lot =
        qc_lot_begin_change(station, name, QC_MAY_SUPERVISE, &transaction, error);
    if (!lot)
        return FALSE;
    if (lot->state != QC_LOT_REJECTED)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("only a rejected lot needs a decision, and %s is not one"), lot->name);
    g_autofree char *why = qc_entry_reason(reason, _("a reason"), error);
    return why &&
           qc_lot_add_event(station, lot, QC_LOT_EVENT_DECIDED, qc_decision_names[decision], why,
                            error) &&
           qc_transaction_commit(transaction, error);
}

gboolean qc_lot_pause(QcStation *station, const char *name, const char *note, GError **error)
{
    g_autofree char *text = NULL;
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcLot) lot = qc_lot_begin_change(station, name, QC_MAY_TEST, &transaction, error);
    if (!lot || !qc_lot_check_open(lot, error) || !qc_entry_note(note, _("a note"), &text, error))
        return FALSE;
    if (lot->paused)
        return qc_fail(error, QC_ERROR_REFUSED, _("lot %s is already paused"), lot->name);
    return qc_lot_add_event(station, lot, QC_LOT_EVENT_PAUSED, NULL, text, error) &&
           qc_transaction_commit(transaction, error);
}

gboolean qc_lot_resume(QcStation *station, const char *name, const char *reason, GError **error)
{
    g_autofree char *why = NULL;
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcLot) lot = qc_lot_begin_change(station, name, QC_MAY_TEST, &transaction, error);
    if (!lot || !qc_lot_check_open(lot, error) ||
        !qc_entry_note(reason, _("a reason"), &why, error))
        return FALSE;
    if (!lot->paused && !lot->stopped)
        return qc_fail(error, QC_ERROR_REFUSED, _("lot %s is not paused"), lot->name);
    if (lot->stopped && !qc_station_allows(station, QC_MAY_SUPERVISE, error))
        return FALSE;
    if (lot->stopped && !why)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("lot %s was stopped by failures; give the reason why it may go on"),
                       lot->name);
    const char *ended =
        qc_lot_event_names[lot->stopped ? QC_LOT_EVENT_STOPPED : QC_LOT_EVENT_PAUSED];
    return qc_lot_add_event(station, lot, QC_LOT_EVENT_RESUMED, ended, why, error) &&
           qc_transaction_commit(transaction, error);
}

static gboolean check_room(double celsius, double humidity_percent, GError **error)
{
    if (isnan(celsius) && isnan(humidity_percent))
        return qc_fail(error, QC_ERROR_INPUT, _("give the temperature, the humidity or both"));
    if (celsius < -50 || celsius > 100)
        return qc_fail(error, QC_ERROR_INPUT, _("a room has between -50 and 100 °C"));
    if (humidity_percent < 0 || humidity_percent > 100)
        return qc_fail(error, QC_ERROR_INPUT, _("humidity lies between 0 and 100 percent"));
    return TRUE;
}

gboolean qc_lot_note_room(QcStation *station, const char *name, double celsius,
                          double humidity_percent, GError **error)
{
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcLot) lot = qc_lot_begin_change(station, name, QC_MAY_TEST, &transaction, error);
    if (!lot || !qc_lot_check_open(lot, error) || !check_room(celsius, humidity_percent, error))
        return FALSE;
    g_autofree char *id = g_uuid_string_random();
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    QcLotEvent event = { .id = id,
                         .kind = QC_LOT_EVENT_ROOM,
                         .room_celsius = celsius,
                         .room_humidity_percent = humidity_percent,
                         .room_out_of_range =
                             qc_lot_room_out_of_range(lot, celsius, humidity_percent),
                         .stamp = stamp };
    return qc_db_lot_add_event(qc_station_db(station), lot, &event, error) &&
           qc_transaction_commit(transaction, error);
}

char *qc_lot_describe_plan(const QcLot *lot)
{
    const QcPlan *major = &lot->classes[QC_DEFECT_MAJOR].plan;
    const QcPlan *minor = &lot->classes[QC_DEFECT_MINOR].plan;
    if (lot->mode == QC_MODE_PRODUCTION && lot->stop_after == 0)
        return g_strdup_printf(_("Test all %u."), lot->size);
    if (lot->mode == QC_MODE_PRODUCTION)
        return g_strdup_printf(_("Test all %u. Stop after %u failures in a row."), lot->size,
                               lot->stop_after);
    if (major->sample_size == minor->sample_size)
        return g_strdup_printf(_("Test %u. Accept with up to %u major and %u minor."),
                               major->sample_size, major->reject - 1, minor->reject - 1);
    return g_strdup_printf(
        _("Test %u and check the looks of %u. Accept with up to %u major and %u minor."),
        major->sample_size, minor->sample_size, major->reject - 1, minor->reject - 1);
}
