#include "tests_seq/profile/carrier.h"

#include "tests_seq/profile/limit_text.h"

#include <glib/gi18n.h>
#include <math.h>

static const char *const names[QC_CARRIER_FIGURES] = { "supply", "lit_current", "dark_current",
                                                       "sleep_current" };

const char *qc_carrier_figure_name(QcCarrierFigure figure)
{
    return names[figure];
}

const char *qc_carrier_figure_unit(QcCarrierFigure figure)
{
    return figure == QC_CARRIER_SUPPLY ? "V" : "A";
}

gboolean qc_carrier_read(QcCarrier *carrier, QcIni *ini, GError **error)
{
    carrier->fitted = qc_ini_has(ini, "carrier", NULL);
    for (QcCarrierFigure figure = 0; figure < QC_CARRIER_FIGURES; figure++) {
        QcLimit *limit = &carrier->limits[figure];
        *limit = (QcLimit){ NAN, NAN, NAN };
        if (!qc_profile_read_limit(ini, "carrier", names[figure], qc_carrier_figure_unit(figure),
                                   limit, error))
            return FALSE;
        if (fmin(limit->min, fmin(limit->typ, limit->max)) < 0)
            return qc_ini_fail(ini, "carrier", names[figure], error, _("%s cannot be negative"),
                               names[figure]);
    }
    return qc_ini_get_bool(ini, "carrier", "reset_pin", &carrier->reset_pin, error);
}
