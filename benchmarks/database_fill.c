#include "benchmarks/database_fill.h"

#include "db/core/statement.h"
#include "db/lots/store.h"
#include "tests/support/lot_rig.h"

#define LOT_SIZE (FILL_UNITS_A_LOT / 2)
#define BATCH 50000

static gboolean is_old(guint number, guint units)
{
    return number < units / FILL_UNITS_A_LOT * 3 / 4;
}

char *fill_lot_name(guint number, guint units)
{
    return g_strdup_printf("%s%d-%05u%s", number % 4 == 3 ? "深圳批次" : "PO",
                           is_old(number, units) ? 2025 : 2026, number,
                           number == 1 || number == 2 ? "-返修x" : "");
}

/* Two supplied the older lots and two the newer; one was tried twice, long ago. */
static const char *supplier_of(guint number, guint units)
{
    static const char *const names[2][2] = { { "New Displays", "新光电子" },
                                             { "Former Displays", "Former Glass" } };
    return number == 4 || number == 5 ? "试用 Trial" : names[is_old(number, units)][number % 2];
}

/* Scattered, as the serials of many suppliers are. */
char *fill_serial(guint number)
{
    return g_strdup_printf("%08X", number * 2654435761u);
}

/* The same rows and links as qc_unit_store() writes, without its checks, which would double the
 * time of filling. */
static void add_results(QcStation *station, const char *lot_id, QcResultKind kind, guint first,
                        guint count)
{
    for (guint i = first; i < first + count; i++) {
        g_autofree char *serial = fill_serial(i);
        g_autoptr(QcRecord) record =
            qc_rig_record(serial, i % LOT_SIZE == 99 ? QC_VERDICT_FAIL : QC_VERDICT_PASS);
        record->station = g_strdup("station-1");
        record->operator_name = g_strdup("operator-1");
        if (kind == QC_KIND_COSMETIC) {
            g_array_set_size(record->measurements, 0);
            g_array_set_size(record->steps, 0);
            g_array_set_size(record->attachments, 0);
        }
        QcStoredRecord result = { .kind = kind, .record = record, .lot_id = (char *)lot_id };
        qc_assert_works(qc_db_result_add(qc_station_db(station), &result, &error));
    }
}

static void add_sampled_lot(QcStation *station, guint first, guint units)
{
    g_autofree char *name = fill_lot_name(first / FILL_UNITS_A_LOT, units);
    QcLotRequest request = { .name = name,
                             .module = QC_RIG_MODULE,
                             .size = LOT_SIZE,
                             .supplier = supplier_of(first / FILL_UNITS_A_LOT, units) };
    g_autoptr(QcLot) lot = NULL;
    g_autoptr(QcLot) closed = NULL;
    qc_assert_works(lot = qc_lot_open(station, &request, &error));
    add_results(station, lot->id, QC_KIND_TEST, first, LOT_SIZE);
    add_results(station, lot->id, QC_KIND_COSMETIC, first, 13);
    qc_assert_works(closed = qc_lot_close(station, name, NULL, &error));
}

void fill_database(const char *path, guint units)
{
    g_autoptr(QcStation) station = qc_rig_station_at(path, "");
    qc_rig_open(station, FILL_PRODUCTION_LOT, QC_MAX_LOT_SIZE, QC_MODE_PRODUCTION);
    g_autoptr(QcLot) line = qc_rig_lot(station, FILL_PRODUCTION_LOT);
    qc_assert_works(qc_db_run(qc_station_db(station), &error, "PRAGMA cache_size = -300000"));
    for (guint done = 0; done < units;) {
        g_autoptr(QcTransaction) batch = qc_db_begin(qc_station_db(station), NULL);
        for (guint end = MIN(done + BATCH, units); done < end; done += FILL_UNITS_A_LOT) {
            add_sampled_lot(station, done, units);
            add_results(station, line->id, QC_KIND_TEST, done + LOT_SIZE, LOT_SIZE);
        }
        qc_assert_works(qc_transaction_commit(batch, &error));
        g_printerr("%s: %u of %u\n", path, done, units);
    }
}
