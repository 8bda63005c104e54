/* {"capacity": "1", "items": [{"size": "1/3", "value": "2"}]}, and its common shorthands: the array
 * of items alone, a size in place of an item, and arrays of sizes and of values side by side.
 * Several instances are an array of them, or follow each other as in JSON Lines. */
#include "server/formats/json/scanner.h"
#include "server/formats/reader/false_items.h"

struct json {
    struct reader *reader;
    struct scanner scanner;
    struct buffer unescaped;
    /* skip() has met a number since this was cleared */
    bool skipped_number;
    size_t instances;                      /* begun so far */
    size_t end_line;                       /* of the last instance that is complete */
    bool first_has_value, noted_lone_size; /* of the items of this instance */
    /* the unknown keys that have a note in this instance */
    struct slice noted_keys[NOTES_SHOWN_OF_A_KIND];
    size_t noted_key_count;
};

/* The keys met in one object, by role. An absent one has no `at`. */
struct keys {
    struct slice of[ROLES];
};

static enum role role_of_key(struct json *json, struct slice key)
{
    return role_of(json_unescape(key, &json->unescaped));
}

static bool note_key(struct json *json, struct keys *keys, enum role role, struct slice key)
{
    if (keys->of[role].at && role != ROLE_LABEL && role != ROLE_UNKNOWN)
        return reader_fail(json->reader, "\"%s\" and \"%s\" both give the %s; remove one",
                           SHOWN(keys->of[role]), SHOWN(key), role_name(role));
    keys->of[role] = json->reader->names[role] = key;
    return true;
}

static bool is_scalar(struct token token)
{
    return token.kind == TOKEN_STRING || token.kind == TOKEN_BARE;
}

/* Passes over the rest of the value that starts with this token. */
static bool skip(struct json *json, struct token token)
{
    struct scanner *scanner = &json->scanner;
    struct token inner;
    if (is_scalar(token) && !json->skipped_number)
        json->skipped_number = looks_like_amount(json_unescape(token.text, &json->unescaped));
    if (token.kind == TOKEN_ARRAY)
        while (scanner_next_element(scanner))
            if (!scanner_value(scanner, &inner) || !skip(json, inner))
                return false;
    if (token.kind == TOKEN_OBJECT)
        for (struct slice key; scanner_next_member(scanner, &key);) {
            if (role_of_key(json, key) == ROLE_CAPACITY)
                reader_doubt_capacity(json->reader, "\"%s\" is not at the top level", SHOWN(key));
            if (!scanner_value(scanner, &inner) || !skip(json, inner))
                return false;
        }
    return !scanner->failed;
}

static bool read_as(struct json *json, enum role role, struct token token)
{
    if (!role_is_read(role))
        return skip(json, token);
    if (!is_scalar(token))
        return reader_fail(json->reader, "the %s is %s; write a number there", role_name(role),
                           token.kind == TOKEN_ARRAY ? "an array" : "an object");
    json->reader->notation.literal = token.kind == TOKEN_BARE;
    return reader_take(json->reader, role, json_unescape(token.text, &json->unescaped));
}

/* One note does for all the items that have the key. */
static void note_unknown_key(struct json *json, struct slice key)
{
    for (size_t i = 0; i < json->noted_key_count; i++)
        if (slice_equals(json->noted_keys[i], key))
            return;
    if (json->noted_key_count < NOTES_SHOWN_OF_A_KIND)
        json->noted_keys[json->noted_key_count++] = key;
    reader_pass_over(json->reader, key, "as an unknown key, although it holds a number");
}

static bool read_item_members(struct json *json, bool *has_value)
{
    struct keys keys = {0};
    struct slice stray = {0};
    struct token token;
    for (struct slice key; scanner_next_member(&json->scanner, &key);) {
        enum role role = role_of_key(json, key);
        json->skipped_number = false;
        if (!note_key(json, &keys, role, key) || !scanner_value(&json->scanner, &token) ||
            !read_as(json, role, token))
            return false;
        if (json->skipped_number && (role == ROLE_UNKNOWN || role == ROLE_ITEMS))
            note_unknown_key(json, key);
        if (json->skipped_number && role == ROLE_UNKNOWN)
            stray = key;
    }
    if (json->scanner.failed)
        return false;
    *has_value = keys.of[ROLE_VALUE].at;
    if (keys.of[ROLE_ITEMS].at && !keys.of[ROLE_SIZE].at)
        return reader_fail(json->reader, "this is a whole instance among items; remove one kind");
    if (stray.at && !(keys.of[ROLE_SIZE].at && *has_value))
        return reader_fail(json->reader,
                           "there is no \"%s\", but the unknown key \"%s\" holds a number; rename "
                           "it, or add the missing key",
                           keys.of[ROLE_SIZE].at ? "value" : "size", SHOWN(stray));
    return keys.of[ROLE_SIZE].at || reader_fail(json->reader, "there is no \"size\"; add one");
}

static bool refuse_elements(struct json *json)
{
    bool numeric[MAX_PROPOSED_COLUMNS];
    size_t width = 0;
    for (struct token token; width < MAX_PROPOSED_COLUMNS && scanner_next_element(&json->scanner) &&
                             scanner_value(&json->scanner, &token) && is_scalar(token);)
        numeric[width++] = looks_like_number(token.text);
    proposals_add_unnamed(json->reader->proposals, "json", numeric, width);
    return reader_fail(json->reader, "an array does not say which number is the size, as "
                                     "{\"size\": 3, \"value\": 4} does");
}

static bool read_item_elements(struct json *json, bool *has_value)
{
    const struct hints *hints = json->reader->hints;
    if (hints->column_count == 0)
        return refuse_elements(json);
    size_t column = 0;
    for (struct token token; scanner_next_element(&json->scanner); column++) {
        enum role role = hints_role(hints, column);
        if (!scanner_value(&json->scanner, &token) || !read_as(json, role, token))
            return false;
        *has_value |= role == ROLE_VALUE;
    }
    return !json->scanner.failed && reader_check_width(json->reader, column);
}

/* An item without a value is valid, so one whose value was lost would pass unseen without this
 * note. */
static void note_missing_value(struct json *json, bool has_value)
{
    struct reader *reader = json->reader;
    if (!reader->first_item_line)
        json->first_has_value = has_value;
    if (has_value == json->first_has_value || json->noted_lone_size)
        return;
    json->noted_lone_size = true;
    reader_note(reader, has_value ? reader->first_item_line : reader->lines.number,
                "item %zu has no value, unlike others, and so is worth its size",
                has_value ? 1 : instance_count(reader->instance) + 1);
}

static bool read_item(struct json *json)
{
    struct token token;
    bool has_value = false, ok = scanner_value(&json->scanner, &token);
    if (ok && token.kind == TOKEN_OBJECT)
        ok = read_item_members(json, &has_value);
    else if (ok && token.kind == TOKEN_ARRAY)
        ok = read_item_elements(json, &has_value);
    else if (ok)
        ok = read_as(json, ROLE_SIZE, token);
    if (!ok)
        return reader_fail_at_item(json->reader);
    note_missing_value(json, has_value);
    return reader_add_item(json->reader, has_value);
}

static bool read_items(struct json *json)
{
    while (scanner_next_element(&json->scanner))
        if (!read_item(json))
            return false;
    return !json->scanner.failed;
}

/* The arrays have been passed over once, so their syntax is sound. `values` may be NULL. */
static bool read_side_by_side(struct json *json, struct scanner *sizes, struct scanner *values)
{
    for (struct token token;;) {
        bool more = scanner_next_element(sizes);
        if (values && more != scanner_next_element(values))
            return reader_fail(json->reader, "there are more %s; give one value for each size",
                               more ? "sizes than values" : "values than sizes");
        if (!more)
            return true;
        if (!scanner_value(sizes, &token) || !read_as(json, ROLE_SIZE, token) ||
            (values && (!scanner_value(values, &token) || !read_as(json, ROLE_VALUE, token))))
            return reader_fail_at_item(json->reader);
        if (!reader_add_item(json->reader, values))
            return false;
    }
}

/* What the top-level object has besides its capacity. */
struct document {
    struct keys keys;
    struct scanner arrays[ROLES]; /* just inside the arrays of sizes and of values */
    struct slice stray;           /* an unknown key with an array of numbers */
    size_t count;
};

static bool read_member(struct json *json, struct document *document, struct slice key)
{
    struct token token;
    if (!scanner_value(&json->scanner, &token))
        return false;
    enum role role = role_of_key(json, key);
    if ((role == ROLE_SIZE || role == ROLE_VALUE) && token.kind != TOKEN_ARRAY)
        role = ROLE_UNKNOWN;
    if (!note_key(json, &document->keys, role, key))
        return false;

    if (role == ROLE_CAPACITY)
        return read_as(json, role, token);
    if (role == ROLE_COUNT)
        return reader_count(json->reader, token.text, &document->count);
    if (role == ROLE_ITEMS)
        return token.kind == TOKEN_ARRAY
                   ? read_items(json)
                   : reader_fail(json->reader, "\"%s\" must be an array, but starts with '%s'",
                                 SHOWN(key), SHOWN(token.text));
    document->arrays[role] = json->scanner;
    json->skipped_number = false;
    if (!skip(json, token))
        return false;
    if (role != ROLE_UNKNOWN || !json->skipped_number)
        return true;
    note_unknown_key(json, key);
    if (token.kind == TOKEN_ARRAY)
        document->stray = key;
    if (is_scalar(token))
        reader_doubt_capacity(json->reader, "the unknown key \"%s\" holds a number", SHOWN(key));
    return true;
}

static bool read_arrays(struct json *json, struct document *document)
{
    const struct slice *keys = document->keys.of;
    bool has_values = keys[ROLE_VALUE].at;
    if (keys[ROLE_ITEMS].at)
        return !(keys[ROLE_SIZE].at || has_values) ||
               reader_fail(json->reader, "\"%s\" stands beside \"items\"; put it into the items",
                           SHOWN(keys[has_values ? ROLE_VALUE : ROLE_SIZE]));
    if (!keys[ROLE_SIZE].at)
        return reader_fail(json->reader, "there is no \"items\" array; write {\"capacity\": 1, "
                                         "\"items\": [{\"size\": \"1/3\"}]}");
    if (document->stray.at && !has_values)
        return reader_fail(json->reader,
                           "there is no \"values\", but the unknown key \"%s\" holds numbers; "
                           "rename it, or remove it",
                           SHOWN(document->stray));
    return read_side_by_side(json, &document->arrays[ROLE_SIZE],
                             has_values ? &document->arrays[ROLE_VALUE] : NULL);
}

static bool read_document(struct json *json)
{
    struct document document = {0};
    for (struct slice key; scanner_next_member(&json->scanner, &key);)
        if (!read_member(json, &document, key))
            return false;
    return !json->scanner.failed && read_arrays(json, &document) &&
           (!document.keys.of[ROLE_COUNT].at || reader_check_count(json->reader, document.count));
}

enum kind {
    KIND_OTHER,
    KIND_ITEM,     /* an object with a size */
    KIND_INSTANCE, /* any other object with items or sizes */
};

/* The kind of the value that the scanner is about to read. */
static enum kind kind_ahead(struct json *json, struct scanner ahead)
{
    enum kind kind = KIND_OTHER;
    struct token token;
    if (!scanner_value(&ahead, &token) || token.kind != TOKEN_OBJECT)
        return kind;
    for (struct slice key; scanner_next_member(&ahead, &key) && scanner_value(&ahead, &token) &&
                           scanner_skip(&ahead, token);) {
        enum role role = role_of_key(json, key);
        if (role == ROLE_SIZE && is_scalar(token))
            return KIND_ITEM;
        if ((role == ROLE_ITEMS || role == ROLE_SIZE) && token.kind == TOKEN_ARRAY)
            kind = KIND_INSTANCE;
    }
    return kind;
}

/* Ends the instance before it, if there is one. */
static bool begin_instance(struct json *json)
{
    json->noted_lone_size = false;
    json->noted_key_count = 0;
    if (json->instances++ == 0)
        return true;
    note_total_as_last_item(json->reader, true);
    json->reader->lines.number = json->end_line;
    bool ok = reader_end_instance(json->reader);
    if (ok)
        json->reader->lines.number = json->scanner.line;
    return ok;
}

static bool read_family(struct json *json)
{
    for (struct token token; scanner_next_element(&json->scanner);) {
        if (!begin_instance(json) || !scanner_value(&json->scanner, &token))
            return false;
        if (token.kind != TOKEN_OBJECT)
            return reader_fail(json->reader, "'%s' stands among instances but is none; remove it",
                               SHOWN(token.text));
        if (!read_document(json))
            return false;
        json->end_line = json->scanner.line;
    }
    return !json->scanner.failed;
}

static bool read_top_level(struct json *json)
{
    struct token token;
    if (!scanner_value(&json->scanner, &token))
        return false;
    if (is_scalar(token))
        return reader_fail(json->reader, "JSON starts with '{' or '[', not '%s'",
                           SHOWN(token.text));
    if (token.kind == TOKEN_OBJECT)
        return begin_instance(json) && read_document(json);
    struct scanner inside = json->scanner;
    if (scanner_next_element(&inside) && kind_ahead(json, inside) == KIND_INSTANCE)
        return read_family(json);
    if (json->instances == 1 && instance_count(json->reader->instance) == 2)
        reader_note(json->reader, json->reader->first_item_line,
                    "each array was read as the sizes of an instance, but may be one item");
    return begin_instance(json) && read_items(json);
}

static bool opens_value(struct scanner *scanner)
{
    return scanner_sees(scanner, '{') || scanner_sees(scanner, '[');
}

/* Whether the file is JSON Lines with one item on each line. */
static bool lists_items(struct json *json)
{
    enum {
        LONGEST_ITEM = 4096,
    };
    struct scanner first = json->scanner, second;
    struct token token;
    scanner_sees(&first, '{');
    if (slice_length(first.rest) > LONGEST_ITEM)
        first.rest.end = first.rest.at + LONGEST_ITEM;
    second = first;
    if (!scanner_value(&second, &token) || !scanner_skip(&second, token) || !opens_value(&second))
        return false;
    if (token.kind == TOKEN_ARRAY)
        return json->reader->hints->column_count > 0;
    return kind_ahead(json, first) == KIND_ITEM;
}

bool read_json_format(struct reader *reader)
{
    struct json json = {.reader = reader, .scanner = scanner_of(reader)};
    bool (*read_value)(struct json *) = lists_items(&json) ? read_item : read_top_level;
    bool ok;
    do {
        ok = read_value(&json);
        json.end_line = json.scanner.line;
    } while (ok && opens_value(&json.scanner));
    ok = ok && scanner_expect_end(&json.scanner);
    note_total_as_last_item(reader, true);
    buffer_clear(&json.unescaped);
    return ok;
}
