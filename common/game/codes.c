/* The self-delimiting codes of the tape, each writer beside its reader. A reader asks only for bits
 * that it knows to be part of its code word. */
#include "common/game/encoder.h"
#include "common/game/player.h"
#include "common/wire/wire.h"

#include <inttypes.h>
#include <string.h>

enum {
    WORD_BITS = 64,
    /* The gamma code of a length of at most 64 starts with at most 6 zeros. */
    MOST_LEADING_ZEROS = 6,
};

static unsigned width_of(uint64_t positive)
{
    return WORD_BITS - (unsigned)__builtin_clzll(positive);
}

static void put_word(akp_oracle *oracle, uint64_t word, unsigned width)
{
    mp_limb_t limb = word;
    mpz_t view;
    tape_write(oracle_tape(oracle), mpz_roinit_n(view, &limb, 1), width);
}

static void end_field(akp_oracle *oracle, size_t start, const char *name, mpz_srcptr value)
{
    struct tape *tape = oracle_tape(oracle);
    if (tape->bits.length > TAPE_MAX_BITS || tape->field_count >= TAPE_MAX_BITS)
        akp_fail(oracle_context(oracle), "the encoder writes past the limit of %d advice bits",
                 TAPE_MAX_BITS);
    if (value)
        tape_label(tape, start, name ? name : "", value);
}

static void end_word_field(akp_oracle *oracle, size_t start, const char *name, uint64_t value)
{
    mp_limb_t limb = value;
    mpz_t view;
    end_field(oracle, start, name, mpz_roinit_n(view, &limb, 1));
}

/* For a label, in a code where the value is not just the bits as a binary number. */
static void note_value(akp_player *player, mpz_srcptr value)
{
    struct transport *transport = player_transport(player);
    if (!transport->label)
        return;
    json_t *note = json_pack("{s:o}", "value", wire_integer(value));
    transport->label(transport, note);
    json_decref(note);
}

void oracle_write(akp_oracle *oracle, const char *name, mpz_srcptr value, const char *bits)
{
    if (bits[strspn(bits, "01")] != '\0')
        akp_fail(oracle_context(oracle), "the encoder writes something other than 0 and 1");
    size_t start = akp_written(oracle);
    buffer_puts(&oracle_tape(oracle)->bits, bits);
    end_field(oracle, start, name, value);
}

/* ---- Fixed width ---- */

void akp_write_bits(akp_oracle *oracle, const char *name, uint64_t value, unsigned width)
{
    if (width > WORD_BITS || (width < WORD_BITS && value >> width != 0))
        akp_fail(oracle_context(oracle), "the encoder cannot write %" PRIu64 " in %u bits", value,
                 width);
    size_t start = akp_written(oracle);
    put_word(oracle, value, width);
    end_word_field(oracle, start, name, value);
}

uint64_t akp_read_bits(akp_player *player, unsigned width)
{
    if (width > WORD_BITS)
        akp_fail(player_context(player), "the decoder reads %u bits into a word of 64", width);
    uint64_t value = 0;
    for (const char *bit = player_read(player, width); *bit; bit++)
        value = value << 1 | (*bit == '1');
    return value;
}

void akp_write_bit(akp_oracle *oracle, const char *name, bool bit)
{
    akp_write_bits(oracle, name, bit, 1);
}

bool akp_read_bit(akp_player *player)
{
    return akp_read_bits(player, 1);
}

/* ---- Elias delta: the value's length in the gamma code, then the value less its leading 1 ---- */

void akp_write_delta(akp_oracle *oracle, const char *name, uint64_t value)
{
    if (value == 0)
        akp_fail(oracle_context(oracle), "the encoder writes 0, but the delta code starts at 1");
    size_t start = akp_written(oracle);
    unsigned length = width_of(value);
    put_word(oracle, length, 2 * width_of(length) - 1);
    put_word(oracle, value, length - 1);
    end_word_field(oracle, start, name, value);
}

/* A gamma code with z leading zeros has 2z + 1 bits. So after t zeros, t + 1 more bits are sure to
 * follow, and can be had in one round trip. Gives 0 for more zeros than any length has. */
static uint64_t read_gamma(akp_player *player)
{
    uint64_t value = 0;
    unsigned taken = 0;
    for (; value == 0; taken = 2 * taken + 1) {
        if (taken > MOST_LEADING_ZEROS)
            return 0;
        value = akp_read_bits(player, taken + 1);
    }
    unsigned missing = 2 * (taken - width_of(value)) + 1 - taken;
    return value << missing | akp_read_bits(player, missing);
}

uint64_t akp_read_delta(akp_player *player)
{
    uint64_t length = read_gamma(player);
    if (length == 0 || length > WORD_BITS)
        akp_fail(player_context(player), "the decoder reads a delta code where the tape has none");
    unsigned rest = (unsigned)length - 1;
    mp_limb_t value = UINT64_C(1) << rest | akp_read_bits(player, rest);
    mpz_t view;
    note_value(player, mpz_roinit_n(view, &value, 1));
    return value;
}

/* ---- Truncated binary: with w = floor(log2 most), the first 2^(w+1) - most values take w bits
 * and the others w + 1 ---- */

static size_t short_width(mpz_srcptr most)
{
    return mpz_sizeinbase(most, 2) - 1;
}

static void init_short_codes(mpz_ptr short_codes, mpz_srcptr most)
{
    mpz_init(short_codes);
    mpz_setbit(short_codes, short_width(most) + 1);
    mpz_sub(short_codes, short_codes, most);
}

void akp_write_bounded(akp_oracle *oracle, const char *name, mpz_srcptr value, mpz_srcptr most)
{
    if (mpz_sgn(value) <= 0 || mpz_cmp(value, most) > 0)
        akp_fail(oracle_context(oracle), "the encoder writes a value outside 1 to its bound");
    size_t start = akp_written(oracle);
    mpz_t code;
    init_short_codes(code, most);
    bool is_short = mpz_cmp(value, code) <= 0;
    if (is_short)
        mpz_set_ui(code, 0);
    mpz_add(code, code, value);
    mpz_sub_ui(code, code, 1);
    tape_write(oracle_tape(oracle), code, short_width(most) + !is_short);
    mpz_clear(code);
    end_field(oracle, start, name, value);
}

void akp_read_bounded(akp_player *player, mpz_ptr value, mpz_srcptr most)
{
    if (mpz_sgn(most) <= 0)
        akp_fail(player_context(player), "the decoder reads a value from 1 to a bound below 1");
    size_t width = short_width(most);
    const char *prefix = player_read(player, width);

    /* A read may not return, so no number of ours lives across one. `value` may be `most`. */
    mpz_t short_codes;
    init_short_codes(short_codes, most);
    mpz_set_str(value, width ? prefix : "0", 2);
    bool is_short = mpz_cmp(value, short_codes) < 0;
    if (!is_short) {
        mpz_mul_2exp(value, value, 1);
        mpz_sub(value, value, short_codes);
    }
    mpz_clear(short_codes);
    mpz_add_ui(value, value, !is_short && akp_read_bit(player) ? 2 : 1);
    note_value(player, value);
}
