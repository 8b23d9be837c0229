#include "db/lots/lot_columns.h"

#include <math.h>
#include <string.h>

#include "db/core/statement.h"

static void free_skipped_check(gpointer data)
{
    QcSkippedCheck *check = data;
    g_free(check->name);
    g_free(check);
}

static int compare_checks(gconstpointer a, gconstpointer b)
{
    return strcmp((*(QcSkippedCheck *const *)a)->name, (*(QcSkippedCheck *const *)b)->name);
}

/* Counted here, since GROUP BY would hold every row for sorting. */
GPtrArray *qc_db_lot_skipped_checks(QcDb *db, const QcLot *lot, GError **error)
{
#define SKIPPED(table)                                                                             \
    "SELECT results.entry, name FROM results CROSS JOIN " table " USING (entry)"                   \
    " WHERE lot_id = ?1 AND verdict IN ('pass', 'fail') AND result = 'not_run'"                    \
    " AND (late OR EXISTS (SELECT 1 FROM timely_results t WHERE t.entry = results.entry))"
    g_autoptr(QcStatement) rows = qc_db_query(
        db, SKIPPED("steps") " UNION ALL " SKIPPED("measurements") " ORDER BY 1", lot->id);
    g_autoptr(GPtrArray) checks = g_ptr_array_new_with_free_func(free_skipped_check);
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) in_this_test = g_hash_table_new(NULL, NULL);
    for (gint64 entry = 0; qc_statement_next(rows); entry = qc_statement_int(rows, 0)) {
        if (qc_statement_int(rows, 0) != entry)
            g_hash_table_remove_all(in_this_test);
        QcSkippedCheck *check = g_hash_table_lookup(by_name, qc_statement_text(rows, 1));
        if (!check) {
            check = g_new0(QcSkippedCheck, 1);
            check->name = qc_statement_dup(rows, 1);
            g_ptr_array_add(checks, check);
            g_hash_table_insert(by_name, check->name, check);
        }
        check->tests += g_hash_table_add(in_this_test, check);
    }
    g_ptr_array_sort(checks, compare_checks);
    return qc_statement_check(rows, error) ? g_steal_pointer(&checks) : NULL;
}

void qc_column_finder_next_test(QcColumnFinder *finder)
{
    if (!finder->taken)
        finder->taken = g_byte_array_new();
    g_byte_array_set_size(finder->taken, 0);
    finder->next = 0;
}

int qc_column_finder_take(QcColumnFinder *finder, const char *name, const char *unit)
{
    guint count = finder->columns->len;
    while (finder->taken->len < count)
        g_byte_array_append(finder->taken, &(guint8){ FALSE }, 1);
    while (finder->next < count && finder->taken->data[finder->next])
        finder->next++;
    for (guint i = finder->next; i < count; i++) {
        const QcMeasurementColumn *column = finder->columns->pdata[i];
        if (!finder->taken->data[i] && g_str_equal(column->name, name) &&
            g_str_equal(column->unit, unit ? unit : "")) {
            finder->taken->data[i] = TRUE;
            return (int)i;
        }
    }
    return -1;
}

void qc_column_finder_clear(QcColumnFinder *finder)
{
    g_clear_pointer(&finder->taken, g_byte_array_unref);
}

static void free_column(gpointer data)
{
    QcMeasurementColumn *column = data;
    g_free(column->name);
    g_free(column->unit);
    g_free(column);
}

static void add_column(GPtrArray *columns, const char *name, const char *unit, double min,
                       double max)
{
    QcMeasurementColumn *column = g_new0(QcMeasurementColumn, 1);
    *column =
        (QcMeasurementColumn){ g_strdup(name), g_strdup(unit ? unit : ""), .min = min, .max = max };
    for (guint i = 0; i < columns->len; i++)
        column->occurrence += g_str_equal(((QcMeasurementColumn *)columns->pdata[i])->name, name);
    g_ptr_array_add(columns, column);
}

static gboolean same_limit(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

GPtrArray *qc_db_lot_measurement_columns(QcDb *db, const QcLot *lot, GError **error)
{
    g_autoptr(QcStatement) rows =
        qc_db_query(db,
                    "SELECT results.entry, name, unit, min, max"
                    " FROM results CROSS JOIN measurements USING (entry) WHERE lot_id = ?"
                    " ORDER BY results.entry, position",
                    lot->id);
    g_autoptr(GPtrArray) columns = g_ptr_array_new_with_free_func(free_column);
    g_auto(QcColumnFinder) finder = { .columns = columns };
    for (gint64 entry = -1; qc_statement_next(rows); entry = qc_statement_int(rows, 0)) {
        if (qc_statement_int(rows, 0) != entry)
            qc_column_finder_next_test(&finder);
        const char *name = qc_statement_text(rows, 1), *unit = qc_statement_text(rows, 2);
        double min = qc_statement_double(rows, 3), max = qc_statement_double(rows, 4);
        int index = qc_column_finder_take(&finder, name, unit);
        if (index < 0) {
            add_column(columns, name, unit, min, max);
            index = qc_column_finder_take(&finder, name, unit);
        }
        QcMeasurementColumn *column = columns->pdata[index];
        column->limits_vary |= !same_limit(min, column->min) || !same_limit(max, column->max);
    }
    return qc_statement_check(rows, error) ? g_steal_pointer(&columns) : NULL;
}
