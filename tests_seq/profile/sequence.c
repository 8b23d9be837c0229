#include "tests_seq/profile/sequence.h"

#include "tests_seq/profile/search_path.h"

#include <string.h>

#define MOST_STEPS 100
#define MOST_AVERAGING_S 1.0
#define MOST_WAIT_S 3600.0

const char *const qc_step_kind_names[] = {
    "contact", "power_up",    "voltages",       "currents", "patterns",   "line_scan",
    "ram",     "typed_light", "sleep_currents", "wait",     "power_down", NULL,
};

typedef enum { OFF = 1, CONTACTED = 2, ON = 4, ANY = OFF | CONTACTED | ON } State;

static const struct {
    State needs, leaves; /* leaves 0: as it was */
    const char *time_key;
    double time_s;
} kinds[QC_STEP_KIND_COUNT] = {
    [QC_STEP_CONTACT] = { OFF, CONTACTED, "average", 0.008 },
    [QC_STEP_POWER_UP] = { OFF | CONTACTED, ON },
    [QC_STEP_VOLTAGES] = { ON, 0, "average", 0.008 },
    [QC_STEP_CURRENTS] = { ON, 0, "average", 0.06 },
    [QC_STEP_PATTERNS] = { ON },
    [QC_STEP_LINE_SCAN] = { ON, 0, "average", 0.016 },
    [QC_STEP_RAM] = { ON },
    [QC_STEP_TYPED_LIGHT] = { ON },
    [QC_STEP_SLEEP_CURRENTS] = { ON, 0, "average", 0.035 },
    [QC_STEP_WAIT] = { ANY, 0, "time", 1 },
    [QC_STEP_POWER_DOWN] = { CONTACTED | ON, OFF },
};

/* A section that is named after its kind needs no `step` key. */
static gboolean read_kind(QcIni *ini, const char *section, QcStep *step, GError **error)
{
    for (step->kind = 0; qc_step_kind_names[step->kind]; step->kind++)
        if (g_str_equal(section, qc_step_kind_names[step->kind]))
            break;
    if (!qc_ini_get_choice(ini, section, "step", qc_step_kind_names, &step->kind, error))
        return FALSE;
    if (step->kind < QC_STEP_KIND_COUNT)
        return TRUE;
    g_autofree char *known = g_strjoinv(", ", (GStrv)qc_step_kind_names);
    return qc_ini_fail(ini, section, NULL, error,
                       "[%s] is no kind of step: rename it, or add step = one of %s", section,
                       known);
}

static gboolean read_step(QcIni *ini, const char *section, QcStep *step, GError **error)
{
    static const char *const corners[] = { "nominal", "low", "high", NULL };
    step->name = g_strdup(section);
    if (!read_kind(ini, section, step, error) ||
        !qc_ini_get_bool(ini, section, "stop_on_fail", &step->stop_on_fail, error))
        return FALSE;
    const char *time_key = kinds[step->kind].time_key;
    double most_s = step->kind == QC_STEP_WAIT ? MOST_WAIT_S : MOST_AVERAGING_S, percent = 40;
    step->time_s = kinds[step->kind].time_s;
    if ((time_key &&
         !qc_ini_get_quantity(ini, section, time_key, "s", 0.001, most_s, &step->time_s, error)) ||
        (step->kind == QC_STEP_POWER_UP &&
         !qc_ini_get_choice(ini, section, "supplies", corners, &step->corner, error)) ||
        (step->kind == QC_STEP_LINE_SCAN &&
         !qc_ini_get_quantity(ini, section, "missing", "%", 25, 90, &percent, error)))
        return FALSE;
    step->threshold = percent / 100;
    return TRUE;
}

static gboolean check_order(const QcSequence *sequence, QcIni *ini, GError **error)
{
    State state = OFF;
    gboolean checks = FALSE;
    for (guint i = 0; i < sequence->step_count; i++) {
        const QcStep *step = &sequence->steps[i];
        if (!(kinds[step->kind].needs & state))
            return qc_ini_fail(ini, step->name, NULL, error, "[%s] needs a %s step before it",
                               step->name,
                               kinds[step->kind].needs & OFF ? "power_down" : "power_up");
        state = kinds[step->kind].leaves ? kinds[step->kind].leaves : state;
        checks |= kinds[step->kind].needs == ON;
    }
    return checks || qc_ini_fail(ini, "sequence", NULL, error, "the sequence checks nothing");
}

static char *name_of(QcIni *ini)
{
    const char *name = qc_ini_get(ini, "sequence", "name");
    if (name && *name)
        return g_strdup(name);
    char *stem = g_path_get_basename(qc_ini_name(ini));
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = '\0';
    return stem;
}

static QcSequence *sequence_from(QcIni *ini, GError **error)
{
    g_autoptr(QcSequence) sequence = g_new0(QcSequence, 1);
    sequence->name = name_of(ini);
    sequence->text = g_strdup(qc_ini_text(ini));
    sequence->guessed_encoding = g_strdup(qc_ini_guessed_encoding(ini));
    sequence->steps = g_new0(QcStep, MOST_STEPS);
    for (const char *const *section = qc_ini_sections(ini); *section; section++) {
        if (g_str_equal(*section, "sequence"))
            continue;
        if (sequence->step_count == MOST_STEPS) {
            qc_ini_fail(ini, *section, NULL, error, "a sequence has at most %d steps", MOST_STEPS);
            return NULL;
        }
        if (!read_step(ini, *section, &sequence->steps[sequence->step_count++], error))
            return NULL;
    }
    if (!qc_ini_check_unknown(ini, error) || !check_order(sequence, ini, error))
        return NULL;
    return g_steal_pointer(&sequence);
}

QcSequence *qc_sequence_load(const char *name_or_path, const char *encoding, GError **error)
{
    g_autoptr(QcIni) ini = qc_catalogue_open("sequences", name_or_path, encoding, error);
    return ini ? sequence_from(ini, error) : NULL;
}

QcSequence *qc_sequence_parse(const char *name, const char *utf8, GError **error)
{
    g_autoptr(QcIni) ini = qc_ini_parse(name, utf8, error);
    return ini ? sequence_from(ini, error) : NULL;
}

void qc_sequence_free(QcSequence *sequence)
{
    if (!sequence)
        return;
    for (guint i = 0; i < sequence->step_count; i++)
        g_free(sequence->steps[i].name);
    g_free(sequence->steps);
    g_free(sequence->name);
    g_free(sequence->text);
    g_free(sequence->guessed_encoding);
    g_free(sequence);
}

GStrv qc_sequence_list(void)
{
    return qc_catalogue_list("sequences");
}
