#include "db/accounts.h"

#include "common/text.h"
#include "db/core/statement.h"

#define COLUMNS "name, badge, role, pin_hash, disabled, failures, locked_until_us"

void qc_account_free(QcAccount *account)
{
    if (!account)
        return;
    g_free(account->name);
    g_free(account->badge);
    g_free(account->role);
    g_free(account->pin_hash);
    g_free(account);
}

static QcAccount *read_account(QcStatement *row)
{
    QcAccount *account = g_new(QcAccount, 1);
    *account = (QcAccount){ .name = qc_statement_dup(row, 0),
                            .badge = qc_statement_dup(row, 1),
                            .role = qc_statement_dup(row, 2),
                            .pin_hash = qc_statement_dup(row, 3),
                            .disabled = qc_statement_int(row, 4) != 0,
                            .failures = (guint)qc_statement_int(row, 5),
                            .locked_until_us = qc_statement_int(row, 6) };
    return account;
}

GPtrArray *qc_db_accounts(QcDb *db, GError **error)
{
    g_autoptr(GPtrArray) list = g_ptr_array_new_with_free_func((GDestroyNotify)qc_account_free);
    g_autoptr(QcStatement) rows =
        qc_db_query(db, "SELECT " COLUMNS " FROM accounts ORDER BY name_key");
    while (qc_statement_next(rows))
        g_ptr_array_add(list, read_account(rows));
    return qc_statement_check(rows, error) ? g_steal_pointer(&list) : NULL;
}

gboolean qc_db_has_accounts(QcDb *db, gboolean *has_accounts, GError **error)
{
    gint64 found = 0;
    gboolean read = qc_db_get_int(db, &found, error, "SELECT 1 FROM accounts LIMIT 1");
    *has_accounts = found != 0;
    return read;
}

gboolean qc_db_account_find(QcDb *db, const char *name_or_badge, QcAccount **account,
                            GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(name_or_badge, -1);
    g_autofree char *key = qc_text_name(valid);
    g_autofree char *badge = qc_text_trim(valid);
    g_autoptr(QcStatement) row =
        qc_db_query(db,
                    "SELECT " COLUMNS " FROM accounts WHERE name_key = ?1 OR badge = ?2 "
                    "ORDER BY name_key = ?1 DESC",
                    key, badge);
    *account = qc_statement_next(row) ? read_account(row) : NULL;
    return qc_statement_check(row, error);
}

gboolean qc_db_account_save(QcDb *db, const QcAccount *account, GError **error)
{
    g_autofree char *key = qc_text_name(account->name);
    return qc_db_run(db, error,
                     "INSERT INTO accounts (name_key, " COLUMNS ") VALUES (?, ?, ?, ?, ?, ?, ?, ?) "
                     "ON CONFLICT (name_key) DO UPDATE SET badge = ?3, role = ?4, pin_hash = ?5, "
                     "disabled = ?6, failures = ?7, locked_until_us = ?8",
                     key, account->name, account->badge, account->role, account->pin_hash,
                     !!account->disabled, account->failures, account->locked_until_us);
}
