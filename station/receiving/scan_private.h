/* What the readers of each label format share. */
#pragma once

#include "station/receiving/scan.h"

/* Gives the field its value, unless that is empty or says "none". Two different values for one
 * field are an error. */
gboolean qc_scan_set(QcScan *scan, QcScanField field, const char *value, GError **error)
    QC_MUST_CHECK;
/* Fails because the separators are missing. @evidence is the text that shows it. */
gboolean qc_scan_refuse_unsplit(const char *evidence, GError **error);

/* A reader takes @scan->text if it is of its format, and then sets the format. */
typedef gboolean QcScanReader(QcScan *scan, GError **error);
QcScanReader qc_scan_read_ecia, qc_scan_read_lcsc, qc_scan_read_tme, qc_scan_read_single_field;
/* @marked: the scanner's symbology mark says that it is GS1. */
gboolean qc_scan_read_gs1(QcScan *scan, gboolean marked, GError **error);

/* One field of ECIA's kind, such as "1TA2611". One with an unknown identifier is passed over. */
gboolean qc_scan_set_identified(QcScan *scan, const char *field, GError **error) QC_MUST_CHECK;

/* @text with each stand-in for a control character put right, and full-width forms as ASCII. */
char *qc_scan_restore_keys(const char *text);
/* Refuses a label whose punctuation shows another keyboard layout or an input method. */
gboolean qc_scan_check_keyboard(const char *text, GError **error) QC_MUST_CHECK;
