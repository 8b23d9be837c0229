#include "tests_seq/datasheet/findings.h"

#include "tests_seq/datasheet/search.h"

#include <glib/gi18n.h>
#include <math.h>

static void finding_free(gpointer data)
{
    QcFinding *finding = data;
    g_free(finding->value);
    g_free(finding->doubt);
    g_free(finding->conditions);
    g_free(finding->source);
    g_free(finding);
}

GPtrArray *qc_findings_new(void)
{
    return g_ptr_array_new_with_free_func(finding_free);
}

QcFinding *qc_findings_add(GPtrArray *findings, const char *section, const char *key,
                           const char *value, const QcSheetLine *line)
{
    QcFinding *finding = g_new(QcFinding, 1);
    *finding = (QcFinding){ .section = section,
                            .key = key,
                            .value = g_strdup(value),
                            .limit = { NAN, NAN, NAN },
                            .conditions = g_strdup(""),
                            .line = line->number,
                            .page = line->page,
                            .source = qc_search_tidy(line->written) };
    g_ptr_array_add(findings, finding);
    return finding;
}

void qc_finding_doubt(QcFinding *finding, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!finding->doubt)
        finding->doubt = g_strdup_vprintf(format, arguments);
    va_end(arguments);
}

static gboolean is_sure_of(const QcFinding *finding, const char *section, const char *key)
{
    return !finding->doubt && g_str_equal(finding->key, key) &&
           g_str_equal(finding->section, section);
}

const QcFinding *qc_findings_get(const GPtrArray *findings, const char *section, const char *key)
{
    for (guint i = 0; i < findings->len; i++)
        if (is_sure_of(findings->pdata[i], section, key))
            return findings->pdata[i];
    return NULL;
}

static void reconcile_from(GPtrArray *findings, guint index)
{
    QcFinding *first = findings->pdata[index];
    const QcFinding *rival = NULL;
    for (guint i = findings->len - 1; i > index; i--) {
        QcFinding *other = findings->pdata[i];
        if (!is_sure_of(other, first->section, first->key))
            continue;
        if (g_str_equal(other->value, first->value)) {
            g_ptr_array_remove_index(findings, i);
            continue;
        }
        qc_finding_doubt(other, _("line %u says otherwise"), first->line);
        rival = other;
    }
    if (rival)
        qc_finding_doubt(first, _("line %u says otherwise"), rival->line);
}

void qc_findings_reconcile(GPtrArray *findings)
{
    for (guint i = 0; i < findings->len; i++)
        if (!((QcFinding *)findings->pdata[i])->doubt)
            reconcile_from(findings, i);
}
