/* Theorem 10 describes an optimal packing, but any packing within 1 + epsilon will do, and the
 * decoder can look for one by itself. The tape is the shortest program found that gets there.
 *
 * A program is any number of steps that go on, and then one that ends it. Each step starts where
 * the one before stopped, in the room that it left. A window is WINDOW items in a row, and a record
 * is an item that would gain more on its own than any before it in the window.
 *
 *   00                     pack greedily
 *   01                     let 1/epsilon items pass, fill with the next record, pack greedily
 *   10    window, record   fill with that record of that window, pack greedily
 *   1100  window, record   fill with that record of that window, and go on
 *   1101  distance, copies pack that many of that item, and go on
 *   11    1...             near-optimal's tape, which starts with 1 unless it packs nothing */
#include "common/schemes/gain_records.h"
#include "common/schemes/near_optimal.h"

#include <advicekp_strategies.h>

enum {
    /* Each record watched is a round trip. A step skips whole windows, and watches only one. */
    WINDOW = 1024,
    /* The next record then comes within the window 7 times in 8. */
    MOST_WATCHED = WINDOW / 8,
    /* A window in random order has ln WINDOW + 0.58 records, which is about 8. */
    RECORD_BITS = 3,
    RECORD_GROUP = 1 << RECORD_BITS,
    SHORTEST_STEP_BITS = 2,
    /* The limits of the encoder's search. */
    MOST_EFFORT = 1 << 21,
    MOST_PREFIXES = 256,
};

/* ---- Steps ---- */

/* The first three are their own codes. */
enum step_kind {
    STEP_GREEDY,
    STEP_NEXT_RECORD,
    STEP_LAST_RECORD,
    STEP_RECORD,
    STEP_ITEM,
    STEP_FALLBACK,
};

struct step {
    enum step_kind kind;
    size_t window, record; /* both from 1 */
    size_t distance;
    mpz_srcptr copies, most_copies;
};

/* The code word that starts each step. */
static const struct {
    unsigned code, width;
    const char *name, *meaning;
} heads[] = {
    [STEP_GREEDY] = {0x0, 2, "greedy", "From here on, pack whatever fits."},
    [STEP_NEXT_RECORD] = {0x1, 2, "watch, the next record, then greedy",
                          "Watch about 1/ε items, fill up with the next that beats them all, then "
                          "pack whatever fits."},
    [STEP_LAST_RECORD] = {0x2, 2, "a record, then greedy",
                          "Fill up with a record, an item that beats those before it. Then pack "
                          "whatever fits."},
    [STEP_RECORD] = {0xC, 4, "a record, then more",
                     "Fill up with a record, an item that beats those before it. Then read on."},
    [STEP_ITEM] = {0xD, 4, "an item, then more", "There is an item to pack. Then read on."},
    [STEP_FALLBACK] = {0x3, 2, "near-optimal's tape", "The rest is the tape of near-optimal."},
};

/* The items that STEP_NEXT_RECORD lets pass. If lone gains spread evenly, about one item in
 * 1/epsilon is good enough. */
static size_t items_to_watch(akp_context *context)
{
    mpq_srcptr epsilon = akp_param(context, "epsilon");
    mpz_ptr items = akp_integer(context);
    mpz_cdiv_q(items, mpq_denref(epsilon), mpq_numref(epsilon));
    return mpz_cmp_ui(items, MOST_WATCHED) < 0 ? mpz_get_ui(items) : MOST_WATCHED;
}

static void write_step(akp_context *context, akp_oracle *oracle, const struct step *step)
{
    enum step_kind kind = step->kind;
    akp_write_bits(oracle, heads[kind].name, heads[kind].code, heads[kind].width);
    if (kind == STEP_LAST_RECORD || kind == STEP_RECORD) {
        akp_write_delta(oracle, "window", step->window);
        akp_write_delta(oracle, "group of records", (step->record - 1) / RECORD_GROUP + 1);
        akp_write_bits(oracle, "records to pass in the group", (step->record - 1) % RECORD_GROUP,
                       RECORD_BITS);
    } else if (kind == STEP_ITEM) {
        akp_write_delta(oracle, "distance", step->distance);
        akp_write_bounded(oracle, "copies", step->copies, step->most_copies);
    } else if (kind == STEP_FALLBACK) {
        near_optimal_encode(context, oracle);
    }
}

/* ---- The decoder ---- */

/* For STEP_FALLBACK, this takes the first bit of near-optimal's tape too. */
static enum step_kind read_head(akp_player *player)
{
    akp_field(player, "kind of step");
    enum step_kind kind = (enum step_kind)akp_read_bits(player, SHORTEST_STEP_BITS);
    if (kind > STEP_LAST_RECORD)
        kind = akp_read_bit(player)   ? STEP_FALLBACK
               : akp_read_bit(player) ? STEP_ITEM
                                      : STEP_RECORD;
    akp_explain(player, "%s", heads[kind].meaning);
    akp_mark(player, (akp_marks){.opens = true,
                                 .last = kind == STEP_GREEDY || kind == STEP_NEXT_RECORD,
                                 .word = heads[kind].name,
                                 .width = heads[kind].width});
    return kind;
}

/* Skips `skip` items, and fills with the first record that has at least this number and index.
 * Gives its index, or 0 if there is none. */
static size_t fill_with_record(akp_context *context, akp_player *player, size_t skip, size_t number,
                               size_t index)
{
    struct gain_records records = gain_records_none(context);
    mpq_srcptr room = akp_room(player);
    for (const akp_item *item = akp_skip(player, skip); item;
         item = akp_next_gaining(player, records.best, SIZE_MAX))
        if (gain_records_watch(&records, item, room) && records.count >= number &&
            item->index >= index) {
            akp_fill(player);
            return item->index;
        }
    return 0;
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static size_t play_record(akp_context *context, akp_player *player, bool last)
{
    akp_field(player, "window");
    size_t windows = akp_read_delta(player) - 1;
    akp_explain(player, "First skip {%zu} window%s of {%d} items.", windows, plural(windows),
                WINDOW);

    akp_field(player, "group of records");
    size_t groups = akp_read_delta(player) - 1;
    akp_explain(player, "Let {%zu} group%s of %d records pass.", groups, plural(groups),
                RECORD_GROUP);

    akp_field(player, "records to pass in the group");
    size_t more = akp_read_bits(player, RECORD_BITS), number = groups * RECORD_GROUP + more + 1;
    akp_explain(player, "Let %zu more record%s pass, and take the next.", more, plural(more));
    akp_explain(player, "That is record {%zu}.", number);
    akp_mark(player, (akp_marks){.last = last});
    return fill_with_record(context, player, windows * WINDOW, number, 0);
}

static size_t play_item(akp_context *context, akp_player *player, size_t from)
{
    const akp_item *item = skip_to_entry(player, from);
    if (!item)
        return 0;
    pack_copies(player, item, akp_integer(context));
    return item->index;
}

static void decode(akp_context *context, akp_player *player)
{
    akp_constants(player, "windows of {%d} items, groups of %d records", WINDOW, RECORD_GROUP);
    size_t at = 0;
    enum step_kind kind;
    while ((kind = read_head(player)) == STEP_RECORD || kind == STEP_ITEM)
        at = kind == STEP_RECORD ? play_record(context, player, false)
                                 : play_item(context, player, at);
    if (kind == STEP_FALLBACK) {
        akp_field(player, "another item");
        explain_another(player, true);
        play_outline(context, player, near_optimal_precision(context), at, true);
        return;
    }
    if (kind == STEP_NEXT_RECORD)
        fill_with_record(context, player, 0, 1, at + items_to_watch(context) + 1);
    else if (kind == STEP_LAST_RECORD)
        play_record(context, player, true);
    play_greedily(context, player);
}

/* ---- The encoder ----
 *
 * A uniform-cost search. A prefix is a program that still lacks its last step, and the first is
 * the empty one. The search always takes the prefix whose next window is the cheapest to name,
 * and tries the records there as last steps, until nothing can beat the best program so far.
 *
 * The empty prefix goes through all windows, so an item that is good enough alone is never missed.
 * The others stop at MOST_EFFORT. The time is thus that of two passes at most, plus a constant. */

/* Where the decoder would stand after some steps. */
struct position {
    size_t at; /* the item last packed, or 0 */
    mpq_ptr room;
    mpq_ptr wanted; /* the gain still missing to upper bound / (1 + epsilon); may be negative */
};

/* A list of steps, from the last to the first. NULL is the empty one. */
struct program {
    const struct program *before;
    struct step step;
    size_t bits;
};

struct prefix {
    const struct program *program;
    struct position position;
    size_t window;     /* the next to try */
    size_t least_bits; /* of a program that ends there; SIZE_MAX past the last window */
    struct prefix *next;
};

struct encoder {
    akp_context *context;
    akp_oracle *oracle;
    size_t watched; /* as items_to_watch gives it */
    size_t effort;  /* the limbs of all sizes looked at; unlike time, the same on every machine */

    struct prefix *prefixes, **end_of_prefixes;
    size_t prefix_count;
    struct program best;

    struct gain_records records;
    struct position trial;
    mpq_ptr total;
    mpz_ptr count;
};

/* akp_item_at, counted as effort. */
static const akp_item *look_at(struct encoder *encoder, size_t index)
{
    const akp_item *item = akp_item_at(encoder->oracle, index);
    encoder->effort +=
        item ? mpz_size(mpq_numref(item->size)) + mpz_size(mpq_denref(item->size)) : 1;
    return item;
}

static struct position position_blank(akp_context *context)
{
    return (struct position){.room = akp_rational(context), .wanted = akp_rational(context)};
}

static struct position position_at_start(const struct encoder *encoder)
{
    struct position start = position_blank(encoder->context);
    mpq_set(start.room, akp_capacity(encoder->context));
    ratio_one_plus_epsilon(encoder->context, start.wanted);
    mpq_div(start.wanted, akp_upper_bound(encoder->oracle), start.wanted);
    return start;
}

static void position_set(struct position *position, const struct position *other)
{
    position->at = other->at;
    mpq_set(position->room, other->room);
    mpq_set(position->wanted, other->wanted);
}

static void position_pack(struct encoder *encoder, struct position *position, const akp_item *item,
                          mpz_srcptr copies)
{
    position->at = item->index;
    akp_times(encoder->total, copies, item->size);
    mpq_sub(position->room, position->room, encoder->total);
    akp_times(encoder->total, copies, item->value);
    mpq_sub(position->wanted, position->wanted, encoder->total);
}

static void position_fill(struct encoder *encoder, struct position *position, const akp_item *item)
{
    akp_copies(encoder->count, position->room, item->size);
    position_pack(encoder, position, item, encoder->count);
}

/* True only if no way to go on is good enough.
 * Whatever fits into the room fits floor(capacity / room) times into the empty knapsack, and gains
 * no more than the upper bound there. */
static bool is_hopeless(struct encoder *encoder, const struct position *position)
{
    if (mpq_sgn(position->room) == 0)
        return mpq_sgn(position->wanted) > 0;
    akp_copies(encoder->count, akp_capacity(encoder->context), position->room);
    akp_times(encoder->total, encoder->count, position->wanted);
    return mpq_cmp(encoder->total, akp_upper_bound(encoder->oracle)) > 0;
}

/* Whether packing the next `count` items greedily is good enough. This moves the position. */
static bool greedy_suffices(struct encoder *encoder, struct position *position, size_t count)
{
    size_t left = akp_item_count(encoder->oracle) - position->at;
    size_t last = position->at + (count < left ? count : left);
    for (size_t index = position->at + 1; mpq_sgn(position->wanted) > 0; index++) {
        if (index > last || (index == position->at + 1 && is_hopeless(encoder, position)))
            return false;
        const akp_item *item = look_at(encoder, index);
        if (item && mpq_cmp(item->size, position->room) <= 0)
            position_fill(encoder, position, item);
    }
    return true;
}

/* Measures the step by writing it, so that no formula can disagree with the codes. */
static struct program extend(struct encoder *encoder, const struct program *before,
                             struct step step)
{
    write_step(encoder->context, encoder->oracle, &step);
    size_t bits = akp_written(encoder->oracle);
    akp_rewind(encoder->oracle, 0);
    return (struct program){before, step, bits + (before ? before->bits : 0)};
}

static bool effort_is_spent(const struct encoder *encoder)
{
    return encoder->effort > MOST_EFFORT;
}

static void add_prefix(struct encoder *encoder, const struct program *program,
                       const struct position *position)
{
    struct prefix *prefix = akp_alloc(encoder->context, 1, sizeof *prefix);
    *prefix = (struct prefix){
        .program = program,
        .position = position_blank(encoder->context),
        .window = 1,
        .least_bits = (program ? program->bits : 0) + SHORTEST_STEP_BITS,
    };
    position_set(&prefix->position, position);
    *encoder->end_of_prefixes = prefix;
    encoder->end_of_prefixes = &prefix->next;
    encoder->prefix_count++;
}

static bool can_add_prefix(const struct encoder *encoder)
{
    return encoder->prefix_count < MOST_PREFIXES && !effort_is_spent(encoder);
}

/* The step leads from the prefix to encoder->trial. */
static void try_going_on(struct encoder *encoder, const struct prefix *prefix, struct step step)
{
    struct program longer = extend(encoder, prefix->program, step);
    if (longer.bits + SHORTEST_STEP_BITS >= encoder->best.bits)
        return;
    struct program *kept = akp_alloc(encoder->context, 1, sizeof *kept);
    *kept = longer;
    add_prefix(encoder, kept, &encoder->trial);
}

/* The step leads from the prefix to encoder->trial, where its greedy tail begins. */
static void try_ending(struct encoder *encoder, const struct prefix *prefix, struct step step,
                       size_t count)
{
    struct program whole = extend(encoder, prefix->program, step);
    if (whole.bits < encoder->best.bits && greedy_suffices(encoder, &encoder->trial, count))
        encoder->best = whole;
}

/* Going on with any later entry of the optimal packing, and so leaving out those between. */
static void try_entries(struct encoder *encoder, const struct prefix *prefix)
{
    const struct position *from = &prefix->position;
    for (size_t entry = 0; entry < akp_packing_length(encoder->oracle) && can_add_prefix(encoder);
         entry++) {
        size_t index = akp_packing_index(encoder->oracle, entry);
        if (index <= from->at)
            continue;
        const akp_item *item = look_at(encoder, index);
        mpz_srcptr copies = akp_packing_count(encoder->oracle, entry);
        position_set(&encoder->trial, from);
        position_pack(encoder, &encoder->trial, item, copies);
        if (mpq_sgn(encoder->trial.room) < 0 || is_hopeless(encoder, &encoder->trial))
            continue;
        mpz_ptr most = akp_integer(encoder->context);
        akp_copies(most, from->room, item->size);
        try_going_on(encoder, prefix,
                     (struct step){.kind = STEP_ITEM,
                                   .distance = index - from->at,
                                   .copies = copies,
                                   .most_copies = most});
    }
}

static void try_record(struct encoder *encoder, const struct prefix *prefix, const akp_item *item,
                       bool is_next_record)
{
    if (effort_is_spent(encoder) && mpq_cmp(encoder->records.best, prefix->position.wanted) < 0)
        return;
    position_set(&encoder->trial, &prefix->position);
    position_fill(encoder, &encoder->trial, item);
    if (is_hopeless(encoder, &encoder->trial))
        return;
    struct step step = {
        .kind = STEP_RECORD, .window = prefix->window, .record = encoder->records.count};
    /* Only as the first step, so that a decoder watches two windows at most. */
    if (!prefix->program && can_add_prefix(encoder))
        try_going_on(encoder, prefix, step);
    step.kind = is_next_record ? STEP_NEXT_RECORD : STEP_LAST_RECORD;
    try_ending(encoder, prefix, step, WINDOW);
}

static void try_window(struct encoder *encoder, struct prefix *prefix)
{
    const struct position *from = &prefix->position;
    size_t items = akp_item_count(encoder->oracle);
    size_t end = from->at + prefix->window * WINDOW, index = end - WINDOW;
    bool next_is_to_come = prefix->window == 1;
    gain_records_forget(&encoder->records);
    while (++index <= end && index <= items && prefix->least_bits < encoder->best.bits) {
        const akp_item *item = look_at(encoder, index);
        if (!item || !gain_records_watch(&encoder->records, item, from->room))
            continue;
        bool is_next_record = next_is_to_come && index > from->at + encoder->watched;
        next_is_to_come &= !is_next_record;
        try_record(encoder, prefix, item, is_next_record);
    }
    struct step cheapest = {.kind = STEP_LAST_RECORD, .window = ++prefix->window, .record = 1};
    prefix->least_bits = end < items ? extend(encoder, prefix->program, cheapest).bits : SIZE_MAX;
}

static void explore(struct encoder *encoder, struct prefix *prefix)
{
    if (prefix->window == 1) {
        position_set(&encoder->trial, &prefix->position);
        try_ending(encoder, prefix, (struct step){.kind = STEP_GREEDY},
                   prefix->program ? WINDOW : SIZE_MAX);
        if (prefix->least_bits < encoder->best.bits)
            try_entries(encoder, prefix);
    }
    try_window(encoder, prefix);
}

static struct prefix *cheapest_prefix(const struct encoder *encoder)
{
    struct prefix *cheapest = encoder->prefixes;
    if (!effort_is_spent(encoder))
        for (struct prefix *other = cheapest->next; other; other = other->next)
            if (other->least_bits < cheapest->least_bits)
                cheapest = other;
    return cheapest;
}

static void write_program(struct encoder *encoder, const struct program *program)
{
    if (program->before)
        write_program(encoder, program->before);
    write_step(encoder->context, encoder->oracle, &program->step);
}

static void encode(akp_context *context, akp_oracle *oracle)
{
    struct encoder encoder = {
        .context = context,
        .oracle = oracle,
        .watched = items_to_watch(context),
        .end_of_prefixes = &encoder.prefixes,
        .records = gain_records_none(context),
        .total = akp_rational(context),
        .count = akp_integer(context),
    };
    encoder.trial = position_at_start(&encoder);
    add_prefix(&encoder, NULL, &encoder.trial);
    /* Where near-optimal packs nothing, its tape starts with 0, but then greedy is no worse. */
    enum step_kind safe = mpq_sgn(akp_optimum(oracle)) > 0 ? STEP_FALLBACK : STEP_GREEDY;
    encoder.best = extend(&encoder, NULL, (struct step){.kind = safe});

    for (struct prefix *next; (next = cheapest_prefix(&encoder))->least_bits < encoder.best.bits;)
        explore(&encoder, next);
    write_program(&encoder, &encoder.best);
    akp_claim_bits(oracle, heads[STEP_FALLBACK].width + near_optimal_most_bits(context, oracle));
}

const akp_scheme compact_scheme = {
    .name = "compact",
    .version = 1,
    .source = "Theorem 10, shortened",
    .summary = "the shortest tape found that is good enough, at worst near-optimal's and 2 bits",
    .parameters = epsilon_parameters,
    .guarantee = {.formula = "1 + epsilon", .ratio = ratio_one_plus_epsilon},
    .encode = encode,
    .decode = decode,
    .guide = "`00`: pack whatever fits.\n"
             "`01`: let 1/ε items pass, fill up with the next that would gain more than any of "
             "them, then pack whatever fits.\n"
             "`1`: a longer program follows, which “Read a field” spells out.",
};
