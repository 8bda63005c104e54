#include "common/cli/variant_option.h"

#include "common/formats/format.h"

void variant_add_note(json_t *notes, const char *format, enum variant variant,
                      const struct arguments *arguments)
{
    if (variant_is_zero_one(variant) || option_given(arguments, "variant"))
        return;
    const struct format *known = format_named(slice_of(format));
    if (known && known->made_for_zero_one)
        json_array_append_new(
            notes, json_sprintf("the %s layout was made for the 0-1 problem, but here an item "
                                "may be packed many times; --variant 0-1 allows one copy",
                                format));
}
