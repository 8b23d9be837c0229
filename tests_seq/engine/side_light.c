#include "tests_seq/engine/side_light.h"

#include "tests_seq/engine/test_state.h"

#define LAMP_RISE_NS (2 * QC_MS)

gboolean qc_side_light_begin(QcTestContext *test, GError **error)
{
    QcTestState *state = test->state;
    if (!state->wants_glass || state->glass || !state->rig->camera ||
        !qc_fixture_has_side_light(state->fixture))
        return TRUE;
    if (!qc_fixture_set_side_light(state->fixture, TRUE, error))
        return FALSE;
    state->side_lit_ns = qc_context_now(test) + LAMP_RISE_NS;
    return TRUE;
}

static gboolean wait_until(gpointer test, gint64 time_ns, GError **error)
{
    return qc_context_wait_until(test, time_ns, error);
}

gboolean qc_side_light_end(QcTestContext *test, GError **error)
{
    QcTestState *state = test->state;
    if (!state->side_lit_ns)
        return TRUE;
    QcLiveHost host = { .wait_until = wait_until, .clock = state->clock, .data = test };
    QcLiveRequest request = { .camera = state->rig->camera,
                              .calibration = state->rig->calibration };
    state->glass = qc_live_take_glass(&host, &request, state->side_lit_ns, error);
    state->side_lit_ns = 0;
    return qc_fixture_set_side_light(state->fixture, FALSE, state->glass ? error : NULL) &&
           state->glass;
}

void qc_side_light_abandon(QcTestContext *test)
{
    QcTestState *state = test->state;
    if (state->side_lit_ns && qc_fixture_set_side_light(state->fixture, FALSE, NULL))
        state->side_lit_ns = 0;
}
