/* The [lots] and [sampling] sections of the station file. */
#pragma once

#include "tests_seq/profile/profile.h"
#include "tests_seq/profile/site_plan.h"

typedef struct QcLotPolicy {
    const char *level, *major_aql, *minor_aql; /* NULL: the profile's */
    QcSitePlan *site_plan;                     /* NULL: the profile's, or else MIL-STD-105E */
    gboolean common_letter;
    guint stop_after;     /* production: failures in a row; 0 for never */
    gboolean badge_alone; /* an operator's badge signs in without a PIN */
} QcLotPolicy;

QcLotPolicy *qc_lot_policy_read(QcIni *ini, GError **error);
void qc_lot_policy_free(QcLotPolicy *policy);

/* What a lot of that module gets unless it is asked otherwise: the policy's word, or else the
 * profile's. Borrows from both. */
typedef struct {
    const char *level, *aql[2]; /* Major and Minor */
} QcUsualSampling;
QcUsualSampling qc_lot_policy_sampling(const QcLotPolicy *policy, const QcProfile *profile);
