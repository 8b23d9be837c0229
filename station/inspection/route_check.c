#include "station/inspection/route_check.h"

#include "reports/mes/unit_check.h"
#include "station/inspection/offline.h"

#include <glib/gi18n.h>

#define TRIAL_NAME "OLEDQC-DOCTOR"

static gboolean go_on_offline(QcStation *station, const char *serial, const QcUnitAnswer *answer,
                              char **offline, GError **error)
{
    g_autoptr(QcOfflinePermit) permit = NULL;
    if (!qc_offline_in_force(station, &permit, error))
        return FALSE;
    if (!permit)
        return qc_fail_because(error, QC_ERROR_NETWORK, QC_CAUSE_MES_NO_ANSWER,
                               _("%s was not tested, for want of a clear answer from the MES (%s). "
                                 "A supervisor can allow working offline."),
                               serial, answer->reason ? answer->reason : "-");
    *offline = g_steal_pointer(&permit->id);
    return TRUE;
}

gboolean qc_route_check(QcStation *station, const QcRequest *request, char **offline,
                        GError **error)
{
    const QcSettings *settings = qc_station_settings(station);
    QcUnitQuestion question = { .serial = request->serial,
                                .module = request->profile->id,
                                .lot = request->lot,
                                .station = settings->name,
                                .simulated = settings->simulated };
    g_auto(QcUnitAnswer) answer = { 0 };
    qc_mes_ask_unit(settings->mes->check, &question, request->stop, &answer);
    if (answer.verdict == QC_UNIT_REFUSED)
        return qc_fail_because(error, QC_ERROR_REFUSED, QC_CAUSE_MES_REFUSED,
                               _("the MES refuses %s: %s"), request->serial,
                               answer.reason && *answer.reason ? answer.reason
                                                               : _("it gives no reason"));
    if (g_cancellable_is_cancelled(request->stop))
        return qc_fail_because(error, QC_ERROR_ABORTED, "stopped",
                               _("%s was not tested: stopped while the MES was asked"),
                               request->serial);
    return answer.verdict == QC_UNIT_ALLOWED ||
           go_on_offline(station, request->serial, &answer, offline, error);
}

QcHealth qc_route_check_try(const QcSettings *settings, char **finding, const char **remedy)
{
    const QcMesSettings *check = settings->mes->check;
    QcUnitQuestion question = {
        .serial = TRIAL_NAME, .module = TRIAL_NAME, .station = settings->name, .simulated = TRUE
    };
    g_auto(QcUnitAnswer) answer = { 0 };
    qc_mes_ask_unit(check, &question, NULL, &answer);
    *remedy = answer.remedy;
    if (answer.verdict == QC_UNIT_NO_ANSWER) {
        *finding = g_strdup_printf(_("%s gives no clear answer: %s"), check->shown_url,
                                   answer.reason ? answer.reason : "-");
        return QC_HEALTH_FAULT;
    }
    *finding = g_strdup_printf(answer.verdict == QC_UNIT_ALLOWED
                                   ? _("%s answers a trial question with yes")
                                   : _("%s answers a trial question with no"),
                               check->shown_url);
    return QC_HEALTH_OK;
}
