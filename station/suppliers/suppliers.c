#include "station/suppliers/suppliers.h"

#include <glib/gi18n.h>

#include "common/json_reader.h"
#include "common/text.h"
#include "db/chain/documents.h"
#include "db/lots/switching.h"
#include "station/records.h"

/* One subject for all, so that they have one order after any merge. */
#define KIND "supplier_names"
#define SUBJECT "suppliers"
#define SHORTEST_STEM 4 /* in bytes */

struct QcSuppliers {
    GHashTable *apart;  /* the spellings that stand for themselves alone */
    GHashTable *groups; /* from the key of a joined name to its supplier's identity */
};

char *qc_name_squeeze(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_autofree char *folded = qc_text_name(valid);
    g_autofree char *parts = g_utf8_normalize(folded, -1, G_NORMALIZE_ALL);
    GString *letters = g_string_new(NULL);
    for (const char *at = parts; *at; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        gboolean accent = character >= 0x300 && character <= 0x36f;
        if (character == '&')
            g_string_append(letters, "and");
        else if (g_unichar_isalnum(character) || (g_unichar_ismark(character) && !accent))
            g_string_append_unichar(letters, g_unichar_tolower(character));
    }
    return g_string_free(letters, FALSE);
}

static char *stem_of(const char *name)
{
    /* In the order in which they come off the end of "... Co., Ltd." */
    static const char *const forms[] = { "有限责任公司", "有限公司", "股份",    "limited",
                                         "ltd",          "llc",      "inc",     "corporation",
                                         "corp",         "gmbh",     "company", "co" };
    static const char *const blanks[] = { "na", "none", "unknown", "tbd", "无", "未知", NULL };
    char *stem = qc_name_squeeze(name);
    for (gsize i = 0; i < G_N_ELEMENTS(forms); i++) {
        if (g_str_has_suffix(stem, forms[i]) && strlen(stem) >= strlen(forms[i]) + SHORTEST_STEM)
            stem[strlen(stem) - strlen(forms[i])] = '\0';
    }
    if (g_strv_contains(blanks, stem))
        *stem = '\0';
    return stem;
}

static char *key_of(const QcSuppliers *suppliers, const char *name)
{
    g_autofree char *spelling = qc_text_name(name);
    return g_hash_table_contains(suppliers->apart, spelling) ? g_strconcat("=", spelling, NULL)
                                                             : stem_of(name);
}

char *qc_suppliers_identity(const QcSuppliers *suppliers, const char *name)
{
    g_autofree char *key = key_of(suppliers, name);
    const char *group = g_hash_table_lookup(suppliers->groups, key);
    return g_strdup(group ? group : key);
}

/* Moves the joined names of the supplier @from to @to, and counts them. */
static guint regroup(QcSuppliers *suppliers, const char *from, const char *to)
{
    GHashTableIter each;
    gpointer group = NULL;
    guint count = 0;
    g_hash_table_iter_init(&each, suppliers->groups);
    while (g_hash_table_iter_next(&each, NULL, &group)) {
        if (!g_str_equal(group, from))
            continue;
        g_hash_table_iter_replace(&each, g_strdup(to));
        count++;
    }
    return count;
}

/* @label is new, and names the supplier that results. */
static void join(QcSuppliers *suppliers, const char *name, const char *label)
{
    g_autofree char *identity = qc_suppliers_identity(suppliers, name);
    regroup(suppliers, identity, label);
    g_hash_table_replace(suppliers->groups, key_of(suppliers, name), g_strdup(label));
}

/* A name that was joined takes its own spellings with it. Otherwise this one spelling leaves. */
static void part(QcSuppliers *suppliers, const char *name)
{
    g_autofree char *identity = qc_suppliers_identity(suppliers, name);
    g_autofree char *key = key_of(suppliers, name);
    if (regroup(suppliers, identity, identity) > 1)
        g_hash_table_remove(suppliers->groups, key);
    else
        g_hash_table_add(suppliers->apart, qc_text_name(name));
}

static void apply(QcSuppliers *suppliers, const QcDocument *document)
{
    g_autoptr(JsonObject) body = qc_json_parse_object(document->body);
    const char *name = qc_json_get_text(body, "name", NULL);
    const char *other = qc_json_get_text(body, "same_as", NULL);
    if (name && other) {
        join(suppliers, name, document->id);
        join(suppliers, other, document->id);
    } else if (name) {
        part(suppliers, name);
    }
}

QcSuppliers *qc_suppliers_load(QcDb *db, gboolean simulated, GError **error)
{
    g_autoptr(GPtrArray) documents = qc_db_document_list(db, KIND, SUBJECT, simulated, error);
    if (!documents)
        return NULL;
    QcSuppliers *suppliers = g_new(QcSuppliers, 1);
    suppliers->apart = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    suppliers->groups = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint i = 0; i < documents->len; i++)
        apply(suppliers, documents->pdata[i]);
    return suppliers;
}

void qc_suppliers_free(QcSuppliers *suppliers)
{
    g_hash_table_unref(suppliers->apart);
    g_hash_table_unref(suppliers->groups);
    g_free(suppliers);
}

gboolean qc_supplier_spellings_agree(const char *a, const char *b)
{
    g_autofree char *stem_a = stem_of(a);
    g_autofree char *stem_b = stem_of(b);
    return g_str_equal(stem_a, stem_b);
}

/* One letter is missing, changed or swapped with the next. "Plant A" and "Plant B" are two. */
static gboolean is_slip(const char *a, const char *b)
{
    while (*a && g_utf8_get_char(a) == g_utf8_get_char(b)) {
        a = g_utf8_next_char(a);
        b = g_utf8_next_char(b);
    }
    if (!*a || !*b)
        return TRUE;
    const char *after_a = g_utf8_next_char(a), *after_b = g_utf8_next_char(b);
    if (g_str_equal(after_a, b) || g_str_equal(a, after_b))
        return TRUE;
    if (!*after_a || !*after_b)
        return FALSE;
    return g_str_equal(after_a, after_b) ||
           (g_utf8_get_char(a) == g_utf8_get_char(after_b) &&
            g_utf8_get_char(b) == g_utf8_get_char(after_a) &&
            g_str_equal(g_utf8_next_char(after_a), g_utf8_next_char(after_b)));
}

gboolean qc_supplier_names_resemble(const char *a, const char *b)
{
    g_autofree char *stem_a = stem_of(a);
    g_autofree char *stem_b = stem_of(b);
    return MIN(strlen(stem_a), strlen(stem_b)) >= SHORTEST_STEM && !g_str_equal(stem_a, stem_b) &&
           (strstr(stem_a, stem_b) || strstr(stem_b, stem_a) || is_slip(stem_a, stem_b));
}

GPtrArray *qc_suppliers_list(QcStation *station, GError **error)
{
    QcDb *db = qc_station_db(station);
    gboolean simulated = qc_station_shows_simulated(station);
    g_autoptr(QcSuppliers) suppliers = qc_suppliers_load(db, simulated, error);
    g_autoptr(GPtrArray) names = suppliers ? qc_db_supplier_names(db, simulated, error) : NULL;
    if (!names)
        return NULL;
    g_autoptr(GHashTable) builders = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                                           (GDestroyNotify)g_strv_builder_unref);
    GPtrArray *list = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *identity = qc_suppliers_identity(suppliers, names->pdata[i]);
        GStrvBuilder *builder = g_hash_table_lookup(builders, identity);
        if (!builder) {
            builder = g_strv_builder_new();
            g_hash_table_insert(builders, g_steal_pointer(&identity), builder);
            g_ptr_array_add(list, builder);
        }
        g_strv_builder_add(builder, names->pdata[i]);
    }
    for (guint i = 0; i < list->len; i++)
        list->pdata[i] = g_strv_builder_end(list->pdata[i]);
    return list;
}

/* How many of the lots' names, spelt otherwise than @name, are of its supplier; -1 on failure. */
static int count_namesakes(QcStation *station, const QcSuppliers *suppliers, const char *name,
                           gboolean *has_lots, GError **error)
{
    g_autoptr(GPtrArray) names =
        qc_db_supplier_names(qc_station_db(station), qc_station_shows_simulated(station), error);
    g_autofree char *identity = qc_suppliers_identity(suppliers, name);
    g_autofree char *spelling = qc_text_name(name);
    int count = 0;
    for (guint i = 0; names && i < names->len; i++) {
        g_autofree char *its_identity = qc_suppliers_identity(suppliers, names->pdata[i]);
        g_autofree char *its_spelling = qc_text_name(names->pdata[i]);
        *has_lots |= g_str_equal(identity, its_identity);
        count += g_str_equal(identity, its_identity) && !g_str_equal(spelling, its_spelling);
    }
    return names ? count : -1;
}

static gboolean check_change(QcStation *station, const char *name, const char *other,
                             GError **error)
{
    g_autoptr(QcSuppliers) suppliers =
        qc_suppliers_load(qc_station_db(station), qc_station_shows_simulated(station), error);
    gboolean has_lots = FALSE;
    int namesakes = suppliers ? count_namesakes(station, suppliers, name, &has_lots, error) : -1;
    if (namesakes < 0 ||
        (other && count_namesakes(station, suppliers, other, &has_lots, error) < 0))
        return FALSE;
    g_autofree char *identity = qc_suppliers_identity(suppliers, name);
    g_autofree char *other_identity = qc_suppliers_identity(suppliers, other ? other : name);
    if (!*identity || !*other_identity)
        return qc_fail(error, QC_ERROR_INPUT, _("that is no supplier's name"));
    if (!has_lots)
        return qc_fail(error, QC_ERROR_NOT_FOUND, _("no lot has the supplier \"%s\""), name);
    if (other)
        return !g_str_equal(identity, other_identity) ||
               qc_fail(error, QC_ERROR_REFUSED, _("\"%s\" and \"%s\" are one supplier already"),
                       name, other);
    g_autofree char *key = key_of(suppliers, name);
    return namesakes > 0 || g_hash_table_contains(suppliers->groups, key) ||
           qc_fail(error, QC_ERROR_REFUSED, _("\"%s\" shares its history with no other name"),
                   name);
}

gboolean qc_suppliers_record(QcStation *station, const char *name, const char *other,
                             const char *reason, GError **error)
{
    g_autoptr(GString) body = g_string_new(NULL);
    QcJson json = { .out = body };
    qc_json_begin_object(&json, NULL);
    qc_json_string(&json, "name", name);
    qc_json_string(&json, "same_as", other);
    qc_json_string(&json, "reason", reason);
    qc_json_end_object(&json);
    g_auto(QcStamp) stamp = qc_station_stamp(station);
    QcDocument document = { .kind = (char *)KIND,
                            .subject = (char *)SUBJECT,
                            .simulated = qc_station_shows_simulated(station),
                            .stamp = stamp,
                            .body = body->str };
    return check_change(station, name, other, error) &&
           qc_db_document_add(qc_station_db(station), &document, error);
}
