/* All that a scheme needs, whether it is built in or a plug-in.
 *
 * A scheme is two functions. The encoder sees the whole instance and writes the tape. The decoder
 * sees one item at a time and reads the tape. In a plug-in, each runs in a new process every time,
 * so a global carries nothing from one to the other. A built-in scheme must have none.
 *
 * No call here returns an error. One that breaks a rule does not return at all: it ends the run
 * with a message. Take numbers and memory from the context, and nothing leaks when that happens. */
#ifndef ADVICEKP_H
#define ADVICEKP_H

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define AKP_ABI_VERSION 1

typedef struct akp_context akp_context; /* what encoder and decoder both know */
typedef struct akp_oracle akp_oracle;   /* what the encoder sees and writes */
typedef struct akp_player akp_player;   /* what the decoder sees and does */

/* Sizes are in the instance's units, like the capacity. An item of size 0, or larger than the
 * capacity, keeps its index, but a scheme never meets it. */
typedef struct {
    size_t index; /* from 1 */
    mpq_srcptr size;
    mpq_srcptr value;
} akp_item;

/* ---- Describing a scheme ---- */

typedef struct {
    const char *name;
    const char *help;
    const char *fallback; /* the default, such as "1/10" */
    const char *range;    /* an interval, such as "(0, inf)" or "[1, 64]" */
    bool integer;
} akp_parameter;

typedef struct {
    const char *formula; /* for people: "1 + epsilon" */
    /* Sets the ratio claimed for these parameters, or returns false to claim none. */
    bool (*ratio)(akp_context *context, mpq_ptr ratio);
    bool simple_only;
    bool in_expectation;
} akp_guarantee;

/* A closed range, whose ends are NULL where they are open. */
typedef struct {
    mpq_srcptr low, high;
} akp_range;

/* What holds for every item that can be packed. Here a size is a share of the capacity, and a
 * density is value / size in the instance's units. */
typedef struct {
    akp_range size, value, density;
} akp_assumptions;

typedef struct {
    const char *name; /* letters, digits, '-', '_' and '.' */
    unsigned version; /* raise it when the tape changes its meaning */
    const char *source;
    const char *summary;
    const akp_parameter *parameters; /* NULL, or a list that ends with a zeroed entry */
    akp_guarantee guarantee;         /* zeroed for none */
    void (*encode)(akp_context *context, akp_oracle *oracle); /* NULL for no advice */
    void (*decode)(akp_context *context, akp_player *player); /* returning declines the rest */
    /* For a plug-in, in place of `decode`: the name of the scheme whose decoder reads this tape.
     * That brings its parameters and its variant, but not its guarantee. */
    const char *decoder;
    /* The game that it plays: "unbounded" (or NULL) or "0-1", perhaps followed by "-removal" or
     * "-reservation". It may list several, with commas; the first is played unless the user names
     * another. */
    const char *variant;
    /* How to follow the advice by hand: one point to a line, with bits between backticks. The web
     * page shows it, and asks the decoder for labels only where there is a guide. */
    const char *guide;
    /* NULL, or the assumptions for these parameters. On other instances nothing is claimed. */
    akp_assumptions (*assumes)(akp_context *context);
    bool claims_only; /* the encoder makes claims and writes nothing, so there is no advice */
} akp_scheme;

/* A plug-in names its schemes once, at file scope: AKP_PLUGIN(&one, &another); */
extern const unsigned akp_plugin_abi;
extern const size_t akp_plugin_scheme_size;
extern const akp_scheme *const akp_plugin_schemes[];
#define AKP_PLUGIN(...)                                                                     \
    __attribute__((visibility("default"))) const unsigned akp_plugin_abi = AKP_ABI_VERSION; \
    __attribute__((visibility("default"))) const size_t akp_plugin_scheme_size =            \
        sizeof(akp_scheme);                                                                 \
    __attribute__((visibility("default")))                                                  \
    const akp_scheme *const akp_plugin_schemes[] = {__VA_ARGS__, NULL}

/* ---- For both ---- */

mpq_srcptr akp_param(akp_context *context, const char *name);
mpq_srcptr akp_capacity(akp_context *context);
const char *akp_variant(akp_context *context); /* the one in play */
mpq_srcptr akp_fee(akp_context *context);      /* 0 without reservation */

/* These start as zero, and last until the encoder or decoder returns. */
mpq_ptr akp_rational(akp_context *context);
mpz_ptr akp_integer(akp_context *context);
void *akp_alloc(akp_context *context, size_t count, size_t size);
/* A new rational: this fraction of the capacity. */
mpq_ptr akp_share(akp_context *context, unsigned long numerator, unsigned long denominator);

/* copies = floor(room / size), or 0 for a size of 0. */
void akp_copies(mpz_ptr copies, mpq_srcptr room, mpq_srcptr size);
/* total = copies * each. */
void akp_times(mpq_ptr total, mpz_srcptr copies, mpq_srcptr each);
/* Whether copies * value > gain. It overwrites `copies`, and is quicker than akp_times. */
bool akp_gains_more(mpz_ptr copies, mpq_srcptr value, mpq_srcptr gain);

__attribute__((noreturn, format(printf, 2, 3))) void akp_fail(akp_context *context,
                                                              const char *format, ...);

/* ---- The encoder ---- */

size_t akp_item_count(akp_oracle *oracle);
/* NULL for an item that can never be packed. The item is valid until the next call. */
const akp_item *akp_item_at(akp_oracle *oracle, size_t index);
/* Whether all items that can be packed have the same density. */
bool akp_is_simple(akp_oracle *oracle);

/* The two differ only where a limit stopped the solver; the optimum is then the best found. */
mpq_srcptr akp_optimum(akp_oracle *oracle);
mpq_srcptr akp_upper_bound(akp_oracle *oracle);
/* The packing that gains the optimum: entries count from 0, in order of arrival. */
size_t akp_packing_length(akp_oracle *oracle);
size_t akp_packing_index(akp_oracle *oracle, size_t entry);
mpz_srcptr akp_packing_count(akp_oracle *oracle, size_t entry);

/* Each write is one field of the tape, which `encode` and the web page show under its name. */
void akp_write_bit(akp_oracle *oracle, const char *name, bool bit);
/* `width` bits, at most 64, the highest first. */
void akp_write_bits(akp_oracle *oracle, const char *name, uint64_t value, unsigned width);
/* A value of 1 or more with no bound that the decoder knows, in Elias's delta code. */
void akp_write_delta(akp_oracle *oracle, const char *name, uint64_t value);
/* A value from 1 to `most`, which the decoder knows, in at most ceil(log2 most) bits. */
void akp_write_bounded(akp_oracle *oracle, const char *name, mpz_srcptr value, mpz_srcptr most);
/* The codes of akp_write_bits and akp_write_delta, for values of any length. */
void akp_write_big_bits(akp_oracle *oracle, const char *name, mpz_srcptr value, size_t width);
void akp_write_big_delta(akp_oracle *oracle, const char *name, mpz_srcptr value);
/* A positive number, rounded down to `bits` binary places after its leading 1. With
 * e = floor(log2 number), it takes those bits and the delta code of at most 2|e| + 1. */
void akp_write_number(akp_oracle *oracle, const char *name, mpq_srcptr number, size_t bits);

/* To try a code and take it back: the bits written so far, and a return to such a mark. */
size_t akp_written(akp_oracle *oracle);
void akp_rewind(akp_oracle *oracle, size_t mark);

/* What is claimed for this instance. The latest call counts, and no player learns of it before the
 * run ends. The ratio takes the place of the scheme's guarantee; NULL claims none. */
void akp_claim_ratio(akp_oracle *oracle, mpq_srcptr ratio);
/* The decoder reads at most this many bits, however its coins fall. */
void akp_claim_bits(akp_oracle *oracle, uint64_t bits);

/* ---- The decoder ---- */

/* Each of these settles the current item and gives a later one, valid until the next such call,
 * or NULL at the end. Items passed over are declined unseen, at no cost in round trips. */
const akp_item *akp_next(akp_player *player);
const akp_item *akp_skip(akp_player *player, size_t count); /* the item after `count` others */
const akp_item *akp_next_within(akp_player *player, mpq_srcptr max_size);
/* The next item with which akp_fill would gain more than `gain`. After `most_passed` others it
 * gives the next item, whatever that gains; SIZE_MAX sets no such bound. */
const akp_item *akp_next_gaining(akp_player *player, mpq_srcptr gain, size_t most_passed);

mpq_srcptr akp_room(akp_player *player);
/* Packs copies of the current item. Calls add up until the decoder moves on. */
void akp_pack(akp_player *player, mpz_srcptr count);
/* Packs as many copies of the current item as fit; in the 0-1 variants, that is one at most. */
void akp_fill(akp_player *player);

/* Only in the variants with removal: what the knapsack holds. Entries count from 0, in order of
 * arrival, and are valid until the next pack or removal. */
size_t akp_held_length(akp_player *player);
const akp_item *akp_held_item(akp_player *player, size_t entry);
mpz_srcptr akp_held_count(akp_player *player, size_t entry);
/* Throws out copies of the item with this index, or all that is held. They do not come back, but
 * for those of the current item, whose decision is still open. */
void akp_remove(akp_player *player, size_t index, mpz_srcptr count);
void akp_remove_all(akp_player *player);

/* Only in the variants with reservation. To reserve copies of the current item costs the fee times
 * their value. They may then be packed at any time, also after the end. */
void akp_reserve(akp_player *player, mpz_srcptr count);
void akp_pack_reserved(akp_player *player, size_t index, mpz_srcptr count);
/* What is reserved and not yet packed. Entries count from 0, in order of arrival, and are valid
 * until the next of the two calls above. */
size_t akp_reserved_length(akp_player *player);
const akp_item *akp_reserved_item(akp_player *player, size_t entry);
mpz_srcptr akp_reserved_count(akp_player *player, size_t entry);

/* The twins of the writes. Past what was written the tape reads as zeros, which count too. */
bool akp_read_bit(akp_player *player);
uint64_t akp_read_bits(akp_player *player, unsigned width);
uint64_t akp_read_delta(akp_player *player);
void akp_read_bounded(akp_player *player, mpz_ptr value, mpz_srcptr most);
void akp_read_big_bits(akp_player *player, mpz_ptr value, size_t width);
void akp_read_big_delta(akp_player *player, mpz_ptr value);
void akp_read_number(akp_player *player, mpq_ptr number, size_t bits);

/* True with this probability. Coins are the only randomness that a decoder may use. */
bool akp_flip(akp_player *player, mpq_srcptr probability);
/* For a probability that is not rational. Expectations are then decimals, not fractions. */
bool akp_flip_real(akp_player *player, double probability);

/* ---- Labels ----
 *
 * A decoder may say what it reads. The web page shows that, also on a wrong tape and in a game by
 * hand. In a run these calls do nothing. Formats are those of gmp_printf, and a number between
 * braces, such as "{%Qd}", is shown in the page's style. */

/* The reads that follow are one field with this name. */
void akp_field(akp_player *player, const char *name);
/* After those reads: what the field means. A further call says what follows from it and the fields
 * before, and replaces any earlier such sentence. */
void akp_explain(akp_player *player, const char *format, ...);
/* The numbers that follow from the parameters, such as "K = {23}". The latest call counts. */
void akp_constants(akp_player *player, const char *format, ...);

/* More about the latest field, by which the page ties it to decisions. Zero says nothing. */
typedef struct {
    bool opens;  /* it starts the advice for later items, and is not about the current one */
    bool last;   /* no field follows it */
    size_t item; /* it names this item, as does a field just before it that opens */
    mpq_srcptr max_size; /* it decides on all items up to this size */
    /* It has turned out to be a code word, shown by this name and without a value. Any bits that
     * were read past its width belong to the next field. */
    const char *word;
    unsigned width;
} akp_marks;
void akp_mark(akp_player *player, akp_marks marks);

#ifdef __cplusplus
}
#endif

#endif
