/* A connection to PostgreSQL. One thread at a time. Every wait is bounded and can be cancelled.
 * Faults are QC_ERROR_NETWORK, and no message holds the URL or the password. */
#pragma once

#include <gio/gio.h>
#include <string.h>

#include "common/error.h"

/* Causes of errors, for qc_error_cause(). */
#define QC_HUB_LOGIN "login"
#define QC_HUB_CERTIFICATE "certificate"
#define QC_HUB_DENIED "denied"       /* the role lacks a grant */
#define QC_HUB_DUPLICATE "duplicate" /* another session stored that row first */
#define QC_HUB_LOCKED "locked"       /* another session is storing it, and does not finish */
#define QC_HUB_NO_TABLE "no_table"

/* Of a message that quotes the hub, fit for a terminal. */
static inline char *qc_hub_first_line(const char *message)
{
    char *line = g_utf8_make_valid(message, (gssize)strcspn(message, "\n"));
    for (char *at = line; *at; at++)
        *at = g_ascii_iscntrl(*at) ? ' ' : *at;
    return line;
}

typedef struct {
    const char *url;
    const char *password, *ca_file; /* NULL for the URL's, or libpq's own files */
    const char *session_name;       /* as pg_stat_activity shows it */
    double timeout_s;               /* the longest silence */
    GCancellable *stop;             /* may be NULL */
} QcHubLogin;

typedef struct QcHub QcHub;

/* The certificate and the host's name are verified, unless the host is this computer and no CA is
 * named, or the URL has an sslmode of its own. Borrows the login's `stop`. */
QcHub *qc_hub_connect(const QcHubLogin *login, GError **error);
void qc_hub_free(QcHub *hub);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcHub, qc_hub_free)

typedef enum { QC_HUB_VERIFIED, QC_HUB_ON_THIS_COMPUTER, QC_HUB_UNVERIFIED } QcHubTrust;
QcHubTrust qc_hub_trust(const QcHub *hub);

typedef struct {
    guint count, columns;
    GPtrArray *cells; /* GBytes in PostgreSQL's binary form, each followed by a 0; or NULL */
} QcHubRows;

static inline void qc_hub_rows_clear(QcHubRows *rows)
{
    g_clear_pointer(&rows->cells, g_ptr_array_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcHubRows, qc_hub_rows_clear)

/* Borrowed. SQL's NULL reads as NULL, "" or 0. */
static inline GBytes *qc_hub_bytes(const QcHubRows *rows, guint row, guint column)
{
    return rows->cells->pdata[row * rows->columns + column];
}

static inline const char *qc_hub_text(const QcHubRows *rows, guint row, guint column)
{
    GBytes *cell = qc_hub_bytes(rows, row, column);
    return cell && g_bytes_get_size(cell) > 0 ? g_bytes_get_data(cell, NULL) : "";
}

/* Of a boolean, or of any integer that is not negative. */
static inline gint64 qc_hub_int(const QcHubRows *rows, guint row, guint column)
{
    GBytes *cell = qc_hub_bytes(rows, row, column);
    gsize size = 0;
    const guint8 *digits = cell ? g_bytes_get_data(cell, &size) : NULL;
    guint64 value = 0;
    for (gsize i = 0; i < size; i++)
        value = value << 8 | digits[i];
    return (gint64)value;
}

/* @values are its parameters as text, NULL-terminated. With NULL, @sql may be several statements,
 * which are one transaction, and @rows must be NULL. */
gboolean qc_hub_query(QcHub *hub, const char *sql, const char *const *values, QcHubRows *rows,
                      GError **error) QC_MUST_CHECK;
#define QC_HUB_VALUES(...) ((const char *const[]){ __VA_ARGS__ __VA_OPT__(, ) NULL })

/* Runs a COPY FROM STDIN with @data, and returns while the server is still storing it. The next
 * call on @hub must be qc_hub_copy_finish(), which succeeds once all of it is committed. */
gboolean qc_hub_copy_start(QcHub *hub, const char *sql, const GString *data, GError **error)
    QC_MUST_CHECK;
gboolean qc_hub_copy_finish(QcHub *hub, GError **error) QC_MUST_CHECK;
