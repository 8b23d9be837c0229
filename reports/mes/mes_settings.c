#include "reports/mes/mes_settings.h"

#include <string.h>

#define SECTION "mes"
#define DEFAULT_TIMEOUT_S 20

const char *const qc_mes_format_names[] = { "json", "b2mml", "cfx", NULL };
const char *const qc_mes_per_names[] = { "unit", "lot", NULL };

#define ON_WEB (1U << QC_MES_HTTP | 1U << QC_MES_HTTPS)
#define ON_TLS (1U << QC_MES_HTTPS)
#define ON_SFTP (1U << QC_MES_SFTP)
#define AT(member) G_STRUCT_OFFSET(QcMesSettings, member)

typedef struct {
    const char *key;
    glong offset;
    guint schemes; /* where the key has an effect */
    gboolean is_path;
    gboolean is_credential; /* belongs to one server */
} TextKey;

static const TextKey text_keys[] = {
    { "token_file", AT(token.file), ON_WEB, TRUE, TRUE },
    { "token_env", AT(token.env), ON_WEB, FALSE, TRUE },
    { "user", AT(user), ON_WEB | ON_SFTP, FALSE, TRUE },
    { "password_file", AT(password.file), ON_WEB | ON_SFTP, TRUE, TRUE },
    { "password_env", AT(password.env), ON_WEB | ON_SFTP, FALSE, TRUE },
    { "ca_file", AT(ca_file), ON_WEB, TRUE, FALSE },
    { "client_cert", AT(client_cert), ON_TLS, TRUE, TRUE },
    { "client_key", AT(client_key), ON_TLS, TRUE, TRUE },
    { "ssh_key", AT(ssh_key), ON_SFTP, TRUE, TRUE },
    { "known_hosts", AT(known_hosts), ON_SFTP, TRUE, FALSE },
    { "key_password_file", AT(key_password.file), ON_TLS | ON_SFTP, TRUE, TRUE },
    { "key_password_env", AT(key_password.env), ON_TLS | ON_SFTP, FALSE, TRUE },
    { "receipt", AT(receipt), ON_WEB, FALSE, TRUE },
    { "proxy", AT(proxy), ON_WEB | ON_SFTP, FALSE, FALSE },
    { "proxy_user", AT(proxy_user), ON_WEB | ON_SFTP, FALSE, FALSE },
    { "proxy_password_file", AT(proxy_password.file), ON_WEB | ON_SFTP, TRUE, FALSE },
    { "proxy_password_env", AT(proxy_password.env), ON_WEB | ON_SFTP, FALSE, FALSE },
};

static const struct {
    const char *name;
    QcMesScheme scheme;
    int port;
} schemes[] = { { "http", QC_MES_HTTP, 80 },
                { "https", QC_MES_HTTPS, 443 },
                { "sftp", QC_MES_SFTP, 22 } };

static char **text_field(QcMesSettings *settings, const TextKey *key)
{
    return G_STRUCT_MEMBER_P(settings, key->offset);
}

gboolean qc_secret_source_is_set(const QcSecretSource *source)
{
    return source->file || source->env;
}

static void clear_url(QcMesSettings *settings)
{
    g_clear_pointer(&settings->url, g_free);
    g_clear_pointer(&settings->folder, g_free);
    g_clear_pointer(&settings->shown_url, g_free);
    g_clear_pointer(&settings->origin, g_free);
}

static gboolean parse_folder(QcMesSettings *settings, const char *url, GError **error)
{
    g_autofree char *host = NULL;
    settings->folder = url[0] == '/' ? g_strdup(url) : g_filename_from_uri(url, &host, NULL);
    if (!settings->folder || (host && !g_str_equal(host, "localhost")))
        return qc_fail(error, QC_ERROR_INPUT,
                       "a drop folder is written file:///FOLDER; mount a network share first");
    settings->scheme = QC_MES_FOLDER;
    settings->shown_url = g_strdup(settings->folder);
    settings->origin = g_strdup("file://");
    return TRUE;
}

/* Messages never quote the URL, since a mistaken one may hold a password. */
static gboolean parse_url(QcMesSettings *settings, const char *url, GError **error)
{
    settings->url = g_strdup(url);
    if (url[0] == '/' || g_ascii_strncasecmp(url, "file:", 5) == 0)
        return parse_folder(settings, url, error);

    g_autoptr(GUri) uri = g_uri_parse(url, G_URI_FLAGS_HAS_PASSWORD | G_URI_FLAGS_ENCODED, NULL);
    const char *host = uri ? g_uri_get_host(uri) : NULL;
    for (gsize i = 0; host && *host && i < G_N_ELEMENTS(schemes); i++) {
        if (!g_str_equal(g_uri_get_scheme(uri), schemes[i].name))
            continue;
        if (strpbrk(url, " \t\r\n"))
            return qc_fail(error, QC_ERROR_INPUT, "the URL holds a blank: write it as %%20");
        if (g_uri_get_password(uri) || (g_uri_get_user(uri) && schemes[i].scheme != QC_MES_SFTP))
            return qc_fail(error, QC_ERROR_INPUT,
                           "the URL holds a login: use user, with password_file or password_env");
        int port = g_uri_get_port(uri) > 0 ? g_uri_get_port(uri) : schemes[i].port;
        g_autofree char *lower_host = g_ascii_strdown(host, -1);
        settings->scheme = schemes[i].scheme;
        settings->origin = g_strdup_printf("%s://%s:%d", schemes[i].name, lower_host, port);
        settings->shown_url = g_uri_to_string_partial(uri, G_URI_HIDE_QUERY | G_URI_HIDE_FRAGMENT);
        return TRUE;
    }
    return qc_fail(error, QC_ERROR_INPUT,
                   "the URL must be http://HOST/..., https://HOST/..., sftp://HOST/FOLDER or "
                   "file:///FOLDER");
}

gboolean qc_mes_settings_set_url(QcMesSettings *settings, const char *url, GError **error)
{
    QcMesSettings parsed = { 0 };
    if (!parse_url(&parsed, url, error)) {
        clear_url(&parsed);
        return FALSE;
    }
    if (settings->origin && !g_str_equal(settings->origin, parsed.origin))
        for (gsize i = 0; i < G_N_ELEMENTS(text_keys); i++)
            if (text_keys[i].is_credential)
                g_clear_pointer(text_field(settings, &text_keys[i]), g_free);
    settings->diverted |= g_strcmp0(settings->shown_url, parsed.shown_url) != 0;
    clear_url(settings);
    settings->url = parsed.url;
    settings->scheme = parsed.scheme;
    settings->folder = parsed.folder;
    settings->shown_url = parsed.shown_url;
    settings->origin = parsed.origin;
    return TRUE;
}

/* Relative paths start at the station file, so that a timer and the app find the same files. */
static char *resolve_path(const QcIni *ini, const char *path)
{
    if (g_str_has_prefix(path, "~/"))
        return g_build_filename(g_get_home_dir(), path + 2, NULL);
    g_autofree char *file = g_canonicalize_filename(qc_ini_name(ini), NULL);
    g_autofree char *folder = g_path_get_dirname(file);
    return g_canonicalize_filename(path, folder);
}

static gboolean read_text_keys(QcMesSettings *settings, QcIni *ini, GError **error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(text_keys); i++) {
        const TextKey *key = &text_keys[i];
        const char *value = qc_ini_get(ini, SECTION, key->key);
        if (!value || !*value)
            continue;
        if (settings->url && !(key->schemes & 1U << settings->scheme))
            return qc_ini_fail(ini, SECTION, key->key, error,
                               "%s has no effect with this kind of url", key->key);
        *text_field(settings, key) = key->is_path ? resolve_path(ini, value) : g_strdup(value);
    }
    return TRUE;
}

static gboolean check_secret(QcIni *ini, const char *name, const QcSecretSource *source,
                             GError **error)
{
    g_autofree char *env_key = g_strconcat(name, "_env", NULL);
    if (qc_ini_has(ini, SECTION, name))
        return qc_ini_fail(ini, SECTION, name, error,
                           "secrets stay out of this file: use %s_file or %s", name, env_key);
    if (source->file && source->env)
        return qc_ini_fail(ini, SECTION, env_key, error, "give %s_file or %s, not both", name,
                           env_key);
    if (source->env && !g_regex_match_simple("^[A-Za-z_][A-Za-z0-9_]*$", source->env, 0, 0))
        return qc_ini_fail(ini, SECTION, env_key, error,
                           "%s takes the name of an environment variable, with no $", env_key);
    return TRUE;
}

static gboolean check_logins(const QcMesSettings *settings, QcIni *ini, GError **error)
{
    gboolean web = (ON_WEB & 1U << settings->scheme) != 0;
    gboolean has_password = qc_secret_source_is_set(&settings->password);
    if (settings->user && qc_secret_source_is_set(&settings->token))
        return qc_ini_fail(ini, SECTION, "user", error, "give a token or a user, not both");
    if (web && has_password != (settings->user != NULL))
        return qc_ini_fail(ini, SECTION, "user", error,
                           "basic authentication needs user, and password_file or password_env");
    if (settings->scheme == QC_MES_SFTP && !has_password && !settings->ssh_key)
        return qc_ini_fail(ini, SECTION, "url", error,
                           "SFTP needs ssh_key, password_file or password_env");
    if (settings->client_key && !settings->client_cert)
        return qc_ini_fail(ini, SECTION, "client_key", error, "client_key needs client_cert");
    if (settings->proxy && strchr(settings->proxy, '@'))
        return qc_ini_fail(ini, SECTION, "proxy", error,
                           "the proxy's URL holds a login: use proxy_user, with "
                           "proxy_password_file or proxy_password_env");
    if (qc_secret_source_is_set(&settings->proxy_password) && !settings->proxy_user)
        return qc_ini_fail(ini, SECTION, "proxy", error, "the proxy's password needs proxy_user");
    return TRUE;
}

static gboolean read_section(QcMesSettings *settings, QcIni *ini, GError **error)
{
    g_autoptr(GError) cause = NULL;
    const char *url = qc_ini_get(ini, SECTION, "url");
    if (url && *url && !qc_mes_settings_set_url(settings, url, &cause))
        return qc_ini_fail(ini, SECTION, "url", error, "%s", cause->message);
    settings->diverted = FALSE;

    guint format = QC_MES_JSON, per = QC_MES_PER_UNIT;
    if (!qc_ini_get_choice(ini, SECTION, "format", qc_mes_format_names, &format, error) ||
        !qc_ini_get_choice(ini, SECTION, "per", qc_mes_per_names, &per, error))
        return FALSE;
    settings->format = format;
    settings->per = per;
    return qc_ini_get_bool(ini, SECTION, "allow_simulated", &settings->allow_simulated, error) &&
           qc_ini_get_bool(ini, SECTION, "backfill", &settings->backfill, error) &&
           qc_ini_get_quantity(ini, SECTION, "timeout", "s", 0.1, 3600, &settings->timeout_s,
                               error) &&
           read_text_keys(settings, ini, error) &&
           check_secret(ini, "token", &settings->token, error) &&
           check_secret(ini, "password", &settings->password, error) &&
           check_secret(ini, "key_password", &settings->key_password, error) &&
           check_secret(ini, "proxy_password", &settings->proxy_password, error) &&
           check_logins(settings, ini, error);
}

QcMesSettings *qc_mes_settings_read(QcIni *ini, GError **error)
{
    g_autoptr(QcMesSettings) settings = g_new0(QcMesSettings, 1);
    settings->backfill = TRUE;
    settings->timeout_s = DEFAULT_TIMEOUT_S;
    if (ini && !read_section(settings, ini, error))
        return NULL;
    return g_steal_pointer(&settings);
}

QcMesSettings *qc_mes_settings_copy(const QcMesSettings *settings)
{
    QcMesSettings *copy = g_memdup2(settings, sizeof *settings);
    copy->url = g_strdup(settings->url);
    copy->folder = g_strdup(settings->folder);
    copy->shown_url = g_strdup(settings->shown_url);
    copy->origin = g_strdup(settings->origin);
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
    clear_url(settings);
    for (gsize i = 0; i < G_N_ELEMENTS(text_keys); i++)
        g_free(*text_field(settings, &text_keys[i]));
    g_free(settings);
}
