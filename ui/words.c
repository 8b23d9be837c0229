#include "ui/words.h"

#include "ui/model/session.h"

#include <glib/gi18n.h>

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

const char *qc_words_mode(QcLotMode mode)
{
    const char *words[] = { _("Incoming inspection"), _("Production"), _("Outgoing sample") };
    return words[mode];
}

const char *qc_words_role(guint role)
{
    const char *words[] = { _("Operator"), _("Supervisor"), _("Engineer") };
    return words[role];
}

void qc_words_append(GString *text, const char *part)
{
    if (part && *part)
        g_string_append_printf(text, "%s%s", text->len ? " · " : "", part);
}

void qc_words_append_caveats(GString *text, QcCaveats caveats)
{
    gboolean said_above = qc_session_settings()->simulated;
    g_autofree char *said =
        qc_caveats_text(caveats & ~(said_above ? QC_CAVEAT_SIMULATED : 0), " · ");
    qc_words_append(text, said);
}

void qc_words_append_remarks(GString *text, const QcRecord *record)
{
    qc_words_append_caveats(text, qc_record_caveats(record));
    qc_words_append(text, record->marginal ? _("marginal") : NULL);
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
