#include "common/game/knapsack.h"

#include "common/instance/number.h"

/* The referee words a refusal for any player, and a player words it for the author of its decoder.
 * Both wordings take the same arguments. */
#define refuse(knapsack, error, to_player, to_author, ...) \
    error_set(error, ERROR_ILLEGAL, (knapsack)->of_decoder ? (to_author) : (to_player), __VA_ARGS__)

void knapsack_init(struct knapsack *knapsack, const struct rules *rules, mpq_srcptr capacity)
{
    *knapsack = (struct knapsack){.rules = rules};
    mpq_inits(knapsack->room, knapsack->gain, knapsack->total, NULL);
    mpq_set(knapsack->room, capacity);
}

void knapsack_clear(struct knapsack *knapsack)
{
    mpq_clears(knapsack->room, knapsack->gain, knapsack->total, NULL);
    packing_clear(&knapsack->packing);
}

mpz_srcptr knapsack_copies(const struct knapsack *knapsack, size_t index)
{
    const struct packing_entry *entry = packing_find(&knapsack->packing, index);
    return entry && mpz_sgn(entry->count) > 0 ? entry->count : NULL;
}

void knapsack_most(const struct knapsack *knapsack, mpz_ptr copies, const akp_item *item)
{
    if (knapsack->rules->copies == ONE_COPY && knapsack_copies(knapsack, item->index))
        mpz_set_ui(copies, 0);
    else
        rules_copies(knapsack->rules, copies, knapsack->room, item->size);
}

/* ---- What is refused ---- */

bool knapsack_allows(const struct knapsack *knapsack, enum action_kind kind, struct error *error)
{
    return rules_allow(knapsack->rules, kind) ||
           refuse(knapsack, error, "nothing can be removed in the variant %s",
                  "the decoder lists or removes packed items, but nothing can be removed in the "
                  "variant %s",
                  knapsack->rules->name);
}

bool knapsack_holds(const struct knapsack *knapsack, size_t index, mpz_srcptr count,
                    struct error *error)
{
    mpz_srcptr held = knapsack_copies(knapsack, index);
    if (!held)
        return refuse(knapsack, error, "item %zu cannot be removed: it is not in the knapsack",
                      "the decoder removes item %zu, which is not in the knapsack", index);
    return mpz_cmp(count, held) <= 0 ||
           refuse(knapsack, error,
                  "the knapsack holds fewer copies of item %zu than are to be removed",
                  "the decoder removes more copies than it holds of item %zu", index);
}

static bool check_copies(const struct knapsack *knapsack, const akp_item *item, mpz_srcptr count,
                         struct error *error)
{
    if (mpq_sgn(item->size) == 0)
        return error_set(error, ERROR_ILLEGAL, "item %zu has size 0 and cannot be packed",
                         item->index);
    if (knapsack->rules->copies == ONE_COPY &&
        (mpz_cmp_ui(count, 1) > 0 || knapsack_copies(knapsack, item->index)))
        return refuse(
            knapsack, error, "item %zu has only one copy, in the variant %s",
            "the decoder packs a second copy of item %zu, but the variant %s allows only one",
            item->index, knapsack->rules->name);
    return true;
}

/* ---- Actions ---- */

/* Puts copies in, or takes them out. `total` holds their size already. */
static void move_copies(struct knapsack *knapsack, const akp_item *item, mpz_srcptr count, bool in)
{
    (in ? mpq_sub : mpq_add)(knapsack->room, knapsack->room, knapsack->total);
    number_times(knapsack->total, count, item->value);
    (in ? mpq_add : mpq_sub)(knapsack->gain, knapsack->gain, knapsack->total);
    struct packing_entry *entry = packing_find(&knapsack->packing, item->index);
    if (entry)
        (in ? mpz_add : mpz_sub)(entry->count, entry->count, count);
    else
        packing_add(&knapsack->packing, item->index, count);
}

static bool check_fit(const struct knapsack *knapsack, size_t index, struct error *error)
{
    return mpq_cmp(knapsack->total, knapsack->room) <= 0 ||
           refuse(knapsack, error,
                  "the copies of item %zu do not fit: they need %s, and the room left is %s",
                  "the decoder overpacks: its copies of item %zu do not fit, as they need %s and "
                  "the room left is %s",
                  index, number_excerpt(knapsack->total).text, number_excerpt(knapsack->room).text);
}

bool knapsack_apply(struct knapsack *knapsack, enum action_kind kind, const akp_item *item,
                    mpz_srcptr count, struct error *error)
{
    if (!knapsack_allows(knapsack, kind, error))
        return false;
    if (mpz_sgn(count) < 0)
        return refuse(knapsack, error, "the player %ss a negative count of item %zu",
                      "the decoder %ss a negative count of item %zu", action_names[kind].verb,
                      item->index);
    number_times(knapsack->total, count, item->size);
    bool in = kind == ACTION_PACK;
    bool ok =
        in ? check_copies(knapsack, item, count, error) && check_fit(knapsack, item->index, error)
           : knapsack_holds(knapsack, item->index, count, error);
    if (ok)
        move_copies(knapsack, item, count, in);
    return ok;
}

void knapsack_undo(struct knapsack *knapsack, enum action_kind kind, const akp_item *item,
                   mpz_srcptr count)
{
    number_times(knapsack->total, count, item->size);
    move_copies(knapsack, item, count, kind != ACTION_PACK);
}
