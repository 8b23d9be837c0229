/* Runs the app's background sender, without the window, until standard input ends.
 *
 *     stay_present DB STATION_FILE */
#include <stdio.h>

#include "reports/mes/sender.h"
#include "station/settings.h"

int main(int argc, char **argv)
{
    g_assert_cmpint(argc, ==, 3);
    g_autoptr(GError) error = NULL;
    g_autoptr(QcSettings) settings = qc_settings_load(argv[2], NULL, &error);
    g_assert_no_error(error);
    QcSender *sender = qc_sender_start(argv[1], settings->mes, NULL, NULL);
    while (getchar() != EOF)
        continue;
    qc_sender_stop(sender);
    return 0;
}
