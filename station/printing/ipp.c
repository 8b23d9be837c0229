#include "station/printing/ipp.h"

#include <cups/cups.h>
#include <glib/gi18n.h>

#define CONNECT_MS 3000
#define ANSWER_US (10 * G_TIME_SPAN_SECOND)
#define GLANCE_S 0.2 /* between looks at the deadline and at Stop */
#define LONGEST_QUEUE_NAME 127

typedef struct {
    char uri[HTTP_MAX_URI], host[HTTP_MAX_HOST], resource[HTTP_MAX_URI];
    int port;
    http_encryption_t encryption;
} Place;

struct QcIpp {
    Place place;
    http_t *http;
    GCancellable *stop;
    int stopped; /* for libcups, while it connects */
    gint64 deadline_us;
    ipp_t *abilities;
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ipp_t, ippDelete)

static gboolean is_queue_name(const char *address)
{
    for (const char *p = address; *p; p++)
        if ((guchar)*p <= ' ' || strchr("/\\:?#'\"", *p))
            return FALSE;
    return strlen(address) <= LONGEST_QUEUE_NAME;
}

static gboolean read_uri(const char *address, Place *place)
{
    char scheme[16], user[256];
    if (httpSeparateURI(HTTP_URI_CODING_MOST, address, scheme, sizeof scheme, user, sizeof user,
                        place->host, sizeof place->host, &place->port, place->resource,
                        sizeof place->resource) < HTTP_URI_STATUS_OK)
        return FALSE;
    gboolean secure = g_str_equal(scheme, "ipps");
    place->encryption = secure ? HTTP_ENCRYPTION_ALWAYS : HTTP_ENCRYPTION_IF_REQUESTED;
    return (secure || g_str_equal(scheme, "ipp")) && place->host[0] && !user[0] &&
           g_strlcpy(place->uri, address, sizeof place->uri) < sizeof place->uri;
}

gboolean qc_ipp_is_address(const char *address)
{
    Place place;
    return is_queue_name(address) || read_uri(address, &place);
}

static void place_queue(const char *name, Place *place)
{
    g_strlcpy(place->host, cupsServer(), sizeof place->host);
    g_snprintf(place->resource, sizeof place->resource, "/printers/%s", name);
    place->port = ippPort();
    place->encryption = cupsEncryption();
    httpAssembleURI(HTTP_URI_CODING_ALL, place->uri, sizeof place->uri, "ipp", NULL, "localhost",
                    place->port, place->resource);
}

static int keep_waiting(http_t *http, void *data)
{
    const QcIpp *printer = data;
    return !g_cancellable_is_cancelled(printer->stop) &&
           g_get_monotonic_time() < printer->deadline_us;
}

/* By itself, libcups would ask on the terminal. */
static const char *no_password(const char *prompt, http_t *http, const char *method,
                               const char *resource, void *data)
{
    return NULL;
}

static ipp_t *new_request(QcIpp *printer, ipp_op_t operation)
{
    ipp_t *request = ippNewRequest(operation);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_URI, "printer-uri", NULL, printer->place.uri);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "requesting-user-name", NULL,
                 cupsUser());
    printer->deadline_us = g_get_monotonic_time() + ANSWER_US;
    return request;
}

/* @lasting: the statuses of the client-error class are the job's own fault. */
static gboolean check_answer(ipp_t *answer, gboolean lasting, GError **error)
{
    ipp_status_t status = answer ? ippGetStatusCode(answer) : cupsLastError();
    if (answer && status < IPP_STATUS_REDIRECTION_OTHER_SITE)
        return TRUE;
    if (!answer && (status < IPP_STATUS_ERROR_BAD_REQUEST || status >= IPP_STATUS_ERROR_INTERNAL))
        return qc_fail(error, QC_ERROR_NETWORK, _("the printer does not answer"));
    const char *reason = cupsLastErrorString();
    gboolean refused = lasting && answer && status < IPP_STATUS_ERROR_INTERNAL;
    return qc_fail(error, refused ? QC_ERROR_REFUSED : QC_ERROR_NETWORK,
                   _("the printer says: %.200s"), reason ? reason : ippErrorString(status));
}

static ipp_t *ask(QcIpp *printer, ipp_t *request, const char *const *names, int count)
{
    ippAddStrings(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes", count, NULL,
                  names);
    return cupsDoRequest(printer->http, request, printer->place.resource);
}

static void note_stop(GCancellable *stop, gpointer stopped)
{
    g_atomic_int_set((int *)stopped, 1);
}

QcIpp *qc_ipp_connect(const char *address, GCancellable *stop, GError **error)
{
    static const char *const abilities[] = { "document-format-supported", "printer-state-reasons" };
    g_autoptr(QcIpp) printer = g_new0(QcIpp, 1);
    Place *place = &printer->place;
    if (!read_uri(address, place))
        place_queue(address, place);
    printer->stop = stop;
    cupsSetPasswordCB2(no_password, NULL);
    gulong watch =
        stop ? g_cancellable_connect(stop, G_CALLBACK(note_stop), &printer->stopped, NULL) : 0;
    printer->http = httpConnect2(place->host, place->port, NULL, AF_UNSPEC, place->encryption, TRUE,
                                 CONNECT_MS, &printer->stopped);
    g_cancellable_disconnect(stop, watch);
    if (!printer->http) {
        qc_fail(error, QC_ERROR_NETWORK, _("the printer %s cannot be reached; check that it is on"),
                address);
        return NULL;
    }
    httpSetTimeout(printer->http, GLANCE_S, keep_waiting, printer);
    printer->abilities = ask(printer, new_request(printer, IPP_OP_GET_PRINTER_ATTRIBUTES),
                             abilities, G_N_ELEMENTS(abilities));
    return check_answer(printer->abilities, FALSE, error) ? g_steal_pointer(&printer) : NULL;
}

void qc_ipp_free(QcIpp *printer)
{
    ippDelete(printer->abilities);
    httpClose(printer->http);
    g_free(printer);
}

static const char *choose_format(const QcIpp *printer, gboolean is_zpl)
{
    static const char *const for_zpl[] = { "application/vnd.zebra-zpl", CUPS_FORMAT_RAW,
                                           CUPS_FORMAT_AUTO };
    ipp_attribute_t *known =
        ippFindAttribute(printer->abilities, "document-format-supported", IPP_TAG_MIMETYPE);
    for (gsize i = 0; is_zpl && i < G_N_ELEMENTS(for_zpl); i++)
        if (ippContainsString(known, for_zpl[i]))
            return for_zpl[i];
    return is_zpl ? for_zpl[0] : CUPS_FORMAT_PDF;
}

gboolean qc_ipp_print(QcIpp *printer, const char *name, GBytes *document, gboolean is_zpl, int *job,
                      GError **error)
{
    gsize size = 0;
    const char *bytes = g_bytes_get_data(document, &size);
    const char *resource = printer->place.resource;
    g_autoptr(ipp_t) request = new_request(printer, IPP_OP_PRINT_JOB);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_NAME, "job-name", NULL, name);
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_MIMETYPE, "document-format", NULL,
                 choose_format(printer, is_zpl));
    if (cupsSendRequest(printer->http, request, resource, ippLength(request) + size) ==
        HTTP_STATUS_CONTINUE)
        cupsWriteRequestData(printer->http, bytes, size);
    g_autoptr(ipp_t) answer = cupsGetResponse(printer->http, resource);
    *job = ippGetInteger(ippFindAttribute(answer, "job-id", IPP_TAG_INTEGER), 0);
    return check_answer(answer, TRUE, error);
}

/* Such as "media-empty-error"; NULL if the printer has nothing worse than a warning. */
static const char *hindrance(const QcIpp *printer)
{
    ipp_attribute_t *reasons =
        ippFindAttribute(printer->abilities, "printer-state-reasons", IPP_TAG_KEYWORD);
    for (int i = 0; i < ippGetCount(reasons); i++) {
        const char *reason = ippGetString(reasons, i, NULL);
        if (!g_str_equal(reason, "none") && !g_str_has_suffix(reason, "-warning") &&
            !g_str_has_suffix(reason, "-report"))
            return reason;
    }
    return NULL;
}

gboolean qc_ipp_check_job(QcIpp *printer, const char *name, int job, gboolean *printed,
                          GError **error)
{
    static const char *const wanted[] = { "job-state", "job-name" };
    ipp_t *request = new_request(printer, IPP_OP_GET_JOB_ATTRIBUTES);
    ippAddInteger(request, IPP_TAG_OPERATION, IPP_TAG_INTEGER, "job-id", job);
    g_autoptr(ipp_t) answer = ask(printer, request, wanted, G_N_ELEMENTS(wanted));
    /* A printer that was switched off numbers its jobs from 1 again. */
    const char *found = ippGetString(ippFindAttribute(answer, "job-name", IPP_TAG_ZERO), 0, NULL);
    if (answer && (ippGetStatusCode(answer) == IPP_STATUS_ERROR_NOT_FOUND ||
                   (found && !g_str_equal(found, name))))
        return qc_fail(error, QC_ERROR_REFUSED,
                       _("the printer has forgotten this label; see whether it came out"));
    if (!check_answer(answer, FALSE, error))
        return FALSE;
    int state = ippGetInteger(ippFindAttribute(answer, "job-state", IPP_TAG_ENUM), 0);
    *printed = state == IPP_JSTATE_COMPLETED;
    if (state == IPP_JSTATE_CANCELED || state == IPP_JSTATE_ABORTED)
        return qc_fail(error, QC_ERROR_REFUSED, _("the printer gave this label up"));
    return *printed || !hindrance(printer) ||
           qc_fail(error, QC_ERROR_NETWORK, _("the printer says: %.200s"), hindrance(printer));
}
