/* The report as one HTML file that holds its data, its style and its scripts. */
#pragma once

#include "client/report/selection.h"
#include "common/base/buffer.h"

bool page_is_ours(const char *path);
/* The rows must have been merged. */
void page_append(struct buffer *page, const struct rows *rows, enum grouping grouping);
