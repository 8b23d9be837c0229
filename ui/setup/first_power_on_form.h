/* The first power-on: pick a bench and a bridge, see the wiring, and have it checked. */
#pragma once

#include "station/first_power_on.h"

/* @chosen is called once the form has closed, and takes @settings: the station's own if they are of
 * that bench and bridge, or else a draft. */
void qc_form_first_power_on(void (*chosen)(gpointer data, QcSettings *settings), gpointer data);
