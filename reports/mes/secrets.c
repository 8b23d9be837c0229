#include "reports/mes/secrets.h"

#include <glib/gi18n.h>
#include <string.h>

#include "common/json_writer.h"
#include "common/text.h"

#define MAX_SECRET_BYTES (QC_SECRET_MAX_DISGUISED / 3)
#define MIN_QUERY_SECRET 8 /* shorter values, such as line=2, would blank ordinary words */

static void wipe(gpointer secret)
{
    if (secret)
        explicit_bzero(secret, strlen(secret));
    g_free(secret);
}

/* As the secret's own file may have been saved by Notepad, it is decoded like any other text. */
static char *read_source(const QcSecretSource *source, GError **error)
{
    if (source->env)
        return g_strdup(g_getenv(source->env) ? g_getenv(source->env) : "");
    g_autoptr(QcText) text = qc_text_load(source->file, MAX_SECRET_BYTES, NULL, error);
    return text ? g_steal_pointer(&text->utf8) : NULL;
}

static gboolean load(const QcSecretSource *source, const char *name, char **secret, GError **error)
{
    if (!qc_secret_source_is_set(source))
        return TRUE;
    *secret = read_source(source, error);
    if (!*secret) {
        g_prefix_error(error, "%s_file: ", name);
        return FALSE;
    }
    gsize length = strlen(*secret);
    while (length > 0 && strchr("\r\n", (*secret)[length - 1]))
        (*secret)[--length] = '\0';

    /* The variable is not named: a secret pasted there by mistake would be printed. */
    g_autofree char *place =
        source->env ? g_strdup_printf(_("the variable in %s_env"), name) : g_strdup(source->file);
    if (length == 0)
        return qc_fail(error, QC_ERROR_INPUT, _("%s is empty or not set"), place);
    for (gsize i = 0; i < length; i++)
        if (g_ascii_iscntrl((*secret)[i]) || length > MAX_SECRET_BYTES)
            return qc_fail(error, QC_ERROR_INPUT, _("%s must hold the secret alone, on one line"),
                           place);
    return TRUE;
}

static void add_disguises(QcSecrets *secrets, const char *user, const char *secret)
{
    if (!secret || !*secret)
        return;
    if (user) {
        char *login = g_strconcat(user, ":", secret, NULL);
        g_ptr_array_add(secrets->disguises, g_base64_encode((guchar *)login, strlen(login)));
        wipe(login);
    }
    g_ptr_array_add(secrets->disguises, g_uri_escape_string(secret, NULL, FALSE));
    g_ptr_array_add(secrets->disguises, g_markup_escape_text(secret, -1));

    g_autoptr(GString) quoted = g_string_new(NULL);
    qc_json_string(&(QcJson){ .out = quoted }, NULL, secret);
    g_ptr_array_add(secrets->disguises, g_strndup(quoted->str + 1, quoted->len - 2));
    g_string_replace(quoted, "/", "\\/", 0);
    g_ptr_array_add(secrets->disguises, g_strndup(quoted->str + 1, quoted->len - 2));
    g_ptr_array_add(secrets->disguises, g_strdup(secret));
}

static void add_query_values(QcSecrets *secrets, const char *url)
{
    const char *query = url ? strchr(url, '?') : NULL;
    g_auto(GStrv) words = g_strsplit(query ? query + 1 : "", "&", -1);
    for (char **word = words; *word; word++) {
        const char *value = strchr(*word, '=') ? strchr(*word, '=') + 1 : *word;
        if (strlen(value) >= MIN_QUERY_SECRET)
            g_ptr_array_add(secrets->disguises, g_strdup(value));
    }
}

QcSecrets *qc_secrets_load(const QcMesSettings *settings, GError **error)
{
    g_autoptr(QcSecrets) secrets = g_new0(QcSecrets, 1);
    secrets->disguises = g_ptr_array_new_with_free_func(wipe);
    if (!load(&settings->token, "token", &secrets->token, error) ||
        !load(&settings->password, "password", &secrets->password, error) ||
        !load(&settings->key_password, "key_password", &secrets->key_password, error) ||
        !load(&settings->proxy_password, "proxy_password", &secrets->proxy_password, error))
        return NULL;
    if (secrets->token)
        g_strstrip(secrets->token);
    add_disguises(secrets, NULL, secrets->token);
    add_disguises(secrets, settings->user, secrets->password);
    add_disguises(secrets, NULL, secrets->key_password);
    add_disguises(secrets, settings->proxy_user, secrets->proxy_password);
    add_query_values(secrets, settings->url);
    return g_steal_pointer(&secrets);
}

void qc_secrets_free(QcSecrets *secrets)
{
    if (!secrets)
        return;
    wipe(secrets->token);
    wipe(secrets->password);
    wipe(secrets->key_password);
    wipe(secrets->proxy_password);
    g_ptr_array_unref(secrets->disguises);
    g_free(secrets);
}

static gsize secret_length_at(const QcSecrets *secrets, const char *text)
{
    gsize longest = 0;
    for (guint i = 0; i < secrets->disguises->len; i++)
        if (g_str_has_prefix(text, secrets->disguises->pdata[i]))
            longest = MAX(longest, strlen(secrets->disguises->pdata[i]));
    return longest;
}

char *qc_secrets_blank(const QcSecrets *secrets, const char *bytes, gsize size, glong limit)
{
    g_autofree char *text = g_utf8_make_valid(bytes, (gssize)size);
    GString *line = g_string_new(NULL);
    const char *at = text;
    for (glong count = 0; *at && count < limit;) {
        gsize hidden = secret_length_at(secrets, at);
        gunichar letter = g_utf8_get_char(at);
        if (hidden)
            g_string_append(line, "[secret]");
        else if (!g_unichar_iscntrl(letter) && letter != ' ')
            g_string_append_unichar(line, letter);
        else if (line->len > 0 && line->str[line->len - 1] != ' ')
            g_string_append_c(line, ' ');
        count += hidden ? (glong)hidden : 1;
        at = hidden ? at + hidden : g_utf8_next_char(at);
    }
    if (*at)
        g_string_append(line, "...");
    return g_strchomp(g_string_free(line, FALSE));
}
