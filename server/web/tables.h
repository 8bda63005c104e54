/* The text of the module tables.js, which gives the web page the programs' own tables. Its types
 * are in page/tables.d.ts. */
#ifndef SERVER_WEB_TABLES_H
#define SERVER_WEB_TABLES_H

#include "common/wire/report_fields.h"

#define FIELD_IN_JS(constant, name, kind, sweep, page, ...) "{name: '" name "', column: " #page "},"

#define TABLES_JS "export const REPORT_FIELDS = [" REPORT_FIELDS(FIELD_IN_JS) "];\n"

#endif
