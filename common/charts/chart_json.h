/* A chart for a web page. draw.js describes its members. */
#pragma once

#include "common/charts/chart.h"

#include <jansson.h>

json_t *chart_to_json(const struct chart *chart);
