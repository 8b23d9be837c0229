/* Managing accounts. Each change needs QC_MAY_MANAGE and is recorded in the chain. The last
 * account that can manage others cannot be disabled or made an operator. Nobody raises their own
 * role, and once there is a supervisor, only one can make or change a supervisor's account. */
#pragma once

#include "db/accounts.h"
#include "station/station.h"

/* The first account must be a supervisor's or an engineer's; whoever makes it is then signed in
 * under it. @badge may be NULL. A PIN has 4 to 64 characters. */
gboolean qc_account_add(QcStation *station, const char *name, QcRole role, const char *badge,
                        const char *pin, GError **error) QC_MUST_CHECK;
/* Also lifts a lock. Anybody may change their own. */
gboolean qc_account_set_pin(QcStation *station, const char *name, const char *pin, GError **error)
    QC_MUST_CHECK;
gboolean qc_account_set_role(QcStation *station, const char *name, QcRole role, GError **error)
    QC_MUST_CHECK;
/* NULL or "" takes the badge away. */
gboolean qc_account_set_badge(QcStation *station, const char *name, const char *badge,
                              GError **error) QC_MUST_CHECK;
/* Accounts are never removed, as records name them. Enabling also lifts a lock. */
gboolean qc_account_set_disabled(QcStation *station, const char *name, gboolean disabled,
                                 GError **error) QC_MUST_CHECK;

/* NULL leaves that part as it is. */
typedef struct {
    const char *pin, *badge;
    const QcRole *role;
    const gboolean *disabled;
} QcAccountEdit;
/* Makes all of the changes or none. */
gboolean qc_account_edit(QcStation *station, const char *name, const QcAccountEdit *edit,
                         GError **error) QC_MUST_CHECK;

/* Refuses a user whom qc_account_add() would, so that no PIN is asked for in vain. */
gboolean qc_account_may_add(QcStation *station, GError **error) QC_MUST_CHECK;
/* QcAccount. */
GPtrArray *qc_account_list(QcStation *station, GError **error);
gboolean qc_account_is_badge(QcStation *station, const char *text, gboolean *is_badge,
                             GError **error) QC_MUST_CHECK;
