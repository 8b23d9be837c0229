#include "tests_seq/profile/sequence.h"

#include "common/ini/ini_path.h"
#include "tests_seq/profile/search_path.h"
#include "tests_seq/steps/step_classes.h"

#include <glib/gi18n.h>
#include <string.h>

#define MOST_STEPS 100
#define MOST_AVERAGING_S 1.0

/* A section that is named after its kind needs no `step` key. */
static gboolean read_kind(QcIni *ini, QcStep *step, GError **error)
{
    g_auto(GStrv) names = qc_step_class_names();
    guint index = 0;
    while (names[index] && !g_str_equal(step->name, names[index]))
        index++;
    if (!qc_ini_get_choice(ini, step->name, "step", (const char *const *)names, &index, error))
        return FALSE;
    step->kind = qc_step_classes[index];
    if (step->kind)
        return TRUE;
    g_autofree char *known = g_strjoinv(", ", names);
    return qc_ini_fail(ini, step->name, NULL, error,
                       _("[%s] is no kind of step: rename it, or add step = one of %s"), step->name,
                       known);
}

static gboolean read_step(QcIni *ini, const char *section, QcStep *step, GError **error)
{
    step->name = g_strdup(section);
    if (!read_kind(ini, step, error) ||
        !qc_ini_get_bool(ini, section, "stop_on_fail", &step->stop_on_fail, error))
        return FALSE;
    step->time_s = step->kind->average_s;
    step->own = g_malloc0(step->kind->own_size);
    return (step->time_s == 0 || qc_ini_get_quantity(ini, section, "average", "s", 0.001,
                                                     MOST_AVERAGING_S, &step->time_s, error)) &&
           (!step->kind->read || step->kind->read(step, ini, error));
}

static gboolean check_order(const QcSequence *sequence, QcIni *ini, GError **error)
{
    QcStepState state = QC_STEP_OFF;
    gboolean checks = FALSE;
    for (guint i = 0; i < sequence->step_count; i++) {
        const QcStep *step = &sequence->steps[i];
        if (!(step->kind->needs & state))
            return qc_ini_fail(ini, step->name, NULL, error, _("[%s] needs a %s step before it"),
                               step->name,
                               step->kind->needs & QC_STEP_OFF ? "power_down" : "power_up");
        state = step->kind->leaves ? step->kind->leaves : state;
        checks |= step->kind->needs == QC_STEP_ON || step->kind->checks_anywhere;
    }
    return checks || qc_ini_fail(ini, "sequence", NULL, error, _("the sequence checks nothing"));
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
            qc_ini_fail(ini, *section, NULL, error, _("a sequence has at most %d steps"),
                        MOST_STEPS);
            return NULL;
        }
        if (!read_step(ini, *section, &sequence->steps[sequence->step_count++], error))
            return NULL;
    }
    if (!qc_ini_check_unknown(ini, error) || !check_order(sequence, ini, error))
        return NULL;
    return g_steal_pointer(&sequence);
}

/* Replaces @ini by one that also has what the step's class adds. */
static gboolean seal_step(const QcStep *step, const char *folder, QcIni **ini, GError **error)
{
    g_autoptr(GHashTable) keys = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_free);
    GHashTableIter each;
    gpointer key, value;
    step->kind->seal(step, folder, keys);
    for (g_hash_table_iter_init(&each, keys);
         *ini && g_hash_table_iter_next(&each, &key, &value);) {
        g_autoptr(QcIni) before = *ini;
        g_autofree char *text = qc_ini_edit(before, step->name, key, value, error);
        *ini = text ? qc_ini_parse(qc_ini_name(before), text, error) : NULL;
    }
    return *ini != NULL;
}

QcSequence *qc_sequence_load(const char *name_or_path, const char *encoding, GError **error)
{
    g_autoptr(QcIni) ini = qc_catalogue_open("sequences", name_or_path, encoding, NULL, error);
    g_autoptr(QcSequence) plain = ini ? sequence_from(ini, error) : NULL;
    if (!plain)
        return NULL;
    g_autofree char *folder = qc_ini_folder(ini);
    for (guint i = 0; i < plain->step_count; i++)
        if (plain->steps[i].kind->seal && !seal_step(&plain->steps[i], folder, &ini, error))
            return NULL;
    if (g_str_equal(qc_ini_text(ini), plain->text))
        return g_steal_pointer(&plain);
    QcSequence *sealed = sequence_from(ini, error);
    if (sealed)
        sealed->guessed_encoding = g_steal_pointer(&plain->guessed_encoding);
    return sealed;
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
    for (guint i = 0; i < sequence->step_count; i++) {
        QcStep *step = &sequence->steps[i];
        if (step->own && step->kind->clear)
            step->kind->clear(step->own);
        g_free(step->own);
        g_free(step->name);
    }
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

const QcStep *qc_sequence_find_question(const QcSequence *sequence, gboolean camera)
{
    for (guint i = 0; i < sequence->step_count; i++) {
        QcStepAsks asks = sequence->steps[i].kind->asks;
        if (asks == QC_STEP_ASKS || (asks == QC_STEP_ASKS_WITHOUT_CAMERA && !camera))
            return &sequence->steps[i];
    }
    return NULL;
}
