// The module that the oracle makes from its own tables, in server/web/tables.h.

/** `column` is the field's place in the page's CSV, from 1, or 0 if it has none. */
export const REPORT_FIELDS: { name: string; column: number }[];
/** `zeroOne`: the format was made for the 0-1 problem. */
export const FORMATS: { name: string; zeroOne: boolean }[];
/** The members of struct rules in common/game/variant.h; `scheme` is the default. */
export const VARIANTS: {
  name: string;
  copies: "ANY_COPIES" | "ONE_COPY";
  actions: "FINAL" | "REMOVAL" | "RESERVATION";
  scheme: string;
  summary: string;
}[];
export const DEFAULT_FEE: string;
