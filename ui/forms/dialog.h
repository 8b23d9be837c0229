/* A form that lies over the page, inside the window: Stop stays in reach, and so do the scanner and
 * the keys in full screen. Enter goes through the entries, and the choices of the CSS class "stop",
 * and then submits; Escape cancels; F2 clicks a button with the id "second_choice". A refusal is
 * shown in the form, and nothing typed is lost. */
#pragma once

#include "station/worker.h"

#include <adwaita.h>

/* A form's values by the ids of its widgets, and whatever else was set. Any one thread at a time.
 */
typedef GHashTable QcFields;

/* Trimmed, but for passwords; "" if there is none. */
const char *qc_field(QcFields *fields, const char *id);
/* NULL in place of "". */
const char *qc_field_or_null(QcFields *fields, const char *id);
/* Which item of a choice or a list is selected; 1 for a switch that is on. */
guint qc_field_index(QcFields *fields, const char *id);
/* A quantity from 1 to @most. */
gboolean qc_field_count(QcFields *fields, const char *id, guint most, guint *count, GError **error);
/* Takes @value. */
void qc_field_set(QcFields *fields, const char *id, char *value);

#define QC_TYPE_DIALOG (qc_dialog_get_type())
G_DECLARE_FINAL_TYPE(QcDialog, qc_dialog, QC, DIALOG, AdwBin)

/* Any function may be NULL. They are called in this order; an error keeps the form open. */
typedef struct {
    const char *layout;          /* layouts/LAYOUT.ui; its top widget has the id "form" */
    const char *title, *confirm; /* marked with N_(); no @confirm for a dialog that only informs */
    gboolean (*check)(QcDialog *dialog, QcFields *fields, GError **error);
    gboolean (*submit)(QcStation *station, QcFields *fields, GError **error); /* on a worker */
    void (*done)(QcFields *fields); /* after the form has closed */
    /* Sees each scan first. FALSE leaves it to the field whose turn it is. */
    gboolean (*scan)(QcDialog *dialog, const char *text);
    gboolean slow; /* submit on the slow worker, not on the database worker */
} QcForm;

/* Where dialogs appear. It is hidden while there is none. */
void qc_dialog_set_host(AdwBin *bin);
/* The open one, or NULL. */
QcDialog *qc_dialog_current(void);
/* Replaces the open one. @form is static. @note, a sentence under the title, may be NULL. */
QcDialog *qc_dialog_open(const QcForm *form, const char *note);
/* FALSE while it is being submitted. */
gboolean qc_dialog_cancel(QcDialog *self);
void qc_dialog_submit(QcDialog *self);

gpointer qc_dialog_widget(QcDialog *self, const char *id);
/* Fills the field or selects the choice @id; if there is no such widget, keeps the value for the
 * form's functions. NULL is "". */
void qc_dialog_set(QcDialog *self, const char *id, const char *value);
/* What the form holds now. Borrowed. */
QcFields *qc_dialog_fields(QcDialog *self);
/* Moves to the first field that is still to be filled in. */
void qc_dialog_focus_unfilled(QcDialog *self);
void qc_dialog_set_note(QcDialog *self, const char *note);
/* While a job is about to fill the form, it cannot be submitted. One that takes scans is
 * submitted afterwards; a preview must be seen first. Calls come in pairs. */
void qc_dialog_hold(QcDialog *self, gboolean hold);
void qc_dialog_hide(QcDialog *self, const char *id);
void qc_dialog_show_error(QcDialog *self, const char *message);
