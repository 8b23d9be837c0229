/* Reading back what qc_record_write_json() wrote. */
#pragma once

#include "common/json_reader.h"
#include "tests_seq/record/record.h"

/* Verdict, calibration, measurements, defects and steps come back. NULL if @object is no record. */
QcRecord *qc_record_read_json(JsonObject *object);
