#include "station/cli/views/lot_view.h"

#include <math.h>

#include "station/records.h"
#include "station/suppliers/lot_switching.h"

void qc_cli_say(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *text = g_strdup_vprintf(format, values);
    va_end(values);
    g_autoptr(QcTable) line = qc_table_new(text);
    qc_table_print(line);
}

QcWords qc_cli_caveats(QcCaveats caveats)
{
    g_autofree char *text = qc_caveats_text(caveats & ~QC_CAVEAT_SIMULATED, ", ");
    return qc_words("%s%s%s%s", *text ? " (" : "", text, *text ? ")" : "",
                    caveats & QC_CAVEAT_SIMULATED ? " [simulated]" : "");
}

char *qc_cli_lot_state(const QcLot *lot)
{
    return g_strconcat(lot->cancelled ? "cancelled" : qc_lot_state_names[lot->state],
                       lot->duplicate_of ? ", duplicate" : "", lot->paused ? ", paused" : "",
                       lot->stopped ? ", stopped" : "", qc_cli_caveats(qc_lot_caveats(lot)).text,
                       NULL);
}

static void add_stamp(QcTable *table, const char *label, const QcStamp *stamp)
{
    g_autofree char *time = qc_stamp_format(stamp->time_us, stamp->utc_offset_s);
    if (stamp->who)
        qc_table_add(table, "%s\t%s by %s at %s", label, time, stamp->who, stamp->station);
}

static void append_range(GString *text, const QcLimit *range, const char *unit)
{
    if (isnan(range->min))
        return;
    g_string_append_printf(text, "%s%.1f", text->len ? ", " : "", range->min);
    if (range->max - range->min >= 0.05)
        g_string_append_printf(text, " to %.1f", range->max);
    g_string_append_printf(text, " %s", unit);
}

static void add_room(QcTable *table, const QcLot *lot)
{
    g_autoptr(GString) room = g_string_new(NULL);
    append_range(room, &lot->room_celsius, "°C");
    append_range(room, &lot->room_humidity_percent, "%RH");
    qc_table_add(table, "Room\t%s%s", room->len ? room->str : "not recorded",
                 lot->room_out_of_range ? ": OUTSIDE the datasheet's range" : "");
}

static void add_given(QcTable *table, const char *label, const char *text)
{
    if (text && *text)
        qc_table_add(table, "%s\t%s", label, text);
}

static void add_recipe_and_units(QcTable *table, const QcLot *lot)
{
    g_autofree char *unresolved = qc_serials_name(lot->unresolved);
    g_autofree char *set_aside = qc_serials_name(lot->set_aside);
    g_autofree char *elsewhere = qc_serials_name(lot->failed_elsewhere);
    if (lot->recipe_revision >= 0)
        qc_table_add(table, "Recipe\trevision %d, sequence %s", lot->recipe_revision,
                     lot->recipe_sequence);
    add_given(table, "Unresolved", unresolved);
    add_given(table, "Set aside", set_aside);
    add_given(table, "Failed elsewhere", elsewhere);
    add_given(table, "Also opened at", lot->also_opened_at);
    add_given(table, "Duplicate of", lot->duplicate_of);
    if (lot->state != QC_LOT_OPEN)
        qc_table_add(table, "Released\t%u of %u", lot->released, lot->size);
}

static void print_facts(const QcLot *lot)
{
    g_autofree char *state = qc_cli_lot_state(lot);
    g_autofree char *plan = qc_lot_describe_plan(lot);
    g_autoptr(QcTable) table = qc_table_new(NULL);
    qc_table_add(table, "Lot\t%s: %s", lot->name, state);
    qc_table_add(table, "Module\t%s, %u unit%s, %s", lot->module, lot->size,
                 lot->size == 1 ? "" : "s", qc_lot_mode_names[lot->mode]);
    add_given(table, "Supplier", lot->supplier);
    add_given(table, "Delivered", lot->delivered);
    for (QcReference which = 0; which < QC_REFERENCE_COUNT; which++)
        add_given(table, qc_reference_titles[which], lot->references[which]);
    add_given(table, "Corrects", lot->corrects_id);
    add_given(table, "Resubmits", lot->resubmits);
    add_given(table, "Drawn from", lot->source);
    add_given(table, "Site plan", lot->site_plan);
    add_given(table, "Note", lot->note);
    if (lot->code_letter)
        qc_table_add(table, "Plan\t%s (level %s, code letter %c)", plan, lot->level,
                     lot->code_letter);
    else
        qc_table_add(table, "Plan\t%s", plan);
    if (lot->units > 0)
        qc_table_add(table, "Yield\t%.1f %% at first pass, %.1f %% in the end, of %u tested",
                     100 * qc_lot_first_pass_yield(lot), 100 * qc_lot_final_yield(lot), lot->units);
    if (lot->errors > 0 || lot->voids > 0)
        qc_table_add(table, "Also\t%u errors or aborts, %u voided", lot->errors, lot->voids);
    add_recipe_and_units(table, lot);
    add_room(table, lot);
    add_stamp(table, "Opened", &lot->opened);
    for (guint i = 0; i < lot->events->len; i++) {
        const QcLotEvent *event = lot->events->pdata[i];
        if (event->kind == QC_LOT_EVENT_PLANNED || event->kind == QC_LOT_EVENT_ROOM)
            continue;
        g_autofree char *label = g_strdup(qc_lot_event_names[event->kind]);
        label[0] = g_ascii_toupper(label[0]);
        add_stamp(table, label, &event->stamp);
        g_autofree char *departure =
            event->kind == QC_LOT_EVENT_DEVIATED ? qc_lot_departure_text(event->detail) : NULL;
        add_given(table, "", departure);
        if (event->kind == QC_LOT_EVENT_DECIDED)
            qc_table_add(table, "\t%s: %s", event->detail, event->reason);
        else
            add_given(table, "", event->reason);
    }
    qc_table_print(table);
}

static void print_classes(const QcLot *lot)
{
    g_autoptr(QcTable) table =
        qc_table_new("Class\tAQL\tInspected\tDefective\tAccept\tReject\tSeverity");
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        const QcLotClass *class = &lot->classes[i];
        qc_table_add(table, "%s\t%s\t%u of %u\t%u\t%u\t%u\t%s", qc_grade_names[i], class->plan.aql,
                     class->inspected, class->plan.sample_size, class->defectives,
                     class->plan.accept, class->plan.reject,
                     qc_severity_names[class->plan.severity]);
    }
    g_print("\n");
    qc_table_print(table);
    g_print("\n");
    if (g_str_equal(lot->classes[0].reason, lot->classes[1].reason)) {
        qc_cli_say("%s.", lot->classes[0].reason);
        return;
    }
    for (guint i = 0; i < QC_GRADE_COUNT; i++)
        qc_cli_say("%s: %s.", qc_grade_names[i], lot->classes[i].reason);
}

static void print_next_step(const QcLot *lot)
{
    if (lot->state == QC_LOT_OPEN && qc_lot_outcome(lot) != QC_LOT_OPEN)
        qc_cli_say("The lot will be %s; close it with: oledqc lot close %s",
                   qc_lot_state_names[qc_lot_outcome(lot)], lot->name);
    else if (lot->state == QC_LOT_OPEN && lot->unresolved->len > 0 && !lot->stopped)
        qc_cli_say(
            "The lot cannot be accepted until %s has a verdict: oledqc test --lot %s --serial %s",
            (char *)lot->unresolved->pdata[0], lot->name, (char *)lot->unresolved->pdata[0]);
    else if (lot->stopped)
        qc_cli_say(
            "STOPPED after %u failures in a row. A supervisor goes on with: oledqc lot resume "
            "%s --reason TEXT",
            lot->stop_after, lot->name);
    else if (lot->state == QC_LOT_REJECTED && lot->decision == QC_DECISION_NONE)
        qc_cli_say(
            "Record what happens to it: oledqc lot decide %s return|sort|concession --reason "
            "TEXT",
            lot->name);
}

/* An offer only, so a history that cannot be read does not fail the command. */
static void offer_reduced(QcCli *cli, const QcLot *lot)
{
    g_autoptr(QcSwitchingStatus) status =
        cli->station ? qc_switching_status(cli->station, lot->history, NULL) : NULL;
    for (guint i = 0; status && i < QC_GRADE_COUNT; i++) {
        if (status->classes[i].reduced_earned)
            qc_cli_say("%s: %s See oledqc switching reduce --help.", qc_grade_names[i],
                       status->classes[i].outlook);
    }
}

void qc_cli_show_lot(QcCli *cli, const QcLot *lot)
{
    if (cli->json) {
        qc_json_begin_object(&cli->out, NULL);
        qc_lot_write_json(lot, &cli->out);
        qc_json_end_object(&cli->out);
        return;
    }
    print_facts(lot);
    if (lot->mode != QC_MODE_PRODUCTION)
        print_classes(lot);
    print_next_step(lot);
    offer_reduced(cli, lot);
}

QcExit qc_cli_show_lot_named(QcCli *cli, const char *name, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_autoptr(QcLot) lot = station ? qc_lot_load(station, name, error) : NULL;
    if (lot)
        qc_cli_show_lot(cli, lot);
    return QC_EXIT_OK;
}

void qc_cli_print_receipt(const QcUnitReceipt *receipt)
{
    const QcLot *lot = receipt->lot;
    if (!lot)
        return;
    const QcLotClass *major = &lot->classes[QC_DEFECT_MAJOR];
    const QcLotClass *minor = &lot->classes[QC_DEFECT_MINOR];
    qc_cli_say("Lot %s: %u of %u tested (%u major), %u of %u checked for looks (%u minor).%s",
               lot->name, major->inspected, major->plan.sample_size, major->defectives,
               minor->inspected, minor->plan.sample_size, minor->defectives,
               receipt->counted  ? ""
               : receipt->retest ? " This is a retest: the unit's first verdict counts."
                                 : " This result is kept, but is not part of the sample.");
    print_next_step(lot);
}
