#include "ui/words.h"

#include "common/quantity.h"
#include "reports/text/wording.h"

#include <glib/gi18n.h>
#include <math.h>

/* Names that come from data files or keys, listed here so that they are translated. */
G_GNUC_UNUSED static const char *const known_names[] = {
    N_("No display"),    N_("Missing line"),   N_("Pixel short"),    N_("Darker pixel"),
    N_("Wrong display"), N_("Non uniform"),    N_("Out of limit"),   N_("Short"),
    N_("Drift"),         N_("Ram fault"),      N_("Chipping"),       N_("Scratch"),
    N_("Spot"),          N_("Bubble"),         N_("Bubble visible"), N_("Crack"),
    N_("Copper"),        N_("Film damage"),    N_("Contamination"),  N_("Fingerprint"),
    N_("Contact"),       N_("Power up"),       N_("Voltages"),       N_("Currents"),
    N_("Patterns"),      N_("Sleep currents"), N_("Power down"),     N_("Line scan"),
    N_("Typed light"),   N_("Uniformity"),     N_("Luminance"),      N_("Bridge"),
    N_("Disk"),          N_("Fixture"),        N_("Adapter"),        N_("Unit"),
    N_("Lot"),           N_("Cosmetic"),       N_("Disposition"),
};

QcBadge qc_badge_of_verdict(QcVerdict verdict)
{
    const QcBadge badges[] = {
        [QC_VERDICT_ERROR] = { QC_SHAPE_ERROR, _("STATION ERROR") },
        [QC_VERDICT_ABORTED] = { QC_SHAPE_STOPPED, _("STOPPED") },
        [QC_VERDICT_FAIL] = { QC_SHAPE_FAIL, _("FAIL") },
        [QC_VERDICT_PASS] = { QC_SHAPE_PASS, _("PASS") },
    };
    return badges[verdict];
}

QcBadge qc_badge_of_lot(const QcLot *lot)
{
    if (lot->state == QC_LOT_ACCEPTED)
        return (QcBadge){ QC_SHAPE_PASS, _("ACCEPTED") };
    if (lot->state == QC_LOT_REJECTED)
        return (QcBadge){ QC_SHAPE_FAIL, _("REJECTED") };
    if (lot->stopped)
        return (QcBadge){ QC_SHAPE_ERROR, _("STOPPED") };
    if (lot->paused)
        return (QcBadge){ QC_SHAPE_STOPPED, _("PAUSED") };
    return (QcBadge){ QC_SHAPE_WAITING, _("OPEN") };
}

QcBadge qc_badge_of_result(const QcStoredRecord *result)
{
    if (result->void_id)
        return (QcBadge){ QC_SHAPE_SKIPPED, _("VOID") };
    if (result->kind == QC_KIND_TEST)
        return qc_badge_of_verdict(result->record->verdict);
    /* Not PASS: the same unit may have failed its test. */
    return result->record->verdict == QC_VERDICT_PASS
               ? (QcBadge){ QC_SHAPE_LOOK, _("LOOKS GOOD") }
               : (QcBadge){ QC_SHAPE_FAIL, _("MINOR DEFECT") };
}

QcShape qc_shape_of_result(QcOutcome result)
{
    if (result == QC_OUTCOME_NOT_RUN)
        return QC_SHAPE_SKIPPED;
    return result == QC_OUTCOME_FAIL ? QC_SHAPE_FAIL : QC_SHAPE_PASS;
}

const char *qc_words_severity(QcInspectionSeverity severity)
{
    const char *words[] = { _("Normal inspection"), _("Tightened inspection"),
                            _("Reduced inspection"), _("Inspection discontinued") };
    return words[severity];
}

const char *qc_words_class(QcDefectGrade severity)
{
    return severity == QC_DEFECT_MAJOR ? _("Major") : _("Minor");
}

const char *qc_words_mode(QcLotMode mode)
{
    const char *words[] = { _("Incoming inspection"), _("Production"), _("Outgoing sample") };
    return words[mode];
}

const char *qc_words_decision(QcDecision decision)
{
    const char *words[] = { _("Not decided yet"), _("Return to the supplier"), _("Sort every unit"),
                            _("Use under concession") };
    return words[decision];
}

const char *qc_words_role(guint role)
{
    const char *words[] = { _("Operator"), _("Supervisor"), _("Engineer") };
    return words[role];
}

static char *plain_key(const char *key)
{
    if (g_str_equal(key, "ram"))
        return g_strdup(_("RAM read-back"));
    if (g_str_equal(key, "mes") || g_str_equal(key, "usb"))
        return g_ascii_strup(key, -1);
    QcWords name = qc_plain_name(key);
    return g_strdup(*name.text ? _(name.text) : "");
}

/* The margins sequence names its steps "low currents" and "high currents". */
char *qc_words_key(const char *key)
{
    gboolean low = g_str_has_prefix(key, "low ");
    if (!low && !g_str_has_prefix(key, "high "))
        return plain_key(key);
    g_autofree char *step = plain_key(strchr(key, ' ') + 1);
    return g_strdup_printf(low ? _("%s, low") : _("%s, high"), step);
}

char *qc_words_measurement(const char *name)
{
    QcWords title = qc_measurement_title(name);
    return g_strdup(_(title.text));
}

char *qc_words_limits(double min, double max, const char *unit)
{
    QcWords low = qc_amount(min, unit), high = qc_amount(max, unit);
    if (isnan(min))
        return isnan(max) ? g_strdup("") : g_strconcat("≤ ", high.text, NULL);
    if (isnan(max))
        return g_strconcat("≥ ", low.text, NULL);
    char *low_unit = strchr(low.text, ' ');
    if (low_unit && g_str_has_suffix(high.text, low_unit))
        *low_unit = '\0';
    return g_strconcat(low.text, " – ", high.text, NULL);
}

char *qc_words_defect(const QcDefect *defect)
{
    g_autofree char *name = qc_words_key(defect->kind_name);
    if (defect->x >= 0 && defect->y >= 0)
        return g_strdup_printf(_("%s at x %d, y %d"), name, defect->x, defect->y);
    if (defect->y >= 0)
        return g_strdup_printf(_("%s, row %d"), name, defect->y);
    if (defect->x >= 0)
        return g_strdup_printf(_("%s, column %d"), name, defect->x);
    return g_steal_pointer(&name);
}

char *qc_words_time(gint64 time_us, int utc_offset_s)
{
    g_autoptr(GDateTime) time =
        g_date_time_new_from_unix_utc(time_us / G_USEC_PER_SEC + utc_offset_s);
    return time ? g_date_time_format(time, "%Y-%m-%d %H:%M") : g_strdup("-");
}

void qc_words_append(GString *text, const char *part)
{
    if (part && *part)
        g_string_append_printf(text, "%s%s", text->len ? " · " : "", part);
}

static gboolean has_unjudged_limits(const QcRecord *record)
{
    for (guint i = 0; i < record->measurements->len; i++)
        if (g_array_index(record->measurements, QcMeasurement, i).result == QC_OUTCOME_NOT_RUN)
            return TRUE;
    return FALSE;
}

void qc_words_append_caveats(GString *text, const QcRecord *record)
{
    if (record->visual_only)
        qc_words_append(text, _("visual checks only"));
    else if (record->verdict == QC_VERDICT_PASS && has_unjudged_limits(record))
        qc_words_append(text, _("checked in part"));
    qc_words_append(text, record->marginal ? _("marginal") : NULL);
}

char *qc_words_not_run(const QcRecord *record)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < record->steps->len; i++) {
        const QcStepRecord *step = &g_array_index(record->steps, QcStepRecord, i);
        g_autofree char *name = qc_words_key(step->name);
        qc_words_append(text, step->result == QC_OUTCOME_NOT_RUN ? name : NULL);
    }
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *reading = &g_array_index(record->measurements, QcMeasurement, i);
        g_autofree char *name = qc_words_measurement(reading->name);
        qc_words_append(text, reading->result == QC_OUTCOME_NOT_RUN ? name : NULL);
    }
    return g_string_free(text, FALSE);
}

char *qc_words_lot_summary(const QcLot *lot)
{
    GString *text = g_string_new(lot->module);
    g_autofree char *size = g_strdup_printf(ngettext("%u unit", "%u units", lot->size), lot->size);
    qc_words_append(text, size);
    qc_words_append(text, lot->supplier);
    return g_string_free(text, FALSE);
}

char *qc_words_pick(const QcPick *pick)
{
    if (pick->serial)
        return g_strdup(pick->serial);
    if (pick->tray)
        return g_strdup_printf(_("Box %u · tray %u · no. %u"), pick->box, pick->tray,
                               pick->position);
    return g_strdup_printf(_("Unit %u"), pick->unit);
}
