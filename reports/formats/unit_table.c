#include "reports/formats/unit_table.h"

#include <math.h>
#include <string.h>

#include "db/lots/lot_columns.h"
#include "reports/formats/writer.h"
#include "reports/text/names.h"

static const char *const leading_titles[] = {
    "lot",     "serial", "kind",    "verdict", "simulated", "visual_only",
    "counted", "time",   "defects", "not_run", "remarks",
};
static const char *const trailing_titles[] = {
    "findings",     "module",     "supplier", "bus",      "supply",       "sequence",
    "station",      "socket",     "operator", "bench_ms", "room_celsius", "room_humidity_percent",
    "utc_offset_h", "id",         "caveats",  "order",    "receipt",      "supplier_lot",
    "date_code",    "work_order",
};

#define VERDICT_COLUMN 3

/* Where one measurement goes; -1 for a limit without a column. */
typedef struct {
    int value, min, max;
} Place;

struct QcUnitTable {
    const QcLot *lot;
    GPtrArray *columns, *titles;
    QcColumnFinder finder;
    Place *places;
    QcExportCell *cells;
    GString *defects, *not_run, *remarks;
    char *caveats;
};

static char *make_title(const QcMeasurementColumn *column, const char *suffix)
{
    GString *title = g_string_new(column->name);
    if (column->occurrence > 0)
        g_string_append_printf(title, " #%u", column->occurrence + 1);
    g_string_append(title, suffix);
    if (*column->unit)
        g_string_append_printf(title, " (%s)", column->unit);
    return g_string_free(title, FALSE);
}

static int add_title(QcUnitTable *table, const QcMeasurementColumn *column, const char *suffix)
{
    g_ptr_array_add(table->titles, make_title(column, suffix));
    return (int)table->titles->len - 1;
}

QcUnitTable *qc_unit_table_new(QcDb *db, const QcLot *lot, QcLimitColumns limits, GError **error)
{
    GPtrArray *columns = qc_db_lot_measurement_columns(db, lot, error);
    if (!columns)
        return NULL;
    QcUnitTable *table = g_new0(QcUnitTable, 1);
    table->lot = lot;
    table->finder.columns = table->columns = columns;
    table->places = g_new(Place, columns->len);
    table->titles = g_ptr_array_new_with_free_func(g_free);
    for (gsize i = 0; i < G_N_ELEMENTS(leading_titles); i++)
        g_ptr_array_add(table->titles, g_strdup(leading_titles[i]));
    for (guint i = 0; i < columns->len; i++)
        table->places[i].value = add_title(table, columns->pdata[i], "");
    for (guint i = 0; i < columns->len; i++) {
        const QcMeasurementColumn *column = columns->pdata[i];
        gboolean has_min =
            column->limits_vary || (limits == QC_ALL_LIMITS && isfinite(column->min));
        gboolean has_max =
            column->limits_vary || (limits == QC_ALL_LIMITS && isfinite(column->max));
        table->places[i].min = has_min ? add_title(table, column, " min") : -1;
        table->places[i].max = has_max ? add_title(table, column, " max") : -1;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(trailing_titles); i++)
        g_ptr_array_add(table->titles, g_strdup(trailing_titles[i]));
    table->cells = g_new0(QcExportCell, table->titles->len);
    table->defects = g_string_new(NULL);
    table->not_run = g_string_new(NULL);
    table->remarks = g_string_new(NULL);
    return table;
}

void qc_unit_table_free(QcUnitTable *table)
{
    qc_column_finder_clear(&table->finder);
    g_ptr_array_unref(table->columns);
    g_ptr_array_unref(table->titles);
    g_free(table->places);
    g_free(table->cells);
    g_free(table->caveats);
    g_string_free(table->defects, TRUE);
    g_string_free(table->not_run, TRUE);
    g_string_free(table->remarks, TRUE);
    g_free(table);
}

const GPtrArray *qc_unit_table_titles(const QcUnitTable *table)
{
    return table->titles;
}

void qc_unit_table_each_fixed_limit(const QcUnitTable *table, QcFactFunc visit, gpointer data)
{
    for (guint i = 0; i < table->columns->len; i++) {
        const QcMeasurementColumn *column = table->columns->pdata[i];
        g_autofree char *min_title = make_title(column, " min");
        g_autofree char *max_title = make_title(column, " max");
        if (!column->limits_vary && isfinite(column->min))
            visit(&(QcFact){ min_title, min_title, qc_value_number(column->min) }, data);
        if (!column->limits_vary && isfinite(column->max))
            visit(&(QcFact){ max_title, max_title, qc_value_number(column->max) }, data);
    }
}

const char *qc_shown_verdict(const QcStoredRecord *result)
{
    return result->void_id ? "void" : qc_verdict_name(result->record->verdict);
}

static void list_defects(GString *out, const QcRecord *record)
{
    for (guint i = 0; i < record->defects->len; i++) {
        const QcDefect *defect = &g_array_index(record->defects, QcDefect, i);
        g_string_append_printf(out, "%s%s ", i ? "; " : "", qc_defect_grade_name(defect->severity));
        qc_defect_append_keys(out, defect);
    }
}

static void fill_texts(QcUnitTable *table, const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    list_defects(g_string_truncate(table->defects, 0), record);
    qc_append_not_run(g_string_truncate(table->not_run, 0), record);
    qc_append_history(g_string_truncate(table->remarks, 0), result);
    g_free(table->caveats);
    table->caveats = qc_caveats_words(qc_record_caveats(record), " ");
    if (record->message) {
        g_string_append(table->remarks, table->remarks->len ? "; " : "");
        g_string_append(table->remarks, record->message);
    }
}

static void fill_fixed_columns(QcUnitTable *table, const QcStoredRecord *result)
{
    const QcRecord *record = result->record;
    const QcValue leading[] = {
        qc_value_text(table->lot->name),
        qc_value_text(record->serial),
        qc_value_text(qc_result_kind_names[result->kind]),
        qc_value_text(qc_shown_verdict(result)),
        qc_value_flag(record->simulated),
        qc_value_flag(record->visual_only),
        qc_value_flag(result->counted),
        qc_value_time(record->time_us, record->utc_offset_s),
        qc_value_text(table->defects->str),
        qc_value_text(table->not_run->str),
        qc_value_text(table->remarks->str),
    };
    gboolean is_test = result->kind == QC_KIND_TEST;
    const QcValue trailing[] = {
        qc_value_text(result->findings),
        qc_value_text(record->module),
        qc_value_text(table->lot->supplier),
        qc_value_text(record->bus),
        qc_value_text(record->supply),
        qc_value_text(record->sequence),
        qc_value_text(record->station),
        qc_value_number(is_test ? (double)record->socket : NAN),
        qc_value_text(record->operator_name),
        qc_value_number(is_test ? record->bench_ms : NAN),
        qc_value_number(record->room_celsius),
        qc_value_number(record->room_humidity_percent),
        qc_value_number(record->utc_offset_s / 3600.0),
        qc_value_text(record->id),
        qc_value_text(table->caveats),
        qc_value_text(table->lot->references[QC_REFERENCE_ORDER]),
        qc_value_text(table->lot->references[QC_REFERENCE_RECEIPT]),
        qc_value_text(table->lot->references[QC_REFERENCE_SUPPLIER_LOT]),
        qc_value_text(table->lot->references[QC_REFERENCE_DATE_CODE]),
        qc_value_text(table->lot->references[QC_REFERENCE_WORK_ORDER]),
    };
    G_STATIC_ASSERT(G_N_ELEMENTS(leading) == G_N_ELEMENTS(leading_titles));
    G_STATIC_ASSERT(G_N_ELEMENTS(trailing) == G_N_ELEMENTS(trailing_titles));
    for (gsize i = 0; i < G_N_ELEMENTS(leading); i++)
        table->cells[i].value = leading[i];
    for (gsize i = 0; i < G_N_ELEMENTS(trailing); i++)
        table->cells[table->titles->len - G_N_ELEMENTS(trailing) + i].value = trailing[i];
    table->cells[VERDICT_COLUMN].alarming = record->verdict != QC_VERDICT_PASS || result->void_id;
}

const QcExportCell *qc_unit_table_row(QcUnitTable *table, const QcStoredRecord *result)
{
    memset(table->cells, 0, table->titles->len * sizeof *table->cells);
    fill_texts(table, result);
    fill_fixed_columns(table, result);
    qc_column_finder_next_test(&table->finder);
    for (guint i = 0; i < result->record->measurements->len; i++) {
        const QcMeasurement *reading =
            &g_array_index(result->record->measurements, QcMeasurement, i);
        int column = qc_column_finder_take(&table->finder, reading->name, reading->unit);
        g_return_val_if_fail(column >= 0, table->cells);
        const Place *place = &table->places[column];
        table->cells[place->value] =
            (QcExportCell){ qc_value_number(reading->value), reading->result == QC_OUTCOME_FAIL };
        if (place->min >= 0)
            table->cells[place->min].value = qc_value_number(reading->min);
        if (place->max >= 0)
            table->cells[place->max].value = qc_value_number(reading->max);
    }
    return table->cells;
}
