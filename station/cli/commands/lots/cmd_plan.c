/* `oledqc plan`: a sampling plan and its risks. */
#include <math.h>

#include "reports/stats/oc_curve.h"
#include "station/cli/cli.h"
#include "station/cli/flags.h"
#include "station/lots/sampling.h"
#include "station/recipes/choice.h"

static const char *lot_size, *module, *level, *severity, *aqls[QC_GRADE_COUNT];
static gboolean common_letter;

static const GOptionEntry options[] = {
    { "lot-size", 0, 0, G_OPTION_ARG_STRING, &lot_size, "Units in the lot", "N" },
    { "module", 0, 0, G_OPTION_ARG_STRING, &module,
      "Take the level, the AQLs and any table from its recipe", "ID" },
    { "level", 0, 0, G_OPTION_ARG_STRING, &level, "S-1 to S-4, I, II (default) or III", "LEVEL" },
    { "severity", 0, 0, G_OPTION_ARG_STRING, &severity, "normal (default), tightened or reduced",
      "WORD" },
    { "major", 0, 0, G_OPTION_ARG_STRING, &aqls[QC_DEFECT_MAJOR], "The Major AQL (0.65)", "AQL" },
    { "minor", 0, 0, G_OPTION_ARG_STRING, &aqls[QC_DEFECT_MINOR], "The Minor AQL (1.0)", "AQL" },
    { "common-letter", 0, 0, G_OPTION_ARG_NONE, &common_letter,
      "Use the larger sample's code letter for both classes" },
    { NULL },
};

static const double curve_percents[] = { 0.1, 0.25, 0.4, 0.65, 1, 1.5, 2.5, 4, 6.5, 10, 15 };

/* A reduced plan accepts up to one short of its reject number. */
static double process_chance(const QcPlan *plan, double percent)
{
    return qc_oc_binomial(plan->sample_size, plan->reject - 1, percent / 100);
}

static double lot_chance(const QcPlan *plan, guint size, guint defectives)
{
    return qc_oc_hypergeometric(plan->sample_size, plan->reject - 1, size, defectives);
}

static guint defectives_at(guint size, double percent)
{
    return (guint)lround(size * percent / 100);
}

static double producer_risk(const QcPlan *plan)
{
    return 1 - process_chance(plan, g_ascii_strtod(plan->aql, NULL));
}

static double percent_accepted_with(const QcPlan *plan, double chance)
{
    return 100 * qc_oc_quality_at(plan->sample_size, plan->reject - 1, chance);
}

static void write_risks(const QcPlan *plan, guint size, QcJson *json)
{
    qc_json_begin_object(json, "risks");
    qc_json_number(json, "producer_risk", producer_risk(plan));
    qc_json_number(json, "indifference_percent", percent_accepted_with(plan, 0.5));
    qc_json_number(json, "limiting_percent", percent_accepted_with(plan, 0.1));
    qc_json_begin_array(json, "curve");
    for (gsize i = 0; i < G_N_ELEMENTS(curve_percents); i++) {
        guint defectives = defectives_at(size, curve_percents[i]);
        qc_json_begin_object(json, NULL);
        qc_json_number(json, "percent_defective", curve_percents[i]);
        qc_json_number(json, "binomial", process_chance(plan, curve_percents[i]));
        qc_json_int(json, "defectives_in_lot", defectives);
        qc_json_number(json, "hypergeometric", lot_chance(plan, size, defectives));
        qc_json_end_object(json);
    }
    qc_json_end_array(json);
    qc_json_end_object(json);
}

static void write_classes(const QcPlanRequest *request, const QcPlan *plans, QcJson *json)
{
    qc_json_begin_object(json, "classes");
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        qc_json_begin_object(json, qc_grade_names[i]);
        qc_plan_write_json(&plans[i], json);
        write_risks(&plans[i], request->lot_size, json);
        qc_json_end_object(json);
    }
    qc_json_end_object(json);
}

static void write_plans(const QcPlanRequest *request, const QcPlan *plans, const QcPlan *site_plans,
                        QcJson *json)
{
    const char letter[] = { qc_sampling_code_letter(request->lot_size, request->level), '\0' };
    qc_json_begin_object(json, NULL);
    qc_json_int(json, "size", request->lot_size);
    qc_json_string(json, "level", qc_level_names[request->level]);
    qc_json_string(json, "code_letter", letter);
    write_classes(request, plans, json);
    if (request->site_plan) {
        qc_json_begin_object(json, "site_plan");
        qc_json_string(json, "name", qc_site_plan_name(request->site_plan));
        write_classes(request, site_plans, json);
        qc_json_end_object(json);
    }
    qc_json_end_object(json);
}

static void print_curve(const QcPlan *plans, guint size)
{
    g_print(
        "\nChance of acceptance, for a process (binomial) and for this lot (hypergeometric):\n");
    g_autoptr(QcTable) table = qc_table_new("Defective\tMajor\tMinor\tIn the lot\tMajor\tMinor");
    for (gsize i = 0; i < G_N_ELEMENTS(curve_percents); i++) {
        double percent = curve_percents[i];
        guint count = defectives_at(size, percent);
        qc_table_add(table, "%5.2f %%\t%5.1f %%\t%5.1f %%\t%u\t%5.1f %%\t%5.1f %%", percent,
                     100 * process_chance(&plans[0], percent),
                     100 * process_chance(&plans[1], percent), count,
                     100 * lot_chance(&plans[0], size, count),
                     100 * lot_chance(&plans[1], size, count));
    }
    qc_table_print(table);
}

static void print_classes(const QcPlanRequest *request, const QcPlan *plans)
{
    g_autoptr(QcTable) table = qc_table_new(
        "Class\tAQL\tSample\tAccept\tReject\tRejected at the AQL\tAccepted 1 in 10 at");
    for (guint i = 0; i < QC_GRADE_COUNT; i++) {
        const QcPlan *plan = &plans[i];
        double limiting = percent_accepted_with(plan, 0.1);
        g_autofree char *limit =
            isnan(limiting) ? g_strdup("-") : g_strdup_printf("%.2f %% defective", limiting);
        qc_table_add(table, "%s\t%s\t%u%s\t%u\t%u\t%.1f %% of lots\t%s", qc_grade_names[i],
                     plan->aql, plan->sample_size,
                     plan->sample_size == request->lot_size ? " (all)" : "", plan->accept,
                     plan->reject, 100 * producer_risk(plan), limit);
    }
    qc_table_print(table);
    if (plans[0].reject > plans[0].accept + 1 || plans[1].reject > plans[1].accept + 1)
        g_print("A count between Accept and Reject passes the lot, and ends reduced inspection.\n");
}

static void print_comparison(const QcPlan *site_plans, const QcPlan *plans)
{
    g_print("\nChance of acceptance, for a process:\n");
    g_autoptr(QcTable) table =
        qc_table_new("Defective\tMajor, site\tMajor, 105E\tMinor, site\tMinor, 105E");
    for (gsize i = 0; i < G_N_ELEMENTS(curve_percents); i++) {
        double percent = curve_percents[i];
        qc_table_add(table, "%5.2f %%\t%5.1f %%\t%5.1f %%\t%5.1f %%\t%5.1f %%", percent,
                     100 * process_chance(&site_plans[0], percent),
                     100 * process_chance(&plans[0], percent),
                     100 * process_chance(&site_plans[1], percent),
                     100 * process_chance(&plans[1], percent));
    }
    qc_table_print(table);
}

static void print_plans(const QcPlanRequest *request, const QcPlan *plans, const QcPlan *site_plans)
{
    if (request->site_plan) {
        g_print("Lots are judged by the site's plan \"%s\":\n\n",
                qc_site_plan_name(request->site_plan));
        print_classes(request, site_plans);
        g_print("\nMIL-STD-105E, to compare. ");
    }
    g_print("Lot of %u, level %s, %s inspection: code letter %c\n\n", request->lot_size,
            qc_level_names[request->level], qc_severity_names[plans[0].severity],
            qc_sampling_code_letter(request->lot_size, request->level));
    print_classes(request, plans);
    if (request->site_plan)
        print_comparison(site_plans, plans);
    else
        print_curve(plans, request->lot_size);
}

static QcExit run(QcCli *cli, GError **error)
{
    static const char *const severities[] = { "normal", "tightened", "reduced", NULL };
    QcPlanRequest request = { .common_letter = common_letter };
    guint chosen = QC_SEVERITY_NORMAL;
    QcSettings *settings = qc_cli_settings(cli, error);
    QcStation *station = settings && module ? qc_cli_station(cli, error) : NULL;
    g_autoptr(QcRecipe) recipe =
        station ? qc_recipe_choose(station, &(QcRecipeChoice){ module, .encoding = cli->encoding },
                                   error)
                : NULL;
    if (!settings || (module && !recipe))
        return QC_EXIT_USAGE;
    const QcLotPolicy *policy = settings->lots;
    if (recipe) {
        request.common_letter |= policy->common_letter;
        QcUsualSampling usual = qc_lot_policy_sampling(policy, recipe->profile);
        level = level ?: usual.level;
        aqls[0] = aqls[0] ?: usual.aql[0];
        aqls[1] = aqls[1] ?: usual.aql[1];
    }
    if (!qc_cli_require(lot_size, "--lot-size", error) ||
        !qc_flag_uint("--lot-size", lot_size, 1, G_MAXUINT, &request.lot_size, error) ||
        !qc_flag_choice("--severity", severity, severities, &chosen, error) ||
        !qc_level_parse(level ? level : "II", &request.level, error) ||
        !qc_aql_parse(aqls[0] ? aqls[0] : "0.65", &request.aql[0], error) ||
        !qc_aql_parse(aqls[1] ? aqls[1] : "1.0", &request.aql[1], error))
        return QC_EXIT_USAGE;
    request.severity[0] = request.severity[1] = chosen;
    QcPlan plans[QC_GRADE_COUNT], site_plans[QC_GRADE_COUNT];
    qc_sampling_plans(&request, plans);
    g_autoptr(QcSitePlan) own = recipe ? qc_site_plan_of_text(recipe->profile->text) : NULL;
    request.site_plan = policy->site_plan ? policy->site_plan : own;
    qc_sampling_plans(&request, site_plans);
    if (cli->json)
        write_plans(&request, plans, site_plans, &cli->out);
    else
        print_plans(&request, plans, site_plans);
    return QC_EXIT_OK;
}

const QcCommand qc_cmd_plan = {
    .name = "plan",
    .usage = "--lot-size N",
    .summary = "Look up a sampling plan and its risks: MIL-STD-105E's, and the site's own",
    .options = options,
    .run = run,
};
