/* Forms that change the station file. They keep its other lines, and save nothing that the station
 * would refuse to start with. */
#pragma once

void qc_form_mes_settings(void);
void qc_form_plant_settings(void);
void qc_form_station_settings(void);
