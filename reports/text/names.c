#include "reports/text/names.h"

#include "tests_seq/record/defect_kinds.h"

#include <glib/gi18n.h>
#include <string.h>

/* Names that come from data files or keys, listed here so that they are translated. */
G_GNUC_UNUSED static const char *const known_names[] = {
    N_("Lit current"),
    N_("Dark current"),
    N_("Sleep current"),
    N_("Supply"),
    N_("Wires"),
    N_("Not judged"),
    N_("Uniformity"),
    N_("Worst contrast"),
    N_("Luminance"),
    N_("Bridge"),
    N_("Disk"),
    N_("Fixture"),
    N_("Adapter"),
    N_("Unit"),
    N_("Lot"),
    N_("Cosmetic"),
    N_("Disposition"),
    N_("Not run"),
    N_("Pass"),
    N_("Fail"),
    N_("Recorded"),
    N_("default"),
    N_("line-scan"),
    N_("margins"),
    N_("typed-light"),
    N_("colorimeter"),
    N_("pump"),
    N_("external"),
    N_("pass"),
    N_("fail"),
    N_("error"),
    N_("aborted"),
    N_("normal"),
    N_("tightened"),
    N_("reduced"),
    N_("discontinued"),
    N_("accepted"),
    N_("rejected"),
    N_("return"),
    N_("sort"),
    N_("concession"),
    N_("paused"),
    N_("stopped"),
    N_("Resumed"),
    N_("Stopped"),
    N_("Decided"),
    N_("Cancelled"),
    N_("Deviated"),
    N_("corrected"),
    N_("withdrawn"),
    N_("Prober mark"),
    N_("Ink"),
    N_("Film dirt"),
    N_("running"),
    N_("incomplete"),
    N_("High-temperature operation"),
    N_("Low-temperature operation"),
    N_("High-temperature storage"),
    N_("Low-temperature storage"),
    N_("Damp-heat operation"),
    N_("Thermal shock"),
    N_("Vibration"),
    N_("Life"),
};

const char *qc_word(const char *word)
{
    return word && *word ? _(word) : "-";
}

static QcWords single_key_title(const char *key)
{
    static const char *const titles[][2] = {
        { "ram", N_("RAM read-back") },
        { "mes", "MES" },
        { "usb", "USB" },
    };
    const QcDefectKind *kind = qc_defect_kind_find(key);
    for (gsize i = 0; i < G_N_ELEMENTS(titles); i++)
        if (g_str_equal(key, titles[i][0]))
            return qc_words("%s", _(titles[i][1]));
    return qc_words("%s", qc_word(kind ? kind->title : qc_plain_name(key).text));
}

/* The margins sequence names its steps "low currents" and "high currents". */
QcWords qc_key_title(const char *key)
{
    gboolean low = g_str_has_prefix(key, "low ");
    if (!low && !g_str_has_prefix(key, "high "))
        return single_key_title(key);
    return qc_words(low ? _("%s, low") : _("%s, high"),
                    single_key_title(strchr(key, ' ') + 1).text);
}

QcWords qc_measurement_title(const char *name)
{
    static const char *const titles[][2] = {
        { "vdd", N_("Logic supply (VDD)") },        { "vbat", N_("Pump supply (VBAT)") },
        { "vcc", N_("Panel supply (VCC)") },        { "idd", N_("Logic current (IDD)") },
        { "ibat", N_("Panel current (IBAT)") },     { "icc", N_("Panel current (ICC)") },
        { "idd_sleep", N_("Sleep current (IDD)") }, { "ibat_sleep", N_("Sleep current (IBAT)") },
        { "icc_sleep", N_("Sleep current (ICC)") }, { "cie_x", N_("Colour (CIE x)") },
        { "cie_y", N_("Colour (CIE y)") },          { "worst_contrast", N_("Worst contrast") },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(titles); i++)
        if (g_str_equal(name, titles[i][0]))
            return qc_words("%s", _(titles[i][1]));
    return qc_key_title(name);
}

QcWords qc_reading_title(const QcRecord *record, const QcMeasurement *reading)
{
    guint namesakes = 0;
    for (guint i = 0; i < record->measurements->len; i++)
        namesakes +=
            g_str_equal(g_array_index(record->measurements, QcMeasurement, i).name, reading->name);
    QcWords title = qc_measurement_title(reading->name);
    return namesakes > 1 ? qc_words("%s, %s", title.text, qc_step_name(reading->step).text) : title;
}

QcWords qc_step_name(const char *step)
{
    QcWords title = qc_key_title(step);
    return g_str_is_ascii(title.text) ? qc_words("%s", step) : title;
}

const char *qc_grade_title(QcDefectGrade grade)
{
    return grade == QC_DEFECT_MAJOR ? _("Major") : _("Minor");
}

const char *qc_severity_title(QcInspectionSeverity severity)
{
    const char *titles[] = { _("Normal inspection"), _("Tightened inspection"),
                             _("Reduced inspection"), _("Inspection discontinued") };
    return titles[severity];
}

const char *qc_decision_title(QcDecision decision)
{
    const char *titles[] = { _("Not decided yet"), _("Return to the supplier"),
                             _("Sort every unit"), _("Use under concession") };
    return titles[decision];
}

const char *qc_ncr_state_title(const QcNcr *ncr)
{
    const char *titles[] = { _("No corrective action requested"), _("Awaiting the answer"),
                             _("Answered"), _("Request closed") };
    return qc_ncr_is_overdue(ncr) ? _("Overdue") : titles[ncr->state];
}

char *qc_stamp_text(const QcStamp *stamp)
{
    return stamp->who ? g_strjoin(", ", qc_moment(stamp->time_us, stamp->utc_offset_s).text,
                                  stamp->who, NULL)
                      : NULL;
}

char *qc_reason_text(const char *reason)
{
    const char *particulars = reason ? strstr(reason, ": ") : NULL;
    g_autofree char *rule =
        particulars ? g_strndup(reason, particulars - reason) : g_strdup(reason);
    return g_strconcat(qc_word(rule), particulars, NULL);
}

typedef struct {
    const QcRecord *record;
    gboolean explained;
    GStrvBuilder *names;
} Gaps;

static void name_gap(const QcStepRecord *step, const QcMeasurement *reading, gpointer data)
{
    const Gaps *gaps = data;
    QcWords title = step ? qc_key_title(step->name) : qc_reading_title(gaps->record, reading);
    g_autofree char *why =
        step && gaps->explained ? qc_phrase_show(step->note, step->note_phrase) : NULL;
    g_autofree char *explained = why ? g_strdup_printf("%s (%s)", title.text, why) : NULL;
    g_strv_builder_add(gaps->names, explained ? explained : title.text);
}

GStrv qc_checks_not_made(const QcRecord *record, gboolean explained)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    qc_record_each_not_run(record, name_gap, &(Gaps){ record, explained, names });
    return g_strv_builder_end(names);
}

QcWords qc_defect_title(const QcDefect *defect)
{
    QcWords name = qc_key_title(defect->kind_name);
    if (defect->x >= 0 && defect->y >= 0)
        return qc_words(_("%s at x %d, y %d"), name.text, defect->x, defect->y);
    if (defect->y >= 0)
        return qc_words(_("%s, row %d"), name.text, defect->y);
    return defect->x >= 0 ? qc_words(_("%s, column %d"), name.text, defect->x) : name;
}

char *qc_defect_detail(const QcDefect *defect)
{
    g_autofree char *shown = qc_phrase_show(defect->detail, defect->detail_phrase);
    gboolean of_reading = defect->detail && g_str_equal(defect->kind_name, "out_of_limit");
    const char *verb = of_reading ? strstr(defect->detail, " is ") : NULL;
    if (!verb)
        return g_steal_pointer(&shown);
    g_autofree char *key = g_strndup(defect->detail, verb - defect->detail);
    return g_str_has_prefix(shown, key)
               ? g_strconcat(qc_measurement_title(key).text, shown + strlen(key), NULL)
               : g_steal_pointer(&shown);
}

char *qc_findings_text(const char *findings)
{
    GString *text = g_string_new(NULL);
    g_auto(GStrv) each = g_strsplit(findings, " ", -1);
    for (char **finding = each; *finding; finding++) {
        g_auto(GStrv) parts = g_strsplit(*finding, "=", 2);
        if (!parts[0])
            continue;
        g_string_append_printf(text, "%s%s", text->len ? "; " : "", qc_key_title(parts[0]).text);
        if (!parts[1])
            continue;
        g_autoptr(GString) sizes = g_string_new(parts[1]);
        g_string_replace(sizes, "x", " × ", 1);
        g_string_append_printf(text, " %s mm", sizes->str);
    }
    return g_string_free(text, FALSE);
}

char *qc_defects_text(const GArray *defects, guint most, gboolean detailed)
{
    GString *text = g_string_new("");
    const char *separator = detailed ? "\n" : "; ";
    for (guint i = 0; i < MIN(defects->len, most); i++) {
        const QcDefect *defect = &g_array_index(defects, QcDefect, i);
        gboolean located = defect->x >= 0 || defect->y >= 0;
        g_autofree char *detail = detailed || !located ? qc_defect_detail(defect) : NULL;
        /* A cosmetic finding's detail starts with its kind: "spot=0.3x0.3: ...". */
        gsize named =
            detail && g_str_has_prefix(detail, defect->kind_name) ? strlen(defect->kind_name) : 0;
        g_string_append_printf(text, "%s%s%s%s", text->len ? separator : "",
                               qc_defect_title(defect).text, detail && !named ? ": " : "",
                               detail ? detail + named : "");
    }
    if (defects->len > most)
        g_string_append_printf(g_string_append(text, separator), _("and %u more"),
                               defects->len - most);
    return g_string_free(text, FALSE);
}

void qc_defect_append_keys(GString *out, const QcDefect *defect)
{
    g_string_append(out, defect->kind_name);
    if (defect->x >= 0)
        g_string_append_printf(out, " x=%d", defect->x);
    if (defect->y >= 0)
        g_string_append_printf(out, " y=%d", defect->y);
    if (defect->detail)
        g_string_append_printf(out, " (%s)", defect->detail);
}
