#include "common/game/tape.h"

#include "common/base/memory.h"
#include "common/base/random.h"
#include "common/wire/wire.h"

#include <string.h>

static void drop_last_field(struct tape *tape)
{
    struct field *field = &tape->fields[--tape->field_count];
    free(field->name);
    mpq_clear(field->value);
}

static mpq_ptr rational_new(mpq_srcptr number)
{
    mpq_ptr copy = memory_new(1, sizeof(mpq_t));
    mpq_init(copy);
    mpq_set(copy, number);
    return copy;
}

static void rational_free(mpq_ptr number)
{
    if (number)
        mpq_clear(number);
    free(number);
}

void tape_clear(struct tape *tape)
{
    while (tape->field_count > 0)
        drop_last_field(tape);
    free(tape->fields);
    buffer_clear(&tape->bits);
    rational_free(tape->claim.ratio);
    rational_free(tape->noise);
    *tape = (struct tape){0};
}

void tape_write(struct tape *tape, mpz_srcptr code, size_t width)
{
    while (width-- > 0)
        buffer_putc(&tape->bits, mpz_tstbit(code, width) ? '1' : '0');
}

bool tape_write_text(struct tape *tape, const char *bits, struct error *error)
{
    size_t length = strspn(bits, "01");
    if (bits[length] != '\0')
        return error_set(error, ERROR_INPUT,
                         "a tape holds only 0 and 1, but this one has something else at offset %zu",
                         length);
    if (tape->bits.length + length > TAPE_MAX_BITS)
        return error_set(error, ERROR_TOO_LARGE, "the tape has %zu bits, and the limit is %d",
                         tape->bits.length + length, TAPE_MAX_BITS);
    buffer_append(&tape->bits, bits, length);
    return true;
}

void tape_label(struct tape *tape, size_t offset, const char *name, mpq_srcptr value)
{
    tape->fields = memory_grow(tape->fields, &tape->fields_allocated, tape->field_count + 1,
                               sizeof *tape->fields);
    struct field *field = &tape->fields[tape->field_count++];
    field->name = memory_copy_string(name);
    field->offset = offset;
    field->bits = tape->bits.length - offset;
    mpq_init(field->value);
    mpq_set(field->value, value);
}

void tape_truncate(struct tape *tape, size_t length)
{
    while (tape->field_count > 0) {
        const struct field *last = &tape->fields[tape->field_count - 1];
        if (last->offset < length && last->offset + last->bits <= length)
            break;
        drop_last_field(tape);
    }
    buffer_set_length(&tape->bits, length);
}

void tape_claim_ratio(struct tape *tape, mpq_srcptr ratio)
{
    rational_free(tape->claim.ratio);
    tape->claim.ratio = ratio ? rational_new(ratio) : NULL;
    tape->claim.has_ratio = true;
}

void tape_invert(struct tape *tape, size_t offset)
{
    while (tape->bits.length <= offset)
        buffer_putc(&tape->bits, '0');
    tape->bits.data[offset] ^= '0' ^ '1';
    tape->untrusted = true;
}

void tape_add_noise(struct tape *tape, mpq_srcptr probability, uint64_t seed)
{
    tape->noise = rational_new(probability);
    tape->noise_key = random_word(&(struct random){~seed});
    tape->untrusted = true;
}

/* Each bit has a generator of its own, so that it reads the same however it is reached. */
static bool is_hit_by_noise(const struct tape *tape, size_t offset)
{
    return random_chance(&(struct random){tape->noise_key + offset}, tape->noise);
}

void tape_read(const struct tape *tape, size_t offset, size_t count, char *bits)
{
    memset(bits, '0', count);
    if (offset < tape->bits.length) {
        size_t written = tape->bits.length - offset;
        memcpy(bits, tape->bits.data + offset, count < written ? count : written);
    }
    for (size_t i = 0; tape->noise && i < count; i++)
        if (is_hit_by_noise(tape, offset + i))
            bits[i] ^= '0' ^ '1';
}

json_t *tape_fields_to_json(const struct tape *tape)
{
    json_t *list = json_array();
    for (size_t i = 0; i < tape->field_count; i++) {
        const struct field *field = &tape->fields[i];
        json_array_append_new(
            list, json_pack("{s:o, s:o, s:o, s:o}", "name", wire_text(field->name), "offset",
                            wire_count(field->offset), "bits", wire_count(field->bits), "value",
                            wire_number(field->value)));
    }
    return list;
}
