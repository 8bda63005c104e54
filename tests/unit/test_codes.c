/* The codes, through a scheme whose encoder and decoder the test supplies. */
#include "common/game/algorithm_new.h"
#include "tests/support/games.h"

typedef void encode_function(akp_context *, akp_oracle *);
typedef void decode_function(akp_context *, akp_player *);

/* Plays on `bits` followed by what `encode` writes. Gives the bits read, or NULL on error. */
static char *play(const char *bits, encode_function *encode, decode_function *decode,
                  struct error *error)
{
    akp_scheme scheme = {.name = "probe", .encode = encode, .decode = decode};
    struct algorithm *algorithm = algorithm_new(&scheme, NULL, NULL, error);
    struct instance *instance = test_instance_new("1", "1/2");
    struct solution *solution = solution_new();
    struct game game = {0};
    referee_init(&game.referee, instance, variant_rules(VARIANT_UNBOUNDED), &game.tape);
    char *read = NULL;
    if (tape_write_text(&game.tape, bits, error) &&
        local_encode(algorithm, instance, solution, &game.tape, error) &&
        local_play(&game.referee, (struct player_setup){.algorithm = algorithm}, error)) {
        assert_int_equal(game.referee.advice_bits, game.tape.bits.length);
        read = buffer_release(&game.tape.bits);
    }
    game_clear(&game);
    solution_free(solution);
    instance_free(instance);
    algorithm_free(algorithm);
    return read;
}

static void expect_bits(encode_function *encode, decode_function *decode, const char *expected)
{
    struct error error;
    char *bits = play("", encode, decode, &error);
    require_ok(bits, &error);
    if (expected)
        assert_string_equal(bits, expected);
    free(bits);
}

static const uint64_t samples[] = {1, 2, 3, 4, 8, 17};

static void write_samples(akp_context *context, akp_oracle *oracle)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        akp_write_delta(oracle, "delta", samples[i]);
    mpz_ptr value = akp_integer(context), five = akp_integer(context);
    mpz_set_ui(five, 5);
    for (unsigned long i = 1; i <= 5; i++) {
        mpz_set_ui(value, i);
        akp_write_bounded(oracle, "bounded", value, five);
    }
}

static void read_samples(akp_context *context, akp_player *player)
{
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        assert_int_equal(akp_read_delta(player), samples[i]);
    mpz_ptr value = akp_integer(context);
    for (unsigned long i = 1; i <= 5; i++) {
        mpz_set_ui(value, 5);
        akp_read_bounded(player, value, value);
        assert_int_equal(mpz_get_ui(value), i);
    }
}

static void code_words_are_the_textbook_ones(void **state)
{
    (void)state;
    expect_bits(write_samples, read_samples,
                "1"
                "0100"
                "0101"
                "01100"
                "00100000"
                "001010001" /* delta */
                "00"
                "01"
                "10"
                "110"
                "111" /* 1 to 5 of 5 */);
}

/* Encoder and decoder draw the same values: words of every width, and bounds far past a word. */
struct draw {
    struct random random;
    uint64_t word;
    mpz_ptr value, most;
};

static void draw_next(struct draw *draw, unsigned width)
{
    draw->word = (random_word(&draw->random) | UINT64_C(1) << 63) >> (64 - width);
    mpz_ui_pow_ui(draw->most, draw->word, width == 64 ? 1100 : width % 3);
    mpz_ui_pow_ui(draw->value, random_word(&draw->random), 1101);
    mpz_mod(draw->value, draw->value, draw->most);
    mpz_add_ui(draw->value, draw->value, 1);
}

static void write_drawn(akp_context *context, akp_oracle *oracle)
{
    struct draw draw = {.value = akp_integer(context), .most = akp_integer(context)};
    for (unsigned i = 0; i < 256; i++) {
        draw_next(&draw, i % 64 + 1);
        akp_write_delta(oracle, "delta", draw.word);
        size_t mark = akp_written(oracle);
        akp_write_bits(oracle, "taken back", 5, 3);
        akp_rewind(oracle, mark);
        akp_write_bits(oracle, "bits", draw.word, i % 64 + 1);
        akp_write_bounded(oracle, "bounded", draw.value, draw.most);
    }
}

static void read_drawn(akp_context *context, akp_player *player)
{
    struct draw draw = {.value = akp_integer(context), .most = akp_integer(context)};
    mpz_ptr value = akp_integer(context);
    for (unsigned i = 0; i < 256; i++) {
        draw_next(&draw, i % 64 + 1);
        assert_int_equal(akp_read_delta(player), draw.word);
        assert_int_equal(akp_read_bits(player, i % 64 + 1), draw.word);
        akp_read_bounded(player, value, draw.most);
        assert_true(mpz_cmp(value, draw.value) == 0);
    }
}

static void readers_take_just_the_bits_written(void **state)
{
    (void)state;
    expect_bits(write_drawn, read_drawn, NULL);
}

static void read_one_delta(akp_context *context, akp_player *player)
{
    (void)context;
    akp_read_delta(player);
}

static void a_delta_code_past_a_word_fails_the_run(void **state)
{
    (void)state;
    static const char *const tapes[] = {"", "0000001000001"};
    for (size_t i = 0; i < COUNT_OF(tapes); i++) {
        struct error error;
        require(!play(tapes[i], NULL, read_one_delta, &error));
        assert_contains(error.message, "probe: the decoder reads a delta code");
    }
}

static void write_too_wide(akp_context *context, akp_oracle *oracle)
{
    (void)context;
    akp_write_bits(oracle, "wide", 8, 3);
}

static void write_forever(akp_context *context, akp_oracle *oracle)
{
    (void)context;
    for (;;)
        akp_write_bits(oracle, "more", 0, 64);
}

static void an_encoder_that_breaks_a_code_fails_the_run(void **state)
{
    (void)state;
    struct error error;
    require(!play("", write_too_wide, read_one_delta, &error));
    assert_contains(error.message, "cannot write 8 in 3 bits");
    require(!play("", write_forever, read_one_delta, &error));
    assert_contains(error.message, "past the limit of 1048576 advice bits");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(code_words_are_the_textbook_ones),
        cmocka_unit_test(readers_take_just_the_bits_written),
        cmocka_unit_test(a_delta_code_past_a_word_fails_the_run),
        cmocka_unit_test(an_encoder_that_breaks_a_code_fails_the_run),
    };
    return cmocka_run_group_tests_name("codes", tests, NULL, NULL);
}
