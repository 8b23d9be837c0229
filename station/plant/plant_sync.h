/* Exchanging records with the plant's hub. docs/reference/plant.md has the rules. A station has a
 * hub if `settings->plant->url` is not NULL. */
#pragma once

#include "db/plant/plant_state.h"
#include "station/station.h"

typedef struct {
    gint64 pushed, pulled; /* records; also set when the sync fails half way */
    gint64 held_back;      /* simulated ones that are not allowed in the hub */
    gboolean level;        /* nothing waits, either way, and nothing was refused */
    GPtrArray *refusals;   /* a sentence for each chain that stopped at a record, which it names */
} QcPlantResult;

void qc_plant_result_clear(QcPlantResult *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcPlantResult, qc_plant_result_clear)

typedef struct {
    GCancellable *stop;              /* ends any wait at once, with QC_ERROR_ABORTED */
    const QcPlantSettings *settings; /* NULL for the station's own */
    void (*progress)(const QcPlantResult *so_far, gpointer data); /* after each batch */
    gpointer data;
} QcPlantOptions;

/* Pushes what the hub lacks, pulls what this database lacks, publishes this station's row and notes
 * the outcome for qc_plant_status(). Blocks, so give it a thread and a QcStation of its own. Each
 * wait for the hub ends after `[plant] timeout`, and the write lock is never held during one.
 * Takes no account, unless the settings depart from the pinned ones. Two take turns.
 *
 * Fails with QC_ERROR_NETWORK if the hub is out of reach; what was exchanged until then is kept. A
 * refused record is no failure. Clear @result in either case. @options may be NULL. */
gboolean qc_plant_sync(QcStation *station, const QcPlantOptions *options, QcPlantResult *result,
                       GError **error) QC_MUST_CHECK;

/* These two read only the station's database, and are quick at any size. */
gboolean qc_plant_status(QcStation *station, QcPlantStatus *status, GError **error) QC_MUST_CHECK;
/* QcPlantStation by name, this one included, as of the last sync. */
GPtrArray *qc_plant_stations(QcStation *station, GError **error);
/* The names, borrowed from those @stations, that several of them use. */
GPtrArray *qc_plant_shared_names(const GPtrArray *stations);
/* What is wrong with such a name, and the remedy; translated. */
char *qc_plant_shared_name_text(const char *name);
const char *qc_plant_shared_name_remedy(void);
