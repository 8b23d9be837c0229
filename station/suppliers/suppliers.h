/* Which names mean one supplier. Names that differ only in letter case, blanks, punctuation,
 * accents or a company's legal form do; a supervisor can join others, or part these. */
#pragma once

#include "station/station.h"

/* The joinings and partings as they stood when it was loaded. */
typedef struct QcSuppliers QcSuppliers;

QcSuppliers *qc_suppliers_load(QcDb *db, gboolean simulated, GError **error);
void qc_suppliers_free(QcSuppliers *suppliers);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSuppliers, qc_suppliers_free)

/* Equal for two names of one supplier. "" for no name, and for one such as "n/a" or "-". */
char *qc_suppliers_identity(const QcSuppliers *suppliers, const char *name);
/* Only the letters and digits of @name, in lower case and without accents. */
char *qc_name_squeeze(const char *name);
/* By spelling alone, whatever was joined or parted. */
gboolean qc_supplier_spellings_agree(const char *a, const char *b);
/* Whether one name may be a slip for the other, or a shortening of it. */
gboolean qc_supplier_names_resemble(const char *a, const char *b);

/* A GStrv for each supplier, of the names that its lots were opened under. */
GPtrArray *qc_suppliers_list(QcStation *station, GError **error);

/* Records that @name and @other are one supplier or, with @other NULL, that @name is one of its
 * own. It is for station/suppliers/lot_switching.h, which checks the role and plans the lots
 * afresh. */
gboolean qc_suppliers_record(QcStation *station, const char *name, const char *other,
                             const char *reason, GError **error) QC_MUST_CHECK;
