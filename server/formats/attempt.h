/* One try at reading a text in one way. */
#pragma once

#include "common/formats/format.h"
#include "server/formats/reader/proposals.h"
#include "server/formats/reading.h"

/* What the caller asked for, checked. */
struct read_request {
    const char *name, *format; /* as given; either may be NULL */
    struct hints hints;
    mpq_srcptr capacity; /* may be NULL */
    size_t pick;         /* 0 for none */
    bool all;
    bool trial; /* it only tests a proposed --format, and needs no capacity */
};

struct attempt {
    struct reading reading;         /* empty on error */
    bool lacks_capacity;            /* an error, unless the request is a trial */
    struct excerpt likely_capacity; /* empty unless the file has a number that could be it */
    bool passed_over;               /* some line was passed over */
    const struct format *format;    /* NULL if none was detected */
    struct error error;
    size_t error_line;          /* 0 for none */
    struct proposals proposals; /* what might mend the error */
};

bool attempt_read(struct attempt *attempt, struct slice text, const struct read_request *request);
