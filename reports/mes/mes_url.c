#include "reports/mes/mes_url.h"

#include <string.h>

#include "reports/mes/transport.h"

void qc_mes_url_clear(QcMesSettings *settings)
{
    g_clear_pointer(&settings->url, g_free);
    g_clear_pointer(&settings->folder, g_free);
    g_clear_pointer(&settings->shown_url, g_free);
    g_clear_pointer(&settings->origin, g_free);
    g_clear_pointer(&settings->host, g_free);
    g_clear_pointer(&settings->address, g_free);
}

void qc_mes_url_copy(QcMesSettings *to, const QcMesSettings *from)
{
    to->url = g_strdup(from->url);
    to->scheme = from->scheme;
    to->folder = g_strdup(from->folder);
    to->shown_url = g_strdup(from->shown_url);
    to->origin = g_strdup(from->origin);
    to->host = g_strdup(from->host);
    to->port = from->port;
    to->address = g_strdup(from->address);
}

static const QcMesScheme *find_scheme(const char *url)
{
    const char *name = url[0] == '/' ? "file" : g_uri_peek_scheme(url);
    for (const QcMesScheme *scheme = qc_mes_schemes; scheme->name; scheme++)
        if (g_strcmp0(scheme->name, name) == 0)
            return scheme;
    return NULL;
}

static gboolean refuse_form(GError **error)
{
    g_autoptr(GString) forms = g_string_new(NULL);
    for (const QcMesScheme *scheme = qc_mes_schemes; scheme->name; scheme++) {
        const char *joint = scheme[1].name ? ", " : " or ";
        g_string_append_printf(forms, "%s%s://%s", forms->len ? joint : "", scheme->name,
                               scheme->form);
    }
    return qc_fail(error, QC_ERROR_INPUT, "the URL must be %s", forms->str);
}

static gboolean parse_folder(QcMesSettings *settings, const char *url, GError **error)
{
    g_autofree char *host = NULL;
    settings->folder = url[0] == '/' ? g_strdup(url) : g_filename_from_uri(url, &host, NULL);
    if (!settings->folder || (host && !g_str_equal(host, "localhost")))
        return qc_fail(error, QC_ERROR_INPUT,
                       "a drop folder is written file:///FOLDER; mount a network share first");
    settings->shown_url = g_strdup(settings->folder);
    settings->origin = g_strdup("file://");
    return TRUE;
}

/* A single name, such as a queue's or a CFX handle, loses the slash before it. A longer path keeps
 * it, as RabbitMQ's "/exchange/NAME" must. */
static gboolean parse_address(QcMesSettings *settings, GUri *uri, GError **error)
{
    const char *path = g_uri_get_path(uri);
    const char *start = *path && (path[1] == '/' || !strchr(path + 1, '/')) ? path + 1 : path;
    settings->address = g_uri_unescape_string(start, NULL);
    if (!settings->address || !*settings->address || !g_utf8_validate(settings->address, -1, NULL))
        return qc_fail(error, QC_ERROR_INPUT,
                       "an AMQP URL needs an address after the host, such as /exchange/NAME");
    if (g_uri_get_query(uri) || g_uri_get_fragment(uri))
        return qc_fail(error, QC_ERROR_INPUT,
                       "an AMQP URL takes no ? or #: virtual_host and the rest are keys of [mes]");
    return TRUE;
}

static gboolean parse_server(QcMesSettings *settings, const char *url, GError **error)
{
    const QcMesScheme *scheme = settings->scheme;
    g_autoptr(GUri) uri = g_uri_parse(url, G_URI_FLAGS_HAS_PASSWORD | G_URI_FLAGS_ENCODED, NULL);
    const char *host = uri ? g_uri_get_host(uri) : NULL;
    if (!host || !*host)
        return refuse_form(error);
    if (strpbrk(url, " \t\r\n"))
        return qc_fail(error, QC_ERROR_INPUT, "the URL holds a blank: write it as %%20");
    if (g_uri_get_password(uri) || (g_uri_get_user(uri) && !(scheme->takes & QC_TAKES_SSH)))
        return qc_fail(error, QC_ERROR_INPUT,
                       "the URL holds a login: use user, with password_file or password_env");
    settings->port = g_uri_get_port(uri) > 0 ? g_uri_get_port(uri) : scheme->port;
    settings->host = g_ascii_strdown(host, -1);
    settings->origin = g_strdup_printf("%s://%s:%d", scheme->name, settings->host, settings->port);
    settings->shown_url = g_uri_to_string_partial(uri, G_URI_HIDE_QUERY | G_URI_HIDE_FRAGMENT);
    return !(scheme->takes & QC_TAKES_AMQP) || parse_address(settings, uri, error);
}

gboolean qc_mes_url_parse(QcMesSettings *settings, const char *url, GError **error)
{
    settings->url = g_strdup(url);
    settings->scheme = find_scheme(url);
    if (!settings->scheme)
        return refuse_form(error);
    if (settings->scheme->ops->absence)
        return qc_fail(error, QC_ERROR_INPUT, "%s", settings->scheme->ops->absence);
    return (settings->scheme->port ? parse_server : parse_folder)(settings, url, error);
}
