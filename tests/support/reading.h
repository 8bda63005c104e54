/* For the tests of the instance readers. */
#pragma once

#include "server/formats/read.h"

struct sample {
    const char *text;
    /* For a file that is read: "CAPACITY | SIZE:VALUE ...". Else a part of the message. */
    const char *expected;
    struct read_options options;
};

/* "CAPACITY | SIZE:VALUE ...", for the caller to free. */
char *test_describe(const struct instance *instance);

/* The file's one instance, for the caller to free; NULL on error. */
struct instance *test_parse(const char *bytes, size_t length, const struct read_options *options,
                            struct error *error);

void check_read(const char *bytes, size_t length, const struct sample *sample);
void check_refused(const char *bytes, size_t length, const struct sample *sample,
                   enum error_kind kind);

/* Fails the test if the sample is refused. */
struct reading reading_of(const struct sample *sample);
void check_format(const struct sample *sample, const char *format);
/* The sample reads under each --format that this message, its refusal, proposes. */
void check_flags_work(const struct sample *sample, const char *message);

/* Each is read, and `expected` is a part of its notes, or is "" where it must have none. */
void check_all_noted(const struct sample *samples);
/* All lists end with a zeroed sample. */
void check_all_read(const struct sample *samples);
void check_all_refused(const struct sample *samples, enum error_kind kind);
