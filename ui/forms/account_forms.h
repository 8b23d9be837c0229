#pragma once

#include "db/accounts.h"

void qc_form_add_account(void);
/* Keeps nothing of @account. */
void qc_form_edit_account(const QcAccount *account);
void qc_form_own_pin(void);
