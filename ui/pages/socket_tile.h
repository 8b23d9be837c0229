/* A socket's state, to be read from across the room, and whether its module may be touched. */
#pragma once

#include "station/inspection/socket_run.h"

#include <adwaita.h>

#define QC_TYPE_SOCKET_TILE (qc_socket_tile_get_type())
G_DECLARE_FINAL_TYPE(QcSocketTile, qc_socket_tile, QC, SOCKET_TILE, AdwBin)

/* One of @several is smaller, has its number, and selects its socket when tapped. */
GtkWidget *qc_socket_tile_new(QcSocketRun *socket, gboolean several);
void qc_socket_tile_update(QcSocketTile *self);
