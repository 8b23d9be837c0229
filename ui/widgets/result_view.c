#include "ui/widgets/result_view.h"

#include "reports/text/names.h"
#include "tests_seq/optics/capture/glass_record.h"
#include "tests_seq/optics/defects/evidence.h"
#include "ui/widgets/limit_bar.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/picture.h"
#include "ui/words.h"

#include <glib/gi18n.h>

#define CLOSE_UP_SCALE 20.0 /* screen pixels for one of the display */
#define LONGEST_WHOLE_NAME 20
#define MOST_LISTED_DEFECTS 30

struct _QcResultView {
    AdwBin parent;
    GtkWidget *steps_card, *no_readings, *no_picture, *tools, *defects_pane;
    GtkGrid *steps, *readings;
    GtkListBox *defects;
    GtkLabel *message;
    GtkToggleButton *camera_button, *map_button, *glass_button;
    QcPicture *picture;
    char *shown; /* tells one state of one record from another */
    cairo_surface_t *camera, *map, *glass;
    GArray *places; /* QcDefect */
    guint next_place;
};

G_DEFINE_FINAL_TYPE(QcResultView, qc_result_view, ADW_TYPE_BIN)

static const QcStepRecord *find_step(const QcRecord *record, const char *name)
{
    for (guint i = 0; record && i < record->steps->len; i++)
        if (g_str_equal(g_array_index(record->steps, QcStepRecord, i).name, name))
            return &g_array_index(record->steps, QcStepRecord, i);
    return NULL;
}

static void add_step(GtkGrid *grid, int row, const char *key, const QcStepRecord *done,
                     gboolean running)
{
    QcWords name = qc_key_title(key);
    QcShape shape = done ? qc_shape_of_result(done->result) : QC_SHAPE_WAITING;
    gboolean dim = !done || done->result == QC_OUTCOME_NOT_RUN;
    GtkWidget *label = qc_short_label_new(name.text, running ? "heading"
                                                     : dim   ? "dim-label"
                                                             : NULL);
    g_autofree char *note = done ? qc_phrase_show(done->note, done->note_phrase) : NULL;
    gtk_widget_set_tooltip_text(label, note);
    gtk_grid_attach(grid, qc_mark_new(running ? QC_SHAPE_BUSY : shape, 18), 0, row, 1, 1);
    gtk_grid_attach(grid, label, 1, row, 1, 1);
}

static void show_steps(QcResultView *self, const QcRecord *record, const QcSequence *sequence,
                       int running)
{
    qc_container_clear(self->steps);
    gtk_widget_set_visible(self->steps_card, sequence != NULL);
    if (!sequence)
        return;
    for (int i = 0; i < (int)sequence->step_count; i++) {
        const QcStepRecord *done = find_step(record, sequence->steps[i].name);
        /* Steps overlap, and one whose result is still to come reads as not run. */
        gboolean pending = running >= 0 && done && done->result == QC_OUTCOME_NOT_RUN;
        add_step(self->steps, i, sequence->steps[i].name, pending ? NULL : done, i == running);
    }
    /* A record also names, as not run, a check that its sequence left out. */
    for (guint i = sequence->step_count; record && i < record->steps->len; i++) {
        const QcStepRecord *step = &g_array_index(record->steps, QcStepRecord, i);
        add_step(self->steps, i, step->name, step, FALSE);
    }
}

static void add_reading(GtkGrid *grid, int row, const QcMeasurement *reading)
{
    QcWords name = qc_measurement_title(reading->name);
    QcWords limits = qc_limits_text(reading->min, reading->max, reading->unit);
    QcWords amount = qc_amount(reading->value, reading->unit);
    gboolean failed = reading->result == QC_OUTCOME_FAIL,
             run = reading->result != QC_OUTCOME_NOT_RUN;
    g_autofree char *text = g_strconcat(failed ? "✕ " : "", run ? amount.text : _("not run"), NULL);
    const char *style = failed              ? "numeric heading error"
                        : reading->marginal ? "numeric heading warning"
                        : run               ? "numeric heading"
                                            : "dim-label";
    GtkWidget *value = qc_label_new(text, style);
    gtk_label_set_xalign(GTK_LABEL(value), 1);
    /* GTK may shorten a label that has just the width it asked for, so only long names may be. */
    gboolean is_long = g_utf8_strlen(name.text, -1) > LONGEST_WHOLE_NAME;
    gtk_grid_attach(
        grid, (is_long ? qc_short_label_new : qc_label_new)(name.text, failed ? "error" : NULL), 0,
        row, 1, 1);
    gtk_grid_attach(grid, value, 1, row, 1, 1);
    gtk_grid_attach(grid, qc_limit_bar_new(reading), 2, row, 1, 1);
    gtk_grid_attach(
        grid, qc_label_new(*limits.text ? limits.text : _("no limit"), "numeric dim-label caption"),
        3, row, 1, 1);
}

/* What failed comes first, then what was not run, so that neither hides below the fold. */
static int rank_of(const QcMeasurement *reading)
{
    return reading->result == QC_OUTCOME_FAIL ? 0 : reading->result == QC_OUTCOME_NOT_RUN ? 1 : 2;
}

static void show_readings(QcResultView *self, const QcRecord *record)
{
    guint count = record ? record->measurements->len : 0, row = 0;
    qc_container_clear(self->readings);
    gtk_widget_set_visible(self->no_readings, count == 0);
    for (int rank = 0; rank < 3; rank++)
        for (guint i = 0; i < count; i++) {
            const QcMeasurement *reading = &g_array_index(record->measurements, QcMeasurement, i);
            if (rank_of(reading) == rank)
                add_reading(self->readings, row++, reading);
        }
}

/* The straightened picture that is on show, or NULL for the map. */
static cairo_surface_t *photograph(QcResultView *self)
{
    if (gtk_toggle_button_get_active(self->glass_button))
        return self->glass;
    return gtk_toggle_button_get_active(self->camera_button) ? self->camera : NULL;
}

static void show_picture(QcResultView *self)
{
    qc_picture_set_surface(self->picture, photograph(self) ?: self->map);
    qc_picture_set_rings(self->picture, photograph(self) ? NULL : self->places);
    qc_picture_zoom(self->picture, 0);
    self->next_place = 0;
}

static cairo_surface_t *decode(const QcRecord *record, const char *name)
{
    const QcAttachment *attachment = record ? qc_record_find_attachment(record, name) : NULL;
    return attachment ? qc_surface_decode(attachment->bytes) : NULL;
}

/* The stored picture ends in a caption, which the list of defects gives in the user's language. */
static void cut_caption(QcResultView *self, cairo_surface_t **picture)
{
    if (!*picture || !self->map)
        return;
    int rows = cairo_image_surface_get_height(self->map) + 2 * QC_EVIDENCE_MARGIN;
    cairo_surface_t *cut = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, cairo_image_surface_get_width(*picture), rows * QC_EVIDENCE_SCALE);
    cairo_t *cr = cairo_create(cut);
    cairo_set_source_surface(cr, *picture, 0, 0);
    cairo_paint(cr);
    cairo_destroy(cr);
    cairo_surface_destroy(*picture);
    *picture = cut;
}

static void show_evidence(QcResultView *self, const QcRecord *record)
{
    g_clear_pointer(&self->camera, cairo_surface_destroy);
    g_clear_pointer(&self->map, cairo_surface_destroy);
    g_clear_pointer(&self->glass, cairo_surface_destroy);
    self->camera = decode(record, "annotated");
    self->map = decode(record, "luminance_map");
    self->glass = decode(record, QC_GLASS_PICTURE);
    cut_caption(self, &self->camera);
    cut_caption(self, &self->glass);
    gboolean any = self->camera || self->map || self->glass;
    gtk_widget_set_visible(self->no_picture, !any);
    gtk_widget_set_visible(self->tools, any);
    gtk_widget_set_visible(GTK_WIDGET(self->camera_button), self->camera != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->map_button), self->map != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->glass_button), self->glass != NULL);
    gtk_toggle_button_set_active(self->camera  ? self->camera_button
                                 : self->glass ? self->glass_button
                                               : self->map_button,
                                 TRUE);
    show_picture(self);
}

static void show_defects(QcResultView *self, const QcRecord *record)
{
    g_array_set_size(self->places, 0);
    qc_container_clear(self->defects);
    for (guint i = 0; record && i < MIN(record->defects->len, MOST_LISTED_DEFECTS); i++) {
        const QcDefect *defect = &g_array_index(record->defects, QcDefect, i);
        QcWords name = qc_defect_title(defect);
        GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
        gtk_box_append(GTK_BOX(line), qc_mark_new(QC_SHAPE_FAIL, 16));
        gtk_box_append(GTK_BOX(line), qc_short_label_new(name.text, "heading"));
        g_autofree char *sentence = qc_defect_detail(defect);
        GtkWidget *detail = qc_short_label_new(sentence, "dim-label");
        g_object_set(detail, "max-width-chars", 1, "hexpand", TRUE, NULL);
        gtk_box_append(GTK_BOX(line), detail);
        gtk_widget_set_tooltip_text(line, sentence);
        gtk_list_box_append(self->defects, line);
        qc_defects_add(self->places, defect->kind_name, defect->x, defect->y, NULL);
    }
    gtk_widget_set_visible(self->defects_pane, self->places->len > 0);
    g_autofree char *message =
        record ? qc_phrase_show(record->message, record->message_phrase) : NULL;
    qc_label_show(self->message, message);
}

void qc_result_view_show(QcResultView *self, const QcRecord *record, const QcSequence *sequence,
                         int running)
{
    g_autofree char *state = g_strdup_printf("%s %s %d", record ? record->id : "",
                                             sequence ? sequence->name : "", running);
    if (!g_strcmp0(self->shown, state))
        return;
    g_free(self->shown);
    self->shown = g_steal_pointer(&state);
    show_steps(self, record, sequence, running);
    show_readings(self, record);
    show_defects(self, record);
    show_evidence(self, record);
}

static gboolean close_in(QcResultView *self, guint index)
{
    const QcDefect *place = &g_array_index(self->places, QcDefect, index);
    if (!self->map || (place->x < 0 && place->y < 0))
        return FALSE;
    double x = place->x < 0 ? cairo_image_surface_get_width(self->map) / 2.0 : place->x;
    double y = place->y < 0 ? cairo_image_surface_get_height(self->map) / 2.0 : place->y;
    if (photograph(self)) {
        QcPoint point = qc_evidence_position(x, y);
        qc_picture_zoom_to(self->picture, point.x, point.y, CLOSE_UP_SCALE / QC_EVIDENCE_SCALE);
    } else {
        qc_picture_zoom_to(self->picture, x + 0.5, y + 0.5, CLOSE_UP_SCALE);
    }
    return TRUE;
}

void qc_result_view_next_defect(QcResultView *self)
{
    while (self->next_place < self->places->len)
        if (close_in(self, self->next_place++))
            return;
    show_picture(self);
}

static void on_defect_activated(QcResultView *self, GtkListBoxRow *row)
{
    close_in(self, gtk_list_box_row_get_index(row));
}

static void zoom(GtkWidget *widget, const char *action, GVariant *factor)
{
    qc_picture_zoom(QC_RESULT_VIEW(widget)->picture, g_variant_get_double(factor));
}

static void qc_result_view_finalize(GObject *object)
{
    QcResultView *self = QC_RESULT_VIEW(object);
    g_clear_pointer(&self->camera, cairo_surface_destroy);
    g_clear_pointer(&self->map, cairo_surface_destroy);
    g_clear_pointer(&self->glass, cairo_surface_destroy);
    g_array_unref(self->places);
    g_free(self->shown);
    G_OBJECT_CLASS(qc_result_view_parent_class)->finalize(object);
}

static void qc_result_view_class_init(QcResultViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_result_view_finalize;
    g_type_ensure(QC_TYPE_PICTURE);
    QC_TEMPLATE("widgets/result_view");
    QC_CHILD(QcResultView, steps_card);
    QC_CHILD(QcResultView, steps);
    QC_CHILD(QcResultView, readings);
    QC_CHILD(QcResultView, no_readings);
    QC_CHILD(QcResultView, no_picture);
    QC_CHILD(QcResultView, tools);
    QC_CHILD(QcResultView, defects_pane);
    QC_CHILD(QcResultView, defects);
    QC_CHILD(QcResultView, message);
    QC_CHILD(QcResultView, camera_button);
    QC_CHILD(QcResultView, map_button);
    QC_CHILD(QcResultView, glass_button);
    QC_CHILD(QcResultView, picture);
    QC_CALLBACK(show_picture);
    QC_CALLBACK(on_defect_activated);
    gtk_widget_class_install_action(widget_class, "picture.zoom", "d", zoom);
}

static void qc_result_view_init(QcResultView *self)
{
    self->places = qc_defects_new();
    gtk_widget_init_template(GTK_WIDGET(self));
}
