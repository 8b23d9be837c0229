/* How many units one row of a packing list stands for. */
#include "common/text.h"
#include "station/import/packing_list_private.h"
#include "station/lots/lots.h"

#include <glib/gi18n.h>

static const char *heading_at(const QcListReader *reader, int place)
{
    return qc_row_cell(qc_packing_heading_row(reader), place)->text;
}

/* 0 where the cell holds no count. */
static guint count_at(const QcListReader *reader, const QcRow *row, int place)
{
    guint count = 0;
    return qc_packing_quantity(qc_row_cell(row, place), &reader->notation, 0, &count, NULL) ? count
                                                                                            : 0;
}

/* From their own column, or from a range of numbers such as "1-3" or "C1~C3". 0 if neither says.
 * "1/3" is the first of three, and "2611-07" no range that rises. */
static guint count_cartons(const QcListReader *reader, const QcRow *row)
{
    g_autofree char *stated = qc_text_fold(qc_packing_cell(reader, row, QC_COLUMN_CARTONS)->text);
    if (g_regex_match_simple("^[0-9]{1,6}([.,]0{1,2})? *[^0-9.,]*$", stated, 0, 0))
        return (guint)g_ascii_strtoull(stated, NULL, 10);
    g_autofree char *number =
        qc_packing_tidy(qc_packing_cell(reader, row, QC_COLUMN_CARTON)->text, QC_COLUMN_CARTON);
    g_auto(GStrv) ends = g_regex_split_simple(
        "^[^0-9]*([0-9]{1,6})[^0-9]?? *(?:-+|~|to|至) *[^0-9]*([0-9]{1,6})[^0-9]*$", number, 0, 0);
    if (g_strv_length(ends) < 3)
        return *number ? 1 : 0;
    guint64 first = g_ascii_strtoull(ends[1], NULL, 10), last = g_ascii_strtoull(ends[2], NULL, 10);
    return last >= first ? (guint)(last - first + 1) : 1;
}

static gboolean check_unit_and_movement(QcListReader *reader, const QcRow *row)
{
    static const char *const reversals[] = {
        "102", "104", "106", "122", "124", "161", "502", NULL
    };
    const char *unit = qc_packing_cell(reader, row, QC_COLUMN_UNIT)->text;
    const char *movement = qc_packing_cell(reader, row, QC_COLUMN_MOVEMENT)->text;
    g_autofree char *shown = qc_text_excerpt(unit);
    if (*unit && !qc_packing_means_pieces(unit))
        qc_faults_add(reader->faults, row->line, _("the unit is \"%s\"; give the quantity in pcs"),
                      shown);
    else if (g_strv_contains(reversals, movement))
        qc_faults_add(reader->faults, row->line,
                      _("movement type %s takes goods out again; leave this row out, and the "
                        "receipt that it reverses"),
                      movement);
    else
        return TRUE;
    return FALSE;
}

/* A quantity that is not headed as what came may be what was ordered. */
static gboolean check_other_counts(QcListReader *reader, const QcPackingLine *line)
{
    const QcLayout *layout = &reader->layout;
    if (layout->ranks[QC_COLUMN_QUANTITY] <= QC_COUNT_SHIPPED)
        return TRUE;
    const int doubts[] = { layout->columns[QC_COLUMN_BACKORDER], layout->unclear_count };
    for (gsize i = 0; i < G_N_ELEMENTS(doubts); i++) {
        guint other = count_at(reader, line->row, doubts[i]);
        if (other == 0 || (doubts[i] == layout->unclear_count && other == line->quantity))
            continue;
        qc_faults_add(reader->faults, line->row->line,
                      _("\"%s\" gives %u but \"%s\" gives %u, so it is not clear how many came; "
                        "choose with --column quantity=HEADING"),
                      heading_at(reader, layout->columns[QC_COLUMN_QUANTITY]), line->quantity,
                      heading_at(reader, doubts[i]), other);
        return FALSE;
    }
    return TRUE;
}

static gboolean multiply(QcListReader *reader, QcPackingLine *line, guint cartons)
{
    guint each = 0;
    if (!qc_packing_count(reader, line->row, QC_COLUMN_PER_CARTON, 1, &each))
        return FALSE;
    if (cartons > 0 && (guint64)each * cartons <= QC_MAX_LOT_SIZE) {
        line->quantity = each * cartons;
        return TRUE;
    }
    qc_faults_add(reader->faults, line->row->line,
                  _("\"%s\" gives %u for each carton, but not a usable number of cartons; name "
                    "it with --column cartons=HEADING"),
                  heading_at(reader, reader->layout.columns[QC_COLUMN_PER_CARTON]), each);
    return FALSE;
}

/* Only the last carton may be part full. */
static gboolean check_product(QcListReader *reader, const QcPackingLine *line, guint cartons)
{
    const int *columns = reader->layout.columns;
    guint64 each = count_at(reader, line->row, columns[QC_COLUMN_PER_CARTON]);
    if (!each || !cartons || reader->layout.ranks[QC_COLUMN_QUANTITY] == QC_COUNT_RECEIVED ||
        (line->quantity <= each * cartons && line->quantity > each * (cartons - 1)))
        return TRUE;
    qc_faults_add(reader->faults, line->row->line,
                  _("\"%s\" gives %u, but %u cartons of %u give %.0f; mend the row, or choose with "
                    "--column quantity=HEADING"),
                  heading_at(reader, columns[QC_COLUMN_QUANTITY]), line->quantity, cartons,
                  (guint)each, (double)(each * cartons));
    return FALSE;
}

gboolean qc_packing_read_amount(QcListReader *reader, QcPackingLine *line)
{
    const QcLayout *layout = &reader->layout;
    const QcRow *row = line->row;
    guint kind = layout->ranks[QC_COLUMN_QUANTITY], cartons = count_cartons(reader, row);
    gboolean has_each = layout->columns[QC_COLUMN_PER_CARTON] >= 0;
    line->cartons = 1;
    if (has_each && (layout->columns[QC_COLUMN_QUANTITY] < 0 || kind == QC_COUNT_ORDERED))
        return multiply(reader, line, cartons) && check_unit_and_movement(reader, row);
    gboolean says_what_came = kind <= QC_COUNT_SHIPPED;
    gboolean owed = count_at(reader, row, layout->columns[QC_COLUMN_BACKORDER]) > 0;
    if (!(says_what_came && owed &&
          qc_packing_is_blank(qc_packing_cell(reader, row, QC_COLUMN_QUANTITY))) &&
        !qc_packing_count(reader, row, QC_COLUMN_QUANTITY, says_what_came ? 0 : 1, &line->quantity))
        return FALSE;
    if (line->quantity == 0) {
        qc_packing_note(reader->list, _("Nothing came of line %u, and it was left out."),
                        row->line);
        return FALSE;
    }
    if (!has_each && kind >= QC_COUNT_PLAIN && line->quantity > 0)
        line->cartons = MAX(cartons, 1);
    return check_unit_and_movement(reader, row) && check_other_counts(reader, line) &&
           check_product(reader, line, cartons);
}
