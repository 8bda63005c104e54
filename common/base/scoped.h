/* Local variables that release what they hold when their block is left, by whichever return.
 * jansson's json_auto_t does the same for a json_t. A longjmp releases nothing, so a function that
 * calls into a scheme takes its memory from the scheme's context. */
#pragma once

#include <gmp.h>
#include <stdlib.h>

/* SCOPED(buffer_clear) struct buffer text = {0}; */
#define SCOPED(clear) __attribute__((cleanup(clear)))
/* SCOPED_MEMORY char *name = ...; for a block that is to be freed, or NULL. */
#define SCOPED_MEMORY SCOPED(scoped_free)

/* RATIONALS(gain, room); declares numbers that start at 0. */
#define RATIONALS(...)                          \
    SCOPED(scoped_mpq_clear) mpq_t __VA_ARGS__; \
    mpq_inits(__VA_ARGS__, NULL)
#define INTEGERS(...)                           \
    SCOPED(scoped_mpz_clear) mpz_t __VA_ARGS__; \
    mpz_inits(__VA_ARGS__, NULL)

static inline void scoped_free(void *pointer)
{
    free(*(void **)pointer);
}

static inline void scoped_mpq_clear(mpq_t *number)
{
    mpq_clear(*number);
}

static inline void scoped_mpz_clear(mpz_t *number)
{
    mpz_clear(*number);
}
