/* The kinds of error on the wire. Each has a code, by which programs tell it from the others, and
 * an HTTP status, which several may share. */
#pragma once

#include "common/base/error.h"

const char *error_code_of(enum error_kind kind);
unsigned http_status_of(enum error_kind kind);
/* Goes by the status where the code is unknown, as it is if the other side is an older release and
 * sends none, or a newer one. Gives ERROR_FAILED if the status is unknown too. */
enum error_kind error_kind_of(const char *code, unsigned status);
