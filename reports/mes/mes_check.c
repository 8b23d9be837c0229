#include "reports/mes/mes_check.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "reports/mes/dispatch.h"
#include "reports/mes/remedies.h"
#include "reports/mes/transport.h"

#define PROBE_TIMEOUT_S 3
/* RabbitMQ waits 3 s before it refuses a password. */
#define AMQP_PROBE_TIMEOUT_S 8
#define STALE_US G_TIME_SPAN_HOUR

static void free_finding(gpointer data)
{
    QcMesFinding *finding = data;
    g_free(finding->text);
    g_free(finding->remedy);
    g_free(finding);
}

G_GNUC_PRINTF(4, 5)
static void add(GPtrArray *findings, QcHealth health, const char *remedy, const char *format, ...)
{
    QcMesFinding *finding = g_new0(QcMesFinding, 1);
    va_list arguments;
    va_start(arguments, format);
    *finding = (QcMesFinding){ health, g_strdup_vprintf(format, arguments), g_strdup(remedy) };
    va_end(arguments);
    g_ptr_array_add(findings, finding);
}

/* Returns whether all can be read. */
static gboolean check_files(GPtrArray *findings, const QcMesSettings *settings)
{
    const struct {
        const char *key, *path;
        gboolean secret;
    } files[] = {
        { "token_file", settings->token.file, TRUE },
        { "password_file", settings->password.file, TRUE },
        { "key_password_file", settings->key_password.file, TRUE },
        { "proxy_password_file", settings->proxy_password.file, TRUE },
        { "client_key", settings->client_key, TRUE },
        { "ssh_key", settings->ssh_key, TRUE },
        { "client_cert", settings->client_cert },
        { "ca_file", settings->ca_file },
        { "known_hosts", settings->known_hosts },
    };
    gboolean readable = TRUE;
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        struct stat status;
        if (!files[i].path)
            continue;
        if (access(files[i].path, R_OK) != 0 || stat(files[i].path, &status) != 0) {
            const char *cause = g_strerror(errno);
            add(findings, QC_HEALTH_FAULT, _("Put the file there, or mend its path in [mes]."),
                "%s: %s: %s", files[i].key, files[i].path, cause);
            readable = FALSE;
        } else if (files[i].secret && status.st_mode & S_IROTH) {
            add(findings, QC_HEALTH_WARNING, _("Close it to others with chmod 600."),
                _("every user of this computer can read %s"), files[i].path);
        }
    }
    return readable;
}

static gboolean sends_login_in_clear(const QcMesSettings *settings)
{
    if (!settings->host || qc_mes_takes(settings, QC_TAKES_TLS | QC_TAKES_SSH) ||
        (!settings->user && !qc_secret_source_is_set(&settings->token)))
        return FALSE;
    g_autoptr(GInetAddress) address = g_inet_address_new_from_string(settings->host);
    return address ? !g_inet_address_get_is_loopback(address)
                   : g_strcmp0(settings->host, "localhost") != 0;
}

static void check_way(GPtrArray *findings, const QcMesSettings *settings, GCancellable *stop)
{
    g_autoptr(QcMesSettings) impatient = qc_mes_settings_copy(settings);
    impatient->timeout_s =
        MIN(settings->timeout_s,
            qc_mes_takes(settings, QC_TAKES_AMQP) ? AMQP_PROBE_TIMEOUT_S : PROBE_TIMEOUT_S);
    g_autoptr(GError) error = NULL;
    g_autoptr(QcTransport) transport = qc_transport_new(impatient, stop, &error);
    if (!transport) {
        add(findings, QC_HEALTH_FAULT, _(QC_REMEDY_SECRET), "%s", error->message);
        return;
    }
    g_auto(QcSendResult) result = { 0 };
    qc_transport_probe(transport, &result);
    /* Servers turn OPTIONS down in many ways, so most answers only show that one is there. */
    if (result.status == 403 || result.status == 404)
        add(findings, QC_HEALTH_WARNING,
            _("If messages fail too, check the url and login in [mes]."),
            _("%s answers a trial request with HTTP %d"), settings->shown_url, result.status);
    else if (result.status > 501)
        add(findings, QC_HEALTH_FAULT, _("Check that the MES is running."), "%s: %s",
            settings->shown_url, result.text);
    else if (result.outcome == QC_SEND_DELIVERED ||
             (result.status && result.outcome != QC_SEND_PAUSE))
        add(findings, QC_HEALTH_OK, NULL, _("%s can be reached"), settings->shown_url);
    else
        add(findings, QC_HEALTH_FAULT, result.remedy, "%s: %s", settings->shown_url, result.text);
}

static void check_queue(GPtrArray *findings, const QcMesSettings *settings, QcDb *db)
{
    g_autoptr(GError) error = NULL;
    g_auto(QcDispatchStatus) status = { 0 };
    QcOutboxCounts counts = { 0 };
    if (!qc_dispatch_read_status(db, settings, &status, &error) ||
        !qc_db_outbox_count(db, &counts, &error)) {
        add(findings, QC_HEALTH_FAULT, _("Run oledqc verify."), "%s", error->message);
        return;
    }
    if (status.parked > 0)
        add(findings, QC_HEALTH_FAULT,
            _("Read the answers with oledqc outbox list, mend the cause, then run oledqc outbox "
              "resend --parked."),
            _("messages refused by the MES: %u"), status.parked);
    if (status.problem)
        add(findings, status.state == QC_DISPATCH_PAUSED ? QC_HEALTH_FAULT : QC_HEALTH_WARNING,
            status.remedy, _("messages waiting: %u; the last attempt gave: %s"), status.waiting,
            status.problem);
    else if (status.waiting > 0 && !settings->url)
        add(findings, QC_HEALTH_WARNING, _("Set url in [mes], or run oledqc sync --url URL."),
            _("messages waiting: %u"), status.waiting);
    else if (status.waiting > 0 && g_get_real_time() - counts.oldest_us > STALE_US)
        add(findings, QC_HEALTH_WARNING, _("Keep the app open, or run oledqc sync from a timer."),
            _("messages waiting: %u, some for more than an hour"), status.waiting);
    else if (settings->url)
        add(findings, QC_HEALTH_OK, NULL, _("messages waiting: %u"), status.waiting);
}

GPtrArray *qc_mes_check(const QcMesSettings *settings, QcDb *db, gboolean simulated,
                        GCancellable *stop)
{
    GPtrArray *findings = g_ptr_array_new_with_free_func(free_finding);
    if (!settings->url)
        add(findings, QC_HEALTH_OK, NULL, "%s",
            _("no MES is configured; what is stored can be sent later"));
    else if (check_files(findings, settings))
        check_way(findings, settings, stop);
    if (sends_login_in_clear(settings))
        add(findings, QC_HEALTH_WARNING, _("Use an https:// or amqps:// address."), "%s",
            _("the login crosses the network unencrypted"));
    if (settings->url && simulated && !settings->allow_simulated)
        add(findings, QC_HEALTH_WARNING,
            _("For a trial MES only, set allow_simulated = yes in [mes]."), "%s",
            _("results of the virtual bench are held back"));
    if (db)
        check_queue(findings, settings, db);
    return findings;
}
