#include "station/recipes/settings_pin.h"

#include "station/entry_text.h"
#include "station/recipes/signed_document.h"

#include <glib/gi18n.h>

#define KIND "settings"
#define SUBJECT "station"
#define ROUTE_CHECK "mes.check_"

/* Without what may be a secret. */
static void add_address(QcTerms *terms, QcIni *ini, const char *section, const char *key)
{
    const char *url = qc_ini_get(ini, section, key);
    g_autofree char *name = g_strconcat(section, ".", key, NULL);
    g_autoptr(GUri) uri =
        url ? g_uri_parse(url, G_URI_FLAGS_HAS_PASSWORD | G_URI_FLAGS_PARSE_RELAXED, NULL) : NULL;
    g_autofree char *shown =
        uri ? g_uri_to_string_partial(uri, G_URI_HIDE_PASSWORD | G_URI_HIDE_QUERY) : g_strdup(url);
    qc_terms_set(terms, name, url && *url ? shown : NULL);
}

/* What decides who answers, how soon, and about which station. The query may hold a secret. */
static void add_route_check(QcTerms *terms, QcIni *ini, const QcSettings *settings)
{
    const QcMesSettings *check = settings->mes->check;
    if (!check)
        return;
    const char *query = strchr(check->url, '?');
    g_autofree char *digest =
        query ? g_compute_checksum_for_string(G_CHECKSUM_SHA256, query, -1) : NULL;
    g_autofree char *short_digest = g_strndup(digest, 8);
    add_address(terms, ini, "mes", "check_url");
    qc_terms_set(terms, ROUTE_CHECK "query", short_digest);
    qc_terms_set(terms, ROUTE_CHECK "timeout", qc_ini_get(ini, "mes", "check_timeout"));
    qc_terms_set(terms, ROUTE_CHECK "proxy", check->proxy);
    qc_terms_set(terms, ROUTE_CHECK "ca_file", check->ca_file);
    qc_terms_set(terms, ROUTE_CHECK "tls_name", check->tls_name);
    qc_terms_set(terms, ROUTE_CHECK "virtual_host", check->virtual_host);
    qc_terms_set(terms, ROUTE_CHECK "station", settings->name);
}

static QcTerms *terms_of(const QcSettings *settings)
{
    static const char *const sections[] = { "lots",           "rails",
                                            "meters",         "trust",
                                            "sampling",       "sampling tightened",
                                            "sampling minor", "sampling minor tightened" };
    /* A copy, since reading a key marks it and threads share the original. */
    g_autoptr(QcIni) ini = qc_ini_parse("", qc_ini_text(settings->ini), NULL);
    QcTerms *terms = qc_terms_new();
    for (gsize i = 0; i < G_N_ELEMENTS(sections); i++)
        qc_terms_add_section(terms, "", ini, sections[i]);
    add_address(terms, ini, "mes", "url");
    qc_terms_set(terms, "mes.virtual_host", settings->mes->virtual_host);
    add_route_check(terms, ini, settings);
    qc_terms_set(terms, "plant.url", settings->plant->shown_url);
    qc_terms_set(terms, "plant.allow_simulated", settings->plant->allow_simulated ? "yes" : NULL);
    qc_terms_set(terms, "plant.pull", settings->plant->pull == QC_PULL_NOTHING ? "nothing" : NULL);
    qc_terms_set(terms, "mes.allow_simulated", settings->mes->allow_simulated ? "yes" : NULL);
    return terms;
}

static gboolean read_pin(const QcDocument *document, QcTerms **pin, GError **error)
{
    g_autoptr(JsonObject) body = qc_signed_body(document, error);
    if (!body)
        return FALSE;
    *pin = qc_terms_new();
    JsonObject *stored = qc_json_get_object(body, "settings");
    g_autoptr(GList) keys = stored ? json_object_get_members(stored) : NULL;
    for (GList *key = keys; key; key = key->next)
        qc_terms_set(*pin, key->data, qc_json_get_text(stored, key->data, NULL));
    return TRUE;
}

/* Leaves @pin NULL while nothing is pinned. */
static gboolean load_pin(QcStation *station, QcTerms **pin, GError **error)
{
    g_autoptr(GPtrArray) documents = qc_signed_list(station, KIND, SUBJECT, error);
    for (guint i = documents ? documents->len : 0; i-- > 0;)
        if (!((QcDocument *)documents->pdata[i])->merged)
            return read_pin(documents->pdata[i], pin, error);
    return documents != NULL;
}

static gboolean write_term(gpointer key, gpointer value, gpointer json)
{
    qc_json_string(json, key, value);
    return FALSE;
}

static gboolean store_pin(QcStation *station, QcTerms *terms, const char *reason, GError **error)
{
    QcJson body = qc_signed_begin(station, "released", reason);
    qc_json_begin_object(&body, "settings");
    g_tree_foreach(terms, write_term, &body);
    qc_json_end_object(&body);
    return qc_signed_store(station, KIND, SUBJECT, &body, error);
}

GArray *qc_settings_differences(QcStation *station, GError **error)
{
    g_autoptr(QcTerms) pin = NULL;
    g_autoptr(QcTerms) in_use = terms_of(qc_station_settings(station));
    return load_pin(station, &pin, error) ? qc_terms_compare(pin ? pin : in_use, in_use) : NULL;
}

gboolean qc_settings_mes_is_pinned(QcStation *station)
{
    g_autoptr(GArray) differences = qc_settings_differences(station, NULL);
    for (guint i = 0; differences && i < differences->len; i++)
        if (g_str_has_prefix(g_array_index(differences, QcDifference, i).key, "mes."))
            return FALSE;
    return differences != NULL;
}

gboolean qc_settings_release(QcStation *station, const char *reason, GError **error)
{
    if (!qc_station_allows(station, QC_MAY_SET_UP, error))
        return FALSE;
    g_autofree char *why = qc_entry_reason(reason, _("a reason"), error);
    g_autoptr(QcTerms) in_use = terms_of(qc_station_settings(station));
    return why && store_pin(station, in_use, why, error);
}

gboolean qc_settings_ensure_pin(QcStation *station, gboolean *pinned, GError **error)
{
    g_autoptr(QcTerms) pin = NULL;
    gboolean has_accounts = FALSE;
    if (!load_pin(station, &pin, error) || !qc_station_has_accounts(station, &has_accounts, error))
        return FALSE;
    if (pinned)
        *pinned = pin || has_accounts;
    if (pin || !has_accounts)
        return TRUE;
    g_autoptr(QcTerms) in_use = terms_of(qc_station_settings(station));
    return store_pin(station, in_use, NULL, error);
}

gboolean qc_settings_renew_pin(QcStation *station, const QcSettings *settings,
                               const QcSettings *before, const char *reason, GError **error)
{
    g_autoptr(QcTerms) pin = NULL;
    if (!load_pin(station, &pin, error))
        return FALSE;
    if (!pin)
        return TRUE;
    g_autoptr(QcTerms) old = before ? terms_of(before) : g_tree_ref(pin);
    g_autoptr(QcTerms) new = terms_of(settings);
    g_autoptr(GArray) changes = qc_terms_compare(old, new);
    for (guint i = 0; i < changes->len; i++) {
        const QcDifference *change = &g_array_index(changes, QcDifference, i);
        qc_terms_set(pin, change->key, change->now);
    }
    return changes->len == 0 || store_pin(station, pin, reason, error);
}

gboolean qc_settings_require_route_check(QcStation *station, GError **error)
{
    g_autoptr(QcTerms) pin = NULL;
    if (!load_pin(station, &pin, error))
        return FALSE;
    const char *url = pin ? g_tree_lookup(pin, ROUTE_CHECK "url") : NULL;
    if (!url)
        return TRUE;
    g_autoptr(QcTerms) in_use = terms_of(qc_station_settings(station));
    g_autoptr(GArray) differences = qc_terms_compare(pin, in_use);
    for (guint i = 0; i < differences->len; i++) {
        const char *key = g_array_index(differences, QcDifference, i).key;
        if (g_str_has_prefix(key, ROUTE_CHECK))
            return qc_fail(error, QC_ERROR_REFUSED,
                           _("this station must ask %s before each test, but these settings "
                             "change %s, which takes an engineer's release"),
                           url, key);
    }
    return TRUE;
}

gboolean qc_settings_find_departures(QcStation *station, QcDepartures *departures, GError **error)
{
    g_autoptr(GArray) differences = qc_settings_differences(station, error);
    if (differences && differences->len > 0) {
        g_autoptr(QcTerms) in_use = terms_of(qc_station_settings(station));
        g_autofree char *keys = qc_differences_name(differences, 0);
        qc_departures_add(departures, "settings", keys, in_use);
    }
    return differences != NULL;
}
