/* What a player decides, as a list of actions, and the one way to write and read such a list. The
 * same type holds the decision on one item, and all the decisions of a game. */
#pragma once

#include "common/base/buffer.h"
#include "common/instance/packing.h"

#include <jansson.h>

/* In the order in which the actions at one item are carried out. */
enum action_kind {
    ACTION_REMOVE,
    ACTION_PACK,
    ACTION_RESERVE,
    ACTION_PACK_RESERVED,
    ACTION_KINDS,
};

/* How a kind of action is spelled. */
struct action_names {
    const char *verb;   /* the member of a move, and the call of a plug-in */
    const char *list;   /* the member that lists the actions of a whole game */
    const char *report; /* the same in a report; NULL where that shows only the result */
    const char *done;   /* for messages: "nothing can be ..." */
    /* It acts on the item in hand, so a move gives a bare count. The others list their items. */
    bool on_item_in_hand;
};
extern const struct action_names action_names[ACTION_KINDS];

/* Within a move, 0 stands for the item in hand, as an index and as `at_item`. */
struct action {
    enum action_kind kind;
    size_t at_item; /* the item that was in hand; after the end, the last item */
    size_t index;   /* the item that it acts on */
    mpz_t count;    /* of copies; above 0 */
};

/* In order of time. A zeroed decision has no actions: it declines. */
struct decision {
    struct action *actions;
    size_t length, allocated;
};

void decision_clear(struct decision *decision);
/* Drops the actions, and keeps the memory for the next ones. */
void decision_reset(struct decision *decision);
/* A count of 0 adds nothing. */
void decision_add(struct decision *decision, enum action_kind kind, size_t at_item, size_t index,
                  mpz_srcptr count);
/* Adds the actions of a move to those of a game, as made with this item in hand. */
void decision_add_move(struct decision *game, size_t at_item, const struct decision *move);

static inline size_t action_item(const struct action *action, size_t in_hand)
{
    return action_names[action->kind].on_item_in_hand && action->index == 0 ? in_hand
                                                                            : action->index;
}

/* The first action of a move that is on the item in hand, or NULL. */
const struct action *decision_on_item_in_hand(const struct decision *move);
/* The copies of the item in hand on which a move acts in this way; 0 for none. */
mpz_srcptr decision_count(const struct decision *move, enum action_kind kind);

/* The actions of one kind, as [{at_item, index, count}]. `at_item` is left out where it is 0 or
 * must equal the index. */
json_t *decision_list(const struct decision *decision, enum action_kind kind);
/* Adds a member to the object for each kind of action that the decision has. */
void decision_write(json_t *object, const struct decision *decision);
/* The same members as text, each after a comma. */
void decision_append(struct buffer *json, const struct decision *decision);
/* Reads those members into an empty decision. Any of them may be absent. */
bool decision_read(struct decision *decision, const json_t *object, struct error *error);
