#include "common/base/buffer.h"

#include "common/base/memory.h"

#include <stdio.h>
#include <string.h>

void buffer_clear(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}

const char *buffer_text(const struct buffer *buffer)
{
    return buffer->data ? buffer->data : "";
}

char *buffer_release(struct buffer *buffer)
{
    char *text = buffer->data ? buffer->data : memory_copy_string("");
    *buffer = (struct buffer){0};
    return text;
}

char *buffer_reserve(struct buffer *buffer, size_t count)
{
    size_t needed = buffer->length + count + 1;
    if (!buffer->data || needed > buffer->allocated)
        buffer->data = memory_grow(buffer->data, &buffer->allocated, needed, 1);
    return buffer->data + buffer->length;
}

void buffer_set_length(struct buffer *buffer, size_t length)
{
    buffer->length = length;
    if (buffer->data)
        buffer->data[length] = '\0';
}

/* Writes the digits in place, since copying bytes that were just written one by one stalls the
 * processor. */
void buffer_put_word(struct buffer *buffer, uint64_t word)
{
    enum {
        MOST_DIGITS = 20
    };
    size_t count = 1;
    for (uint64_t power = 10; count < MOST_DIGITS && word >= power; power *= 10)
        count++;
    char *digits = buffer_reserve(buffer, count);
    for (size_t place = count; place-- > 0; word /= 10)
        digits[place] = (char)('0' + word % 10);
    buffer_set_length(buffer, buffer->length + count);
}

void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int count = vsnprintf(NULL, 0, format, arguments);
    if (count > 0) {
        vsnprintf(buffer_reserve(buffer, (size_t)count), (size_t)count + 1, format, again);
        buffer->length += (size_t)count;
    }
    va_end(again);
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

char *text_new(const char *format, ...)
{
    struct buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    return buffer_release(&text);
}

void buffer_replace_all(struct buffer *buffer, const char *old, const char *new)
{
    SCOPED_MEMORY char *text = buffer_release(buffer);
    const char *rest = text;
    for (const char *found; (found = strstr(rest, old)); rest = found + strlen(old))
        buffer_printf(buffer, "%.*s%s", (int)(found - rest), rest, new);
    buffer_puts(buffer, rest);
}

void buffer_drop_front(struct buffer *buffer, size_t count)
{
    if (count == 0)
        return;
    memmove(buffer->data, buffer->data + count, buffer->length - count);
    buffer_set_length(buffer, buffer->length - count);
}
