#include "ui/editor/datasheet_form.h"

#include "station/editing/edited_file.h"
#include "ui/forms/dialog.h"

#include <glib/gi18n.h>

/* One form is open at a time. */
static struct {
    void (*drafted)(gpointer data, const char *id);
    gpointer data;
} asker;

static gboolean submit(QcStation *station, QcFields *fields, GError **error)
{
    g_autoptr(GFile) datasheet = g_file_parse_name(qc_field(fields, "path"));
    const char *path = g_file_peek_path(datasheet);
    g_autoptr(QcEditedFile) file = qc_edited_draft(station, qc_field(fields, "module"),
                                                   path ? path : qc_field(fields, "path"), error);
    return file != NULL;
}

static void done(QcFields *fields)
{
    asker.drafted(asker.data, qc_field(fields, "module"));
}

void qc_form_datasheet(const char *path, void (*drafted)(gpointer data, const char *id),
                       gpointer data)
{
    static const QcForm form = { "datasheet",   N_("A module from its datasheet"),
                                 N_("Read it"), .submit = submit,
                                 .done = done,  .slow = TRUE };
    asker.drafted = drafted;
    asker.data = data;
    qc_dialog_set(qc_dialog_open(&form, _("A PDF or its text. You confirm each figure next.")),
                  "path", path);
}
