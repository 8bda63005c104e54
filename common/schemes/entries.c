#include "common/schemes/entries.h"

/* ---- Lengths ---- */

static uint64_t floor_log(uint64_t x)
{
    return x > 1 ? 1 + floor_log(x / 2) : 0;
}

uint64_t delta_code_bits(uint64_t x)
{
    return floor_log(x) + 2 * floor_log(floor_log(x) + 1) + 1;
}

uint64_t most_list_bits(akp_oracle *oracle, mpz_srcptr most_entries, uint64_t bits_after)
{
    size_t n = akp_item_count(oracle);
    uint64_t entries = mpz_cmp_ui(most_entries, n) < 0 ? mpz_get_ui(most_entries) : n;
    return 1 + entries * (1 + delta_code_bits(n) + bits_after);
}

/* ---- Writing ---- */

struct entry_writer entry_writer(akp_context *context, akp_oracle *oracle)
{
    return (struct entry_writer){
        .oracle = oracle,
        .room = akp_share(context, 1, 1),
        .used = akp_rational(context),
        .most = akp_integer(context),
    };
}

const akp_item *write_entry(struct entry_writer *writer, size_t index)
{
    akp_write_bit(writer->oracle, "another item", true);
    akp_write_delta(writer->oracle, "distance", index - writer->previous);
    writer->previous = index;
    return akp_item_at(writer->oracle, index);
}

void write_end(struct entry_writer *writer)
{
    akp_write_bit(writer->oracle, "another item", false);
}

void assume_packed(struct entry_writer *writer, const akp_item *item, mpz_srcptr copies)
{
    akp_times(writer->used, copies, item->size);
    mpq_sub(writer->room, writer->room, writer->used);
}

void write_copies(struct entry_writer *writer, const akp_item *item, mpz_srcptr copies)
{
    akp_copies(writer->most, writer->room, item->size);
    akp_write_bounded(writer->oracle, "copies", copies, writer->most);
    assume_packed(writer, item, copies);
}

/* ---- Reading ---- */

bool read_another(akp_player *player)
{
    akp_field(player, "another item");
    bool another = akp_read_bit(player);
    explain_another(player, another);
    return another;
}

bool read_another_name(akp_player *player, bool last)
{
    akp_field(player, "another item");
    bool another = akp_read_bit(player);
    akp_explain(player, another ? "There is an item to pack." : "No more items are named.");
    akp_mark(player, (akp_marks){.opens = true, .last = last && !another});
    return another;
}

void explain_another(akp_player *player, bool another)
{
    akp_explain(player, another ? "There is an item to pack." : "There is no more to pack.");
    akp_mark(player, (akp_marks){.opens = true, .last = !another});
}

void name_item(akp_player *player, size_t index)
{
    akp_explain(player, "That is item {%zu}.", index);
    akp_mark(player, (akp_marks){.item = index});
}

uint64_t read_distance(akp_player *player, size_t from)
{
    akp_field(player, "distance");
    uint64_t distance = akp_read_delta(player);
    if (distance == 1)
        akp_explain(player, "It is the very next.");
    else
        akp_explain(player, "It is {%lu} items on.", distance);
    if (distance <= SIZE_MAX - from)
        name_item(player, from + distance);
    return distance;
}

const akp_item *skip_to_entry(akp_player *player, size_t from)
{
    const akp_item *item = akp_skip(player, read_distance(player, from) - 1);
    if (item)
        name_item(player, item->index);
    return item;
}

const akp_item *read_entry(akp_player *player, size_t from)
{
    return read_another(player) ? skip_to_entry(player, from) : NULL;
}

void count_fitting(akp_player *player, const akp_item *item, mpq_srcptr unit, mpz_ptr most)
{
    akp_copies(most, akp_room(player), unit);
    if (mpz_sgn(most) == 0)
        akp_explain(player, "That is item {%zu}, for which no room is left.", item->index);
}

void pack_copies(akp_player *player, const akp_item *item, mpz_ptr copies)
{
    count_fitting(player, item, item->size, copies);
    akp_field(player, "copies");
    akp_read_bounded(player, copies, copies);
    akp_explain(player, "Take {%Zd} %s of it.", copies, mpz_cmp_ui(copies, 1) ? "copies" : "copy");
    akp_pack(player, copies);
}
