/* The table of accounts. The rules are in station/accounts/accounts.h. */
#pragma once

#include "db/core/db.h"

typedef struct {
    char *name, *badge;
    char *role; /* one of qc_role_names */
    char *pin_hash;
    gboolean disabled;
    guint failures; /* wrong PINs in a row */
    gint64 locked_until_us;
} QcAccount;

void qc_account_free(QcAccount *account);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcAccount, qc_account_free)

/* QcAccount, by name. */
GPtrArray *qc_db_accounts(QcDb *db, GError **error);
gboolean qc_db_has_accounts(QcDb *db, gboolean *has_accounts, GError **error) QC_MUST_CHECK;
/* Names match in any letter case. Sets @account to NULL if there is none. */
gboolean qc_db_account_find(QcDb *db, const char *name_or_badge, QcAccount **account,
                            GError **error) QC_MUST_CHECK;
gboolean qc_db_account_save(QcDb *db, const QcAccount *account, GError **error) QC_MUST_CHECK;
