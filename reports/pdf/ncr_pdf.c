/* The nonconformance report: what was wrong, what the supplier is asked, and the answer. */
#include "reports/pdf/lot_pdf.h"

#include "reports/pdf/lot_private.h"
#include "reports/text/names.h"

#include <glib/gi18n.h>

typedef struct {
    const QcNcr *ncr;
    const QcLotReport *lot;
} Report;

static void add_standing(QcPages *pages, const QcNcr *ncr)
{
    const QcPalette *palette = &qc_palette_light;
    g_autofree char *headline =
        ncr->state == QC_NCR_OPEN
            ? g_strdup_printf(qc_ncr_is_overdue(ncr) ? _("Your answer was due on %s.")
                                                     : _("Please answer by %s."),
                              ncr->request->due ? ncr->request->due : "-")
            : g_strdup(qc_ncr_state_title(ncr));
    const QcColour *colour = ncr->state == QC_NCR_CLOSED ? &palette->good
                             : qc_ncr_is_overdue(ncr)    ? &palette->bad
                                                         : &palette->warning;
    const QcCanvas *canvas = qc_pages_canvas(pages);
    QcBox box = qc_pages_take(pages, 22);
    qc_canvas_fill(canvas, colour, 0.12, box);
    qc_canvas_label(canvas, (QcFont){ 10, colour, TRUE }, box.x + 14, box.y + box.height / 2,
                    headline);
    qc_pages_skip(pages, 4);
}

static void add_request(QcPages *pages, const QcNcr *ncr)
{
    const QcNcrStep *request = ncr->request;
    qc_pages_heading(pages, _("Request for corrective action"), 90);
    qc_pages_text(pages, NULL, "%s",
                  _("Please hold and check your stock and the shipments under way, find the root "
                    "cause of these defects and why your inspection let them pass, and tell us "
                    "what you have changed and from which lot or date code it takes effect."));
    if (request && request->text)
        qc_pages_facts(pages, 1, &(QcPageFact){ _("In particular"), request->text }, 1);
    g_autofree char *asked = request ? qc_stamp_text(&request->stamp) : NULL;
    QcPageFact facts[] = { { _("Requested"), asked },
                           { _("Answer due"), request ? request->due : NULL } };
    qc_pages_facts(pages, 2, facts, G_N_ELEMENTS(facts));
}

/* To be filled in by hand. */
static void add_blank(QcPages *pages, const char *title)
{
    const QcCanvas *canvas = qc_pages_canvas(pages);
    qc_pages_skip(pages, 5);
    QcBox box = qc_pages_take(pages, 62);
    cairo_rectangle(canvas->cr, box.x, box.y, box.width, box.height);
    qc_canvas_stroke(canvas, (QcPen){ &canvas->palette->muted, 0.5 });
    qc_canvas_text(canvas, (QcFont){ 7.5, &canvas->palette->muted }, box.x + 5, box.y + 4, 0,
                   title);
}

static void add_answer(QcPages *pages, const QcNcrStep *answer)
{
    qc_pages_heading(pages, _("The supplier's answer"), answer ? 70 : 205);
    if (!answer) {
        add_blank(pages, _("Containment"));
        add_blank(pages, _("Root cause"));
        add_blank(pages, _("Corrective action, and from which lot or date code"));
        return;
    }
    g_autofree char *entered = qc_stamp_text(&answer->stamp);
    QcPageFact facts[] = { { _("Root cause"), answer->cause },
                           { _("Corrective action"), answer->text },
                           { _("Answered by"), answer->from },
                           { _("Recorded"), entered } };
    qc_pages_facts(pages, 1, facts, G_N_ELEMENTS(facts));
}

static void add_history(QcPages *pages, const QcNcr *ncr)
{
    const QcPageColumn columns[] = {
        { _("Time"), 2.1 }, { _("Event"), 2.1 }, { _("By"), 1.4 }, { _("Details"), 4 }
    };
    const char *const events[] = { _("Corrective action requested"), _("Answer recorded"),
                                   _("Request closed"), _("Inspection resumed") };
    qc_pages_heading(pages, _("History of the request"), 45);
    g_autoptr(QcPageTable) table = qc_page_table_new(pages, 7.5, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < ncr->steps->len; i++) {
        const QcNcrStep *step = ncr->steps->pdata[i];
        g_autofree char *due = step->due ? g_strdup_printf(_("Due on %s"), step->due) : NULL;
        qc_page_table_add(
            table,
            (const char *[]){ qc_moment(step->stamp.time_us, step->stamp.utc_offset_s).text,
                              events[step->kind], step->stamp.who, due ? due : step->text },
            NULL);
    }
}

static gboolean compose(QcPages *pages, gconstpointer data, GError **error)
{
    const Report *report = data;
    const QcNcr *ncr = report->ncr;
    g_autofree char *lot_report = qc_lot_report_number(ncr->lot);
    g_autofree char *subtitle = g_strdup_printf(
        _("Request for corrective action. All readings are in lot report %s."), lot_report);
    qc_pages_title(pages, _("Nonconformance report"), subtitle);
    qc_lot_report_verdict(pages, ncr->lot);
    add_standing(pages, ncr);
    qc_lot_report_identity(pages, ncr->lot);
    qc_lot_report_plan(pages, ncr->lot);
    if (!qc_lot_report_failed_units(pages, report->lot, error))
        return FALSE;
    add_request(pages, ncr);
    add_answer(pages, ncr->answer);
    if (ncr->steps->len > 1)
        add_history(pages, ncr);
    qc_pages_signatures(pages,
                        (const char *[]){ _("Quality manager"), _("For the supplier"), NULL });
    return TRUE;
}

gboolean qc_pdf_write_ncr(QcDb *db, const QcLot *lot, const QcCompany *company, const char *path,
                          GCancellable *stop, GError **error)
{
    g_autoptr(QcNcr) ncr = qc_db_ncr_load(db, lot->id, error);
    g_autoptr(QcLotReport) results = ncr ? qc_lot_report_new(db, lot, stop, error) : NULL;
    if (!results)
        return FALSE;
    g_autofree char *subject = g_strdup_printf(_("Lot %s"), lot->name);
    Report report = { ncr, results };
    QcPaper paper = {
        _("Nonconformance report"), subject, lot->simulated, compose, &report, company, ncr->number
    };
    return qc_pages_write(&paper, path, error);
}
