/* `oledqc recipe`: what decides each module's verdicts, and who released it. */
#include "station/cli/views/lot_view.h"
#include "station/recipes/choice.h"
#include "station/recipes/review.h"

static QcRecipeChoice choice;
static char *reason;
static gboolean settings_only;
static int number = -1;

static void write_stamp(QcJson *json, const char *key, const QcStamp *stamp, const char *why)
{
    if (!stamp->who) {
        qc_json_null(json, key);
        return;
    }
    qc_json_begin_object(json, key);
    qc_stamp_write_json(stamp, json);
    qc_json_string(json, "reason", why);
    qc_json_end_object(json);
}

static const char *bus_of(const QcRecipe *recipe)
{
    return recipe->fixes_bus ? qc_bus_names[recipe->bus] : NULL;
}

static const char *supply_of(const QcRecipe *recipe)
{
    return recipe->fixes_supply ? qc_supply_names[recipe->supply] : NULL;
}

static const char *state_of(const QcRevision *revision)
{
    return revision->withdrawn.who ? "withdrawn" : qc_recipe_origin_names[revision->origin];
}

static void write_revision(QcJson *json, const QcRevision *revision)
{
    const QcRecipe *recipe = revision->recipe;
    qc_json_string(json, "module", recipe->profile->id);
    qc_json_int(json, "revision", revision->number);
    qc_json_string(json, "state", state_of(revision));
    qc_json_string(json, "sequence", recipe->sequence->name);
    qc_json_string(json, "bus", bus_of(recipe));
    qc_json_string(json, "supply", supply_of(recipe));
    qc_json_string(json, "serials", recipe->serials);
    qc_json_string(json, "level", recipe->profile->level);
    qc_json_number(json, "major_aql", g_ascii_strtod(recipe->profile->major_aql, NULL));
    qc_json_number(json, "minor_aql", g_ascii_strtod(recipe->profile->minor_aql, NULL));
    qc_json_string(json, "reason", revision->reason);
    write_stamp(json, "made", &revision->made, revision->reason);
    write_stamp(json, "withdrawn", &revision->withdrawn, revision->withdrawal_reason);
}

#define REVISION_HEADING "Module\tRevision\tState\tSequence\tBy\tDate\tReason"

static void add_revision(QcCli *cli, QcTable *table, const QcRevision *revision)
{
    gboolean withdrawn = revision->withdrawn.who != NULL;
    const QcStamp *stamp = withdrawn ? &revision->withdrawn : &revision->made;
    const char *why = withdrawn ? revision->withdrawal_reason : revision->reason;
    g_autofree char *time = qc_stamp_format(stamp->time_us, stamp->utc_offset_s);
    g_autofree char *state = g_strdelimit(g_strdup(state_of(revision)), "_", ' ');
    qc_table_add(table, "%s\t%u\t%s\t%s\t%s\t%.10s\t%s", revision->recipe->profile->id,
                 revision->number, state, revision->recipe->sequence->name,
                 stamp->who ? stamp->who : "", stamp->who ? time : "", why ? why : "");
    qc_json_begin_object(&cli->out, NULL);
    write_revision(&cli->out, revision);
    qc_json_end_object(&cli->out);
}

/* As a JSON member, and for a person under @title if there are any. */
static void show_differences(QcCli *cli, const char *key, const char *title,
                             const GArray *differences)
{
    g_autoptr(QcTable) table = qc_table_new(title);
    qc_json_begin_array(&cli->out, key);
    for (guint i = 0; i < differences->len; i++) {
        const QcDifference *each = &g_array_index(differences, QcDifference, i);
        qc_table_add(table, "%s\t%s\t%s", each->key, each->was ? each->was : "-",
                     each->now ? each->now : "-");
        qc_json_begin_object(&cli->out, NULL);
        qc_json_string(&cli->out, "key", each->key);
        qc_json_string(&cli->out, "was", each->was);
        qc_json_string(&cli->out, "now", each->now);
        qc_json_end_object(&cli->out);
    }
    qc_json_end_array(&cli->out);
    if (!cli->json && differences->len > 0) {
        g_print("\n");
        qc_table_print(table);
    }
}

static QcExit run_list(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    g_auto(GStrv) modules = station ? qc_recipe_modules(station, error) : NULL;
    g_autoptr(QcTable) table = qc_table_new(REVISION_HEADING);
    if (!modules)
        return QC_EXIT_STATION;
    qc_json_begin_array(&cli->out, NULL);
    for (char **module = modules; *module; module++) {
        g_autoptr(GPtrArray) history = qc_recipe_history(station, *module, error);
        if (!history)
            return QC_EXIT_STATION;
        if (history->len > 0)
            add_revision(cli, table, qc_recipe_latest(history));
        else
            qc_table_add(table, "%s\t-\tnot used yet", *module);
    }
    qc_json_end_array(&cli->out);
    if (!cli->json)
        qc_table_print(table);
    return QC_EXIT_OK;
}

static void print_recipe(const QcRevision *revision)
{
    const QcRecipe *recipe = revision->recipe;
    const QcProfile *profile = recipe->profile;
    g_autofree char *steps = qc_recipe_steps(recipe);
    g_autoptr(QcTable) table = qc_table_new(NULL);
    qc_table_add(table, "Recipe\t%s, revision %u%s", profile->id, revision->number,
                 revision->withdrawn.who ? ", WITHDRAWN" : "");
    qc_table_add(table, "Sequence\t%s: %s", recipe->sequence->name, steps);
    qc_table_add(table, "Sampling\tlevel %s, Major AQL %s, Minor AQL %s", profile->level,
                 profile->major_aql, profile->minor_aql);
    qc_table_add(table, "Bus\t%s", bus_of(recipe) ? bus_of(recipe) : "any");
    qc_table_add(table, "Supply\t%s", supply_of(recipe) ? supply_of(recipe) : "any");
    qc_table_add(table, "Serials\t%s", recipe->serials ? recipe->serials : "any");
    qc_table_print(table);
}

/* The one that --revision names, or else the one in force. */
static const QcRevision *pick_revision(const GPtrArray *history, const char *module, GError **error)
{
    const QcRevision *revision = number < 0 ? qc_recipe_latest(history) : NULL;
    for (guint i = 0; number >= 0 && i < history->len; i++)
        if (((QcRevision *)history->pdata[i])->number == (guint)number)
            revision = history->pdata[i];
    if (!revision)
        qc_fail(error, QC_ERROR_NOT_FOUND, "%s has no such recipe; see oledqc recipe list", module);
    return revision;
}

/* Into an open object. */
static gboolean show_module(QcCli *cli, const char *module, GError **error)
{
    g_autoptr(GPtrArray) history = qc_recipe_history(cli->station, module, error);
    const QcRevision *revision = history ? pick_revision(history, module, error) : NULL;
    g_autoptr(QcTable) table = qc_table_new(REVISION_HEADING);
    if (!revision)
        return FALSE;
    write_revision(&cli->out, revision);
    qc_json_string(&cli->out, "profile_text", revision->recipe->profile->text);
    qc_json_string(&cli->out, "sequence_text", revision->recipe->sequence->text);
    qc_json_begin_array(&cli->out, "revisions");
    for (guint i = 0; i < history->len; i++)
        add_revision(cli, table, history->pdata[i]);
    qc_json_end_array(&cli->out);
    if (!cli->json) {
        print_recipe(revision);
        g_print("\n");
        qc_table_print(table);
    }
    return TRUE;
}

static QcExit run_show(QcCli *cli, GError **error)
{
    qc_json_begin_object(&cli->out, NULL);
    if (qc_cli_station(cli, error) && show_module(cli, cli->args[0], error))
        qc_json_end_object(&cli->out);
    return QC_EXIT_OK;
}

static QcRecipeReview *review(QcCli *cli, GError **error)
{
    choice.encoding = cli->encoding;
    QcRecipeReview *found =
        qc_cli_station(cli, error) ? qc_recipe_review(cli->station, &choice, error) : NULL;
    if (found && found->draft)
        qc_cli_note_encoding(found->draft->profile->source,
                             found->draft->profile->guessed_encoding);
    return found;
}

static QcExit run_diff(QcCli *cli, GError **error)
{
    choice.module = cli->args[0];
    g_autoptr(QcRecipeReview) found = review(cli, error);
    if (!found)
        return QC_EXIT_USAGE;
    const QcRevision *old =
        number >= 0 && found->draft ? pick_revision(found->history, choice.module, error) : NULL;
    if (number >= 0 && found->draft && !old)
        return QC_EXIT_USAGE;
    g_autoptr(GArray) changes =
        old ? qc_recipe_compare(old->recipe, found->draft) : g_array_ref(found->changes);
    qc_json_begin_object(&cli->out, NULL);
    qc_json_string(&cli->out, "module", found->draft ? found->draft->profile->id : NULL);
    if (!cli->json)
        g_print("%s\n", found->draft && found->history->len == 0 ? "This module has no recipe yet."
                        : changes->len + found->settings->len
                            ? "What is in use here differs from what was released."
                            : "What is in use here is what was released.");
    show_differences(cli, "differences", "Recipe\tReleased\tHere", changes);
    show_differences(cli, "settings", "Station setting\tReleased\tHere", found->settings);
    g_autofree char *rejudged = qc_rejudged_words(&found->rejudged);
    if (rejudged && !cli->json)
        g_print("\n%s\n", rejudged);
    qc_json_begin_object(&cli->out, "rejudged");
    qc_json_int(&cli->out, "units", found->rejudged.units);
    qc_json_int(&cli->out, "would_fail", found->rejudged.would_fail);
    qc_json_int(&cli->out, "would_pass", found->rejudged.would_pass);
    qc_json_end_object(&cli->out);
    qc_json_end_object(&cli->out);
    return QC_EXIT_OK;
}

static QcExit run_release(QcCli *cli, GError **error)
{
    if (!qc_cli_require(reason, "--reason", error) ||
        !(settings_only || qc_cli_require(choice.module, "--module", error)))
        return QC_EXIT_USAGE;
    g_autoptr(QcRecipeReview) found = review(cli, error);
    if (!found || (found->draft && !qc_recipe_release(cli->station, found->draft, reason, error)) ||
        (settings_only && !qc_settings_release(cli->station, reason, error)))
        return QC_EXIT_USAGE;
    qc_json_begin_object(&cli->out, NULL);
    if (found->draft && !show_module(cli, found->draft->profile->id, error))
        return QC_EXIT_STATION;
    if (settings_only && !cli->json)
        g_print("The station's settings are released.\n");
    show_differences(cli, "differences", "Changed in the recipe\tWas\tNow", found->changes);
    show_differences(cli, "settings", "Changed in the station's settings\tWas\tNow",
                     found->settings);
    qc_json_end_object(&cli->out);
    return QC_EXIT_OK;
}

static QcExit run_withdraw(QcCli *cli, GError **error)
{
    QcStation *station = qc_cli_station(cli, error);
    return station && qc_recipe_withdraw(station, cli->args[0], reason, error)
               ? run_show(cli, error)
               : QC_EXIT_USAGE;
}

/* clang-format off */
#define REVISION_OPTION { "revision", 0, 0, G_OPTION_ARG_INT, &number, "This revision, not the one in force", "N" }
#define REASON_OPTION { "reason", 0, 0, G_OPTION_ARG_STRING, &reason, "Why; kept in the record", "TEXT" }
#define DRAFT_OPTIONS \
    { "sequence", 0, 0, G_OPTION_ARG_FILENAME, &choice.sequence, "A sequence's name or file", "NAME" }, \
    { "bus", 0, 0, G_OPTION_ARG_STRING, &choice.bus, "The bus of every test, or any", "BUS" }, \
    { "supply", 0, 0, G_OPTION_ARG_STRING, &choice.supply, "pump, external or any", "MODE" }, \
    { "serials", 0, 0, G_OPTION_ARG_STRING, &choice.serials, "A regular expression for a whole serial; empty for any", "PATTERN" }
/* clang-format on */

static const QcCommand list = {
    .name = "list",
    .summary = "List each module's recipe in force",
    .run = run_list,
};
static const QcCommand show = {
    .name = "show",
    .usage = "ID",
    .summary = "Show a module's recipe and its revisions",
    .options = (const GOptionEntry[]){ REVISION_OPTION, { NULL } },
    .min_args = 1,
    .max_args = 1,
    .run = run_show,
};
static const QcCommand diff = {
    .name = "diff",
    .usage = "[ID or FILE]",
    .summary = "Show how the files and settings here differ from what was released",
    .options = (const GOptionEntry[]){ DRAFT_OPTIONS, REVISION_OPTION, { NULL } },
    .max_args = 1,
    .run = run_diff,
};
static const QcCommand release = {
    .name = "release",
    .usage = "--module ID or FILE [--sequence S] --reason TEXT",
    .summary = "Release a new revision, with the station's settings",
    .options = (const GOptionEntry[]){ { "module", 0, 0, G_OPTION_ARG_FILENAME, &choice.module,
                                         "A module's id, or a profile", "ID" },
                                       DRAFT_OPTIONS,
                                       { "settings", 0, 0, G_OPTION_ARG_NONE, &settings_only,
                                         "Release the station's settings; needs no module" },
                                       REASON_OPTION,
                                       { NULL } },
    .run = run_release,
};
static const QcCommand withdraw = {
    .name = "withdraw",
    .usage = "ID [--reason TEXT]",
    .summary = "Withdraw the revision in force; the one before comes back",
    .options = (const GOptionEntry[]){ REASON_OPTION, { NULL } },
    .min_args = 1,
    .max_args = 1,
    .run = run_withdraw,
};

const QcCommand qc_cmd_recipe = {
    .name = "recipe",
    .summary = "List, compare, release and withdraw recipes",
    .subcommands = (const QcCommand *const[]){ &list, &show, &diff, &release, &withdraw, NULL },
};
