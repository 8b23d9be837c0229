#include "tests_seq/record/caveats.h"

#include <glib/gi18n.h>

static const struct {
    QcCaveat flag;
    const char *word, *text;
} kinds[] = {
    { QC_CAVEAT_SIMULATED, "simulated", N_("simulated") },
    { QC_CAVEAT_VISUAL_ONLY, "visual_only", N_("visual checks only") },
    { QC_CAVEAT_CHECKED_IN_PART, "checked_in_part", N_("checked in part") },
    { QC_CAVEAT_DEVIATION, "deviation", N_("deviation from the recipe") },
    { QC_CAVEAT_NOT_REVIEWED, "not_reviewed", N_("recipe not reviewed") },
    { QC_CAVEAT_OFFLINE, "offline", N_("not cleared by the MES") },
    { QC_CAVEAT_FAILED_ELSEWHERE, "failed_elsewhere", N_("units failed elsewhere") },
};

void qc_record_each_not_run(const QcRecord *record, QcNotRunFunc visit, gpointer data)
{
    for (guint i = 0; i < record->steps->len; i++) {
        const QcStepRecord *step = &g_array_index(record->steps, QcStepRecord, i);
        if (step->result == QC_OUTCOME_NOT_RUN)
            visit(step, NULL, data);
    }
    for (guint i = 0; i < record->measurements->len; i++) {
        const QcMeasurement *measurement = &g_array_index(record->measurements, QcMeasurement, i);
        if (measurement->result == QC_OUTCOME_NOT_RUN)
            visit(NULL, measurement, data);
    }
}

static void note_unjudged(const QcStepRecord *step, const QcMeasurement *measurement,
                          gpointer found)
{
    *(gboolean *)found |= measurement != NULL;
}

QcCaveats qc_record_caveats(const QcRecord *record)
{
    gboolean unjudged = record->unjudged_limits;
    qc_record_each_not_run(record, note_unjudged, &unjudged);
    QcCaveats caveats = record->simulated ? QC_CAVEAT_SIMULATED : 0;
    caveats |= record->deviation ? QC_CAVEAT_DEVIATION : 0;
    caveats |= record->unreviewed ? QC_CAVEAT_NOT_REVIEWED : 0;
    caveats |= record->offline ? QC_CAVEAT_OFFLINE : 0;
    if (record->visual_only)
        caveats |= QC_CAVEAT_VISUAL_ONLY;
    else if (unjudged && record->verdict == QC_VERDICT_PASS)
        caveats |= QC_CAVEAT_CHECKED_IN_PART;
    return caveats;
}

static char *join(QcCaveats caveats, const char *separator, gboolean for_people)
{
    GString *text = g_string_new(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (caveats & kinds[i].flag)
            g_string_append_printf(text, "%s%s", text->len ? separator : "",
                                   for_people ? _(kinds[i].text) : kinds[i].word);
    return g_string_free(text, FALSE);
}

char *qc_caveats_text(QcCaveats caveats, const char *separator)
{
    return join(caveats, separator, TRUE);
}

char *qc_caveats_words(QcCaveats caveats, const char *separator)
{
    return join(caveats, separator, FALSE);
}

void qc_caveats_write_json(QcCaveats caveats, QcJson *json)
{
    qc_json_begin_array(json, "caveats");
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++)
        if (caveats & kinds[i].flag)
            qc_json_string(json, NULL, kinds[i].word);
    qc_json_end_array(json);
}
