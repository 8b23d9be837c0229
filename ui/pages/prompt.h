/* What the test screen says and offers, derived from the lot run's state in this one place. */
#pragma once

#include "ui/model/lot_run_model.h"
#include "ui/words.h"

typedef enum {
    QC_INTENT_NONE,
    QC_INTENT_BEGIN,
    QC_INTENT_CONFIRM_SEATED,
    QC_INTENT_REPEAT,
    QC_INTENT_DECLINE_REPEAT,
    QC_INTENT_SKIP_UNIT,
    QC_INTENT_SAME_UNIT,
    QC_INTENT_NEW_UNIT,
    QC_INTENT_SET_ASIDE,
    QC_INTENT_WORK_OFFLINE,
    QC_INTENT_CLEAN,
    QC_INTENT_FINDING,
    QC_INTENT_AMEND,
    QC_INTENT_PUT_ASIDE,
    QC_INTENT_LOOKS_RIGHT,
    QC_INTENT_DEFECT,
    QC_INTENT_READING,
    QC_INTENT_NO_READING,
    QC_INTENT_ANSWER_NO,
    QC_INTENT_PAUSE_LOT,
    QC_INTENT_RESUME_LOT,
    QC_INTENT_CLOSE_LOT,
    QC_INTENT_EXPORT_LOT,
    QC_INTENT_NEXT_LOT,
} QcIntent;

typedef struct {
    QcIntent intent;
    const char *label;
} QcChoice;

typedef struct {
    const char *action; /* the next thing to do, in a few words */
    char *detail;
    QcChoice first;  /* Space, Enter or the foot switch */
    QcChoice second; /* its intent decides its key */
} QcPrompt;

/* The one key that carries out @intent as a second choice, whatever the screen shows: F2 reports a
 * defect, F5 puts a reject aside, F7 pauses, F12 closes, and F6 is a question's other answer. */
guint qc_intent_key(QcIntent intent);
/* Whether the lot may be paused or closed, or its last check amended, at this moment. */
gboolean qc_intent_is_possible(QcIntent intent);

/* For the active socket. A lot must be in hand. */
QcPrompt qc_prompt_now(void);
void qc_prompt_clear(QcPrompt *prompt);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(QcPrompt, qc_prompt_clear)

QcBadge qc_badge_of_socket(const QcSocketState *socket);
/* What that badge is about: a serial, the lot's name, or "". */
const char *qc_prompt_subject(const QcSocketState *socket);
/* What must be said wherever it is shown, such as "visual checks only". */
void qc_prompt_append_remarks(const QcSocketState *socket, GString *text);
/* The next serial is scanned, so the last result could be taken for the new module's. */
gboolean qc_prompt_has_moved_on(const QcSocketState *socket);
