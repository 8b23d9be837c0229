/* The stored switching histories. The rules are in station/suppliers/lot_switching_rules.h. */
#pragma once

#include "db/lots/lot.h"

typedef enum {
    QC_SWITCH_ACCEPTED,
    QC_SWITCH_GAP, /* accepted on reduced inspection with more than the accept number */
    QC_SWITCH_REJECTED,
    QC_SWITCH_ORDER, /* a supervisor's, to the event's severity */
} QcSwitchKind;

/* Borrows its strings. */
typedef struct {
    QcSwitchKind kind;
    QcInspectionSeverity severity;
    const char *lot;
    guint inspected, defectives;
    const char *who, *reason;
} QcSwitchEvent;

/* The counts start again at each change of severity. All zero is the start of a history. */
typedef struct {
    QcInspectionSeverity severity;
    char *reason;
    guint accepted_run, rejections;
    char *last_rejected;
} QcSwitchState;

void qc_switch_state_clear(QcSwitchState *state);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcSwitchState, qc_switch_state_clear)

/* Inside a transaction. It follows all the history's events, whatever the clock says. */
gboolean qc_db_switch_add(QcDb *db, const char *history, guint class_index,
                          const QcSwitchEvent *event, const QcStamp *stamp, GError **error)
    QC_MUST_CHECK;
/* Visits the events of all @histories (NULL-terminated) that count, until @visit returns FALSE. */
gboolean qc_db_switch_each(QcDb *db, const char *const *histories, guint class_index,
                           gboolean newest_first,
                           gboolean (*visit)(const QcSwitchEvent *event, gpointer data),
                           gpointer data, GError **error) QC_MUST_CHECK;

/* What one history's own events give. Leaves @state alone if none is stored, or if it is @stale and
 * must be worked out from them. */
gboolean qc_db_switch_state_load(QcDb *db, const char *history, guint class_index,
                                 QcSwitchState *state, gboolean *stale, GError **error)
    QC_MUST_CHECK;
gboolean qc_db_switch_state_save(QcDb *db, const char *history, guint class_index,
                                 const QcSwitchState *state, GError **error) QC_MUST_CHECK;

/* The lots' histories that start with @prefix, sorted. */
GPtrArray *qc_db_histories(QcDb *db, const char *prefix, GError **error);
/* Those that records from @first_entry on bear on. */
GPtrArray *qc_db_histories_changed(QcDb *db, gint64 first_entry, GError **error);
/* Their newest sampled lot that is no resubmission, or NULL. */
gboolean qc_db_history_last_lot(QcDb *db, const char *const *histories, QcLot **lot, GError **error)
    QC_MUST_CHECK;

/* The ids of the module's latest sampled lots that are rejected, or open with a failure. */
GPtrArray *qc_db_troubled_lots(QcDb *db, const char *module, gboolean simulated, GError **error);
/* The ids of the outgoing samples that were drawn from a production lot. */
GPtrArray *qc_db_samples_of(QcDb *db, const char *source_id, GError **error);
/* As they were typed, sorted. */
GPtrArray *qc_db_supplier_names(QcDb *db, gboolean simulated, GError **error);
