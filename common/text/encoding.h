/* From the bytes of a file to UTF-8 text. */
#pragma once

#include "common/base/buffer.h"
#include "common/base/slice.h"

/* Makes `text` valid UTF-8 without NUL, byte-order mark or exotic spaces, or refuses it as binary.
 * Text that needs converting moves to `storage`; any other is not copied. */
bool encoding_decode(struct slice *text, struct buffer *storage, struct error *error);
