#include "station/printing/spooler.h"

#include "reports/labels/label.h"
#include "station/printing/ipp.h"

#include <glib/gi18n.h>

#define IDLE_US (2 * G_TIME_SPAN_SECOND)
#define PRINTING_US (250 * G_TIME_SPAN_MILLISECOND)
#define RETRY_US (5 * G_TIME_SPAN_SECOND)
/* With the printer this long, a label needs looking at whatever the printer says. */
#define SLOW_US G_TIME_SPAN_MINUTE

typedef enum { ROUND_IDLE, ROUND_PRINTING, ROUND_HELD_UP } Round;

struct QcSpooler {
    QcStation *station;
    QcSpoolerOptions options;
    gint64 last_id_at_start, printing_since_us;
    gboolean worked;
    GCancellable *stop;
    GThread *thread;
    GMutex lock;
    GCond signal;
    gboolean woken, finishing, finished;
};

static GBytes *draw(QcSpooler *self, const QcPrintJob *job, GError **error)
{
    QcDb *db = qc_station_db(self->station);
    const QcPrinterSettings *printer = qc_station_settings(self->station)->printer;
    g_autoptr(QcLabel) label = NULL;
    if (job->kind == QC_PRINT_LOT) {
        g_autoptr(QcLot) lot = qc_db_lot_load(db, job->subject, error);
        label = lot ? qc_label_of_lot(lot) : NULL;
    } else {
        g_autoptr(QcStoredRecord) result = qc_db_result_load(db, job->subject, 0, error);
        label = result ? qc_label_of_unit(result) : NULL;
    }
    if (!label)
        return NULL;
    return printer->format == QC_LABELS_ZPL ? qc_label_zpl(label, printer->dots_per_mm, error)
                                            : qc_label_pdf(label, error);
}

static gboolean advance(QcSpooler *self, QcIpp *printer, QcPrintJob *job, GError **error)
{
    g_autofree char *name =
        g_strdup_printf("oledqc label %" G_GINT64_FORMAT " %.8s", job->id, job->subject);
    gboolean printed = FALSE;
    if (job->state == QC_PRINT_WAITING) {
        gboolean is_zpl = qc_station_settings(self->station)->printer->format == QC_LABELS_ZPL;
        g_autoptr(GBytes) document = draw(self, job, error);
        if (!document || !qc_ipp_print(printer, name, document, is_zpl, &job->printer_job, error))
            return FALSE;
        job->state = QC_PRINT_SENT;
        self->printing_since_us = g_get_monotonic_time();
    }
    if (!qc_ipp_check_job(printer, name, job->printer_job, &printed, error))
        return FALSE;
    job->state = printed ? QC_PRINT_PRINTED : QC_PRINT_SENT;
    return printed || g_get_monotonic_time() - self->printing_since_us < SLOW_US ||
           qc_fail(error, QC_ERROR_NETWORK, _("the printer has this label, but does not print it"));
}

/* @printer is NULL if @unreachable says why. */
static Round work_on(QcSpooler *self, QcIpp *printer, const GError *unreachable, QcPrintJob *job)
{
    QcDb *db = qc_station_db(self->station);
    g_autoptr(GError) error = unreachable ? g_error_copy(unreachable) : NULL;
    g_autofree char *known = unreachable ? qc_error_phrase(unreachable) : NULL;
    gboolean claimed = FALSE;
    if (known && g_strcmp0(known, job->problem) == 0)
        return ROUND_HELD_UP;
    if (!qc_db_print_claim(db, job, &claimed, NULL) || !claimed)
        return ROUND_PRINTING;
    if (printer && !advance(self, printer, job, &error) && error->code <= QC_ERROR_REFUSED)
        job->state = QC_PRINT_FAILED;
    g_free(job->problem);
    job->problem = error ? qc_error_phrase(error) : NULL;
    if (!qc_db_print_update(db, job, NULL))
        return ROUND_HELD_UP;
    if (self->options.changed)
        self->options.changed(self->options.data);
    if (job->state == QC_PRINT_PRINTED || job->state == QC_PRINT_FAILED)
        return ROUND_IDLE;
    return error ? ROUND_HELD_UP : ROUND_PRINTING;
}

/* One label is with the printer at a time: small ones take no second job, and little is in doubt if
 * it is switched off. */
static Round run_round(QcSpooler *self)
{
    QcDb *db = qc_station_db(self->station);
    gint64 last_id = 0;
    if (self->options.only_if_added &&
        (!qc_db_print_last_id(db, &last_id, NULL) || last_id == self->last_id_at_start))
        return ROUND_IDLE;
    g_autoptr(GPtrArray) jobs = qc_db_print_unfinished(db, NULL);
    g_autoptr(QcIpp) printer = NULL;
    g_autoptr(GError) unreachable = NULL;
    Round round = jobs ? ROUND_IDLE : ROUND_HELD_UP;
    self->worked = TRUE;
    for (guint i = 0; round == ROUND_IDLE && i < jobs->len; i++) {
        QcPrintJob *job = jobs->pdata[i];
        if (job->state == QC_PRINT_FAILED || g_cancellable_is_cancelled(self->stop))
            continue;
        if (!printer)
            printer = qc_ipp_connect(qc_station_settings(self->station)->printer->address,
                                     self->stop, &unreachable);
        round = work_on(self, printer, unreachable, job);
    }
    return round;
}

static gpointer run(gpointer data)
{
    static const gint64 rests_us[] = { IDLE_US, PRINTING_US, RETRY_US };
    QcSpooler *self = data;
    g_mutex_lock(&self->lock);
    while (!g_cancellable_is_cancelled(self->stop)) {
        gboolean last = self->finishing;
        self->woken = FALSE;
        g_mutex_unlock(&self->lock);
        Round round = run_round(self);
        g_mutex_lock(&self->lock);
        if (last && round != ROUND_PRINTING)
            break;
        gint64 until_us = g_get_monotonic_time() + rests_us[round];
        while (!self->woken && g_cond_wait_until(&self->signal, &self->lock, until_us))
            continue;
    }
    self->finished = TRUE;
    g_cond_broadcast(&self->signal);
    g_mutex_unlock(&self->lock);
    return NULL;
}

QcSpooler *qc_spooler_start(QcSettings *settings, const char *db_path, QcSpoolerOptions options,
                            GError **error)
{
    gint64 last_id = 0;
    g_autoptr(QcStation) station = qc_station_open(settings, db_path, error);
    if (!station || !qc_db_print_last_id(qc_station_db(station), &last_id, error))
        return NULL;
    QcSpooler *self = g_new(QcSpooler, 1);
    *self = (QcSpooler){ g_steal_pointer(&station), options, last_id, g_get_monotonic_time(),
                         .stop = g_cancellable_new() };
    g_mutex_init(&self->lock);
    g_cond_init(&self->signal);
    self->thread = g_thread_new("spooler", run, self);
    return self;
}

void qc_spooler_wake(QcSpooler *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    self->woken = TRUE;
    g_cond_broadcast(&self->signal);
}

gboolean qc_spooler_finish(QcSpooler *self, gint64 patience_us)
{
    gint64 until_us = g_get_monotonic_time() + patience_us;
    g_mutex_lock(&self->lock);
    self->finishing = self->woken = TRUE;
    g_cond_broadcast(&self->signal);
    while (!self->finished && g_cond_wait_until(&self->signal, &self->lock, until_us))
        continue;
    g_mutex_unlock(&self->lock);
    g_cancellable_cancel(self->stop);
    qc_spooler_wake(self);
    g_thread_join(self->thread);

    gboolean worked = self->worked;
    g_object_unref(self->stop);
    g_mutex_clear(&self->lock);
    g_cond_clear(&self->signal);
    qc_station_free(self->station);
    g_free(self);
    return worked;
}
