/* The station file. It never changes once read, so threads may share it. */
#pragma once

#include "common/ini/ini.h"
#include "fixtures/camera/camera_settings.h"
#include "fixtures/lab/colorimeter.h"
#include "fixtures/wiring.h"
#include "reports/mes/mes_settings.h"
#include "reports/pdf/company.h"
#include "station/lots/lot_policy.h"
#include "station/plant/plant_settings.h"
#include "station/printing/printer_settings.h"
#include "tests_seq/profile/profile.h"

#define QC_MAX_SOCKETS 4

typedef enum { QC_START_ON_KEY, QC_START_ON_SCAN, QC_START_ON_LID } QcStartOn;

typedef struct {
    QcWiring wiring;
    QcWiring carrier_wiring; /* the kit, where a virtual station names no bench; else no kind */
    QcCameraSettings *camera;
} QcSocketSettings;

typedef struct {
    char *path; /* NULL if there is no file */
    QcIni *ini;
    char *name;
    char *db_path;      /* NULL for the default */
    gboolean simulated; /* the bench is the virtual one */
    gboolean has_bench; /* otherwise it is an office computer, which tests nothing */
    QcStartOn start_on;
    double guard_band;      /* a pass within this fraction of a limit is marginal; 0 for none */
    double golden_drift;    /* the fraction by which the golden unit may drift */
    double golden_period_s; /* how long its check holds: one shift */
    double meter_expiry_s;  /* how long a meter calibration holds */
    guint service_insertions;
    guint socket_count;
    QcSocketSettings sockets[QC_MAX_SOCKETS];
    QcColorimeterSettings colorimeter;
    QcLotPolicy *lots;
    QcMesSettings *mes;
    QcPlantSettings *plant;
    QcCompany *company;
    QcPrinterSettings *printer;
} QcSettings;

/* With @path NULL: $OLEDQC_STATION, then qc_settings_default_path() if that exists, then the
 * virtual bench. */
QcSettings *qc_settings_load(const char *path, const char *encoding, GError **error);
QcSettings *qc_settings_parse(const char *name, const char *utf8, GError **error);
QcSettings *qc_settings_ref(QcSettings *settings);
void qc_settings_unref(QcSettings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSettings, qc_settings_unref)

/* Whether the two files say the same of the wiring, the rails, the instruments and the cameras. */
gboolean qc_settings_same_hardware(const QcSettings *one, const QcSettings *other);
/* Refuses an office computer. */
gboolean qc_settings_check_bench(const QcSettings *settings, GError **error) QC_MUST_CHECK;
/* The bench of socket @number, from 1, for @profile's module. A virtual station that names no bench
 * has the one that suits it. */
const QcWiring *qc_settings_wiring(const QcSettings *settings, guint number,
                                   const QcProfile *profile);

/* $XDG_CONFIG_HOME/oledqc/station.ini */
char *qc_settings_default_path(void);
