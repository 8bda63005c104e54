/* The ways to play without advice, from which several built-in schemes choose. A plug-in may use
 * them too. They are made of the calls of advicekp.h, and nothing else. */
#ifndef ADVICEKP_STRATEGIES_H
#define ADVICEKP_STRATEGIES_H

#include <advicekp.h>

/* Packs every later item as often as it fits. */
static inline void play_greedily(akp_context *context, akp_player *player)
{
    (void)context;
    while (mpq_sgn(akp_room(player)) > 0 && akp_next_within(player, akp_room(player)))
        akp_fill(player);
}

/* Theorem 5's good sizes: at most 1/2 or at least 2/3. One such item fills 2/3 on its own. */
struct good_sizes {
    mpq_srcptr half, two_thirds;
};

static inline struct good_sizes good_sizes_of(akp_context *context)
{
    struct good_sizes sizes = {akp_share(context, 1, 2), akp_share(context, 2, 3)};
    return sizes;
}

static inline bool is_good(const struct good_sizes *sizes, const akp_item *item)
{
    return mpq_cmp(item->size, sizes->half) <= 0 || mpq_cmp(item->size, sizes->two_thirds) >= 0;
}

/* Packs only the first good item, as often as it fits. */
static inline void wait_for_good_item(akp_context *context, akp_player *player)
{
    struct good_sizes sizes = good_sizes_of(context);
    for (const akp_item *item; (item = akp_next(player));)
        if (is_good(&sizes, item)) {
            akp_fill(player);
            return;
        }
}

/* Defines a function for a guarantee that is this fraction, whatever the parameters. */
#define CONSTANT_RATIO(name, numerator, denominator)             \
    static inline bool name(akp_context *context, mpq_ptr ratio) \
    {                                                            \
        (void)context;                                           \
        mpq_set_ui(ratio, numerator, denominator);               \
        mpq_canonicalize(ratio);                                 \
        return true;                                             \
    }

CONSTANT_RATIO(ratio_one, 1, 1)
CONSTANT_RATIO(ratio_two, 2, 1)

#endif
