/* An item on the wire: {"index":1,"size":"1/2","value":"3"} and a newline, in just that spelling.
 * jansson would spend more on such a line than the rest of a streamed step costs. */
#pragma once

#include "common/base/slice.h"
#include "common/instance/item.h"

/* In place of an item, after the last. */
#define ITEM_LINE_END "{\"end\":true}\n"

void item_line_append(struct buffer *text, const struct instance *instance, size_t index);
/* `line` ends with a newline or NUL, and is written over. */
bool item_line_parse(struct item *item, char *line, struct error *error);
/* Turns whole lines into a list with commas, of five integers for each item: its index, and the
 * numerators and denominators of its size and value. */
void item_lines_append_numbers(struct buffer *text, struct slice lines);
