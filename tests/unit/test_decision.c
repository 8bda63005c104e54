/* Decisions, as they are written and read, and as the referee's knapsack takes them. */
#include "common/base/random.h"
#include "common/wire/wire.h"
#include "server/game/referee.h"
#include "tests/support/testing.h"

enum {
    ITEMS = 6,
    CAPACITY = 12,
    GAMES = 400,
};

static struct decision decision_of(const char *text)
{
    struct decision decision = {0};
    struct error error;
    json_t *object = json_loads(text, 0, NULL);
    require(object);
    require_ok(decision_read(&decision, object, &error), &error);
    json_decref(object);
    return decision;
}

static void a_game_is_read_in_order_of_time(void **state)
{
    (void)state;
    struct decision game =
        decision_of("{\"packing\": [{\"index\": 1, \"count\": 2}, {\"index\": 3, \"count\": 1}],"
                    " \"remove\": [{\"at_item\": 3, \"index\": 1, \"count\": 1},"
                    "              {\"at_item\": 3, \"index\": 3, \"count\": 1}]}");
    struct buffer order = {0};
    for (size_t i = 0; i < game.length; i++)
        buffer_printf(&order, "%s %zu; ", action_names[game.actions[i].kind].verb,
                      game.actions[i].index);
    assert_string_equal(order.data, "pack 1; remove 1; pack 3; remove 3; ");
    buffer_clear(&order);
    decision_clear(&game);
}

static void a_move_is_written_as_the_api_spells_it(void **state)
{
    (void)state;
    struct decision move =
        decision_of("{\"pack\": 3, \"remove\": [{\"index\": 2, \"count\": \"1e1\"}]}");
    struct buffer text = {0};
    decision_append(&text, &move);
    assert_string_equal(text.data, ",\"remove\":[{\"index\":2,\"count\":\"10\"}],\"pack\":\"3\"");
    buffer_clear(&text);
    decision_clear(&move);
}

/* The rules again, in machine integers. Item i has the size i and the value i + 1. */
struct model {
    bool single_copies, removal;
    long held[ITEMS + 1];
};

static long total(const struct model *model, long extra)
{
    long sum = 0;
    for (long i = 1; i <= ITEMS; i++)
        sum += model->held[i] * (i + extra);
    return sum;
}

static bool model_decide(struct model *model, size_t in_hand, size_t index, long out, long in)
{
    struct model after = *model;
    after.held[index] -= out;
    bool legal = after.held[index] >= 0 && (out == 0 || model->removal);
    after.held[in_hand] += in;
    legal = legal && total(&after, 0) <= CAPACITY && (in <= 1 || !model->single_copies);
    if (legal)
        *model = after;
    return legal;
}

static void assert_like_model(const struct knapsack *knapsack, const struct model *model)
{
    assert_int_equal(mpq_cmp_si(knapsack->room, CAPACITY - total(model, 0), 1), 0);
    assert_int_equal(mpq_cmp_si(knapsack->gain, total(model, 1), 1), 0);
    for (size_t i = 1; i <= ITEMS; i++) {
        mpz_srcptr copies = knapsack_copies(knapsack, i);
        assert_int_equal(copies ? mpz_get_si(copies) : 0, model->held[i]);
    }
}

/* Tries a random move as a preview and for real, and adds it to the game if it is legal. */
static void try_move(struct referee *referee, struct model *model, struct random *random,
                     struct decision *game)
{
    size_t in_hand = referee->shown, index = random_between(random, 1, ITEMS);
    long out = random_between(random, 0, 1) ? (long)random_between(random, 0, 2) : 0;
    long in = (long)random_between(random, 0, 3);
    char text[96];
    snprintf(text, sizeof text, "{\"remove\": [{\"index\": %zu, \"count\": %ld}], \"pack\": %ld}",
             index, out, in);
    struct decision move = decision_of(text);
    struct error error;
    json_t *preview = referee_preview(referee, &move, &error);
    assert_like_model(&referee->knapsack, model);

    bool legal = model_decide(model, in_hand, index, out, in);
    assert_int_equal(preview != NULL, legal);
    assert_int_equal(referee_next(referee, &(struct move){.decision = &move}, &error), legal);
    assert_like_model(&referee->knapsack, model);
    if (legal) {
        assert_number(referee->knapsack.room, wire_text_at(preview, "room"));
        decision_add_move(game, in_hand, &move);
    }
    json_decref(preview);
    decision_clear(&move);
}

static void assert_same_as_stream(const struct referee *lockstep, const struct decision *game,
                                  const struct model *model)
{
    struct referee referee;
    struct decision read = {0};
    struct error error;
    json_t *object = json_object();
    decision_write(object, game);
    require_ok(decision_read(&read, object, &error), &error);
    referee_init(&referee, lockstep->instance, lockstep->knapsack.rules, lockstep->tape);
    require_ok(referee_finish_stream(&referee, &(struct last_move){.decision = &read}, &error),
               &error);
    assert_like_model(&referee.knapsack, model);
    referee_clear(&referee);
    decision_clear(&read);
    json_decref(object);
}

static void the_referee_takes_just_the_legal_moves_in_both_modes(void **state)
{
    (void)state;
    struct instance *instance = test_instance_new("12", "1:2 2:3 3:4 4:5 5:6 6:7");
    struct random random = {21};
    for (unsigned i = 0; i < GAMES; i++) {
        const char *name =
            (const char *[]){"unbounded", "0-1", "unbounded-removal", "0-1-removal"}[i % 4];
        struct model model = {.single_copies = i % 2 == 1, .removal = i % 4 >= 2};
        struct decision game = {0};
        struct tape tape = {0};
        struct referee referee;
        struct error error;
        referee_init(&referee, instance, variant_rules(variant_named(name)), &tape);
        require_ok(referee_next(&referee, &(struct move){.decision = &game}, &error), &error);
        while (!referee.ended)
            try_move(&referee, &model, &random, &game);
        assert_same_as_stream(&referee, &game, &model);
        referee_clear(&referee);
        decision_clear(&game);
    }
    instance_free(instance);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_game_is_read_in_order_of_time),
        cmocka_unit_test(a_move_is_written_as_the_api_spells_it),
        cmocka_unit_test(the_referee_takes_just_the_legal_moves_in_both_modes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
