/* What a build without Qpid Proton has in place of this folder. */
#include "reports/mes/transport.h"

const QcTransportOps qc_amqp_transport = {
    .absence = "this oledqc was built without AMQP, which needs Qpid Proton and -Damqp=enabled",
};
