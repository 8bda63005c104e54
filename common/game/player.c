#include "common/game/player.h"

#include "common/base/random.h"
#include "common/game/context.h"
#include "common/game/held_items.h"
#include "common/game/knapsack.h"
#include "common/game/tape.h"
#include "common/instance/number.h"

struct akp_player {
    const struct player_setup *setup;
    akp_context *context;

    struct item item;
    akp_item view;
    bool ended;
    bool interrupted; /* by the transport or the coins, and not by a fault of the decoder's */
    unsigned calls_at_item;

    struct knapsack knapsack;
    struct held_items held; /* the items that may be removed, or packed from the reserve */
    /* What the next move is to carry: by kind, the copies of the item in hand that were acted on,
     * and the actions on earlier items. */
    mpz_t counts[ACTION_KINDS];
    struct decision earlier;
    struct decision decision; /* those two together */

    size_t advice_bits;
    struct buffer bits;

    struct random random;
    uint64_t coin_flips;

    mpq_t scratch_rational;
    mpz_t scratch_integer;
};

static void decode(akp_context *context, void *argument)
{
    akp_player *player = argument;
    player->context = context;
    algorithm_scheme(player->setup->algorithm)->decode(context, player);
}

static void gather_decision(akp_player *player)
{
    decision_reset(&player->decision);
    for (enum action_kind kind = 0; kind < ACTION_KINDS; kind++) {
        decision_add(&player->decision, kind, 0, 0, player->counts[kind]);
        mpz_set_ui(player->counts[kind], 0);
        for (size_t i = 0; i < player->earlier.length; i++) {
            const struct action *action = &player->earlier.actions[i];
            if (action->kind == kind)
                decision_add(&player->decision, kind, 0, action->index, action->count);
        }
    }
    decision_reset(&player->earlier);
}

/* Whether a decoder may stop at a broken rule is for the referee to say, since a player is not told
 * who wrote its tape. If not, the error stays as it is. */
static bool play(akp_player *player, struct error *error)
{
    const struct player_setup *setup = player->setup;
    bool returned = context_call(setup->algorithm, setup->capacity, decode, player, error);
    gather_decision(player);
    struct last_move move = {.decision = &player->decision, .coin_flips = player->coin_flips};
    if (returned)
        return setup->transport->finish(setup->transport, &move, error);
    move.broken_rule = error->message;
    return error->kind == ERROR_ILLEGAL && !player->interrupted &&
           setup->transport->finish(setup->transport, &move, &(struct error){0});
}

bool player_run(const struct player_setup *setup, size_t *advice_bits, struct error *error)
{
    akp_player player = {.setup = setup, .random = {setup->seed}};
    item_init(&player.item);
    knapsack_init(&player.knapsack, algorithm_rules(setup->algorithm), setup->capacity);
    player.knapsack.of_decoder = true;
    mpq_init(player.scratch_rational);
    mpz_init(player.scratch_integer);
    for (enum action_kind kind = 0; kind < ACTION_KINDS; kind++)
        mpz_init(player.counts[kind]);

    bool ok = play(&player, error);
    *advice_bits = player.advice_bits;

    held_items_clear(&player.held);
    decision_clear(&player.decision);
    decision_clear(&player.earlier);
    for (enum action_kind kind = 0; kind < ACTION_KINDS; kind++)
        mpz_clear(player.counts[kind]);
    buffer_clear(&player.bits);
    mpz_clear(player.scratch_integer);
    mpq_clear(player.scratch_rational);
    knapsack_clear(&player.knapsack);
    item_clear(&player.item);
    return ok;
}

akp_context *player_context(akp_player *player)
{
    return player->context;
}

struct transport *player_transport(akp_player *player)
{
    return player->setup->transport;
}

__attribute__((noreturn)) static void interrupt(akp_player *player)
{
    player->interrupted = true;
    context_abandon(player->context);
}

static void count_call(akp_player *player)
{
    if (++player->calls_at_item > PLAYER_MAX_CALLS_PER_ITEM)
        akp_fail(player->context,
                 "the decoder goes on without end: %d reads, flips or packs without a new item, "
                 "and %zu advice bits so far",
                 PLAYER_MAX_CALLS_PER_ITEM, player->advice_bits);
}

/* ---- Items ---- */

static void make_move(akp_player *player, const struct move *move)
{
    struct transport *transport = player->setup->transport;
    gather_decision(player);
    if (!transport->next(transport, move, &player->item, context_error(player->context)))
        interrupt(player);
    player->calls_at_item = 0;
    player->ended = player->item.index == 0;
}

/* A transport may leave the gain test to us, and it shows the items of size 0. */
const akp_item *player_next(akp_player *player, struct wanted wanted)
{
    mpq_srcptr capacity = player->setup->capacity;
    bool limited = wanted.max_size && mpq_cmp(wanted.max_size, capacity) < 0;
    struct gain_test test = {wanted.gain_above, wanted.most_passed, player->knapsack.room,
                             player->knapsack.rules};
    struct move move = {.decision = &player->decision,
                        .skip = wanted.skip,
                        .max_size = limited ? wanted.max_size : capacity,
                        .gain_test = wanted.gain_above ? &test : NULL};
    count_call(player);
    while (!player->ended) {
        size_t first = player->item.index + 1 + move.skip;
        make_move(player, &move);
        const struct item *item = &player->item;
        size_t passed = item->index - first;
        if (!player->ended && mpq_sgn(item->size) > 0 &&
            (!move.gain_test || move_stops_at(&move, passed, item))) {
            player->view = (akp_item){item->index, item->size, item->value};
            return &player->view;
        }
        move.skip = 0;
        test.most = passed < test.most ? test.most - passed - 1 : 0;
    }
    return NULL;
}

const akp_item *akp_next(akp_player *player)
{
    return akp_skip(player, 0);
}

const akp_item *akp_skip(akp_player *player, size_t count)
{
    return player_next(player, (struct wanted){.skip = count});
}

/* A copy, because a decoder may well pass a number of the item that is about to be replaced. */
static mpq_ptr admit(akp_player *player, mpq_srcptr number, const char *what)
{
    context_admit(player->context, player->scratch_rational, number, what);
    return player->scratch_rational;
}

const akp_item *akp_next_within(akp_player *player, mpq_srcptr max_size)
{
    mpq_ptr limit = admit(player, max_size, "a largest size");
    if (mpq_sgn(limit) < 0)
        mpq_set_ui(limit, 0, 1);
    return player_next(player, (struct wanted){.max_size = limit});
}

const akp_item *akp_next_gaining(akp_player *player, mpq_srcptr gain, size_t most_passed)
{
    mpq_srcptr least = admit(player, gain, "a gain");
    return player_next(player, (struct wanted){.gain_above = mpq_sgn(least) < 0 ? NULL : least,
                                               .most_passed = most_passed});
}

/* ---- The knapsack ---- */

mpq_srcptr akp_room(akp_player *player)
{
    return player->knapsack.room;
}

static void expect_item(akp_player *player, enum action_kind kind)
{
    if (player->item.index == 0)
        akp_fail(player->context, "the decoder %ss %s", action_names[kind].verb,
                 player->ended ? "after the end" : "before the first item");
}

/* Ends the run if the knapsack has refused something. */
static void require(akp_player *player, bool allowed)
{
    if (!allowed)
        context_blame(player->context);
}

/* Gives its own copy of `count`, which may have been a number of the knapsack's that changes now.
 */
static mpz_srcptr apply(akp_player *player, enum action_kind kind, const akp_item *item,
                        mpz_srcptr count)
{
    mpz_ptr copies = player->scratch_integer;
    mpz_set(copies, count);
    require(player,
            knapsack_apply(&player->knapsack, kind, item, copies, context_error(player->context)));
    return copies;
}

static void act_on_item_in_hand(akp_player *player, enum action_kind kind, mpz_srcptr count)
{
    count_call(player);
    if (mpz_sgn(count) == 0)
        return;
    expect_item(player, kind);
    mpz_add(player->counts[kind], player->counts[kind], apply(player, kind, &player->view, count));
    if (kind == ACTION_RESERVE || rules_allow(player->knapsack.rules, ACTION_REMOVE))
        held_items_add(&player->held, &player->view);
}

void akp_pack(akp_player *player, mpz_srcptr count)
{
    act_on_item_in_hand(player, ACTION_PACK, count);
}

void akp_fill(akp_player *player)
{
    expect_item(player, ACTION_PACK);
    knapsack_most(&player->knapsack, player->scratch_integer, &player->view);
    akp_pack(player, player->scratch_integer);
}

void akp_reserve(akp_player *player, mpz_srcptr count)
{
    act_on_item_in_hand(player, ACTION_RESERVE, count);
}

/* ---- Earlier items ---- */

size_t player_held_length(akp_player *player, enum action_kind kind)
{
    require(player, knapsack_allows(&player->knapsack, kind, context_error(player->context)));
    return player->held.length;
}

const akp_item *player_held_item(akp_player *player, enum action_kind kind, size_t entry)
{
    if (entry >= player_held_length(player, kind))
        akp_fail(player->context, "the decoder asks for entry %zu of the %zu that it holds", entry,
                 player->held.length);
    return &player->held.entries[entry]->view;
}

mpz_srcptr player_held_count(akp_player *player, enum action_kind kind, size_t entry)
{
    return knapsack_available(&player->knapsack, kind,
                              player_held_item(player, kind, entry)->index);
}

static void act_on_held_item(akp_player *player, enum action_kind kind, size_t index,
                             mpz_srcptr count)
{
    struct knapsack *knapsack = &player->knapsack;
    struct error *error = context_error(player->context);
    require(player, knapsack_allows(knapsack, kind, error) &&
                        knapsack_holds(knapsack, kind, index, count, error));
    /* To take all of an item can be no endless loop, and may be done a million times. */
    bool all = mpz_cmp(count, knapsack_available(knapsack, kind, index)) == 0;
    if (!all)
        count_call(player);
    size_t entry = held_items_find(&player->held, index);
    mpz_srcptr copies = apply(player, kind, player_held_item(player, kind, entry), count);
    /* The referee never hears of copies of the item in hand that are packed and removed again. */
    if (kind == ACTION_REMOVE && index == player->item.index)
        mpz_sub(player->counts[ACTION_PACK], player->counts[ACTION_PACK], copies);
    else
        decision_add(&player->earlier, kind, 0, index, copies);
    if (all)
        held_items_drop(&player->held, entry);
}

size_t akp_held_length(akp_player *player)
{
    return player_held_length(player, ACTION_REMOVE);
}

const akp_item *akp_held_item(akp_player *player, size_t entry)
{
    return player_held_item(player, ACTION_REMOVE, entry);
}

mpz_srcptr akp_held_count(akp_player *player, size_t entry)
{
    return player_held_count(player, ACTION_REMOVE, entry);
}

void akp_remove(akp_player *player, size_t index, mpz_srcptr count)
{
    act_on_held_item(player, ACTION_REMOVE, index, count);
}

void akp_remove_all(akp_player *player)
{
    for (size_t entry = akp_held_length(player); entry-- > 0;)
        akp_remove(player, akp_held_item(player, entry)->index, akp_held_count(player, entry));
}

size_t akp_reserved_length(akp_player *player)
{
    return player_held_length(player, ACTION_PACK_RESERVED);
}

const akp_item *akp_reserved_item(akp_player *player, size_t entry)
{
    return player_held_item(player, ACTION_PACK_RESERVED, entry);
}

mpz_srcptr akp_reserved_count(akp_player *player, size_t entry)
{
    return player_held_count(player, ACTION_PACK_RESERVED, entry);
}

void akp_pack_reserved(akp_player *player, size_t index, mpz_srcptr count)
{
    act_on_held_item(player, ACTION_PACK_RESERVED, index, count);
}

/* ---- The tape ---- */

const char *player_read(akp_player *player, size_t count)
{
    struct transport *transport = player->setup->transport;
    count_call(player);
    if (count > TAPE_MAX_BITS - player->advice_bits)
        akp_fail(player->context, "the decoder reads past the limit of %d advice bits",
                 TAPE_MAX_BITS);
    buffer_set_length(&player->bits, 0);
    char *bits = buffer_reserve(&player->bits, count);
    for (size_t done = 0, piece; done < count; done += piece) {
        piece = count - done < TAPE_MAX_READ ? count - done : TAPE_MAX_READ;
        if (!transport->advice(transport, player->advice_bits, piece, bits + done,
                               context_error(player->context)))
            interrupt(player);
        player->advice_bits += piece;
    }
    buffer_set_length(&player->bits, count);
    return bits;
}

/* ---- Coins ---- */

static bool flip(akp_player *player, mpq_srcptr probability, bool rational)
{
    const struct player_setup *setup = player->setup;
    count_call(player);
    int to_one = mpq_cmp_ui(probability, 1, 1);
    if (mpq_sgn(probability) < 0 || to_one > 0)
        akp_fail(player->context, "the decoder flips a coin with probability %s",
                 number_excerpt(probability).text);
    if (mpq_sgn(probability) == 0 || to_one == 0)
        return to_one == 0;
    player->coin_flips++;
    if (!setup->flip)
        return random_chance(&player->random, probability);
    bool heads;
    if (!setup->flip(setup->flipper, probability, rational, &heads, context_error(player->context)))
        interrupt(player);
    return heads;
}

bool akp_flip(akp_player *player, mpq_srcptr probability)
{
    return flip(player, admit(player, probability, "a probability"), true);
}

bool akp_flip_real(akp_player *player, double probability)
{
    if (!(probability >= 0 && probability <= 1))
        akp_fail(player->context, "the decoder flips a coin with probability %g", probability);
    mpq_set_d(player->scratch_rational, probability);
    return flip(player, player->scratch_rational, false);
}
