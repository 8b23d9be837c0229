/* The list of keys that F1 shows. */
#pragma once

void qc_form_keys(void);
