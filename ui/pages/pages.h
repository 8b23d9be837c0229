/* The window's pages. Each is a QcPage, and is made once the session is open. */
#pragma once

#include "ui/page.h"

#define QC_TYPE_SIGN_IN_PAGE (qc_sign_in_page_get_type())
G_DECLARE_FINAL_TYPE(QcSignInPage, qc_sign_in_page, QC, SIGN_IN_PAGE, AdwBin)
/* As if @badge had been scanned there. */
void qc_sign_in_page_offer(QcSignInPage *self, const char *badge);

#define QC_TYPE_START_PAGE (qc_start_page_get_type())
G_DECLARE_FINAL_TYPE(QcStartPage, qc_start_page, QC, START_PAGE, AdwBin)
void qc_start_page_select(QcStartPage *self, const char *lot_id);

#define QC_TYPE_TEST_PAGE (qc_test_page_get_type())
G_DECLARE_FINAL_TYPE(QcTestPage, qc_test_page, QC, TEST_PAGE, AdwBin)

#define QC_TYPE_LOTS_PAGE (qc_lots_page_get_type())
G_DECLARE_FINAL_TYPE(QcLotsPage, qc_lots_page, QC, LOTS_PAGE, AdwBin)

#define QC_TYPE_PROCESS_PAGE (qc_process_page_get_type())
G_DECLARE_FINAL_TYPE(QcProcessPage, qc_process_page, QC, PROCESS_PAGE, AdwBin)

#define QC_TYPE_SUPPLIERS_PAGE (qc_suppliers_page_get_type())
G_DECLARE_FINAL_TYPE(QcSuppliersPage, qc_suppliers_page, QC, SUPPLIERS_PAGE, AdwBin)

#define QC_TYPE_PLANT_PAGE (qc_plant_page_get_type())
G_DECLARE_FINAL_TYPE(QcPlantPage, qc_plant_page, QC, PLANT_PAGE, AdwBin)

#define QC_TYPE_SETUP_PAGE (qc_setup_page_get_type())
G_DECLARE_FINAL_TYPE(QcSetupPage, qc_setup_page, QC, SETUP_PAGE, AdwBin)
/* As qc_editor_pane_unsaved(). */
char *qc_setup_page_unsaved(QcSetupPage *self);
