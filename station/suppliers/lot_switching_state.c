#include "station/suppliers/lot_switching_state.h"

#include <glib/gi18n.h>

#include "station/suppliers/lot_switching_rules.h"
#include "station/suppliers/suppliers.h"

const char *qc_history_spelling(const char *history)
{
    const char *tab = strrchr(history, '\t');
    return tab ? tab + 1 : history;
}

char *qc_history_module_part(const char *history)
{
    return g_strndup(history, qc_history_spelling(history) - history);
}

static void free_group(gpointer data)
{
    QcHistoryGroup *group = data;
    g_free(group->identity);
    g_ptr_array_unref(group->histories);
    g_free(group);
}

static QcHistoryGroup *group_of(GPtrArray *groups, const QcSuppliers *suppliers,
                                const char *history)
{
    g_autofree char *identity = qc_suppliers_identity(suppliers, qc_history_spelling(history));
    for (guint i = 0; i < groups->len; i++) {
        if (g_str_equal(((QcHistoryGroup *)groups->pdata[i])->identity, identity))
            return groups->pdata[i];
    }
    QcHistoryGroup *group = g_new(QcHistoryGroup, 1);
    *group = (QcHistoryGroup){ g_steal_pointer(&identity),
                               g_ptr_array_new_null_terminated(1, g_free, TRUE) };
    g_ptr_array_add(groups, group);
    return group;
}

GPtrArray *qc_history_groups(QcDb *db, const char *history, GError **error)
{
    g_autofree char *module_part = qc_history_module_part(history);
    g_autoptr(QcSuppliers) suppliers =
        qc_suppliers_load(db, g_str_has_prefix(history, "simulated\t"), error);
    g_autoptr(GPtrArray) histories = suppliers ? qc_db_histories(db, module_part, error) : NULL;
    if (!histories)
        return NULL;
    GPtrArray *groups = g_ptr_array_new_with_free_func(free_group);
    group_of(groups, suppliers, history);
    for (guint i = 0; i < histories->len; i++)
        g_ptr_array_add(group_of(groups, suppliers, histories->pdata[i])->histories,
                        g_strdup(histories->pdata[i]));
    return groups;
}

static gboolean apply_next(const QcSwitchEvent *event, gpointer state)
{
    qc_switch_apply(state, event);
    return TRUE;
}

static gboolean replay(QcDb *db, const char *history, guint class_index, QcSwitchState *state,
                       GError **error)
{
    return qc_db_switch_each(db, (const char *[]){ history, NULL }, class_index, FALSE, apply_next,
                             state, error);
}

static gboolean load_one(QcDb *db, const char *history, guint class_index, QcSwitchState *state,
                         GError **error)
{
    gboolean stale = FALSE;
    return qc_db_switch_state_load(db, history, class_index, state, &stale, error) &&
           (!stale || replay(db, history, class_index, state, error));
}

gboolean qc_history_state(QcDb *db, const QcHistoryGroup *group, guint class_index,
                          QcSwitchState *state, GError **error)
{
    const char *const *histories = (const char *const *)group->histories->pdata;
    if (group->histories->len <= 1)
        return group->histories->len == 0 || load_one(db, histories[0], class_index, state, error);
    return qc_db_switch_each(db, histories, class_index, FALSE, apply_next, state, error);
}

gboolean qc_severity_is_strict(QcInspectionSeverity severity)
{
    return severity == QC_SEVERITY_TIGHTENED || severity == QC_SEVERITY_DISCONTINUED;
}

static gboolean follow_if_stricter(QcDb *db, const QcHistoryGroup *other, guint class_index,
                                   QcSwitchState *state, GError **error)
{
    g_auto(QcSwitchState) its = { 0 };
    g_autoptr(QcLot) lot = NULL;
    if (!qc_history_state(db, other, class_index, &its, error))
        return FALSE;
    if (!qc_severity_is_strict(its.severity) || its.severity == state->severity ||
        state->severity == QC_SEVERITY_DISCONTINUED)
        return TRUE;
    if (!qc_db_history_last_lot(db, (const char *const *)other->histories->pdata, &lot, error))
        return FALSE;
    qc_switch_state_clear(state);
    state->severity = its.severity;
    state->reason =
        g_strconcat(N_("A lot that names no supplier follows the strictest one of its module"),
                    ": ", lot ? lot->supplier : other->identity, NULL);
    return TRUE;
}

gboolean qc_history_state_in_force(QcDb *db, const GPtrArray *groups, guint class_index,
                                   QcSwitchState *state, GError **error)
{
    const QcHistoryGroup *own = groups->pdata[0];
    if (!qc_history_state(db, own, class_index, state, error))
        return FALSE;
    for (guint i = 1; !*own->identity && i < groups->len; i++) {
        if (!follow_if_stricter(db, groups->pdata[i], class_index, state, error))
            return FALSE;
    }
    return TRUE;
}

gboolean qc_history_add(QcDb *db, const char *history, guint class_index,
                        const QcSwitchEvent *event, const QcStamp *stamp, GError **error)
{
    g_auto(QcSwitchState) state = { 0 };
    if (!load_one(db, history, class_index, &state, error))
        return FALSE;
    qc_switch_apply(&state, event);
    return qc_db_switch_add(db, history, class_index, event, stamp, error) &&
           qc_db_switch_state_save(db, history, class_index, &state, error);
}

gboolean qc_history_rebuild(QcDb *db, const char *history, GError **error)
{
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        g_auto(QcSwitchState) state = { 0 };
        if (!replay(db, history, i, &state, error) ||
            !qc_db_switch_state_save(db, history, i, &state, error))
            return FALSE;
    }
    return TRUE;
}

gboolean qc_history_audit(QcDb *db, const char *history, char **problem, GError **error)
{
    for (guint i = 0; i < QC_GRADE_COUNT && !*problem; i++) {
        g_auto(QcSwitchState) due = { 0 };
        g_auto(QcSwitchState) stored = { 0 };
        if (!replay(db, history, i, &due, error) || !load_one(db, history, i, &stored, error))
            return FALSE;
        if (due.severity != stored.severity || due.accepted_run != stored.accepted_run ||
            due.rejections != stored.rejections)
            *problem = g_strdelimit(
                g_strdup_printf("the %s severity of \"%s\" does not follow from its lots",
                                qc_grade_names[i], history),
                "\t", ' ');
    }
    return TRUE;
}
