#include "common/game/knapsack.h"

#include "common/instance/number.h"

/* The referee words a refusal for any player, and a player words it for the author of its decoder.
 * Both wordings take the same arguments. */
#define refuse(knapsack, error, to_player, to_author, ...) \
    error_set(error, ERROR_ILLEGAL, (knapsack)->of_decoder ? (to_author) : (to_player), __VA_ARGS__)

void knapsack_init(struct knapsack *knapsack, const struct rules *rules, mpq_srcptr capacity)
{
    *knapsack = (struct knapsack){.rules = rules};
    mpq_inits(knapsack->room, knapsack->gain, knapsack->fees, knapsack->total, NULL);
    mpq_set(knapsack->room, capacity);
}

void knapsack_clear(struct knapsack *knapsack)
{
    mpq_clears(knapsack->room, knapsack->gain, knapsack->fees, knapsack->total, NULL);
    packing_clear(&knapsack->packing);
    packing_clear(&knapsack->reserved);
}

void knapsack_tidy(struct knapsack *knapsack)
{
    packing_drop_zeros(&knapsack->packing);
    packing_drop_zeros(&knapsack->reserved);
}

static mpz_srcptr copies_in(const struct packing *packing, size_t index)
{
    const struct packing_entry *entry = packing_find(packing, index);
    return entry && mpz_sgn(entry->count) > 0 ? entry->count : NULL;
}

mpz_srcptr knapsack_copies(const struct knapsack *knapsack, size_t index)
{
    return copies_in(&knapsack->packing, index);
}

mpz_srcptr knapsack_available(const struct knapsack *knapsack, enum action_kind kind, size_t index)
{
    return copies_in(kind == ACTION_REMOVE ? &knapsack->packing : &knapsack->reserved, index);
}

static bool is_used_up(const struct knapsack *knapsack, size_t index)
{
    return knapsack->rules->copies == ONE_COPY &&
           (copies_in(&knapsack->packing, index) || copies_in(&knapsack->reserved, index));
}

/* A player may pack a free item, but need not; see free_items.h. */
static bool is_free(const struct knapsack *knapsack, const akp_item *item)
{
    return knapsack->rules->copies == ONE_COPY && mpq_sgn(item->size) == 0 &&
           mpq_sgn(item->value) > 0;
}

void knapsack_most(const struct knapsack *knapsack, mpz_ptr copies, const akp_item *item)
{
    if (is_used_up(knapsack, item->index))
        mpz_set_ui(copies, 0);
    else if (is_free(knapsack, item))
        mpz_set_ui(copies, 1);
    else
        rules_copies(knapsack->rules, copies, knapsack->room, item->size);
}

/* ---- What is refused ---- */

bool knapsack_allows(const struct knapsack *knapsack, enum action_kind kind, struct error *error)
{
    if (rules_allow(knapsack->rules, kind))
        return true;
    error_format(error, ERROR_ILLEGAL, "nothing can be %s in the variant %s",
                 action_names[kind].done, knapsack->rules->name);
    if (knapsack->of_decoder)
        error_format(error, ERROR_ILLEGAL, "the decoder %s items, but %s",
                     kind == ACTION_REMOVE ? "lists or removes packed" : "lists or uses reserved",
                     error->message);
    return false;
}

bool knapsack_holds(const struct knapsack *knapsack, enum action_kind kind, size_t index,
                    mpz_srcptr count, struct error *error)
{
    mpz_srcptr held = knapsack_available(knapsack, kind, index);
    if (held && mpz_cmp(count, held) <= 0)
        return true;
    if (kind == ACTION_PACK_RESERVED)
        return refuse(knapsack, error, "item %zu cannot be packed from the reserve, which has %s",
                      "the decoder packs item %zu from the reserve, which has %s", index,
                      held ? "fewer copies of it" : "no copy of it");
    if (!held)
        return refuse(knapsack, error, "item %zu cannot be removed: it is not in the knapsack",
                      "the decoder removes item %zu, which is not in the knapsack", index);
    return refuse(knapsack, error,
                  "the knapsack holds fewer copies of item %zu than are to be removed",
                  "the decoder removes more copies than it holds of item %zu", index);
}

static bool check_size(const struct knapsack *knapsack, enum action_kind kind, const akp_item *item,
                       struct error *error)
{
    return mpq_sgn(item->size) > 0 || (kind == ACTION_PACK && is_free(knapsack, item)) ||
           error_set(error, ERROR_ILLEGAL, "item %zu has size 0 and cannot be %s", item->index,
                     action_names[kind].done);
}

/* For an action on the item in hand. */
static bool check_copies(const struct knapsack *knapsack, enum action_kind kind,
                         const akp_item *item, mpz_srcptr count, struct error *error)
{
    bool several = knapsack->rules->copies == ONE_COPY && mpz_cmp_ui(count, 1) > 0;
    if (!several && !is_used_up(knapsack, item->index))
        return true;
    if (knapsack->of_decoder)
        return error_set(
            error, ERROR_ILLEGAL,
            "the decoder %ss a second copy of item %zu, but the variant %s allows only one",
            action_names[kind].verb, item->index, knapsack->rules->name);
    return error_set(error, ERROR_ILLEGAL, "item %zu has only one copy, in the variant %s",
                     item->index, knapsack->rules->name);
}

static bool check_fit(struct knapsack *knapsack, const akp_item *item, mpz_srcptr count,
                      struct error *error)
{
    number_times(knapsack->total, count, item->size);
    return mpq_cmp(knapsack->total, knapsack->room) <= 0 ||
           refuse(knapsack, error,
                  "the copies of item %zu do not fit: they need %s, and the room left is %s",
                  "the decoder overpacks: its copies of item %zu do not fit, as they need %s and "
                  "the room left is %s",
                  item->index, number_excerpt(knapsack->total).text,
                  number_excerpt(knapsack->room).text);
}

/* ---- Actions ---- */

/* For each copy that an action is on: what it adds to the knapsack and to the reserve. The fee is
 * due for a copy that enters the reserve. */
static const struct effect {
    int packed, reserved;
} effects[ACTION_KINDS] = {
    [ACTION_REMOVE] = {.packed = -1},
    [ACTION_PACK] = {.packed = 1},
    [ACTION_RESERVE] = {.reserved = 1},
    [ACTION_PACK_RESERVED] = {.packed = 1, .reserved = -1},
};

static void add_copies(struct packing *packing, size_t index, mpz_srcptr count, int sign)
{
    struct packing_entry *entry = packing_find(packing, index);
    if (entry)
        (sign > 0 ? mpz_add : mpz_sub)(entry->count, entry->count, count);
    else
        packing_add(packing, index, count);
}

static void add_total(const struct knapsack *knapsack, mpq_ptr sum, int sign)
{
    (sign > 0 ? mpq_add : mpq_sub)(sum, sum, knapsack->total);
}

/* A sign of 1 carries the action out, and -1 takes it back. */
static void carry_out(struct knapsack *knapsack, enum action_kind kind, const akp_item *item,
                      mpz_srcptr count, int sign)
{
    struct effect effect = effects[kind];
    if (effect.packed != 0) {
        add_copies(&knapsack->packing, item->index, count, sign * effect.packed);
        number_times(knapsack->total, count, item->size);
        add_total(knapsack, knapsack->room, -sign * effect.packed);
    }
    if (effect.packed != 0 && !knapsack->of_decoder) {
        number_times(knapsack->total, count, item->value);
        add_total(knapsack, knapsack->gain, sign * effect.packed);
    }
    if (effect.reserved != 0)
        add_copies(&knapsack->reserved, item->index, count, sign * effect.reserved);
    if (effect.reserved > 0 && !knapsack->of_decoder) {
        /* This leaves an entry in the packing. To insert it out of order would take linear time. */
        add_copies(&knapsack->packing, item->index, count, 1);
        add_copies(&knapsack->packing, item->index, count, -1);
        number_times(knapsack->total, count, item->value);
        mpq_mul(knapsack->total, knapsack->total, knapsack->rules->fee);
        add_total(knapsack, knapsack->fees, sign);
        add_total(knapsack, knapsack->gain, -sign);
    }
}

bool knapsack_apply(struct knapsack *knapsack, enum action_kind kind, const akp_item *item,
                    mpz_srcptr count, struct error *error)
{
    if (!knapsack_allows(knapsack, kind, error))
        return false;
    if (mpz_sgn(count) < 0)
        return refuse(knapsack, error, "the player %ss a negative count of item %zu",
                      "the decoder %ss a negative count of item %zu",
                      action_names[effects[kind].packed > 0 ? ACTION_PACK : kind].verb,
                      item->index);
    bool ok = action_names[kind].on_item_in_hand
                  ? check_copies(knapsack, kind, item, count, error)
                  : knapsack_holds(knapsack, kind, item->index, count, error);
    if (!ok || !check_size(knapsack, kind, item, error) ||
        (effects[kind].packed > 0 && !check_fit(knapsack, item, count, error)))
        return false;
    carry_out(knapsack, kind, item, count, 1);
    return true;
}

void knapsack_undo(struct knapsack *knapsack, enum action_kind kind, const akp_item *item,
                   mpz_srcptr count)
{
    carry_out(knapsack, kind, item, count, -1);
}
