#include "station/cli/views/datasheet_view.h"

#include "tests_seq/profile/limit_text.h"

/* As the JSON names it. */
static const char *section_of(const QcFinding *finding)
{
    return g_str_equal(finding->section, "absolute maximum") ? "absolute_max" : finding->section;
}

static void write_section(const QcDatasheet *sheet, const char *section, QcJson *json)
{
    qc_json_begin_object(json, section);
    for (guint i = 0; i < sheet->findings->len; i++) {
        const QcFinding *finding = sheet->findings->pdata[i];
        if (finding->doubt || !g_str_equal(section_of(finding), section))
            continue;
        if (g_str_equal(section, "absolute_max")) {
            qc_json_number(json, finding->key, finding->limit.max);
        } else if (qc_limit_has_figure(&finding->limit)) {
            qc_json_begin_object(json, finding->key);
            qc_json_number(json, "min", finding->limit.min);
            qc_json_number(json, "typ", finding->limit.typ);
            qc_json_number(json, "max", finding->limit.max);
            qc_json_end_object(json);
        }
    }
    qc_json_end_object(json);
}

static void write_finding(const QcFinding *finding, QcJson *json)
{
    qc_json_begin_object(json, NULL);
    qc_json_string(json, "section", section_of(finding));
    qc_json_string(json, "name", finding->key);
    qc_json_string(json, "value", finding->value);
    qc_json_string(json, "conditions", finding->conditions);
    qc_json_bool(json, "columns_assumed", finding->by_custom);
    qc_json_int(json, "line", finding->line);
    if (finding->page)
        qc_json_int(json, "page", finding->page);
    qc_json_string(json, "text", finding->source);
    if (finding->doubt)
        qc_json_string(json, "reason", finding->doubt);
    qc_json_end_object(json);
}

static char *place_of(const QcFinding *finding)
{
    return finding->page ? g_strdup_printf("%u, page %u", finding->line, finding->page)
                         : g_strdup_printf("%u", finding->line);
}

void qc_view_open_findings(QcCli *cli, const QcDatasheet *sheet)
{
    guint count = 0;
    qc_json_begin_array(&cli->out, "open");
    for (guint i = 0; i < sheet->findings->len; i++) {
        const QcFinding *finding = sheet->findings->pdata[i];
        if (!finding->doubt)
            continue;
        write_finding(finding, &cli->out);
        g_autofree char *place = place_of(finding);
        if (!cli->json)
            g_print("%s  %s%s%s\n    line %s: %s\n", count++ ? "" : "\nLeft open:\n", finding->key,
                    *finding->key ? ": " : "", finding->doubt, place, finding->source);
    }
    qc_json_end_array(&cli->out);
}

static void print_findings(const QcDatasheet *sheet)
{
    g_autoptr(QcTable) table = qc_table_new("Section\tFigure\tValue\tLine\tSource");
    guint sure = 0, assumed = 0;
    for (guint i = 0; i < sheet->findings->len; i++) {
        const QcFinding *finding = sheet->findings->pdata[i];
        g_autofree char *place = place_of(finding);
        if (finding->doubt)
            continue;
        gboolean is_init = g_str_equal(finding->key, "init");
        qc_table_add(table, "%s\t%s\t%.*s%s%s\t%s\t%s", finding->section, finding->key,
                     is_init ? 30 : 200, finding->value, is_init ? "..." : "",
                     finding->by_custom ? " *" : "", place, finding->source);
        sure++;
        assumed += finding->by_custom;
    }
    if (sure)
        qc_table_print(table);
    else
        g_print("No figure was read. The text should hold the tables with their titles and "
                "headings.\n");
    if (assumed)
        g_print("* The text does not show the columns. These are the usual ones.\n");
}

void qc_view_datasheet(QcCli *cli, const QcDatasheet *sheet)
{
    static const char *const sections[] = { "absolute_max", "both", "pump", "external" };
    for (gsize i = 0; i < G_N_ELEMENTS(sections); i++)
        write_section(sheet, sections[i], &cli->out);
    qc_json_begin_array(&cli->out, "sources");
    for (guint i = 0; i < sheet->findings->len; i++)
        if (!((QcFinding *)sheet->findings->pdata[i])->doubt)
            write_finding(sheet->findings->pdata[i], &cli->out);
    qc_json_end_array(&cli->out);
    if (!cli->json)
        print_findings(sheet);
    qc_view_open_findings(cli, sheet);
}

void qc_view_draft_tasks(QcCli *cli, QcIni *draft)
{
    g_autoptr(GArray) tasks = qc_draft_tasks(draft);
    qc_json_bool(&cli->out, "draft", TRUE);
    qc_json_begin_array(&cli->out, "remaining");
    for (guint i = 0; i < tasks->len; i++) {
        const QcDraftTask *task = &g_array_index(tasks, QcDraftTask, i);
        qc_json_begin_object(&cli->out, NULL);
        qc_json_string(&cli->out, "section", task->section);
        qc_json_string(&cli->out, "key", task->key);
        qc_json_string(&cli->out, "task", task->words);
        qc_json_end_object(&cli->out);
        if (!cli->json)
            g_print("%s  - %s\n",
                    i ? "" : "\nIt is a draft, and powers no module yet. What remains:\n",
                    task->words);
    }
    qc_json_end_array(&cli->out);
}
