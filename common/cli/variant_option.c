#include "common/cli/variant_option.h"

#include "common/formats/format.h"
#include "common/wire/wire.h"

bool rules_from_arguments(struct rules *rules, enum variant variant,
                          const struct arguments *arguments, struct error *error)
{
    const char *fee = option_text(arguments, FEE);
    json_auto_t *terms = json_pack("{s:o*}", FEE, fee ? wire_text(fee) : NULL);
    return rules_init(rules, variant, terms, error) && (!fee || rules_check_has_fee(rules, error));
}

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
