#include "station/suppliers/supplier_scorecard.h"

#include "common/date.h"
#include "station/records.h"
#include "station/suppliers/lot_switching.h"
#include "station/suppliers/suppliers.h"

typedef struct {
    QcStation *station;
    const QcSuppliers *suppliers;
} Knowledge;

static char *identity_of(gpointer data, const char *name)
{
    return qc_suppliers_identity(((Knowledge *)data)->suppliers, name);
}

static gboolean severities_of(gpointer data, const QcLot *lot, QcInspectionSeverity *severities,
                              GError **error)
{
    g_autoptr(QcSwitchingStatus) status =
        qc_switching_status(((Knowledge *)data)->station, lot->history, error);
    for (guint i = 0; status && i < QC_GRADE_COUNT; i++)
        severities[i] = status->classes[i].severity;
    return status != NULL;
}

static gboolean read_day(const char *text, char **day, GError **error)
{
    *day = text ? qc_date_parse(text, QC_DATE_ORDER_UNKNOWN, NULL, error) : NULL;
    return *day || !text;
}

QcScorecard *qc_supplier_scorecard(QcStation *station, const char *supplier, const char *since,
                                   const char *until, GError **error)
{
    g_autofree char *first = NULL, *last = NULL;
    if (!read_day(since, &first, error) || !read_day(until, &last, error))
        return NULL;
    QcScorecardFilter filter = { qc_station_shows_simulated(station), supplier, first, last };
    g_autoptr(QcSuppliers) suppliers =
        qc_suppliers_load(qc_station_db(station), filter.simulated, error);
    QcSupplierRules rules = { identity_of, severities_of, &(Knowledge){ station, suppliers } };
    return suppliers ? qc_scorecard_load(qc_station_db(station), &filter, &rules, error) : NULL;
}
