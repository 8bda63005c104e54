#include "client/report/rows.h"

#include "common/base/memory.h"

void rows_clear(struct rows *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        free(rows->at[i]);
    free(rows->at);
    *rows = (struct rows){0};
}

void rows_add(struct rows *rows, struct row *row)
{
    rows->at = memory_grow(rows->at, &rows->allocated, rows->count + 1, sizeof(struct row *));
    rows->at[rows->count++] = row;
}

static int by_outcome(const struct row *one, const struct row *other)
{
    /* Of two rows that differ, the one with fewer bits is kept. */
    int order = row_compare(one, other, FIELD_ADVICE_BITS, FIELDS - 1);
    return order ? order : row_compare(one, other, FIELD_SEED + 1, FIELD_ADVICE_BITS);
}

/* A total order, so that a merge does not depend on the order of its inputs. */
static int by_key_then_worth(const void *a, const void *b)
{
    const struct row *one = *(struct row *const *)a, *other = *(struct row *const *)b;
    int order = row_compare(one, other, FIELD_INSTANCE, FIELD_SEED);
    if (order == 0)
        order = row_says(other, FIELD_OPTIMAL, true) - row_says(one, FIELD_OPTIMAL, true);
    return order ? order : by_outcome(one, other);
}

size_t rows_merge(struct rows *rows)
{
    if (rows->sorted == rows->count)
        return 0;
    qsort(rows->at, rows->count, sizeof(struct row *), by_key_then_worth);
    size_t kept = 1, differing = 0;
    for (size_t i = 1; i < rows->count; i++) {
        struct row *last = rows->at[kept - 1], *row = rows->at[i];
        if (row_compare(last, row, FIELD_INSTANCE, FIELD_SEED) != 0) {
            rows->at[kept++] = row;
            continue;
        }
        differing += by_outcome(last, row) != 0;
        free(row);
    }
    rows->sorted = rows->count = kept;
    return differing;
}

/* The first row whose order to `like` is at least `least`. */
static struct row **bisect(const struct rows *rows, const struct row *like, enum field_id last,
                           int least)
{
    size_t low = 0, high = rows->sorted;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (row_compare(rows->at[middle], like, FIELD_INSTANCE, last) < least)
            low = middle + 1;
        else
            high = middle;
    }
    return rows->at + low;
}

struct row_range rows_like(const struct rows *rows, const struct row *like, enum field_id last)
{
    if (rows->sorted == 0)
        return (struct row_range){0};
    return (struct row_range){bisect(rows, like, last, 0), bisect(rows, like, last, 1)};
}
