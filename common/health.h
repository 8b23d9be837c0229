/* How a check of the station came out, from best to worst. */
#pragma once

typedef enum { QC_HEALTH_OK, QC_HEALTH_WARNING, QC_HEALTH_FAULT } QcHealth;
