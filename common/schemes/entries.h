/* A list of items on the tape, in order of arrival. Each entry opens with a 1 and its distance from
 * the entry before, in the delta code; a 0 ends the list. What follows the distance is read with
 * the item in sight, so it can be coded against the item's size and the room left. */
#pragma once

#include <advicekp.h>

/* Points for a scheme's guide. */
#define DELTA_CODE_GUIDE                                                   \
    "`1` the next, `0100` two, `0101` three, `01100` four, `01101` five, " \
    "`01110` six, `01111` seven, `00100000` eight, and so on in Elias's delta code."
#define ENTRIES_GUIDE                                                                             \
    "Read a bit, before any item. `0` says that there is no more to pack, and `1` that there "    \
    "is.\n"                                                                                       \
    "Read how many items on it is: " DELTA_CODE_GUIDE "\n"                                        \
    "At that item, read how many copies to take. If one fits, read nothing. Of two: `0` `1`. Of " \
    "three: `0` `10` `11`. Of four: `00` `01` `10` `11`, and so on in truncated binary.\n"        \
    "Start again from the first point, counting on from that item."

/* D(x), the length of x in the delta code. For 0 it is that of 1, the shortest. */
uint64_t delta_code_bits(uint64_t x);
/* The longest list on this instance, with at most so many entries, and so many bits after each
 * distance. No item has two entries, and no distance exceeds the number of items. */
uint64_t most_list_bits(akp_oracle *oracle, mpz_srcptr most_entries, uint64_t bits_after);

/* The encoder's copy of what the decoder will know. */
struct entry_writer {
    akp_oracle *oracle;
    size_t previous;
    mpq_ptr room;
    mpq_ptr used;
    mpz_ptr most;
};

struct entry_writer entry_writer(akp_context *context, akp_oracle *oracle);
const akp_item *write_entry(struct entry_writer *writer, size_t index);
/* A count from 1 to as many as fit, which the decoder will pack. */
void write_copies(struct entry_writer *writer, const akp_item *item, mpz_srcptr copies);
/* Notes copies that the decoder will pack without being told their count. */
void assume_packed(struct entry_writer *writer, const akp_item *item, mpz_srcptr copies);
void write_end(struct entry_writer *writer);

/* Moves from the item with the index `from` to the next entry's. NULL after the last entry. */
const akp_item *read_entry(akp_player *player, size_t from);
/* The same, once the entry's opening 1 is read. */
const akp_item *skip_to_entry(akp_player *player, size_t from);
/* How many units fit into the room left, which is the bound for a count of them. */
void count_fitting(akp_player *player, const akp_item *item, mpq_srcptr unit, mpz_ptr most);
/* Reads what write_copies wrote into `copies`, and packs that many. */
void pack_copies(akp_player *player, const akp_item *item, mpz_ptr copies);

/* The parts of read_entry, for a decoder that moves in its own way. An item that can never be
 * packed is passed over, so the item reached is to be named, and may lie past the distance. */
bool read_another(akp_player *player);
/* The same where the list's end is not that of the packing. With `last`, it is the tape's. */
bool read_another_name(akp_player *player, bool last);
void explain_another(akp_player *player, bool another);
uint64_t read_distance(akp_player *player, size_t from);
void name_item(akp_player *player, size_t index);
