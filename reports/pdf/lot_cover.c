/* Page one of the lot report: all that the signature stands for. */
#include "reports/pdf/lot_private.h"

#include "reports/text/wording.h"

#include <math.h>

#define MOST_LISTED 12

static char *explain_verdict(const QcLot *lot)
{
    const QcLotClass *major = &lot->classes[QC_DEFECT_MAJOR],
                     *minor = &lot->classes[QC_DEFECT_MINOR];
    const char *interim = lot->state == QC_LOT_OPEN ? "So far " : "";
    if (lot->mode == QC_MODE_PRODUCTION)
        return g_strdup_printf("%s%u of %u units tested; first-pass yield %s, final yield %s.",
                               interim, lot->units, lot->size,
                               qc_percent(qc_lot_first_pass_yield(lot)).text,
                               qc_percent(qc_lot_final_yield(lot)).text);
    return g_strdup_printf(
        "%s%u major defective%s in %u units and %u minor in %u. The plan rejects "
        "at %u major or %u minor.",
        interim, major->defectives, major->defectives == 1 ? "" : "s", major->inspected,
        minor->defectives, minor->inspected, major->plan.reject, minor->plan.reject);
}

static void add_verdict(QcPages *pages, const QcLot *lot)
{
    static const char *const outcomes[] = { "OPEN: no verdict yet", "ACCEPTED", "REJECTED" };
    const QcPalette *palette = &qc_palette_light;
    const QcColour *colours[] = { &palette->muted, &palette->good, &palette->bad };

    g_autofree char *why = explain_verdict(lot);
    qc_pages_banner(pages, colours[lot->state], outcomes[lot->state], qc_lot_caveats(lot), why);
}

static char *describe_stamp(const QcStamp *stamp)
{
    if (!stamp->who)
        return NULL;
    return g_strdup_printf("%s\nby %s", qc_moment(stamp->time_us, stamp->utc_offset_s).text,
                           stamp->who);
}

static char *describe_warranty(const QcLot *lot)
{
    g_autofree char *end = qc_lot_warranty_end(lot);
    if (!end)
        return NULL;
    return g_strdup_printf("%s\n%u months from %s", end, lot->warranty_months,
                           lot->delivered ? "delivery" : "opening");
}

static void add_identity(QcPages *pages, const QcLot *lot)
{
    static const char *const decisions[] = { NULL, "Return to the supplier", "Sort",
                                             "Use under concession" };
    g_autofree char *size = g_strdup_printf("%u unit%s", lot->size, lot->size == 1 ? "" : "s");
    g_autofree char *warranty = describe_warranty(lot);
    g_autofree char *opened = describe_stamp(&lot->opened);
    g_autofree char *closed = describe_stamp(&lot->closed);
    QcPageFact facts[] = {
        { "Lot", lot->name },
        { "Supplier", lot->supplier },
        { "Module", lot->module },
        { "Lot size", size },
        { "Delivered", lot->delivered ? lot->delivered : "not recorded" },
        { "Warranty ends", warranty },
        { "Opened", opened },
        { "Closed", closed },
    };
    qc_pages_facts(pages, 2, facts, G_N_ELEMENTS(facts));
    if (lot->resubmits)
        qc_pages_facts(pages, 1, &(QcPageFact){ "Resubmission of", lot->resubmits }, 1);
    if (lot->source)
        qc_pages_facts(pages, 1, &(QcPageFact){ "Drawn from", lot->source }, 1);
    if (lot->decision != QC_DECISION_NONE) {
        g_autofree char *decision = g_strdup_printf(
            "%s, decided by %s on %s: %s", decisions[lot->decision], lot->decided.who,
            qc_moment(lot->decided.time_us, lot->decided.utc_offset_s).text, lot->decision_reason);
        qc_pages_facts(pages, 1, &(QcPageFact){ "Decision", decision }, 1);
    }
}

static void add_class_row(QcPageTable *table, const char *name, const QcLotClass *counts)
{
    const QcPlan *plan = &counts->plan;
    gboolean rejects = counts->defectives >= plan->reject;
    gboolean complete = counts->inspected >= plan->sample_size;
    const QcColour *colour = rejects    ? &qc_palette_light.bad
                             : complete ? &qc_palette_light.good
                                        : NULL;
    qc_page_table_add(
        table,
        (const char *[]){ qc_plain_name(name).text, plan->aql, qc_severity_names[plan->severity],
                          qc_fixed(plan->sample_size, 0).text, qc_fixed(plan->accept, 0).text,
                          qc_fixed(plan->reject, 0).text, qc_fixed(counts->inspected, 0).text,
                          qc_fixed(counts->defectives, 0).text,
                          rejects    ? "Reject"
                          : complete ? "Accept"
                                     : "Incomplete" },
        (const QcColour *[9]){ [8] = colour });
}

static void add_plan(QcPages *pages, const QcLot *lot)
{
    static const QcPageColumn columns[] = {
        { "Class", 4 },
        { "AQL", 3.6 },
        { "Severity", 6 },
        { "Sample", 4.4, TRUE },
        { "Accept", 4.2, TRUE },
        { "Reject", 4.2, TRUE },
        { "Inspected", 5.4, TRUE },
        { "Defective", 5.4, TRUE },
        { "Result", 5.8, TRUE },
    };
    qc_pages_heading(pages, "Sampling plan and counts", 70);
    qc_pages_text(pages, NULL,
                  "MIL-STD-105E, single sampling, inspection level %s, code letter %c.", lot->level,
                  lot->code_letter);
    g_autoptr(QcPageTable) table =
        qc_page_table_new(pages, QC_BODY_SIZE, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < QC_GRADE_COUNT; i++)
        add_class_row(table, qc_grade_names[i], &lot->classes[i]);

    const char *major = lot->classes[QC_DEFECT_MAJOR].reason,
               *minor = lot->classes[QC_DEFECT_MINOR].reason;
    if (g_strcmp0(major, minor) == 0)
        qc_pages_note(pages, "Why this severity: %s", major ? major : "-");
    else
        qc_pages_note(pages, "Severity for Major: %s\nSeverity for Minor: %s", major ? major : "-",
                      minor ? minor : "-");
}

/* Names each tally; with its count, where that is not @everyone. */
static char *list(const GArray *tallies, const char *separator, guint everyone)
{
    GString *text = g_string_new("");
    for (guint i = 0; i < MIN(tallies->len, MOST_LISTED); i++) {
        const QcTally *tally = &g_array_index(tallies, QcTally, i);
        g_string_append_printf(text, "%s%s", i ? separator : "", tally->name);
        if (everyone && tally->count != everyone)
            g_string_append_printf(text, " [%u unit%s]", tally->count,
                                   tally->count == 1 ? "" : "s");
    }
    if (tallies->len > MOST_LISTED)
        g_string_append_printf(text, "%sand %u more", separator, tallies->len - MOST_LISTED);
    return g_string_free(text, FALSE);
}

static char *describe_defects(const GArray *pareto)
{
    GString *text = g_string_new("");
    for (guint i = 0; i < pareto->len; i++) {
        const QcTally *tally = &g_array_index(pareto, QcTally, i);
        g_string_append_printf(text, "%s%s\u00a0×\u00a0%u", i ? ", " : "",
                               qc_plain_name(tally->name).text, tally->count);
    }
    return g_string_free(text, FALSE);
}

static void append_range(GString *text, const QcLimit *range, int decimals, const char *unit)
{
    QcWords low = qc_fixed(range->min, decimals), high = qc_fixed(range->max, decimals);
    if (g_str_equal(low.text, high.text))
        g_string_append_printf(text, "%s %s", low.text, unit);
    else
        g_string_append_printf(text, "%s to %s %s", low.text, high.text, unit);
}

static char *describe_room(const QcLot *lot)
{
    GString *text = g_string_new("");
    if (isnan(lot->room_celsius.min) && isnan(lot->room_humidity_percent.min)) {
        g_string_append(text, "Not recorded");
    } else {
        append_range(text, &lot->room_celsius, 1, "°C, ");
        append_range(text, &lot->room_humidity_percent, 0, "%RH");
    }
    g_string_append(text, lot->room_out_of_range ? ": OUTSIDE the datasheet's " : " (datasheet: ");
    append_range(text, &lot->allowed_celsius, 0, "°C, ");
    append_range(text, &lot->allowed_humidity_percent, 0, lot->room_out_of_range ? "%RH" : "%RH)");
    return g_string_free(text, FALSE);
}

/* Every gap is named, however many there are. */
static char *describe_gaps(const QcLotReport *report)
{
    guint passed = report->process->passed;
    GString *text = g_string_new("");
    for (guint i = 0; i < report->not_made->len; i++) {
        const QcTally *gap = &g_array_index(report->not_made, QcTally, i);
        g_string_append_printf(text, "%s%s", i ? "; " : "", gap->name);
        if (gap->count != passed)
            g_string_append_printf(text, " [%u of %u passed units]", gap->count, passed);
    }
    if (report->tests == 0)
        g_string_append(text, "Every electrical and optical test");
    if (g_hash_table_size(report->cosmetics) == 0)
        g_string_append_printf(text, "%sCosmetic check", text->len ? "; " : "");
    return g_string_free(text, FALSE);
}

static void add_conditions(QcPages *pages, const QcLotReport *report)
{
    const QcLot *lot = report->lot;
    const QcPalette *palette = &qc_palette_light;
    g_autofree char *units = g_strdup_printf(
        "%u tested, %u passed first time (%s), %u marginal. Retests: %u. Station errors and "
        "aborts: "
        "%u. Voided results: %u.",
        lot->units, lot->first_passes, qc_percent(qc_lot_first_pass_yield(lot)).text,
        report->marginal, report->retests, lot->errors, lot->voids);
    g_autofree char *period = g_strdup_printf(
        "%s to %s", qc_moment(report->earliest.time_us, report->earliest.utc_offset_s).text,
        qc_moment(report->latest.time_us, report->latest.utc_offset_s).text);
    g_autofree char *operators = list(report->operators, ", ", 0);
    g_autofree char *stations = list(report->stations, ", ", 0);
    g_autofree char *conditions = list(report->conditions, "\n", report->tests);
    g_autofree char *calibrations = list(report->calibrations, "\n", report->tests);
    g_autofree char *defects = describe_defects(report->process->pareto);
    g_autofree char *room = describe_room(lot);
    g_autofree char *gaps = describe_gaps(report);
    const char *no_gaps = report->process->passed ? "None" : "No unit passed; see the failed units";
    QcPageFact facts[] = {
        { "Units", units },
        { "Defects found", defects[0] ? defects : "None" },
        { "Inspected", report->earliest.time_us ? period : NULL },
        { "Inspected by", operators },
        { "Station", stations[0] ? stations : lot->opened.station },
        { "Test", conditions },
        { "Calibration", calibrations },
        { "Room", room, lot->room_out_of_range ? &palette->bad : NULL },
        { "Checks not made", gaps[0] ? gaps : no_gaps, gaps[0] ? &palette->warning : NULL },
    };
    qc_pages_heading(pages, "Inspection", 40);
    qc_pages_facts(pages, 1, facts, G_N_ELEMENTS(facts));
}

void qc_lot_report_cover(QcPages *pages, const QcLotReport *report)
{
    static const char *const kinds[] = {
        [QC_MODE_INCOMING] = "Incoming inspection of OLED display modules",
        [QC_MODE_PRODUCTION] = "Production test of OLED display modules, every unit",
        [QC_MODE_OUTGOING] = "Outgoing inspection of OLED display modules",
    };
    const QcLot *lot = report->lot;
    qc_pages_signatures(
        pages, (const char *[]){ "Inspector", "Quality manager",
                                 lot->mode == QC_MODE_INCOMING ? "Received by the supplier" : NULL,
                                 NULL });
    qc_pages_title(pages, "Lot inspection report", kinds[lot->mode]);
    add_verdict(pages, lot);
    add_identity(pages, lot);
    if (lot->mode != QC_MODE_PRODUCTION)
        add_plan(pages, lot);
    add_conditions(pages, report);
    if (lot->note && lot->note[0])
        qc_pages_facts(pages, 1, &(QcPageFact){ "Note", lot->note }, 1);
    if (qc_pages_number(pages) == 1)
        qc_pages_break(pages);
}
