#include "ui/widgets/class_meter.h"

#include "reports/text/wording.h"
#include "station/lots/lots.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>

struct _QcClassMeter {
    AdwBin parent;
    GtkLabel *done, *count, *limit;
    GtkProgressBar *bar;
};

G_DEFINE_FINAL_TYPE(QcClassMeter, qc_class_meter, ADW_TYPE_BIN)

void qc_class_meter_show(QcClassMeter *self, const QcLot *lot, QcDefectGrade severity)
{
    const QcLotClass *class = &lot->classes[severity];
    gboolean major = severity == QC_DEFECT_MAJOR, sampled = lot->mode != QC_MODE_PRODUCTION;
    gboolean rejects = qc_lot_class_rejects(class);
    qc_label_printf(self->done, major ? _("Tested %u of %u") : _("Looked at %u of %u"),
                    class->inspected, class->plan.sample_size);
    gtk_progress_bar_set_fraction(self->bar,
                                  (double)class->inspected / MAX(class->plan.sample_size, 1));
    qc_label_printf(self->count, "%s %u", qc_grade_title(severity), class->defectives);
    if (sampled)
        qc_label_printf(self->limit, _("rejects at %u"), class->plan.reject);
    else if (major)
        qc_label_printf(self->limit, _("first pass %s"),
                        qc_percent(qc_lot_first_pass_yield(lot)).text);
    else
        qc_label_printf(self->limit, _("final yield %s"), qc_percent(qc_lot_final_yield(lot)).text);
    qc_widget_set_style(self, "rejects", rejects);
    qc_widget_set_style(self, "counts", !rejects && class->defectives > 0);
}

static void qc_class_meter_class_init(QcClassMeterClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    QC_TEMPLATE("widgets/class_meter");
    QC_CHILD(QcClassMeter, done);
    QC_CHILD(QcClassMeter, count);
    QC_CHILD(QcClassMeter, limit);
    QC_CHILD(QcClassMeter, bar);
}

static void qc_class_meter_init(QcClassMeter *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
