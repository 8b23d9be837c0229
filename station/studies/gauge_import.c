#include "station/studies/gauge_import.h"

#include "common/quantity.h"
#include "common/text.h"
#include "station/studies/gauge_table.h"

#include <math.h>

typedef struct {
    const QcGaugeImport *import;
    const QcGaugeTable *table;
    GPtrArray *notes;
    const char *bare_unit;             /* that of plain numbers, or NULL */
    const char *above[QC_GAUGE_TRIAL]; /* the last part, operator and socket that a row named */
    const char *unit;                  /* the SI unit that the readings are turned into */
    GPtrArray *parts, *appraisers;
    guint counts[QC_GAUGE_MOST_PARTS][QC_GAUGE_MOST_APPRAISERS];
    double values[QC_GAUGE_MOST_PARTS][QC_GAUGE_MOST_APPRAISERS][QC_GAUGE_MOST_REPEATS];
} Reader;

/* The SI unit in which @text can be read, or NULL. */
static const char *base_unit(const char *text)
{
    static const char *const units[] = {
        "", "A", "V", "ohm", "s", "Hz", "m", "cd/m2", "degC", "%"
    };
    double value;
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++)
        if (qc_quantity_parse(text, units[i], &value, NULL))
            return units[i];
    return NULL;
}

/* The first value sets the unit for all. */
static gboolean read_value(Reader *reader, const char *text, double *value, GError **error)
{
    gboolean bare = g_strcmp0(base_unit(text), "") == 0;
    g_autofree char *whole = g_strjoin(" ", text, bare ? reader->bare_unit : NULL, NULL);
    if (!reader->unit)
        reader->unit = base_unit(whole);
    return qc_quantity_parse(whole, reader->unit ? reader->unit : "", value, error);
}

static gboolean find_place(GPtrArray *names, const char *name, const char *noun, guint most,
                           guint *place, GError **error)
{
    if (!name[0])
        return qc_fail(error, QC_ERROR_INPUT, "the %s is missing", noun);
    g_autofree char *folded = qc_text_name(name);
    for (*place = 0; *place < names->len; ++*place) {
        g_autofree char *known = qc_text_name(names->pdata[*place]);
        if (g_str_equal(known, folded))
            return TRUE;
    }
    g_ptr_array_add(names, (gpointer)name);
    return names->len <= most ||
           qc_fail(error, QC_ERROR_INPUT, "a study takes at most %u %ss", most, noun);
}

/* A form names an operator or a part once, for all its rows. A plain list names it in each. */
static const char *name_in(Reader *reader, const QcRow *row, QcGaugeField field)
{
    const char *text = qc_row_cell(row, reader->table->columns[field])->text;
    gboolean is_form = reader->table->readings->len > 1;
    if (*text || !is_form || !reader->above[field])
        reader->above[field] = text;
    return reader->above[field];
}

static gboolean read_cell(Reader *reader, const QcRow *row, const QcReadingColumn *column,
                          GError **error)
{
    const int *columns = reader->table->columns;
    QcGaugeField who = columns[QC_GAUGE_SOCKET] >= 0 ? QC_GAUGE_SOCKET : QC_GAUGE_OPERATOR;
    guint part = 0, appraiser = 0;
    if (!find_place(reader->parts,
                    column->part ? column->part : name_in(reader, row, QC_GAUGE_PART), "part",
                    QC_GAUGE_MOST_PARTS, &part, error) ||
        !find_place(reader->appraisers, columns[who] < 0 ? "1" : name_in(reader, row, who),
                    who == QC_GAUGE_SOCKET ? "socket" : "operator", QC_GAUGE_MOST_APPRAISERS,
                    &appraiser, error))
        return FALSE;
    guint repeat = reader->counts[part][appraiser]++;
    if (repeat == QC_GAUGE_MOST_REPEATS)
        return qc_fail(error, QC_ERROR_INPUT, "a study takes at most %d repeats",
                       QC_GAUGE_MOST_REPEATS);

    const QcCell *cell = qc_row_cell(row, column->place);
    char exact[G_ASCII_DTOSTR_BUF_SIZE];
    return read_value(reader,
                      cell->kind == QC_CELL_NUMBER
                          ? g_ascii_dtostr(exact, sizeof exact, cell->number)
                          : cell->text,
                      &reader->values[part][appraiser][repeat], error);
}

/* An operator may be called Max, so that name alone makes no summary of a row that has a part. */
static gboolean is_summary(const Reader *reader, const QcRow *row)
{
    const int *columns = reader->table->columns;
    gboolean is_placed = *qc_row_cell(row, columns[QC_GAUGE_PART])->text ||
                         *qc_row_cell(row, columns[QC_GAUGE_TRIAL])->text;
    for (QcGaugeField field = 0; field < QC_GAUGE_VALUE; field++)
        if (qc_gauge_is_summary(qc_row_cell(row, columns[field])->text) &&
            (field != QC_GAUGE_OPERATOR || !is_placed))
            return TRUE;
    return FALSE;
}

static gboolean read_row(Reader *reader, const QcRow *row, GError **error)
{
    const GArray *readings = reader->table->readings;
    if (is_summary(reader, row)) {
        g_ptr_array_add(reader->notes,
                        g_strdup_printf("Line %u is a summary, and was left out.", row->line));
        return TRUE;
    }
    for (guint i = 0; i < readings->len; i++)
        if (!read_cell(reader, row, &g_array_index(readings, QcReadingColumn, i), error))
            return FALSE;
    return TRUE;
}

/* An unquoted decimal comma in a comma-separated file spills into a cell that has no heading. */
static gboolean check_width(const Reader *reader, const QcRow *row, GError **error)
{
    const QcRow *heading = reader->table->sheet->rows->pdata[reader->table->heading];
    for (guint i = heading->cells->len; i < row->cells->len; i++)
        if (qc_row_cell(row, (int)i)->text[0])
            return qc_fail(error, QC_ERROR_INPUT, "there are more cells than headings");
    return TRUE;
}

static gboolean read_rows(Reader *reader, GError **error)
{
    for (guint i = reader->table->heading + 1; i < reader->table->sheet->rows->len; i++) {
        const QcRow *row = reader->table->sheet->rows->pdata[i];
        if (!check_width(reader, row, error) || !read_row(reader, row, error)) {
            g_prefix_error(error, "%s:%u: ", reader->import->path, row->line);
            return FALSE;
        }
    }
    return reader->parts->len > 0 ||
           qc_fail(error, QC_ERROR_INPUT, "%s: there are no readings under the headings",
                   reader->import->path);
}

static gboolean flatten(const Reader *reader, GArray *values, GError **error)
{
    for (guint part = 0; part < reader->parts->len; part++) {
        for (guint appraiser = 0; appraiser < reader->appraisers->len; appraiser++) {
            guint count = reader->counts[part][appraiser];
            if (count != reader->counts[0][0])
                return qc_fail(error, QC_ERROR_INPUT,
                               "%s: part %s has %u readings by %s, but part %s has %u by %s; all "
                               "need the same number",
                               reader->import->path, (char *)reader->parts->pdata[part], count,
                               (char *)reader->appraisers->pdata[appraiser],
                               (char *)reader->parts->pdata[0], reader->counts[0][0],
                               (char *)reader->appraisers->pdata[0]);
            g_array_append_vals(values, reader->values[part][appraiser], count);
        }
    }
    return TRUE;
}

static gboolean read_limits(Reader *reader, QcMeasurement *like, GError **error)
{
    const QcGaugeImport *import = reader->import;
    if ((import->min && !read_value(reader, import->min, &like->min, error)) ||
        (import->max && !read_value(reader, import->max, &like->max, error))) {
        g_prefix_error(error, "the limits: ");
        return FALSE;
    }
    return !(like->min >= like->max) ||
           qc_fail(error, QC_ERROR_INPUT, "the lower limit is not below the upper");
}

/* Plain numbers take the flag's unit or the heading's, which must then be the same. */
static gboolean choose_unit(Reader *reader, GError **error)
{
    const char *flagged = reader->import->unit, *headed = reader->table->unit;
    g_autofree char *one_headed = g_strjoin(" ", "1", headed, NULL);
    g_autofree char *one_flagged = g_strjoin(" ", "1", flagged, NULL);
    const char *base = headed ? base_unit(one_headed) : NULL;
    double by_heading = 0, by_flag = 0;
    reader->bare_unit = flagged || !base ? flagged : headed;
    return !flagged || !base ||
           (qc_quantity_parse(one_headed, base, &by_heading, NULL) &&
            qc_quantity_parse(one_flagged, base, &by_flag, NULL) && by_heading == by_flag) ||
           qc_fail(error, QC_ERROR_INPUT, "%s: the heading gives %s, but --unit %s",
                   reader->import->path, headed, flagged);
}

QcGaugeStudy *qc_gauge_study_import(QcStation *station, const QcGaugeImport *import,
                                    char **guessed_encoding, GPtrArray *notes, GError **error)
{
    g_autofree char *one_unit = g_strjoin(" ", "1", import->unit, NULL);
    if (!base_unit(one_unit)) {
        qc_fail(error, QC_ERROR_INPUT,
                "the unit \"%s\" is not known; leave it out for plain numbers", import->unit);
        return NULL;
    }
    g_autoptr(GBytes) contents = qc_file_load(import->path, QC_TABLE_LIMIT_BYTES, error);
    QcTableOptions options = { import->encoding, NULL, qc_gauge_is_heading };
    g_autoptr(QcWorkbook) book =
        contents ? qc_workbook_read(import->path, contents, &options, error) : NULL;
    if (!book)
        return NULL;
    *guessed_encoding = g_strdup(book->guessed_encoding);

    g_autoptr(GPtrArray) parts = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GPtrArray) appraisers = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));
    g_autofree Reader *reader = g_new0(Reader, 1);
    g_auto(QcGaugeTable) table = { 0 };
    reader->import = import;
    reader->table = &table;
    reader->notes = notes;
    reader->parts = parts;
    reader->appraisers = appraisers;
    QcMeasurement like = { .name = (char *)"value", .min = NAN, .max = NAN };
    if (!qc_gauge_table_find(book, import->columns, &table, notes, error) ||
        !choose_unit(reader, error) || !read_rows(reader, error) ||
        !flatten(reader, values, error) || !read_limits(reader, &like, error))
        return NULL;

    like.unit = (char *)reader->unit;
    QcGaugeDesign design = { import->name, (const char *const *)parts->pdata,
                             (const char *const *)appraisers->pdata,
                             table.columns[QC_GAUGE_SOCKET] >= 0, reader->counts[0][0] };
    g_autofree char *source = g_filename_display_basename(import->path);
    return qc_gauge_study_store(station, &design, source, import->simulated, &like,
                                (const double *)values->data, error);
}
