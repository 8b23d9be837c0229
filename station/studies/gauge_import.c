#include "station/studies/gauge_import.h"

#include "common/quantity.h"
#include "common/text.h"
#include "station/import/table/table.h"

#include <math.h>

typedef enum { PART, OPERATOR, SOCKET, VALUE, COLUMN_COUNT } Column;

static const char *const *const headings[COLUMN_COUNT] = {
    (const char *const[]){ "part", "parts", "sample", "serial", "零件", "样品", NULL },
    (const char *const[]){ "operator", "appraiser", "inspector", "操作员", "测量员", NULL },
    (const char *const[]){ "socket", "工位", NULL },
    (const char *const[]){ "value", "reading", "measurement", "result", "测量值", "读数", NULL },
};

typedef struct {
    const QcGaugeImport *import;
    const QcSheet *sheet;
    guint heading_row;
    int columns[COLUMN_COUNT];
    const char *unit; /* the SI unit that the readings are turned into */
    GPtrArray *parts, *appraisers;
    guint counts[QC_GAUGE_MOST_PARTS][QC_GAUGE_MOST_APPRAISERS];
    double values[QC_GAUGE_MOST_PARTS][QC_GAUGE_MOST_APPRAISERS][QC_GAUGE_MOST_REPEATS];
} Reader;

static Column column_of(const char *text)
{
    g_autofree char *folded = qc_text_name(text);
    Column column = 0;
    while (column < COLUMN_COUNT && !g_strv_contains(headings[column], folded))
        column++;
    return column;
}

static gboolean is_heading(const char *text)
{
    return column_of(text) < COLUMN_COUNT;
}

static gboolean find_headings(Reader *reader, const QcWorkbook *book, GError **error)
{
    for (guint i = 0; i < book->sheets->len; i++) {
        reader->sheet = book->sheets->pdata[i];
        for (guint at = 0; at < MIN(reader->sheet->rows->len, QC_TABLE_HEADING_ROWS); at++) {
            const QcRow *row = reader->sheet->rows->pdata[at];
            for (Column column = 0; column < COLUMN_COUNT; column++)
                reader->columns[column] = -1;
            for (int cell = (int)row->cells->len - 1; cell >= 0; cell--)
                if (is_heading(qc_row_cell(row, cell)->text))
                    reader->columns[column_of(qc_row_cell(row, cell)->text)] = cell;
            reader->heading_row = at;
            if (reader->columns[PART] < 0 || reader->columns[VALUE] < 0)
                continue;
            return reader->columns[OPERATOR] < 0 || reader->columns[SOCKET] < 0 ||
                   qc_fail(error, QC_ERROR_INPUT,
                           "%s:%u: a study compares operators or sockets, not both", book->name,
                           row->line);
        }
    }
    return qc_fail(error, QC_ERROR_INPUT, "%s: no row has the headings \"part\" and \"value\"",
                   book->name);
}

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
    g_autofree char *whole = g_strjoin(" ", text, bare ? reader->import->unit : NULL, NULL);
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

static gboolean read_row(Reader *reader, const QcRow *row, GError **error)
{
    gboolean by_socket = reader->columns[SOCKET] >= 0;
    int column = reader->columns[by_socket ? SOCKET : OPERATOR];
    guint part = 0, appraiser = 0;
    if (!find_place(reader->parts, qc_row_cell(row, reader->columns[PART])->text, "part",
                    QC_GAUGE_MOST_PARTS, &part, error) ||
        !find_place(reader->appraisers, column < 0 ? "1" : qc_row_cell(row, column)->text,
                    by_socket ? "socket" : "operator", QC_GAUGE_MOST_APPRAISERS, &appraiser, error))
        return FALSE;
    guint repeat = reader->counts[part][appraiser]++;
    if (repeat == QC_GAUGE_MOST_REPEATS)
        return qc_fail(error, QC_ERROR_INPUT, "a study takes at most %d repeats",
                       QC_GAUGE_MOST_REPEATS);

    const QcCell *cell = qc_row_cell(row, reader->columns[VALUE]);
    char exact[G_ASCII_DTOSTR_BUF_SIZE];
    return read_value(reader,
                      cell->kind == QC_CELL_NUMBER
                          ? g_ascii_dtostr(exact, sizeof exact, cell->number)
                          : cell->text,
                      &reader->values[part][appraiser][repeat], error);
}

/* An unquoted decimal comma in a comma-separated file spills into a cell that has no heading. */
static gboolean check_width(const Reader *reader, const QcRow *row, GError **error)
{
    const QcRow *heading = reader->sheet->rows->pdata[reader->heading_row];
    for (guint i = heading->cells->len; i < row->cells->len; i++)
        if (qc_row_cell(row, (int)i)->text[0])
            return qc_fail(error, QC_ERROR_INPUT, "there are more cells than headings");
    return TRUE;
}

static gboolean read_rows(Reader *reader, GError **error)
{
    for (guint i = reader->heading_row + 1; i < reader->sheet->rows->len; i++) {
        const QcRow *row = reader->sheet->rows->pdata[i];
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

QcGaugeStudy *qc_gauge_study_import(QcStation *station, const QcGaugeImport *import,
                                    char **guessed_encoding, GError **error)
{
    g_autofree char *one_unit = g_strjoin(" ", "1", import->unit, NULL);
    if (!base_unit(one_unit)) {
        qc_fail(error, QC_ERROR_INPUT,
                "the unit \"%s\" is not known; leave it out for plain numbers", import->unit);
        return NULL;
    }
    g_autoptr(GBytes) contents = qc_file_load(import->path, QC_TABLE_LIMIT_BYTES, error);
    QcTableOptions options = { import->encoding, NULL, is_heading };
    g_autoptr(QcWorkbook) book =
        contents ? qc_workbook_read(import->path, contents, &options, error) : NULL;
    if (!book)
        return NULL;
    *guessed_encoding = g_strdup(book->guessed_encoding);

    g_autoptr(GPtrArray) parts = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GPtrArray) appraisers = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(double));
    g_autofree Reader *reader = g_new0(Reader, 1);
    reader->import = import;
    reader->parts = parts;
    reader->appraisers = appraisers;
    QcMeasurement like = { .name = (char *)"value", .min = NAN, .max = NAN };
    if (!find_headings(reader, book, error) || !read_rows(reader, error) ||
        !flatten(reader, values, error) || !read_limits(reader, &like, error))
        return NULL;

    like.unit = (char *)reader->unit;
    QcGaugeDesign design = { import->name, (const char *const *)parts->pdata,
                             (const char *const *)appraisers->pdata, reader->columns[SOCKET] >= 0,
                             reader->counts[0][0] };
    g_autofree char *source = g_filename_display_basename(import->path);
    return qc_gauge_study_store(station, &design, source, import->simulated, &like,
                                (const double *)values->data, error);
}
