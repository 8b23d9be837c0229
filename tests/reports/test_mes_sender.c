/* The background sender and the doctor's check, with a drop folder or a silent socket as the MES.
 */
#include <glib/gstdio.h>
#include <string.h>

#include "db/outbox/outbox_queue.h"
#include "reports/mes/mes_check.h"
#include "reports/mes/sender.h"
#include "station/lots/lot_units.h"
#include "tests/support/made_up_unit.h"
#include "tests/support/paths.h"

typedef struct {
    char *folder;
    QcSettings *settings;
    QcStation *station;
    QcDb *db;
    QcDispatchStatus status;
} Shop;

static void open_shop(Shop *shop, const char *url, const char *more_keys)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *db_path = qc_test_scratch_file("shop.db", NULL);
    shop->folder = qc_test_scratch_file("drop", NULL);
    g_autofree char *text = g_strdup_printf("[mes]\nurl = %s\nallow_simulated = yes\n%s",
                                            url ? url : shop->folder, more_keys);
    shop->settings = qc_settings_parse("station.ini", text, &error);
    g_assert_no_error(error);
    shop->station = qc_station_open(shop->settings, db_path, &error);
    g_assert_no_error(error);
    shop->db = qc_station_db(shop->station);
}

static void close_shop(Shop *shop)
{
    qc_dispatch_status_clear(&shop->status);
    qc_station_free(shop->station);
    qc_settings_unref(shop->settings);
    g_free(shop->folder);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Shop, close_shop)

static void store_unit(Shop *shop)
{
    g_autoptr(QcRecord) record = qc_test_made_up_unit("S1", 'p');
    g_assert_true(qc_unit_store(shop->station, NULL, record, NULL, NULL));
}

static void on_changed(QcSender *sender, gpointer shop)
{
    qc_sender_status(sender, &((Shop *)shop)->status);
}

static QcSender *start_sender(Shop *shop)
{
    return qc_sender_start(qc_db_path(shop->db), shop->settings->mes, on_changed, shop);
}

static void await_status(Shop *shop, QcDispatchState state, guint delivered)
{
    while (shop->status.state != state || shop->status.delivered != delivered)
        g_main_context_iteration(NULL, TRUE);
}

static void test_sender_recovers_by_itself(void)
{
    g_auto(Shop) shop = { 0 };
    open_shop(&shop, NULL, "");
    store_unit(&shop);
    g_autoptr(QcSender) sender = start_sender(&shop);
    await_status(&shop, QC_DISPATCH_RETRYING, 0);
    g_assert_nonnull(strstr(shop.status.problem, "drop"));
    g_assert_cmpint(g_mkdir(shop.folder, 0700), ==, 0);
    await_status(&shop, QC_DISPATCH_IDLE, 1);
    g_assert_null(shop.status.problem);

    store_unit(&shop);
    qc_sender_wake(sender);
    await_status(&shop, QC_DISPATCH_IDLE, 2);
}

static guint deliver(Shop *shop, gboolean now)
{
    qc_dispatch_status_clear(&shop->status);
    g_assert_true(qc_dispatch(shop->db, shop->settings->mes, &(QcDispatchOptions){ .now = now },
                              &shop->status, NULL));
    return shop->status.delivered;
}

static void back_off_for(Shop *shop, gint64 span_us)
{
    QcRoute route = { .failures = 10, .due_us = g_get_real_time() + span_us };
    g_assert_true(qc_db_outbox_save_route(shop->db, &route, NULL));
}

static void test_backoff_holds_unless_overruled_or_the_clock_went_back(void)
{
    g_auto(Shop) shop = { 0 };
    open_shop(&shop, NULL, "");
    g_assert_cmpint(g_mkdir(shop.folder, 0700), ==, 0);
    store_unit(&shop);
    back_off_for(&shop, 10 * G_TIME_SPAN_MINUTE);
    g_assert_cmpuint(deliver(&shop, FALSE), ==, 0);
    g_assert_cmpuint(deliver(&shop, TRUE), ==, 1);
    store_unit(&shop);
    back_off_for(&shop, G_TIME_SPAN_DAY);
    g_assert_cmpuint(deliver(&shop, FALSE), ==, 1);
}

static GSocket *listen_on_loopback(char **url)
{
    GSocket *socket = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocketAddress) wanted = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_assert_true(g_socket_bind(socket, wanted, FALSE, NULL) && g_socket_listen(socket, NULL));
    g_autoptr(GSocketAddress) address = g_socket_get_local_address(socket, NULL);
    *url = g_strdup_printf("http://127.0.0.1:%u/",
                           g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(address)));
    return socket;
}

/* With a timeout of an hour, this ends only if stopping breaks the transfer off. */
static void test_stop_does_not_wait_for_a_silent_server(void)
{
    g_autofree char *url = NULL;
    g_autoptr(GSocket) server = listen_on_loopback(&url);
    g_auto(Shop) shop = { 0 };
    open_shop(&shop, url, "timeout = 1 h\n");
    store_unit(&shop);
    QcSender *sender = start_sender(&shop);
    g_autoptr(GSocket) connection = g_socket_accept(server, NULL, NULL);
    g_assert_true(g_socket_condition_wait(connection, G_IO_IN, NULL, NULL));
    store_unit(&shop);
    qc_sender_stop(sender);

    QcOutboxCounts counts = { 0 };
    g_assert_true(qc_db_outbox_count(shop.db, &counts, NULL));
    g_assert_cmpuint(counts.waiting, ==, 2);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    g_assert_cmpint(shop.status.state, ==, QC_DISPATCH_OFF); /* no notice comes after the stop */
}

static void assert_worst_finding(Shop *shop, QcHealth health, const char *remedy_word)
{
    g_autoptr(GPtrArray) findings = qc_mes_check(shop->settings->mes, shop->db, TRUE, NULL);
    const QcMesFinding *worst = findings->pdata[0];
    for (guint i = 1; i < findings->len; i++)
        if (((QcMesFinding *)findings->pdata[i])->health > worst->health)
            worst = findings->pdata[i];
    g_assert_cmpint(worst->health, ==, health);
    g_assert_true(remedy_word ? strstr(worst->remedy, remedy_word) != NULL : !worst->remedy);
}

static void test_check_follows_folder_and_queue(void)
{
    g_auto(Shop) shop = { 0 };
    open_shop(&shop, NULL, "");
    assert_worst_finding(&shop, QC_HEALTH_FAULT, "mounted");
    g_assert_cmpint(g_mkdir(shop.folder, 0700), ==, 0);
    assert_worst_finding(&shop, QC_HEALTH_OK, NULL);
    shop.settings->mes->allow_simulated = FALSE;
    assert_worst_finding(&shop, QC_HEALTH_WARNING, "allow_simulated");
    store_unit(&shop);
    QcMessage parked = { .number = 1, .state = QC_MESSAGE_PARKED };
    g_assert_true(qc_db_outbox_mark(shop.db, &parked, 1, 0, NULL));
    assert_worst_finding(&shop, QC_HEALTH_FAULT, "resend --parked");
}

static void test_check_follows_secret_and_server(void)
{
    g_autofree char *url = NULL;
    g_autoptr(GSocket) server = listen_on_loopback(&url);
    g_autofree char *token = qc_test_scratch_file("token", NULL);
    g_autofree char *keys = g_strdup_printf("token_file = %s\n", token);
    g_auto(Shop) shop = { 0 };
    open_shop(&shop, url, keys);
    assert_worst_finding(&shop, QC_HEALTH_FAULT, "Put the file there");
    g_assert_true(g_file_set_contents(token, "\n", -1, NULL));
    assert_worst_finding(&shop, QC_HEALTH_FAULT, "Put the secret");
    g_assert_true(g_file_set_contents(token, "abc\n", -1, NULL));
    g_assert_true(g_socket_close(server, NULL));
    assert_worst_finding(&shop, QC_HEALTH_FAULT, "Check the network");
}

int main(int argc, char **argv)
{
    qc_test_init(&argc, &argv);
    g_test_add_func("/sender/recovers", test_sender_recovers_by_itself);
    g_test_add_func("/sender/backoff", test_backoff_holds_unless_overruled_or_the_clock_went_back);
    g_test_add_func("/sender/stop", test_stop_does_not_wait_for_a_silent_server);
    g_test_add_func("/check/folder-and-queue", test_check_follows_folder_and_queue);
    g_test_add_func("/check/secret-and-server", test_check_follows_secret_and_server);
    return g_test_run();
}
