#include "common/base/slice.h"

#include "common/base/memory.h"

#include <string.h>

struct slice slice_of(const char *string)
{
    return (struct slice){string, string + strlen(string)};
}

char *slice_copy(struct slice slice)
{
    return memcpy(memory_new(slice_length(slice) + 1, 1), slice.at, slice_length(slice));
}

bool slice_equals(struct slice one, struct slice other)
{
    return slice_length(one) == slice_length(other) &&
           (slice_is_empty(one) || memcmp(one.at, other.at, slice_length(one)) == 0);
}

bool slice_has(struct slice slice, char byte)
{
    return !slice_is_empty(slice) && memchr(slice.at, byte, slice_length(slice));
}

bool slice_has_digit(struct slice slice)
{
    while (slice.at < slice.end && !is_digit(*slice.at))
        slice.at++;
    return !slice_is_empty(slice);
}

struct slice slice_strip(struct slice slice, const char *set)
{
    while (slice.at < slice.end && strchr(set, *slice.at))
        slice.at++;
    while (slice.at < slice.end && strchr(set, slice.end[-1]))
        slice.end--;
    return slice;
}

struct slice slice_take_until(struct slice *slice, char separator)
{
    struct slice taken = {slice->at, slice->at};
    while (taken.end < slice->end && *taken.end != separator)
        taken.end++;
    slice->at = taken.end < slice->end ? taken.end + 1 : taken.end;
    return taken;
}

bool slice_take_prefix(struct slice *slice, const char *word)
{
    const char *at = slice->at;
    for (; *word; word++, at++)
        if (at == slice->end || (is_letter(*at) ? *at | ('a' - 'A') : *at) != *word)
            return false;
    slice->at = at;
    return true;
}

bool slice_take_suffix(struct slice *slice, const char *word)
{
    size_t length = strlen(word);
    if (slice_length(*slice) < length ||
        !slice_is((struct slice){slice->end - length, slice->end}, word))
        return false;
    slice->end -= length;
    return true;
}

bool slice_is(struct slice slice, const char *word)
{
    return slice_take_prefix(&slice, word) && slice_is_empty(slice);
}

bool slice_is_any(struct slice slice, const char *const *words)
{
    for (; *words; words++)
        if (slice_is(slice, *words))
            return true;
    return false;
}

bool slice_skip_past(struct slice *slice, const char *word)
{
    for (struct slice rest = *slice; !slice_is_empty(rest); rest.at++)
        if (slice_take_prefix(&rest, word)) {
            *slice = rest;
            return true;
        }
    return false;
}
