/* Stores many units quickly, through the station's own calls, for tests and benchmarks.
 *
 *     fill_lot DB STATION_FILE LOT SERIAL_PREFIX KINDS [REPEATS]
 *
 * KINDS has a letter of made_up_unit.h for each unit, or is @ID for copies of that stored test with
 * scatter added. STATION_FILE and LOT may be "-" for none. Prints the records' ids. */
#include <string.h>

#include "common/number.h"
#include "station/lots/lot_units.h"
#include "tests/support/made_up_unit.h"

#define UNITS_PER_COMMIT 500

static QcRecord *copy_test(QcDb *db, const char *id, const char *serial, GRand *random)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(QcStoredRecord) stored =
        qc_db_result_load(db, id, QC_LOAD_MEASUREMENTS | QC_LOAD_STEPS, &error);
    g_assert_no_error(error);
    QcRecord *record = stored->record;
    stored->record = qc_record_new();
    g_free(record->id);
    g_free(record->serial);
    record->id = g_uuid_string_random();
    record->serial = g_strdup(serial);
    record->time_us = g_get_real_time();
    for (guint i = 0; i < record->measurements->len; i++) {
        double *value = &g_array_index(record->measurements, QcMeasurement, i).value;
        *value = qc_number_round(*value * g_rand_double_range(random, 0.99, 1.01), 6);
    }
    return record;
}

static gboolean fill(QcStation *station, const char *lot, const char *prefix, const char *kinds,
                     guint repeats, GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    gsize period = kinds[0] == '@' ? 1 : strlen(kinds), count = period * repeats;
    for (gsize done = 0; done < count;) {
        g_autoptr(QcTransaction) transaction = qc_db_begin(db, error);
        if (!transaction)
            return FALSE;
        do {
            g_autofree char *serial = g_strdup_printf("%s%04zu", prefix, done + 1);
            g_autoptr(QcRecord) record = kinds[0] == '@'
                                             ? copy_test(db, kinds + 1, serial, random)
                                             : qc_test_made_up_unit(serial, kinds[done % period]);
            record->simulated = qc_station_settings(station)->simulated;
            if (!qc_unit_store(station, lot, record, NULL, error))
                return FALSE;
            g_print("%s\n", record->id);
        } while (++done < count && done % UNITS_PER_COMMIT != 0);
        if (!qc_transaction_commit(transaction, error))
            return FALSE;
    }
    return TRUE;
}

static const char *unless_dash(const char *word)
{
    return g_str_equal(word, "-") ? NULL : word;
}

int main(int argc, char **argv)
{
    if (argc < 6 || argc > 7) {
        g_printerr("usage: fill_lot DB STATION_FILE LOT SERIAL_PREFIX KINDS [REPEATS]\n");
        return 2;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(QcSettings) settings = unless_dash(argv[2]) ? qc_settings_load(argv[2], NULL, &error)
                                                          : qc_settings_parse("none", "", &error);
    g_autoptr(QcStation) station =
        settings ? qc_station_open(settings, unless_dash(argv[1]), &error) : NULL;
    guint repeats = argc == 7 ? (guint)g_ascii_strtoull(argv[6], NULL, 10) : 1;
    if (station && fill(station, unless_dash(argv[3]), argv[4], argv[5], repeats, &error))
        return 0;
    g_printerr("fill_lot: %s\n", error->message);
    return 1;
}
