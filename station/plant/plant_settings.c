#include "station/plant/plant_settings.h"

#include "common/child_environment.h"
#include "common/ini/ini_path.h"

#include <glib/gi18n.h>

#include "db/plant/hub_link.h"
#include "reports/mes/secrets.h"

#define SECTION "plant"
#define DAY_S 86400

void qc_plant_settings_free(QcPlantSettings *settings)
{
    if (!settings)
        return;
    g_free(settings->url);
    g_free(settings->shown_url);
    g_free(settings->password.file);
    g_free(settings->password.env);
    g_free(settings->ca_file);
    g_free(settings);
}

static void add_plain_parameters(GString *shown, const char *query)
{
    g_auto(GStrv) parameters = g_strsplit(query, "&", -1);
    char separator = '?';
    for (char **each = parameters; *each; each++) {
        g_autofree char *name = g_uri_unescape_segment(*each, strchr(*each, '='), NULL);
        /* What follows a password may be the rest of one that has an & in it. */
        if (!name || strcasestr(name, "password"))
            return;
        g_string_append_printf(shown, "%c%s", separator, *each);
        separator = '&';
    }
}

/* As libpq reads it, the login ends at an @ before the first slash. */
static char *without_password(const char *url, const char *login)
{
    const char *at = strchr(login, '@'), *host = at ? at + 1 : login;
    GString *shown = g_string_new_len(url, login - url);
    if (at)
        g_string_append_printf(shown, "%.*s@", (int)strcspn(login, ":@"), login);
    gsize place_length = strcspn(host, "?");
    g_string_append_len(shown, host, (gssize)place_length);
    if (host[place_length])
        add_plain_parameters(shown, host + place_length + 1);
    return g_string_free(shown, FALSE);
}

/* Messages never quote the URL. Where libpq would take part of a password for the host or the
 * database, its own messages would show that part, so such a URL is refused. */
static gboolean set_url(QcPlantSettings *settings, const char *url, GError **error)
{
    if (!g_str_has_prefix(url, "postgresql://") && !g_str_has_prefix(url, "postgres://"))
        return qc_fail(error, QC_ERROR_INPUT,
                       _("the hub's address has the form postgresql://USER@HOST/DATABASE"));
    const char *login = strstr(url, "://") + strlen("://"), *at = strchr(login, '@');
    if (strpbrk(url, " \t\r\n") ||
        (at && (strchr(at + 1, '@') || at > login + strcspn(login, "/?"))))
        return qc_fail(error, QC_ERROR_INPUT,
                       _("in the hub's address, write a blank, and an @, / or ? of a name or "
                         "password, as a percent sign and its code; or use password_file"));
    settings->url = g_strdup(url);
    settings->shown_url = without_password(url, login);
    return TRUE;
}

static char *read_path(QcIni *ini, const char *key)
{
    return qc_ini_resolve_path(ini, qc_ini_get(ini, SECTION, key));
}

static gboolean read_login(QcPlantSettings *settings, QcIni *ini, GError **error)
{
    g_autoptr(GError) failure = NULL;
    g_autofree char *url = qc_ini_dup(ini, SECTION, "url");
    settings->password = (QcSecretSource){ read_path(ini, "password_file"),
                                           qc_ini_dup(ini, SECTION, "password_env") };
    qc_child_environment_withhold(settings->password.env);
    settings->ca_file = read_path(ini, "ca_file");
    if (url && !set_url(settings, url, &failure))
        return qc_ini_fail(ini, SECTION, "url", error, "%s", failure->message);
    if (qc_ini_has(ini, SECTION, "password"))
        return qc_ini_fail(ini, SECTION, "password", error,
                           _("secrets stay out of this file: use password_file or password_env"));
    return !settings->password.file || !settings->password.env ||
           qc_ini_fail(ini, SECTION, "password_env", error,
                       _("give password_file or password_env, not both"));
}

QcPlantSettings *qc_plant_settings_read(QcIni *ini, GError **error)
{
    static const char *const scopes[] = { "everything", "decisions", "nothing", NULL };
    g_autoptr(QcPlantSettings) plant = g_new(QcPlantSettings, 1);
    *plant = (QcPlantSettings){ .timeout_s = 10, .interval_s = 10, .stale_after_s = 600 };
    gboolean read =
        read_login(plant, ini, error) &&
        qc_ini_get_bool(ini, SECTION, "allow_simulated", &plant->allow_simulated, error) &&
        qc_ini_get_choice(ini, SECTION, "pull", scopes, &plant->pull, error) &&
        qc_ini_get_quantity(ini, SECTION, "timeout", "s", 0.1, 3600, &plant->timeout_s, error) &&
        qc_ini_get_quantity(ini, SECTION, "interval", "s", 0.1, DAY_S, &plant->interval_s, error) &&
        qc_ini_get_quantity(ini, SECTION, "stale_after", "s", 1, 31 * DAY_S, &plant->stale_after_s,
                            error);
    return read ? g_steal_pointer(&plant) : NULL;
}

QcPlantSettings *qc_plant_settings_redirect(const QcPlantSettings *settings, const char *url,
                                            GError **error)
{
    g_autoptr(QcPlantSettings) copy = g_memdup2(settings, sizeof *settings);
    gboolean same = !url || g_strcmp0(url, settings->url) == 0;
    copy->url = copy->shown_url = NULL;
    copy->password = (QcSecretSource){ g_strdup(same ? settings->password.file : NULL),
                                       g_strdup(same ? settings->password.env : NULL) };
    copy->ca_file = g_strdup(settings->ca_file);
    url = url ?: settings->url;
    return !url || set_url(copy, url, error) ? g_steal_pointer(&copy) : NULL;
}

gboolean qc_plant_require_url(const QcPlantSettings *settings, GError **error)
{
    return settings->url ||
           qc_fail(error, QC_ERROR_INPUT,
                   _("no hub is configured: set url in the station file's [plant]"));
}

QcHub *qc_plant_connect(const QcPlantSettings *settings, const char *session_name,
                        GCancellable *stop, GError **error)
{
    if (!qc_plant_require_url(settings, error))
        return NULL;
    g_autoptr(QcSecrets) secrets =
        qc_secrets_load(&(QcMesSettings){ .password = settings->password }, error);
    return secrets
               ? qc_hub_connect(&(QcHubLogin){ settings->url, secrets->password, settings->ca_file,
                                               session_name, settings->timeout_s, stop },
                                error)
               : NULL;
}
