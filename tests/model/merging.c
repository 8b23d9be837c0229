/* The actions that take two databases. */
#include "station/db_admin.h"
#include "station/recipes/revisions.h"
#include "station/records.h"
#include "tests/model/world.h"
#include "tests/support/lot_rig.h"

static ModelLot *find_lot(Site *site, const char *id)
{
    for (guint i = 0; i < site->lot_count; i++)
        if (g_str_equal(site->lots[i].id, id))
            return &site->lots[i];
    return NULL;
}

static gboolean includes(const ModelLot *later, const ModelLot *earlier)
{
    return later->change_count >= earlier->change_count &&
           memcmp(later->changes, earlier->changes, earlier->change_count * sizeof(guint)) == 0;
}

/* @vetted: the roles of the receiving station would have refused what took a supervisor. */
static void join_lot(const World *world, Site *into, const ModelLot *theirs, gboolean vetted)
{
    ModelLot *ours = find_lot(into, theirs->id);
    if (!ours && into->lot_count == MODEL_LOTS)
        return;
    gboolean foreign = !ours || ours->foreign,
             unforeseen = theirs->unforeseen || (ours && ours->unforeseen);
    ours = ours ? ours : memset(&into->lots[into->lot_count++], 0, sizeof *ours);
    if (!includes(ours, theirs)) {
        unforeseen |= !includes(theirs, ours) || (vetted && theirs->privileged);
        if (includes(theirs, ours))
            *ours = *theirs;
    }
    /* A restored backup gets its own later lots back by a merge. */
    g_autoptr(QcLot) real = world->related ? qc_lot_load(into->station, ours->id, NULL) : NULL;
    ours->foreign = real ? real->merged : foreign;
    ours->unforeseen = unforeseen;
}

/* Where both stations may release, the model takes the joined revisions as the product has them. */
static void join_revisions(World *world, Site *into, gboolean vetted)
{
    g_autoptr(GPtrArray) history = qc_recipe_history(into->station, MODEL_MODULE, NULL);
    guint count_before = into->revision_count, newest_before = into->newest_sequence;
    into->revision_count = 0;
    for (guint i = 0; i < history->len; i++) {
        const QcRevision *revision = history->pdata[i];
        for (guint each = 0; each < MODEL_SEQUENCES; each++)
            if (g_str_equal(revision->recipe->sequence->name, model_sequences[each]))
                into->newest_sequence = each;
        if (!revision->withdrawn.who && into->revision_count < MODEL_REVISIONS)
            into->revisions[into->revision_count++] = into->newest_sequence;
    }
    world_require(
        world,
        !vetted || (into->revision_count == count_before && into->newest_sequence == newest_before),
        "a merge brought a release or a withdrawal that no engineer signed");
}

typedef struct {
    char *verdict;
    QcLotState state;
    QcDecision decision;
} Before;

static Before look_at(QcStation *station, const char *id)
{
    g_autoptr(QcLot) lot = qc_lot_load(station, id, NULL);
    return lot ? (Before){ describe_verdict(station, id), lot->state, lot->decision }
               : (Before){ 0 };
}

static void check_merged_lot(World *world, Site *into, const char *id, Before ours, Before theirs,
                             gboolean vetted)
{
    Before now = look_at(into->station, id);
    gboolean rejected =
        ours.state == QC_LOT_REJECTED || (theirs.state == QC_LOT_REJECTED && !vetted);
    world_require(world, !rejected || now.state == QC_LOT_REJECTED, "a merge lost a rejection");
    world_require(world,
                  ours.state == QC_LOT_OPEN || theirs.state != QC_LOT_OPEN ||
                      !g_strcmp0(ours.verdict, now.verdict),
                  "a merge changed a closed lot from %s to %s", ours.verdict, now.verdict);
    world_require(world,
                  !vetted || now.decision != QC_DECISION_CONCESSION ||
                      ours.decision == QC_DECISION_CONCESSION,
                  "a merge brought a concession that no supervisor signed");
    g_free(ours.verdict);
    g_free(theirs.verdict);
    g_free(now.verdict);
}

static guint64 merge(World *world, QcStation *into, const char *path)
{
    g_autoptr(GError) error = NULL;
    guint64 added = 0;
    if (!qc_admin_merge(into, (const char *[]){ path, NULL }, &added, &error))
        world_require(world, FALSE, "merging failed: %s", error->message);
    return added;
}

void act_merge(World *world, Site *into, Site *from, QcRole role)
{
    gboolean vetted = into->has_accounts && !from->has_accounts;
    Before before[MODEL_LOTS];
    guint64 added = 0;
    if (into->has_accounts && role == QC_ROLE_OPERATOR) {
        world_require(
            world,
            !qc_admin_merge(into->station, (const char *[]){ from->path, NULL }, &added, NULL),
            "an operator merged");
        return;
    }
    for (guint i = 0; i < from->lot_count; i++)
        before[i] = look_at(into->station, from->lots[i].id);
    merge(world, into->station, from->path);
    world_require(world, merge(world, into->station, from->path) == 0,
                  "merging again added records");
    for (guint i = 0; i < from->lot_count; i++) {
        const char *id = from->lots[i].id;
        check_merged_lot(world, into, id, before[i], look_at(from->station, id), vetted);
        join_lot(world, into, &from->lots[i], vetted);
    }
    join_revisions(world, into, vetted);
}

void act_restore_elsewhere(World *world, Site *from, Site *onto)
{
    g_autofree char *path = world_new_path(world);
    qc_station_free(onto->station);
    g_free(onto->path);
    world->related = TRUE;
    *onto = *from;
    onto->station = NULL;
    qc_assert_works(onto->path = qc_admin_backup(from->path, path, &error));
    site_start(onto);
}

void act_merge_in_any_order(World *world)
{
    QcStation *offices[2];
    for (guint first = 0; first < 2; first++) {
        g_autofree char *path = world_new_path(world);
        offices[first] = qc_rig_station_at(path, "");
        merge(world, offices[first], world->sites[first].path);
        merge(world, offices[first], world->sites[1 - first].path);
        check_chain(world, offices[first]);
    }
    for (const Site *site = world->sites; site < world->sites + 2; site++) {
        for (guint i = 0; i < site->lot_count; i++) {
            Before one = look_at(offices[0], site->lots[i].id),
                   other = look_at(offices[1], site->lots[i].id);
            world_require(world,
                          one.verdict && !g_strcmp0(one.verdict, other.verdict) &&
                              one.decision == other.decision,
                          "the order of merging matters: %s, or %s", one.verdict, other.verdict);
            g_free(one.verdict);
            g_free(other.verdict);
        }
    }
    qc_station_free(offices[0]);
    qc_station_free(offices[1]);
}
