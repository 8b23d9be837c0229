/* What a scanner read off a supplier's label, split into fields. Nothing here needs a database. */
#pragma once

#include "common/error.h"

#define QC_SCAN_LIMIT_BYTES 4096

/* The control characters of ISO/IEC 15434. */
#define QC_SCAN_GS '\x1D'
#define QC_SCAN_RS '\x1E'
#define QC_SCAN_EOT '\x04'

typedef enum { QC_SCAN_PLAIN, QC_SCAN_ECIA, QC_SCAN_GS1, QC_SCAN_LCSC, QC_SCAN_TME } QcScanFormat;
extern const char *const qc_scan_format_names[];

typedef enum {
    QC_SCAN_PART,          /* the maker's number */
    QC_SCAN_CUSTOMER_PART, /* the next three are other names of the same part */
    QC_SCAN_SELLER_PART,
    QC_SCAN_GTIN,
    QC_SCAN_LOT,
    QC_SCAN_QUANTITY,
    QC_SCAN_ORDER,        /* the buyer's */
    QC_SCAN_SELLER_ORDER, /* stands in where there is none */
    QC_SCAN_INVOICE,
    QC_SCAN_PACKING_LIST,
    QC_SCAN_DATE_CODE,
    QC_SCAN_SERIAL,
    QC_SCAN_PACKAGE, /* the box's own number */
    QC_SCAN_FIELD_COUNT,
} QcScanField;

typedef struct {
    QcScanFormat format;
    char *text; /* without the scanner's mark; the separators are GS and RS, however they came */
    char *fields[QC_SCAN_FIELD_COUNT]; /* NULL where the label has none */
    guint quantity;                    /* 0 for none */
    /* Plain text that starts with P, K or S. So do many lot names, so it is a field only where the
     * caller has other grounds to think so. */
    gboolean doubtful;
    /* Of a whole label: equal for two scans of one box, however they were sent. Else NULL. */
    char *box;
} QcScan;

/* Text that is no label is a plain scan: one field with its identifier, or else a lot's name. A
 * label that cannot be split safely is an error that says how to set the scanner. */
QcScan *qc_scan_parse(const char *text, GError **error);
void qc_scan_free(QcScan *scan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(QcScan, qc_scan_free)

/* Neither a label, sound or damaged, nor a field with an identifier that is beyond doubt. */
gboolean qc_scan_is_bare(const char *text);

/* The buyer's order, else the seller's; the invoice, else the packing list. NULL for none. */
const char *qc_scan_order(const QcScan *scan);
const char *qc_scan_receipt(const QcScan *scan);
/* The part's numbers, the maker's first, in a NULL-terminated array of borrowed strings. */
const char **qc_scan_part_numbers(const QcScan *scan);
