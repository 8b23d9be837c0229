/* Verdicts for the ear. Tones are played on a thread of their own, so a slow or missing sound
 * card holds nothing up. */
#pragma once

#include <glib.h>

typedef enum {
    QC_SOUND_PASS,  /* two short notes, rising */
    QC_SOUND_FAIL,  /* one long, low buzz */
    QC_SOUND_ERROR, /* a siren of four notes */
} QcSound;

typedef struct QcSpeaker QcSpeaker;

/* Follows the preferences "sound" (on or off) and "sound_sink" (a GStreamer description). */
QcSpeaker *qc_speaker_new(void);
void qc_speaker_free(QcSpeaker *speaker);
/* A sound that would have to queue behind others is dropped: a late one would mislead. */
void qc_speaker_play(QcSpeaker *speaker, QcSound sound);
