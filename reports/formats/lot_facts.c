#include "reports/formats/lot_facts.h"

#include <math.h>

#include "common/number.h"
#include "common/stored_time.h"
#include "db/lots/lot_columns.h"
#include "reports/formats/writer.h"

#define ISO_DATE_LENGTH 10

QcValue qc_value_text(const char *text)
{
    return (QcValue){ .type = text && *text ? QC_VALUE_TEXT : QC_VALUE_NONE, .text = text };
}

QcValue qc_value_integer(gint64 integer)
{
    return (QcValue){ .type = QC_VALUE_INTEGER, .number = (double)integer };
}

QcValue qc_value_number(double number)
{
    return (QcValue){ .type = isfinite(number) ? QC_VALUE_NUMBER : QC_VALUE_NONE,
                      .number = number };
}

QcValue qc_value_flag(gboolean flag)
{
    return (QcValue){ .type = QC_VALUE_FLAG, .number = flag != FALSE };
}

QcValue qc_value_time(gint64 time_us, int utc_offset_s)
{
    return (QcValue){ .type = time_us ? QC_VALUE_TIME : QC_VALUE_NONE,
                      .time_us = time_us,
                      .utc_offset_s = utc_offset_s };
}

QcValue qc_value_date(const char *iso_date)
{
    QcValue value = { QC_VALUE_DATE };
    return qc_time_of_date(iso_date, &value.time_us) ? value : (QcValue){ QC_VALUE_NONE };
}

void qc_value_append(GString *out, const QcValue *value)
{
    char digits[QC_NUMBER_SIZE];
    switch (value->type) {
    case QC_VALUE_NONE:
        break;
    case QC_VALUE_TEXT:
        g_string_append(out, value->text);
        break;
    case QC_VALUE_INTEGER:
    case QC_VALUE_NUMBER:
        g_string_append_len(out, digits, (gssize)qc_number_format(value->number, digits));
        break;
    case QC_VALUE_FLAG:
        g_string_append(out, value->number != 0 ? "true" : "false");
        break;
    case QC_VALUE_TIME:
        g_string_append(out, qc_iso_time(value->time_us, value->utc_offset_s).text);
        break;
    case QC_VALUE_DATE:
        g_string_append_len(out, qc_iso_time(value->time_us, 0).text, ISO_DATE_LENGTH);
        break;
    }
}

typedef struct {
    QcFactFunc visit;
    gpointer data;
} Visitor;

/* @group, if any, goes before each id and title. */
static void visit_facts(const Visitor *visitor, const char *group, const QcFact *facts, gsize count)
{
    for (gsize i = 0; i < count; i++) {
        if (facts[i].value.type == QC_VALUE_NONE)
            continue;
        g_autofree char *id = group ? g_strconcat(group, ".", facts[i].id, NULL) : NULL;
        g_autofree char *title = group ? g_strconcat(group, ": ", facts[i].title, NULL) : NULL;
        visitor->visit(group ? &(QcFact){ id, title, facts[i].value } : &facts[i], visitor->data);
    }
}

static void visit_identity(const Visitor *visitor, const QcLot *lot, const char *not_run)
{
    const char *decision = lot->decision ? qc_decision_names[lot->decision] : NULL;
    g_autofree char *caveats = qc_caveats_words(qc_lot_caveats(lot), " ");
    const QcFact facts[] = {
        { "Lot", "Lot", qc_value_text(lot->name) },
        { "Verdict", "Verdict", qc_value_text(qc_lot_state_names[lot->state]) },
        { "Decision", "Decision", qc_value_text(decision) },
        { "DecisionReason", "Reason for the decision", qc_value_text(lot->decision_reason) },
        { "Simulated", "Simulated", qc_value_flag(lot->simulated) },
        { "VisualOnly", "Visual checks only", qc_value_flag(lot->visual_only) },
        { "Caveats", "Caveats", qc_value_text(caveats) },
        { "NotRun", "Checks not run (tests)", qc_value_text(not_run) },
        { "Module", "Module", qc_value_text(lot->module) },
        { "Supplier", "Supplier", qc_value_text(lot->supplier) },
        { "LotSize", "Lot size", qc_value_integer(lot->size) },
        { "Mode", "Mode", qc_value_text(qc_lot_mode_names[lot->mode]) },
        { "Resubmits", "Resubmission of", qc_value_text(lot->resubmits) },
        { "DrawnFrom", "Drawn from", qc_value_text(lot->source) },
        { "Note", "Note", qc_value_text(lot->note) },
    };
    visit_facts(visitor, NULL, facts, G_N_ELEMENTS(facts));
    static const char *const ids[QC_REFERENCE_COUNT] = { "Order", "Receipt", "SupplierLot",
                                                         "DateCode", "WorkOrder" };
    for (QcReference i = 0; i < QC_REFERENCE_COUNT; i++)
        visit_facts(visitor, NULL,
                    &(QcFact){ ids[i], qc_reference_titles[i], qc_value_text(lot->references[i]) },
                    1);
    visit_facts(visitor, NULL, &(QcFact){ "Cancelled", "Cancelled", qc_value_flag(TRUE) },
                lot->cancelled ? 1 : 0);
}

static void visit_class(const Visitor *visitor, const char *name, const QcLotClass *class)
{
    const QcPlan *plan = &class->plan;
    const QcFact facts[] = {
        { "AQL", "AQL", qc_value_number(g_ascii_strtod(plan->aql, NULL)) },
        { "Severity", "severity", qc_value_text(qc_severity_names[plan->severity]) },
        { "SeverityReason", "why this severity", qc_value_text(class->reason) },
        { "SampleSize", "sample size", qc_value_integer(plan->sample_size) },
        { "Ac", "accept with up to", qc_value_integer(plan->accept) },
        { "Re", "reject from", qc_value_integer(plan->reject) },
        { "Inspected", "inspected", qc_value_integer(class->inspected) },
        { "Found", "defectives", qc_value_integer(class->defectives) },
    };
    visit_facts(visitor, name, facts, G_N_ELEMENTS(facts));
}

static void visit_plan(const Visitor *visitor, const QcLot *lot)
{
    const QcLotClass *major = &lot->classes[QC_DEFECT_MAJOR];
    const QcLotClass *minor = &lot->classes[QC_DEFECT_MINOR];
    const char letter[] = { lot->code_letter, '\0' };
    const QcFact facts[] = {
        { "Standard", "Sampling standard",
          qc_value_text(lot->site_plan ? lot->site_plan : "MIL-STD-105E") },
        { "Level", "Inspection level", qc_value_text(lot->level) },
        { "CodeLetter", "Code letter", qc_value_text(letter) },
        { "SampleSize", "Sample size",
          qc_value_integer(MAX(major->plan.sample_size, minor->plan.sample_size)) },
    };
    visit_facts(visitor, NULL, facts, G_N_ELEMENTS(facts));
    visit_class(visitor, "Major", major);
    visit_class(visitor, "Minor", minor);
}

static void visit_outcome(const Visitor *visitor, const QcLot *lot)
{
    g_autofree char *warranty_end = qc_lot_warranty_end(lot);
    const QcFact facts[] = {
        { "UnitsTested", "Units tested", qc_value_integer(lot->units) },
        { "Released", "Units released", qc_value_integer(lot->released) },
        { "Unresolved", "Unresolved units", qc_value_integer(lot->unresolved->len) },
        { "FirstPassYield", "First-pass yield", qc_value_number(qc_lot_first_pass_yield(lot)) },
        { "FinalYield", "Final yield", qc_value_number(qc_lot_final_yield(lot)) },
        { "Errors", "Station errors and aborts", qc_value_integer(lot->errors) },
        { "Voids", "Voided results", qc_value_integer(lot->voids) },
        { "RoomMinCelsius", "Room, lowest (°C)", qc_value_number(lot->room_celsius.min) },
        { "RoomMaxCelsius", "Room, highest (°C)", qc_value_number(lot->room_celsius.max) },
        { "RoomMinHumidity", "Room, lowest (% RH)",
          qc_value_number(lot->room_humidity_percent.min) },
        { "RoomMaxHumidity", "Room, highest (% RH)",
          qc_value_number(lot->room_humidity_percent.max) },
        { "RoomOutOfRange", "Room out of range", qc_value_flag(lot->room_out_of_range) },
        { "Delivered", "Delivered", qc_value_date(lot->delivered) },
        { "WarrantyEnd", "Warranty ends", qc_value_date(warranty_end) },
        { "LotID", "Lot id", qc_value_text(lot->id) },
    };
    visit_facts(visitor, NULL, facts, G_N_ELEMENTS(facts));
}

static void visit_stamp(const Visitor *visitor, const char *name, const QcStamp *stamp)
{
    const QcFact facts[] = {
        { "Time", "time", qc_value_time(stamp->time_us, stamp->utc_offset_s) },
        { "By", "by", qc_value_text(stamp->who) },
        { "Station", "station", qc_value_text(stamp->station) },
    };
    visit_facts(visitor, name, facts, G_N_ELEMENTS(facts));
}

gboolean qc_lot_each_fact(QcDb *db, const QcLot *lot, QcFactFunc visit, gpointer data,
                          GError **error)
{
    g_autoptr(GPtrArray) skipped = qc_db_lot_skipped_checks(db, lot, error);
    if (!skipped)
        return FALSE;
    g_autoptr(GString) not_run = g_string_new(NULL);
    for (guint i = 0; i < skipped->len; i++) {
        const QcSkippedCheck *check = skipped->pdata[i];
        g_string_append_printf(not_run, "%s%s (%u)", i ? ", " : "", check->name, check->tests);
    }

    const Visitor visitor = { visit, data };
    visit_identity(&visitor, lot, not_run->str);
    if (lot->mode != QC_MODE_PRODUCTION)
        visit_plan(&visitor, lot);
    visit_outcome(&visitor, lot);
    visit_stamp(&visitor, "Opened", &lot->opened);
    visit_stamp(&visitor, "Closed", &lot->closed);
    visit_stamp(&visitor, "Decided", &lot->decided);
    return TRUE;
}
