/* One defect class of a lot: how much of its sample is done, and its count against the number
 * that rejects. */
#pragma once

#include "db/lots/lot.h"

#include <adwaita.h>

#define QC_TYPE_CLASS_METER (qc_class_meter_get_type())
G_DECLARE_FINAL_TYPE(QcClassMeter, qc_class_meter, QC, CLASS_METER, AdwBin)

void qc_class_meter_show(QcClassMeter *self, const QcLot *lot, QcDefectGrade severity);
