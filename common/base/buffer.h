/* Bytes that grow at the end. A zeroed buffer is empty; `data` is then NULL, else NUL-ended. */
#pragma once

#include "common/base/error.h"
#include "common/base/scoped.h"

#include <stdint.h>
#include <string.h>

struct buffer {
    char *data;
    size_t length;
    size_t allocated;
};

void buffer_clear(struct buffer *buffer);

/* The contents as a string, which an empty buffer has too. */
const char *buffer_text(const struct buffer *buffer);
/* Hands the contents to the caller, who frees them, and leaves the buffer empty. */
char *buffer_release(struct buffer *buffer);

/* A string as printf would print it, which the caller frees. */
char *text_new(const char *format, ...) PRINTF_LIKE(1, 2);

void buffer_put_word(struct buffer *buffer, uint64_t word);
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(struct buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
void buffer_replace_all(struct buffer *buffer, const char *old, const char *new);

/* To write in place: reserve room for `count` bytes more, then set the new length. */
char *buffer_reserve(struct buffer *buffer, size_t count);
void buffer_set_length(struct buffer *buffer, size_t length);
void buffer_drop_front(struct buffer *buffer, size_t count);

/* These are inline, as a stream of items is put together from short, constant pieces. */
static inline void buffer_append(struct buffer *buffer, const void *bytes, size_t count)
{
    if (count == 0)
        return;
    bool fits = buffer->data && count < buffer->allocated - buffer->length;
    char *end = fits ? buffer->data + buffer->length : buffer_reserve(buffer, count);
    memcpy(end, bytes, count);
    end[count] = '\0';
    buffer->length += count;
}

static inline void buffer_puts(struct buffer *buffer, const char *string)
{
    buffer_append(buffer, string, strlen(string));
}

static inline void buffer_putc(struct buffer *buffer, char byte)
{
    buffer_append(buffer, &byte, 1);
}
