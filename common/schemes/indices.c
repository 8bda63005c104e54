/* Step k of the staircase, with k distances and a number of other bits that does not grow with n.
 * docs/staircase.md has the proof in full.
 *
 * The tape names the first parts of a packing, and describes the others: "fill this space with the
 * next item that gains so much in it". That finds an item no later than the one meant. A space is
 * rounded up, so only the last part can be described, unless there is room to spare.
 *
 * Exchanges leave k + 1 parts, or room to spare. On a simple instance what they lose becomes room,
 * so all but the last lose under 1/K together, and the last at most 1/(2^(k+2) - 1). On a general
 * one they keep 1 - 2^-(k+1), and for k = 1 another packing keeps 6/7. Small items, the search and
 * the tape lose under 4 opt/(K - 1) more, for which K = ceil(6 + 6/epsilon) allows. */
#include "common/schemes/exchange.h"
#include "common/schemes/round_down.h"

enum {
    PAIR_MOST_UNITS = 6, /* enough to be worth 6/7, where each is worth more than 1/7 */
    NEARLY_BITS = 10,    /* a gain is nearly another if it is less by 2^-NEARLY_BITS of that */
};

/* The tape's numbers have `places` binary places. A named item is counted in bundles, which are
 * single copies if at most 2^places fit. Gives the copies in a bundle. */
static mpz_ptr bundle_of(akp_context *context, const akp_item *item, mpq_srcptr room,
                         uint64_t places)
{
    mpz_ptr copies = akp_integer(context);
    akp_copies(copies, room, item->size);
    mpz_cdiv_q_2exp(copies, copies, places);
    return copies;
}

/* ---- The decoder ---- */

/* Packs the named items, and gives their gain. */
static mpq_srcptr play_names(akp_context *context, akp_player *player, uint64_t places)
{
    mpq_ptr gain = akp_rational(context), each = akp_rational(context);
    mpz_ptr count = akp_integer(context);
    const akp_item *item;
    for (size_t from = 0; read_another_name(player, false) && (item = skip_to_entry(player, from));
         from = item->index) {
        mpz_srcptr bundle = bundle_of(context, item, akp_room(player), places);
        akp_times(each, bundle, item->size);
        count_fitting(player, item, each, count);
        akp_field(player, "bundles");
        akp_read_bounded(player, count, count);
        mpz_mul(count, count, bundle);
        akp_explain(player, "Take {%Zd} %s of it, counted in bundles of {%Zd}.", count,
                    mpz_cmp_ui(count, 1) ? "copies" : "copy", bundle);
        akp_pack(player, count);
        akp_times(each, count, item->value);
        mpq_add(gain, gain, each);
    }
    return gain;
}

static bool read_another_description(akp_player *player)
{
    akp_field(player, "another description");
    bool another = akp_read_bit(player);
    akp_explain(player, another ? "An item is described." : "There is no more to pack.");
    akp_mark(player, (akp_marks){.opens = true, .last = !another});
    return another;
}

/* False if no item matches. */
static bool play_description(akp_context *context, akp_player *player, uint64_t places,
                             mpq_srcptr named_gain)
{
    mpq_ptr space = akp_rational(context), wanted = akp_rational(context);
    akp_field(player, "room / space");
    akp_read_number(player, space, places);
    if (mpq_cmp_ui(space, 1, 1) < 0) /* Only a wrong tape asks for more than the room. */
        mpq_set_ui(space, 1, 1);
    mpq_div(space, akp_room(player), space);
    akp_explain(player, "Its copies may take {%Qd} of the room left, {%Qd}.", space,
                akp_room(player));
    akp_field(player, "gain / named gain");
    akp_read_number(player, wanted, places);
    mpq_mul(wanted, wanted, named_gain);
    akp_explain(player, "It is the next item that gains at least {%Qd} in that space.", wanted);

    /* Only an item that gains so much in all the room can match. akp_next_gaining would pass over
     * one that gains exactly so much, so it is asked for nearly that. */
    mpq_ptr nearly = akp_rational(context), gain = akp_rational(context);
    mpq_div_2exp(nearly, wanted, NEARLY_BITS);
    mpq_sub(nearly, wanted, nearly);
    mpz_ptr copies = akp_integer(context);
    for (const akp_item *item; (item = akp_next_gaining(player, nearly, SIZE_MAX));) {
        akp_copies(copies, space, item->size);
        akp_times(gain, copies, item->value);
        if (mpq_cmp(gain, wanted) >= 0) {
            name_item(player, item->index);
            akp_pack(player, copies);
            return true;
        }
    }
    return false;
}

static void decode(akp_context *context, akp_player *player)
{
    akp_field(player, "binary places, plus 1");
    uint64_t places = akp_read_delta(player) - 1;
    akp_explain(player, "The numbers that follow have {%lu} binary place%s.", places,
                places == 1 ? "" : "s");
    mpq_srcptr named_gain = play_names(context, player, places);
    while (read_another_description(player) &&
           play_description(context, player, places, named_gain))
        continue;
}

/* ---- Writing a packing ---- */

struct plan {
    struct outline outline;
    size_t names;
    uint64_t places;
};

/* Gives the gain, which is 0 for a part of less than a bundle: that is left out. */
static mpq_srcptr write_name(akp_context *context, struct entry_writer *writer,
                             const struct part *part, uint64_t places)
{
    mpz_srcptr bundle = bundle_of(context, part->item, writer->room, places);
    mpz_ptr count = part_copies(context, part), most = akp_integer(context);
    mpq_ptr gain = akp_rational(context);
    mpz_fdiv_q(count, count, bundle);
    if (mpz_sgn(count) == 0)
        return gain;
    write_entry(writer, part->item->index);
    akp_copies(most, writer->room, part->item->size);
    mpz_fdiv_q(most, most, bundle);
    akp_write_bounded(writer->oracle, "bundles", count, most);
    mpz_mul(count, count, bundle);
    assume_packed(writer, part->item, count);
    akp_times(gain, count, part->item->value);
    return gain;
}

/* Writes above/below, and gives it as the decoder will read it. */
static mpq_ptr write_quotient(akp_context *context, akp_oracle *oracle, const char *name,
                              mpq_srcptr above, mpq_srcptr below, uint64_t places)
{
    mpq_ptr number = akp_rational(context);
    mpq_div(number, above, below);
    round_down(number, places);
    akp_write_number(oracle, name, number, places);
    return number;
}

/* Describes the parts from `first` on, as far as the room lasts, and gives the least that they
 * gain. The decoder has at least the room that is planned here, and so at least each space. */
static mpq_srcptr write_descriptions(akp_context *context, struct entry_writer *writer,
                                     const struct plan *plan, size_t first, mpq_srcptr named_gain)
{
    akp_oracle *oracle = writer->oracle;
    mpq_ptr gain = akp_rational(context), space = akp_rational(context);
    for (size_t i = first; i < plan->outline.length; i++) {
        const struct part *part = &plan->outline.parts[i];
        akp_times(space, part_copies(context, part), part->item->size);
        if (mpq_cmp(space, writer->room) > 0)
            break;
        if (i + 1 == plan->outline.length)
            mpq_set(space, writer->room);
        akp_write_bit(oracle, "another description", true);
        mpq_div(space, writer->room,
                write_quotient(context, oracle, "room / space", writer->room, space, plan->places));
        mpq_sub(writer->room, writer->room, space);
        mpq_add(gain, gain,
                write_quotient(context, oracle, "gain / named gain", part_gain(context, part),
                               named_gain, plan->places));
    }
    akp_write_bit(oracle, "another description", false);
    mpq_mul(gain, gain, named_gain);
    return gain;
}

/* Gives the least that the decoder gains. */
static mpq_ptr write_plan(akp_context *context, akp_oracle *oracle, const struct plan *plan)
{
    akp_write_delta(oracle, "binary places, plus 1", plan->places + 1);
    struct entry_writer writer = entry_writer(context, oracle);
    mpq_ptr gain = akp_rational(context);
    size_t i = 0;
    for (size_t named = 0; named < plan->names && i < plan->outline.length; i++) {
        mpq_srcptr more = write_name(context, &writer, &plan->outline.parts[i], plan->places);
        named += mpq_sgn(more) > 0;
        mpq_add(gain, gain, more);
    }
    write_end(&writer);
    mpq_add(gain, gain, write_descriptions(context, &writer, plan, i, gain));
    return gain;
}

/* ---- Choosing the packing ----
 *
 * The proof says which packing will do, and with how many places. The encoder tries that one among
 * others, and keeps the shortest tape that gains enough: the solver's upper bound over the ratio
 * for simple instances. If none does, it keeps the tape that gains most. */

struct encoder {
    akp_context *context;
    akp_oracle *oracle;
    struct exchanger exchanger;
    size_t k;
    uint64_t most_places; /* P, with 2^P at least K times the most parts */
    mpq_srcptr enough;
    struct plan best;
    mpq_srcptr best_gain; /* cut off at `enough` */
    size_t best_bits;
};

static bool has_enough(const struct encoder *encoder)
{
    return mpq_equal(encoder->best_gain, encoder->enough);
}

/* False once more places would only make the tape longer than the best. */
static bool try_plan(struct encoder *encoder, const struct plan *plan)
{
    mpq_srcptr gain = write_plan(encoder->context, encoder->oracle, plan);
    size_t bits = akp_written(encoder->oracle);
    akp_rewind(encoder->oracle, 0);
    gain = mpq_cmp(gain, encoder->enough) < 0 ? gain : encoder->enough;
    int order = mpq_cmp(gain, encoder->best_gain);
    if (order > 0 || (order == 0 && bits < encoder->best_bits)) {
        encoder->best = *plan;
        encoder->best_gain = gain;
        encoder->best_bits = bits;
    }
    return !has_enough(encoder) || bits < encoder->best_bits;
}

/* Tries each number of names and of places. Parts that gain at most 2^-P of the whole are left out,
 * which bounds the exponents on the tape. */
static void try_outline(void *taker, const struct outline *outline)
{
    struct encoder *encoder = taker;
    akp_context *context = encoder->context;
    mpq_ptr least = outline_gain(context, outline);
    if (mpq_cmp(least, encoder->best_gain) < 0)
        return;
    mpq_div_2exp(least, least, encoder->most_places);
    struct plan plan = {.outline = outline_copy(context, outline)};
    for (size_t i = 0; i < outline->length; i++)
        if (mpq_cmp(part_gain(context, &outline->parts[i]), least) <= 0)
            mpz_set_ui(plan.outline.parts[i].count, 0);
    outline_drop_empty(&plan.outline);

    size_t most_names = plan.outline.length < encoder->k ? plan.outline.length : encoder->k;
    for (plan.names = most_names; plan.names > 0; plan.names--)
        for (plan.places = 0; plan.places <= encoder->most_places && try_plan(encoder, &plan);)
            plan.places++;
}

/* One of these outlines is the first with k + 1 parts or with room to spare. */
static void try_exchanges(struct encoder *encoder, const struct outline *outline)
{
    struct outline rest = outline_copy(encoder->context, outline);
    while (!has_enough(encoder) && exchange(&encoder->exchanger, &rest))
        try_outline(encoder, &rest);
}

/* The first case of 7/6 on general instances: a unit is worth at most 1/7 of the outline, and to
 * drop it leaves room to spare. */
static void try_making_room(struct encoder *encoder, const struct outline *outline)
{
    for (size_t i = 0; i < outline->length && !has_enough(encoder); i++) {
        struct outline roomy = outline_copy(encoder->context, outline);
        mpz_sub_ui(roomy.parts[i].count, roomy.parts[i].count, 1);
        outline_drop_empty(&roomy);
        try_outline(encoder, &roomy);
    }
}

/* The second case: each unit is worth more than 1/7. By the lemma, some two items then have a
 * packing worth 6/7. This tries a few units of one, and fills the rest with the other. */
static void try_pair(struct encoder *encoder, struct part one, struct part other)
{
    akp_context *context = encoder->context;
    for (unsigned units = 0; units <= PAIR_MOST_UNITS && !has_enough(encoder); units++) {
        struct outline pair =
            outline_copy(context, &(struct outline){(struct part[]){one, other}, 2});
        mpz_set_ui(pair.parts[0].count, units);
        mpz_set_ui(pair.parts[1].count, 0);
        mpq_srcptr room = outline_room(context, &pair);
        if (mpq_sgn(room) < 0)
            return;
        akp_copies(pair.parts[1].count, room, other.unit);
        outline_drop_empty(&pair);
        try_outline(encoder, &pair);
    }
}

/* ---- The scheme ---- */

static size_t k_of(akp_context *context)
{
    return mpz_get_ui(mpq_numref(akp_param(context, "k")));
}

/* 1 + 1/denominator + epsilon. */
static void set_step(akp_context *context, mpq_ptr ratio, uint64_t denominator)
{
    mpq_set_ui(ratio, denominator + 1, denominator);
    mpq_add(ratio, ratio, akp_param(context, "epsilon"));
}

static bool general_ratio(akp_context *context, mpq_ptr ratio)
{
    size_t k = k_of(context);
    set_step(context, ratio, k == 1 ? 6 : (UINT64_C(2) << k) - 1);
    return true;
}

static mpq_ptr simple_ratio(akp_context *context)
{
    mpq_ptr ratio = akp_rational(context);
    set_step(context, ratio, (UINT64_C(4) << k_of(context)) - 2);
    return ratio;
}

/* No number on the tape has an exponent beyond P + 1, in either direction. */
static void claim_bits(const struct encoder *encoder)
{
    uint64_t places = encoder->most_places, number = delta_code_bits(2 * places + 3) + places;
    mpz_srcptr k = mpq_numref(akp_param(encoder->context, "k"));
    uint64_t names = most_list_bits(encoder->oracle, k, places);
    uint64_t descriptions = (encoder->exchanger.few_parts - 1) * (1 + 2 * number) + 1;
    akp_claim_bits(encoder->oracle, delta_code_bits(places + 1) + names + descriptions);
}

static struct encoder encoder_for(akp_context *context, akp_oracle *oracle, mpz_srcptr big_k)
{
    struct exchanger exchanger = exchanger_for(context, oracle, big_k);
    mpz_ptr most = akp_integer(context);
    mpz_mul_ui(most, big_k, exchanger.few_parts);
    mpz_sub_ui(most, most, 1);
    mpq_ptr enough = simple_ratio(context);
    mpq_div(enough, akp_upper_bound(oracle), enough);
    /* The best plan so far is to pack nothing. */
    return (struct encoder){.context = context,
                            .oracle = oracle,
                            .exchanger = exchanger,
                            .k = k_of(context),
                            .most_places = mpz_sizeinbase(most, 2),
                            .enough = enough,
                            .best_gain = akp_rational(context)};
}

static void encode(akp_context *context, akp_oracle *oracle)
{
    struct precision precision = precision_for(context, 6, 6);
    struct encoder encoder = encoder_for(context, oracle, precision.k);
    struct outline outline = outline_of_optimum(context, oracle, precision.delta);
    thin_out(&encoder.exchanger, &outline);
    /* These only save bits. */
    shorten(&encoder.exchanger, outline, encoder.enough, try_outline, &encoder);
    /* Among these is the packing that the proof needs. */
    try_outline(&encoder, &outline);
    try_exchanges(&encoder, &outline);
    try_making_room(&encoder, &outline);
    for (size_t second = 1; second < outline.length; second++)
        for (size_t first = 0; first < second; first++)
            try_pair(&encoder, outline.parts[first], outline.parts[second]);

    write_plan(context, oracle, &encoder.best);
    claim_bits(&encoder);
    if (akp_is_simple(oracle))
        akp_claim_ratio(oracle, simple_ratio(context));
}

/* The least epsilon keeps K below EXCHANGE_MOST_K. */
static const akp_parameter parameters[] = {
    {.name = "k",
     .help = "the most items that the tape names by their distance",
     .fallback = "1",
     .range = "[1, 40]",
     .integer = true},
    {.name = "epsilon",
     .help = "how far the ratio may lie above the step",
     .fallback = "1/100",
     .range = "[1/50000, inf)"},
    {0},
};

const akp_scheme indices_scheme = {
    .name = "indices",
    .version = 1,
    .source = "the paper's question on α log n bits",
    .summary = "a few items: k by their distance, and the others by what they gain",
    .parameters = parameters,
    .guarantee = {.formula = "1 + 1/(2^(k+2) - 2) + epsilon if simple or k = 1, "
                             "else 1 + 1/(2^(k+1) - 1) + epsilon",
                  .ratio = general_ratio},
    .encode = encode,
    .decode = decode,
    .guide = "Read p + 1: " DELTA_CODE_GUIDE "\n"
             "While the next bit is `1`, an item is named. Read how many items on it is, in that "
             "code. At the item, read how many bundles to take, in truncated binary. A bundle is "
             "one copy if at most 2^p fit, and otherwise 1/2^p of those that fit, rounded up.\n"
             "After the `0`, while the next bit is `1`, an item is described by two numbers. Each "
             "is an exponent, where `1` is 0, `0100` is −1 and `0101` is 1, and p binary places.\n"
             "The first divides the room left, which gives a space. The second multiplies the gain "
             "of the named items. Fill the space with the next item that gains so much in it.",
};
