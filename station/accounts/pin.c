#include "station/accounts/pin.h"

#include <glib/gi18n.h>
#include <sodium.h>

#include "db/accounts.h"
#include "db/chain/documents.h"

#define MIN_CHARACTERS 4
#define MAX_CHARACTERS 64
#define MAX_FAILURES 5
#define LOCK_US (5 * G_TIME_SPAN_MINUTE)

char *qc_pin_hash(const char *pin, GError **error)
{
    glong length = pin && g_utf8_validate(pin, -1, NULL) ? g_utf8_strlen(pin, -1) : 0;
    if (length < MIN_CHARACTERS || length > MAX_CHARACTERS) {
        qc_fail(error, QC_ERROR_INPUT, _("a PIN has %d to %d characters"), MIN_CHARACTERS,
                MAX_CHARACTERS);
        return NULL;
    }
    char hash[crypto_pwhash_STRBYTES];
    if (sodium_init() < 0 ||
        crypto_pwhash_str(hash, pin, strlen(pin), crypto_pwhash_OPSLIMIT_INTERACTIVE,
                          crypto_pwhash_MEMLIMIT_INTERACTIVE) != 0) {
        qc_fail(error, QC_ERROR_STATION, _("there is not enough memory to hash the PIN"));
        return NULL;
    }
    return g_strdup(hash);
}

static gboolean pin_matches(const QcAccount *account, const char *pin)
{
    return sodium_init() >= 0 && crypto_pwhash_str_verify(account->pin_hash, pin, strlen(pin)) == 0;
}

static gboolean count_failure(QcDb *db, const QcDocument *lock, QcAccount *account, gint64 now_us,
                              GError **error)
{
    if (++account->failures < MAX_FAILURES)
        return TRUE;
    /* The count stays, so that each further guess costs another wait. */
    account->locked_until_us = now_us + LOCK_US;
    return qc_db_document_add(db, lock, error);
}

/* The write lock is held throughout, so that guesses made side by side are all counted, and no
 * answer is given unless its count is on disk. */
gboolean qc_pin_check(QcDb *db, const QcSettings *settings, const char *name, const char *pin,
                      GError **error)
{
    g_auto(QcStamp) stamp = qc_stamp_now(settings->name, g_get_user_name());
    QcDocument lock = { NULL,         (char *)"account",
                        (char *)name, settings->simulated,
                        stamp,        (char *)"{\"change\":\"locked\"}" };
    g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
    g_autoptr(QcAccount) account = NULL;
    if (!transaction || !qc_db_account_find(db, name, &account, error))
        return FALSE;
    g_return_val_if_fail(account, FALSE);
    gint64 now_us = g_get_real_time();
    /* A clock set back must not stretch a lock. */
    account->locked_until_us = MIN(account->locked_until_us, now_us + LOCK_US);
    gboolean right = now_us >= account->locked_until_us && pin_matches(account, pin);
    if (right) {
        account->failures = 0;
        account->locked_until_us = 0;
    } else if (now_us >= account->locked_until_us &&
               !count_failure(db, &lock, account, now_us, error)) {
        return FALSE;
    }
    if (!qc_db_account_save(db, account, error) || !qc_transaction_commit(transaction, error))
        return FALSE;
    if (now_us < account->locked_until_us)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("too many wrong PINs: %s is locked for %d min, or until a supervisor sets "
                         "a new PIN"),
                       name,
                       (int)((account->locked_until_us - now_us - 1) / G_TIME_SPAN_MINUTE) + 1);
    return right || qc_fail(error, QC_ERROR_REFUSED, _("wrong PIN for %s"), name);
}
