#include "tests_seq/profile/site_plan.h"

#include "common/quantity.h"
#include "common/text.h"
#include "tests_seq/profile/profile_ini.h"

#include <glib/gi18n.h>

enum { MOST_ROWS = 100 };
#define EVERY_UNIT G_MAXUINT
#define NO_END G_MAXUINT

/* By whether they are for Minor, and for tightened inspection. */
static const char *const sections[2][2] = { { "sampling", "sampling tightened" },
                                            { "sampling minor", "sampling minor tightened" } };

typedef struct {
    const char *key; /* holds while the file is read */
    guint from, to, sample_size, accept;
} Row;

struct QcSitePlan {
    char *name, *text;
    GArray *tables[2][2]; /* of Row, by rising lot size; NULL where there is none */
};

void qc_site_plan_free(QcSitePlan *plan)
{
    if (!plan)
        return;
    for (guint i = 0; i < 4; i++)
        g_clear_pointer(&plan->tables[i / 2][i % 2], g_array_unref);
    g_free(plan->name);
    g_free(plan->text);
    g_free(plan);
}

/* The pattern's two groups, of which the second may be missing. NULL if @text does not match. */
static GStrv split(const char *pattern, const char *text)
{
    g_autofree char *name = qc_text_name(text);
    g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, name, 0, &match) ? g_match_info_fetch_all(match) : NULL;
}

static gboolean read_count(const char *text, guint *count)
{
    guint64 value = 0;
    if (!qc_count_parse(text, &value, NULL) || value >= G_MAXUINT)
        return FALSE;
    *count = (guint)value;
    return TRUE;
}

#define COUNT "([0-9](?:[0-9 ]*[0-9])?)"

static gboolean read_sizes(Row *row)
{
    g_auto(GStrv) open = split("^" COUNT " ?(?:\\+|-|and (?:over|up|above)|or more)$", row->key);
    g_auto(GStrv) range = split("^" COUNT "(?: ?(?:-|–|~|to|\\.\\.) ?" COUNT ")?$", row->key);
    row->to = NO_END;
    if (open)
        return read_count(open[1], &row->from);
    return range && read_count(range[1], &row->from) &&
           read_count(range[2] ? range[2] : range[1], &row->to) && row->from <= row->to;
}

static gboolean read_row(QcIni *ini, const char *section, Row *row, GError **error)
{
    if (!read_sizes(row))
        return qc_ini_fail(ini, section, row->key, error,
                           _("write the lot sizes as 151-280, or the last as 3201+"));
    g_auto(GStrv) parts =
        split("^(?:sample |n ?= ?)?(all|[0-9]+) ?[,;/]? ?(?:accept|ac|c) ?=? ?([0-9]+)$",
              qc_ini_get(ini, section, row->key));
    row->sample_size = EVERY_UNIT;
    if (!parts || !(g_str_equal(parts[1], "all") || read_count(parts[1], &row->sample_size)) ||
        !read_count(parts[2], &row->accept))
        return qc_ini_fail(
            ini, section, row->key, error,
            _("write the plan as \"sample 20, accept 0\" or \"sample all, accept 0\""));
    return row->accept < row->sample_size ||
           qc_ini_fail(ini, section, row->key, error,
                       _("accepting %u of %u would pass a sample in which every unit is bad"),
                       row->accept, row->sample_size);
}

static int compare_rows(gconstpointer first, gconstpointer second)
{
    guint one = ((const Row *)first)->from, other = ((const Row *)second)->from;
    return (one > other) - (one < other);
}

/* Published tables start at 2, as a lot of one is simply inspected. */
static gboolean check_coverage(QcIni *ini, const char *section, const GArray *rows, GError **error)
{
    const Row *before = NULL;
    for (guint i = 0; i < rows->len; before = &g_array_index(rows, Row, i++)) {
        const Row *row = &g_array_index(rows, Row, i);
        if (before && row->from <= before->to)
            return qc_ini_fail(ini, section, row->key, error, _("these lot sizes overlap with %s"),
                               before->key);
        if (row->from > (before ? before->to + 1 : 2))
            return qc_ini_fail(ini, section, row->key, error,
                               _("there is a gap: no row is for lots of %u to %u"),
                               before ? before->to + 1 : 1, row->from - 1);
    }
    return (before && before->to == NO_END) ||
           qc_ini_fail(ini, section, before ? before->key : NULL, error,
                       _("there is a gap: no row is for lots over %u; add one for %u+"),
                       before ? before->to : 0, before ? before->to + 1 : 1);
}

static GArray *read_table(QcIni *ini, const char *section, GError **error)
{
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
    for (const char *const *key = qc_ini_keys(ini, section); *key; key++) {
        Row row = { *key };
        if (section == sections[0][0] && g_str_equal(*key, "name"))
            continue;
        if (rows->len == MOST_ROWS) {
            qc_ini_fail(ini, section, *key, error, _("a table has at most %d rows"), MOST_ROWS);
            return NULL;
        }
        if (!read_row(ini, section, &row, error))
            return NULL;
        g_array_append_val(rows, row);
    }
    g_array_sort(rows, compare_rows);
    return check_coverage(ini, section, rows, error) ? g_steal_pointer(&rows) : NULL;
}

static void write_table(GString *text, const char *section, const GArray *rows)
{
    g_string_append_printf(text, "[%s]\n", section);
    for (guint i = 0; i < rows->len; i++) {
        const Row *row = &g_array_index(rows, Row, i);
        g_string_append_printf(text, row->to == NO_END ? "%u+" : "%u-", row->from);
        if (row->to != NO_END)
            g_string_append_printf(text, "%u", row->to);
        if (row->sample_size == EVERY_UNIT)
            g_string_append_printf(text, " = sample all, accept %u\n", row->accept);
        else
            g_string_append_printf(text, " = sample %u, accept %u\n", row->sample_size,
                                   row->accept);
    }
}

gboolean qc_site_plan_read(QcIni *ini, QcSitePlan **plan, GError **error)
{
    g_autoptr(QcSitePlan) read = g_new0(QcSitePlan, 1);
    g_autoptr(GString) text = g_string_new(NULL);
    *plan = NULL;
    for (guint i = 0; i < 4; i++) {
        const char *section = sections[i / 2][i % 2];
        GArray **table = &read->tables[i / 2][i % 2];
        if (!qc_ini_has(ini, section, NULL))
            continue;
        if (i > 0 && !read->tables[i == 3][0])
            return qc_ini_fail(ini, section, NULL, error, _("this table needs a [%s] beside it"),
                               sections[i == 3][0]);
        if (!(*table = read_table(ini, section, error)))
            return FALSE;
        write_table(text, section, *table);
    }
    if (text->len == 0)
        return TRUE;
    const char *name = qc_ini_get(ini, sections[0][0], "name");
    read->name = qc_text_excerpt(name && *name ? name : "site plan");
    read->text = g_strdup(text->str);
    *plan = g_steal_pointer(&read);
    return TRUE;
}

gboolean qc_site_plan_check(QcIni *ini, GError **error)
{
    g_autoptr(QcSitePlan) plan = NULL;
    return qc_site_plan_read(ini, &plan, error);
}

QcSitePlan *qc_site_plan_of_text(const char *text)
{
    g_autoptr(QcIni) ini = qc_profile_ini_parse("", text, NULL);
    QcSitePlan *plan = NULL;
    return ini && qc_site_plan_read(ini, &plan, NULL) ? plan : NULL;
}

const char *qc_site_plan_name(const QcSitePlan *plan)
{
    return plan->name;
}

const char *qc_site_plan_text(const QcSitePlan *plan)
{
    return plan->text;
}

QcSiteSample qc_site_plan_sample(const QcSitePlan *plan, guint lot_size, gboolean minor,
                                 gboolean tightened)
{
    GArray *const *tables = plan->tables[minor && plan->tables[1][0]];
    gboolean has_own = tightened && tables[1];
    const Row *row = &g_array_index(tables[has_own], Row, 0);
    while (row->to < lot_size)
        row++;
    guint64 size =
        tightened && !has_own ? ((guint64)row->sample_size * 8 + 4) / 5 : row->sample_size;
    QcSiteSample sample = { (guint)MIN(size, lot_size) };
    sample.accept = MIN(row->accept, sample.sample_size - 1);
    return sample;
}
