/* One test under files that are saved but not released. Nothing is stored. Takes an engineer. */
#pragma once

#include "station/recipes/choice.h"
#include "station/sockets/socket.h"

/* With whatever module is in @socket. @bare has the stop. */
QcRecord *qc_trial_on_socket(QcStation *station, QcSocket *socket, const QcRecipeChoice *choice,
                             const QcRequest *bare, GError **error);
/* With a good module on the virtual bench, whatever bench the station has. */
QcRecord *qc_trial_virtual(QcStation *station, const QcRecipeChoice *choice, GError **error);
