#include "client/report/rows.h"

#include "common/base/memory.h"
#include "common/base/slice.h"
#include "common/game/variant.h"
#include "common/instance/number.h"
#include "common/plugin/build.h"
#include "common/schemes/builtin.h"

#include <string.h>

static const char unknown_build[] = "unknown";

/* R reads only this spelling as a truth value. */
static const char *const truths[] = {[false] = "FALSE", [true] = "TRUE"};

static bool refuse(const char *cell, const char *wanted, struct error *error)
{
    return error_set(error, ERROR_INPUT, "'%s' is not %s", SHOWN(slice_of(cell)), wanted);
}

static bool add_text(struct buffer *text, const char *cell, struct error *error)
{
    for (const char *at = cell; *at; at++)
        if (is_control(*at))
            return refuse(cell, "printable text", error);
    buffer_puts(text, cell);
    return true;
}

static bool add_build(struct buffer *text, const char *cell, struct error *error)
{
    buffer_puts(text, cell);
    return strcmp(cell, BUILD_BUILT_IN) == 0 || strcmp(cell, unknown_build) == 0 ||
           (strlen(cell) == BUILD_DIGITS && strspn(cell, "0123456789abcdef") == BUILD_DIGITS) ||
           refuse(cell, "a plug-in's build, or " BUILD_BUILT_IN, error);
}

static bool add_variant(struct buffer *text, const char *cell, struct error *error)
{
    enum variant variant;
    bool known = variant_parse(&variant, cell, error);
    buffer_puts(text, variant_name(variant));
    return known;
}

static bool add_truth(struct buffer *text, const char *cell, struct error *error)
{
    bool truth = slice_is(slice_of(cell), "true");
    buffer_puts(text, truths[truth]);
    return truth || slice_is(slice_of(cell), "false") || refuse(cell, "TRUE or FALSE", error);
}

/* pandas puts ".0" after whole numbers in a column with gaps. Any other decimal is not as we wrote
 * it: it may be rounded, or its point may separate thousands. */
static bool parse_exact(mpq_ptr number, const char *cell)
{
    if (!strchr(cell, '.'))
        return number_parse_plain(number, cell);
    struct slice whole = slice_of(cell);
    slice_take_suffix(&whole, ".0");
    SCOPED_MEMORY char *text = slice_copy(whole);
    return number_parse_plain(number, text);
}

static bool add_number(struct buffer *text, enum field_id field, const char *cell,
                       struct error *error)
{
    RATIONALS(number);
    if (!parse_exact(number, cell))
        return refuse(cell, "written like 1280 or 1/10; has a spreadsheet converted it?", error);
    if (mpq_sgn(number) < 0 && field != FIELD_GAIN)
        return refuse(cell, "0 or more", error);
    number_append(text, number);
    return report_fields[field].kind != HOLDS_COUNT ||
           (mpz_cmp_ui(mpq_denref(number), 1) == 0 && mpz_fits_slong_p(mpq_numref(number))) ||
           refuse(cell, "a whole number below 2^63", error);
}

/* The ratio must be the optimum over the gain, which shows whether a program has rounded any of the
 * three. */
static bool add_ratio(struct buffer *text, const char *const cells[FIELDS], struct error *error)
{
    const char *cell = cells[FIELD_RATIO];
    RATIONALS(optimum, gain, ratio, stated);
    parse_exact(optimum, cells[FIELD_OPTIMUM]);
    parse_exact(gain, cells[FIELD_GAIN]);
    bool finite = number_ratio(ratio, optimum, gain);
    if (finite)
        number_append(text, ratio);
    else
        buffer_puts(text, "inf");
    bool agrees = finite ? parse_exact(stated, cell) && mpq_equal(ratio, stated)
                         : slice_is(slice_of(cell), "inf");
    return agrees || refuse(cell, "the optimum divided by the gain", error);
}

/* NA is how R writes an empty cell. */
static bool is_empty(const char *cell)
{
    return !*cell || strcmp(cell, "NA") == 0;
}

/* A row from a CSV with fewer columns has empty cells for the others. */
static const char *cell_or_default(const char *const cells[FIELDS], enum field_id field)
{
    if (!is_empty(cells[field]))
        return cells[field];
    if (field == FIELD_SCHEME_BUILD)
        return builtin_name_is_reserved(cells[FIELD_SCHEME]) ? BUILD_BUILT_IN : unknown_build;
    if (report_fields[field].fallback)
        return report_fields[field].fallback;
    return report_fields[field].flags & OPTIONAL ? "" : cells[field];
}

/* Checks a cell, and appends its standard form to the text. */
static bool add_cell(struct buffer *text, const char *const cells[FIELDS], enum field_id field,
                     struct error *error)
{
    const char *cell = cell_or_default(cells, field);
    if (!*cell)
        return report_fields[field].flags & OPTIONAL ||
               error_set(error, ERROR_INPUT, "the cell is empty");
    if (field == FIELD_SCHEME_BUILD)
        return add_build(text, cell, error);
    if (field == FIELD_VARIANT)
        return add_variant(text, cell, error);
    switch (report_fields[field].kind) {
    case HOLDS_TRUTH:
        return add_truth(text, cell, error);
    case HOLDS_RATIO:
        return add_ratio(text, cells, error);
    case HOLDS_COUNT:
    case HOLDS_EXACT:
        return add_number(text, field, cell, error);
    default:
        return add_text(text, cell, error);
    }
}

struct row *row_new(const char *const cells[FIELDS], struct error *error)
{
    SCOPED(buffer_clear) struct buffer text = {0};
    size_t starts[FIELDS];
    for (enum field_id field = 0; field < FIELDS; field++) {
        starts[field] = text.length;
        if (report_fields[field].sweep_column && !add_cell(&text, cells, field, error)) {
            error_prepend(error, "%s", field_name(field));
            return NULL;
        }
        buffer_putc(&text, '\0');
    }
    struct row *row = memory_new(1, sizeof *row + text.length);
    memcpy(row->text, text.data, text.length);
    for (enum field_id field = 0; field < FIELDS; field++)
        row->cells[field] = row->text + starts[field];
    return row;
}

int row_compare(const struct row *one, const struct row *other, enum field_id first,
                enum field_id last)
{
    int order = 0;
    for (enum field_id field = first; order == 0 && field <= last; field++)
        if (report_fields[field].sweep_column &&
            strcmp(one->cells[field], other->cells[field]) != 0)
            order = strverscmp(one->cells[field], other->cells[field]);
    return order;
}

bool row_says(const struct row *row, enum field_id field, bool truth)
{
    return strcmp(row->cells[field], truths[truth]) == 0;
}

const char *row_broken_claim(const struct row *row)
{
    for (enum field_id field = 0; field < FIELDS; field++)
        if (report_fields[field].claim && row_says(row, field, false))
            return report_fields[field].claim;
    return NULL;
}

/* ---- Tables of rows ---- */

void rows_clear(struct rows *rows)
{
    for (size_t i = 0; i < rows->count; i++)
        free(rows->at[i]);
    free(rows->at);
    *rows = (struct rows){0};
}

void rows_add(struct rows *rows, struct row *row)
{
    *APPEND(rows->at, rows->count, rows->allocated) = row;
}

static int by_outcome(const struct row *one, const struct row *other)
{
    /* The bits come first, so that a merge keeps the row with fewer. */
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
