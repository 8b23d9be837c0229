#include "tests_seq/steps/step_classes.h"

/* clang-format off */
#define EACH_CLASS(CLASS) \
    CLASS(qc_contact_step) \
    CLASS(qc_power_up_step) \
    CLASS(qc_voltages_step) \
    CLASS(qc_currents_step) \
    CLASS(qc_patterns_step) \
    CLASS(qc_line_scan_step) \
    CLASS(qc_ram_step) \
    CLASS(qc_typed_light_step) \
    CLASS(qc_colorimeter_step) \
    CLASS(qc_sleep_currents_step) \
    CLASS(qc_program_step) \
    CLASS(qc_ask_step) \
    CLASS(qc_wait_step) \
    CLASS(qc_power_down_step)
/* clang-format on */

#define DECLARE(name) extern const QcStepClass name;
#define LIST(name) &(name),

EACH_CLASS(DECLARE)
const QcStepClass *const qc_step_classes[] = { EACH_CLASS(LIST) NULL };

GStrv qc_step_class_names(void)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (const QcStepClass *const *kind = qc_step_classes; *kind; kind++)
        g_strv_builder_add(names, (*kind)->name);
    return g_strv_builder_end(names);
}
