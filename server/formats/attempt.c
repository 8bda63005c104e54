#include "server/formats/attempt.h"

#include "server/formats/detect/detect.h"

static bool check_notation(struct reader *reader)
{
    const struct mark_use *use = notation_doubt(&reader->notation);
    if (!use)
        return true;
    const char *format = reader->request->format ? reader->request->format : reader->format->name;
    bool comma = use == &reader->notation.comma;
    proposals_add(reader->proposals, "if it is a decimal", "%s%s", format,
                  decimal_hint(format, comma));
    proposals_add(reader->proposals, "if it is in the thousands", "%s%s", format,
                  decimal_hint(format, !comma));
    reader->lines.number = use->doubt_line;
    return reader_fail(reader, "'%s' is ambiguous", use->doubt.text);
}

#define READ_IF_CHOSEN(name, ...)         \
    if (reader->format == &name##_format) \
        return read_##name##_format(reader);

static bool read_items(struct reader *reader)
{
    if (!lines_next_content(&(struct lines){.rest = reader->lines.rest}))
        return reader_fail(reader, "the file is empty, or has only comments");
    if (!reader->format)
        reader->format = detect_format(reader);
    FORMATS(READ_IF_CHOSEN)
    return false;
}

bool attempt_read(struct attempt *attempt, struct slice text, const struct read_request *request)
{
    struct reader reader;
    reader_init(&reader, text, request, attempt);
    bool ok = read_items(&reader);
    char mark = notation_correction(&reader.notation);
    if (ok && mark) {
        struct read_request corrected = *request;
        corrected.hints.decimal_mark = mark;
        reader_clear(&reader);
        reading_clear(&attempt->reading);
        return attempt_read(attempt, text, &corrected);
    }

    ok = ok && check_notation(&reader) && reader_end_instance(&reader);
    if (ok) {
        attempt->reading.format = reader.format->name;
        attempt->passed_over = reader.notes.tallies[NOTE_PASSED_OVER].count > 0;
        attempt->reading.notes = notes_release(&reader.notes);
    } else {
        attempt->format = reader.format;
        attempt->error_line = reader.lines.number;
        reading_clear(&attempt->reading);
    }
    reader_clear(&reader);
    return ok;
}
