/* Tells a scanner from a typist by the rhythm of the keys. Times are the events' own, in
 * milliseconds, so a busy window does not change the answer. */
#pragma once

#include <glib.h>

#define QC_LONGEST_SCAN 512 /* bytes; the rest of a longer one is dropped, and the scan with it */

/* Characters with no pause between them. Start from { 0 }. */
typedef struct {
    char text[QC_LONGEST_SCAN + 8];
    guint length, count, quick_gaps;
    guint32 last_ms;
    gboolean after_scan;
} QcTyping;

typedef enum {
    QC_ENDING_KEY,    /* a person's Enter or Tab */
    QC_ENDING_SCAN,   /* ends a scan, which is in the text */
    QC_ENDING_SUFFIX, /* a scanner's second ending, or the end of a scan that is too long */
} QcEnding;

/* Whether a character at @time_ms would go on from the last one. */
gboolean qc_typing_continues(const QcTyping *typing, guint32 time_ms);
/* Whether a key at @time_ms is the scanner's. With @may_stall, also after a pause in mid-scan. */
gboolean qc_typing_is_scanning(const QcTyping *typing, guint32 time_ms, gboolean may_stall);
void qc_typing_add(QcTyping *typing, gunichar character, guint32 time_ms);
QcEnding qc_typing_end(QcTyping *typing, guint32 time_ms);
/* The next character starts afresh. */
void qc_typing_break(QcTyping *typing);
