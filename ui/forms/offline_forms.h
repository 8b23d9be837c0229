/* A supervisor's permit to test while the MES does not answer. */
#pragma once

void qc_form_allow_offline(void);
void qc_form_end_offline(void);
