/* The virtual bench's hands: what goes into the socket next. It hides itself on a real bench. */
#pragma once

#include <adwaita.h>

#define QC_TYPE_TRAINING_PANEL (qc_training_panel_get_type())
G_DECLARE_FINAL_TYPE(QcTrainingPanel, qc_training_panel, QC, TRAINING_PANEL, AdwBin)

/* Moves on to the next kind of module or fault. */
void qc_training_panel_step(void);
/* Opens the active socket's lid, and closes it a moment later. */
void qc_training_panel_move_lid(void);
