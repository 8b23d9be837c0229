/* The cosmetic check: the inspector says what was seen, and the profile's rules decide. */
#include "reports/text/names.h"
#include "station/inspection/amend_check.h"
#include "station/lots/cosmetic.h"
#include "tests_seq/optics/capture/glass_record.h"
#include "ui/forms/dialog.h"
#include "ui/forms/unit_forms.h"
#include "ui/model/lot_run_model.h"
#include "ui/widgets/finding_drawing.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

typedef struct {
    QcDialog *dialog;
    QcSocketRun *socket; /* NULL while a stored check is amended */
    GtkFlowBox *items;
    GtkEditable *sizes[2];
    GPtrArray *earlier;   /* the findings before the one in hand */
    QcGlassRecord *glass; /* the camera's marks, which are offered in turn; or NULL */
    gboolean clean;       /* the next submission takes every finding back */
} Check;

static void check_free(gpointer data)
{
    Check *check = data;
    g_ptr_array_unref(check->earlier);
    qc_glass_record_free(check->glass);
    g_free(check);
}

static const QcCosmeticItem *selected_item(Check *check)
{
    g_autoptr(GList) selected = gtk_flow_box_get_selected_children(check->items);
    return selected ? &qc_cosmetic_items[gtk_flow_box_child_get_index(selected->data)] : NULL;
}

/* All findings, the one in hand last. */
static GStrv gather(Check *check)
{
    const QcCosmeticItem *item = selected_item(check);
    g_autoptr(GStrvBuilder) findings = g_strv_builder_new();
    for (guint i = 0; i < check->earlier->len; i++)
        g_strv_builder_add(findings, check->earlier->pdata[i]);
    if (item && item->first_size) {
        g_autofree char *sized =
            g_strdup_printf("%s=%sx%s", item->name, gtk_editable_get_text(check->sizes[0]),
                            gtk_editable_get_text(check->sizes[1]));
        g_strv_builder_add(findings, sized);
    } else if (item) {
        g_strv_builder_add(findings, item->name);
    }
    return g_strv_builder_end(findings);
}

/* The findings as they would be stored, or NULL. */
static char *judge(Check *check, gboolean *is_defect, GError **error)
{
    g_auto(GStrv) findings = gather(check);
    g_autoptr(GArray) defects = qc_defects_new();
    char *stored = qc_cosmetic_judge(&qc_app_run()->details->recipe->profile->cosmetic,
                                     (const char *const *)findings, defects, error);
    *is_defect = defects->len > 0;
    return stored;
}

static void show_outcome(Check *check)
{
    gboolean is_defect = FALSE;
    g_autofree char *stored = judge(check, &is_defect, NULL);
    GtkLabel *outcome = qc_dialog_widget(check->dialog, "outcome");
    const char *words = is_defect ? _("Minor defect") : _("Allowed by the datasheet");
    gtk_label_set_text(outcome, stored ? words : _("Enter both sizes in millimetres"));
    qc_widget_set_style(outcome, "error", stored && is_defect);
    qc_widget_set_style(outcome, "success", stored && !is_defect);
}

static void on_item_selected(Check *check)
{
    const QcCosmeticItem *item = selected_item(check);
    if (!item)
        return;
    const char *names[] = { item->first_size, item->second_size };
    for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *title = g_strdup_printf(_("%s (mm)"), names[i] ? _(names[i]) : "");
        adw_preferences_row_set_title(ADW_PREFERENCES_ROW(check->sizes[i]), title);
        gtk_editable_set_text(check->sizes[i], "");
    }
    gtk_widget_set_visible(qc_dialog_widget(check->dialog, "sizes"), item->first_size != NULL);
    qc_dialog_set(check->dialog, "item", _(item->title));
    qc_dialog_show_error(check->dialog, NULL);
    show_outcome(check);
}

static void focus_item(Check *check, int index)
{
    GtkFlowBoxChild *child = gtk_flow_box_get_child_at_index(check->items, index);
    gtk_flow_box_select_child(check->items, child);
    /* Unlike a grab, this also tells the box where the arrow keys start from. */
    gtk_root_set_focus(gtk_widget_get_root(GTK_WIDGET(child)), NULL);
    gtk_widget_child_focus(GTK_WIDGET(child), GTK_DIR_TAB_FORWARD);
    on_item_selected(check);
}

/* @finding is "spot=0.30x0.20". */
static void fill_in(Check *check, const char *finding)
{
    g_auto(GStrv) parts = g_strsplit_set(finding, "=x", 3);
    int index = 0;
    while (!g_str_equal(qc_cosmetic_items[index].name, parts[0]))
        index++;
    focus_item(check, index);
    for (guint i = 0; i < G_N_ELEMENTS(check->sizes); i++)
        gtk_editable_set_text(check->sizes[i], parts[i + 1]);
}

static void show_earlier(Check *check, const char *findings)
{
    g_autofree char *text = qc_findings_text(findings);
    qc_label_printf(qc_dialog_widget(check->dialog, "earlier"), _("So far: %s"), text);
}

/* The camera's next mark, while there is one; then an empty finding. */
static void offer_next(Check *check)
{
    guint done = check->earlier->len, count = check->glass ? check->glass->marks->len : 0;
    GtkLabel *label = qc_dialog_widget(check->dialog, "offer");
    if (done >= count) {
        gtk_widget_set_visible(GTK_WIDGET(label), FALSE);
        focus_item(check, 0);
        return;
    }
    const QcGlassMark *mark = &g_array_index(check->glass->marks, QcGlassMark, done);
    g_autofree char *finding = qc_glass_mark_finding(mark);
    qc_label_printf(label,
                    _("The camera's mark %u of %u, at column %.0f, row %.0f. Confirm it, or pick "
                      "what it really is."),
                    done + 1, count, mark->x, mark->y);
    fill_in(check, finding);
}

static void add_another(Check *check)
{
    g_autoptr(GError) error = NULL;
    gboolean is_defect = FALSE;
    g_autofree char *stored = judge(check, &is_defect, &error);
    if (!stored) {
        qc_dialog_show_error(check->dialog, error->message);
        return;
    }
    g_auto(GStrv) findings = gather(check);
    g_ptr_array_add(check->earlier, g_strdup(findings[check->earlier->len]));
    show_earlier(check, stored);
    offer_next(check);
}

static gboolean store(QcDialog *dialog, QcFields *fields, GError **error)
{
    Check *check = g_object_get_data(G_OBJECT(dialog), "check");
    gboolean is_defect = FALSE;
    g_autofree char *stored = judge(check, &is_defect, error);
    g_auto(GStrv) findings = gather(check);
    if (stored)
        qc_socket_run_store_cosmetic(check->socket, (const char *const *)findings);
    return stored != NULL;
}

static GtkWidget *new_item_card(const QcCosmeticItem *item)
{
    GtkWidget *card = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    GtkWidget *title = qc_wrapped_label_new(_(item->title), "caption");
    g_object_set(title, "xalign", 0.5F, "justify", GTK_JUSTIFY_CENTER, "max-width-chars", 18, NULL);
    gtk_box_append(GTK_BOX(card), qc_finding_drawing_new(item->name));
    gtk_box_append(GTK_BOX(card), title);
    GtkWidget *cell = g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", card, NULL);
    qc_widget_name_by(cell, title);
    return cell;
}

static Check *open_check(const QcForm *form, const char *serial, QcSocketRun *socket)
{
    g_autofree char *note =
        g_strdup_printf(_("Unit %s. Pick with the arrow keys, then press Enter."), serial);
    QcDialog *dialog = qc_dialog_open(form, note);
    Check *check = g_new0(Check, 1);
    *check = (Check){ dialog,
                      socket,
                      qc_dialog_widget(dialog, "items"),
                      { qc_dialog_widget(dialog, "first_size"),
                        qc_dialog_widget(dialog, "second_size") },
                      g_ptr_array_new_with_free_func(g_free) };
    g_object_set_data_full(G_OBJECT(dialog), "check", check, check_free);
    for (const QcCosmeticItem *item = qc_cosmetic_items; item->name; item++)
        gtk_flow_box_append(check->items, new_item_card(item));
    g_signal_connect_swapped(check->items, "selected-children-changed",
                             G_CALLBACK(on_item_selected), check);
    for (guint i = 0; i < G_N_ELEMENTS(check->sizes); i++)
        g_signal_connect_swapped(check->sizes[i], "changed", G_CALLBACK(show_outcome), check);
    g_signal_connect_swapped(qc_dialog_widget(dialog, "second_choice"), "clicked",
                             G_CALLBACK(add_another), check);
    return check;
}

void qc_form_finding(QcSocketRun *socket)
{
    static const QcForm form = { "finding", N_("What do you see?"), N_("Save the check"), store };
    const QcSocketState *state = qc_socket_run_state(socket);
    Check *check = open_check(&form, state->order.serial, socket);
    check->glass = state->judged ? qc_glass_record_read(state->record) : NULL;
    offer_next(check);
}

static gboolean take_findings(QcDialog *dialog, QcFields *fields, GError **error)
{
    gboolean is_defect = FALSE;
    Check *check = g_object_get_data(G_OBJECT(dialog), "check");
    char *stored = check->clean ? g_strdup("") : judge(check, &is_defect, error);
    check->clean = FALSE;
    if (!stored)
        return FALSE;
    qc_field_set(fields, "findings", stored);
    return TRUE;
}

static gboolean submit_amendment(QcStation *station, QcFields *fields, GError **error)
{
    g_auto(GStrv) findings = g_strsplit(qc_field(fields, "findings"), " ", -1);
    g_autoptr(QcStoredRecord) amended =
        qc_unit_amend_cosmetic(station, qc_field(fields, "lot"), qc_field(fields, "serial"),
                               (const char *const *)findings, error);
    if (amended && amended->record->verdict == QC_VERDICT_FAIL)
        qc_field_set(fields, "failure", g_strdup(amended->record->id));
    return amended != NULL;
}

static void amendment_stored(QcFields *fields)
{
    qc_lot_run_note_amendment(qc_app_run(), qc_field(fields, "serial"),
                              qc_field(fields, "findings"), qc_field_or_null(fields, "failure"));
}

static void amend_to_clean(Check *check)
{
    check->clean = TRUE;
    qc_dialog_submit(check->dialog);
}

void qc_form_amend_check(const QcLotRun *run)
{
    static const QcForm form = { "finding",     N_("Amend the last check"), N_("Save the check"),
                                 take_findings, submit_amendment,           amendment_stored };
    Check *check = open_check(&form, run->last_checked, NULL);
    g_auto(GStrv) stored = g_strsplit(run->last_findings, " ", -1);
    qc_dialog_set(check->dialog, "lot", run->lot->id);
    qc_dialog_set(check->dialog, "serial", run->last_checked);
    for (GStrv finding = stored; *finding; finding++)
        g_ptr_array_add(check->earlier, g_strdup(*finding));
    if (*stored) {
        GtkWidget *clean = qc_dialog_widget(check->dialog, "clean");
        show_earlier(check, run->last_findings);
        gtk_widget_show(clean);
        g_signal_connect_swapped(clean, "clicked", G_CALLBACK(amend_to_clean), check);
    }
    offer_next(check);
}
