/* Shared by the files that exchange and verify chains. */
#pragma once

#include "db/plant/hub.h"
#include "db/plant/hub_record.h"

/* SQL that names the row `r` of `records` for a person. */
#define QC_HUB_LABEL "format('\"%s\" (%s) of %s', r.subject, r.id, coalesce(r.station, '?'))"
/* SQL for the chains of qc_hub_chains_json() in $1, as `c`. */
#define QC_HUB_CHAINS "json_to_recordset($1::json) AS c (origin text, here bigint, wanted bigint)"

/* With @behind, only those that have records to pull; NULL if there is none. */
char *qc_hub_chains_json(const GPtrArray *chains, gboolean behind);

/* A row of `records`, as it was fetched. */
typedef struct {
    const char *origin, *label;
    gint64 position;
    GBytes *bytes, *hash;
    gboolean abridged; /* it was asked for without its parts */
} QcHubFetched;

/* Reads it, and fails with QC_ERROR_REFUSED unless it is the record at @position that has that hash
 * and follows @previous. */
QcHubRecord *qc_hub_check(const QcHubFetched *fetched, gint64 position, GBytes *previous,
                          GError **error);
/* Each says why a chain stops there, with QC_ERROR_REFUSED; FALSE. */
gboolean qc_hub_refuse_altered(const QcHubFetched *fetched, GError **error);
gboolean qc_hub_refuse_missing(const char *origin, gint64 position, GError **error);

/* The profile or sequence that @fetched names by @key. Refuses one that is missing or altered. */
char *qc_hub_fetch_text(QcHub *hub, const QcHubFetched *fetched, GBytes *key, GError **error);
/* As a parameter of the type bytea. */
char *qc_hub_hex(GBytes *bytes);
/* Makes a QC_ERROR_REFUSED @chain's refusal and returns TRUE; passes any other on. Takes @failure,
 * which may be NULL. */
gboolean qc_hub_settle(QcPlantChain *chain, GError *failure, GError **error) QC_MUST_CHECK;
