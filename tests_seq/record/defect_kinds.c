#include "tests_seq/record/defect_kinds.h"

#include <glib/gi18n.h>

const QcDefectKind qc_defect_kinds[] = {
    { "no_display", N_("No display") },
    { "missing_line", N_("Missing line") },
    { "pixel_short", N_("Pixel short") },
    { "darker_pixel", N_("Darker pixel") },
    { "wrong_display", N_("Wrong display") },
    { "non_uniform", N_("Non uniform") },
    { "out_of_limit", N_("Out of limit") },
    { "short", N_("Short") },
    { "drift", N_("Drift") },
    { "ram_fault", N_("Ram fault") },
    { "wrong_address", N_("Wrong address") },
    { "no_acknowledge", N_("No acknowledge") },
    { "chipping", N_("Chipping") },
    { "scratch", N_("Scratch") },
    { "spot", N_("Spot") },
    { "bubble", N_("Bubble") },
    { "bubble_visible", N_("Bubble visible") },
    { "crack", N_("Crack") },
    { "copper", N_("Copper") },
    { "film_damage", N_("Film damage") },
    { "contamination", N_("Contamination") },
    { "fingerprint", N_("Fingerprint") },
    { NULL },
};

const QcDefectKind *qc_defect_kind_find(const char *name)
{
    const QcDefectKind *kind = qc_defect_kinds;
    while (kind->name && !g_str_equal(kind->name, name))
        kind++;
    return kind->name ? kind : NULL;
}
