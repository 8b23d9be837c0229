#include "station/studies/gauge_table.h"

#include "common/text.h"

#include <string.h>

#define NUMBER "( ?(no\\.?|nr\\.?|number|id|name|#))?"
#define TRIAL "(trial|try|run|rep|repeat|replicate|repetition|round|versuch|messung|试验|次数)"
#define VALUE                                                                                      \
    "(value|reading|meas\\.?|measure|measurement|measured value|result|response|data|y|"           \
    "observation|messwert|wert|测量值|读数|数值|结果)s?"
#define SUMMARY                                                                                    \
    "((grand|part|overall) )?(average|avg\\.?|ave\\.?|mean|range|x-?bar|r-?bar|r|sum|total|min|"   \
    "max|minimum|maximum|median|std\\.? "                                                          \
    "?dev\\.?|stdev|sigma|mittelwert|平均值?|均值|极差|合计)s?:?"

static const char *const field_names[] = { "part",  "operator", "socket", "trial",
                                           "value", "ignore",   NULL };
static const char *const patterns[QC_GAUGE_UNKNOWN] = {
    [QC_GAUGE_PART] =
        "^(part|sample|serial|piece|specimen|item|dut|module|s/?n|teil|零件|样品|样本)s?" NUMBER
        "$",
    [QC_GAUGE_OPERATOR] =
        "^(operator|op|appraiser|inspector|technician|tech|tester|assessor|rater|"
        "analyst|observer|person|prüfer|bediener|操作员|测量员|检验员|评价人)s?" NUMBER "$",
    [QC_GAUGE_SOCKET] = "^(socket|nest|fixture|工位)" NUMBER "$",
    [QC_GAUGE_TRIAL] = "^" TRIAL "s?" NUMBER "$",
    [QC_GAUGE_VALUE] = "^" VALUE "$",
    [QC_GAUGE_IGNORED] = "^(" SUMMARY "|(std|run) ?order|order|row|index|no\\.?|#|date|time|"
                         "timestamp|notes?|comments?|remarks?|序号|日期|备注)$",
};
static const char one_trial[] =
    "^((" TRIAL "|" VALUE "|[tmr]) ?#?[0-9]+|第.+次|[0-9]+(st|nd|rd|th)( " TRIAL ")?)$";

void qc_gauge_table_clear(QcGaugeTable *table)
{
    g_clear_pointer(&table->readings, g_array_unref);
    g_clear_pointer(&table->unit, g_free);
}

/* As compared, and without a unit in brackets. */
static char *bare_heading(const char *text)
{
    char *name = qc_text_name(text);
    name[strcspn(name, "([")] = '\0';
    return g_strchomp(g_strdelimit(name, "_", ' '));
}

static gboolean matches(const char *pattern, const char *text)
{
    g_autofree char *name = bare_heading(text);
    return g_regex_match_simple(pattern, name, 0, 0);
}

gboolean qc_gauge_is_summary(const char *text)
{
    /* A bare "R" is a range over a column, but in a row it may be somebody's initial. */
    return strlen(text) > 1 && matches("^" SUMMARY "$", text);
}

static QcGaugeField field_of(const char *text, const char *const *mappings)
{
    g_autofree char *name = qc_text_name(text);
    for (; mappings && *mappings; mappings++) {
        g_auto(GStrv) halves = g_strsplit(*mappings, "=", 2);
        g_autofree char *heading = qc_text_name(halves[1]);
        for (QcGaugeField field = 0; field_names[field]; field++)
            if (g_str_equal(heading, name) && g_str_equal(halves[0], field_names[field]))
                return field;
    }
    QcGaugeField field = 0;
    while (field < QC_GAUGE_UNKNOWN && !matches(patterns[field], text))
        field++;
    return field == QC_GAUGE_UNKNOWN && matches(one_trial, text) ? QC_GAUGE_VALUE : field;
}

gboolean qc_gauge_is_heading(const char *text)
{
    return field_of(text, NULL) < QC_GAUGE_IGNORED;
}

static const char *heading_at(const QcGaugeTable *table, int place)
{
    return qc_row_cell(table->sheet->rows->pdata[table->heading], place)->text;
}

/* How many different things stand under a heading. */
static guint count_values(const QcGaugeTable *table, int place)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = table->heading + 1; i < table->sheet->rows->len; i++) {
        const char *text = qc_row_cell(table->sheet->rows->pdata[i], place)->text;
        if (*text)
            g_hash_table_add(seen, (gpointer)text);
    }
    return g_hash_table_size(seen);
}

static void add_readings(QcGaugeTable *table, int place, const char *part)
{
    QcReadingColumn column = { place, part };
    g_array_append_val(table->readings, column);
}

/* Numbered columns are trials where the parts have a column, and else parts. */
static gboolean take_numbered(QcGaugeTable *table, int place)
{
    const char *heading = heading_at(table, place);
    if (table->columns[QC_GAUGE_PART] >= 0
            ? !matches("^[0-9]+$", heading)
            : !matches("^(p|part|sample|s|零件|样品)? ?#?[0-9]+$", heading))
        return FALSE;
    add_readings(table, place, table->columns[QC_GAUGE_PART] >= 0 ? NULL : heading);
    return TRUE;
}

/* Leaves in @unknown the places of the other columns that hold anything, and of second claims. */
static void read_headings(QcGaugeTable *table, const char *const *mappings, GArray *unknown)
{
    const QcRow *row = table->sheet->rows->pdata[table->heading];
    g_autoptr(GArray) others = g_array_new(FALSE, FALSE, sizeof(int));
    g_array_set_size(table->readings, 0);
    g_array_set_size(unknown, 0);
    for (QcGaugeField field = 0; field < QC_GAUGE_VALUE; field++)
        table->columns[field] = -1;
    for (int place = 0; place < (int)row->cells->len; place++) {
        QcGaugeField field = field_of(heading_at(table, place), mappings);
        if (field == QC_GAUGE_VALUE)
            add_readings(table, place, NULL);
        else if (field < QC_GAUGE_VALUE && table->columns[field] < 0)
            table->columns[field] = place;
        else if (field != QC_GAUGE_IGNORED)
            g_array_append_val(others, place);
    }
    gboolean has_values = table->readings->len > 0;
    for (guint i = 0; i < others->len; i++)
        if (has_values || !take_numbered(table, g_array_index(others, int, i)))
            g_array_append_val(unknown, g_array_index(others, int, i));
}

static gboolean is_whole(const QcGaugeTable *table)
{
    const int *columns = table->columns;
    if (table->readings->len == 0)
        return FALSE;
    return columns[QC_GAUGE_PART] >= 0 ||
           (g_array_index(table->readings, QcReadingColumn, 0).part &&
            MAX(columns[QC_GAUGE_TRIAL],
                MAX(columns[QC_GAUGE_OPERATOR], columns[QC_GAUGE_SOCKET])) >= 0);
}

/* Beside a part, the one column that is left can only hold the readings: "Current (mA)". */
static void take_last_column(QcGaugeTable *table, GArray *unknown, GPtrArray *notes)
{
    if (table->readings->len > 0 || table->columns[QC_GAUGE_PART] < 0 || unknown->len != 1 ||
        MAX(table->columns[QC_GAUGE_OPERATOR], table->columns[QC_GAUGE_SOCKET]) < 0)
        return;
    add_readings(table, g_array_index(unknown, int, 0), NULL);
    g_ptr_array_add(notes, g_strdup_printf("The readings are taken from \"%s\".",
                                           heading_at(table, g_array_index(unknown, int, 0))));
    g_array_set_size(unknown, 0);
}

static gboolean check_unknown(const QcWorkbook *book, const QcGaugeTable *table,
                              const GArray *unknown, GPtrArray *notes, GError **error)
{
    const QcRow *row = table->sheet->rows->pdata[table->heading];
    for (guint i = 0; i < unknown->len; i++) {
        int place = g_array_index(unknown, int, i);
        g_autofree char *heading = qc_text_excerpt(heading_at(table, place));
        guint values = count_values(table, place);
        gboolean compares =
            MAX(table->columns[QC_GAUGE_OPERATOR], table->columns[QC_GAUGE_SOCKET]) >= 0;
        gboolean may_matter =
            values > 1 &&
            (table->readings->len > 1 ||
             !matches(
                 patterns[QC_GAUGE_VALUE],
                 heading_at(table, g_array_index(table->readings, QcReadingColumn, 0).place)) ||
             (!compares && values <= table->sheet->rows->len / 2));
        if (may_matter)
            return qc_fail(error, QC_ERROR_INPUT,
                           "%s:%u: column %d, \"%s\", is not understood, and may change the "
                           "result; say what it holds with --column operator=HEADING, or socket, "
                           "part, trial, value or ignore",
                           book->name, row->line, place + 1, heading);
        if (values > 0)
            g_ptr_array_add(notes, g_strdup_printf("Column %d, \"%s\", is not understood and was "
                                                   "left out.",
                                                   place + 1, heading));
    }
    return TRUE;
}

/* Several columns of readings must each be one trial or one part, and not "Value" and "Result". */
static gboolean check_readings(const QcWorkbook *book, QcGaugeTable *table,
                               const char *const *mappings, GError **error)
{
    const QcRow *row = table->sheet->rows->pdata[table->heading];
    const char *first = heading_at(table, g_array_index(table->readings, QcReadingColumn, 0).place);
    for (guint i = 1; !mappings && i < table->readings->len; i++) {
        const char *other =
            heading_at(table, g_array_index(table->readings, QcReadingColumn, i).place);
        if (matches(patterns[QC_GAUGE_VALUE], first) || matches(patterns[QC_GAUGE_VALUE], other))
            return qc_fail(
                error, QC_ERROR_INPUT,
                "%s:%u: \"%s\" and \"%s\" may both hold the readings; leave one out with "
                "--column ignore=HEADING",
                book->name, row->line, first, other);
    }
    g_autofree char *folded = qc_text_fold(first);
    const char *bracket = strpbrk(folded, "([");
    table->unit = bracket ? g_strstrip(g_strndup(bracket + 1, strcspn(bracket + 1, ")]"))) : NULL;
    return table->columns[QC_GAUGE_OPERATOR] < 0 || table->columns[QC_GAUGE_SOCKET] < 0 ||
           qc_fail(error, QC_ERROR_INPUT, "%s:%u: a study compares operators or sockets, not both",
                   book->name, row->line);
}

gboolean qc_gauge_table_find(const QcWorkbook *book, const char *const *mappings,
                             QcGaugeTable *table, GPtrArray *notes, GError **error)
{
    for (const char *const *mapping = mappings; mapping && *mapping; mapping++)
        if (!g_regex_match_simple("^(part|operator|socket|trial|value|ignore)=", *mapping, 0, 0))
            return qc_fail(error, QC_ERROR_INPUT,
                           "\"%s\" is not FIELD=HEADING; the fields are part, operator, socket, "
                           "trial, value and ignore",
                           *mapping);
    g_autoptr(GArray) unknown = g_array_new(FALSE, FALSE, sizeof(int));
    table->readings = g_array_new(FALSE, FALSE, sizeof(QcReadingColumn));
    for (guint i = 0; i < book->sheets->len; i++) {
        table->sheet = book->sheets->pdata[i];
        guint rows = MIN(table->sheet->rows->len, QC_TABLE_HEADING_ROWS);
        for (table->heading = 0; table->heading < rows; table->heading++) {
            read_headings(table, mappings, unknown);
            take_last_column(table, unknown, notes);
            if (is_whole(table))
                return check_readings(book, table, mappings, error) &&
                       check_unknown(book, table, unknown, notes, error);
        }
    }
    return qc_fail(error, QC_ERROR_INPUT,
                   "%s: no row has the headings \"part\" and \"value\"; --column FIELD=HEADING "
                   "names others",
                   book->name);
}
