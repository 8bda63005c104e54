#include "common/schemes/outline.h"

struct precision precision_for(akp_context *context, unsigned long a, unsigned long b)
{
    mpq_srcptr epsilon = akp_param(context, "epsilon");
    mpz_ptr k = akp_integer(context);
    mpz_mul_ui(k, mpq_denref(epsilon), b);
    mpz_cdiv_q(k, k, mpq_numref(epsilon));
    mpz_add_ui(k, k, a);
    mpq_ptr delta = akp_rational(context);
    mpq_set_z(delta, k);
    mpq_div(delta, akp_capacity(context), delta);
    return (struct precision){a, b, k, delta};
}

static bool is_small(const akp_item *item, mpq_srcptr delta)
{
    return mpq_cmp(item->size, delta) <= 0;
}

mpz_ptr part_copies(akp_context *context, const struct part *part)
{
    mpz_ptr copies = akp_integer(context);
    mpq_ptr size = akp_rational(context);
    akp_times(size, part->count, part->unit);
    akp_copies(copies, size, part->item->size);
    return copies;
}

mpq_ptr part_gain(akp_context *context, const struct part *part)
{
    mpq_ptr gain = akp_rational(context);
    akp_times(gain, part->small ? part_copies(context, part) : part->count, part->item->value);
    return gain;
}

mpq_ptr outline_gain(akp_context *context, const struct outline *outline)
{
    mpq_ptr gain = akp_rational(context);
    for (size_t i = 0; i < outline->length; i++)
        mpq_add(gain, gain, part_gain(context, &outline->parts[i]));
    return gain;
}

mpq_ptr outline_room(akp_context *context, const struct outline *outline)
{
    mpq_ptr room = akp_share(context, 1, 1), size = akp_rational(context);
    for (size_t i = 0; i < outline->length; i++) {
        akp_times(size, outline->parts[i].count, outline->parts[i].unit);
        mpq_sub(room, room, size);
    }
    return room;
}

struct outline outline_copy(akp_context *context, const struct outline *outline)
{
    struct part *parts = akp_alloc(context, outline->length, sizeof *parts);
    for (size_t i = 0; i < outline->length; i++) {
        parts[i] = outline->parts[i];
        parts[i].count = akp_integer(context);
        mpz_set(parts[i].count, outline->parts[i].count);
    }
    return (struct outline){parts, outline->length};
}

void outline_drop_empty(struct outline *outline)
{
    size_t kept = 0;
    for (size_t i = 0; i < outline->length; i++)
        if (mpz_sgn(outline->parts[i].count) > 0)
            outline->parts[kept++] = outline->parts[i];
    outline->length = kept;
}

/* Sums the small items of the optimal packing into h, and gives the index of the densest. */
static size_t sum_small_items(akp_context *context, akp_oracle *oracle, mpq_srcptr delta, mpq_ptr h)
{
    mpq_ptr total = akp_rational(context);
    mpq_ptr density = akp_rational(context), best_density = akp_rational(context);
    size_t densest = 0;
    for (size_t entry = 0; entry < akp_packing_length(oracle); entry++) {
        const akp_item *item = akp_item_at(oracle, akp_packing_index(oracle, entry));
        if (!is_small(item, delta))
            continue;
        akp_times(total, akp_packing_count(oracle, entry), item->size);
        mpq_add(h, h, total);
        mpq_div(density, item->value, item->size);
        if (densest == 0 || mpq_cmp(density, best_density) > 0) {
            densest = item->index;
            mpq_set(best_density, density);
        }
    }
    return densest;
}

/* The oracle's item lasts only until the next is asked for. */
static const akp_item *lasting_copy(akp_context *context, const akp_item *item)
{
    mpq_ptr size = akp_rational(context), value = akp_rational(context);
    mpq_set(size, item->size);
    mpq_set(value, item->value);
    akp_item *copy = akp_alloc(context, 1, sizeof *copy);
    *copy = (akp_item){item->index, size, value};
    return copy;
}

static struct part small_part(akp_context *context, const akp_item *item, mpq_srcptr delta,
                              mpq_srcptr h)
{
    mpq_ptr worth = akp_rational(context);
    mpq_div(worth, item->value, item->size);
    mpq_mul(worth, worth, delta);
    struct part part = {item, true, delta, worth, akp_integer(context)};
    akp_copies(part.count, h, delta);
    return part;
}

struct outline outline_of_optimum(akp_context *context, akp_oracle *oracle, mpq_srcptr delta)
{
    mpq_ptr h = akp_rational(context);
    size_t densest = sum_small_items(context, oracle, delta, h);
    struct outline outline = {
        .parts = akp_alloc(context, akp_packing_length(oracle), sizeof *outline.parts)};
    for (size_t entry = 0; entry < akp_packing_length(oracle); entry++) {
        const akp_item *item = akp_item_at(oracle, akp_packing_index(oracle, entry));
        if (is_small(item, delta) && item->index != densest)
            continue;
        item = lasting_copy(context, item);
        struct part *part = &outline.parts[outline.length++];
        if (item->index == densest) {
            *part = small_part(context, item, delta, h);
        } else {
            *part = (struct part){item, false, item->size, item->value, akp_integer(context)};
            mpz_set(part->count, akp_packing_count(oracle, entry));
        }
    }
    outline_drop_empty(&outline);
    return outline;
}

uint64_t most_outline_bits(akp_context *context, akp_oracle *oracle, struct precision precision,
                           mpz_srcptr most_parts)
{
    mpz_ptr largest_code = akp_integer(context);
    mpz_sub_ui(largest_code, precision.k, 1);
    return most_list_bits(oracle, most_parts, mpz_sizeinbase(largest_code, 2));
}

void write_outline(akp_context *context, akp_oracle *oracle, const struct outline *outline)
{
    struct entry_writer writer = entry_writer(context, oracle);
    mpz_ptr number = akp_integer(context);
    for (size_t i = 0; i < outline->length; i++) {
        const struct part *part = &outline->parts[i];
        write_entry(&writer, part->item->index);
        if (part->small) {
            akp_copies(number, writer.room, part->unit);
            akp_write_bounded(oracle, "room for small items, in deltas", part->count, number);
            assume_packed(&writer, part->item, part_copies(context, part));
        } else {
            write_copies(&writer, part->item, part->count);
        }
    }
    write_end(&writer);
}

const char *capacity_in_words(akp_context *context)
{
    return mpq_cmp_ui(akp_capacity(context), 1, 1) == 0 ? "1" : "capacity";
}

static void pack_deltas(akp_player *player, const akp_item *item, mpq_srcptr delta, mpz_ptr number,
                        mpq_ptr length)
{
    count_fitting(player, item, delta, number);
    akp_field(player, "room for small items, in deltas");
    akp_read_bounded(player, number, number);
    akp_times(length, number, delta);
    akp_explain(player,
                "It is small, at most δ = {%Qd}, and stands in for all small items. "
                "Fill {%Zd}·δ = {%Qd} with it.",
                delta, number, length);
    akp_copies(number, length, item->size);
    akp_explain(player, "That makes {%Zd} %s.", number, mpz_cmp_ui(number, 1) ? "copies" : "copy");
    akp_pack(player, number);
}

void play_outline(akp_context *context, akp_player *player, struct precision precision, size_t from,
                  bool opened)
{
    mpz_ptr number = akp_integer(context);
    mpq_ptr length = akp_rational(context);
    akp_constants(player, "K = ⌈%lu + %lu/ε⌉ = {%Zd}, δ = %s/K = {%Qd}", precision.a, precision.b,
                  precision.k, capacity_in_words(context), precision.delta);
    const akp_item *item = opened ? skip_to_entry(player, from) : read_entry(player, from);
    for (; item; item = read_entry(player, item->index))
        if (is_small(item, precision.delta))
            pack_deltas(player, item, precision.delta, number, length);
        else
            pack_copies(player, item, number);
}
