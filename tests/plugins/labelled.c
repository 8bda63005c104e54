/* A decoder that labels its reads. test_decoding.py has its twin in Python. */
#include <advicekp.h>

static void encode(akp_context *context, akp_oracle *oracle)
{
    (void)context;
    akp_write_bits(oracle, "head", 1, 2);
    akp_write_delta(oracle, "index", 2);
}

static void decode(akp_context *context, akp_player *player)
{
    akp_constants(player, "c = {%Qd}", akp_capacity(context));
    akp_field(player, "head");
    akp_read_bits(player, 2);
    akp_mark(player, (akp_marks){.opens = true, .word = "go", .width = 2});
    akp_field(player, "index");
    uint64_t index = akp_read_delta(player);
    akp_explain(player, "Item %lu.", index);
    akp_explain(player, "Fill up.");
    akp_mark(player, (akp_marks){.last = true, .item = index, .max_size = akp_capacity(context)});
    if (akp_skip(player, index - 1))
        akp_fill(player);
}

static const akp_scheme labelled = {
    .name = "labelled", .version = 1, .encode = encode, .decode = decode, .guide = "Read on."};

AKP_PLUGIN(&labelled);
