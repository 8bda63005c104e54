#include "common/wire/wire.h"

#include "common/base/budget.h"
#include "common/base/memory.h"
#include "common/wire/wire_bytes.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    /* An entry that has been read, in an array that doubles, and as text. */
    READ_ENTRY_BYTES = 128,
};

json_t *wire_number(mpq_srcptr number)
{
    SCOPED_MEMORY char *text = number_text_new(number);
    return json_string_nocheck(text);
}

json_t *wire_integer(mpz_srcptr integer)
{
    SCOPED(buffer_clear) struct buffer text = {0};
    number_append_integer(&text, integer);
    return json_string_nocheck(text.data);
}

json_t *wire_count(uint64_t count)
{
    return json_integer((json_int_t)count);
}

json_t *wire_decimal(mpq_srcptr number)
{
    double nearest = number_to_double(number);
    return isfinite(nearest) ? json_real(nearest) : json_null();
}

json_t *wire_ratio(mpq_srcptr optimum, mpq_srcptr gain)
{
    RATIONALS(ratio);
    return number_ratio(ratio, optimum, gain) ? wire_number(ratio) : json_string("inf");
}

json_t *wire_packing(const struct packing *packing)
{
    json_t *list = json_array();
    for (size_t i = 0; i < packing->length; i++)
        json_array_append_new(list, json_pack("{s:o, s:o}", "index",
                                              wire_count(packing->entries[i].index), "count",
                                              wire_integer(packing->entries[i].count)));
    return list;
}

json_t *wire_text(const char *text)
{
    json_t *string = json_string(text);
    if (string)
        return string;
    SCOPED_MEMORY char *ascii = memory_copy_string(text);
    for (char *at = ascii; *at; at++)
        if ((unsigned char)*at > 0x7f)
            *at = '?';
    string = json_string(ascii);
    return string;
}

bool wire_has(const json_t *object, const char *key)
{
    const json_t *member = json_object_get(object, key);
    return member && !json_is_null(member);
}

bool wire_get_number(const json_t *object, const char *key, mpq_ptr number, struct error *error)
{
    const json_t *member = json_object_get(object, key);
    if (!member || json_is_null(member))
        return true;
    if (json_is_string(member))
        return (number_parse_plain(number, json_string_value(member)) && mpq_sgn(number) >= 0) ||
               number_parse(number, json_string_value(member), error) || error_at(error, "%s", key);
    if (!json_is_integer(member))
        return error_set(error, ERROR_INPUT,
                         "%s must be an integer or a string, such as \"0.1\" or \"1/3\", so that "
                         "it stays exact",
                         key);
    if (json_integer_value(member) < 0)
        return error_set(error, ERROR_INPUT, "%s: %lld is negative", key,
                         json_integer_value(member));
    mpq_set_ui(number, (unsigned long)json_integer_value(member), 1);
    return true;
}

bool wire_get_integer(const json_t *object, const char *key, mpz_ptr integer, struct error *error)
{
    if (!wire_has(object, key))
        return true;
    RATIONALS(number);
    bool ok = wire_get_number(object, key, number, error);
    if (ok && mpz_cmp_ui(mpq_denref(number), 1) != 0)
        ok = error_set(error, ERROR_INPUT, "%s: %s is not a whole number", key,
                       number_excerpt(number).text);
    if (ok)
        mpz_set(integer, mpq_numref(number));
    return ok;
}

bool wire_get_count(const json_t *object, const char *key, uint64_t *count, struct error *error)
{
    const json_t *member = json_object_get(object, key);
    if (!member || json_is_null(member))
        return true;
    if (!json_is_integer(member) || json_integer_value(member) < 0)
        return error_set(error, ERROR_INPUT, "%s must be a whole number, 0 or more, without quotes",
                         key);
    *count = (uint64_t)json_integer_value(member);
    return true;
}

bool wire_get_real(const json_t *object, const char *key, double *real, struct error *error)
{
    const json_t *member = json_object_get(object, key);
    if (!wire_has(object, key))
        return true;
    if (!json_is_number(member) || json_number_value(member) < 0)
        return error_set(error, ERROR_INPUT, "%s must be a number, 0 or more, without quotes", key);
    *real = json_number_value(member);
    return true;
}

bool wire_get_text(const json_t *object, const char *key, const char **text, struct error *error)
{
    if (!wire_has(object, key))
        return true;
    if (!json_is_string(json_object_get(object, key)))
        return error_set(error, ERROR_INPUT, "%s must be a string", key);
    *text = wire_text_at(object, key);
    return true;
}

bool wire_get_entry(const json_t *entry, uint64_t *index, mpz_ptr count, struct error *error)
{
    if (!wire_has(entry, "index") || !wire_has(entry, "count"))
        return error_set(error, ERROR_INPUT, "each entry needs an index and a count");
    return wire_get_count(entry, "index", index, error) &&
           wire_get_integer(entry, "count", count, error) &&
           budget_borrow(READ_ENTRY_BYTES + wire_integer_bytes(count), error);
}

bool wire_check_rising(uint64_t index, uint64_t *previous, struct error *error)
{
    if (index <= *previous)
        return error_set(error, ERROR_ILLEGAL,
                         "indices count from 1 and must rise, as each item gets one decision");
    *previous = index;
    return true;
}

static bool add_entry(struct packing *packing, const json_t *entry, uint64_t *previous,
                      struct error *error)
{
    uint64_t index = 0;
    INTEGERS(count);
    bool ok =
        wire_get_entry(entry, &index, count, error) && wire_check_rising(index, previous, error);
    if (ok)
        packing_add(packing, index, count);
    return ok;
}

bool wire_get_packing(const json_t *object, const char *key, struct packing *packing,
                      struct error *error)
{
    if (!wire_has(object, key))
        return true;
    const json_t *list = json_object_get(object, key);
    if (!json_is_array(list))
        return error_set(error, ERROR_INPUT, "%s must be a list of {index, count}", key);
    uint64_t previous = 0;
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!add_entry(packing, json_array_get(list, i), &previous, error))
            return error_at(error, "%s, entry %zu", key, i + 1);
    return true;
}

const char *wire_text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

uint64_t wire_count_at(const json_t *object, const char *key)
{
    return (uint64_t)json_integer_value(json_object_get(object, key));
}

static int append_piece(const char *piece, size_t length, void *text)
{
    buffer_append(text, piece, length);
    return 0;
}

void wire_append(struct buffer *text, const json_t *document)
{
    json_dump_callback(document, append_piece, text,
                       JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(DBL_DIG));
}
