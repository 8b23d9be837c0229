/* What a database remembers of the plant's hub between syncs. It is local to the file, and no
 * record. Nothing here touches the network. */
#pragma once

#include "db/core/db.h"

/* A station as it last described itself to the hub. */
typedef struct {
    char *key;  /* tells two of one name apart */
    char *name; /* as in its records */
    char *software;
    gboolean is_this, simulated;
    gint64 contact_us; /* its last sync, by the hub's clock, since 1970 */
    GStrv blocks;      /* why a socket may not test, as phrases (common/phrase.h); never NULL */
    guint mes_waiting, mes_parked;
} QcPlantStation;

void qc_plant_station_free(QcPlantStation *station);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcPlantStation, qc_plant_station_free)

typedef struct {
    gint64 tried_us;   /* the last sync, by this computer's clock; each is 0 for never */
    gint64 contact_us; /* the last that reached the hub */
    gint64 level_us;   /* the last that left nothing to pull: the age of this station's view */
    gint64 to_push;    /* records that the hub lacks, those stored since the last sync included */
    gint64 held_back;  /* simulated ones that are not allowed there; not among those */
    gint64 to_pull;    /* as of the last contact */
    char *problem;     /* of the last sync, as a phrase; NULL if it had none */
    gboolean level;    /* there was a contact, and neither a problem nor any of those records */
} QcPlantStatus;

void qc_plant_status_clear(QcPlantStatus *status);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcPlantStatus, qc_plant_status_clear)

/* What was noted of another hub than @address counts as never. */
gboolean qc_db_plant_status(QcDb *db, const char *address, QcPlantStatus *status, GError **error)
    QC_MUST_CHECK;
/* QcPlantStation, by name. */
GPtrArray *qc_db_plant_stations(QcDb *db, GError **error);
/* Of any of those; 0 if there is none. */
gint64 qc_plant_latest_contact_us(const GPtrArray *stations);

/* How far one chain goes, here and in the hub. */
typedef struct {
    char *origin;
    gint64 here, at_hub;
    gint64 wanted;       /* how far the hub's is to be pulled */
    gint64 held_through; /* those after @at_hub, up to this one, are known to be simulated */
    GError *refusal;     /* why it is not exchanged any further */
} QcPlantChain;

/* QcPlantChain for each that is here or was last seen at @address, which may be NULL. */
GPtrArray *qc_db_plant_chains(QcDb *db, const char *address, GError **error);
/* Reads how far each goes here afresh. */
gboolean qc_db_plant_measure(QcDb *db, GPtrArray *chains, GError **error) QC_MUST_CHECK;
gint64 qc_plant_chains_held_back(const GPtrArray *chains);
/* Finds @origin among @chains, or adds it. */
QcPlantChain *qc_plant_chain_of(GPtrArray *chains, const char *origin);

typedef struct {
    const char *address;
    const GPtrArray *chains, *stations; /* NULL for those that were not learnt */
    gint64 level_us;                    /* 0 if something is left to pull */
    const char *problem;
} QcPlantNote;

gboolean qc_db_plant_note(QcDb *db, const QcPlantNote *note, GError **error) QC_MUST_CHECK;
/* Names this file on this computer under the station's @name. */
char *qc_db_plant_key(QcDb *db, const char *name);
