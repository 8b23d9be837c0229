#include "tests_seq/record/causes.h"

#include <glib/gi18n.h>

typedef struct {
    const char *word, *title, *advice;
    const char *confirmation;
} Cause;

static const Cause causes[] = {
    { "station", N_("Call an engineer"), N_("Test again. If it repeats, call an engineer.") },
    { "bridge", N_("Replug the USB cable"),
      N_("Check the fixture's USB cable, then test the module again.") },
    { "meter", N_("Check the fixture"),
      N_("Test again. If it repeats, call an engineer to check the fixture's meters.") },
    { "wiring", N_("Check the wiring"),
      N_("Call an engineer. With the socket empty, oledqc doctor --wires checks each wire.") },
    { "bridge_busy", N_("Close the other program"),
      N_("Close the other program that has the bridge, then test the module again.") },
    { "bridge_denied", N_("Call an engineer"),
      N_("This user may not open the bridge. oledqc doctor says how to allow it.") },
    { "bridge_setup", N_("Call an engineer"),
      N_("The station file does not fit the bridge that is plugged in. The message says what to "
         "change.") },
    { "camera", N_("Check the camera"),
      N_("Do what the message says, or else check the camera's cable and view. Then test the "
         "module again.") },
    { "lid", N_("Close the lid"),
      N_("Close the lid and keep it closed, then test the module again.") },
    { "stopped", N_("Start again when ready"), N_("Test the module again when you are ready.") },
    { "no_module", N_("Reseat the module"),
      N_("Seat the module again and retest. If it is well seated, confirm that, and it "
         "will count as dead."),
      N_("A module is seated") },
    { "no_light", N_("Check the camera’s view"),
      N_("Check that nothing covers the camera, and retest. If its view is clear, confirm "
         "that, and the module will count as dark."),
      N_("The camera sees it") },
    { "dirt", N_("Clean the glass"),
      N_("Wipe the film at the ringed spot and test again. If the spot does not come off, confirm "
         "that, and it will count as a defect."),
      N_("The glass is clean") },
    { "moved", N_("Hold the module still"),
      N_("Seat the module firmly, keep the bench still, and test again.") },
    { "two_panels", N_("Cover the other panel"),
      N_("Take the other lit panel out of the camera's view, then test again.") },
    { "rotated", N_("Turn the module"),
      N_("Seat the module upright, or have an engineer set the camera's rotation.") },
    { "adapter", N_("Fit the right adapter"),
      N_("Fit the adapter board that is named, then test again.") },
    { "power", N_("Do not touch the module"),
      N_("The module may be powered. Do what the message says, then call an engineer.") },
    { "program", N_("Call an engineer"),
      N_("The sequence's own program gave no result. If that repeats, call an engineer.") },
    { "watchdog", N_("Call an engineer"),
      N_("The computer fell behind. Close other programs, then test the module again.") },
};

static const Cause *find(const char *word)
{
    for (gsize i = 0; i < G_N_ELEMENTS(causes); i++)
        if (g_strcmp0(causes[i].word, word) == 0)
            return &causes[i];
    return &causes[0];
}

const char *qc_cause_title(const char *cause)
{
    return _(find(cause)->title);
}

const char *qc_cause_advice(const char *cause)
{
    return _(find(cause)->advice);
}

const char *qc_cause_confirmation(const char *cause)
{
    return qc_cause_is_confirmable(cause) ? _(find(cause)->confirmation) : NULL;
}

gboolean qc_cause_is_confirmable(const char *cause)
{
    return find(cause)->confirmation != NULL;
}

static const Cause *cause_of(const GError *fault)
{
    static const char *const of_code[QC_ERROR_ABORTED + 1] = {
        [QC_ERROR_BRIDGE] = "bridge", [QC_ERROR_METER] = "meter", [QC_ERROR_CAMERA] = "camera",
        [QC_ERROR_FAINT] = "camera",  [QC_ERROR_LID] = "lid",     [QC_ERROR_ABORTED] = "stopped",
    };
    const Cause *named = find(qc_error_cause(fault));
    return named == &causes[0] && fault->domain == QC_ERROR ? find(of_code[fault->code]) : named;
}

void qc_record_set_fault(QcRecord *record, const GError *fault)
{
    gboolean stopped = g_error_matches(fault, QC_ERROR, QC_ERROR_ABORTED);
    g_autofree char *phrase = qc_error_phrase(fault);
    record->verdict = stopped ? QC_VERDICT_ABORTED : QC_VERDICT_ERROR;
    g_free(record->cause);
    record->cause = g_strdup(cause_of(fault)->word);
    qc_phrase_keep(phrase, &record->message, &record->message_phrase);
}
