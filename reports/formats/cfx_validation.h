/* CFX's question whether a unit may be worked on, and its answer. */
#pragma once

#include "reports/formats/cfx_envelope.h"

/* An answer may be this large, packed or unpacked. */
#define QC_CFX_LARGEST_ANSWER ((gsize)256 * 1024)

/* A ValidateUnitsRequest from the handle @source to the handle @target. */
GBytes *qc_cfx_validation_request(const char *source, const char *target, const char *request_id,
                                  const char *serial);

typedef enum {
    QC_CFX_UNCLEAR,
    QC_CFX_OTHER_REQUEST, /* it answers another request */
    QC_CFX_REFUSED,
    QC_CFX_ALLOWED,
} QcCfxVerdict;

/* Reads the @body of any message. A unit is allowed only if the request succeeded, every verdict is
 * Passed, and one of them names @serial. Sets @words to the peer's reason or to what is unclear, or
 * to NULL; they may hold anything that the peer sent. */
QcCfxVerdict qc_cfx_read_validation(GBytes *body, gboolean gzipped, const char *request_id,
                                    const char *serial, char **words);
