#include "ui/forms/keys_form.h"

#include "ui/forms/dialog.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

/* The test screen's keys fill the left column. */
#define ROWS 11

static const struct {
    const char *key, *meaning;
} keys[] = {
    { N_("Space"), N_("Do what the screen says. Enter and the foot switch do the same") },
    { "F2", N_("Report a defect") },
    { "↑", N_("Amend the last check") },
    { "F3", N_("Zoom to the next defect") },
    { "F4", N_("Room conditions") },
    { "F5", N_("The reject is put aside") },
    { "F6", N_("The other answer to a question") },
    { "F7", N_("Pause the lot") },
    { "F12", N_("Close a lot whose verdict is certain") },
    { "Backspace", N_("Take back the scanned serial") },
    { "← →", N_("Another socket, or another item of a choice") },

    { "Esc", N_("Close a form, or else stop every test") },
    { "Ctrl Enter", N_("Save a form") },
    { "Ctrl P", N_("Print the failed unit’s tag, or the lot’s label") },
    { "Ctrl L", N_("Sign out") },
    { "Alt 1…7", N_("Turn to a page") },
    { "PgUp PgDn", N_("Another part of the set-up") },
    { "F6", N_("Start page: correct the lot") },
    { "Delete", N_("Start page: cancel the lot") },
    { "F9", N_("Virtual bench: load another kind of module") },
    { "F11", N_("Full screen") },
};

void qc_form_keys(void)
{
    static const QcForm form = { "keys", N_("Keys") };
    GtkGrid *grid = qc_dialog_widget(qc_dialog_open(&form, NULL), "form");
    for (int i = 0; i < (int)G_N_ELEMENTS(keys); i++) {
        GtkWidget *cap = qc_label_new(_(keys[i].key), "key");
        g_object_set(cap, "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_CENTER, NULL);
        gtk_grid_attach(grid, cap, i / ROWS * 2, i % ROWS, 1, 1);
        gtk_grid_attach(grid, qc_label_new(_(keys[i].meaning), NULL), i / ROWS * 2 + 1, i % ROWS, 1,
                        1);
    }
}
