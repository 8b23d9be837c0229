#include "reports/mes/mes_settings.h"

#include "common/child_environment.h"
#include "common/ini/ini_path.h"

#include <string.h>

#include "reports/formats/cfx_envelope.h"
#include "reports/mes/mes_url.h"
#include "reports/mes/transport.h"

#define SECTION "mes"
#define DEFAULT_TIMEOUT_S 20
#define DEFAULT_CHECK_TIMEOUT_S 5
#define DEFAULT_HEARTBEAT_S 60
#define RAREST_HEARTBEAT_S 300 /* by CFX */

const char *const qc_mes_format_names[] = { "json", "b2mml", "cfx", NULL };
const char *const qc_mes_per_names[] = { "unit", "lot", NULL };

#define AT(member) G_STRUCT_OFFSET(QcMesSettings, member)

typedef struct {
    const char *key;
    glong offset;
    QcMesKeys group;
    gboolean is_path;
    gboolean is_credential; /* belongs to one server */
} TextKey;

static const TextKey text_keys[] = {
    { "token_file", AT(token.file), QC_TAKES_HTTP, TRUE, TRUE },
    { "token_env", AT(token.env), QC_TAKES_HTTP, FALSE, TRUE },
    { "user", AT(user), QC_TAKES_LOGIN, FALSE, TRUE },
    { "password_file", AT(password.file), QC_TAKES_LOGIN, TRUE, TRUE },
    { "password_env", AT(password.env), QC_TAKES_LOGIN, FALSE, TRUE },
    { "ca_file", AT(ca_file), QC_TAKES_CA, TRUE, FALSE },
    { "client_cert", AT(client_cert), QC_TAKES_TLS, TRUE, TRUE },
    { "client_key", AT(client_key), QC_TAKES_TLS, TRUE, TRUE },
    { "ssh_key", AT(ssh_key), QC_TAKES_SSH, TRUE, TRUE },
    { "known_hosts", AT(known_hosts), QC_TAKES_SSH, TRUE, FALSE },
    { "key_password_file", AT(key_password.file), QC_TAKES_TLS | QC_TAKES_SSH, TRUE, TRUE },
    { "key_password_env", AT(key_password.env), QC_TAKES_TLS | QC_TAKES_SSH, FALSE, TRUE },
    { "virtual_host", AT(virtual_host), QC_TAKES_AMQP, FALSE, TRUE },
    { "tls_name", AT(tls_name), QC_TAKES_TLS_NAME, FALSE, TRUE },
    { "receipt", AT(receipt), QC_TAKES_HTTP, FALSE, TRUE },
    { "proxy", AT(proxy), QC_TAKES_PROXY, FALSE, FALSE },
    { "proxy_user", AT(proxy_user), QC_TAKES_PROXY, FALSE, FALSE },
    { "proxy_password_file", AT(proxy_password.file), QC_TAKES_PROXY, TRUE, FALSE },
    { "proxy_password_env", AT(proxy_password.env), QC_TAKES_PROXY, FALSE, FALSE },
};

static char **text_field(QcMesSettings *settings, const TextKey *key)
{
    return G_STRUCT_MEMBER_P(settings, key->offset);
}

static void drop_credentials(QcMesSettings *settings)
{
    for (gsize i = 0; i < G_N_ELEMENTS(text_keys); i++)
        if (text_keys[i].is_credential)
            g_clear_pointer(text_field(settings, &text_keys[i]), g_free);
}

gboolean qc_mes_settings_set_url(QcMesSettings *settings, const char *url, GError **error)
{
    QcMesSettings parsed = { 0 };
    if (!qc_mes_url_parse(&parsed, url, error)) {
        qc_mes_url_clear(&parsed);
        return FALSE;
    }
    if (settings->origin && !g_str_equal(settings->origin, parsed.origin))
        drop_credentials(settings);
    settings->diverted |= g_strcmp0(settings->shown_url, parsed.shown_url) != 0;
    qc_mes_url_clear(settings);
    qc_mes_url_copy(settings, &parsed);
    qc_mes_url_clear(&parsed);
    return TRUE;
}

/* The keys of one server: those of url, or with the prefix "check_" those of check_url. */
typedef struct {
    QcIni *ini;
    const char *prefix;
    QcMesSettings *settings;
} Server;

typedef struct {
    char text[40];
} KeyName;

static KeyName name_key(const Server *server, const char *key)
{
    KeyName name;
    g_snprintf(name.text, sizeof name.text, "%s%s", server->prefix, key);
    return name;
}

static const char *value_of(const Server *server, const char *key)
{
    const char *value = qc_ini_get(server->ini, SECTION, name_key(server, key).text);
    return value && *value ? value : NULL;
}

static gboolean refuse(const Server *server, const char *key, const char *why, GError **error)
{
    return qc_ini_fail(server->ini, SECTION, name_key(server, key).text, error, "%s%s",
                       *server->prefix ? "for check_url, " : "", why);
}

static gboolean read_url(const Server *server, GError **error)
{
    g_autoptr(GError) cause = NULL;
    const char *url = value_of(server, "url");
    return !url || qc_mes_url_parse(server->settings, url, &cause) ||
           refuse(server, "url", cause->message, error);
}

/* A key that url has no use for may still be meant for check_url. */
static gboolean read_text_keys(const Server *server, GError **error)
{
    QcMesSettings *settings = server->settings;
    for (gsize i = 0; i < G_N_ELEMENTS(text_keys); i++) {
        const TextKey *key = &text_keys[i];
        const char *value = value_of(server, key->key);
        if (!value)
            continue;
        KeyName name = name_key(server, key->key);
        if (settings->url && !qc_mes_takes(settings, key->group) &&
            !qc_mes_takes(settings->check, key->group))
            return qc_ini_fail(server->ini, SECTION, name.text, error,
                               "%s has no effect with this kind of url", name.text);
        *text_field(settings, key) =
            key->is_path ? qc_ini_resolve_path(server->ini, value) : g_strdup(value);
    }
    return TRUE;
}

static gboolean take_secret(const Server *server, const char *key, const QcSecretSource *source,
                            GError **error)
{
    QcIni *ini = server->ini;
    KeyName name = name_key(server, key);
    g_autofree char *env_key = g_strconcat(name.text, "_env", NULL);
    if (qc_ini_has(ini, SECTION, name.text))
        return qc_ini_fail(ini, SECTION, name.text, error,
                           "secrets stay out of this file: use %s_file or %s", name.text, env_key);
    if (source->file && source->env)
        return qc_ini_fail(ini, SECTION, env_key, error, "give %s_file or %s, not both", name.text,
                           env_key);
    if (source->env && !g_regex_match_simple("^[A-Za-z_][A-Za-z0-9_]*$", source->env, 0, 0))
        return qc_ini_fail(ini, SECTION, env_key, error,
                           "%s takes the name of an environment variable, with no $", env_key);
    qc_child_environment_withhold(source->env);
    return TRUE;
}

static gboolean read_server(const Server *server, GError **error)
{
    QcMesSettings *settings = server->settings;
    return qc_ini_get_quantity(server->ini, SECTION, name_key(server, "timeout").text, "s", 0.1,
                               3600, &settings->timeout_s, error) &&
           read_text_keys(server, error) && take_secret(server, "token", &settings->token, error) &&
           take_secret(server, "password", &settings->password, error) &&
           take_secret(server, "key_password", &settings->key_password, error) &&
           take_secret(server, "proxy_password", &settings->proxy_password, error);
}

static gboolean check_logins(const Server *server, GError **error)
{
    const QcMesSettings *settings = server->settings;
    gboolean by_ssh = qc_mes_takes(settings, QC_TAKES_SSH);
    gboolean has_password = qc_secret_source_is_set(&settings->password);
    if (settings->user && qc_secret_source_is_set(&settings->token))
        return refuse(server, "user", "give a token or a user, not both", error);
    if (qc_mes_takes(settings, QC_TAKES_LOGIN) && !by_ssh &&
        has_password != (settings->user != NULL))
        return refuse(server, "user", "a login needs user, and password_file or password_env",
                      error);
    if (by_ssh && !has_password && !settings->ssh_key)
        return refuse(server, "url", "SFTP needs ssh_key, password_file or password_env", error);
    if (settings->client_key && !settings->client_cert)
        return refuse(server, "client_key", "client_key needs client_cert", error);
    if (settings->proxy && strchr(settings->proxy, '@'))
        return refuse(server, "proxy",
                      "the proxy's URL holds a login: use proxy_user, with "
                      "proxy_password_file or proxy_password_env",
                      error);
    if (qc_secret_source_is_set(&settings->proxy_password) && !settings->proxy_user)
        return refuse(server, "proxy", "the proxy's password needs proxy_user", error);
    return TRUE;
}

/* The groups in which check_url has keys of its own. A token and a user are both a login. */
static QcMesKeys own_groups(QcMesSettings *check)
{
    QcMesKeys groups =
        check->user || qc_secret_source_is_set(&check->token) ? QC_TAKES_LOGIN | QC_TAKES_HTTP : 0;
    for (gsize i = 0; i < G_N_ELEMENTS(text_keys); i++)
        if (*text_field(check, &text_keys[i]))
            groups |= text_keys[i].group;
    return groups;
}

/* Gives check_url the keys that it lacks, except the credentials that url shows to another server.
 */
static void share_keys(QcMesSettings *settings)
{
    QcMesSettings *check = settings->check;
    QcMesKeys own = own_groups(check);
    gboolean same_server = g_strcmp0(settings->origin, check->origin) == 0;
    for (gsize i = 0; i < G_N_ELEMENTS(text_keys); i++) {
        const TextKey *key = &text_keys[i];
        gboolean used = qc_mes_takes(settings, key->group);
        if (qc_mes_takes(check, key->group) && !(own & key->group) &&
            (!key->is_credential || !used || same_server))
            *text_field(check, key) = g_strdup(*text_field(settings, key));
        if (settings->url && !used)
            g_clear_pointer(text_field(settings, key), g_free);
    }
    /* With no url, the login belongs to the server of check_url. */
    if (!settings->url)
        settings->origin = g_strdup(check->origin);
    check->allow_simulated = settings->allow_simulated;
    check->gzip = settings->gzip;
}

static gboolean read_check_url(QcMesSettings *settings, Server *check, GError **error)
{
    if (!value_of(check, "url"))
        return TRUE;
    settings->check = check->settings = g_new0(QcMesSettings, 1);
    check->settings->timeout_s = DEFAULT_CHECK_TIMEOUT_S;
    if (!read_url(check, error))
        return FALSE;
    if (!qc_mes_takes(check->settings, QC_TAKES_CHECK))
        return refuse(check, "url", "a folder will not do: it cannot answer", error);
    return read_server(check, error);
}

static gboolean read_amqp_keys(QcMesSettings *settings, QcIni *ini, GError **error)
{
    gboolean in_use = !settings->url || qc_mes_takes(settings, QC_TAKES_AMQP) ||
                      qc_mes_takes(settings->check, QC_TAKES_AMQP);
    const char *key = qc_ini_has(ini, SECTION, "gzip") ? "gzip" : "heartbeat";
    if (!in_use && qc_ini_has(ini, SECTION, key))
        return qc_ini_fail(ini, SECTION, key, error, "%s has no effect with this kind of url", key);
    return qc_ini_get_bool(ini, SECTION, "gzip", &settings->gzip, error) &&
           qc_ini_get_quantity(ini, SECTION, "heartbeat", "s", 0.1, RAREST_HEARTBEAT_S,
                               &settings->heartbeat_s, error);
}

static gboolean read_messages(QcMesSettings *settings, QcIni *ini, GError **error)
{
    gboolean cfx_only = qc_mes_takes(settings, QC_TAKES_AMQP);
    guint format = cfx_only ? QC_MES_CFX : QC_MES_JSON, per = QC_MES_PER_UNIT;
    if (!qc_ini_get_choice(ini, SECTION, "format", qc_mes_format_names, &format, error) ||
        !qc_ini_get_choice(ini, SECTION, "per", qc_mes_per_names, &per, error))
        return FALSE;
    if (cfx_only && format != QC_MES_CFX)
        return qc_ini_fail(ini, SECTION, "format", error, "AMQP carries only the format cfx");
    settings->format = format;
    settings->per = per;
    return qc_ini_get_bool(ini, SECTION, "allow_simulated", &settings->allow_simulated, error) &&
           qc_ini_get_bool(ini, SECTION, "backfill", &settings->backfill, error) &&
           read_amqp_keys(settings, ini, error);
}

static gboolean read_section(QcMesSettings *settings, QcIni *ini, GError **error)
{
    Server delivery = { ini, "", settings }, check = { ini, "check_" };
    if (!read_url(&delivery, error) || !read_check_url(settings, &check, error) ||
        !read_messages(settings, ini, error) || !read_server(&delivery, error))
        return FALSE;
    if (settings->check)
        share_keys(settings);
    return check_logins(&delivery, error) && (!settings->check || check_logins(&check, error));
}

QcMesSettings *qc_mes_settings_read(QcIni *ini, GError **error)
{
    g_autoptr(QcMesSettings) settings = g_new0(QcMesSettings, 1);
    settings->backfill = TRUE;
    settings->timeout_s = DEFAULT_TIMEOUT_S;
    settings->heartbeat_s = DEFAULT_HEARTBEAT_S;
    if (ini && !read_section(settings, ini, error))
        return NULL;
    return g_steal_pointer(&settings);
}

void qc_mes_settings_identify(QcMesSettings *settings, const char *station, gboolean simulated,
                              gboolean visual_only)
{
    for (; settings; settings = settings->check) {
        g_free(settings->handle);
        settings->handle = qc_cfx_handle(station, (simulated ? QC_CAVEAT_SIMULATED : 0) |
                                                      (visual_only ? QC_CAVEAT_VISUAL_ONLY : 0));
        settings->simulated = simulated;
    }
}

QcMesSettings *qc_mes_settings_copy(const QcMesSettings *settings)
{
    QcMesSettings *copy = g_memdup2(settings, sizeof *settings);
    copy->check = settings->check ? qc_mes_settings_copy(settings->check) : NULL;
    copy->handle = g_strdup(settings->handle);
    qc_mes_url_copy(copy, settings);
    for (gsize i = 0; i < G_N_ELEMENTS(text_keys); i++) {
        char **field = text_field(copy, &text_keys[i]);
        *field = g_strdup(*field);
    }
    return copy;
}

void qc_mes_settings_free(QcMesSettings *settings)
{
    if (!settings)
        return;
    qc_mes_settings_free(settings->check);
    qc_mes_url_clear(settings);
    for (gsize i = 0; i < G_N_ELEMENTS(text_keys); i++)
        g_free(*text_field(settings, &text_keys[i]));
    g_free(settings->handle);
    g_free(settings);
}
