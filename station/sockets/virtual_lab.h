/* The virtual bench that a station file describes. */
#pragma once

#include "fixtures/virtual/bench.h"
#include "fixtures/wiring.h"

/* Adds to @config: on a lab bench, an instrument of the named model stands at each address. Where
 * none is named, it is a 2450, a 34461A, or for a supply with a multimeter or two rails, an
 * E36312A. */
QcVirtualBench *qc_virtual_bench_for(const QcWiring *wiring, QcVirtualConfig config);
