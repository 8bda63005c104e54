/* What a line of an instance file may be, other than data. */
#pragma once

#include "common/text/lines.h"

/* Just "", which is how pandas and Python write a missing number in a table of one column. */
bool line_is_missing_cell(struct slice line);
/* A line drawn in a table, such as "|---|:-:|" or "+====+". */
bool line_is_rule(struct slice line);
bool line_is_comment(struct slice line);
size_t count_words(struct slice line);

/* Passes over blank lines and comments, and trims the line of blanks and of a closing comment. */
bool lines_next_content(struct lines *lines);
