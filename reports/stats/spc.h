/* The process view: what `oledqc stats` and the app show. Draw its parts with
 * reports/charts/chart.h. */
#pragma once

#include "common/json_writer.h"
#include "db/results/stats.h"
#include "reports/stats/series.h"

#include <gio/gio.h>

/* A good `last` for a filter: the view then loads in about the same time from any database. */
#define QC_SPC_UNITS 20000

typedef enum { QC_BY_DAY, QC_BY_LOT, QC_BY_SOCKET, QC_BY_SUPPLIER, QC_BY_COUNT } QcGrouping;
extern const char *const qc_grouping_names[QC_BY_COUNT];

/* One socket's passing readings of one series. */
typedef struct {
    char *name; /* "line-1 socket 2" */
    QcMoments readings;
    double offset; /* from the median of the sockets' means; with two, from the other's mean */
    /* The sockets differ at p < 0.001, and this one by more than half a standard deviation and
     * four standard errors: look for worn contacts or a meter out of calibration. */
    gboolean stands_out;
} QcSocketShare;

/* The test that a reading came from. */
typedef struct {
    char *serial, *lot; /* "" without a lot */
    guint socket;
    gint64 time_us;
    int utc_offset_s;
} QcSpcUnit;

typedef struct {
    QcSeries *series;
    GArray *units;   /* guint: for each of the series' values, its place in QcSpc.units */
    GArray *sockets; /* QcSocketShare, by name */
    QcOneWay between_sockets;
} QcSpcMeasurement;

typedef struct {
    gboolean simulated;
    gboolean cut_short; /* older units match too */
    guint tested, passed;
    guint visual_only; /* of those tested */
    char first_day[11], last_day[11];
    GArray *yields[QC_BY_COUNT]; /* QcYield, first pass. Lots by first test, the others by name */
    GArray *pareto;              /* QcTally: units with each class of defect */
    GArray *units;               /* QcSpcUnit, in the order of testing */
    GPtrArray *measurements;     /* QcSpcMeasurement, as first met */
    GPtrArray *maps;             /* QcDefectMap, for each module with a located defect */
} QcSpc;

/* Blocks; @stop may be NULL. The result may be handed to another thread. */
QcSpc *qc_spc_load(QcDb *db, const QcStatsFilter *filter, GCancellable *stop, GError **error);
void qc_spc_free(QcSpc *process);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSpc, qc_spc_free)

/* "Panel current (IBAT)", with the module, supply, step or limits where others share that name. */
char *qc_spc_title(const QcSpc *process, const QcSeries *series);
/* A sentence for each drift, socket that stands out and Cpk under 1. */
GStrv qc_spc_warnings(const QcSpc *process);

/* Writes members into an object that the caller has opened. */
void qc_spc_write_json(const QcSpc *process, QcJson *json);
/* The report names what @filter selected. @lot is the name of its lot, or NULL. */
gboolean qc_spc_write_pdf(const QcSpc *process, const QcStatsFilter *filter, const char *lot,
                          const char *path, GError **error) QC_MUST_CHECK;
