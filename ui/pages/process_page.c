#include "common/stored_time.h"
#include "reports/charts/chart.h"
#include "reports/stats/spc.h"
#include "reports/text/wording.h"
#include "station/records.h"
#include "ui/forms/lot_forms.h"
#include "ui/model/session.h"
#include "ui/pages/pages.h"
#include "ui/widgets/mark.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>

#define CHART_FONT_PX 12

struct _QcProcessPage {
    AdwBin parent;
    GtkEditable *module, *supplier, *lot;
    GtkDropDown *period, *grouping, *measurement, *map_choice;
    GtkStack *stack;
    GtkLabel *tested, *first_pass, *warning_count, *days, *capability, *point;
    GtkWidget *warnings, *yield, *pareto, *map, *histogram, *individuals, *ranges;
    GtkGrid *sockets;
    QcSpc *process;
    QcChartPoints points[2]; /* of the individuals and of the ranges, as last drawn */
    int picked;              /* a place in the series on show, or -1 */
    gboolean loading, stale;
};

static void page_init(QcPageInterface *page);
G_DEFINE_FINAL_TYPE_WITH_CODE(QcProcessPage, qc_process_page, ADW_TYPE_BIN,
                              G_IMPLEMENT_INTERFACE(QC_TYPE_PAGE, page_init))

static gpointer selected_of(GtkDropDown *choice, GPtrArray *items)
{
    guint index = gtk_drop_down_get_selected(choice);
    return index < items->len ? items->pdata[index] : NULL;
}

static const QcSpcMeasurement *shown_measurement(QcProcessPage *self)
{
    return self->process ? selected_of(self->measurement, self->process->measurements) : NULL;
}

static void draw_control_chart(QcProcessPage *self, const QcCanvas *canvas, QcBox box,
                               gboolean ranges)
{
    const QcSeries *series = shown_measurement(self)->series;
    QcChartPoints points = self->points[ranges] = qc_chart_points(canvas, box, series, ranges);
    if (self->picked >= (int)points.first && points.count > 0) {
        double x = points.area.x +
                   points.area.width * (self->picked - (int)points.first + 0.5) / points.count;
        qc_canvas_fill(canvas, &canvas->palette->data, 0.25,
                       (QcBox){ x - 3, points.area.y, 6, points.area.height });
    }
    (ranges ? qc_chart_moving_range : qc_chart_individuals)(canvas, box, series);
}

/* Names the unit behind the reading at @place of the series on show; -1 for none. */
static void pick_point(QcProcessPage *self, int place)
{
    const QcSpcMeasurement *reading = shown_measurement(self);
    self->picked = reading && place < (int)reading->units->len ? place : -1;
    gtk_widget_queue_draw(self->individuals);
    gtk_widget_queue_draw(self->ranges);
    if (!reading || self->picked < 0) {
        qc_label_show(self->point, _("Each point is one unit’s first test. Point at it, or press "
                                     "← or →, to see which unit it is."));
        return;
    }
    const QcSpcUnit *unit = &g_array_index(self->process->units, QcSpcUnit,
                                           g_array_index(reading->units, guint, place));
    g_autofree char *time = qc_time_format(unit->time_us, unit->utc_offset_s, "%F %R");
    qc_label_printf(
        self->point, _("Point %d: %s, unit %s, lot %s, socket %u, %s"), place + 1,
        qc_amount(g_array_index(reading->series->values, double, place), reading->series->unit)
            .text,
        unit->serial, *unit->lot ? unit->lot : "–", unit->socket, time ? time : "–");
    qc_page_retitle();
}

static void on_pointer(GtkEventController *controller, double x, double y, QcProcessPage *self)
{
    QcChartPoints points =
        self->points[gtk_event_controller_get_widget(controller) == self->ranges];
    if (points.count == 0 || points.area.width <= 0)
        return;
    int share = (int)((x - points.area.x) / points.area.width * points.count);
    int place = (int)points.first + CLAMP(share, 0, (int)points.count - 1);
    if (place != self->picked)
        pick_point(self, place);
}

static void on_tap(GtkEventController *gesture, int presses, double x, double y,
                   QcProcessPage *self)
{
    on_pointer(gesture, x, y, self);
}

static void follow_pointer(QcProcessPage *self, GtkWidget *chart)
{
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkGesture *tap = gtk_gesture_click_new();
    g_signal_connect(motion, "motion", G_CALLBACK(on_pointer), self);
    g_signal_connect(tap, "pressed", G_CALLBACK(on_tap), self);
    gtk_widget_add_controller(chart, motion);
    gtk_widget_add_controller(chart, GTK_EVENT_CONTROLLER(tap));
}

static void draw_chart(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    QcProcessPage *self = data;
    GtkWidget *chart = GTK_WIDGET(area);
    if (!self->process)
        return;
    gboolean dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    QcCanvas canvas = { cr, dark ? &qc_palette_dark : &qc_palette_light, CHART_FONT_PX };
    QcBox box = { 0, 0, width, height };
    const QcSpcMeasurement *reading = selected_of(self->measurement, self->process->measurements);
    const QcDefectMap *map = selected_of(self->map_choice, self->process->maps);
    if (chart == self->yield)
        qc_chart_yield(&canvas, box,
                       self->process->yields[gtk_drop_down_get_selected(self->grouping)]);
    else if (chart == self->pareto)
        qc_chart_pareto(&canvas, box, self->process->pareto);
    else if (chart == self->map && map)
        qc_chart_defect_map(&canvas, box, map);
    else if (chart == self->map)
        qc_canvas_label(&canvas, (QcFont){ 0, &canvas.palette->muted, FALSE, PANGO_ALIGN_CENTER },
                        width / 2.0, height / 2.0, _("No defects on the glass"));
    else if (chart == self->histogram && reading)
        qc_chart_histogram(&canvas, box, reading->series);
    else if (reading)
        draw_control_chart(self, &canvas, box, chart == self->ranges);
}

static void show_sockets(QcProcessPage *self, const QcSpcMeasurement *reading)
{
    for (guint i = 0; reading->sockets->len > 1 && i < reading->sockets->len; i++) {
        const QcSocketShare *share = &g_array_index(reading->sockets, QcSocketShare, i);
        qc_grid_add_fact(
            self->sockets, share->name,
            g_strdup_printf(_("mean %s of %u readings%s"),
                            qc_amount(share->readings.mean, reading->series->unit).text,
                            share->readings.count, share->stands_out ? _(", stands out") : ""));
    }
}

static void redraw(QcProcessPage *self)
{
    GtkWidget *charts[] = { self->yield,     self->pareto,      self->map,
                            self->histogram, self->individuals, self->ranges };
    for (guint i = 0; i < G_N_ELEMENTS(charts); i++)
        gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(charts[i]), draw_chart, self, NULL);
    const QcSpcMeasurement *reading = shown_measurement(self);
    pick_point(self, -1);
    qc_container_clear(self->sockets);
    qc_label_show(self->capability, NULL);
    if (!reading)
        return;
    const QcCapability *figures = &reading->series->capability;
    qc_label_printf(self->capability, _("Mean %s    Cp %s    Cpk %s    Ppk %s"),
                    qc_amount(figures->mean, reading->series->unit).text,
                    qc_fixed(figures->cp, 2).text, qc_fixed(figures->cpk, 2).text,
                    qc_fixed(figures->ppk, 2).text);
    show_sockets(self, reading);
}

static void show_warnings(QcProcessPage *self)
{
    g_auto(GStrv) warnings = qc_spc_warnings(self->process);
    qc_container_clear(self->warnings);
    for (GStrv warning = warnings; *warning; warning++) {
        GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
        gtk_box_append(GTK_BOX(line), qc_mark_new(QC_SHAPE_ERROR, 18));
        gtk_box_append(GTK_BOX(line), qc_wrapped_label_new(*warning, NULL));
        gtk_box_append(GTK_BOX(self->warnings), line);
    }
    gtk_widget_set_visible(self->warnings, *warnings != NULL);
    qc_label_printf(self->warning_count, "%u", g_strv_length(warnings));
}

static void offer_choices(QcProcessPage *self)
{
    const QcSpc *process = self->process;
    g_auto(GStrv) titles = g_new0(char *, process->measurements->len + 1);
    g_autofree const char **modules = g_new0(const char *, process->maps->len + 1);
    g_autofree char *before = g_strdup(qc_choice_text(self->measurement));
    for (guint i = 0; i < process->measurements->len; i++) {
        const QcSpcMeasurement *reading = process->measurements->pdata[i];
        titles[i] = qc_spc_title(process, reading->series);
        if (!*before && g_str_equal(reading->series->unit, "A")) {
            g_free(before);
            before = g_strdup(titles[i]);
        }
    }
    for (guint i = 0; i < process->maps->len; i++)
        modules[i] = ((const QcDefectMap *)process->maps->pdata[i])->module;
    qc_choice_fill(self->measurement, (const char *const *)titles);
    qc_choice_select(self->measurement, before);
    qc_choice_fill(self->map_choice, modules);
    gtk_widget_set_visible(GTK_WIDGET(self->map_choice), process->maps->len > 1);
}

typedef struct {
    char *module, *supplier, *since;
    char *lot;
    char *path; /* for a PDF */
    QcSpc *process;
} Study;

static void study_free(gpointer data)
{
    Study *study = data;
    g_clear_pointer(&study->process, qc_spc_free);
    g_free(study->module);
    g_free(study->supplier);
    g_free(study->since);
    g_free(study->lot);
    g_free(study->path);
    g_free(study);
}

static char *text_or_null(GtkEditable *entry)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
    return *text ? g_steal_pointer(&text) : NULL;
}

static Study *study_new(QcProcessPage *self)
{
    static const int days_back[] = { 29, 6, 0, -1 };
    int days = days_back[gtk_drop_down_get_selected(self->period)];
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autoptr(GDateTime) first = g_date_time_add_days(now, -days);
    Study *study = g_new0(Study, 1);
    *study = (Study){ text_or_null(self->module), text_or_null(self->supplier),
                      days < 0 ? NULL : g_date_time_format(first, "%F") };
    study->lot = text_or_null(self->lot);
    return study;
}

static gboolean run_study(QcStation *station, gpointer data, GError **error)
{
    Study *study = data;
    QcStatsFilter filter = { qc_station_shows_simulated(station), .module = study->module,
                             .supplier = study->supplier, .since = study->since,
                             .last = QC_SPC_UNITS };
    g_autoptr(QcLot) lot = study->lot ? qc_lot_load(station, study->lot, NULL) : NULL;
    if (study->lot) {
        filter.lot_id = lot ? lot->id : study->lot; /* a name half typed matches nothing */
        filter.since = NULL;
        filter.simulated = lot ? lot->simulated : filter.simulated;
    }
    study->process = qc_spc_load(qc_station_db(station), &filter, NULL, error);
    return study->process && (!study->path || qc_spc_write_pdf(study->process, &filter, study->lot,
                                                               study->path, error));
}

static void load(QcProcessPage *self);

static void loaded(gpointer owner, gpointer data, const GError *error)
{
    QcProcessPage *self = owner;
    self->loading = FALSE;
    if (self->stale)
        load(self);
    if (error) {
        qc_session_notice("%s", error->message);
        return;
    }
    g_clear_pointer(&self->process, qc_spc_free);
    const QcSpc *process = self->process = g_steal_pointer(&((Study *)data)->process);
    gtk_stack_set_visible_child_name(self->stack, process->tested ? "charts" : "nothing");
    qc_label_printf(self->tested, "%u", process->tested);
    qc_label_show(self->first_pass,
                  qc_percent((double)process->passed / MAX(process->tested, 1)).text);
    g_autofree char *days =
        g_strdup_printf(process->cut_short ? _("%s to %s, newest units only") : _("%s to %s"),
                        process->first_day, process->last_day);
    /* Only the virtual bench says so in the header. */
    gboolean unmarked = process->simulated && !qc_session_settings()->simulated;
    qc_label_printf(self->days, "%s%s%s", unmarked ? _("SIMULATED") : "", unmarked ? " · " : "",
                    days);
    show_warnings(self);
    offer_choices(self);
    redraw(self);
    qc_page_retitle();
}

static void load(QcProcessPage *self)
{
    self->stale = self->loading;
    if (self->loading || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->loading = TRUE;
    gtk_widget_set_sensitive(GTK_WIDGET(self->period), !*gtk_editable_get_text(self->lot));
    qc_worker_run(qc_session_slow_worker(),
                  (QcJob){ run_study, loaded, self, study_new(self), study_free });
}

static void saved(gpointer owner, gpointer data, const GError *error)
{
    if (error)
        qc_session_notice("%s", error->message);
    else
        qc_session_notice(_("Saved as %s"), ((Study *)data)->path);
}

static void save_pdf(QcProcessPage *self)
{
    Study *study = study_new(self);
    g_autofree char *folder = qc_report_folder();
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *name = g_date_time_format(now, "process-%F-%H%M%S.pdf");
    study->path = g_build_filename(folder, name, NULL);
    qc_worker_run(qc_session_slow_worker(), (QcJob){ run_study, saved, self, study, study_free });
}

static char *page_headline(QcPage *page)
{
    const QcSpc *process = QC_PROCESS_PAGE(page)->process;
    if (!process)
        return g_strdup(_("Process"));
    GString *text = g_string_new(NULL);
    g_string_printf(text, _("Process: %u of %u passed"), process->passed, process->tested);
    if (QC_PROCESS_PAGE(page)->picked >= 0)
        qc_words_append(text, gtk_label_get_text(QC_PROCESS_PAGE(page)->point));
    return g_string_free(text, FALSE);
}

static GtkEditable *page_field(QcPage *page)
{
    return QC_PROCESS_PAGE(page)->lot;
}

static gboolean page_key(QcPage *page, guint keyval)
{
    QcProcessPage *self = QC_PROCESS_PAGE(page);
    const QcSpcMeasurement *reading = shown_measurement(self);
    GtkWidget *focus = qc_page_focus(page);
    gboolean editing = GTK_IS_TEXT(focus) && *gtk_editable_get_text(GTK_EDITABLE(focus));
    if (!reading || editing || (keyval != GDK_KEY_Left && keyval != GDK_KEY_Right))
        return FALSE;
    int last = (int)reading->units->len - 1;
    int next = self->picked < 0 ? last : self->picked + (keyval == GDK_KEY_Left ? -1 : 1);
    pick_point(self, MIN(MAX(next, (int)self->points[0].first), last));
    return TRUE;
}

static void page_init(QcPageInterface *page)
{
    page->field = page_field;
    page->key = page_key;
    page->headline = page_headline;
}

static void qc_process_page_finalize(GObject *object)
{
    g_clear_pointer(&QC_PROCESS_PAGE(object)->process, qc_spc_free);
    G_OBJECT_CLASS(qc_process_page_parent_class)->finalize(object);
}

static void qc_process_page_class_init(QcProcessPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_process_page_finalize;
    QC_TEMPLATE("pages/process_page");
    QC_CHILD(QcProcessPage, module);
    QC_CHILD(QcProcessPage, supplier);
    QC_CHILD(QcProcessPage, lot);
    QC_CHILD(QcProcessPage, point);
    QC_CHILD(QcProcessPage, period);
    QC_CHILD(QcProcessPage, grouping);
    QC_CHILD(QcProcessPage, measurement);
    QC_CHILD(QcProcessPage, map_choice);
    QC_CHILD(QcProcessPage, stack);
    QC_CHILD(QcProcessPage, tested);
    QC_CHILD(QcProcessPage, first_pass);
    QC_CHILD(QcProcessPage, warning_count);
    QC_CHILD(QcProcessPage, days);
    QC_CHILD(QcProcessPage, capability);
    QC_CHILD(QcProcessPage, warnings);
    QC_CHILD(QcProcessPage, yield);
    QC_CHILD(QcProcessPage, pareto);
    QC_CHILD(QcProcessPage, map);
    QC_CHILD(QcProcessPage, histogram);
    QC_CHILD(QcProcessPage, individuals);
    QC_CHILD(QcProcessPage, ranges);
    QC_CHILD(QcProcessPage, sockets);
    QC_CALLBACK(load);
    QC_CALLBACK(redraw);
    QC_CALLBACK(save_pdf);
}

static void qc_process_page_init(QcProcessPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->picked = -1;
    follow_pointer(self, self->individuals);
    follow_pointer(self, self->ranges);
    gtk_drop_down_set_selected(self->grouping, QC_BY_LOT);
    g_signal_connect(self, "map", G_CALLBACK(load), NULL);
    g_signal_connect_object(qc_session_get(), "records-changed", G_CALLBACK(load), self,
                            G_CONNECT_SWAPPED);
}
