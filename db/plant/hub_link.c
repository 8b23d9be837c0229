#include "db/plant/hub_link.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <libpq-fe.h>
#include <poll.h>

#define SYSTEM_CAS "/etc/ssl/certs/ca-certificates.crt"
#define COPY_PIECE 65536

/* The server drops a session whose station has vanished, and with it the rows that it had locked.
 * Each query of ours has its index, whatever the statistics of a young table say. */
#define SESSION                                                                                    \
    "SET search_path = pg_catalog; SET lock_timeout = %d; SET tcp_keepalives_idle = 30; "          \
    "SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3; SET jit = off; "              \
    "SET enable_seqscan = off; SET enable_bitmapscan = off; "                                      \
    "SET max_parallel_workers_per_gather = 0"

struct QcHub {
    PGconn *connection;
    GCancellable *stop;
    int timeout_ms;
    gboolean on_this_computer;
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PGresult, PQclear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PQconninfoOption, PQconninfoFree)

void qc_hub_free(QcHub *hub)
{
    if (hub)
        PQfinish(hub->connection);
    g_free(hub);
}

static gboolean fail_link(QcHub *hub, GError **error)
{
    g_autofree char *cause = qc_hub_first_line(PQerrorMessage(hub->connection));
    return qc_fail(error, QC_ERROR_NETWORK, _("the link to the hub broke: %s"), cause);
}

static gboolean wait_for(QcHub *hub, short events, GError **error)
{
    struct pollfd waits[] = { { PQsocket(hub->connection), events },
                              { g_cancellable_get_fd(hub->stop), POLLIN } };
    int ready = 0;
    do
        ready = waits[0].fd < 0 ? 1 : poll(waits, G_N_ELEMENTS(waits), hub->timeout_ms);
    while (ready < 0 && errno == EINTR);
    if (waits[1].fd >= 0)
        g_cancellable_release_fd(hub->stop);
    if (g_cancellable_is_cancelled(hub->stop))
        return qc_fail(error, QC_ERROR_ABORTED, _("the exchange with the hub was stopped"));
    return ready > 0 || qc_fail(error, QC_ERROR_NETWORK, _("the hub did not answer for %g s"),
                                hub->timeout_ms / 1000.0);
}

static gboolean take_input(QcHub *hub, short events, GError **error)
{
    return wait_for(hub, events, error) &&
           (PQconsumeInput(hub->connection) || fail_link(hub, error));
}

static gboolean flush(QcHub *hub, GError **error)
{
    int left = 0;
    while ((left = PQflush(hub->connection)) > 0) {
        if (!take_input(hub, POLLIN | POLLOUT, error))
            return FALSE;
    }
    return left == 0 || fail_link(hub, error);
}

static gboolean fail_statement(QcHub *hub, const PGresult *result, GError **error)
{
    static const char *const causes[][2] = { { "42501", QC_HUB_DENIED },
                                             { "23505", QC_HUB_DUPLICATE },
                                             { "55P03", QC_HUB_LOCKED },
                                             { "42P01", QC_HUB_NO_TABLE } };
    const char *state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
    const char *message = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    if (!state || !message)
        return fail_link(hub, error);
    const char *cause = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(causes); i++)
        cause = g_str_equal(state, causes[i][0]) ? causes[i][1] : cause;
    g_autofree char *line = qc_hub_first_line(message);
    return qc_fail_because(error, QC_ERROR_NETWORK, cause, "the hub says: %s", line);
}

/* The last result of what was sent, or the one that asks for a COPY's data. */
static PGresult *collect(QcHub *hub, GError **error)
{
    g_autoptr(PGresult) last = NULL;
    if (!flush(hub, error))
        return NULL;
    while (PQresultStatus(last) != PGRES_COPY_IN) {
        while (PQisBusy(hub->connection)) {
            if (!take_input(hub, POLLIN, error))
                return NULL;
        }
        PGresult *next = PQgetResult(hub->connection);
        if (!next)
            break;
        PQclear(last);
        last = next;
    }
    if (PQresultStatus(last) != PGRES_FATAL_ERROR)
        return g_steal_pointer(&last);
    fail_statement(hub, last, error);
    return NULL;
}

static GBytes *copy_cell(const PGresult *result, int row, int column)
{
    gsize size = (gsize)PQgetlength(result, row, column);
    return PQgetisnull(result, row, column)
               ? NULL
               : g_bytes_new_take(g_memdup2(PQgetvalue(result, row, column), size + 1), size);
}

gboolean qc_hub_query(QcHub *hub, const char *sql, const char *const *values, QcHubRows *rows,
                      GError **error)
{
    int sent = values ? PQsendQueryParams(hub->connection, sql, (int)g_strv_length((char **)values),
                                          NULL, values, NULL, NULL, 1)
                      : PQsendQuery(hub->connection, sql);
    if (!sent)
        return fail_link(hub, error);
    g_autoptr(PGresult) result = collect(hub, error);
    if (!result || !rows)
        return result != NULL;
    *rows = (QcHubRows){ (guint)PQntuples(result), (guint)PQnfields(result),
                         g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref) };
    for (int row = 0; row < PQntuples(result); row++)
        for (int column = 0; column < PQnfields(result); column++)
            g_ptr_array_add(rows->cells, copy_cell(result, row, column));
    return TRUE;
}

gboolean qc_hub_copy_start(QcHub *hub, const char *sql, const GString *data, GError **error)
{
    if (!qc_hub_query(hub, sql, NULL, NULL, error))
        return FALSE;
    for (gsize sent = 0; sent < data->len; sent += COPY_PIECE) {
        int size = (int)MIN(data->len - sent, COPY_PIECE);
        if (PQputCopyData(hub->connection, data->str + sent, size) != 1)
            return fail_link(hub, error);
        if (!flush(hub, error))
            return FALSE;
    }
    return PQputCopyEnd(hub->connection, NULL) == 1 ? flush(hub, error) : fail_link(hub, error);
}

gboolean qc_hub_copy_finish(QcHub *hub, GError **error)
{
    g_autoptr(PGresult) result = collect(hub, error);
    return result != NULL;
}

static const char *option(const PQconninfoOption *options, const char *keyword)
{
    for (; options->keyword; options++)
        if (g_str_equal(options->keyword, keyword))
            return options->val && *options->val ? options->val : NULL;
    return NULL;
}

static gboolean is_this_computer(const char *host)
{
    g_autoptr(GInetAddress) address = g_inet_address_new_from_string(host);
    return address ? g_inet_address_get_is_loopback(address)
                   : g_str_equal(host, "localhost") || (host[0] == '/' && !strchr(host, ','));
}

/* A service file or the environment can name a host as well. */
static gboolean leads_to_this_computer(const PQconninfoOption *url)
{
    const char *host = option(url, "hostaddr") ?: g_getenv("PGHOSTADDR");
    host = host ?: option(url, "host") ?: g_getenv("PGHOST") ?: "/";
    return !option(url, "service") && !g_getenv("PGSERVICE") && is_this_computer(host);
}

static char *default_ca_file(void)
{
    g_autofree char *own = g_build_filename(g_get_home_dir(), ".postgresql", "root.crt", NULL);
    return g_strdup(g_getenv("PGSSLROOTCERT")
                        ?: g_file_test(own, G_FILE_TEST_EXISTS) ? own
                                                                : SYSTEM_CAS);
}

/* What stands before the URL is a default. GSS encryption would take the place of TLS unchecked. */
static PGconn *start_connecting(const QcHubLogin *login, const PQconninfoOption *url,
                                gboolean on_this_computer)
{
    gboolean verify = !on_this_computer || login->ca_file || option(url, "sslrootcert");
    const char *mode = option(url, "sslmode") ?: verify ? "verify-full" : "prefer";
    g_autofree char *ca_file = g_str_equal(mode, "verify-full") ? default_ca_file() : NULL;
    const char *const keywords[] = { "sslmode",          "sslrootcert",     "gssencmode",
                                     "dbname",           "sslrootcert",     "password",
                                     "application_name", "client_encoding", NULL };
    const char *const values[] = { mode,
                                   ca_file,
                                   "disable",
                                   login->url,
                                   login->ca_file,
                                   login->password,
                                   login->session_name,
                                   "UTF8",
                                   NULL };
    return PQconnectStartParams(keywords, values, TRUE);
}

static gboolean fail_to_connect(QcHub *hub, GError **error)
{
    g_autofree char *line = qc_hub_first_line(PQerrorMessage(hub->connection));
    const char *cause = strstr(line, "FATAL") || PQconnectionNeedsPassword(hub->connection)
                            ? QC_HUB_LOGIN
                        : strstr(line, "certificate") || strstr(line, "SSL") ? QC_HUB_CERTIFICATE
                                                                             : NULL;
    return qc_fail_because(error, QC_ERROR_NETWORK, cause, "cannot connect to the hub: %s", line);
}

static gboolean finish_connecting(QcHub *hub, GError **error)
{
    PostgresPollingStatusType state =
        PQstatus(hub->connection) == CONNECTION_BAD ? PGRES_POLLING_FAILED : PGRES_POLLING_WRITING;
    for (; state != PGRES_POLLING_OK; state = PQconnectPoll(hub->connection)) {
        if (state == PGRES_POLLING_FAILED)
            return fail_to_connect(hub, error);
        if (!wait_for(hub, state == PGRES_POLLING_READING ? POLLIN : POLLOUT, error))
            return FALSE;
    }
    return PQsetnonblocking(hub->connection, 1) == 0 || fail_link(hub, error);
}

static gboolean set_up_session(QcHub *hub, GError **error)
{
    const char *encoding = PQparameterStatus(hub->connection, "server_encoding") ?: "UTF8";
    if (!g_str_equal(encoding, "UTF8") && !g_str_equal(encoding, "SQL_ASCII"))
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("the hub's database has the encoding %s; make it with UTF8"), encoding);
    g_autofree char *sql = g_strdup_printf(SESSION, hub->timeout_ms / 3);
    return qc_hub_query(hub, sql, NULL, NULL, error);
}

static void ignore_notice(void *data, const char *message)
{
}

QcHub *qc_hub_connect(const QcHubLogin *login, GError **error)
{
    /* libpq's own complaint would quote the URL. */
    g_autoptr(PQconninfoOption) url = PQconninfoParse(login->url, NULL);
    if (!url) {
        qc_fail(error, QC_ERROR_INPUT,
                _("PostgreSQL cannot read the hub's URL: check its parameters and its "
                  "percent signs"));
        return NULL;
    }
    g_autoptr(QcHub) hub = g_new0(QcHub, 1);
    hub->stop = login->stop;
    hub->timeout_ms = (int)(login->timeout_s * 1000);
    hub->on_this_computer = leads_to_this_computer(url);
    hub->connection = start_connecting(login, url, hub->on_this_computer);
    PQsetNoticeProcessor(hub->connection, ignore_notice, NULL);
    return finish_connecting(hub, error) && set_up_session(hub, error) ? g_steal_pointer(&hub)
                                                                       : NULL;
}

QcHubTrust qc_hub_trust(const QcHub *hub)
{
    g_autoptr(PQconninfoOption) used = PQconninfo(hub->connection);
    if (PQsslInUse(hub->connection) && g_strcmp0(option(used, "sslmode"), "verify-full") == 0)
        return QC_HUB_VERIFIED;
    return hub->on_this_computer ? QC_HUB_ON_THIS_COMPUTER : QC_HUB_UNVERIFIED;
}
