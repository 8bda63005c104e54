#include "common/formats/roles.h"

#include "common/base/memory.h"
#include "common/text/lines.h"

#include <string.h>

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The first name of each is the one for messages. */
static const char *const *const names[ROLES] = {
    [ROLE_UNKNOWN] = NAMES("unknown"),
    [ROLE_SIZE] = NAMES("size", "weight", "sizes", "weights"),
    [ROLE_VALUE] = NAMES("value", "profit", "values", "profits"),
    [ROLE_CAPACITY] = NAMES("capacity"),
    [ROLE_ITEMS] = NAMES("items"),
    [ROLE_COUNT] = NAMES("n"),
    [ROLE_LABEL] = NAMES("name", "id", "item", "index", "idx", "i", "#", "no", "nr", "number",
                         "row", "unnamed: 0", "label", "title", "note", "notes", "comment",
                         "description", "date", "seed", "version", "optimum"),
};

static enum role look_up(struct slice name)
{
    static const enum role by_frequency[] = {ROLE_SIZE,     ROLE_VALUE, ROLE_LABEL,
                                             ROLE_CAPACITY, ROLE_ITEMS, ROLE_COUNT};
    for (size_t i = 0; i < COUNT_OF(by_frequency); i++)
        if (slice_is_any(name, names[by_frequency[i]]))
            return by_frequency[i];
    return ROLE_UNKNOWN;
}

static struct slice without_unit(struct slice name, char open, char close)
{
    struct slice rest = name, before = slice_take_until(&rest, open);
    if (slice_is_empty(rest) || rest.end[-1] != close)
        return name;
    rest.end--;
    return slice_has(rest, close) ? name : before;
}

enum role role_of(struct slice name)
{
    enum role role = look_up(name);
    if (role != ROLE_UNKNOWN)
        return role;
    struct slice bold = slice_trim(name);
    if (slice_take_prefix(&bold, "**") && slice_take_suffix(&bold, "**"))
        name = bold;
    name = without_unit(without_unit(line_without_comment(slice_trim(name)), '(', ')'), '[', ']');
    name = slice_strip(name, " \t.:'`");
    role = look_up(name);
    if (role != ROLE_UNKNOWN)
        return role;
    if (slice_take_suffix(&name, "_id") || slice_take_suffix(&name, " id"))
        return ROLE_LABEL;
    if (slice_take_prefix(&name, "item"))
        return look_up(slice_strip(name, " _-."));
    /* The knapsack's size is not an item's. */
    if (slice_take_prefix(&name, "knapsack") && look_up(slice_strip(name, " _-.")) == ROLE_CAPACITY)
        return ROLE_CAPACITY;
    return ROLE_UNKNOWN;
}

static const char *const *const likely_lists[ROLES] = {
    [ROLE_SIZE] = NAMES("w", "ws", "wi", "wj", "wt", "wts", "weight", "weights", "size", "sizes",
                        "mass", "masses", "volume", "volumes", "length", "lengths"),
    [ROLE_VALUE] = NAMES("v", "vs", "vi", "vj", "val", "vals", "value", "values", "p", "pi", "pj",
                         "profit", "profits", "price", "prices", "benefit", "benefits", "utility",
                         "utilities", "gain", "gains", "reward", "rewards", "worth"),
    [ROLE_CAPACITY] = NAMES("capacities"),
    [ROLE_LABEL] = NAMES("names", "labels", "ids", "object", "objects"),
};

static const char *const *const likely_numbers[ROLES] = {
    [ROLE_CAPACITY] =
        NAMES("c", "w", "cap", "capacity", "wmax", "maxw", "maxweight", "maximumweight", "maxsize",
              "maxcapacity", "maximumcapacity", "weightcapacity", "weightlimit", "limit",
              "knapsacksize", "bagsize", "budget", "target", "targetprice", "targetsum"),
    [ROLE_COUNT] = NAMES("items", "nitems", "numitems", "nbitems", "numberofitems", "itemcount"),
};

static enum role look_up_likely(struct slice letters, bool of_list)
{
    const char *const *const *likely = of_list ? likely_lists : likely_numbers;
    for (enum role role = 0; role < ROLES; role++)
        if (likely[role] && slice_is_any(letters, likely[role]))
            return role;
    return ROLE_UNKNOWN;
}

enum role role_guess(struct slice name, bool of_list)
{
    /* Without these, max_weight, maxWeight and "Max. weight" are one name. */
    static const char joints[] = " _-.*`\"'";
    char kept[32];
    struct slice letters = {kept, kept};
    name = without_unit(slice_strip(name, joints), '(', ')');
    for (size_t length = 0; name.at < name.end && length < sizeof kept; name.at++)
        if (!strchr(joints, *name.at)) {
            kept[length++] = *name.at;
            letters.end++;
        }
    enum role role = look_up_likely(letters, of_list);
    if (role == ROLE_UNKNOWN &&
        (slice_take_prefix(&letters, "knapsack") || slice_take_prefix(&letters, "bag") ||
         (of_list && slice_take_prefix(&letters, "item"))))
        role = look_up_likely(letters, of_list);
    if (role == ROLE_UNKNOWN && of_list && slice_take_suffix(&letters, "list"))
        role = look_up_likely(letters, of_list);
    return role;
}

bool names_summary(struct slice label)
{
    return slice_is_any(slice_strip(label, ":*"),
                        NAMES("total", "totals", "subtotal", "grand total", "sum", "average"));
}

const char *role_name(enum role role)
{
    return names[role][0];
}
