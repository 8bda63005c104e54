#include "server/formats/reader/false_items.h"

#include "common/instance/number.h"
#include "server/formats/reader/units.h"

#include <math.h>

static bool holds_count(const struct column *column, size_t row, size_t count)
{
    return column_denominator(column, row) == 1 && column->numerators[row] == count;
}

static bool is_count(const struct instance *instance, size_t row, size_t count)
{
    return holds_count(instance_sizes(instance), row, count) ||
           holds_count(instance_values(instance), row, count);
}

static bool starts_with_capacity(const struct reader *reader)
{
    RATIONALS(size, value);
    instance_size(reader->instance, 1, size);
    instance_value(reader->instance, 1, value);
    return reader->capacity_given && mpq_equal(size, value) &&
           mpq_equal(size, instance_capacity(reader->instance));
}

void note_false_first_item(struct reader *reader)
{
    const struct instance *instance = reader->instance;
    size_t count = instance_count(instance), first = reader->first_item_line;
    if (count < 2)
        return;
    if (is_count(instance, 0, count - 1))
        reader_note(
            reader, first,
            "%zu was read as part of the first item, but may be a count of the %zu that follow",
            count - 1, count - 1);
    else if (count > 3 && reader->hints->column_count < 2 &&
             (is_count(instance, 0, count - 2) || is_count(instance, 1, count - 2)))
        reader_note(reader, first,
                    "the first two numbers were read as items, but may be a capacity and a count "
                    "of the %zu that follow",
                    count - 2);
    else if (starts_with_capacity(reader))
        reader_note(reader, first, "the first number was read as an item, but may be the capacity");
}

static bool equals_capacity(struct reader *reader, struct slice text)
{
    struct quantity number;
    quantity_init(&number);
    bool equal = quantity_parse(&number, text.at, slice_length(text), reader->error);
    if (equal) {
        quantity_get(&number, number.big);
        equal = mpq_equal(number.big, instance_capacity(reader->instance));
    }
    quantity_clear(&number);
    return equal;
}

bool pass_over_lone_number(struct reader *reader, struct lines place, bool may_be_row)
{
    size_t count;
    reader->lines.number = place.number;
    if (slice_to_count(place.line, &count) && count == instance_count(reader->instance)) {
        reader_pass_over(reader, place.line, "as the count of the rows");
        return true;
    }
    struct slice number = place.line;
    unit_take(&number);
    if (!equals_capacity(reader, number)) {
        if (may_be_row && (reader->capacity_given || reader->capacity_line))
            return reader_fail(reader,
                               "'%s' has too few cells for a row, and is neither the capacity nor "
                               "the count of the rows; mend it, or put # before it",
                               SHOWN(place.line));
        reader->attempt->likely_capacity = excerpt(number.at, slice_length(number));
        reader->doubt_line = 0;
        reader_doubt_capacity(reader, "'%s' stands alone above the items", SHOWN(place.line));
    }
    reader_pass_over(reader, place.line, "as it stands alone above the items");
    return true;
}

static double approximate(const struct column *column, size_t row)
{
    uint64_t denominator = column_denominator(column, row), numerator = column->numerators[row];
    return denominator ? (double)numerator / (double)denominator
                       : number_to_double(column->bigs[numerator]);
}

/* Whether the last row is the sum of the others. It adds in floating point, as a spreadsheet would
 * have. An exact sum of many fractions could also take longer than all the reading. */
static bool ends_with_sum(const struct column *column)
{
    static const double tolerance = 1e-12;
    double last = approximate(column, column->count - 1), sum = 0;
    for (size_t row = column->count - 1; row > 0 && sum <= 2 * last; row--)
        sum += approximate(column, row - 1);
    return fabs(sum - last) < tolerance * last;
}

void note_total_as_last_item(struct reader *reader, bool generated)
{
    const struct column *sizes = instance_sizes(reader->instance),
                        *values = instance_values(reader->instance);
    size_t count = instance_count(reader->instance);
    if (count > 2 && ends_with_sum(sizes) && ends_with_sum(values) &&
        !(generated && approximate(sizes, count - 1) == approximate(values, count - 1)))
        reader_note(reader, reader->last_item_line,
                    "the last item equals the sum of the others; remove it if it is a total");
}
