#include "common/text/encoding.h"

#include "common/base/budget.h"
#include "common/text/lines.h"

#include <errno.h>
#include <iconv.h>
#include <pthread.h>
#include <string.h>

enum {
    SNIFFED_BYTES = 512,
    DOS_END_OF_FILE = 0x1a,
};

struct signature {
    const char *bytes;
    size_t length;
    const char *meaning;
};

#define SIGNATURE(bytes, meaning)         \
    {                                     \
        bytes, sizeof(bytes) - 1, meaning \
    }

static const struct signature binaries[] = {
    SIGNATURE("PK\3\4", "a workbook or a zip archive; save the sheet as CSV, or unpack it"),
    SIGNATURE("\xd0\xcf\x11\xe0", "an Excel workbook; save the sheet as CSV"),
    SIGNATURE("%PDF-", "a PDF document; save the table as CSV"),
    SIGNATURE("\x1f\x8b", "compressed with gzip; unpack it first"),
    SIGNATURE("BZh9", "compressed with bzip2; unpack it first"),
    SIGNATURE("\3757zXZ", "compressed with xz; unpack it first"),
    SIGNATURE("\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    {0},
};

static const struct signature byte_order_marks[] = {
    SIGNATURE("\xff\xfe\0\0", "UTF-32LE"),
    SIGNATURE("\0\0\xfe\xff", "UTF-32BE"),
    SIGNATURE("\xff\xfe", "UTF-16LE"),
    SIGNATURE("\xfe\xff", "UTF-16BE"),
    {0},
};

static const struct signature invisibles[] = {
    SIGNATURE("\ufeff", ""),  /* byte-order mark */
    SIGNATURE("\u200b", ""),  /* zero-width space */
    SIGNATURE("\u00a0", " "), /* no-break space */
    SIGNATURE("\u202f", " "), /* narrow no-break space */
    SIGNATURE("\u2009", " "), /* thin space */
    {0},
};

static const struct signature *match(struct slice text, const struct signature *signature)
{
    for (; signature->bytes; signature++)
        if (slice_length(text) >= signature->length &&
            memcmp(text.at, signature->bytes, signature->length) == 0)
            return signature;
    return NULL;
}

static bool is_ascii(struct slice text)
{
    uint64_t seen = 0, word;
    for (; slice_length(text) >= sizeof word; text.at += sizeof word) {
        memcpy(&word, text.at, sizeof word);
        seen |= word;
    }
    for (; text.at < text.end; text.at++)
        seen |= (unsigned char)*text.at;
    return (seen & 0x8080808080808080) == 0;
}

/* For ThreadSanitizer, which cannot see the lock under which glibc loads and unloads converters. */
static pthread_mutex_t converters = PTHREAD_MUTEX_INITIALIZER;

/* Converts up to the first fault, and takes that much off `text`. `utf8` may be NULL. */
static bool convert(struct slice *text, const char *encoding, struct buffer *utf8)
{
    /* To check a text, it is converted to UTF-16: towards UTF-8, glibc lets code points past the
     * end of Unicode through. */
    pthread_mutex_lock(&converters);
    iconv_t converter = iconv_open(utf8 ? "UTF-8" : "UTF-16LE", encoding);
    pthread_mutex_unlock(&converters);
    if ((intptr_t)converter == -1)
        return false;
    char *in = (char *)text->at;
    size_t left = slice_length(*text);
    for (bool more = true; more;) {
        char chunk[1 << 14], *out = chunk;
        size_t room = sizeof chunk;
        more = iconv(converter, &in, &left, &out, &room) == (size_t)-1 && errno == E2BIG;
        if (utf8)
            buffer_append(utf8, chunk, sizeof chunk - room);
    }
    pthread_mutex_lock(&converters);
    iconv_close(converter);
    pthread_mutex_unlock(&converters);
    text->at = in;
    return left == 0;
}

static bool is_utf8(struct slice text)
{
    return convert(&text, "UTF-8", NULL);
}

/* The name of the text's kind of UTF-16 or UTF-32, or NULL if it is neither. */
static const char *wide_encoding(struct slice text)
{
    const struct signature *mark = match(text, byte_order_marks);
    if (mark)
        return mark->meaning;
    if (slice_length(text) < 4 || !text.at[0] == !text.at[1] || !text.at[0] != !text.at[2])
        return NULL;
    return text.at[0] ? "UTF-16LE" : "UTF-16BE";
}

static struct slice contents(const struct buffer *buffer)
{
    return (struct slice){buffer_text(buffer), buffer_text(buffer) + buffer->length};
}

static size_t line_of(struct slice text, const char *place)
{
    struct lines lines = {.rest = text};
    while (lines_next(&lines) && lines.rest.at <= place)
        continue;
    return lines.number ? lines.number : 1;
}

static bool check_not_binary(struct slice text, struct error *error)
{
    const char *found = memchr(text.at, '\0', slice_length(text));
    for (size_t i = 0; !found && i < slice_length(text) && i < SNIFFED_BYTES; i++)
        if ((unsigned char)text.at[i] < ' ' && !strchr("\t\n\v\f\r\x1a\x1b", text.at[i]))
            found = text.at + i;
    return !found || error_set(error, ERROR_INPUT,
                               "line %zu: found the byte 0x%02x, so this is a binary file and not "
                               "text; save it as CSV",
                               line_of(text, found), (unsigned)*found);
}

static bool has_invisibles(struct slice text)
{
    for (const struct signature *each = invisibles; each->bytes; each++)
        if (memmem(text.at, slice_length(text), each->bytes, each->length))
            return true;
    return false;
}

static bool reserve(struct buffer *copy, size_t most_bytes, struct error *error)
{
    if (!budget_borrow(most_bytes, error))
        return false;
    buffer_reserve(copy, most_bytes);
    buffer_set_length(copy, 0);
    return true;
}

static bool replace_invisibles(struct slice *text, struct buffer *storage, struct error *error)
{
    struct buffer plain = {0};
    if (!reserve(&plain, slice_length(*text), error))
        return false;
    for (struct slice rest = *text; !slice_is_empty(rest);) {
        const struct signature *found = *rest.at & 0x80 ? match(rest, invisibles) : NULL;
        if (found)
            buffer_puts(&plain, found->meaning);
        else
            buffer_putc(&plain, *rest.at);
        rest.at += found ? found->length : 1;
    }
    buffer_clear(storage);
    *storage = plain;
    *text = contents(storage);
    return true;
}

static bool decode_wide(struct slice *text, const char *encoding, struct buffer *storage,
                        struct error *error)
{
    if (!reserve(storage, slice_length(*text) / 2 * 3, error))
        return false;
    bool whole = convert(text, encoding, storage);
    *text = contents(storage);
    return whole || error_set(error, ERROR_INPUT,
                              "line %zu: the %s text breaks off, so the file is truncated or "
                              "binary; save it again as CSV in UTF-8",
                              line_of(*text, text->end), encoding);
}

/* Numbers and headings are ASCII, so a wrong guess at the code page only garbles names. */
static bool decode_code_page(struct slice *text, struct buffer *storage, struct error *error)
{
    size_t most_bytes = 0;
    for (const char *at = text->at; at < text->end; at++)
        most_bytes += *at & 0x80 ? 3 : 1;
    if (!reserve(storage, most_bytes, error))
        return false;
    for (; !convert(text, "WINDOWS-1252", storage); text->at++)
        buffer_append(storage, *text->at & 0x80 ? "?" : text->at, 1);
    *text = contents(storage);
    return true;
}

bool encoding_decode(struct slice *text, struct buffer *storage, struct error *error)
{
    const struct signature *binary = match(*text, binaries);
    if (binary)
        return error_set(error, ERROR_INPUT, "this binary file is %s", binary->meaning);
    const char *wide = wide_encoding(*text);
    if ((wide && !decode_wide(text, wide, storage, error)) || !check_not_binary(*text, error))
        return false;

    slice_take_prefix(text, "\ufeff");
    if (!is_ascii(*text)) {
        if (!wide && !is_utf8(*text) && !decode_code_page(text, storage, error))
            return false;
        if (has_invisibles(*text) && !replace_invisibles(text, storage, error))
            return false;
    }
    if (!slice_is_empty(*text) && text->end[-1] == DOS_END_OF_FILE)
        text->end--;
    return true;
}
