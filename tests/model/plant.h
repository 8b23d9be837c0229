/* Three real stations around a hub that holds their records' bytes, as the real one does. */
#pragma once

#include "tests/model/actions.h"

enum { PLANT_STATIONS = 3, PLANT_LOTS = 4, PLANT_LOT_SIZE = 9 };

/* What the people of the plant know of one lot name, wherever they stood. */
typedef struct {
    gboolean rejected;
    GHashTable *tested;   /* serials with a verdict */
    GHashTable *failures; /* id to serial: failed tests that counted there, and nobody voided */
    GHashTable *voided;   /* ids */
} Knowledge;

typedef struct {
    World *world;
    QcStation *stations[PLANT_STATIONS];
    GPtrArray *chains; /* HubChain */
    GPtrArray *texts;
    Knowledge *lots; /* PLANT_LOTS of them; a copy of the plant shares them */
} Plant;

extern const char *const plant_lot_names[PLANT_LOTS];

/* plant_hub.c */
Plant *plant_new(World *world, Knowledge *lots);
/* All its databases and the hub, to go another way from here. */
Plant *plant_copy(const Plant *plant);
void plant_free(Plant *plant);
/* Pushes, pulls in batches from chains in any order, settles, and pushes again. With @cut, the link
 * breaks somewhere on the way. TRUE if anything moved. */
gboolean plant_sync(Plant *plant, guint number, gboolean cut, GRand *random);

/* plant_checks.c. Lets the stations sync until all is still, in two orders, and checks both. */
void plant_check_outcome(Plant *plant, GRand *random);

/* plant_actions.c */
Action plant_action_draw(GRand *random);
char *plant_action_describe(const Action *action);
void plant_play(World *world, GArray *actions);
