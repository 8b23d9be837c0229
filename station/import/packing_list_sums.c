/* From a packing list's rows to its lots: what adds up, and whether the totals agree. */
#include "common/text.h"
#include "station/import/packing_list_private.h"
#include "station/lots/lots.h"
#include "station/receiving/delivery.h"

#include <glib/gi18n.h>

#define LINE(lines, index) (&g_array_index(lines, QcPackingLine, index))

typedef struct {
    guint64 as_written, by_carton, without_copies;
    gboolean unread;
} Sums;

/* Of the rows from @first up to the total at @end. */
static Sums sum_up(GArray *lines, guint first, guint end)
{
    Sums sums = { 0 };
    for (guint i = first; i < end; i++) {
        const QcPackingLine *line = LINE(lines, i);
        if (line->is_total)
            continue;
        sums.as_written += line->quantity;
        sums.by_carton += (guint64)line->quantity * line->cartons;
        sums.without_copies += line->copies ? 0 : line->quantity;
        sums.unread |= line->unread;
    }
    return sums;
}

/* Settles the reading of those rows, if one gives the total. */
static gboolean explain_total(GArray *lines, guint first, guint end)
{
    Sums sums = sum_up(lines, first, end);
    guint total = LINE(lines, end)->quantity;
    gboolean as_written = total == sums.as_written;
    gboolean by_carton = !as_written && total == sums.by_carton;
    if (sums.unread || !(as_written || by_carton || total == sums.without_copies))
        return sums.unread;
    for (guint i = first; i < end; i++) {
        QcPackingLine *line = LINE(lines, i);
        line->repeats = as_written || by_carton || !line->copies ? QC_REPEATS_ADD : QC_REPEATS_ONCE;
        line->quantity *= by_carton && !line->is_total ? line->cartons : 1;
        line->cartons = 1;
    }
    return TRUE;
}

/* A total is of the rows since the last one, or of all before it. */
static void check_totals(QcListReader *reader, GArray *lines)
{
    for (guint end = 0, first = 0; end < lines->len; end++) {
        const QcPackingLine *total = LINE(lines, end);
        if (!total->is_total)
            continue;
        if (!explain_total(lines, first, end) && !explain_total(lines, 0, end))
            qc_faults_add(reader->faults, total->row->line,
                          _("the total is %u, but the rows above it add up to %.0f; mend one or "
                            "the other"),
                          total->quantity,
                          (double)sum_up(lines, first < end ? first : 0, end).as_written);
        first = end + 1;
    }
}

/* All that a row says besides its quantity and its date. */
static char *row_key(const QcListReader *reader, const QcRow *row)
{
    GString *key = g_string_new(NULL);
    for (int place = 0; place < (int)row->cells->len; place++) {
        g_autofree char *name = qc_text_name(qc_row_cell(row, place)->text);
        if (*name && place != reader->layout.columns[QC_COLUMN_DATE] &&
            place != reader->layout.columns[QC_COLUMN_QUANTITY])
            g_string_append_printf(key, "%d=%s\n", place, name);
    }
    return g_string_free(key, FALSE);
}

/* Rows that differ in a carton, an item number or anything else but their quantity are apart. */
static void find_twins(const QcListReader *reader, GArray *lines)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < lines->len; i++) {
        QcPackingLine *line = LINE(lines, i);
        if (!line->entry)
            continue;
        char *key = row_key(reader, line->row);
        const QcPackingLine *twin = g_hash_table_lookup(seen, key);
        if (twin && twin->entry->date && line->entry->date &&
            !g_str_equal(twin->entry->date, line->entry->date))
            twin = NULL;
        line->twin = twin;
        line->copies = twin && twin->quantity == line->quantity;
        g_hash_table_replace(seen, key, line);
    }
}

/* FALSE if the row adds nothing. */
static gboolean settle_twin(QcListReader *reader, const QcPackingLine *line)
{
    const QcPackingLine *twin = line->twin;
    QcRepeats repeats = line->repeats ? line->repeats : reader->options->repeats;
    gboolean same_carton = *qc_packing_cell(reader, line->row, QC_COLUMN_CARTON)->text != '\0';
    if (!twin || repeats == QC_REPEATS_ADD)
        return TRUE;
    if (line->copies && (repeats == QC_REPEATS_ONCE || same_carton))
        qc_packing_note(reader->list, _("Line %u repeats lot %s of line %u; it counts once."),
                        line->row->line, line->entry->lot, twin->row->line);
    else if (line->copies)
        qc_faults_add(reader->faults, line->row->line,
                      _("lot %s is also on line %u, with nothing to tell the two apart: they may "
                        "be one row of %u written twice, or add up to %u; say which with "
                        "--repeats once or --repeats add"),
                      line->entry->lot, twin->row->line, line->quantity, 2 * line->quantity);
    else
        qc_faults_add(reader->faults, line->row->line,
                      _("lot %s is also on line %u, with quantity %u, not %u: one may correct the "
                        "other, or they add up to %u; take one out, or give --repeats add"),
                      line->entry->lot, twin->row->line, twin->quantity, line->quantity,
                      twin->quantity + line->quantity);
    return FALSE;
}

static gboolean settle_cartons(QcListReader *reader, const QcPackingLine *line)
{
    if (line->cartons > 1)
        qc_faults_add(
            reader->faults, line->row->line,
            _("%u may be the quantity of all %u cartons, or that of each, which gives "
              "%.0f; say which with --column quantity=\"%s\" or --column per_carton="
              "\"%s\""),
            line->quantity, line->cartons, (double)line->quantity * line->cartons,
            qc_packing_cell(reader, qc_packing_heading_row(reader), QC_COLUMN_QUANTITY)->text,
            qc_packing_cell(reader, qc_packing_heading_row(reader), QC_COLUMN_QUANTITY)->text);
    return line->cartons <= 1;
}

static QcDelivery delivery_of(const QcPackingEntry *entry)
{
    return (QcDelivery){ entry->part, entry->supplier, entry->date,
                         (const char *const *)entry->references };
}

static void join(QcListReader *reader, QcPackingEntry *lot, QcPackingLine *line)
{
    if (lot->quantity + line->quantity > QC_MAX_LOT_SIZE)
        qc_faults_add(reader->faults, line->row->line, _("a lot has from 1 to %d units"),
                      QC_MAX_LOT_SIZE);
    else
        lot->quantity += line->quantity;
    if (!lot->date)
        lot->date = g_steal_pointer(&line->entry->date);
    qc_packing_note(reader->list, _("Line %u adds %u to lot %s of line %u."), line->row->line,
                    line->quantity, lot->lot, lot->line);
}

/* @by_code: a lot code as compared -> a GPtrArray of the list's entries that have it. */
static void add_line(QcListReader *reader, GHashTable *by_code, QcPackingLine *line)
{
    g_autofree char *code = qc_text_name(line->entry->lot);
    GPtrArray *namesakes = g_hash_table_lookup(by_code, code);
    if (!namesakes)
        g_hash_table_insert(by_code, g_steal_pointer(&code), namesakes = g_ptr_array_new());
    QcDelivery delivery = delivery_of(line->entry);
    for (guint i = 0; i < namesakes->len; i++) {
        QcDelivery earlier = delivery_of(namesakes->pdata[i]);
        if (qc_same_delivery(&earlier, &delivery)) {
            join(reader, namesakes->pdata[i], line);
            return;
        }
    }
    if (namesakes->len == QC_MOST_DELIVERIES) {
        qc_faults_add(reader->faults, line->row->line, _("lot code %s has over %d deliveries"),
                      line->entry->lot, QC_MOST_DELIVERIES);
        return;
    }
    line->entry->quantity = line->quantity;
    g_ptr_array_add(namesakes, line->entry);
    g_ptr_array_add(reader->list->deliveries, g_steal_pointer(&line->entry));
}

void qc_packing_add_up(QcListReader *reader, GArray *lines)
{
    g_autoptr(GHashTable) by_code =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    find_twins(reader, lines);
    check_totals(reader, lines);
    for (guint i = 0; i < lines->len; i++) {
        QcPackingLine *line = LINE(lines, i);
        if (line->entry && settle_cartons(reader, line) && settle_twin(reader, line))
            add_line(reader, by_code, line);
    }
}
