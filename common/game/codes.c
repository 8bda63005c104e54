/* The self-delimiting codes of the tape, each writer beside its reader. A reader asks only for bits
 * that it knows to be part of its code word. */
#include "common/game/context.h"
#include "common/game/encoder.h"
#include "common/game/player.h"
#include "common/wire/wire.h"

#include <inttypes.h>
#include <string.h>

enum {
    WORD_BITS = 64,
    /* Of a number, in either direction. It is past any quotient of an instance's quantities, and
     * keeps a wrong tape from naming a number that fills the memory. */
    MOST_EXPONENT = 1 << 20,
};

static unsigned width_of(uint64_t positive)
{
    return WORD_BITS - (unsigned)__builtin_clzll(positive);
}

static mpq_srcptr view_as_rational(mpq_ptr view, mpz_srcptr whole)
{
    static const mp_limb_t one = 1;
    *mpq_numref(view) = *whole;
    mpz_roinit_n(mpq_denref(view), &one, 1);
    return view;
}

/* A word as an integer, and an integer as a rational. Both allocate nothing, may only be read, and
 * last to the end of the block. */
#define AS_INTEGER(word) mpz_roinit_n((mpz_t){{0}}, &(mp_limb_t){word}, 1)
#define AS_RATIONAL(whole) view_as_rational((mpq_t){{{0}, {0}}}, whole)

/* Fails unless the tape has room for `more` bits. */
static void check_room(akp_oracle *oracle, size_t more)
{
    struct tape *tape = oracle_tape(oracle);
    if (more > TAPE_MAX_BITS || tape->bits.length + more > TAPE_MAX_BITS ||
        tape->field_count >= TAPE_MAX_BITS)
        akp_fail(oracle_context(oracle), "the encoder writes past the limit of %d advice bits",
                 TAPE_MAX_BITS);
}

static void end_field(akp_oracle *oracle, size_t start, const char *name, mpq_srcptr value)
{
    check_room(oracle, 0);
    if (value)
        tape_label(oracle_tape(oracle), start, name ? name : "", value);
}

/* For a label, in a code where the value is not just the bits as a binary number. */
static void note_value(akp_player *player, mpq_srcptr value)
{
    struct transport *transport = player_transport(player);
    if (!transport->label)
        return;
    json_auto_t *note = json_pack("{s:o}", "value", wire_number(value));
    transport->label(transport, note);
}

void oracle_write(akp_oracle *oracle, const char *name, mpq_srcptr value, const char *bits)
{
    if (bits[strspn(bits, "01")] != '\0')
        akp_fail(oracle_context(oracle), "the encoder writes something other than 0 and 1");
    size_t start = akp_written(oracle);
    buffer_puts(&oracle_tape(oracle)->bits, bits);
    end_field(oracle, start, name, value);
}

/* ---- Fixed width ---- */

void akp_write_big_bits(akp_oracle *oracle, const char *name, mpz_srcptr value, size_t width)
{
    if (mpz_sgn(value) < 0 || (mpz_sgn(value) > 0 && mpz_sizeinbase(value, 2) > width))
        akp_fail(oracle_context(oracle), "the encoder cannot write %s in %zu bits",
                 number_excerpt(AS_RATIONAL(value)).text, width);
    check_room(oracle, width);
    size_t start = akp_written(oracle);
    tape_write(oracle_tape(oracle), value, width);
    end_field(oracle, start, name, AS_RATIONAL(value));
}

void akp_read_big_bits(akp_player *player, mpz_ptr value, size_t width)
{
    const char *bits = player_read(player, width);
    mpz_set_str(value, width ? bits : "0", 2);
}

void akp_write_bits(akp_oracle *oracle, const char *name, uint64_t value, unsigned width)
{
    if (width > WORD_BITS)
        akp_fail(oracle_context(oracle), "the encoder cannot write %" PRIu64 " in %u bits", value,
                 width);
    akp_write_big_bits(oracle, name, AS_INTEGER(value), width);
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

static void put_delta(akp_oracle *oracle, mpz_srcptr value)
{
    size_t length = mpz_sizeinbase(value, 2);
    check_room(oracle, length);
    tape_write(oracle_tape(oracle), AS_INTEGER(length), 2 * width_of(length) - 1);
    tape_write(oracle_tape(oracle), value, length - 1);
}

void akp_write_big_delta(akp_oracle *oracle, const char *name, mpz_srcptr value)
{
    if (mpz_sgn(value) <= 0)
        akp_fail(oracle_context(oracle), "the encoder writes %s, but the delta code starts at 1",
                 number_excerpt(AS_RATIONAL(value)).text);
    size_t start = akp_written(oracle);
    put_delta(oracle, value);
    end_field(oracle, start, name, AS_RATIONAL(value));
}

void akp_write_delta(akp_oracle *oracle, const char *name, uint64_t value)
{
    akp_write_big_delta(oracle, name, AS_INTEGER(value));
}

/* A gamma code with z leading zeros has 2z + 1 bits. So after t zeros, t + 1 more bits are sure to
 * follow, and can be had in one round trip. Gives 0 for more zeros than `most` has. */
static uint64_t read_gamma(akp_player *player, uint64_t most)
{
    uint64_t value = 0;
    unsigned taken = 0;
    for (; value == 0; taken = 2 * taken + 1) {
        if (taken >= width_of(most))
            return 0;
        value = akp_read_bits(player, taken + 1);
    }
    unsigned missing = 2 * (taken - width_of(value)) + 1 - taken;
    return value << missing | akp_read_bits(player, missing);
}

/* The number of bits after the leading 1, in a value of at most `longest` bits. */
static unsigned read_rest_width(akp_player *player, uint64_t longest)
{
    uint64_t length = read_gamma(player, longest);
    if (length == 0 || length > longest)
        akp_fail(player_context(player), "the decoder reads a delta code where the tape has none");
    return (unsigned)length - 1;
}

static uint64_t read_word_delta(akp_player *player)
{
    unsigned rest = read_rest_width(player, WORD_BITS);
    return UINT64_C(1) << rest | akp_read_bits(player, rest);
}

uint64_t akp_read_delta(akp_player *player)
{
    uint64_t value = read_word_delta(player);
    note_value(player, AS_RATIONAL(AS_INTEGER(value)));
    return value;
}

void akp_read_big_delta(akp_player *player, mpz_ptr value)
{
    unsigned rest = read_rest_width(player, TAPE_MAX_BITS);
    akp_read_big_bits(player, value, rest);
    mpz_setbit(value, rest);
    note_value(player, AS_RATIONAL(value));
}

/* ---- A number 2^e * 1.bbb: the exponents 0, -1, 1, -2, ... as 1, 2, 3, 4, ... in the delta code,
 * then the binary places ---- */

static void shift(mpq_ptr number, int64_t exponent)
{
    if (exponent >= 0)
        mpq_mul_2exp(number, number, (mp_bitcnt_t)exponent);
    else
        mpq_div_2exp(number, number, (mp_bitcnt_t)-exponent);
}

/* Brings a positive number into [1, 2), and gives the exponent that it had. */
static int64_t take_exponent(mpq_ptr number)
{
    int64_t exponent = (int64_t)mpz_sizeinbase(mpq_numref(number), 2) -
                       (int64_t)mpz_sizeinbase(mpq_denref(number), 2);
    shift(number, -exponent);
    if (mpq_cmp_ui(number, 1, 1) >= 0)
        return exponent;
    shift(number, 1);
    return exponent - 1;
}

void akp_write_number(akp_oracle *oracle, const char *name, mpq_srcptr number, size_t bits)
{
    akp_context *context = oracle_context(oracle);
    mpq_ptr rounded = akp_rational(context);
    context_admit(context, rounded, number, "a number");
    if (mpq_sgn(rounded) <= 0)
        akp_fail(context, "the encoder writes the number %s, which must be positive",
                 number_excerpt(rounded).text);
    check_room(oracle, bits);
    int64_t exponent = take_exponent(rounded);
    if (imaxabs(exponent) > MOST_EXPONENT)
        akp_fail(context, "the encoder writes a number near 2^%" PRId64 ", and the limit is 2^%s%d",
                 exponent, exponent < 0 ? "-" : "", MOST_EXPONENT);
    shift(rounded, (int64_t)bits);
    mpz_fdiv_q(mpq_numref(rounded), mpq_numref(rounded), mpq_denref(rounded));
    mpz_set_ui(mpq_denref(rounded), 1);

    size_t start = akp_written(oracle);
    uint64_t code = (uint64_t)(exponent >= 0 ? 2 * exponent + 1 : -2 * exponent);
    put_delta(oracle, AS_INTEGER(code));
    tape_write(oracle_tape(oracle), mpq_numref(rounded), bits);
    shift(rounded, exponent - (int64_t)bits);
    end_field(oracle, start, name, rounded);
}

void akp_read_number(akp_player *player, mpq_ptr number, size_t bits)
{
    uint64_t code = read_word_delta(player);
    if (code / 2 > MOST_EXPONENT)
        akp_fail(player_context(player), "the decoder reads a number where the tape has none");
    int64_t exponent = code % 2 ? (int64_t)(code / 2) : -(int64_t)(code / 2);
    mpq_set_ui(number, 0, 1);
    akp_read_big_bits(player, mpq_numref(number), bits);
    mpz_setbit(mpq_numref(number), bits);
    shift(number, exponent - (int64_t)bits);
    note_value(player, number);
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
    end_field(oracle, start, name, AS_RATIONAL(value));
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
    note_value(player, AS_RATIONAL(value));
}
