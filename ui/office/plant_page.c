/* The plant's stations, what needs a look, and whose accounts are trusted. */
#include "ui/pages/pages.h"

#include "common/phrase.h"
#include "station/plant_rules/overview.h"
#include "ui/forms/dialog.h"
#include "ui/model/plant_link.h"
#include "ui/model/session.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

#define MOST_CONFLICTS_SHOWN 50

struct _QcPlantPage {
    AdwBin parent;
    GtkLabel *state, *address, *warning, *method;
    GtkGrid *stations;
    GtkListBox *conflicts, *rosters;
    GtkWidget *conflict_section, *roster_section;
    char *headline;
    char *listed; /* what the two lists hold: making them anew would take the focus from a button */
    gboolean loading, load_again;
};

static void page_init(QcPageInterface *page);
G_DEFINE_FINAL_TYPE_WITH_CODE(QcPlantPage, qc_plant_page, ADW_TYPE_BIN,
                              G_IMPLEMENT_INTERFACE(QC_TYPE_PAGE, page_init))

static void show_state(QcPlantPage *self, const QcPlantOverview *overview)
{
    const QcPlantStatus *status = &overview->status;
    g_autofree char *contact = qc_plant_time_text(status->contact_us);
    g_autofree char *problem = qc_phrase_text(status->problem);
    g_autofree char *warning =
        overview->stale ? g_strjoin("\n", overview->stale, problem, NULL) : g_strdup(problem);
    const char *state = overview->stale ? _("View is stale")
                        : status->level ? _("Level with the hub")
                                        : _("Not level with the hub");
    qc_label_show(self->state, state);
    qc_label_printf(self->address, _("%s · last contact: %s · to push: %u · to pull: %u"),
                    qc_session_settings()->plant->shown_url, contact, (guint)status->to_push,
                    (guint)status->to_pull);
    qc_label_show(self->warning, warning);
    g_free(self->headline);
    self->headline = g_strdup_printf(_("Plant: %s, stations: %u"), state, overview->stations->len);
    qc_page_retitle();
}

static void add_cell(GtkGrid *grid, int column, int row, const char *text, const char *classes)
{
    GtkWidget *cell = qc_wrapped_label_new(text, classes);
    gtk_widget_set_hexpand(cell, TRUE);
    gtk_widget_set_valign(cell, GTK_ALIGN_START);
    gtk_label_set_max_width_chars(GTK_LABEL(cell), 40);
    gtk_grid_attach(grid, cell, column, row, 1, 1);
}

static void add_station(GtkGrid *grid, int line, const QcStationFigures *figures)
{
    const QcPlantStation *row = figures->row;
    g_autofree char *name =
        g_strjoin(" · ", row->name, row->simulated ? _("simulated") : NULL, NULL);
    g_autofree char *time = qc_plant_time_text(row->contact_us);
    g_autofree char *contact = g_strjoin(" · ", time, figures->silent ? _("silent") : NULL, NULL);
    g_autofree char *yield = qc_station_yield_text(figures);
    g_autofree char *queue = row->mes_parked ? g_strdup_printf(_("%u, and %u refused"),
                                                               row->mes_waiting, row->mes_parked)
                                             : g_strdup_printf("%u", row->mes_waiting);
    add_cell(grid, 0, line, name, row->is_this ? "heading" : NULL);
    add_cell(grid, 1, line, contact, figures->silent ? "numeric warning" : "numeric");
    add_cell(grid, 2, line, yield, "numeric");
    add_cell(grid, 3, line, queue, row->mes_parked ? "numeric error" : "numeric");
    add_cell(grid, 4, line, *figures->blocks ? figures->blocks : _("Nothing"),
             *figures->blocks ? "error" : "dim-label");
}

static void show_stations(QcPlantPage *self, const GArray *stations)
{
    const char *const headings[] = { _("Station"), _("Last contact"), _("First-pass yield"),
                                     _("MES queue"), _("Testing is blocked by") };
    qc_container_clear(self->stations);
    gtk_widget_set_visible(GTK_WIDGET(self->stations), stations->len > 0);
    gtk_widget_set_visible(GTK_WIDGET(self->method), stations->len > 0);
    for (int i = 0; i < (int)G_N_ELEMENTS(headings); i++)
        add_cell(self->stations, i, 0, headings[i], "caption-heading dim-label");
    for (guint i = 0; i < stations->len; i++)
        add_station(self->stations, 1 + (int)i, &g_array_index(stations, QcStationFigures, i));
}

static void show_conflicts(QcPlantPage *self, const GArray *conflicts)
{
    qc_container_clear(self->conflicts);
    gtk_widget_set_visible(self->conflict_section, conflicts->len > 0);
    for (guint i = 0; i < MIN(conflicts->len, MOST_CONFLICTS_SHOWN); i++) {
        const QcPlantConflict *conflict = &g_array_index(conflicts, QcPlantConflict, i);
        AdwActionRow *row = qc_row_new(conflict->text, NULL);
        qc_widget_set_style(row, "error", g_str_equal(conflict->kind, "overturned"));
        if (conflict->is_about_lot)
            adw_action_row_add_suffix(
                row, qc_row_button_new(_("Show"), "station.find", conflict->subject));
        gtk_list_box_append(self->conflicts, GTK_WIDGET(row));
    }
}

static void show_rosters(QcPlantPage *self, const GPtrArray *rosters)
{
    gboolean has_accounts = qc_session_user()->has_accounts;
    qc_container_clear(self->rosters);
    gtk_widget_set_visible(self->roster_section, has_accounts);
    for (guint i = 0; has_accounts && i < rosters->len; i++) {
        const QcRoster *roster = rosters->pdata[i];
        g_autofree char *about =
            g_strdup_printf("%.8s · %s", roster->id, qc_roster_standing(roster));
        AdwActionRow *row = qc_row_new(roster->station, about);
        if (!roster->is_own && qc_session_allows(QC_MAY_SUPERVISE))
            adw_action_row_add_suffix(
                row, roster->trusted
                         ? qc_row_button_new(_("Withdraw trust…"), "plant.distrust", roster->id)
                         : qc_row_button_new(_("Trust…"), "plant.trust", roster->id));
        gtk_list_box_append(self->rosters, GTK_WIDGET(row));
    }
}

static void show_lists(QcPlantPage *self, const QcPlantOverview *overview)
{
    g_autoptr(GString) listed = g_string_new(qc_session_user()->name);
    for (guint i = 0; i < overview->conflicts->len; i++)
        g_string_append(listed, g_array_index(overview->conflicts, QcPlantConflict, i).text);
    for (guint i = 0; i < overview->rosters->len; i++) {
        const QcRoster *roster = overview->rosters->pdata[i];
        g_string_append_printf(listed, "%s%s", roster->station, qc_roster_standing(roster));
    }
    if (!g_strcmp0(self->listed, listed->str))
        return;
    g_free(self->listed);
    self->listed = g_strdup(listed->str);
    show_conflicts(self, overview->conflicts);
    show_rosters(self, overview->rosters);
}

static gboolean read_overview(QcStation *station, gpointer overview, GError **error)
{
    *(QcPlantOverview **)overview = qc_plant_overview(station, error);
    return *(QcPlantOverview **)overview != NULL;
}

static void free_overview(gpointer overview)
{
    qc_plant_overview_free(*(QcPlantOverview **)overview);
    g_free(overview);
}

static void load(QcPlantPage *self);

static void overview_read(gpointer owner, gpointer data, const GError *error)
{
    QcPlantPage *self = owner;
    const QcPlantOverview *overview = *(QcPlantOverview **)data;
    self->loading = FALSE;
    if (error) {
        qc_session_notice("%s", error->message);
    } else if (qc_session_settings()->plant->url) {
        show_state(self, overview);
        show_stations(self, overview->stations);
        show_lists(self, overview);
    }
    if (self->load_again)
        load(self);
}

static void load(QcPlantPage *self)
{
    self->load_again = self->loading;
    if (self->loading || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->loading = TRUE;
    qc_worker_run(qc_session_lister(), (QcJob){ read_overview, overview_read, self,
                                                g_new0(QcPlantOverview *, 1), free_overview });
}

static gboolean submit_trust(QcStation *station, QcFields *fields, GError **error)
{
    return qc_plant_trust(station, (const char *[]){ qc_field(fields, "roster"), NULL },
                          g_str_equal(qc_field(fields, "action"), "plant.trust"),
                          qc_field(fields, "text"), error);
}

static void change_trust(GtkWidget *widget, const char *action, GVariant *roster)
{
    static const QcForm give = { "one_field", N_("Trust a station"), N_("Trust it"),
                                 .submit = submit_trust };
    static const QcForm take = { "one_field", N_("Withdraw trust"), N_("Withdraw trust"),
                                 .submit = submit_trust };
    QcDialog *dialog =
        g_str_equal(action, "plant.trust")
            ? qc_dialog_open(&give, _("What its supervisors and engineers do then holds here, and "
                                      "so it is with the stations that it trusts."))
            : qc_dialog_open(&take, _("What it has done so far stays. What comes next is held."));
    qc_dialog_set(dialog, "roster", g_variant_get_string(roster, NULL));
    qc_dialog_set(dialog, "action", action);
}

static gboolean page_key(QcPage *page, guint keyval)
{
    if (keyval == GDK_KEY_F2)
        qc_plant_link_sync_now();
    return keyval == GDK_KEY_F2;
}

static char *page_headline(QcPage *page)
{
    const char *headline = QC_PLANT_PAGE(page)->headline;
    return g_strdup(headline ? headline : _("Plant"));
}

static void page_init(QcPageInterface *page)
{
    page->key = page_key;
    page->headline = page_headline;
}

static void qc_plant_page_finalize(GObject *object)
{
    g_free(QC_PLANT_PAGE(object)->headline);
    g_free(QC_PLANT_PAGE(object)->listed);
    G_OBJECT_CLASS(qc_plant_page_parent_class)->finalize(object);
}

static void qc_plant_page_class_init(QcPlantPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_plant_page_finalize;
    QC_TEMPLATE("office/plant_page");
    QC_CHILD(QcPlantPage, state);
    QC_CHILD(QcPlantPage, address);
    QC_CHILD(QcPlantPage, warning);
    QC_CHILD(QcPlantPage, method);
    QC_CHILD(QcPlantPage, stations);
    QC_CHILD(QcPlantPage, conflicts);
    QC_CHILD(QcPlantPage, rosters);
    QC_CHILD(QcPlantPage, conflict_section);
    QC_CHILD(QcPlantPage, roster_section);
    QC_CALLBACK(qc_plant_link_sync_now);
    gtk_widget_class_install_action(widget_class, "plant.trust", "s", change_trust);
    gtk_widget_class_install_action(widget_class, "plant.distrust", "s", change_trust);
}

static void qc_plant_page_init(QcPlantPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    qc_label_printf(self->method,
                    _("The yield is of the first verdicts among each station’s last %d tests."),
                    QC_YIELD_TESTS);
    g_signal_connect_after(self, "map", G_CALLBACK(load), NULL);
    g_signal_connect_object(qc_session_get(), "plant-changed", G_CALLBACK(load), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(qc_session_get(), "records-changed", G_CALLBACK(load), self,
                            G_CONNECT_SWAPPED);
}
