#include "common/game/move.h"

#include "common/instance/number.h"

static bool gains_more(const struct gain_test *test, const struct item *item)
{
    INTEGERS(copies);
    rules_copies(test->rules, copies, test->room, item->size);
    return akp_gains_more(copies, item->value, test->gain);
}

bool move_stops_at(const struct move *move, uint64_t passed, const struct item *item)
{
    const struct gain_test *test = move->gain_test;
    return (!move->max_size || mpq_cmp(item->size, move->max_size) <= 0) &&
           (!test || passed >= test->most || gains_more(test, item));
}

static void append_count(struct buffer *json, const char *member, uint64_t count)
{
    buffer_puts(json, member);
    buffer_put_word(json, count < INT64_MAX ? count : INT64_MAX);
}

static void append_number(struct buffer *json, const char *member, mpq_srcptr number)
{
    buffer_puts(json, member);
    buffer_putc(json, '"');
    number_append(json, number);
    buffer_putc(json, '"');
}

void move_append_request(struct buffer *json, const struct move *move)
{
    if (move->skip != 0)
        append_count(json, ",\"skip\":", move->skip);
    if (move->max_size)
        append_number(json, ",\"max_size\":", move->max_size);
    if (move->gain_test)
        append_number(json, ",\"gain_above\":", move->gain_test->gain);
    if (move->gain_test && move->gain_test->most < INSTANCE_MAX_ITEMS)
        append_count(json, ",\"most_passed\":", move->gain_test->most);
}
