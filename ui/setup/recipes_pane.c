/* A module's recipe in force, how the files here differ from it, and its revisions. */
#include "reports/text/names.h"
#include "station/recipes/review.h"
#include "ui/forms/recipe_forms.h"
#include "ui/model/session.h"
#include "ui/setup/panes.h"
#include "ui/setup/subject_bar.h"
#include "ui/widgets/parts.h"
#include "ui/words.h"

#include <glib/gi18n.h>

typedef struct {
    char *module;
    QcRecipeReview *review;
    GStrv sequences;
} Reading;

struct _QcRecipesPane {
    AdwBin parent;
    QcSubjectBar *subject;
    GtkGrid *facts, *differences, *revisions;
    GtkLabel *problem;
    GtkWidget *content;
    Reading shown;
};

G_DEFINE_FINAL_TYPE(QcRecipesPane, qc_recipes_pane, ADW_TYPE_BIN)

static void reading_clear(Reading *reading)
{
    g_clear_pointer(&reading->review, qc_recipe_review_free);
    g_clear_pointer(&reading->sequences, g_strfreev);
    g_clear_pointer(&reading->module, g_free);
}

static void reading_free(gpointer reading)
{
    reading_clear(reading);
    g_free(reading);
}

static char *describe(const QcRevision *revision)
{
    const char *origins[] = { _("as shipped"), _("not reviewed"), _("released") };
    gboolean withdrawn = revision->withdrawn.who != NULL;
    const QcStamp *stamp = withdrawn ? &revision->withdrawn : &revision->made;
    GString *text = g_string_new(withdrawn ? _("withdrawn") : origins[revision->origin]);
    g_autofree char *time =
        stamp->who ? g_strdup(qc_minute(stamp->time_us, stamp->utc_offset_s).text) : NULL;
    qc_words_append(text, time);
    qc_words_append(text, stamp->who);
    qc_words_append(text, withdrawn ? revision->withdrawal_reason : revision->reason);
    return g_string_free(text, FALSE);
}

static char *describe_sequence(const QcSequence *sequence)
{
    g_autoptr(GString) steps = g_string_new(NULL);
    for (guint i = 0; i < sequence->step_count; i++)
        qc_words_append(steps, qc_key_title(sequence->steps[i].name).text);
    return g_strjoin(": ", qc_word(sequence->name), steps->str, NULL);
}

static void show_facts(QcRecipesPane *self, const QcRecipeReview *review)
{
    const QcRevision *in_force = qc_recipe_in_force(review->history);
    const QcRecipe *recipe = in_force ? in_force->recipe : review->draft;
    const char *supplies[] = { _("Charge pump"), _("External VCC") }, *any = _("Each test chooses");
    qc_container_clear(self->facts);
    qc_grid_add_fact(self->facts, _("In force"),
                     in_force ? g_strdup_printf(_("Revision %u"), in_force->number)
                              : g_strdup(_("No recipe")));
    qc_grid_add_fact(self->facts, _("Sequence"), describe_sequence(recipe->sequence));
    qc_grid_add_fact(self->facts, _("Sampling"),
                     g_strdup_printf(_("Level %s · Major AQL %s · Minor AQL %s"),
                                     recipe->profile->level, recipe->profile->major_aql,
                                     recipe->profile->minor_aql));
    qc_grid_add_fact(self->facts, _("Bus"),
                     g_strdup(recipe->fixes_bus ? qc_bus_names[recipe->bus] : any));
    qc_grid_add_fact(self->facts, _("Supply"),
                     g_strdup(recipe->fixes_supply ? supplies[recipe->supply] : any));
    if (recipe->serials)
        qc_grid_add_fact(self->facts, _("Serials"), g_strdup(recipe->serials));
}

static void add_row(GtkGrid *grid, int row, const char *const cells[3], const char *classes)
{
    for (int column = 0; column < 3; column++) {
        GtkWidget *label = qc_wrapped_label_new(cells[column] ? cells[column] : "–", classes);
        gtk_widget_set_hexpand(label, TRUE);
        gtk_grid_attach(grid, label, column, row, 1, 1);
    }
}

static void show_differences(QcRecipesPane *self, const QcRecipeReview *review)
{
    const GArray *lists[] = { review->changes, review->settings };
    int row = 0;
    qc_container_clear(self->differences);
    add_row(self->differences, row++,
            (const char *[]){ _("Differs on this station"), _("As released"), _("Here") },
            "heading");
    for (gsize list = 0; list < G_N_ELEMENTS(lists); list++) {
        for (guint i = 0; i < lists[list]->len; i++) {
            const QcDifference *each = &g_array_index(lists[list], QcDifference, i);
            add_row(self->differences, row++, (const char *[]){ each->key, each->was, each->now },
                    NULL);
        }
    }
    gtk_widget_set_visible(GTK_WIDGET(self->differences), row > 1);
}

static void show_revisions(QcRecipesPane *self, const GPtrArray *history)
{
    qc_container_clear(self->revisions);
    for (guint i = history->len; i-- > 0;) {
        const QcRevision *revision = history->pdata[i];
        g_autofree char *name = g_strdup_printf(_("Revision %u"), revision->number);
        qc_grid_add_fact(self->revisions, name, describe(revision));
    }
    gtk_widget_set_visible(GTK_WIDGET(self->revisions), history->len > 0);
}

static void refresh_actions(QcRecipesPane *self)
{
    const QcRecipeReview *review = self->shown.review;
    gboolean may = review && qc_session_allows(QC_MAY_SET_UP);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "pane.main", may);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "pane.withdraw",
                                  may && qc_recipe_in_force(review->history));
}

static gboolean read_recipe(QcStation *station, gpointer data, GError **error)
{
    Reading *reading = data;
    reading->review = qc_recipe_review(station, &(QcRecipeChoice){ reading->module }, error);
    reading->sequences = reading->review ? qc_recipe_sequences(reading->review->draft) : NULL;
    return reading->review != NULL;
}

static void show_recipe(gpointer owner, gpointer data, const GError *error)
{
    QcRecipesPane *self = owner;
    reading_clear(&self->shown);
    self->shown = *(Reading *)data;
    *(Reading *)data = (Reading){ 0 };
    qc_label_show(self->problem, error ? error->message : NULL);
    gtk_widget_set_visible(self->content, !error);
    refresh_actions(self);
    if (error)
        return;
    show_facts(self, self->shown.review);
    show_differences(self, self->shown.review);
    show_revisions(self, self->shown.review->history);
}

static void load(QcRecipesPane *self)
{
    if (!*qc_subject_bar_module(self->subject) || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    Reading *reading = g_new0(Reading, 1);
    reading->module = g_strdup(qc_subject_bar_module(self->subject));
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ read_recipe, show_recipe, self, reading, reading_free });
}

static void act(GtkWidget *widget, const char *action, GVariant *unused)
{
    const Reading *shown = &QC_RECIPES_PANE(widget)->shown;
    if (g_str_equal(action, "pane.main"))
        qc_form_release(shown->review, (const char *const *)shown->sequences);
    else
        qc_form_withdraw(shown->module);
}

static void qc_recipes_pane_finalize(GObject *object)
{
    reading_clear(&QC_RECIPES_PANE(object)->shown);
    G_OBJECT_CLASS(qc_recipes_pane_parent_class)->finalize(object);
}

static void qc_recipes_pane_class_init(QcRecipesPaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_recipes_pane_finalize;
    g_type_ensure(QC_TYPE_SUBJECT_BAR);
    QC_TEMPLATE("setup/recipes_pane");
    QC_CHILD(QcRecipesPane, subject);
    QC_CHILD(QcRecipesPane, facts);
    QC_CHILD(QcRecipesPane, differences);
    QC_CHILD(QcRecipesPane, revisions);
    QC_CHILD(QcRecipesPane, problem);
    QC_CHILD(QcRecipesPane, content);
    QC_CALLBACK(load);
    gtk_widget_class_install_action(widget_class, "pane.main", NULL, act);
    gtk_widget_class_install_action(widget_class, "pane.withdraw", NULL, act);
}

static void qc_recipes_pane_init(QcRecipesPane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    qc_subject_bar_show_module_only(self->subject);
    refresh_actions(self);
    g_signal_connect_object(qc_session_get(), "records-changed", G_CALLBACK(load), self,
                            G_CONNECT_SWAPPED);
}
