#include "ui/model/session.h"
#include "ui/pages/pages.h"
#include "ui/widgets/parts.h"

#include <glib/gi18n.h>

struct _QcSignInPage {
    AdwBin parent;
    GtkEditable *name, *pin;
    GtkLabel *problem, *station;
};

static void page_init(QcPageInterface *page);
G_DEFINE_FINAL_TYPE_WITH_CODE(QcSignInPage, qc_sign_in_page, ADW_TYPE_BIN,
                              G_IMPLEMENT_INTERFACE(QC_TYPE_PAGE, page_init))

typedef struct {
    char *name, *pin;
} Attempt;

static void attempt_free(gpointer data)
{
    Attempt *attempt = data;
    if (attempt->pin)
        explicit_bzero(attempt->pin, strlen(attempt->pin));
    g_free(attempt->pin);
    g_free(attempt->name);
    g_free(attempt);
}

static gboolean sign_in(QcStation *station, gpointer data, GError **error)
{
    Attempt *attempt = data;
    return qc_station_sign_in(station, attempt->name, attempt->pin, error);
}

static void answered(gpointer owner, gpointer data, const GError *error)
{
    QcSignInPage *self = owner;
    const Attempt *attempt = data;
    /* A badge that does not do alone just leads on to the PIN. */
    qc_label_show(self->problem, error && attempt->pin ? error->message : NULL);
    if (!error)
        gtk_editable_set_text(self->name, "");
    qc_session_records_changed();
    qc_page_retitle();
}

static void try_signing_in(QcSignInPage *self, const char *pin)
{
    Attempt *attempt = g_new0(Attempt, 1);
    *attempt = (Attempt){ g_strstrip(g_strdup(gtk_editable_get_text(self->name))), g_strdup(pin) };
    gtk_editable_set_text(self->pin, "");
    qc_worker_run(qc_session_db_worker(),
                  (QcJob){ sign_in, answered, self, attempt, attempt_free });
}

void qc_sign_in_page_offer(QcSignInPage *self, const char *badge)
{
    gtk_editable_set_text(self->name, badge);
    gtk_editable_set_text(self->pin, "");
    qc_label_show(self->problem, NULL);
    gtk_widget_grab_focus(GTK_WIDGET(self->pin));
    if (qc_session_settings()->lots->badge_alone)
        try_signing_in(self, NULL);
}

static void page_scan(QcPage *page, const char *text)
{
    qc_sign_in_page_offer(QC_SIGN_IN_PAGE(page), text);
}

static GtkEditable *page_field(QcPage *page)
{
    QcSignInPage *self = QC_SIGN_IN_PAGE(page);
    return *gtk_editable_get_text(self->name) ? self->pin : self->name;
}

static gboolean page_press(QcPage *page)
{
    QcSignInPage *self = QC_SIGN_IN_PAGE(page);
    if (*gtk_editable_get_text(self->name) && *gtk_editable_get_text(self->pin))
        try_signing_in(self, gtk_editable_get_text(self->pin));
    else
        gtk_widget_grab_focus(GTK_WIDGET(page_field(page)));
    return TRUE;
}

static char *page_headline(QcPage *page)
{
    const char *problem = gtk_label_get_text(QC_SIGN_IN_PAGE(page)->problem);
    return g_strjoin(": ", _("Sign in"), *problem ? problem : NULL, NULL);
}

static void page_init(QcPageInterface *page)
{
    page->field = page_field;
    page->scan = page_scan;
    page->press = page_press;
    page->headline = page_headline;
}

/* An empty @digit clears the PIN. */
static void tap_digit(GtkWidget *widget, const char *action, GVariant *digit)
{
    GtkEditable *pin = QC_SIGN_IN_PAGE(widget)->pin;
    const char *text = g_variant_get_string(digit, NULL);
    int end = -1;
    if (*text)
        gtk_editable_insert_text(pin, text, -1, &end);
    else
        gtk_editable_set_text(pin, "");
}

static void qc_sign_in_page_class_init(QcSignInPageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    QC_TEMPLATE("pages/sign_in_page");
    QC_CHILD(QcSignInPage, name);
    QC_CHILD(QcSignInPage, pin);
    QC_CHILD(QcSignInPage, problem);
    QC_CHILD(QcSignInPage, station);
    QC_CALLBACK(page_press);
    gtk_widget_class_install_action(widget_class, "pin.digit", "s", tap_digit);
}

static void qc_sign_in_page_init(QcSignInPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    qc_label_printf(self->station, _("Station %s"), qc_session_settings()->name);
}
