/* Delivers the outbox in the background, with a thread and a database connection of its own. */
#pragma once

#include "reports/mes/dispatch.h"

typedef struct QcSender QcSender;

/* Runs in the main context that was the thread's default at qc_sender_start(), and never after
 * qc_sender_stop() has been called there. */
typedef void (*QcSenderChanged)(QcSender *sender, gpointer data);

/* Returns at once. Copies @settings; without a URL the state is QC_DISPATCH_OFF. @changed may be
 * NULL. To change the settings, stop the sender and start another. */
QcSender *qc_sender_start(const char *db_path, const QcMesSettings *settings,
                          QcSenderChanged changed, gpointer data);
/* Breaks off a transfer in hand, joins the thread and frees the sender. */
void qc_sender_stop(QcSender *sender);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcSender, qc_sender_stop)

/* The rest may be called on any thread, and wait for neither disk nor network. */

/* Says that something was queued. The sender also looks by itself every few seconds. */
void qc_sender_wake(QcSender *sender);
/* Tries at once, in spite of back-off or a pause. */
void qc_sender_send_now(QcSender *sender);
/* Replaces the contents of @status, which must be initialised. */
void qc_sender_status(QcSender *sender, QcDispatchStatus *status);
