/* Two real stations, each beside the model of what it should hold. */
#pragma once

#include "station/lots/lots.h"
#include "tests/model/lot_rules.h"

#define MODEL_MODULE "UT-0206-P05"
enum { MODEL_LOTS = 10, MODEL_SEQUENCES = 3, MODEL_REVISIONS = 64 };
extern const char *const model_sequences[MODEL_SEQUENCES];

typedef struct {
    QcStation *station;
    char *path;
    gboolean has_accounts;
    guint settings, pinned_settings; /* 1: the station file moves a rail */
    /* The sequence of each revision that is not withdrawn, and of the newest of all. */
    guint revisions[MODEL_REVISIONS], revision_count, newest_sequence;
    ModelLot lots[MODEL_LOTS];
    guint lot_count;
} Site;

typedef struct {
    Site sites[2];
    guint clock;      /* the number of the action in hand */
    gboolean related; /* one station is a restored backup of the other */
    guint files;      /* how many it has named */
    char *problem;    /* the first broken rule, or NULL */
    guint done, refused, accepted, rejected;
} World;

/* Bit 0 and bit 1 of @accounts say which of the stations has them. */
World *world_new(guint accounts);
void world_free(World *world);
/* Keeps the first problem. Returns @holds. */
gboolean world_require(World *world, gboolean holds, const char *format, ...) G_GNUC_PRINTF(3, 4);
char *world_new_path(World *world);
/* Closes the site's database, if it is open, and opens the one at its path. */
void site_start(Site *site);
void site_sign_in(Site *site, QcRole role);

/* invariants.c */
void check_lot(World *world, QcStation *station, const ModelLot *model);
void check_chain(World *world, QcStation *station);
/* All that a closing fixes, as text. */
char *describe_verdict(QcStation *station, const char *lot_id);

/* merging.c */
void act_merge(World *world, Site *into, Site *from, QcRole role);
void act_restore_elsewhere(World *world, Site *from, Site *onto);
void act_merge_in_any_order(World *world);
