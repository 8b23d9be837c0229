/* What the keyboard, the scanner and the foot switch reach: the page on show, or the dialog over
 * it.
 */
#pragma once

#include <adwaita.h>

#define QC_TYPE_PAGE (qc_page_get_type())
G_DECLARE_INTERFACE(QcPage, qc_page, QC, PAGE, GtkWidget)

/* A page must set headline(); the rest are optional. */
struct _QcPageInterface {
    GTypeInterface parent;
    /* Where typing goes while no field has the focus. */
    GtkEditable *(*field)(QcPage *page);
    /* A whole scan. None of it is left in any field. By default it is looked up in the records. */
    void (*scan)(QcPage *page, const char *text);
    /* Space, Enter or the foot switch. FALSE leaves it to the widget that has the focus. */
    gboolean (*press)(QcPage *page);
    /* Any other key that types nothing. TRUE if it was taken. */
    gboolean (*key)(QcPage *page, guint keyval);
    /* What the page asks for, for the window's title. */
    char *(*headline)(QcPage *page);
};

/* Turns to "start", "test", "lots", "process" or "setup". */
void qc_page_show(const char *name);
/* Turns to the start page, with the lot of that id selected; "" for none. */
void qc_page_show_lot(const char *id);
/* Call when a headline has changed. */
void qc_page_retitle(void);
/* The widget that has the focus, or NULL. */
GtkWidget *qc_page_focus(gpointer page);
gboolean qc_page_focus_is_in(gpointer widget);
