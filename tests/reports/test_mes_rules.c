/* The rules of delivery that need no database: settings, outcomes, back-off, names and text. */
#include <libxml/parser.h>
#include <string.h>

#include "reports/formats/writer.h"
#include "reports/formats/xml_text.h"
#include "reports/mes/dispatch.h"
#include "reports/mes/secrets.h"
#include "reports/mes/send_outcome.h"
#include "tests/support/paths.h"

static QcMesSettings *read_settings(const char *lines, GError **error)
{
    g_autofree char *text = g_strconcat("[mes]\n", lines, NULL);
    g_autoptr(QcIni) ini = qc_ini_parse("/etc/qc/station.ini", text, NULL);
    return qc_mes_settings_read(ini, error);
}

static void test_paths_start_at_the_station_file(void)
{
    g_autoptr(QcMesSettings) settings =
        read_settings("url = https://127.0.0.1/in?key=abc\ntoken_file = keys/token\n", NULL);
    g_assert_cmpstr(settings->token.file, ==, "/etc/qc/keys/token");
    g_assert_cmpstr(settings->shown_url, ==, "https://127.0.0.1/in");
    g_assert_false(settings->allow_simulated);
    g_assert_true(qc_mes_settings_set_url(settings, "https://127.0.0.1:443/other", NULL));
    g_assert_nonnull(settings->token.file);
    g_assert_true(qc_mes_settings_set_url(settings, "http://127.0.0.1:443/other", NULL));
    g_assert_null(settings->token.file);
}

static void test_check_url_is_shown_no_other_servers_login(void)
{
    static const struct {
        const char *lines;
        gboolean url_has_token, check_has_token;
    } cases[] = {
        { "url = https://127.0.0.1/in", TRUE, TRUE },
        { "url = https://127.0.0.1:8443/in", TRUE, FALSE },
        { "url = file:///in", FALSE, TRUE },
        { "url = https://127.0.0.1/in\ncheck_user = qc\ncheck_password_env = P", TRUE, FALSE },
        { "", TRUE, TRUE },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *lines =
            g_strconcat("check_url = https://127.0.0.1/may\ntoken_env = T\nca_file = ca\n",
                        cases[i].lines, NULL);
        g_autoptr(QcMesSettings) read = read_settings(lines, NULL);
        g_autoptr(QcMesSettings) settings = qc_mes_settings_copy(read);
        g_assert_cmpint(settings->token.env != NULL, ==, cases[i].url_has_token);
        g_assert_cmpint(settings->check->token.env != NULL, ==, cases[i].check_has_token);
        g_assert_cmpstr(settings->check->ca_file, ==, "/etc/qc/ca");
        g_assert_true(qc_mes_settings_set_url(settings, "https://127.0.0.2/", NULL));
        g_assert_null(settings->token.env);
    }
}

static void test_bad_settings_name_line_and_cause_but_no_secret(void)
{
    static const char *const cases[][2] = {
        { "url = ftp://127.0.0.1/", ":2: *must be http*" },
        { "url = https://qc:hunter2@127.0.0.1/", ":2: *holds a login*" },
        { "url = sftp://qc:hunter2@127.0.0.1/", ":2: *holds a login*" },
        { "url = file://server/share", ":2: *mount*" },
        { "url = http://127.0.0.1/\ntoken = hunter2", ":3: *use token_file or token_env*" },
        { "token_file = a\ntoken_env = B", ":3: *not both*" },
        { "token_env = hunter2!", ":2: *name of an environment variable*" },
        { "url = http://127.0.0.1/\nuser = qc", ":3: *needs user, and password*" },
        { "url = http://127.0.0.1/\nclient_cert = a", ":3: *no effect*" },
        { "url = sftp://127.0.0.1/in", ":2: *needs ssh_key*" },
        { "proxy = http://qc:hunter2@127.0.0.1", ":2: *proxy_user*" },
        { "check_url = file:///in", ":2: *cannot answer*" },
        { "check_url = http://127.0.0.1/\ncheck_password = hunter2", ":3: *check_password_file*" },
        { "url = amqp://127.0.0.1", ":2: *AMQP*" },
        { "url = amqp://127.0.0.1/cfx?password=hunter2", ":2: *AMQP*" },
        { "url = http://127.0.0.1/\ngzip = yes", ":3: *no effect*" },
        { "format = yaml", ":2: *b2mml*" },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *pattern = g_strconcat("*station.ini", cases[i][1], NULL);
        g_assert_null(read_settings(cases[i][0], &error));
        g_test_message("%s", error->message);
        g_assert_true(g_pattern_match_simple(pattern, error->message));
        g_assert_null(strstr(error->message, "hunter2"));
    }
}

static void test_status_table(void)
{
    static const struct {
        QcSendOutcome outcome;
        int statuses[8];
    } rows[] = {
        { QC_SEND_DELIVERED, { 200, 201, 202, 204 } },
        { QC_SEND_RETRY, { 408, 409, 500, 502, 503, 504 } },
        { QC_SEND_BUSY, { 425, 429 } },
        { QC_SEND_PAUSE, { 301, 302, 307, 308, 401, 403, 407 } },
        { QC_SEND_PAUSE, { 404, 405, 410, 511 } },
        { QC_SEND_PARK, { 400, 413, 417, 422 } },
    };
    for (gsize i = 0; i < G_N_ELEMENTS(rows); i++) {
        for (const int *status = rows[i].statuses; *status; status++) {
            QcSendResult result = { 0 };
            qc_send_judge_status(*status, &result);
            g_assert_cmpint(result.outcome, ==, rows[i].outcome);
        }
    }
}

static void test_backoff_doubles_to_ten_minutes(void)
{
    static const int seconds[] = { 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 600, 600 };
    for (guint i = 0; i < G_N_ELEMENTS(seconds); i++) {
        g_assert_cmpint(qc_backoff_us(i + 1, 0, 0), ==, seconds[i] * G_TIME_SPAN_SECOND);
        g_assert_cmpint(qc_backoff_us(i + 1, 0, 1), ==, seconds[i] * G_TIME_SPAN_SECOND * 3 / 4);
    }
    g_assert_cmpint(qc_backoff_us(G_MAXUINT, 0, 0), ==, 10 * G_TIME_SPAN_MINUTE);
    g_assert_cmpint(qc_backoff_us(1, 90, 1), ==, 90 * G_TIME_SPAN_SECOND);
}

static void test_no_cut_shows_part_of_a_secret(void)
{
    g_setenv("QC_TEST_TOKEN", "Z/Z\"Z+Z", TRUE);
    g_autoptr(QcMesSettings) settings = read_settings("token_env = QC_TEST_TOKEN", NULL);
    g_autoptr(QcSecrets) secrets = qc_secrets_load(settings, NULL);
    const char *answer = "a Z/Z\"Z+Z b Z\\/Z\\\"Z+Z c Z%2FZ%22Z%2BZ d Z/Z&quot;Z+Z";
    for (glong limit = 0; limit < 60; limit++) {
        g_autofree char *shown = qc_secrets_blank(secrets, answer, strlen(answer), limit);
        g_assert_null(strchr(shown, 'Z'));
    }
    g_setenv("QC_TEST_TOKEN", "a\r\nX-Injected: 1", TRUE);
    g_assert_null(qc_secrets_load(settings, NULL));
}

/* The value is Python's uuid5(NAMESPACE_URL, "oledqc:a/unit/json"). A change would send stored
 * events again under new keys. */
static void test_keys_never_change(void)
{
    g_assert_cmpstr(qc_derived_id("a", "unit/json").text, ==,
                    "efa55bca-7abf-570e-8475-f7fe66b10206");
}

static void test_times_read_back(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < 2000; i++) {
        gint64 time_ms = (gint64)g_rand_double_range(random, 1e9, 4e12);
        int offset_s = g_rand_int_range(random, -48, 57) * 900;
        g_autoptr(GDateTime) time =
            g_date_time_new_from_iso8601(qc_iso_time(time_ms * 1000, offset_s).text, NULL);
        g_assert_cmpint(g_date_time_to_unix(time) * 1000 + g_date_time_get_microsecond(time) / 1000,
                        ==, time_ms);
        g_assert_cmpint(g_date_time_get_utc_offset(time), ==, offset_s * G_TIME_SPAN_SECOND);
    }
}

static char *random_text(GRand *random, gboolean well_formed)
{
    static const char *const pieces[] = { "a",   "<",  ">",   "&", "\"", "'",    "/",
                                          "\\",  "..", "%41", " ", "\n", "\r",   "\t",
                                          "批",  "😀",  "]]>", ":", "\1", "\xff", "\xef\xbf\xbf",
                                          "\xe6" };
    GString *text = g_string_new(NULL);
    int choices = (int)G_N_ELEMENTS(pieces) - (well_formed ? 4 : 0);
    for (int count = g_rand_int_range(random, 1, 40); count > 0; count--)
        g_string_append(text, pieces[g_rand_int_range(random, 0, choices)]);
    return g_string_free(text, FALSE);
}

static void test_any_text_makes_well_formed_xml(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (int i = 0; i < 2000; i++) {
        g_autofree char *text = random_text(random, i % 2);
        g_autoptr(GString) xml = g_string_new("<a>");
        qc_xml_append_text(xml, text);
        g_string_append(xml, "</a>");
        xmlDoc *document = xmlReadMemory(xml->str, (int)xml->len, NULL, "UTF-8", XML_PARSE_NONET);
        g_assert_nonnull(document);
        xmlChar *content = xmlNodeGetContent(xmlDocGetRootElement(document));
        if (i % 2)
            g_assert_cmpstr((char *)content, ==, text);
        xmlFree(content);
        xmlFreeDoc(document);
    }
}

static void test_any_text_makes_a_safe_file_name(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int i = 0; i < 2000; i++) {
        g_autofree char *text = random_text(random, i % 2);
        g_autofree char *name = qc_file_name_part(text);
        g_autofree char *decoded = g_uri_unescape_string(name, NULL);
        g_assert_null(strpbrk(name, "/\\<>:\"|?* \t\r\n\1"));
        g_assert_null(strstr(name, ".."));
        g_assert_true(name[0] != '.' && strlen(name) <= 84 && g_utf8_validate(name, -1, NULL));
        if (i % 2 && !strchr(name, '~'))
            g_assert_cmpstr(decoded, ==, text);
    }
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/mes/settings/paths", test_paths_start_at_the_station_file);
    g_test_add_func("/mes/settings/refusals", test_bad_settings_name_line_and_cause_but_no_secret);
    g_test_add_func("/mes/status-table", test_status_table);
    g_test_add_func("/mes/backoff", test_backoff_doubles_to_ten_minutes);
    g_test_add_func("/mes/secrets", test_no_cut_shows_part_of_a_secret);
    g_test_add_func("/mes/keys", test_keys_never_change);
    g_test_add_func("/mes/times", test_times_read_back);
    g_test_add_func("/mes/xml-text", test_any_text_makes_well_formed_xml);
    g_test_add_func("/mes/file-names", test_any_text_makes_a_safe_file_name);
    g_test_add_func("/mes/check-login", test_check_url_is_shown_no_other_servers_login);
    return g_test_run();
}
