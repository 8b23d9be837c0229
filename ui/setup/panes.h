/* The parts of the set-up page. Each reads what it shows when it comes on screen. */
#pragma once

#include <adwaita.h>

#define QC_TYPE_BENCH_PANE (qc_bench_pane_get_type())
G_DECLARE_FINAL_TYPE(QcBenchPane, qc_bench_pane, QC, BENCH_PANE, AdwBin)

#define QC_TYPE_TRUST_PANE (qc_trust_pane_get_type())
G_DECLARE_FINAL_TYPE(QcTrustPane, qc_trust_pane, QC, TRUST_PANE, AdwBin)

#define QC_TYPE_CAMERA_PANE (qc_camera_pane_get_type())
G_DECLARE_FINAL_TYPE(QcCameraPane, qc_camera_pane, QC, CAMERA_PANE, AdwBin)

#define QC_TYPE_MODULES_PANE (qc_modules_pane_get_type())
G_DECLARE_FINAL_TYPE(QcModulesPane, qc_modules_pane, QC, MODULES_PANE, AdwBin)

#define QC_TYPE_RECIPES_PANE (qc_recipes_pane_get_type())
G_DECLARE_FINAL_TYPE(QcRecipesPane, qc_recipes_pane, QC, RECIPES_PANE, AdwBin)

#define QC_TYPE_EDITOR_PANE (qc_editor_pane_get_type())
G_DECLARE_FINAL_TYPE(QcEditorPane, qc_editor_pane, QC, EDITOR_PANE, AdwBin)
gboolean qc_editor_pane_key(QcEditorPane *self, guint keyval);
/* What it says of the file in hand, or NULL. */
const char *qc_editor_pane_headline(QcEditorPane *self);
/* The paths of the files with changes that are not saved, a line each; or NULL. */
char *qc_editor_pane_unsaved(QcEditorPane *self);

#define QC_TYPE_ACCOUNTS_PANE (qc_accounts_pane_get_type())
G_DECLARE_FINAL_TYPE(QcAccountsPane, qc_accounts_pane, QC, ACCOUNTS_PANE, AdwBin)

#define QC_TYPE_MES_PANE (qc_mes_pane_get_type())
G_DECLARE_FINAL_TYPE(QcMesPane, qc_mes_pane, QC, MES_PANE, AdwBin)

#define QC_TYPE_RECORDS_PANE (qc_records_pane_get_type())
G_DECLARE_FINAL_TYPE(QcRecordsPane, qc_records_pane, QC, RECORDS_PANE, AdwBin)
