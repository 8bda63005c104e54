/* The fields of a run's report, and where each one appears. The report for people, a worker's log,
 * the list of runs and both CSV files follow this table. A test holds the manual and openapi.yaml
 * to it. */
#pragma once

#include <jansson.h>

/* A row has the field's constant, and then the members of struct report_field. */
#define REPORT_FIELDS(ROW)                                                                         \
    /* The run's name and state. */                                                                \
    ROW(ID, "id", TEXT, 0, 15, LOGGED)                                                             \
    ROW(TICKET, "ticket", TEXT, 0, 0, 0)                                                           \
    ROW(STATE, "state", TEXT, 0, 0, 0)                                                             \
    ROW(REASON, "reason", TEXT, 0, 0, 0)                                                           \
    ROW(CREATED, "created", TEXT, 0, 0, 0)                                                         \
    ROW(MODE, "mode", TEXT, 0, 0, 0)                                                               \
    ROW(PLAYER, "player", TEXT, 0, 0, 0)                                                           \
    ROW(BY_HAND, "by_hand", TRUTH, 0, 0, 0)                                                        \
    ROW(GIVEN_TAPE, "given_tape", TRUTH, 0, 0, 0)                                                  \
    ROW(FLIP, "flip", LIST, 0, 0, 0)                                                               \
    ROW(INSTANCE_NAME, "instance_name", TEXT, 0, 0, 0)                                             \
    /* From here to the seed, what tells the runs of a sweep apart. They sort in this order. */    \
    ROW(INSTANCE, "instance", TEXT, 1, 1, LOGGED)                                                  \
    ROW(INSTANCE_ID, "instance_id", TEXT, 2, 0, CSV_ONLY)                                          \
    ROW(SCHEME, "scheme", TEXT, 3, 2, LOGGED)                                                      \
    ROW(SCHEME_VERSION, "scheme_version", COUNT, 4, 0, 0)                                          \
    ROW(SCHEME_BUILD, "scheme_build", TEXT, 27, 0, 0)                                              \
    ROW(VARIANT, "variant", TEXT, 26, 16, LOGGED, .fallback = "unbounded")                         \
    ROW(PARAMS, "params", PARAMS, 5, 0, LOGGED | OPTIONAL)                                         \
    ROW(NOISE, "noise", EXACT, 24, 0, PLOTTED, .fallback = "0")                                    \
    ROW(EPSILON, "epsilon", EXACT, 6, 3, PLOTTED | OPTIONAL | CSV_ONLY)                            \
    ROW(SEED, "seed", COUNT, 8, 4, LOGGED)                                                         \
    /* What the run came to, in the order of the report for people. */                             \
    ROW(FORMAT, "format", TEXT, 0, 0, CLIENT_ADDS, .label = "format")                              \
    ROW(NOTES, "notes", LIST, 0, 0, CLIENT_ADDS)                                                   \
    ROW(ITEMS, "items", COUNT, 9, 5, 0, .label = "items")                                          \
    ROW(CAPACITY, "capacity", EXACT, 10, 0, 0, .label = "capacity")                                \
    ROW(PACKING, "packing", COPIES, 0, 0, BULKY, .label = "packing")                               \
    ROW(REMOVED, "removed", COPIES, 0, 0, BULKY, .label = "removed")                               \
    ROW(RESERVED, "reserved", COPIES, 0, 0, BULKY, .label = "reserved")                            \
    ROW(PACKED_RESERVED, "packed_reserved", COPIES, 0, 0, BULKY)                                   \
    ROW(FEE, "fee", EXACT, 29, 0, LOGGED | PLOTTED | OPTIONAL)                                     \
    ROW(FEES_PAID, "fees_paid", EXACT, 31, 0, LOGGED | PLOTTED | OPTIONAL, .label = "fees paid")   \
    ROW(GAIN, "gain", EXACT, 13, 7, LOGGED | PLOTTED, .label = "gain")                             \
    ROW(OPTIMUM, "optimum", EXACT, 15, 8, LOGGED | PLOTTED)                                        \
    ROW(OPTIMAL, "optimal", TRUTH, 23, 9, LOGGED)                                                  \
    ROW(UPPER_BOUND, "upper_bound", EXACT, 17, 0, 0)                                               \
    ROW(RATIO, "ratio", RATIO, 18, 10, LOGGED | PLOTTED)                                           \
    ROW(RATIO_DECIMAL, "ratio_decimal", REAL, 0, 11, 0)                                            \
    ROW(GUARANTEE, "guarantee", EXACT, 20, 12, PLOTTED | OPTIONAL)                                 \
    ROW(IN_EXPECTATION, "guarantee_in_expectation", TRUTH, 0, 0, 0)                                \
    ROW(WITHIN_GUARANTEE, "within_guarantee", TRUTH, 22, 13, LOGGED | OPTIONAL,                    \
        .claim = "guarantee")                                                                      \
    ROW(OUTSIDE_ASSUMPTIONS, "outside_assumptions", TEXT, 0, 0, 0)                                 \
    ROW(BROKEN_RULE, "broken_rule", TEXT, 0, 0, 0)                                                 \
    ROW(ADVICE_BITS, "advice_bits", COUNT, 11, 6, LOGGED, .label = "advice bits")                  \
    ROW(BITS_CLAIMED, "bits_claimed", COUNT, 28, 0, OPTIONAL)                                      \
    ROW(WITHIN_BITS, "within_bits", TRUTH, 33, 0, LOGGED | OPTIONAL, .claim = "bound on the bits") \
    ROW(ADVICE, "advice", BITS, 0, 0, LOGGED | BULKY, .label = "advice")                           \
    ROW(READS, "reads", LIST, 0, 0, BULKY)                                                         \
    ROW(COIN_FLIPS, "coin_flips", COUNT, 12, 14, LOGGED)                                           \
    ROW(ROUND_TRIPS, "round_trips", COUNT, 0, 0, 0)                                                \
    ROW(ATTEMPTS, "attempts", COUNT, 0, 0, LOGGED)

#define FIELD_CONSTANT(constant, ...) FIELD_##constant,
enum field_id {
    REPORT_FIELDS(FIELD_CONSTANT) FIELDS
};

enum field_content {
    HOLDS_TEXT,
    HOLDS_BITS,
    HOLDS_TRUTH,
    HOLDS_COUNT,
    HOLDS_EXACT,  /* a fraction in a string */
    HOLDS_RATIO,  /* the same, or "inf" */
    HOLDS_REAL,   /* a JSON number */
    HOLDS_PARAMS, /* an object in JSON, and "a=1 b=2" in a CSV */
    HOLDS_COPIES, /* a list of {index, count} */
    HOLDS_LIST,   /* any other list */
};

enum field_flag {
    LOGGED = 1 << 0,      /* a worker logs it */
    BULKY = 1 << 1,       /* it grows with the run, so lists of runs and replays leave it out */
    PLOTTED = 1 << 2,     /* in a sweep's CSV, the next column has it as a decimal */
    OPTIONAL = 1 << 3,    /* its cell in a sweep's CSV may be empty */
    CSV_ONLY = 1 << 4,    /* no JSON report has it */
    CLIENT_ADDS = 1 << 5, /* only the JSON report of `advice-client run` has it */
};

struct report_field {
    const char *name;
    enum field_content kind;
    /* Its column in a sweep's CSV and in the web page's, from 1; 0 for none. Columns never move, so
     * a new one comes last. As older files lack it, it is OPTIONAL or has a fallback. */
    unsigned sweep_column, page_column;
    unsigned flags;
    const char *label;    /* of its line in the report for people, if it has a plain one */
    const char *fallback; /* what an empty cell in a sweep's CSV stands for */
    const char *claim;    /* if the field is false, the scheme "broke its" this */
};

extern const struct report_field report_fields[FIELDS];

static inline const char *field_name(enum field_id field)
{
    return report_fields[field].name;
}

/* The first claim that the report shows to be broken, or NULL. */
const char *report_broken_claim(const json_t *report);
