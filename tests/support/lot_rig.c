#include "tests/support/lot_rig.h"

#include <math.h>

#include "station/db_admin.h"
#include "tests/support/paths.h"

QcStation *qc_rig_station_at(const char *db_path, const char *text)
{
    g_autoptr(QcSettings) settings = NULL;
    QcStation *station = NULL;
    qc_assert_works(settings = qc_settings_parse("station.ini", text, &error));
    qc_assert_works(station = qc_station_open(settings, db_path, &error));
    return station;
}

QcStation *qc_rig_station(const char *db_name, const char *settings)
{
    g_autofree char *path = qc_test_scratch_file(db_name, NULL);
    return qc_rig_station_at(path, settings);
}

QcRecord *qc_rig_record(const char *serial, QcVerdict verdict)
{
    static const char *const names[] = { "vdd",       "vbat",      "vcc",   "idd",   "ibat",
                                         "idd_sleep", "luminance", "cie_x", "cie_y", "uniformity" };
    static const char *const steps[] = { "presence", "power_up", "rails",     "currents",
                                         "patterns", "sleep",    "power_down" };
    static const guint8 map[128] = { 1, 2, 3 };
    QcRecord *record = qc_record_new();
    record->serial = g_strdup(serial);
    record->module = g_strdup(QC_RIG_MODULE);
    record->bus = g_strdup("spi4");
    record->supply = g_strdup("pump");
    record->sequence = g_strdup("default");
    record->profile_text = g_strdup("[module]\n");
    record->sequence_text = g_strdup("[sequence]\n");
    record->simulated = TRUE;
    record->verdict = verdict;
    record->bench_ms = 1310.5;
    for (guint i = 0; i < G_N_ELEMENTS(names); i++)
        qc_record_measure(record, "currents", names[i], "A", 0.0256 + i / 7e3,
                          &(QcLimit){ NAN, NAN, 0.032 });
    for (guint i = 0; i < G_N_ELEMENTS(steps); i++) {
        QcStepRecord step = { g_strdup(steps[i]), QC_OUTCOME_PASS, i * 100.25, 100.25 };
        g_array_append_val(record->steps, step);
    }
    if (verdict == QC_VERDICT_FAIL)
        qc_defects_add(record->defects, "missing_line", -1, 12, "row 12 is dark");
    g_autoptr(GBytes) bytes = g_bytes_new_static(map, sizeof map);
    qc_record_attach(record, "luminance_map", "image/png", bytes);
    return record;
}

void qc_rig_open(QcStation *station, const char *name, guint size, QcLotMode mode)
{
    QcLotRequest request = {
        .name = name, .module = QC_RIG_MODULE, .size = size, .supplier = "S", .mode = mode
    };
    g_autoptr(QcLot) lot = NULL;
    qc_assert_works(lot = qc_lot_open(station, &request, &error));
}

const char *qc_rig_test(QcStation *station, const char *lot, const char *serial, QcVerdict verdict)
{
    static _Thread_local char id[40];
    g_autoptr(QcRecord) record = qc_rig_record(serial, verdict);
    qc_assert_works(qc_unit_store(station, lot, record, NULL, &error));
    g_strlcpy(id, record->id, sizeof id);
    return id;
}

void qc_rig_look(QcStation *station, const char *lot, const char *serial, const char *finding)
{
    const char *findings[] = { finding, NULL };
    g_autoptr(QcStoredRecord) result = NULL;
    qc_assert_works(result = qc_unit_store_cosmetic(station, lot, serial, findings, NULL, &error));
}

QcLot *qc_rig_lot(QcStation *station, const char *name)
{
    QcLot *lot = NULL;
    qc_assert_works(lot = qc_db_lot_load(qc_station_db(station), name, &error));
    return lot;
}

QcLotState qc_rig_finish(QcStation *station, const char *name, guint majors, guint minors)
{
    g_autoptr(QcLot) lot = qc_rig_lot(station, name);
    g_autoptr(QcLot) closed = NULL;
    g_autoptr(QcTransaction) one_sync = qc_db_begin(qc_station_db(station), NULL);
    guint tests = lot->classes[QC_DEFECT_MAJOR].plan.sample_size;
    guint cosmetic_checks = lot->classes[QC_DEFECT_MINOR].plan.sample_size;
    for (guint i = 0; i < MAX(tests, cosmetic_checks); i++) {
        g_autofree char *serial = g_strdup_printf("%s-%u", name, i);
        if (i < tests)
            qc_rig_test(station, name, serial, i < majors ? QC_VERDICT_FAIL : QC_VERDICT_PASS);
        if (i < cosmetic_checks)
            qc_rig_look(station, name, serial, i + minors >= cosmetic_checks ? "crack" : NULL);
    }
    qc_assert_works(closed = qc_lot_close(station, name, NULL, &error));
    qc_assert_works(qc_transaction_commit(one_sync, &error));
    return closed->state;
}

char *qc_rig_problem(QcDb *db)
{
    g_autoptr(QcVerification) found = NULL;
    qc_assert_works(found = qc_admin_verify(db, &error));
    return g_strdup(found->problem);
}

void qc_rig_assert_sound(QcStation *station)
{
    g_autofree char *problem = qc_rig_problem(qc_station_db(station));
    g_assert_cmpstr(problem, ==, NULL);
}
