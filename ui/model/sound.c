#include "ui/model/sound.h"

#include "ui/model/preferences.h"

#include <gst/app/gstappsrc.h>
#include <math.h>

#define RATE_HZ 22050
#define FADE_SAMPLES 110.0
#define LONGEST_WAIT (3 * GST_SECOND)

struct QcSpeaker {
    GThreadPool *player;
};

typedef struct {
    guint hz, ms;
} Note;

static const Note tunes[][5] = {
    [QC_SOUND_PASS] = { { 1047, 80 }, { 1568, 140 } },
    [QC_SOUND_FAIL] = { { 196, 650 } },
    [QC_SOUND_ERROR] = { { 880, 160 }, { 587, 160 }, { 880, 160 }, { 587, 160 } },
};

static GstBuffer *synthesise(const Note *tune)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(gint16));
    for (const Note *note = tune; note->ms; note++) {
        guint count = note->ms * RATE_HZ / 1000;
        for (guint i = 0; i < count; i++) {
            double phase = 2 * G_PI * note->hz * i / RATE_HZ;
            double fade = MIN(1, MIN(i, count - i) / FADE_SAMPLES);
            /* The overtone carries a low note on a small loudspeaker. */
            gint16 sample = GINT16_TO_LE(14000 * fade * (sin(phase) + 0.4 * sin(3 * phase)));
            g_array_append_val(samples, sample);
        }
    }
    gsize size = samples->len * sizeof(gint16);
    GstBuffer *buffer = gst_buffer_new_wrapped(g_array_free(samples, FALSE), size);
    GST_BUFFER_PTS(buffer) = 0;
    return buffer;
}

static void play(gpointer tune, gpointer unused)
{
    g_autofree char *wanted = qc_preference_get("sound", "on");
    g_autofree char *sink = qc_preference_get("sound_sink", "autoaudiosink");
    if (!g_str_equal(wanted, "on") || !gst_init_check(NULL, NULL, NULL))
        return;
    g_autofree char *description = g_strdup_printf(
        "appsrc name=tune format=time caps=audio/x-raw,format=S16LE,layout=interleaved,"
        "channels=1,rate=%d ! audioconvert ! audioresample ! %s",
        RATE_HZ, sink);
    g_autoptr(GError) error = NULL;
    g_autoptr(GstElement) pipeline =
        gst_parse_launch_full(description, NULL, GST_PARSE_FLAG_FATAL_ERRORS, &error);
    if (!pipeline) {
        g_message("no sound: %s", error->message);
        return;
    }
    gst_object_ref_sink(pipeline);
    g_autoptr(GstElement) source = gst_bin_get_by_name(GST_BIN(pipeline), "tune");
    g_autoptr(GstBus) bus = gst_element_get_bus(pipeline);
    gst_element_set_state(pipeline, GST_STATE_PLAYING);
    gst_app_src_push_buffer(GST_APP_SRC(source), synthesise(tune));
    gst_app_src_end_of_stream(GST_APP_SRC(source));
    GstMessage *end =
        gst_bus_timed_pop_filtered(bus, LONGEST_WAIT, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);
    gst_clear_message(&end);
    gst_element_set_state(pipeline, GST_STATE_NULL);
}

QcSpeaker *qc_speaker_new(void)
{
    QcSpeaker *speaker = g_new0(QcSpeaker, 1);
    speaker->player = g_thread_pool_new(play, NULL, 1, FALSE, NULL);
    return speaker;
}

void qc_speaker_free(QcSpeaker *speaker)
{
    g_thread_pool_free(speaker->player, TRUE, TRUE);
    g_free(speaker);
}

void qc_speaker_play(QcSpeaker *speaker, QcSound sound)
{
    if (g_thread_pool_unprocessed(speaker->player) < 2)
        g_thread_pool_push(speaker->player, (gpointer)tunes[sound], NULL);
}
