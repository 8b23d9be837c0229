/* What the side light showed on a unit, offered to its inspector. Only the inspector can tell a
 * flaw from dust on the film, so nothing counts until it is entered as a finding. */
#pragma once

#include "db/results/results.h"
#include "tests_seq/optics/capture/glass_record.h"

/* Sets @test to the unit's last standing test in the lot, with its attachments; or to NULL. Read
 * its marks with qc_glass_record_read(). */
gboolean qc_glass_offer_load(QcDb *db, const char *lot_id, const char *serial,
                             QcStoredRecord **test, GError **error) QC_MUST_CHECK;
/* Gives @check, a cosmetic check, the side-lit picture that its inspector was offered. */
gboolean qc_glass_offer_attach(QcDb *db, const char *lot_id, QcRecord *check, GError **error)
    QC_MUST_CHECK;
/* Adds to @findings those of the marks that @choice names: "all", or numbers from 1 between commas.
 * @glass may be NULL. */
gboolean qc_glass_offer_confirm(const QcGlassRecord *glass, const char *choice,
                                GStrvBuilder *findings, GError **error) QC_MUST_CHECK;
