/* Runs the user's own program, and judges the measurements that it prints. */
#include "common/child_environment.h"
#include "common/json_reader.h"
#include "common/text.h"
#include "tests_seq/engine/step.h"
#include "tests_seq/steps/own/child.h"
#include "tests_seq/steps/own/command.h"
#include "tests_seq/steps/own/own_limits.h"

#include <glib/gi18n.h>
#include <math.h>

#define USUAL_TIMEOUT_S 30
#define MOST_TIMEOUT_S 3600

typedef struct {
    GStrv words;
    char *folder, *sha256;
    GArray *limits;
} Program;

static gboolean read_keys(QcStep *step, QcIni *ini, GError **error)
{
    static const char *const settings[] = { "command", "folder", "sha256", "timeout", NULL };
    Program *program = step->own;
    const char *command = qc_ini_get(ini, step->name, "command");
    step->time_s = USUAL_TIMEOUT_S;
    program->folder = g_strdup(qc_ini_get(ini, step->name, "folder"));
    program->sha256 = g_strdup(qc_ini_get(ini, step->name, "sha256"));
    if (!command || !g_shell_parse_argv(command, NULL, &program->words, NULL))
        return qc_ini_fail(ini, step->name, "command", error,
                           "[%s] needs a command, with its quotes in pairs", step->name);
    if (program->folder && !g_path_is_absolute(program->folder))
        return qc_ini_fail(ini, step->name, "folder", error, "the folder must be a whole path");
    return qc_ini_get_quantity(ini, step->name, "timeout", "s", 0.01, MOST_TIMEOUT_S, &step->time_s,
                               error) &&
           (program->limits = qc_own_limits_read(ini, step->name, settings, error));
}

static void clear(gpointer own)
{
    Program *program = own;
    g_strfreev(program->words);
    g_free(program->folder);
    g_free(program->sha256);
    g_clear_pointer(&program->limits, g_array_unref);
}

/* A program that is missing now gets no hash, and so is never run under this text. */
static void seal(const QcStep *step, const char *file_folder, GHashTable *keys)
{
    const Program *program = step->own;
    const char *const *words = (const char *const *)program->words;
    const char *folder = program->folder ? program->folder : file_folder;
    g_autofree char *subject = qc_command_subject(words, folder, NULL);
    g_autofree char *from_elsewhere = qc_command_subject(words, "/", NULL);
    char *hash = subject && !program->sha256 ? qc_command_hash(subject, NULL, NULL) : NULL;
    if (hash)
        g_hash_table_insert(keys, (gpointer) "sha256", hash);
    if (!program->folder && g_strcmp0(subject, from_elsewhere) != 0)
        g_hash_table_insert(keys, (gpointer) "folder", g_strdup(folder));
}

static gboolean check_hash(QcTestContext *test, const Program *program, GError **error)
{
    g_autofree char *subject =
        qc_command_subject((const char *const *)program->words, program->folder, error);
    g_autofree char *hash = subject ? qc_command_hash(subject, test, error) : NULL;
    return hash && ((program->sha256 && g_ascii_strcasecmp(hash, program->sha256) == 0) ||
                    qc_fail_because(error, QC_ERROR_STATION, "program",
                                    _("%s is not the program of the recipe: it has changed, and "
                                      "must be released again"),
                                    subject));
}

/* The unit goes in as variables, and in place of each word such as {serial}. Our secrets do not. */
static char *run_command(QcTestContext *test, const QcStep *step, GError **error)
{
    const Program *program = step->own;
    const char *data[][3] = { { "{serial}", "OLEDQC_SERIAL", test->request->serial },
                              { "{lot}", "OLEDQC_LOT", test->request->lot },
                              { "{module}", "OLEDQC_MODULE", test->profile->id } };
    g_auto(GStrv) words = g_strdupv(program->words), environment = qc_child_environment();
    for (gsize i = 0; i < G_N_ELEMENTS(data); i++) {
        environment = g_environ_setenv(environment, data[i][1], data[i][2] ? data[i][2] : "", TRUE);
        for (guint word = 1; words[word]; word++) {
            if (g_str_equal(program->words[word], data[i][0])) {
                g_free(words[word]);
                words[word] = g_strdup(data[i][2] ? data[i][2] : "");
            }
        }
    }
    char *path = qc_command_program((const char *const *)program->words, program->folder, error);
    if (!path)
        return NULL;
    g_free(words[0]);
    words[0] = path;
    return qc_child_run(test, words, environment, program->folder, step->time_s, error);
}

static const char *name_of(const GList *element)
{
    return JSON_NODE_HOLDS_OBJECT(element->data)
               ? qc_json_get_text(json_node_get_object(element->data), "name", "")
               : "";
}

static double value_of(const GList *element)
{
    JsonNode *node = json_object_get_member(json_node_get_object(element->data), "value");
    return !node || json_node_get_value_type(node) == G_TYPE_BOOLEAN
               ? NAN
               : qc_json_node_number(node, NAN);
}

static const GList *find(const GList *elements, const char *name)
{
    g_autofree char *wanted = qc_text_name(name);
    for (; elements; elements = elements->next) {
        g_autofree char *other = qc_text_name(name_of(elements));
        if (g_str_equal(other, wanted))
            break;
    }
    return elements;
}

#define REFUSE(...) qc_fail_because(error, QC_ERROR_STATION, "program", __VA_ARGS__)

/* Of two answers, or two values under one key, the one that is dropped might be the failure. */
static JsonObject *read_answer(const char *printed, GError **error)
{
    JsonObject *answer = qc_json_parse_exact(printed);
    if (!answer)
        REFUSE(_("the program printed no JSON that is one object, with each key once"));
    return answer;
}

/* All of it is checked before any is recorded, so that a broken program fails no unit. */
static gboolean check_answer(const Program *program, const GList *elements, GError **error)
{
    if (!elements || g_list_length((GList *)elements) > QC_MOST_OWN_MEASUREMENTS)
        return REFUSE(_("the program printed no JSON with 1 to %d measurements"),
                      QC_MOST_OWN_MEASUREMENTS);
    for (const GList *each = elements; each; each = each->next) {
        g_autofree char *name = qc_text_excerpt(name_of(each));
        if (!*name || !g_str_equal(name, name_of(each)) || find(each->next, name))
            return REFUSE(_("the program gave a measurement no short name of its own: \"%s\""),
                          name);
        if (!isfinite(value_of(each)))
            return REFUSE(_("the program gave no finite number for %s"), name);
    }
    for (guint i = 0; i < program->limits->len; i++) {
        const char *name = g_array_index(program->limits, QcOwnLimit, i).name;
        if (!find(elements, name))
            return REFUSE(_("the program gave no finite number for %s"), name);
    }
    return TRUE;
}

static gboolean run(QcTestContext *test, const QcStep *step, GError **error)
{
    const Program *program = step->own;
    g_autofree char *printed = qc_context_settle(test, error) && check_hash(test, program, error)
                                   ? run_command(test, step, error)
                                   : NULL;
    g_autoptr(JsonObject) answer = printed ? read_answer(printed, error) : NULL;
    g_autoptr(GList) elements = qc_json_get_elements(answer, "measurements");
    if (!answer || !check_answer(program, elements, error))
        return FALSE;
    for (const GList *each = elements; each; each = each->next) {
        const QcOwnLimit *own = NULL;
        for (guint i = 0; i < program->limits->len && !own; i++)
            if (find(elements, g_array_index(program->limits, QcOwnLimit, i).name) == each)
                own = &g_array_index(program->limits, QcOwnLimit, i);
        qc_record_measure(test->record, step->name, name_of(each), own ? own->unit : "",
                          value_of(each), own ? &own->limit : NULL);
    }
    return TRUE;
}

const QcStepClass qc_program_step = {
    .name = "program",
    .title = N_("Program"),
    .needs = QC_STEP_ANY,
    .checks_anywhere = TRUE,
    .own_size = sizeof(Program),
    .read = read_keys,
    .clear = clear,
    .seal = seal,
    .run = run,
};
