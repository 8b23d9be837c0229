/* The project's one error domain. Each code stands for one exit status of the command line. */
#pragma once

#include <glib.h>

#define QC_MUST_CHECK G_GNUC_WARN_UNUSED_RESULT
#define QC_ERROR (qc_error_quark())

typedef enum {
    QC_ERROR_INPUT,     /* a wrong file, flag or value: exit 2 */
    QC_ERROR_NOT_FOUND, /* no such lot, unit, module or file: exit 2 */
    QC_ERROR_REFUSED,   /* well formed, but against a rule or a role: exit 2 */
    QC_ERROR_STORAGE,   /* the database or the disk failed: exit 3 */
    QC_ERROR_NETWORK,   /* exit 3 */
    QC_ERROR_BRIDGE,    /* the USB bridge is absent, gone, stalled or out of step: exit 3 */
    QC_ERROR_METER,     /* a part on the fixture's I2C bus is silent or wrong: exit 3 */
    QC_ERROR_CAMERA,    /* no frame, or a picture that cannot be judged: exit 3 */
    QC_ERROR_FAINT, /* a picture with too little light, by the camera's fault or the module's: exit
                       3 */
    QC_ERROR_LID,   /* exit 3 */
    QC_ERROR_STATION, /* any other fault of the station: exit 3 */
    QC_ERROR_ABORTED, /* Stop, or a signal: exit 3 */
} QcErrorCode;

GQuark qc_error_quark(void);

/* Sets @error in QC_ERROR and returns FALSE, for `return qc_fail(...)`. The message is in the
 * user's language if @format is marked for translation. The error also keeps it as a phrase. */
gboolean qc_fail(GError **error, QcErrorCode code, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* The same with a fixed word for the cause, such as "dirt", which must be a static string. */
gboolean qc_fail_because(GError **error, QcErrorCode code, const char *cause, const char *format,
                         ...) G_GNUC_PRINTF(4, 5);
gboolean qc_fail_valist(GError **error, QcErrorCode code, const char *cause, const char *format,
                        va_list arguments) G_GNUC_PRINTF(4, 0);

/* That word, or NULL. @error may be NULL. */
const char *qc_error_cause(const GError *error);
/* The message of any error as a phrase (common/phrase.h), to be stored or passed on. */
char *qc_error_phrase(const GError *error);
