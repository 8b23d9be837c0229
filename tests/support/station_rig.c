#include "tests/support/station_rig.h"

QcTestRig *qc_test_rig_new(const char *station_text, const char *module, const char *sequence)
{
    g_autoptr(GError) error = NULL;
    QcTestRig *rig = g_new0(QcTestRig, 1);
    rig->settings = qc_settings_parse("station.ini", station_text, &error);
    g_assert_no_error(error);
    rig->station = qc_station_open(rig->settings, NULL, &error);
    g_assert_no_error(error);
    rig->profile = qc_profile_load(module, NULL, &error);
    g_assert_no_error(error);
    rig->sequence = sequence[0] == '[' ? qc_sequence_parse("own.ini", sequence, &error)
                                       : qc_sequence_load(sequence, NULL, &error);
    g_assert_no_error(error);
    rig->socket = qc_socket_new(rig->settings, 1, FALSE);
    rig->bench = qc_socket_virtual_bench(rig->socket);
    rig->request =
        (QcRequest){ .profile = rig->profile, .sequence = rig->sequence, .serial = "A1" };
    return rig;
}

void qc_test_rig_free(QcTestRig *rig)
{
    qc_socket_free(rig->socket);
    qc_sequence_free(rig->sequence);
    qc_profile_free(rig->profile);
    qc_station_free(rig->station);
    qc_settings_unref(rig->settings);
    g_free(rig);
}

void qc_test_rig_seat(QcTestRig *rig, const char *faults)
{
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) specs = g_strsplit(faults, " ", -1);
    gboolean seated = qc_socket_seat_virtual(rig->socket, &rig->request, rig->seed,
                                             (const char *const *)specs, &error);
    g_assert_no_error(error);
    g_assert_true(seated);
}

void qc_test_assert_bench_content(QcVirtualBench *bench, const char *doing)
{
    g_autoptr(GPtrArray) complaints = qc_virtual_bench_take_complaints(bench);
    if (complaints->len > 0)
        g_error("%s: the bench complains: %s", doing,
                ((QcVirtualComplaint *)complaints->pdata[0])->text);
}

QcRecord *qc_test_rig_run(QcTestRig *rig, const char *faults)
{
    g_autoptr(GError) error = NULL;
    qc_test_rig_seat(rig, faults);
    QcRecord *record = qc_socket_test(rig->socket, rig->station, &rig->request, &error);
    g_assert_no_error(error);
    g_autofree char *doing =
        g_strdup_printf("%s %s %s seed %u [%s] gave %s (%s)", record->module, record->bus,
                        record->supply, rig->seed, faults, qc_verdict_name(record->verdict),
                        record->message ? record->message : "");
    if (g_test_initialized())
        g_test_message("%s", doing);
    qc_test_assert_bench_content(rig->bench, doing);
    g_assert_true(record->visual_only || !qc_virtual_bench_counters(rig->bench).powered);
    return record;
}

const QcDefect *qc_test_only_defect(const QcRecord *record, const char *kind_name)
{
    g_assert_cmpstr(qc_verdict_name(record->verdict), ==, "fail");
    g_assert_cmpuint(record->defects->len, ==, 1);
    const QcDefect *defect = &g_array_index(record->defects, QcDefect, 0);
    g_assert_cmpstr(defect->kind_name, ==, kind_name);
    return defect;
}
