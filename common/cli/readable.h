/* A number for people: "300", "501/1000 = 0.501", or "about 0.666667" where the fraction is long. A
 * rounded decimal never seems exact: just above 1/2 is "0.5 + 1e-30". */
#pragma once

#include <gmp.h>

/* Use as readable(gain).text. */
struct readable {
    char text[80];
};
struct readable readable(mpq_srcptr number);
/* The same for an exact quantity as JSON has it, "inf" included. */
struct readable readable_text(const char *text);
