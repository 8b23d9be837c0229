/* Edits a profile, a sequence or the station file; then tries it, and releases it. */
#include "station/editing/edited_file.h"
#include "station/editing/trial.h"
#include "ui/editor/datasheet_form.h"
#include "ui/editor/figure_list.h"
#include "ui/forms/recipe_forms.h"
#include "ui/model/session.h"
#include "ui/page.h"
#include "ui/setup/panes.h"
#include "ui/setup/subject_bar.h"
#include "ui/widgets/parts.h"
#include "ui/widgets/result_view.h"
#include "ui/words.h"

#include <glib/gi18n.h>

struct _QcEditorPane {
    AdwBin parent;
    QcSubjectBar *subject;
    GtkDropDown *what;
    GtkStack *views;
    GtkListBox *figures;
    GtkTextView *text;
    GtkLabel *state;
    QcResultView *trial;
    GHashTable *unsaved; /* QcEditedFile by its path, for the files that are not on show */
    QcEditedFile *file;
    QcFigureSheet *sheet;
    char *headline;
    gboolean filling, busy;
};

G_DEFINE_FINAL_TYPE(QcEditorPane, qc_editor_pane, ADW_TYPE_BIN)

/* The buttons of editor_pane.ui give these by number. */
typedef enum { OPEN, SAVE, TRY_VIRTUAL, TRY_SOCKET, RELEASE } Goal;
/* The first choices of what to edit; the sequences follow. */
enum { WHAT_PROFILE, WHAT_STATION, WHAT_SEQUENCES };

typedef struct {
    Goal goal;
    QcEditedKind kind;
    char *name, *module;
    QcEditedFile *file;
    QcSettings *settings;
    QcRecord *record;
    QcRecipeReview *review;
    GStrv sequences;
} Task;

static void task_free(gpointer data)
{
    Task *task = data;
    g_free(task->name);
    g_free(task->module);
    g_clear_pointer(&task->file, qc_edited_free);
    g_clear_pointer(&task->settings, qc_settings_unref);
    g_clear_pointer(&task->record, qc_record_free);
    g_clear_pointer(&task->review, qc_recipe_review_free);
    g_strfreev(task->sequences);
    g_free(task);
}

const char *qc_editor_pane_headline(QcEditorPane *self)
{
    return self->headline;
}

static void say(QcEditorPane *self, const char *text, gboolean problem)
{
    g_free(self->headline);
    self->headline = g_strdup(text);
    qc_label_show(self->state, text);
    qc_widget_set_style(self->state, "problem", problem);
    qc_page_retitle();
}

static gboolean is_unsaved(const QcEditedFile *file)
{
    return file && !g_str_equal(file->text, file->opened);
}

char *qc_editor_pane_unsaved(QcEditorPane *self)
{
    GString *paths = g_string_new(is_unsaved(self->file) ? self->file->path : NULL);
    g_autoptr(GList) others = g_hash_table_get_values(self->unsaved);
    for (GList *each = others; each; each = each->next)
        if (is_unsaved(each->data))
            g_string_append_printf(paths, "%s%s", paths->len ? "\n" : "",
                                   ((QcEditedFile *)each->data)->path);
    return g_string_free(paths, paths->len == 0);
}

static gboolean shows(QcEditorPane *self, const char *view)
{
    return g_strcmp0(gtk_stack_get_visible_child_name(self->views), view) == 0;
}

static void mark_line(QcEditorPane *self, guint line)
{
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(self->text);
    GtkTextIter start, end;
    gtk_text_buffer_get_bounds(buffer, &start, &end);
    gtk_text_buffer_remove_tag_by_name(buffer, "faulty", &start, &end);
    if (line == 0 || !gtk_text_buffer_get_iter_at_line(buffer, &start, (int)line - 1))
        return;
    end = start;
    gtk_text_iter_forward_line(&end);
    gtk_text_buffer_apply_tag_by_name(buffer, "faulty", &start, &end);
}

static void check(QcEditorPane *self)
{
    g_autoptr(GError) error = NULL;
    guint line = 0;
    gboolean sound = qc_edited_check(self->file, &line, &error);
    g_autofree char *text =
        line ? g_strdup_printf(_("Line %s"), error->message + strlen(self->file->path) + 1)
        : error
            ? g_strdup(error->message)
            : g_strdup(is_unsaved(self->file) ? _("No errors. Not saved yet.") : _("No errors."));
    mark_line(self, line);
    say(self, text, !sound);
}

/* Brings the view that is on show up to the file's text. */
static void fill(QcEditorPane *self)
{
    if (!self->file || shows(self, "trial"))
        return;
    g_autofree char *listed = self->sheet ? qc_figure_sheet_text(self->sheet, NULL) : NULL;
    self->filling = TRUE;
    if (shows(self, "text")) {
        gtk_text_buffer_set_text(gtk_text_view_get_buffer(self->text), self->file->text, -1);
    } else if (g_strcmp0(listed, self->file->text) != 0) {
        qc_container_clear(self->figures);
        g_clear_pointer(&self->sheet, qc_figure_sheet_free);
        self->sheet = qc_figure_sheet_new(self->file->text);
        qc_figure_list_fill(self->figures, self->sheet);
    }
    self->filling = FALSE;
    check(self);
}

static void take_edit(QcEditorPane *self)
{
    if (self->filling || !self->file)
        return;
    g_autoptr(GError) error = NULL;
    char *text = shows(self, "text") ? qc_buffer_text(gtk_text_view_get_buffer(self->text))
                                     : qc_figure_sheet_text(self->sheet, &error);
    if (!text) {
        say(self, error->message, TRUE);
        return;
    }
    g_free(self->file->text);
    self->file->text = text;
    check(self);
}

static QcRecipeChoice choice_of(const Task *task)
{
    return (QcRecipeChoice){ task->module,
                             .sequence = task->kind == QC_EDITED_SEQUENCE ? task->name : NULL };
}

static gboolean save(QcStation *station, Task *task, GError **error)
{
    return !is_unsaved(task->file) || qc_edited_save(station, task->file, &task->settings, error);
}

static gboolean work(QcStation *station, gpointer data, GError **error)
{
    Task *task = data;
    QcRecipeChoice choice = choice_of(task);
    if (task->goal == OPEN) {
        task->sequences = qc_sequence_list();
        task->file = qc_edited_open(station, task->kind, task->name, error);
        return task->file != NULL;
    }
    if (!save(station, task, error))
        return FALSE;
    if (task->goal == TRY_VIRTUAL)
        task->record = qc_trial_virtual(station, &choice, error);
    if (task->goal == RELEASE && (task->review = qc_recipe_review(station, &choice, error)))
        task->sequences = qc_recipe_sequences(task->review->draft);
    return task->goal == SAVE || task->record || task->review;
}

static gboolean work_on_socket(QcStation *station, QcSocket *socket, const QcRequest *bare,
                               gpointer data, GError **error)
{
    Task *task = data;
    QcRecipeChoice choice = choice_of(task);
    task->record = save(station, task, error)
                       ? qc_trial_on_socket(station, socket, &choice, bare, error)
                       : NULL;
    return task->record != NULL;
}

static void offer(QcEditorPane *self, char *const *sequences)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, _("Profile"), _("Station file"), NULL);
    g_strv_builder_addv(builder, (const char **)sequences);
    g_auto(GStrv) choices = g_strv_builder_end(builder);
    qc_choice_fill(self->what, (const char *const *)choices);
}

/* What was typed into a file waits for the engineer's return to it. */
static void opened(gpointer owner, gpointer data, const GError *error)
{
    QcEditorPane *self = owner;
    Task *task = data;
    if (is_unsaved(self->file))
        g_hash_table_replace(self->unsaved, self->file->path, self->file);
    else if (self->file)
        qc_edited_free(self->file);
    self->file = NULL;
    gtk_widget_set_sensitive(GTK_WIDGET(self->views), !error);
    if (error) {
        say(self, error->message, TRUE);
        return;
    }
    if (!g_hash_table_steal_extended(self->unsaved, task->file->path, NULL,
                                     (gpointer *)&self->file))
        self->file = g_steal_pointer(&task->file);
    if (shows(self, "trial"))
        gtk_stack_set_visible_child_name(self->views, "figures");
    fill(self);
    if (shows(self, "figures") && self->sheet->confirming && !qc_page_focus_is_in(self->figures))
        gtk_widget_child_focus(GTK_WIDGET(self->figures), GTK_DIR_TAB_FORWARD);
    offer(self, task->sequences);
}

static void show_trial(QcEditorPane *self, const QcRecord *record)
{
    g_autofree char *text =
        g_strjoin(": ", record->simulated ? _("Simulated trial") : _("Trial"),
                  qc_badge_of_verdict(record->verdict).word, record->message, NULL);
    qc_result_view_show(self->trial, record, NULL, -1);
    gtk_stack_set_visible_child_name(self->views, "trial");
    say(self, text, record->verdict != QC_VERDICT_PASS);
}

static void finished(gpointer owner, gpointer data, const GError *error)
{
    QcEditorPane *self = owner;
    Task *task = data;
    QcEditedFile *file = self->file && g_str_equal(self->file->path, task->file->path)
                             ? self->file
                             : g_hash_table_lookup(self->unsaved, task->file->path);
    self->busy = FALSE;
    if (file) {
        g_free(file->opened);
        file->opened = g_strdup(task->file->opened);
        file->on_disk = task->file->on_disk;
    }
    gboolean other_bench =
        task->settings && !qc_settings_same_hardware(task->settings, qc_session_settings());
    if (task->settings)
        qc_session_apply_settings(task->settings);
    if (error)
        say(self, error->message, TRUE);
    else if (task->record)
        show_trial(self, task->record);
    else if (other_bench)
        say(self, _("Saved. Start the app again to test with these settings."), FALSE);
    else
        say(self, _("Saved."), FALSE);
    if (task->review)
        qc_form_release(task->review, (const char *const *)task->sequences);
}

static Task *task_new(QcEditorPane *self, Goal goal)
{
    guint what = gtk_drop_down_get_selected(self->what);
    const char *module = qc_subject_bar_module(self->subject);
    Task task = { goal, QC_EDITED_SEQUENCE, .module = g_strdup(module) };
    if (what < WHAT_SEQUENCES)
        task.kind = what == WHAT_PROFILE ? QC_EDITED_PROFILE : QC_EDITED_STATION;
    task.name = g_strdup(what == WHAT_PROFILE   ? module
                         : what == WHAT_STATION ? ""
                                                : qc_choice_text(self->what));
    task.file = goal == OPEN ? NULL : qc_edited_copy(self->file);
    return g_memdup2(&task, sizeof task);
}

static void load(QcEditorPane *self)
{
    if (*qc_subject_bar_module(self->subject) && gtk_widget_get_mapped(GTK_WIDGET(self)))
        qc_worker_run(qc_session_db_worker(),
                      (QcJob){ work, opened, self, task_new(self, OPEN), task_free });
}

static void pursue(GtkWidget *widget, const char *action, GVariant *target)
{
    QcEditorPane *self = QC_EDITOR_PANE(widget);
    Goal goal = target ? (Goal)g_variant_get_int32(target) : SAVE;
    QcSocketRun *socket = qc_subject_bar_socket(self->subject);
    if (!self->file || self->busy)
        return;
    if (goal == TRY_SOCKET && qc_socket_run_is_busy(socket)) {
        qc_session_notice(_("A test is running. Wait for it to end, or stop it."));
        return;
    }
    QcJob job = { work, finished, self, task_new(self, goal), task_free };
    self->busy = TRUE;
    say(self, "…", FALSE);
    if (goal == TRY_SOCKET)
        qc_socket_run_lend(socket, work_on_socket, job);
    else
        qc_worker_run(qc_session_slow_worker(), job);
}

static void drafted(gpointer pane, const char *id)
{
    QcEditorPane *self = pane;
    gtk_drop_down_set_selected(self->what, WHAT_PROFILE);
    gtk_stack_set_visible_child_name(self->views, "figures");
    qc_subject_bar_select_module(self->subject, id);
}

static gboolean on_drop(QcEditorPane *self, const GValue *value)
{
    g_autofree char *path = g_file_get_parse_name(g_value_get_object(value));
    qc_form_datasheet(path, drafted, self);
    return TRUE;
}

static void act(GtkWidget *widget, const char *action, GVariant *unused)
{
    QcEditorPane *self = QC_EDITOR_PANE(widget);
    if (g_str_equal(action, "editor.edited")) {
        take_edit(self);
    } else if (g_str_equal(action, "editor.revert")) {
        g_clear_pointer(&self->file, qc_edited_free);
        load(self);
    } else {
        qc_form_datasheet(NULL, drafted, self);
    }
}

gboolean qc_editor_pane_key(QcEditorPane *self, guint keyval)
{
    if (keyval >= GDK_KEY_F5 && keyval <= GDK_KEY_F7)
        return gtk_widget_activate_action(GTK_WIDGET(self), "editor.pursue", "i",
                                          TRY_VIRTUAL + (int)(keyval - GDK_KEY_F5));
    if (keyval != GDK_KEY_F4)
        return FALSE;
    gtk_stack_set_visible_child_name(self->views, shows(self, "figures") ? "text" : "figures");
    gtk_widget_child_focus(GTK_WIDGET(self->views), GTK_DIR_TAB_FORWARD);
    return TRUE;
}

static void qc_editor_pane_finalize(GObject *object)
{
    QcEditorPane *self = QC_EDITOR_PANE(object);
    g_hash_table_unref(self->unsaved);
    g_clear_pointer(&self->file, qc_edited_free);
    g_clear_pointer(&self->sheet, qc_figure_sheet_free);
    g_free(self->headline);
    G_OBJECT_CLASS(qc_editor_pane_parent_class)->finalize(object);
}

static void qc_editor_pane_class_init(QcEditorPaneClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = qc_editor_pane_finalize;
    g_type_ensure(QC_TYPE_SUBJECT_BAR);
    g_type_ensure(QC_TYPE_RESULT_VIEW);
    QC_TEMPLATE("editor/editor_pane");
    QC_CHILD(QcEditorPane, subject);
    QC_CHILD(QcEditorPane, what);
    QC_CHILD(QcEditorPane, views);
    QC_CHILD(QcEditorPane, figures);
    QC_CHILD(QcEditorPane, text);
    QC_CHILD(QcEditorPane, state);
    QC_CHILD(QcEditorPane, trial);
    QC_CALLBACK(load);
    QC_CALLBACK(fill);
    gtk_widget_class_install_action(widget_class, "pane.main", NULL, pursue);
    gtk_widget_class_install_action(widget_class, "pane.second", NULL, act);
    gtk_widget_class_install_action(widget_class, "editor.pursue", "i", pursue);
    gtk_widget_class_install_action(widget_class, "editor.edited", NULL, act);
    gtk_widget_class_install_action(widget_class, "editor.revert", NULL, act);
}

static void qc_editor_pane_init(QcEditorPane *self)
{
    GtkDropTarget *drop = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    self->unsaved =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)qc_edited_free);
    gtk_widget_init_template(GTK_WIDGET(self));
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(self->text);
    gtk_text_buffer_create_tag(buffer, "faulty", "paragraph-background", "rgba(224,27,36,0.25)",
                               NULL);
    g_signal_connect_object(buffer, "changed", G_CALLBACK(take_edit), self, G_CONNECT_SWAPPED);
    g_signal_connect_swapped(drop, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drop));
    qc_subject_bar_hide_supply(self->subject);
    offer(self, (char *[]){ NULL });
}
