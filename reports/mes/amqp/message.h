/* A CFX envelope as an AMQP message, in the form that the CFX SDK sends and expects. */
#pragma once

#include <proton/engine.h>

#include "reports/formats/cfx_envelope.h"

/* Hands @envelope to @sender, unsettled. @reply_to is NULL, except in a request that awaits its
 * answer. */
pn_delivery_t *qc_amqp_put(pn_link_t *sender, const QcCfxEnvelope *envelope, gboolean gzip,
                           const char *reply_to);
/* The body of @delivery, which is its link's current one. It is empty if it cannot be decoded. */
GBytes *qc_amqp_take(pn_delivery_t *delivery, gboolean *gzipped);
