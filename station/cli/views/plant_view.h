/* What `oledqc plant` shows, as JSON or for a person. */
#pragma once

#include "station/cli/cli.h"
#include "station/plant_rules/overview.h"

void qc_cli_show_plant(QcCli *cli, const char *address, const QcPlantOverview *overview);
/* QcRoster. @key names them in an open JSON object, and is NULL for a document of their own. */
void qc_cli_show_rosters(QcCli *cli, const char *key, const GPtrArray *rosters);
