/* A profile as the station reads it. */
#include "reports/text/names.h"
#include "station/recipes/choice.h"
#include "ui/model/session.h"
#include "ui/setup/panes.h"
#include "ui/setup/subject_bar.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>
#include <math.h>

struct _QcModulesPane {
    AdwBin parent;
    QcSubjectBar *subject;
    GtkGrid *facts, *limits;
    GtkLabel *errata, *problem;
    GtkWidget *content, *errata_group;
};

G_DEFINE_FINAL_TYPE(QcModulesPane, qc_modules_pane, ADW_TYPE_BIN)

static void show_facts(QcModulesPane *self, const QcProfile *profile)
{
    GString *buses = g_string_new(NULL);
    const QcCosmeticRules *rules = &profile->cosmetic;
    for (guint bus = 0; bus < QC_BUS_COUNT; bus++)
        qc_words_append(buses, profile->buses & 1U << bus ? qc_bus_names[bus] : NULL);
    qc_container_clear(self->facts);
    qc_grid_add_fact(self->facts, _("Module"),
                     g_strdup_printf("%s · %u × %u · %s", profile->maker, profile->panel.width,
                                     profile->panel.height, qc_profile_controller_name(profile)));
    qc_grid_add_fact(self->facts, _("Buses"), g_string_free(buses, FALSE));
    qc_grid_add_fact(self->facts, _("Absolute maxima"),
                     g_strdup_printf("VDD %s · VBAT %s · VCC %s",
                                     qc_amount(profile->max_vdd_v, "V").text,
                                     qc_amount(profile->max_vbat_v, "V").text,
                                     qc_amount(profile->max_vcc_v, "V").text));
    qc_grid_add_fact(self->facts, _("Sampling"),
                     g_strdup_printf(_("Level %s · Major AQL %s · Minor AQL %s"), profile->level,
                                     profile->major_aql, profile->minor_aql));
    qc_grid_add_fact(
        self->facts, _("Largest allowed"),
        g_strdup_printf(_("Chip %g × %g mm · scratch %g mm · spot %g mm · bubble %g mm"),
                        rules->chip_along_um / 1e3, rules->chip_into_um / 1e3,
                        rules->scratch_length_um / 1e3, rules->spot_um / 1e3,
                        rules->bubble_um / 1e3));
    qc_grid_add_fact(self->facts, _("Profile"), g_strdup(profile->source));
}

static void put(GtkGrid *grid, int column, int row, const char *text, const char *classes)
{
    GtkWidget *label = qc_label_new(text, classes);
    gtk_widget_set_hexpand(label, TRUE);
    gtk_grid_attach(grid, label, column, row, 1, 1);
}

static void show_limits(QcModulesPane *self, const QcProfile *profile)
{
    const char *supplies[] = { _("Charge pump"), _("External VCC") };
    qc_container_clear(self->limits);
    for (int supply = 0; supply < QC_SUPPLY_COUNT; supply++) {
        put(self->limits, 1 + 2 * supply, 0, supplies[supply], "heading");
        put(self->limits, 2 + 2 * supply, 0, _("typical"), "dim-label");
    }
    for (int figure = 0; figure < QC_FIGURE_COUNT; figure++) {
        QcWords name = qc_measurement_title(qc_figure_name(figure));
        const char *unit = qc_figure_unit(figure);
        put(self->limits, 0, figure + 1, name.text, NULL);
        for (int supply = 0; supply < QC_SUPPLY_COUNT; supply++) {
            QcLimit limit = profile->modes[supply].limits[figure];
            QcWords range = qc_limits_text(limit.min, limit.max, unit);
            put(self->limits, 1 + 2 * supply, figure + 1,
                isnan(limit.min) && isnan(limit.max) ? "" : range.text, "numeric");
            put(self->limits, 2 + 2 * supply, figure + 1,
                isnan(limit.typ) ? "" : qc_amount(limit.typ, unit).text, "numeric dim-label");
        }
    }
}

typedef struct {
    char *id;
    const QcProfile *profile;
} Reading;

static void reading_free(gpointer data)
{
    Reading *reading = data;
    g_free(reading->id);
    g_free(reading);
}

static gboolean read_profile(QcStation *station, gpointer data, GError **error)
{
    Reading *reading = data;
    reading->profile = qc_recipe_profile(station, reading->id, error);
    return reading->profile != NULL;
}

static void show_profile(gpointer owner, gpointer data, const GError *error)
{
    QcModulesPane *self = owner;
    const QcProfile *profile = ((Reading *)data)->profile;
    qc_label_show(self->problem, error ? error->message : NULL);
    gtk_widget_set_visible(self->content, !error);
    if (error)
        return;
    g_autofree char *errata = profile->errata ? g_strjoinv("\n\n", profile->errata) : g_strdup("");
    show_facts(self, profile);
    show_limits(self, profile);
    qc_label_show(self->errata, errata);
    gtk_widget_set_visible(self->errata_group, *errata != '\0');
}

static void load(QcModulesPane *self)
{
    if (!*qc_subject_bar_module(self->subject))
        return;
    Reading *reading = g_new0(Reading, 1);
    reading->id = g_strdup(qc_subject_bar_module(self->subject));
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ read_profile, show_profile, self, reading, reading_free });
}

static void qc_modules_pane_class_init(QcModulesPaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(QC_TYPE_SUBJECT_BAR);
    QC_TEMPLATE("setup/modules_pane");
    QC_CHILD(QcModulesPane, subject);
    QC_CHILD(QcModulesPane, facts);
    QC_CHILD(QcModulesPane, limits);
    QC_CHILD(QcModulesPane, errata);
    QC_CHILD(QcModulesPane, errata_group);
    QC_CHILD(QcModulesPane, problem);
    QC_CHILD(QcModulesPane, content);
    QC_CALLBACK(load);
}

static void qc_modules_pane_init(QcModulesPane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    qc_subject_bar_show_module_only(self->subject);
}
