#include "common/game/context.h"

#include "common/base/memory.h"
#include "common/instance/number.h"

#include <setjmp.h>

/* A number or a block of memory. What is not used of it takes nothing from the heap. */
struct allocation {
    struct allocation *next;
    mpq_t number; /* an integer is its numerator */
    void *memory;
};

struct akp_context {
    const struct algorithm *algorithm;
    mpq_srcptr capacity;
    struct allocation *allocations;
    struct error *error;
    jmp_buf *escape; /* of the innermost context_try */
};

static struct allocation *allocate(akp_context *context)
{
    struct allocation *allocation = memory_new(1, sizeof *allocation);
    mpz_inits(mpq_numref(allocation->number), mpq_denref(allocation->number), NULL);
    allocation->next = context->allocations;
    return context->allocations = allocation;
}

static void free_allocations(akp_context *context)
{
    while (context->allocations) {
        SCOPED_MEMORY struct allocation *allocation = context->allocations;
        context->allocations = allocation->next;
        mpq_clear(allocation->number);
        free(allocation->memory);
    }
}

bool context_try(akp_context *context, context_body *body, void *argument)
{
    jmp_buf escape, *outer = context->escape;
    context->escape = &escape;
    if (setjmp(escape)) {
        context->escape = outer;
        return false;
    }
    body(context, argument);
    context->escape = outer;
    return true;
}

bool context_call(const struct algorithm *algorithm, mpq_srcptr capacity, context_body *body,
                  void *argument, struct error *error)
{
    akp_context context = {.algorithm = algorithm, .capacity = capacity, .error = error};
    bool returned = context_try(&context, body, argument);
    free_allocations(&context);
    return returned;
}

const struct algorithm *context_algorithm(const akp_context *context)
{
    return context->algorithm;
}

struct error *context_error(akp_context *context)
{
    return context->error;
}

void context_abandon(akp_context *context)
{
    longjmp(*context->escape, 1);
}

void context_blame(akp_context *context)
{
    error_prepend(context->error, "%s", algorithm_scheme(context->algorithm)->name);
    context_abandon(context);
}

void akp_fail(akp_context *context, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_vformat(context->error, ERROR_ILLEGAL, format, arguments);
    va_end(arguments);
    context_blame(context);
}

void context_admit(akp_context *context, mpq_ptr copy, mpq_srcptr number, const char *what)
{
    if (mpz_sgn(mpq_denref(number)) == 0)
        akp_fail(context, "it gives %s whose denominator is 0", what);
    /* mpq_set would take a negative denominator for a length. */
    mpq_set_num(copy, mpq_numref(number));
    mpq_set_den(copy, mpq_denref(number));
    mpq_canonicalize(copy);
}

void context_admit_ratio(akp_context *context, mpq_ptr copy, mpq_srcptr ratio)
{
    context_admit(context, copy, ratio, "a guarantee");
    if (mpq_cmp_ui(copy, 1, 1) < 0)
        akp_fail(context, "it claims the ratio %s, but a ratio is optimum / gain, and at least 1",
                 number_excerpt(copy).text);
}

mpq_srcptr akp_param(akp_context *context, const char *name)
{
    mpq_srcptr value = algorithm_param(context->algorithm, name);
    if (!value)
        akp_fail(context, "it asks for the parameter '%s', which it does not declare", name);
    return value;
}

mpq_srcptr akp_capacity(akp_context *context)
{
    return context->capacity;
}

const char *akp_variant(akp_context *context)
{
    return variant_name(algorithm_variant(context->algorithm));
}

mpq_srcptr akp_fee(akp_context *context)
{
    return algorithm_rules(context->algorithm)->fee;
}

mpq_ptr akp_rational(akp_context *context)
{
    mpq_ptr rational = allocate(context)->number;
    mpq_set_ui(rational, 0, 1);
    return rational;
}

mpz_ptr akp_integer(akp_context *context)
{
    return mpq_numref(allocate(context)->number);
}

void *akp_alloc(akp_context *context, size_t count, size_t size)
{
    struct allocation *allocation = allocate(context);
    allocation->memory = calloc(count ? count : 1, size ? size : 1);
    if (!allocation->memory)
        akp_fail(context, "there is no memory for %zu times %zu bytes", count, size);
    return allocation->memory;
}

mpq_ptr akp_share(akp_context *context, unsigned long numerator, unsigned long denominator)
{
    if (denominator == 0)
        akp_fail(context, "it asks for %lu/0 of the capacity", numerator);
    mpq_ptr share = akp_rational(context);
    number_set_fraction(share, numerator, denominator);
    mpq_mul(share, share, context->capacity);
    return share;
}

void akp_copies(mpz_ptr copies, mpq_srcptr room, mpq_srcptr size)
{
    if (mpq_sgn(size) == 0)
        mpz_set_ui(copies, 0);
    else
        number_copies(copies, room, size);
}

void akp_times(mpq_ptr total, mpz_srcptr copies, mpq_srcptr each)
{
    number_times(total, copies, each);
}

/* It may be asked of millions of items, so it cross-multiplies, which takes no gcd. */
bool akp_gains_more(mpz_ptr copies, mpq_srcptr value, mpq_srcptr gain)
{
    mpz_mul(copies, copies, mpq_numref(value));
    mpz_mul(copies, copies, mpq_denref(gain));
    mpz_submul(copies, mpq_numref(gain), mpq_denref(value));
    return mpz_sgn(copies) > 0;
}
