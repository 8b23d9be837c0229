#include "station/suppliers/lot_switching_rules.h"

#include <glib/gi18n.h>

#include "station/lots/sampling.h"

/* Two rejections lie within five lots if at most three acceptances part them. */
#define MOST_ACCEPTED_BETWEEN_REJECTIONS 3

G_GNUC_PRINTF(4, 5)
static void change(QcSwitchState *state, QcInspectionSeverity to, const char *rule,
                   const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *particulars = g_strdup_vprintf(format, values);
    va_end(values);
    qc_switch_state_clear(state);
    state->severity = to;
    state->reason = g_strconcat(rule, ": ", particulars, NULL);
}

static void apply_rejection(QcSwitchState *state, const char *lot)
{
    if (state->severity == QC_SEVERITY_REDUCED) {
        change(state, QC_SEVERITY_NORMAL, N_("A lot was rejected on reduced inspection"), "%s",
               lot);
    } else if (state->severity == QC_SEVERITY_NORMAL && state->rejections > 0 &&
               state->accepted_run <= MOST_ACCEPTED_BETWEEN_REJECTIONS) {
        change(state, QC_SEVERITY_TIGHTENED, N_("Two lots within five were rejected"), "%s, %s",
               state->last_rejected, lot);
    } else if (state->severity == QC_SEVERITY_TIGHTENED &&
               state->rejections + 1 >= QC_REJECTIONS_TO_DISCONTINUE) {
        change(state, QC_SEVERITY_DISCONTINUED,
               N_("A fifth lot was rejected on tightened inspection"), "%s", lot);
    } else if (state->severity != QC_SEVERITY_DISCONTINUED) {
        state->accepted_run = 0;
        state->rejections++;
        g_free(state->last_rejected);
        state->last_rejected = g_strdup(lot);
    }
}

/* A lot may have been started before the last change. Its acceptance then counts only if it was
 * inspected at least as strictly as is now required; a rejection always counts. */
static void apply_acceptance(QcSwitchState *state, const QcSwitchEvent *event)
{
    if (event->severity != state->severity &&
        !(event->severity == QC_SEVERITY_TIGHTENED && state->severity == QC_SEVERITY_NORMAL))
        return;
    state->accepted_run++;
    if (event->kind == QC_SWITCH_GAP)
        change(state, QC_SEVERITY_NORMAL,
               N_("A lot passed reduced inspection with more defectives than its accept number"),
               "%s", event->lot);
    else if (state->severity == QC_SEVERITY_TIGHTENED &&
             state->accepted_run >= QC_LOTS_TO_LEAVE_TIGHTENED)
        change(state, QC_SEVERITY_NORMAL,
               N_("A fifth lot in a row was accepted on tightened inspection"), "%s", event->lot);
}

QcInspectionSeverity qc_switch_order_source(QcInspectionSeverity to)
{
    return to == QC_SEVERITY_REDUCED  ? QC_SEVERITY_NORMAL
           : to == QC_SEVERITY_NORMAL ? QC_SEVERITY_REDUCED
                                      : QC_SEVERITY_DISCONTINUED;
}

/* After a merge, other stations' lots may have taken the ground from under an order. */
static void apply_order(QcSwitchState *state, const QcSwitchEvent *event)
{
    static const char *const rules[] = {
        [QC_SEVERITY_NORMAL] = N_("A supervisor ended reduced inspection"),
        [QC_SEVERITY_TIGHTENED] = N_("Resumed after corrective action"),
        [QC_SEVERITY_REDUCED] = N_("Earned by accepted lots, with a supervisor's consent"),
    };
    if (event->severity >= G_N_ELEMENTS(rules) ||
        state->severity != qc_switch_order_source(event->severity) ||
        (event->severity == QC_SEVERITY_REDUCED && state->accepted_run < QC_LOTS_TO_EARN_REDUCED))
        return;
    change(state, event->severity, rules[event->severity], "%s (%s)", event->reason, event->who);
}

void qc_switch_apply(QcSwitchState *state, const QcSwitchEvent *event)
{
    if (event->kind == QC_SWITCH_ORDER)
        apply_order(state, event);
    else if (event->kind == QC_SWITCH_REJECTED)
        apply_rejection(state, event->lot);
    else
        apply_acceptance(state, event);
}

const char *qc_switch_reason(const QcSwitchState *state)
{
    return state->reason ? state->reason
                         : N_("Inspection starts on normal, and no switching rule has applied");
}

char *qc_switch_outlook(const QcSwitchState *state)
{
    switch (state->severity) {
    case QC_SEVERITY_TIGHTENED:
        return g_strdup_printf(_("Accepted in a row: %u of the %d that lead back to normal. "
                                 "Rejected: %u of the %d that discontinue inspection."),
                               state->accepted_run, QC_LOTS_TO_LEAVE_TIGHTENED, state->rejections,
                               QC_REJECTIONS_TO_DISCONTINUE);
    case QC_SEVERITY_REDUCED:
        return g_strdup(_("A count above the accept number leads back to normal."));
    case QC_SEVERITY_DISCONTINUED:
        return g_strdup(_("After corrective action, a supervisor can resume on tightened."));
    case QC_SEVERITY_NORMAL:
        break;
    }
    if (state->rejections > 0 && state->accepted_run <= MOST_ACCEPTED_BETWEEN_REJECTIONS)
        return g_strdup_printf(_("A rejection in the next %u lot(s) leads to tightened."),
                               MOST_ACCEPTED_BETWEEN_REJECTIONS + 1 - state->accepted_run);
    return g_strdup_printf(_("Accepted in a row: %u. Reduced inspection takes at least %d, with "
                             "few enough defectives."),
                           state->accepted_run, QC_LOTS_TO_EARN_REDUCED);
}

gboolean qc_reduced_claim_add(const QcSwitchEvent *event, gpointer data)
{
    QcReducedClaim *claim = data;
    if (claim->lots >= claim->accepted_run || event->kind != QC_SWITCH_ACCEPTED ||
        event->severity != QC_SEVERITY_NORMAL)
        return FALSE;
    claim->lots++;
    claim->units += event->inspected;
    claim->defectives += event->defectives;
    int limit = qc_sampling_limit_number(claim->units, claim->aql);
    if (claim->lots < QC_LOTS_TO_EARN_REDUCED || limit < 0)
        return TRUE;
    claim->earned = claim->defectives <= (guint)limit;
    return FALSE;
}
