#include "common/base/least.h"
#include "common/wire/wire.h"
#include "server/web/decoding.h"
#include "server/web/replay.h"

enum {
    LONGEST_CODE = 64,
};

/* Fields are described in order, so the reads are passed through once. */
struct walk {
    struct replay *replay;
    json_t *fields;
    size_t offset; /* of the next field */
    bool stopped;

    size_t advice_bits;
    const json_t *reads;
    size_t read; /* the first that may still matter */
};

static size_t read_end(const struct walk *walk, size_t position)
{
    const json_t *read = json_array_get(walk->reads, position);
    return wire_count_at(read, "offset") + wire_count_at(read, "count");
}

static size_t read_item(const struct walk *walk, size_t position)
{
    return wire_count_at(json_array_get(walk->reads, position), "at_item");
}

/* The item in hand when this bit was read; past the last bit read, the one at the last read. */
static size_t item_at_bit(struct walk *walk, size_t bit)
{
    while (walk->read + 1 < json_array_size(walk->reads) && read_end(walk, walk->read) <= bit)
        walk->read++;
    return read_item(walk, walk->read);
}

static json_t *code_at(const struct tape *tape, size_t offset, size_t bits)
{
    char code[LONGEST_CODE];
    size_t length = least(bits, sizeof code);
    tape_read(tape, offset, length, code);
    return json_stringn(code, length);
}

/* A field counts as read where its last bit was. One of no bits, which a choice among one takes,
 * counts as read with the bit after it. `label` may be NULL. */
static void add_field(struct walk *walk, size_t bits, const json_t *label)
{
    size_t read = least(bits, walk->advice_bits - least(walk->offset, walk->advice_bits));
    bool reached = read > 0 || (bits == 0 && walk->offset <= walk->advice_bits);
    size_t at_item = reached ? item_at_bit(walk, walk->offset + read - (read > 0)) : 0;
    if (at_item > walk->replay->horizon || json_array_size(walk->fields) == MOST_FIELDS) {
        walk->stopped = true;
        walk->replay->complete = false;
        return;
    }
    json_t *field = json_pack(
        "{s:O?, s:O?, s:o, s:o, s:o, s:o, s:o, s:o}", "name", json_object_get(label, "name"),
        "value", json_object_get(label, "value"), "offset", wire_count(walk->offset), "bits",
        wire_count(bits), "code", code_at(walk->replay->played, walk->offset, bits), "written",
        code_at(walk->replay->written, walk->offset, bits), "bits_read", wire_count(read),
        "at_item", reached ? wire_count(at_item) : json_null());
    json_object_update_missing(field, (json_t *)label);
    json_array_append_new(walk->fields, field);
    walk->offset += bits;
}

/* Where the reads end that were made at the same item as that of the next bit. */
static size_t end_of_visit(struct walk *walk)
{
    size_t item = item_at_bit(walk, walk->offset), last = walk->read;
    while (last + 1 < json_array_size(walk->reads) && read_item(walk, last + 1) == item)
        last++;
    return read_end(walk, last);
}

static void add_unlabelled(struct walk *walk, size_t end)
{
    while (!walk->stopped && walk->offset < end) {
        size_t stop = walk->offset < walk->advice_bits ? least(end, end_of_visit(walk)) : end;
        add_field(walk, stop - walk->offset, NULL);
    }
}

/* Gives `end` if no bit before it is wrong. */
static size_t first_wrong_bit(const struct replay *replay, size_t end)
{
    for (size_t offset = 0; offset < end; offset++) {
        char played, written;
        tape_read(replay->played, offset, 1, &played);
        tape_read(replay->written, offset, 1, &written);
        if (played != written)
            return offset;
    }
    return end;
}

size_t replay_tape_length(const struct replay *replay)
{
    size_t written = replay->played->bits.length,
           read = wire_count_at(replay->report, "advice_bits");
    return written > read ? written : read;
}

json_t *replay_fields(struct replay *replay)
{
    struct walk walk = {
        .replay = replay,
        .fields = json_array(),
        .advice_bits = wire_count_at(replay->report, "advice_bits"),
        .reads = json_object_get(replay->report, "reads"),
    };
    for (size_t i = 0; !walk.stopped && i < json_array_size(replay->decoded); i++) {
        const json_t *label = json_array_get(replay->decoded, i);
        add_field(&walk, wire_count_at(label, "bits"), label);
    }
    size_t undecoded = walk.offset, end = replay_tape_length(replay);
    size_t intact = first_wrong_bit(replay, end);
    const json_t *labels = json_object_get(replay->plan, "fields");
    for (size_t i = 0; !walk.stopped && i < json_array_size(labels); i++) {
        const json_t *label = json_array_get(labels, i);
        size_t offset = wire_count_at(label, "offset"), bits = wire_count_at(label, "bits");
        if (offset + bits > intact)
            break;
        if (undecoded > 0 && (offset < undecoded || offset + bits == undecoded))
            continue;
        add_unlabelled(&walk, offset);
        if (!walk.stopped)
            add_field(&walk, bits, label);
    }
    add_unlabelled(&walk, end);
    return walk.fields;
}
