/* What people do at a station. Any action may follow any other, so that a list can be shrunk. */
#pragma once

#include "tests/model/world.h"

typedef struct {
    guint kind, site;
    QcRole role;
    guint lot, unit, choice, way; /* each is taken modulo what there is to choose from */
} Action;

Action action_draw(GRand *random);
char *action_describe(const Action *action);
/* Does it to the product and to the model, and checks the invariants. */
void action_do(World *world, const Action *action);
