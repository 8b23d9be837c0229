/* What a signature on a lot's paper stands for: verdict, identity, plan and conditions. */
#include "reports/pdf/lot_private.h"

#include "reports/text/names.h"

#include <glib/gi18n.h>
#include <math.h>

#define MOST_LISTED 12

static char *explain_verdict(const QcLot *lot)
{
    const QcLotClass *major = &lot->classes[QC_DEFECT_MAJOR],
                     *minor = &lot->classes[QC_DEFECT_MINOR];
    const char *interim = lot->state == QC_LOT_OPEN ? _("So far: ") : "";
    if (lot->mode == QC_MODE_PRODUCTION)
        return g_strdup_printf(_("%s%u of %u units tested; first-pass yield %s, final yield %s."),
                               interim, lot->units, lot->size,
                               qc_percent(qc_lot_first_pass_yield(lot)).text,
                               qc_percent(qc_lot_final_yield(lot)).text);
    return g_strdup_printf(_("%sMajor defectives: %u in %u units. Minor: %u in %u. The plan "
                             "rejects at %u major or %u minor."),
                           interim, major->defectives, major->inspected, minor->defectives,
                           minor->inspected, major->plan.reject, minor->plan.reject);
}

void qc_lot_report_verdict(QcPages *pages, const QcLot *lot)
{
    const char *const outcomes[] = { _("OPEN: no verdict yet"), _("ACCEPTED"), _("REJECTED") };
    const QcPalette *palette = &qc_palette_light;
    const QcColour *colours[] = { &palette->muted, &palette->good, &palette->bad };

    g_autofree char *why = explain_verdict(lot);
    qc_pages_banner(pages, colours[lot->state],
                    lot->cancelled ? _("CANCELLED") : outcomes[lot->state], qc_lot_caveats(lot),
                    why);
}

static QcWords count_units(guint count)
{
    return qc_words(ngettext("%u unit", "%u units", count), count);
}

static char *describe_decision(const QcLot *lot)
{
    g_autofree char *stamp = qc_stamp_text(&lot->decided);
    return stamp ? g_strdup_printf("%s (%s): %s", qc_decision_title(lot->decision), stamp,
                                   lot->decision_reason)
                 : NULL;
}

static char *list_serials(const GPtrArray *serials)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; serials && i < serials->len; i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", (char *)serials->pdata[i]);
    return g_string_free(text, FALSE);
}

static char *describe_deviations(const QcLot *lot)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < lot->events->len; i++) {
        const QcLotEvent *event = lot->events->pdata[i];
        if (event->kind != QC_LOT_EVENT_DEVIATED || !event->detail)
            continue;
        g_autofree char *what = qc_lot_departure_text(event->detail);
        g_autofree char *grounds = g_strjoin(": ", event->stamp.who, event->reason, NULL);
        g_string_append_printf(text, "%s%s (%s)", text->len ? "\n" : "", what, grounds);
    }
    return g_string_free(text, FALSE);
}

static QcPageFact reference(const QcLot *lot, QcReference which)
{
    return (QcPageFact){ _(qc_reference_titles[which]), lot->references[which] };
}

/* Leaves out those that have no value. */
static void add_known_facts(QcPages *pages, guint columns, QcPageFact *facts, guint count)
{
    guint known = 0;
    for (guint i = 0; i < count; i++)
        if (facts[i].value && facts[i].value[0])
            facts[known++] = facts[i];
    qc_pages_facts(pages, columns, facts, known);
}

void qc_lot_report_identity(QcPages *pages, const QcLot *lot)
{
    QcWords size = count_units(lot->size), released = count_units(lot->released);
    QcWords recipe = lot->recipe_revision < 0
                         ? qc_words(_("no revision, sequence %s"), qc_word(lot->recipe_sequence))
                         : qc_words(_("revision %d, sequence %s"), lot->recipe_revision,
                                    qc_word(lot->recipe_sequence));
    g_autofree char *warranty = qc_lot_warranty_end(lot);
    g_autofree char *opened = qc_stamp_text(&lot->opened);
    g_autofree char *closed = qc_stamp_text(&lot->closed);
    QcPageFact pairs[] = {
        { _("Lot"), lot->name },
        { _("Supplier"), lot->supplier },
        { _("Module"), lot->module },
        { _("Lot size"), size.text },
        reference(lot, QC_REFERENCE_ORDER),
        reference(lot, QC_REFERENCE_RECEIPT),
        reference(lot, QC_REFERENCE_SUPPLIER_LOT),
        reference(lot, QC_REFERENCE_DATE_CODE),
        reference(lot, QC_REFERENCE_WORK_ORDER),
        { _("Released"), qc_lot_is_usable(lot) ? released.text : NULL },
        { _("Recipe"), lot->recipe_sequence ? recipe.text : NULL },
        { _("Delivered"), lot->delivered },
        { _("Warranty ends"), warranty },
        { _("Resubmission of"), lot->resubmits },
        { _("Drawn from"), lot->source },
        { _("Opened"), opened },
        { _("Closed"), closed },
    };
    add_known_facts(pages, 2, pairs, G_N_ELEMENTS(pairs));
    g_autofree char *decision = describe_decision(lot);
    g_autofree char *unresolved = list_serials(lot->unresolved);
    g_autofree char *set_aside = list_serials(lot->set_aside);
    g_autofree char *deviations = describe_deviations(lot);
    const QcColour *warning = &qc_palette_light.warning;
    QcPageFact lines[] = {
        { _("Decision"), decision },
        { _("Unresolved"), unresolved, warning },
        { _("Set aside"), set_aside, warning },
        { _("Deviation"), deviations, warning },
    };
    add_known_facts(pages, 1, lines, G_N_ELEMENTS(lines));
}

static void add_class_row(QcPageTable *table, QcDefectGrade grade, const QcLotClass *counts)
{
    const QcPlan *plan = &counts->plan;
    gboolean rejects = counts->defectives >= plan->reject;
    gboolean complete = counts->inspected >= plan->sample_size;
    const QcColour *colour = rejects    ? &qc_palette_light.bad
                             : complete ? &qc_palette_light.good
                                        : NULL;
    qc_page_table_add(
        table,
        (const char *[]){ qc_grade_title(grade), plan->aql,
                          qc_word(qc_severity_names[plan->severity]),
                          qc_fixed(plan->sample_size, 0).text, qc_fixed(plan->accept, 0).text,
                          qc_fixed(plan->reject, 0).text, qc_fixed(counts->inspected, 0).text,
                          qc_fixed(counts->defectives, 0).text,
                          rejects    ? _("Reject")
                          : complete ? _("Accept")
                                     : _("Incomplete") },
        (const QcColour *[9]){ [8] = colour });
}

void qc_lot_report_plan(QcPages *pages, const QcLot *lot)
{
    if (lot->mode == QC_MODE_PRODUCTION)
        return;
    const QcPageColumn columns[] = {
        { _("Class"), 4 },
        { "AQL", 3.6 },
        { _("Severity"), 6 },
        { _("Sample"), 4.4, TRUE },
        { _("Accept"), 4.2, TRUE },
        { _("Reject"), 4.2, TRUE },
        { _("Inspected"), 5.4, TRUE },
        { _("Defective"), 5.4, TRUE },
        { _("Result"), 5.8, TRUE },
    };
    qc_pages_heading(pages, _("Sampling plan and counts"), 70);
    if (lot->site_plan)
        qc_pages_text(pages, NULL, _("The site’s own plan “%s”, single sampling."), lot->site_plan);
    else
        qc_pages_text(pages, NULL,
                      _("MIL-STD-105E, single sampling, inspection level %s, code letter %c."),
                      lot->level, lot->code_letter);
    g_autoptr(QcPageTable) table =
        qc_page_table_new(pages, QC_BODY_SIZE, columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < QC_GRADE_COUNT; i++)
        add_class_row(table, i, &lot->classes[i]);

    g_autofree char *major = qc_reason_text(lot->classes[QC_DEFECT_MAJOR].reason);
    g_autofree char *minor = qc_reason_text(lot->classes[QC_DEFECT_MINOR].reason);
    if (g_strcmp0(major, minor) == 0)
        qc_pages_note(pages, _("Why this severity: %s"), major);
    else
        qc_pages_note(pages, _("Severity for Major: %s\nSeverity for Minor: %s"), major, minor);
}

/* Names each tally; with its count, where that is not @everyone. */
static char *list(const GArray *tallies, const char *separator, guint everyone)
{
    GString *text = g_string_new("");
    for (guint i = 0; i < MIN(tallies->len, MOST_LISTED); i++) {
        const QcTally *tally = &g_array_index(tallies, QcTally, i);
        g_string_append_printf(text, "%s%s", i ? separator : "", tally->name);
        if (everyone && tally->count != everyone)
            g_string_append_printf(text, " [%s]", count_units(tally->count).text);
    }
    if (tallies->len > MOST_LISTED)
        g_string_append_printf(g_string_append(text, separator), _("and %u more"),
                               tallies->len - MOST_LISTED);
    return g_string_free(text, FALSE);
}

static char *describe_defects(const GArray *pareto)
{
    GString *text = g_string_new("");
    for (guint i = 0; i < pareto->len; i++) {
        const QcTally *tally = &g_array_index(pareto, QcTally, i);
        g_string_append_printf(text, "%s%s\u00a0×\u00a0%u", i ? ", " : "",
                               qc_key_title(tally->name).text, tally->count);
    }
    return g_string_free(text, FALSE);
}

static void append_range(GString *text, const QcLimit *range, int decimals, const char *unit)
{
    QcWords low = qc_fixed(range->min, decimals), high = qc_fixed(range->max, decimals);
    if (g_str_equal(low.text, high.text))
        g_string_append_printf(text, "%s %s", low.text, unit);
    else
        g_string_append_printf(text, "%s – %s %s", low.text, high.text, unit);
}

static char *describe_climate(const QcLimit *celsius, int decimals, const QcLimit *humidity)
{
    GString *text = g_string_new("");
    append_range(text, celsius, decimals, "°C, ");
    append_range(text, humidity, 0, "%RH");
    return g_string_free(text, FALSE);
}

static char *describe_room(const QcLot *lot)
{
    gboolean known = !isnan(lot->room_celsius.min) || !isnan(lot->room_humidity_percent.min);
    g_autofree char *found = describe_climate(&lot->room_celsius, 1, &lot->room_humidity_percent);
    g_autofree char *allowed =
        describe_climate(&lot->allowed_celsius, 0, &lot->allowed_humidity_percent);
    return g_strdup_printf(lot->room_out_of_range ? _("%s: OUTSIDE the datasheet's %s")
                                                  : _("%s (datasheet: %s)"),
                           known ? found : _("Not recorded"), allowed);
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
            g_string_append_printf(text, _(" [%u of %u passed units]"), gap->count, passed);
    }
    if (report->tests == 0)
        g_string_append(text, _("Every electrical and optical test"));
    if (g_hash_table_size(report->cosmetics) == 0)
        g_string_append(g_string_append(text, text->len ? "; " : ""), _("Cosmetic check"));
    return g_string_free(text, FALSE);
}

void qc_lot_report_conditions(QcPages *pages, const QcLotReport *report)
{
    const QcLot *lot = report->lot;
    const QcPalette *palette = &qc_palette_light;
    g_autofree char *units = g_strdup_printf(
        _("%u tested, %u passed first time (%s), %u marginal. Retests: %u. Station errors and "
          "aborts: "
          "%u. Voided results: %u."),
        lot->units, lot->first_passes, qc_percent(qc_lot_first_pass_yield(lot)).text,
        report->marginal, report->retests, lot->errors, lot->voids);
    g_autofree char *period = g_strdup_printf(
        _("%s to %s"), qc_moment(report->earliest.time_us, report->earliest.utc_offset_s).text,
        qc_moment(report->latest.time_us, report->latest.utc_offset_s).text);
    g_autofree char *operators = list(report->operators, ", ", 0);
    g_autofree char *stations = list(report->stations, ", ", 0);
    g_autofree char *conditions = list(report->conditions, "\n", report->tests);
    g_autofree char *calibrations = list(report->calibrations, "\n", report->tests);
    g_autofree char *defects = describe_defects(report->process->pareto);
    g_autofree char *room = describe_room(lot);
    g_autofree char *gaps = describe_gaps(report);
    const char *no_gaps =
        report->process->passed ? _("None") : _("No unit passed; see the failed units");
    QcPageFact facts[] = {
        { _("Units"), units },
        { _("Defects found"), defects[0] ? defects : _("None") },
        { _("Period"), report->earliest.time_us ? period : NULL },
        { _("Inspected by"), operators },
        { _("Station"), stations[0] ? stations : lot->opened.station },
        { _("Test"), conditions },
        { _("Calibration"), calibrations },
        { _("Room"), room, lot->room_out_of_range ? &palette->bad : NULL },
        { _("Checks not made"), gaps[0] ? gaps : no_gaps, gaps[0] ? &palette->warning : NULL },
    };
    qc_pages_heading(pages, _("Inspection"), 60);
    qc_pages_facts(pages, 1, facts, G_N_ELEMENTS(facts));
    add_known_facts(pages, 1, &(QcPageFact){ _("Note"), lot->note }, 1);
}
