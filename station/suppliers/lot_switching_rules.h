/* MIL-STD-105E paragraphs 4.7 and 4.8, for one class of one history. */
#pragma once

#include "db/lots/switching.h"

#define QC_LOTS_TO_LEAVE_TIGHTENED 5
#define QC_REJECTIONS_TO_DISCONTINUE 5
#define QC_LOTS_TO_EARN_REDUCED 10

void qc_switch_apply(QcSwitchState *state, const QcSwitchEvent *event);
/* The one severity from which a supervisor can order @to. */
QcInspectionSeverity qc_switch_order_source(QcInspectionSeverity to);

/* A fixed English sentence, followed by ": " and the particulars where there are some. */
const char *qc_switch_reason(const QcSwitchState *state);
/* What would change the severity next, translated. */
char *qc_switch_outlook(const QcSwitchState *state);

/* Adds up the latest lots for Table VIII. Start with `aql` and the state's
 * `accepted_run`, and give it events, newest first, while it returns TRUE. */
typedef struct {
    guint aql, accepted_run;
    guint lots, units, defectives;
    gboolean earned;
} QcReducedClaim;

gboolean qc_reduced_claim_add(const QcSwitchEvent *event, gpointer data);
