/* A module's datasheet, read from an INI file. Values are in SI units; NAN means no figure. */
#pragma once

#include "common/error.h"
#include "fixtures/bridge/bus_timing.h"
#include "tests_seq/optics/panel_spec.h"
#include "tests_seq/profile/carrier.h"
#include "tests_seq/record/record.h"

typedef enum { QC_SUPPLY_PUMP, QC_SUPPLY_EXTERNAL, QC_SUPPLY_COUNT } QcSupply;
extern const char *const qc_supply_names[];

typedef enum {
    QC_FIGURE_VDD,
    QC_FIGURE_VBAT,
    QC_FIGURE_VCC,
    QC_FIGURE_IDD,
    QC_FIGURE_IBAT,
    QC_FIGURE_ICC,
    QC_FIGURE_IDD_SLEEP,
    QC_FIGURE_IBAT_SLEEP,
    QC_FIGURE_ICC_SLEEP,
    QC_FIGURE_LUMINANCE,
    QC_FIGURE_CIE_X,
    QC_FIGURE_CIE_Y,
    QC_FIGURE_COUNT,
} QcFigure;
/* "ibat" and "A". */
const char *qc_figure_name(QcFigure figure);
const char *qc_figure_unit(QcFigure figure);

typedef struct {
    QcLimit limits[QC_FIGURE_COUNT];
    QcLimit warnings[QC_FIGURE_COUNT]; /* ours: past their min or max, a pass is marginal */
    double vdd_v, panel_v;             /* the test condition; the panel rail is VBAT or VCC */
    GBytes *init;                      /* without the final AF */
    struct QcInitList *init_list;      /* the same command by command, with notes */
    guint init_line;                   /* of the file, where the list's line 1 stands */
    gboolean page_addressing;          /* as the init leaves it */
    gint64 scan_ns;                    /* one scan of the display, nominal: parts differ by 10 % */
    double iref_ohm;
    guint adapter_id; /* as strapped on the adapter board; 0 if none is assigned */
    char *adapter;    /* the board's name, for the operator */
} QcSupplyMode;
/* Whether @value of the measurement @name is past a `warn` limit. */
gboolean qc_supply_mode_warns(const QcSupplyMode *mode, const char *name, double value);

/* Sizes in whole micrometres, so that boundaries are exact. */
typedef struct {
    guint chip_along_um, chip_into_um;
    guint scratch_ignored_width_um, scratch_length_um, scratches_allowed;
    guint spot_ignored_um, spot_um, spots_allowed;
    guint bubble_um;
} QcCosmeticRules;

typedef struct QcController QcController;

typedef struct {
    char *id, *maker, *colour;
    char *source, *text; /* the file's name and its whole text */
    char *guessed_encoding;
    GStrv errata;
    GStrv part_numbers; /* other names of the part, as written; never NULL */
    const QcController *controller;
    QcPanelSpec panel;
    guint first_column, pins;
    gboolean upside_down; /* the live camera sees the picture turned by 180 degrees */
    guint buses;          /* bit per QcBusKind */
    QcBusTiming timing[QC_BUS_COUNT];
    double slow_below_v; /* under this VDD every bus time doubles */
    double least_vdd_v;  /* the lowest VDD at which the bus timing holds */
    gboolean vbat_with_vdd;
    double vdd_settle_s, reset_s, vbat_settle_s, panel_settle_s, light_settle_s, pump_off_s,
        discharge_s;
    double max_vdd_v, max_vbat_v, max_vcc_v; /* absolute maxima; NAN for a rail not in use */
    QcSupplyMode modes[QC_SUPPLY_COUNT];
    QcLimit operating_celsius, room_celsius, room_humidity_percent;
    guint units_per_box, trays_per_box, warranty_months;
    char *level, *major_aql, *minor_aql; /* "II", "0.65", "1.0" */
    QcCosmeticRules cosmetic;
    QcCarrier carrier;
} QcProfile;

/* Takes an id in any letter case (the user's folder first, then the shipped ones) or a file's path.
 * @encoding is the user's override or NULL. An unconfirmed draft is refused. A profile never
 * changes, so threads may share it. */
QcProfile *qc_profile_load(const char *id_or_path, const char *encoding, GError **error);
QcProfile *qc_profile_parse(const char *name, const char *utf8, GError **error);
/* Of a file that is parsed already (tests_seq/profile/profile_ini.h). */
QcProfile *qc_profile_read(QcIni *ini, GError **error);
void qc_profile_free(QcProfile *profile);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcProfile, qc_profile_free)

/* The ids of the shipped profiles and the user's, sorted. */
GStrv qc_profile_list(void);
/* A mode that the module does not offer has no init, and no figures but those of [both]. */
gboolean qc_profile_offers(const QcProfile *profile, QcSupply supply);
/* Refuses a bus or a supply that the module does not have, naming those that it has. */
gboolean qc_profile_check_use(const QcProfile *profile, QcBusKind bus, QcSupply supply,
                              GError **error) QC_MUST_CHECK;
/* For a test that names none: spi4 and the pump where the module has them, else its first. */
QcBusKind qc_profile_usual_bus(const QcProfile *profile);
QcSupply qc_profile_usual_supply(const QcProfile *profile);
/* "SSD1306". */
const char *qc_profile_controller_name(const QcProfile *profile);
/* @rail is QC_FIGURE_VDD, _VBAT or _VCC. */
double qc_profile_absolute_max_v(const QcProfile *profile, QcFigure rail);
gboolean qc_profile_id_is_valid(const char *id);
/* The text of a new profile @id that starts from @model, less what was true of that module alone:
 * its errata and its adapter boards. */
char *qc_profile_draft(const QcProfile *model, const char *id, GError **error);
