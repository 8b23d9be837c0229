/* Finds the heading row of a packing list, and which column is which. */
#include "common/quantity.h"
#include "common/text.h"
#include "station/import/packing_list_private.h"

#include <glib/gi18n.h>
#include <string.h>

enum { NO_RANK = 100, ROWS_LOOKED_AT = 20, WHOLE_LIST = 4 };

typedef struct {
    QcLayout layout;
    int rivals[QC_COLUMN_COUNT]; /* a second column with an equal claim, or -1 */
    guint part_ranks[QC_MOST_PART_COLUMNS];
    const char *absent; /* a heading that the user gave and the row lacks */
    guint score;        /* WHOLE_LIST or more with a part and a quantity */
} Candidate;

GStrv qc_packing_row_texts(const QcRow *row)
{
    GStrv texts = g_new0(char *, row->cells->len + 1);
    for (guint i = 0; i < row->cells->len; i++)
        texts[i] = g_strdup(qc_row_cell(row, (int)i)->text);
    return texts;
}

char *qc_packing_row_key(GStrv headings)
{
    GString *key = g_string_new(NULL);
    for (; *headings; headings++) {
        g_autofree char *word = qc_packing_heading_key(*headings);
        if (*word)
            g_string_append_printf(key, "%s,", word);
    }
    return g_string_free(key, FALSE);
}

static int find_heading(const QcRow *row, const char *heading)
{
    g_autofree char *wanted = qc_text_name(heading);
    for (int i = 0; i < (int)row->cells->len; i++) {
        g_autofree char *name = qc_text_name(qc_row_cell(row, i)->text);
        if (g_str_equal(name, wanted))
            return i;
    }
    return -1;
}

/* A choice holds for the same heading row, or for its supplier's list that has all its headings. */
static gboolean choice_holds(const QcColumnChoice *choice, const QcRow *row, const char *row_key,
                             const char *supplier)
{
    g_autofree char *chooser = qc_text_name(choice->supplier);
    g_autofree char *named = qc_text_name(supplier ? supplier : "");
    gboolean holds =
        *named ? g_str_equal(chooser, named) : !g_strcmp0(choice->heading_row, row_key);
    for (QcPackingColumn column = 0; holds && column < QC_COLUMN_COUNT; column++)
        holds = !choice->columns[column] || !*choice->columns[column] ||
                find_heading(row, choice->columns[column]) >= 0;
    return holds;
}

static const QcColumnChoice *recall(const GPtrArray *choices, const QcRow *row,
                                    const char *supplier)
{
    if (!choices || choices->len == 0)
        return NULL;
    g_auto(GStrv) texts = qc_packing_row_texts(row);
    g_autofree char *row_key = qc_packing_row_key(texts);
    for (guint i = choices->len; i-- > 0;)
        if (choice_holds(choices->pdata[i], row, row_key, supplier))
            return choices->pdata[i];
    return NULL;
}

static gboolean holds_counts(const QcLayout *layout, int column)
{
    const GPtrArray *rows = layout->sheet->rows;
    for (guint i = layout->heading + 1; i < MIN(rows->len, layout->heading + ROWS_LOOKED_AT); i++) {
        const QcCell *cell = qc_row_cell(rows->pdata[i], column);
        gboolean ambiguous = FALSE;
        if (!g_unichar_isalnum(g_utf8_get_char(cell->text)))
            continue;
        g_autofree char *date = qc_date_parse(cell->text, QC_DATE_ORDER_UNKNOWN, &ambiguous, NULL);
        gboolean short_number =
            strlen(cell->text) < 8 && qc_count_parse(cell->text, &(guint64){ 0 }, NULL);
        return short_number ||
               (g_unichar_isdigit(g_utf8_get_char(cell->text)) && !date && !ambiguous);
    }
    return FALSE;
}

static void add_part_column(Candidate *found, int place, guint rank)
{
    int *parts = found->layout.parts;
    guint i = QC_MOST_PART_COLUMNS;
    for (; i > 0 && (parts[i - 1] < 0 || found->part_ranks[i - 1] > rank); i--) {
        if (i < QC_MOST_PART_COLUMNS) {
            parts[i] = parts[i - 1];
            found->part_ranks[i] = found->part_ranks[i - 1];
        }
    }
    if (i < QC_MOST_PART_COLUMNS) {
        parts[i] = place;
        found->part_ranks[i] = rank;
    }
}

static void claim(Candidate *found, int place, QcHeading heading)
{
    QcLayout *layout = &found->layout;
    QcPackingColumn column = heading.column;
    if (column == QC_COLUMN_PART) {
        add_part_column(found, place, heading.rank);
        layout->columns[column] = layout->parts[0];
    } else if (column == QC_COLUMN_QUANTITY && heading.rank == QC_COUNT_UNCLEAR) {
        layout->unclear_count = place;
    } else if (heading.rank == layout->ranks[column]) {
        found->rivals[column] = place;
    } else if (heading.rank < layout->ranks[column]) {
        found->rivals[column] = -1;
        layout->columns[column] = place;
        layout->ranks[column] = heading.rank;
        if (column == QC_COLUMN_DATE)
            layout->date_order = heading.date_order;
    }
}

static void detect_columns(Candidate *found, const QcRow *row, const char *const *chosen)
{
    for (int place = 0; place < (int)row->cells->len; place++) {
        QcHeading heading = qc_packing_heading(qc_row_cell(row, place)->text);
        if (heading.or_date && !holds_counts(&found->layout, place))
            heading = (QcHeading){ QC_COLUMN_DATE, heading.rank == QC_COUNT_RECEIVED ? 0 : 3 };
        gboolean is_free = heading.column != QC_COLUMN_COUNT && !chosen[heading.column];
        for (QcPackingColumn column = 0; is_free && column < QC_COLUMN_COUNT; column++)
            is_free = !chosen[column] || found->layout.columns[column] != place;
        if (is_free)
            claim(found, place, heading);
    }
}

static void take_chosen(Candidate *found, const QcRow *row, const char *const *chosen)
{
    for (QcPackingColumn column = 0; column < QC_COLUMN_COUNT; column++) {
        found->layout.columns[column] = found->rivals[column] = -1;
        found->layout.ranks[column] = NO_RANK;
        if (!chosen[column] || !*chosen[column])
            continue;
        int place = find_heading(row, chosen[column]);
        if (place < 0)
            found->absent = chosen[column];
        else
            claim(found, place,
                  (QcHeading){ column, 0, qc_packing_heading(chosen[column]).date_order });
    }
}

static Candidate read_headings(const QcSheet *sheet, guint index, const QcImportOptions *options,
                               const GPtrArray *choices)
{
    const QcRow *row = sheet->rows->pdata[index];
    const QcColumnChoice *choice = recall(choices, row, options->supplier);
    Candidate found = { .layout = { sheet, index, .unclear_count = -1, .remembered = choice } };
    const char *chosen[QC_COLUMN_COUNT];
    for (guint i = 0; i < QC_MOST_PART_COLUMNS; i++)
        found.layout.parts[i] = -1;
    for (QcPackingColumn column = 0; column < QC_COLUMN_COUNT; column++)
        chosen[column] = options->columns[column] || !choice ? options->columns[column]
                                                             : choice->columns[column];
    take_chosen(&found, row, chosen);
    detect_columns(&found, row, chosen);
    const int *columns = found.layout.columns;
    found.score = (columns[QC_COLUMN_PART] >= 0 ? 2 : 0) + (columns[QC_COLUMN_LOT] >= 0) +
                  (columns[QC_COLUMN_QUANTITY] >= 0 || columns[QC_COLUMN_PER_CARTON] >= 0 ? 2 : 0);
    return found;
}

/* Among rows with no known heading, the widest is the likeliest, and the user can map it. */
static gboolean is_better(const Candidate *candidate, const Candidate *best)
{
    if (!best->layout.sheet || candidate->score != best->score)
        return !best->layout.sheet || candidate->score > best->score;
    const QcRow *row = candidate->layout.sheet->rows->pdata[candidate->layout.heading];
    const QcRow *best_row = best->layout.sheet->rows->pdata[best->layout.heading];
    return best->score == 0 && row->cells->len > best_row->cells->len;
}

static Candidate best_row(const QcSheet *sheet, const QcImportOptions *options,
                          const GPtrArray *choices)
{
    Candidate best = { 0 };
    for (guint i = 0; i < MIN(sheet->rows->len, QC_TABLE_HEADING_ROWS) && best.score <= WHOLE_LIST;
         i++) {
        Candidate candidate = read_headings(sheet, i, options, choices);
        if (is_better(&candidate, &best))
            best = candidate;
    }
    return best;
}

static gboolean check_candidate(const QcWorkbook *book, const Candidate *found, GError **error)
{
    const QcRow *row = found->layout.sheet->rows->pdata[found->layout.heading];
    const int *columns = found->layout.columns;
    QcPackingColumn lacking = columns[QC_COLUMN_PART] < 0 ? QC_COLUMN_PART : QC_COLUMN_QUANTITY;
    g_autofree char *advice =
        book->guessed_encoding
            ? g_strdup_printf(_(" (read as %s by best guess; --encoding overrides that)"),
                              book->guessed_encoding)
            : g_strdup("");
    if (found->absent)
        return qc_fail(error, QC_ERROR_INPUT, _("%s:%u: no column is headed \"%s\"%s"), book->name,
                       row->line, found->absent, advice);
    if (found->score < WHOLE_LIST)
        return qc_fail(
            error, QC_ERROR_INPUT,
            _("%s:%u: no column is headed as the %s; name it with --column %s=HEADING%s"),
            book->name, row->line, qc_column_title(lacking), qc_column_key(lacking), advice);
    for (QcPackingColumn column = 0; column <= QC_COLUMN_PER_CARTON; column++)
        if (found->rivals[column] >= 0 && column != QC_COLUMN_CARTON)
            return qc_fail(error, QC_ERROR_INPUT,
                           _("%s:%u: columns %d and %d are both headed as the %s, \"%s\" and "
                             "\"%s\"; choose with --column %s=HEADING"),
                           book->name, row->line, columns[column] + 1, found->rivals[column] + 1,
                           qc_column_title(column), qc_row_cell(row, columns[column])->text,
                           qc_row_cell(row, found->rivals[column])->text, qc_column_key(column));
    return TRUE;
}

gboolean qc_packing_find_layout(const QcWorkbook *book, const QcImportOptions *options,
                                const GPtrArray *choices, QcLayout *layout, GError **error)
{
    Candidate best = { 0 };
    const QcSheet *rival = NULL;
    for (guint i = 0; i < book->sheets->len; i++) {
        Candidate candidate = best_row(book->sheets->pdata[i], options, choices);
        if (candidate.layout.sheet && is_better(&candidate, &best)) {
            best = candidate;
            rival = NULL;
        } else if (candidate.score >= WHOLE_LIST && candidate.score == best.score) {
            rival = candidate.layout.sheet;
        }
    }
    *layout = best.layout;
    if (rival)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("%s: the sheets \"%s\" and \"%s\" both hold a list; choose one with "
                         "--sheet"),
                       book->name, best.layout.sheet->name, rival->name);
    if (best.score == 0)
        return qc_fail(error, QC_ERROR_INPUT,
                       _("%s:1: found no heading row such as \"Lot No., Part Number, Qty, "
                         "Supplier\" in the first %d rows%s%s; --column names other headings"),
                       book->name, QC_TABLE_HEADING_ROWS,
                       book->guessed_encoding ? _("; the encoding was guessed to be ") : "",
                       book->guessed_encoding ? book->guessed_encoding : "");
    return check_candidate(book, &best, error);
}
