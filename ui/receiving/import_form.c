/* Importing a packing list: the file first, then a preview of how it was read. */
#include "station/import/packing_list.h"
#include "station/recipes/revisions.h"
#include "tests_seq/profile/profile.h"
#include "ui/forms/dialog.h"
#include "ui/model/session.h"
#include "ui/receiving/receiving_forms.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

enum { SHOWN_LOTS = 30, SHOWN_NOTES = 6, ASKED_PARTS = 8, LONGEST_PROBLEM = 600 };

static const char *const file_fields[] = { "path", "supplier", "encoding", "dates#", NULL };

/* The user's choices stand in the fields as "column_KEY" and "part_NUMBER". */
static QcImportOptions read_options(QcFields *fields, GPtrArray *parts)
{
    QcImportOptions options = { .encoding = qc_field_or_null(fields, "encoding"),
                                .date_order = qc_field_index(fields, "dates"),
                                .supplier = qc_field_or_null(fields, "supplier"),
                                .repeats = qc_field_index(fields, "repeats"),
                                .only_known = qc_field_index(fields, "only_known") };
    GHashTableIter each;
    gpointer id, value;
    options.references[QC_REFERENCE_ORDER] = qc_field_or_null(fields, "order");
    options.delivered = qc_field_or_null(fields, "delivered");
    for (QcPackingColumn column = 0; column < QC_COLUMN_COUNT; column++) {
        g_autofree char *key = g_strconcat("column_", qc_column_key(column), NULL);
        options.columns[column] = g_hash_table_lookup(fields, key);
    }
    for (g_hash_table_iter_init(&each, fields); g_hash_table_iter_next(&each, &id, &value);)
        if (g_str_has_prefix(id, "part_") && *(char *)value)
            g_ptr_array_add(parts, g_strconcat((char *)id + strlen("part_"), "=", value, NULL));
    options.parts = (const char *const *)parts->pdata;
    return options;
}

typedef struct {
    QcFields *fields; /* a copy */
    QcPackingList *list;
    GStrv modules;
} Preview;

static void preview_free(gpointer data)
{
    Preview *preview = data;
    g_hash_table_unref(preview->fields);
    qc_packing_list_free(preview->list);
    g_strfreev(preview->modules);
    g_free(preview);
}

static gboolean make_preview(QcStation *station, gpointer data, GError **error)
{
    Preview *preview = data;
    g_autoptr(GPtrArray) parts = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    QcImportOptions options = read_options(preview->fields, parts);
    preview->list = qc_lots_preview(station, qc_field(preview->fields, "path"), &options);
    preview->modules = qc_recipe_modules(station, error);
    return preview->modules != NULL;
}

static void refresh(QcDialog *dialog);

/* The first item of each choice is "none". */
static void on_choice(AdwComboRow *row)
{
    QcDialog *dialog = QC_DIALOG(gtk_widget_get_ancestor(GTK_WIDGET(row), QC_TYPE_DIALOG));
    GStrv values = g_object_get_data(G_OBJECT(row), "values");
    guint item = adw_combo_row_get_selected(row);
    if (g_object_get_data(G_OBJECT(dialog), "filling"))
        return;
    qc_dialog_set(dialog, gtk_widget_get_name(GTK_WIDGET(row)), item ? values[item - 1] : "");
    refresh(dialog);
}

static AdwComboRow *find_choice(QcDialog *dialog, const char *id)
{
    return g_object_get_data(G_OBJECT(dialog), id);
}

static AdwComboRow *new_choice(QcDialog *dialog, const char *id, const char *title,
                               GtkStringList *items, GStrv values)
{
    AdwComboRow *row = g_object_new(ADW_TYPE_COMBO_ROW, "name", id, "use-markup", FALSE, "title",
                                    title, "model", items, "use-subtitle", TRUE, NULL);
    g_object_set_data_full(G_OBJECT(row), "values", g_strdupv(values), (GDestroyNotify)g_strfreev);
    g_object_set_data(G_OBJECT(dialog), id, row);
    g_signal_connect(row, "notify::selected", G_CALLBACK(on_choice), NULL);
    return row;
}

static GtkStringList *heading_items(const QcPackingList *list)
{
    GtkStringList *items = gtk_string_list_new((const char *[]){ _("No column"), NULL });
    for (guint i = 0; list->headings[i]; i++) {
        const char *example = i < g_strv_length(list->examples) ? list->examples[i] : "";
        gtk_string_list_take(
            items, g_strdup_printf(*example ? "%s  (%s)" : "%s", list->headings[i], example));
    }
    return items;
}

static void show_columns(QcDialog *dialog, const QcPackingList *list)
{
    for (QcPackingColumn column = 0; list->headings && column < QC_COLUMN_COUNT; column++) {
        g_autofree char *id = g_strconcat("column_", qc_column_key(column), NULL);
        AdwComboRow *row = find_choice(dialog, id);
        if (!row) {
            g_autoptr(GtkStringList) items = heading_items(list);
            g_autofree char *title = g_strdup(qc_column_title(column));
            title[0] = g_ascii_toupper(title[0]);
            row = new_choice(dialog, id, title, items, list->headings);
            if (column <= QC_COLUMN_SUPPLIER || list->columns[column] >= 0)
                gtk_list_box_append(qc_dialog_widget(dialog, "columns"), GTK_WIDGET(row));
            else
                adw_expander_row_add_row(qc_dialog_widget(dialog, "other_columns"),
                                         GTK_WIDGET(row));
        }
        adw_combo_row_set_selected(row, list->columns[column] + 1);
    }
}

static void ask_about_parts(QcDialog *dialog, const Preview *preview)
{
    const GPtrArray *unknown = preview->list->left_out;
    for (guint i = 0; i < MIN(unknown->len, ASKED_PARTS); i++) {
        g_autofree char *id = g_strconcat("part_", unknown->pdata[i], NULL);
        g_autofree char *title =
            g_strdup_printf(_("Which module is part %s?"), (char *)unknown->pdata[i]);
        if (find_choice(dialog, id))
            continue;
        g_autoptr(GtkStringList) items =
            gtk_string_list_new((const char *[]){ _("None of ours"), NULL });
        gtk_string_list_splice(items, 1, 0, (const char *const *)preview->modules);
        gtk_list_box_append(qc_dialog_widget(dialog, "parts"),
                            GTK_WIDGET(new_choice(dialog, id, title, items, preview->modules)));
        gtk_widget_show(qc_dialog_widget(dialog, "parts"));
    }
}

static void show_lots(QcDialog *dialog, const QcPackingList *list)
{
    GtkListBox *box = qc_dialog_widget(dialog, "lots");
    qc_container_clear(box);
    for (guint i = 0; !list->problem && i < MIN(list->deliveries->len, SHOWN_LOTS); i++) {
        const QcPackingEntry *lot = list->deliveries->pdata[i];
        g_autofree char *title = g_strdup_printf(_("Lot %s: %u units"), lot->lot, lot->quantity);
        g_autofree char *about = g_strjoin(" · ", lot->part, lot->supplier,
                                           lot->added ? lot->date : _("already there"), NULL);
        gtk_list_box_append(box, GTK_WIDGET(qc_row_new(title, about)));
    }
    gtk_widget_set_visible(GTK_WIDGET(box), !list->problem && list->deliveries->len > 0);
}

static char *summarise(const QcPackingList *list, const char *counts, guint most_notes)
{
    GString *text = g_string_new(counts);
    for (guint i = 0; i < MIN(list->notes->len, most_notes); i++)
        g_string_append_printf(text, "%s%s", text->len ? "\n" : "",
                               (const char *)list->notes->pdata[i]);
    return g_string_free(g_string_append(text, list->notes->len > most_notes ? " …" : ""), FALSE);
}

/* The form has room for the first few faults. */
static char *shorten(const QcPackingList *list)
{
    g_autofree char *base = g_path_get_basename(list->name);
    g_autoptr(GString) text = g_string_new(list->problem);
    g_string_replace(text, list->name, base, 0);
    return g_utf8_substring(text->str, 0, MIN(LONGEST_PROBLEM, g_utf8_strlen(text->str, -1)));
}

static void show_preview(gpointer dialog, gpointer data, const GError *error)
{
    const Preview *preview = data;
    const QcPackingList *list = preview->list;
    if (dialog != qc_dialog_current() || error)
        return;
    g_autofree char *counts = g_strdup_printf(_("Lots to open: %u. Already there: %u."),
                                              list->added, list->deliveries->len - list->added);
    g_autofree char *notes = summarise(list, NULL, SHOWN_NOTES);
    g_autofree char *problem = list->problem ? shorten(list) : NULL;
    g_object_set_data(dialog, "filling", dialog);
    show_columns(dialog, list);
    ask_about_parts(dialog, preview);
    g_object_set_data(dialog, "filling", NULL);
    show_lots(dialog, list);
    qc_dialog_set(dialog, "notes", notes);
    qc_dialog_set_note(
        dialog,
        problem ? _("Choose what each column holds. The choice is remembered for this supplier.")
                : counts);
    qc_dialog_hold(dialog, FALSE);
    qc_dialog_show_error(dialog, problem);
}

static void refresh(QcDialog *dialog)
{
    Preview *preview = g_new0(Preview, 1);
    GHashTableIter each;
    gpointer id, value;
    preview->fields = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (g_hash_table_iter_init(&each, qc_dialog_fields(dialog));
         g_hash_table_iter_next(&each, &id, &value);)
        qc_field_set(preview->fields, id, g_strdup(value));
    qc_dialog_hold(dialog, TRUE);
    qc_worker_run(qc_session_slow_worker(),
                  (QcJob){ make_preview, show_preview, dialog, preview, preview_free });
}

static gboolean submit_list(QcStation *station, QcFields *fields, GError **error)
{
    g_autoptr(GPtrArray) parts = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    QcImportOptions options = read_options(fields, parts);
    g_autoptr(QcPackingList) list =
        qc_lots_import(station, qc_field(fields, "path"), &options, error);
    if (!list)
        return FALSE;
    g_autofree char *counts = g_strdup_printf(_("Lots opened: %u. Already there: %u."), list->added,
                                              list->deliveries->len - list->added);
    qc_field_set(fields, "outcome", summarise(list, counts, SHOWN_LOTS));
    return TRUE;
}

static void show_imported(QcFields *fields)
{
    static const QcForm form = { "message", N_("The packing list is in") };
    qc_dialog_set(qc_dialog_open(&form, NULL), "form", qc_field(fields, "outcome"));
}

static void open_preview(QcFields *file)
{
    static const QcForm form = {
        "import_preview",      N_("Check the packing list"), N_("Import"),
        .submit = submit_list, .done = show_imported,        .slow = TRUE
    };
    static const char *const watched[][2] = { { "only_known", "notify::active" },
                                              { "repeats", "notify::selected" },
                                              { "order", "apply" },
                                              { "delivered", "apply" },
                                              { "supplier", "apply" } };
    QcDialog *dialog = qc_dialog_open(&form, _("Reading the list…"));
    for (const char *const *id = file_fields; *id; id++)
        qc_dialog_set(dialog, *id, qc_field(file, *id));
    for (gsize i = 0; i < G_N_ELEMENTS(watched); i++)
        g_signal_connect_swapped(qc_dialog_widget(dialog, watched[i][0]), watched[i][1],
                                 G_CALLBACK(refresh), dialog);
    refresh(dialog);
}

static gboolean check_path(QcDialog *dialog, QcFields *fields, GError **error)
{
    return *qc_field(fields, "path") || qc_fail(error, QC_ERROR_INPUT, _("Choose the file."));
}

void qc_form_import(void)
{
    static const QcForm form = { "import", N_("Import a packing list"), N_("Read it"),
                                 .check = check_path, .done = open_preview };
    qc_dialog_open(
        &form,
        _("CSV, TSV or XLSX, as it came. You see how it was read before any lot is opened."));
}
