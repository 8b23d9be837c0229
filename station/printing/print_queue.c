#include "station/printing/print_queue.h"

#include "reports/labels/label.h"
#include <glib/gi18n.h>

static gboolean add(QcStation *station, QcPrintJob job, guint copies, GError **error)
{
    job.who = (char *)qc_station_user(station);
    return qc_db_print_add(qc_station_db(station), &job, copies, error);
}

static gboolean may_print(QcStation *station, GError **error)
{
    if (!qc_station_settings(station)->printer->address)
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("no label printer is set up: give its address under [printer] in the "
                         "station file"));
    return qc_station_allows(station, QC_MAY_TEST, error);
}

gboolean qc_print_lot(QcStation *station, const char *lot_name, guint copies, GError **error)
{
    if (copies < 1 || copies > QC_MOST_LABEL_COPIES)
        return qc_fail(error, QC_ERROR_INPUT, _("print from 1 to %d copies"), QC_MOST_LABEL_COPIES);
    g_autoptr(QcLot) lot =
        may_print(station, error) ? qc_db_lot_load(qc_station_db(station), lot_name, error) : NULL;
    return lot && add(station, (QcPrintJob){ 0, QC_PRINT_LOT, lot->id, lot->name }, copies, error);
}

static gboolean is_failure(const QcStoredRecord *result)
{
    return result->record->verdict == QC_VERDICT_FAIL && !result->void_id;
}

static gboolean add_tag(QcStation *station, const QcRecord *record, GError **error)
{
    return add(station, (QcPrintJob){ 0, QC_PRINT_UNIT, record->id, record->serial }, 1, error);
}

static gboolean refuse_tag(const char *serial, GError **error)
{
    return qc_fail(error, QC_ERROR_REFUSED, _("a tag is for a failed unit, and %s is not one"),
                   serial);
}

gboolean qc_print_result(QcStation *station, const char *result_id, GError **error)
{
    g_autoptr(QcStoredRecord) result =
        may_print(station, error) ? qc_db_result_load(qc_station_db(station), result_id, 0, error)
                                  : NULL;
    return result && (is_failure(result) ? add_tag(station, result->record, error)
                                         : refuse_tag(result->record->serial, error));
}

gboolean qc_print_save_tag(QcStation *station, const char *result_id, const char *path,
                           GError **error)
{
    g_autoptr(QcStoredRecord) result =
        qc_db_result_load(qc_station_db(station), result_id, 0, error);
    g_autoptr(QcLabel) label = result ? qc_label_of_unit(result) : NULL;
    g_autofree char *name = g_ascii_strdown(path, -1);
    guint dots_per_mm = qc_station_settings(station)->printer->dots_per_mm;
    return label &&
           qc_label_save(label, g_str_has_suffix(name, ".zpl") ? dots_per_mm : 0, path, error);
}

char *qc_print_find_failure(QcStation *station, const char *serial, const char *lot_name,
                            GError **error)
{
    QcDb *db = qc_station_db(station);
    g_autoptr(QcLot) lot = lot_name ? qc_db_lot_load(db, lot_name, error) : NULL;
    g_autoptr(GPtrArray) results =
        lot || !lot_name ? qc_db_results_of_serial(db, serial, lot ? lot->id : NULL, 0, error)
                         : NULL;
    if (!results)
        return NULL;
    for (guint i = results->len; i-- > 0;)
        if (is_failure(results->pdata[i]))
            return g_strdup(((QcStoredRecord *)results->pdata[i])->record->id);
    refuse_tag(serial, error);
    return NULL;
}

gboolean qc_print_on_result(QcStation *station, const QcRecord *record, GError **error)
{
    return !qc_station_settings(station)->printer->print_tags ||
           record->verdict != QC_VERDICT_FAIL || add_tag(station, record, error);
}

gboolean qc_print_on_lot_event(QcStation *station, const QcLot *lot, QcLotEventKind kind,
                               GError **error)
{
    gboolean due = kind == QC_LOT_EVENT_CLOSED || kind == QC_LOT_EVENT_DECIDED ||
                   kind == QC_LOT_EVENT_PAUSED || kind == QC_LOT_EVENT_STOPPED;
    return !due || !qc_station_settings(station)->printer->print_lots ||
           add(station, (QcPrintJob){ 0, QC_PRINT_LOT, lot->id, lot->name }, 1, error);
}

GPtrArray *qc_print_jobs(QcStation *station, GError **error)
{
    return qc_db_print_unfinished(qc_station_db(station), error);
}

gboolean qc_print_retry(QcStation *station, gint64 id, guint *count, GError **error)
{
    return may_print(station, error) &&
           qc_db_print_move(qc_station_db(station), id, QC_PRINT_WAITING, count, error);
}

gboolean qc_print_cancel(QcStation *station, gint64 id, guint *count, GError **error)
{
    return qc_station_allows(station, QC_MAY_TEST, error) &&
           qc_db_print_move(qc_station_db(station), id, QC_PRINT_CANCELLED, count, error);
}
