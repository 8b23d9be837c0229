#include "station/recipes/revisions.h"

#include "common/files/resource.h"
#include "station/entry_text.h"
#include "station/recipes/settings_pin.h"
#include "station/recipes/signed_document.h"

#include <glib/gi18n.h>

#define KIND "recipe"
#define WITHDRAWN "withdrawn"

const char *const qc_recipe_origin_names[] = { "shipped", "not_reviewed", "released", NULL };

void qc_revision_free(QcRevision *revision)
{
    if (!revision)
        return;
    g_clear_pointer(&revision->recipe, qc_recipe_unref);
    qc_stamp_clear(&revision->made);
    qc_stamp_clear(&revision->withdrawn);
    g_free(revision->id);
    g_free(revision->reason);
    g_free(revision->withdrawal_reason);
    g_free(revision);
}

/* @path gets its name among the resources. */
static char *shipped_text(const char *folder, const char *name, char **path)
{
    g_auto(GStrv) files = qc_resource_list(folder);
    g_autofree char *wanted = g_strconcat(name, ".ini", NULL);
    for (char **file = files; *file; file++)
        if (g_ascii_strcasecmp(*file, wanted) == 0)
            return qc_resource_text(*path = g_build_filename(folder, *file, NULL));
    return NULL;
}

const QcSequence *qc_sequence_shipped(const char *name)
{
    g_autofree char *path = NULL;
    g_autofree char *text = shipped_text("sequences", name, &path);
    return text ? qc_parsed_sequence(path, text, NULL) : NULL;
}

static QcRecipe *with_shipped_sequence(const char *name, const char *profile_text)
{
    const QcProfile *profile = qc_parsed_profile(name, profile_text, NULL);
    return qc_recipe_new(profile, qc_sequence_shipped("default"), qc_profile_usual_bus(profile),
                         qc_profile_usual_supply(profile));
}

static void add_shipped(GPtrArray *history, const char *module)
{
    g_autofree char *path = NULL;
    g_autofree char *text = shipped_text("modules", module, &path);
    if (!text)
        return;
    QcRevision shipped = { g_strdup(""), with_shipped_sequence(path, text) };
    g_ptr_array_add(history, g_memdup2(&shipped, sizeof shipped));
}

static gboolean add_revision(GPtrArray *history, const QcDocument *document, JsonObject *body,
                             QcRecipeOrigin origin, GError **error)
{
    QcRevision *revision = g_new0(QcRevision, 1);
    g_ptr_array_add(history, revision);
    revision->id = g_strdup(document->id);
    revision->origin = origin;
    revision->number = (guint)CLAMP(qc_json_get_number(body, "revision", 0), 0, G_MAXINT);
    revision->made = qc_stamp_copy(&document->stamp);
    revision->reason = g_strdup(qc_json_get_text(body, "reason", NULL));
    revision->recipe = qc_recipe_read_json(body, error);
    return revision->recipe != NULL;
}

static void mark_withdrawn(GPtrArray *history, const QcDocument *document, JsonObject *body)
{
    for (guint i = 0; i < history->len; i++) {
        QcRevision *revision = history->pdata[i];
        if (revision->withdrawn.who ||
            g_strcmp0(revision->id, qc_json_get_text(body, "target", NULL)) != 0)
            continue;
        revision->withdrawn = qc_stamp_copy(&document->stamp);
        revision->withdrawal_reason = g_strdup(qc_json_get_text(body, "reason", NULL));
    }
}

/* Releases first and withdrawals last, so that the order of merging does not matter. Of first uses
 * only one counts, and a merge never replaces it. */
static gboolean add_stored(GPtrArray *history, const GPtrArray *documents, const char *action,
                           GError **error)
{
    for (guint i = 0; i < documents->len; i++) {
        const QcDocument *document = documents->pdata[i];
        g_autoptr(JsonObject) body = qc_signed_body(document, error);
        if (!body)
            return FALSE;
        if (g_strcmp0(qc_json_get_text(body, "action", NULL), action) != 0)
            continue;
        if (g_str_equal(action, qc_recipe_origin_names[QC_RECIPE_NOT_REVIEWED]))
            return add_revision(history, document, body, QC_RECIPE_NOT_REVIEWED, error);
        if (g_str_equal(action, WITHDRAWN))
            mark_withdrawn(history, document, body);
        else if (!add_revision(history, document, body, QC_RECIPE_RELEASED, error))
            return FALSE;
    }
    return TRUE;
}

/* Two stations that were apart can have given out one number. */
static int compare_revisions(gconstpointer left, gconstpointer right)
{
    const QcRevision *one = *(QcRevision *const *)left, *other = *(QcRevision *const *)right;
    if (one->number != other->number)
        return one->number < other->number ? -1 : 1;
    if (one->made.time_us != other->made.time_us)
        return one->made.time_us < other->made.time_us ? -1 : 1;
    return strcmp(one->id, other->id);
}

GPtrArray *qc_recipe_history(QcStation *station, const char *module, GError **error)
{
    g_autofree char *subject = g_ascii_strup(module, -1);
    g_autoptr(GPtrArray) history = g_ptr_array_new_with_free_func((GDestroyNotify)qc_revision_free);
    g_autoptr(GPtrArray) documents = qc_signed_list(station, KIND, subject, error);
    add_shipped(history, module);
    const char *actions[] = { qc_recipe_origin_names[QC_RECIPE_NOT_REVIEWED],
                              qc_recipe_origin_names[QC_RECIPE_RELEASED], WITHDRAWN };
    /* A shipped module has no first use. */
    for (gsize i = history->len; documents && i < G_N_ELEMENTS(actions); i++)
        if (!add_stored(history, documents, actions[i], error))
            return NULL;
    g_ptr_array_sort(history, compare_revisions);
    return documents ? g_steal_pointer(&history) : NULL;
}

const QcRevision *qc_recipe_in_force(const GPtrArray *history)
{
    for (guint i = history->len; i-- > 0;)
        if (!((QcRevision *)history->pdata[i])->withdrawn.who)
            return history->pdata[i];
    return NULL;
}

const QcRevision *qc_recipe_latest(const GPtrArray *history)
{
    const QcRevision *in_force = qc_recipe_in_force(history);
    return in_force || history->len == 0 ? in_force : history->pdata[history->len - 1];
}

GStrv qc_recipe_modules(QcStation *station, GError **error)
{
    g_autoptr(GPtrArray) documents = qc_signed_list(station, KIND, NULL, error);
    g_auto(GStrv) profiles = qc_profile_list();
    g_autoptr(QcTerms) ids = qc_terms_new();
    if (!documents)
        return NULL;
    for (guint i = 0; i < documents->len; i++) {
        const char *subject = ((QcDocument *)documents->pdata[i])->subject;
        qc_terms_set(ids, subject, subject);
    }
    for (char **id = profiles; *id; id++)
        g_tree_replace(ids, g_ascii_strup(*id, -1), g_strdup(*id));
    g_autoptr(GStrvBuilder) sorted = g_strv_builder_new();
    for (GTreeNode *node = g_tree_node_first(ids); node; node = g_tree_node_next(node))
        g_strv_builder_add(sorted, g_tree_node_value(node));
    return g_strv_builder_end(sorted);
}

static gboolean store_revision(QcStation *station, const QcRecipe *recipe, QcRecipeOrigin origin,
                               guint number, const char *reason, GError **error)
{
    g_autofree char *subject = g_ascii_strup(recipe->profile->id, -1);
    QcJson body = qc_signed_begin(station, qc_recipe_origin_names[origin], reason);
    qc_json_int(&body, "revision", number);
    qc_recipe_write_json(recipe, &body);
    return qc_signed_store(station, KIND, subject, &body, error);
}

static GPtrArray *begin_change(QcStation *station, const char *module, QcTransaction **transaction,
                               GError **error)
{
    *transaction = qc_db_begin(qc_station_db(station), error);
    return *transaction && qc_station_allows(station, QC_MAY_SET_UP, error)
               ? qc_recipe_history(station, module, error)
               : NULL;
}

guint qc_recipe_release(QcStation *station, const QcRecipe *recipe, const char *reason,
                        GError **error)
{
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(GPtrArray) history = begin_change(station, recipe->profile->id, &transaction, error);
    g_autofree char *why = history ? qc_entry_reason(reason, _("a reason"), error) : NULL;
    if (!why)
        return 0;
    guint number = history->len ? ((QcRevision *)history->pdata[history->len - 1])->number + 1 : 1;
    return store_revision(station, recipe, QC_RECIPE_RELEASED, number, why, error) &&
                   qc_settings_renew_pin(station, qc_station_settings(station), NULL, why, error) &&
                   qc_transaction_commit(transaction, error)
               ? number
               : 0;
}

gboolean qc_recipe_withdraw(QcStation *station, const char *module, const char *reason,
                            GError **error)
{
    g_autofree char *why = NULL;
    g_autoptr(QcTransaction) transaction = NULL;
    g_autoptr(GPtrArray) history = begin_change(station, module, &transaction, error);
    if (!history || !qc_entry_note(reason, _("a reason"), &why, error))
        return FALSE;
    const QcRevision *in_force = qc_recipe_in_force(history);
    if (!in_force)
        return qc_fail(error, QC_ERROR_NOT_FOUND, _("%s has no recipe in force"), module);
    g_autofree char *subject = g_ascii_strup(module, -1);
    QcJson body = qc_signed_begin(station, WITHDRAWN, why);
    qc_json_int(&body, "revision", in_force->number);
    qc_json_string(&body, "target", in_force->id);
    return qc_signed_store(station, KIND, subject, &body, error) &&
           qc_transaction_commit(transaction, error);
}

QcRevision *qc_recipe_pinned(QcStation *station, const QcProfile *profile, GError **error)
{
    g_autoptr(GPtrArray) history = qc_recipe_history(station, profile->id, error);
    guint index = 0;
    if (!history)
        return NULL;
    if (g_ptr_array_find(history, qc_recipe_latest(history), &index))
        return g_ptr_array_steal_index(history, index);
    QcRevision first = { .recipe = with_shipped_sequence(profile->source, profile->text),
                         .origin = QC_RECIPE_NOT_REVIEWED };
    g_autoptr(QcRevision) revision = g_memdup2(&first, sizeof first);
    return store_revision(station, first.recipe, first.origin, 0, NULL, error)
               ? g_steal_pointer(&revision)
               : NULL;
}
