#include "ui/typing.h"

/* Scanners send a key every 2 to 30 ms. A fast typist gets there for a pair, not for most keys. */
#define QUICK_MS 35
/* A wireless scanner may stall in mid-scan for a good part of this. */
#define PAUSE_MS 400
#define SUFFIX_MS 150

gboolean qc_typing_continues(const QcTyping *typing, guint32 time_ms)
{
    return typing->count > 0 && time_ms - typing->last_ms <= PAUSE_MS;
}

gboolean qc_typing_is_scanning(const QcTyping *typing, guint32 time_ms, gboolean may_stall)
{
    gboolean is_burst = typing->count > 2 && 2 * typing->quick_gaps > typing->count;
    if (typing->count == 0)
        return typing->after_scan && time_ms - typing->last_ms <= QUICK_MS;
    return time_ms - typing->last_ms <= (may_stall && is_burst ? PAUSE_MS : QUICK_MS);
}

void qc_typing_break(QcTyping *typing)
{
    typing->count = 0;
}

void qc_typing_add(QcTyping *typing, gunichar character, guint32 time_ms)
{
    if (!qc_typing_continues(typing, time_ms))
        *typing = (QcTyping){ 0 };
    else if (time_ms - typing->last_ms <= QUICK_MS)
        typing->quick_gaps++;
    if (typing->length <= QC_LONGEST_SCAN)
        typing->length += g_unichar_to_utf8(character, typing->text + typing->length);
    typing->count++;
    typing->last_ms = time_ms;
}

QcEnding qc_typing_end(QcTyping *typing, guint32 time_ms)
{
    guint32 gap_ms = time_ms - typing->last_ms;
    guint quick_gaps = typing->quick_gaps + (gap_ms <= QUICK_MS);
    gboolean is_scan = qc_typing_continues(typing, time_ms) && 2 * quick_gaps > typing->count;
    gboolean is_suffix = typing->after_scan && gap_ms <= SUFFIX_MS;
    typing->count = 0;
    typing->after_scan = is_scan || is_suffix;
    typing->last_ms = time_ms;
    if (is_scan && typing->length <= QC_LONGEST_SCAN)
        return QC_ENDING_SCAN;
    return typing->after_scan ? QC_ENDING_SUFFIX : QC_ENDING_KEY;
}
