/* What to do about the faults that several transports meet. Pass each through _(). */
#pragma once

#include <glib/gi18n.h>

#define QC_REMEDY_LOGIN N_("Check the login in [mes], and that the account may deliver there.")
#define QC_REMEDY_CLIENT_CERT N_("Check client_cert, client_key and the key's password in [mes].")
#define QC_REMEDY_SECRET N_("Put the secret where [mes] says that it is.")
#define QC_REMEDY_REACH N_("Check the network, the url in [mes], and that the MES is running.")
#define QC_REMEDY_WAIT N_("The message will be sent again. If this lasts, check the MES.")
#define QC_REMEDY_REFUSAL N_("Mend what the MES objects to, then send the parked messages again.")
