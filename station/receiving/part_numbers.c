#include "station/receiving/part_numbers.h"

#include "common/json_reader.h"
#include "common/text.h"
#include "db/chain/documents.h"
#include "station/recipes/choice.h"
#include "station/recipes/revisions.h"
#include "tests_seq/profile/profile.h"

#include <glib/gi18n.h>
#include <string.h>

#define DOCUMENT_KIND "part_number"

struct QcPartNumbers {
    QcStation *station;
    GStrv modules;
    /* From a number as compared to a module's id. */
    GHashTable *listed, *also_listed, *answered;
    GHashTable *unsaved; /* the same from a number as written */
};

/* A GTIN and an ERP's material number are padded with zeros to whatever length is wanted. */
static char *key_of(const char *number)
{
    g_autofree char *name = qc_text_name(number);
    gboolean all_digits = !name[strspn(name, "0123456789")];
    return g_strdup(name + (all_digits ? strspn(name, "0") : 0));
}

static GHashTable *new_table(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

static void list_number(QcPartNumbers *parts, const char *number, const char *module)
{
    char *key = key_of(number);
    const char *earlier = g_hash_table_lookup(parts->listed, key);
    g_hash_table_insert(earlier && !g_str_equal(earlier, module) ? parts->also_listed
                                                                 : parts->listed,
                        key, g_strdup(module));
}

static gboolean load_answers(QcPartNumbers *parts, GError **error)
{
    g_autoptr(GPtrArray) answers =
        qc_db_document_list(qc_station_db(parts->station), DOCUMENT_KIND, NULL,
                            qc_station_settings(parts->station)->simulated, error);
    for (guint i = 0; answers && i < answers->len; i++) {
        const QcDocument *answer = answers->pdata[i];
        g_autoptr(JsonObject) body = qc_json_parse_object(answer->body);
        g_hash_table_insert(parts->answered, key_of(answer->subject),
                            g_strdup(qc_json_get_text(body, "module", NULL)));
    }
    return answers != NULL;
}

QcPartNumbers *qc_part_numbers_load(QcStation *station, GError **error)
{
    GStrv modules = station ? qc_recipe_modules(station, error) : qc_profile_list();
    if (!modules)
        return NULL;
    g_autoptr(QcPartNumbers) parts = g_new0(QcPartNumbers, 1);
    *parts =
        (QcPartNumbers){ station, modules, new_table(), new_table(), new_table(), new_table() };
    for (char **module = parts->modules; *module; module++) {
        /* A faulty profile still answers to its id, and its fault shows when it is used. */
        const QcProfile *profile = qc_parsed_keep_profile(qc_profile_load(*module, NULL, NULL));
        if (!profile && station)
            profile = qc_recipe_profile(station, *module, NULL);
        list_number(parts, *module, *module);
        for (char **number = profile ? profile->part_numbers : NULL; number && *number; number++)
            list_number(parts, *number, *module);
    }
    return !station || load_answers(parts, error) ? g_steal_pointer(&parts) : NULL;
}

void qc_part_numbers_free(QcPartNumbers *parts)
{
    if (!parts)
        return;
    g_hash_table_unref(parts->listed);
    g_hash_table_unref(parts->also_listed);
    g_hash_table_unref(parts->answered);
    g_hash_table_unref(parts->unsaved);
    g_strfreev(parts->modules);
    g_free(parts);
}

static const char *module_of_id(const QcPartNumbers *parts, const char *id)
{
    for (char **module = parts->modules; *module; module++)
        if (g_ascii_strcasecmp(*module, id) == 0)
            return *module;
    return NULL;
}

static gboolean refuse_unknown(const QcPartNumbers *parts, const char *number, GError **error)
{
    g_autofree char *shown = qc_text_excerpt(number);
    const char *nearest = qc_text_nearest(number, (const char *const *)parts->modules);
    if (nearest)
        return qc_fail(error, QC_ERROR_NOT_FOUND,
                       _("part \"%s\" has no profile; the nearest is %s"), shown, nearest);
    return qc_fail(error, QC_ERROR_NOT_FOUND,
                   _("part \"%s\" has no profile, and is among no profile's part_numbers"), shown);
}

char *qc_part_numbers_find(const QcPartNumbers *parts, const char *const *numbers, GError **error)
{
    const char *found = NULL, *answer = NULL;
    for (const char *const *number = numbers; *number; number++) {
        g_autofree char *key = key_of(*number);
        const char *own = module_of_id(parts, *number);
        const char *module = own ? own : g_hash_table_lookup(parts->listed, key);
        const char *rival = own ? NULL : g_hash_table_lookup(parts->also_listed, key);
        if (module && found && !g_str_equal(module, found))
            rival = found;
        if (rival) {
            qc_fail(error, QC_ERROR_INPUT,
                    _("part \"%s\" may be %s or %s; see the part_numbers of both profiles"),
                    numbers[0], rival, module);
            return NULL;
        }
        found = module ? module : found;
        answer = answer ? answer : g_hash_table_lookup(parts->answered, key);
    }
    if (!found && !answer)
        refuse_unknown(parts, numbers[0], error);
    return g_strdup(found ? found : answer);
}

gboolean qc_part_numbers_remember(QcPartNumbers *parts, const char *number, const char *module,
                                  GError **error)
{
    const char *id = module_of_id(parts, module);
    g_autofree char *key = key_of(number);
    const char *listed = g_hash_table_lookup(parts->listed, key);
    if (!id)
        return refuse_unknown(parts, module, error);
    if (listed)
        return g_str_equal(listed, id) ||
               qc_fail(error, QC_ERROR_REFUSED, _("part \"%s\" is %s by that module's profile"),
                       number, listed);
    if (!g_strcmp0(g_hash_table_lookup(parts->answered, key), id))
        return TRUE;
    g_hash_table_insert(parts->answered, g_steal_pointer(&key), g_strdup(id));
    g_hash_table_insert(parts->unsaved, g_strdup(number), g_strdup(id));
    return TRUE;
}

gboolean qc_part_numbers_save(QcPartNumbers *parts, GError **error)
{
    GHashTableIter answers;
    gpointer number, module;
    g_hash_table_iter_init(&answers, parts->unsaved);
    while (g_hash_table_iter_next(&answers, &number, &module)) {
        g_autoptr(GString) body = g_string_new(NULL);
        QcJson json = { body };
        qc_json_begin_object(&json, NULL);
        qc_json_string(&json, "module", module);
        qc_json_end_object(&json);
        if (!qc_station_add_document(parts->station, DOCUMENT_KIND, number, body->str, NULL, error))
            return FALSE;
        g_hash_table_iter_remove(&answers);
    }
    return TRUE;
}
