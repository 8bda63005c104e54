/* The text of the module tables.js, which gives the web page the programs' own tables. Its types
 * are in page/tables.d.ts. */
#pragma once

#include "common/formats/format.h"
#include "common/game/variant.h"
#include "common/wire/report_fields.h"

#define FIELD_IN_JS(constant, name, kind, sweep, page, ...) "{name: '" name "', column: " #page "},"
#define FORMAT_IN_JS(name, extension, columns, zero_one) \
    "{name: '" #name "', zeroOne: " #zero_one "},"
#define VARIANT_IN_JS(constant, name, copies, actions, scheme, summary)                   \
    "{name: '" name "', copies: '" #copies "', actions: '" #actions "', scheme: '" scheme \
    "', summary: '" summary "'},"

#define JS_ARRAY(name, rows) "export const " name " = [" rows "];\n"

#define JS_TEXT(name, text) "export const " name " = '" text "';\n"

#define TABLES_JS                                         \
    JS_ARRAY("REPORT_FIELDS", REPORT_FIELDS(FIELD_IN_JS)) \
    JS_ARRAY("FORMATS", FORMATS(FORMAT_IN_JS))            \
    JS_ARRAY("VARIANTS", EACH_VARIANT(VARIANT_IN_JS)) JS_TEXT("DEFAULT_FEE", DEFAULT_FEE)
