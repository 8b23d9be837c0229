/* Drives the lot engine and a model of its rules with the same seeded random actions.
 * OLEDQC_ACTIONS sets how many, OLEDQC_FIRST_SEED where they start, and OLEDQC_FAILURES after how
 * many failures it gives up. */
#include "tests/model/plant.h"
#include "tests/support/paths.h"

enum { EPISODE_ACTIONS = 50 };

typedef struct {
    guint usual_actions;
    guint accounts[4]; /* by turns, for world_new() */
    Action (*draw)(GRand *random);
    char *(*describe)(const Action *action);
    void (*play)(World *world, GArray *actions); /* may cut them after the one that broke a rule */
} Model;

typedef struct {
    guint64 done, refused, accepted, rejected;
} Totals;

static void play_at_two_stations(World *world, GArray *actions)
{
    for (guint i = 0; i < actions->len; i++) {
        action_do(world, &g_array_index(actions, Action, i));
        if (world->problem)
            g_array_set_size(actions, i + 1);
    }
}

/* The broken rule, or NULL. */
static char *play(const Model *model, guint accounts, GArray *actions, Totals *totals)
{
    World *world = world_new(accounts);
    model->play(world, actions);
    totals->done += world->done;
    totals->refused += world->refused;
    totals->accepted += world->accepted;
    totals->rejected += world->rejected;
    char *problem = g_steal_pointer(&world->problem);
    world_free(world);
    return problem;
}

/* Leaves out each action that the failure does not need, until none can go. */
static void shrink(const Model *model, guint accounts, GArray **actions, char **problem)
{
    for (guint before = G_MAXUINT; (*actions)->len < before;) {
        before = (*actions)->len;
        for (guint i = before; i-- > 0;) {
            if (i >= (*actions)->len)
                continue;
            g_autoptr(GArray) fewer = g_array_remove_index(g_array_copy(*actions), i);
            char *still = play(model, accounts, fewer, &(Totals){ 0 });
            if (!still)
                continue;
            g_free(*problem);
            *problem = still;
            g_array_unref(*actions);
            *actions = g_steal_pointer(&fewer);
        }
    }
}

static gboolean run_episode(const Model *model, guint seed, Totals *totals)
{
    guint accounts = model->accounts[seed % G_N_ELEMENTS(model->accounts)];
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GArray) actions = g_array_new(FALSE, FALSE, sizeof(Action));
    while (actions->len < EPISODE_ACTIONS) {
        Action action = model->draw(random);
        g_array_append_val(actions, action);
    }
    g_autofree char *problem = play(model, accounts, actions, totals);
    if (!problem)
        return TRUE;
    shrink(model, accounts, &actions, &problem);
    g_test_message("Seed %u; accounts at station 1: %s, at station 2: %s", seed,
                   accounts & 1 ? "yes" : "no", accounts & 2 ? "yes" : "no");
    for (guint i = 0; i < actions->len; i++) {
        g_autofree char *text = model->describe(&g_array_index(actions, Action, i));
        g_test_message("  %s", text);
    }
    g_test_message("Broken: %s", problem);
    g_test_fail();
    return FALSE;
}

static guint setting(const char *name, guint usual)
{
    return g_getenv(name) ? (guint)g_ascii_strtoull(g_getenv(name), NULL, 10) : usual;
}

static void test_engine_follows_the_model(gconstpointer data)
{
    const Model *model = data;
    guint first = setting("OLEDQC_FIRST_SEED", 0);
    guint episodes = setting("OLEDQC_ACTIONS", model->usual_actions) / EPISODE_ACTIONS;
    guint failures = 0;
    Totals totals = { 0 };
    for (guint episode = 1; episode <= episodes; episode++) {
        failures += !run_episode(model, first + episode - 1, &totals);
        if (failures == setting("OLEDQC_FAILURES", 1))
            return;
        if (episode % 200 == 0 || episode == episodes)
            g_test_message("%u actions: %" G_GUINT64_FORMAT " changes, %" G_GUINT64_FORMAT
                           " refusals, %" G_GUINT64_FORMAT " lots accepted, %" G_GUINT64_FORMAT
                           " rejected",
                           episode * EPISODE_ACTIONS, totals.done, totals.refused, totals.accepted,
                           totals.rejected);
    }
    /* A walk that got nowhere would prove nothing. */
    g_assert_cmpuint(MIN(totals.accepted, totals.rejected), >=, episodes / 10);
}

int main(int argc, char **argv)
{
    static const Model lots = {
        3000, { 3, 3, 1, 0 }, action_draw, action_describe, play_at_two_stations
    };
    static const Model plant = { 750, { 0 }, plant_action_draw, plant_action_describe, plant_play };
    qc_test_init(&argc, &argv);
    g_test_add_data_func("/model/lots", &lots, test_engine_follows_the_model);
    g_test_add_data_func("/model/plant", &plant, test_engine_follows_the_model);
    return g_test_run();
}
