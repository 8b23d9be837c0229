#include "station/accounts/accounts.h"

#include <glib/gi18n.h>

#include "station/accounts/pin.h"
#include "station/entry_text.h"
#include "station/recipes/settings_pin.h"

static gboolean can_manage(const QcAccount *account)
{
    return !account->disabled && !g_str_equal(account->role, qc_role_names[QC_ROLE_OPERATOR]);
}

static gboolean check_manager_remains(QcDb *db, GError **error)
{
    g_autoptr(GPtrArray) accounts = qc_db_accounts(db, error);
    if (!accounts)
        return FALSE;
    for (guint i = 0; i < accounts->len; i++) {
        if (can_manage(accounts->pdata[i]))
            return TRUE;
    }
    return qc_fail(error, QC_ERROR_REFUSED,
                   _("a station with accounts needs a supervisor or an engineer to manage them"));
}

static gboolean save(QcStation *station, QcTransaction *transaction, const QcAccount *account,
                     const char *change, GError **error)
{
    g_autoptr(GString) body = g_string_new(NULL);
    QcJson json = { .out = body };
    qc_json_begin_object(&json, NULL);
    qc_json_string(&json, "change", change);
    qc_json_string(&json, "role", account->role);
    qc_json_bool(&json, "disabled", account->disabled);
    qc_json_end_object(&json);
    QcDb *db = qc_station_db(station);
    return qc_db_account_save(db, account, error) && check_manager_remains(db, error) &&
           qc_settings_ensure_pin(station, NULL, error) &&
           qc_station_add_document(station, "account", account->name, body->str, NULL, error) &&
           qc_transaction_commit(transaction, error);
}

/* Names and badges are typed into one field, so each must lead to one account. */
static gboolean check_free(QcDb *db, const char *word, const char *owner, GError **error)
{
    g_autoptr(QcAccount) other = NULL;
    return qc_db_account_find(db, word, &other, error) &&
           (!other || g_strcmp0(other->name, owner) == 0 ||
            qc_fail(error, QC_ERROR_REFUSED, _("\"%s\" already belongs to the account of %s"), word,
                    other->name));
}

static gboolean give_badge(QcDb *db, QcAccount *account, const char *badge, GError **error)
{
    g_clear_pointer(&account->badge, g_free);
    if (!badge || !*badge)
        return TRUE;
    account->badge = qc_entry_name(badge, _("a badge"), error);
    return account->badge && check_free(db, account->badge, account->name, error);
}

static void unlock(QcAccount *account)
{
    account->failures = 0;
    account->locked_until_us = 0;
}

/* Whoever sets an account's PIN can sign in under it. So only a supervisor makes or changes a
 * supervisor's, once there is one. */
static gboolean check_rank(QcStation *station, const char *role, GError **error)
{
    const char *supervisor = qc_role_names[QC_ROLE_SUPERVISOR];
    if (!g_str_equal(role, supervisor) || qc_station_allows(station, QC_MAY_SUPERVISE, NULL))
        return TRUE;
    g_autoptr(GPtrArray) accounts = qc_db_accounts(qc_station_db(station), error);
    for (guint i = 0; accounts && i < accounts->len; i++) {
        const QcAccount *account = accounts->pdata[i];
        if (!account->disabled && g_str_equal(account->role, supervisor))
            return qc_fail(error, QC_ERROR_REFUSED,
                           _("only a supervisor can make or change a supervisor's account"));
    }
    return accounts != NULL;
}

gboolean qc_account_add(QcStation *station, const char *name, QcRole role, const char *badge,
                        const char *pin, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(QcAccount) account = g_new0(QcAccount, 1);
    account->role = g_strdup(qc_role_names[role]);
    account->name = qc_entry_name(name, _("a name"), error);
    account->pin_hash = account->name ? qc_pin_hash(pin, error) : NULL;
    g_autoptr(QcTransaction) transaction = account->pin_hash ? qc_db_begin(db, error) : NULL;
    if (!transaction || !qc_station_allows(station, QC_MAY_MANAGE, error) ||
        !check_rank(station, account->role, error) || !check_free(db, account->name, NULL, error) ||
        !give_badge(db, account, badge, error) ||
        !save(station, transaction, account, "added", error))
        return FALSE;
    return qc_station_is_signed_in(station) ||
           qc_station_sign_in(station, account->name, pin, error);
}

/* Starts the transaction of a change. @own_permission is what a user needs to make it to their own
 * account. */
static QcAccount *begin_change(QcStation *station, const char *name, QcPermission own_permission,
                               QcTransaction **transaction, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(QcAccount) account = NULL;
    *transaction = qc_db_begin(db, error);
    if (!*transaction || !qc_db_account_find(db, name, &account, error))
        return NULL;
    if (!account) {
        qc_fail(error, QC_ERROR_NOT_FOUND, _("no account has that name or badge"));
        return NULL;
    }
    gboolean own = g_str_equal(account->name, qc_station_user(station));
    return qc_station_allows(station, own ? own_permission : QC_MAY_MANAGE, error) &&
                   check_rank(station, account->role, error)
               ? g_steal_pointer(&account)
               : NULL;
}

gboolean qc_account_set_pin(QcStation *station, const char *name, const char *pin, GError **error)
{
    g_autofree char *hash = qc_pin_hash(pin, error);
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcAccount) account =
        hash ? begin_change(station, name, QC_MAY_TEST, &transaction, error) : NULL;
    if (!account)
        return FALSE;
    g_free(account->pin_hash);
    account->pin_hash = g_steal_pointer(&hash);
    unlock(account);
    return save(station, transaction, account, "pin", error);
}

gboolean qc_account_set_role(QcStation *station, const char *name, QcRole role, GError **error)
{
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcAccount) account = begin_change(station, name, QC_MAY_MANAGE, &transaction, error);
    if (!account || !check_rank(station, qc_role_names[role], error))
        return FALSE;
    if (role != QC_ROLE_OPERATOR && !g_str_equal(account->role, qc_role_names[role]) &&
        g_str_equal(account->name, qc_station_user(station)))
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("nobody can give themselves another role; ask a colleague who manages "
                         "accounts"));
    g_free(account->role);
    account->role = g_strdup(qc_role_names[role]);
    return save(station, transaction, account, "role", error);
}

gboolean qc_account_set_badge(QcStation *station, const char *name, const char *badge,
                              GError **error)
{
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcAccount) account = begin_change(station, name, QC_MAY_MANAGE, &transaction, error);
    return account && give_badge(qc_station_db(station), account, badge, error) &&
           save(station, transaction, account, "badge", error);
}

gboolean qc_account_set_disabled(QcStation *station, const char *name, gboolean disabled,
                                 GError **error)
{
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(QcAccount) account = begin_change(station, name, QC_MAY_MANAGE, &transaction, error);
    if (!account)
        return FALSE;
    account->disabled = disabled;
    unlock(account);
    return save(station, transaction, account, disabled ? "disabled" : "enabled", error);
}

gboolean qc_account_edit(QcStation *station, const char *name, const QcAccountEdit *edit,
                         GError **error)
{
    g_autoptr(QcTransaction) all = qc_db_begin(qc_station_db(station), error);
    return all && (!edit->pin || qc_account_set_pin(station, name, edit->pin, error)) &&
           (!edit->badge || qc_account_set_badge(station, name, edit->badge, error)) &&
           (!edit->role || qc_account_set_role(station, name, *edit->role, error)) &&
           (!edit->disabled || qc_account_set_disabled(station, name, *edit->disabled, error)) &&
           qc_transaction_commit(all, error);
}

gboolean qc_account_may_add(QcStation *station, GError **error)
{
    return qc_station_allows(station, QC_MAY_MANAGE, error);
}

GPtrArray *qc_account_list(QcStation *station, GError **error)
{
    return qc_db_accounts(qc_station_db(station), error);
}

gboolean qc_account_is_badge(QcStation *station, const char *text, gboolean *is_badge,
                             GError **error)
{
    g_autoptr(QcAccount) account = NULL;
    gboolean read = qc_db_account_find(qc_station_db(station), text, &account, error);
    *is_badge = account && !g_strcmp0(account->badge, text);
    return read;
}
