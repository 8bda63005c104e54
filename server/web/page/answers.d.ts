// What the page uses of the oracle's answers. docs/openapi.yaml says what each field means.

/** An exact number in lowest terms, such as "3" or "501/1000". */
export type Quantity = string;

export type Variant = string;

export interface Instance {
  id: string;
  name: string | null;
  items: number;
}

export interface Upload extends Instance {
  capacity: Quantity;
  format: string;
  notes: string[];
  instances_in_file: number;
}

export interface Parameter {
  name: string;
  help: string | null;
  default: string;
  range: string | null;
}

export interface Scheme {
  name: string;
  source: string | null;
  summary: string | null;
  build?: string;
  variant: Variant;
  variants: Variant[];
  advice: boolean;
  guide?: string;
  parameters: Parameter[];
  guarantee: string | null;
  simple_only: boolean;
  in_expectation: boolean;
  claims_only: boolean;
  assumes: Record<string, [Quantity | null, Quantity | null]> | null;
}

export interface Order {
  instance: string;
  scheme: string;
  variant: Variant;
  params: Record<string, string>;
  seed?: number;
  by_hand?: boolean;
  tape?: string;
  flip?: number[];
  noise?: Quantity;
}

export interface Briefing {
  scheme: string | null;
  params: Record<string, Quantity>;
  capacity: Quantity;
}

interface Terms {
  id: string;
  created: string;
  instance: string;
  instance_name: string | null;
  variant: Variant;
  scheme: string | null;
  params: Record<string, Quantity>;
  seed: number;
  mode: "lockstep" | "stream" | "local";
  player: "caller" | "worker" | "oracle";
  attempts: number;
  scheme_build?: string;
  by_hand?: true;
  /** The page's own finding: a caller moved otherwise than the scheme does. */
  own_moves?: boolean;
  given_tape?: true;
  flip?: number[];
  noise?: Quantity;
}

export interface UnfinishedRun extends Terms {
  state: "queued" | "open" | "failed" | "abandoned";
  reason?: string;
}

export interface Report extends Terms {
  state: "finished";
  items: number;
  capacity: Quantity;
  gain: Quantity;
  optimum: Quantity;
  optimal: boolean;
  upper_bound: Quantity;
  ratio: Quantity | "inf";
  ratio_decimal: number | null;
  guarantee: Quantity | null;
  guarantee_in_expectation: boolean;
  within_guarantee: boolean | null;
  outside_assumptions?: string;
  bits_claimed?: number | null;
  within_bits?: boolean | null;
  advice_bits: number;
  coin_flips: number;
  broken_rule?: string;
  /** Not in a replay. */
  packing?: { index: number; count: Quantity }[];
  removed?: Removal[];
  reserved?: { index: number; count: Quantity }[];
  fees_paid?: Quantity;
}

export type Run = UnfinishedRun | Report;

export interface RunPage {
  runs: Run[];
  total: number;
}

export interface Item {
  index: number;
  size: Quantity;
  value: Quantity;
}

export interface Stretch {
  first: number;
  last: number;
  seen: number | null;
  item: { size: Quantity; value: Quantity; packed: Quantity; optimal: Quantity } | null;
  gain: Quantity;
}

export interface Removal {
  at_item: number;
  index: number;
  count: Quantity;
}

export interface Label {
  name: string | null;
  value: Quantity | null;
  offset: number;
  bits: number;
  meaning?: string;
  consequence?: string;
  opens?: true;
  named?: number;
  max_size?: Quantity;
}

export interface Field extends Label {
  code: string;
  written: string;
  bits_read: number;
  at_item: number | null;
}

export interface Decoding {
  constants: string;
  fields: Label[];
  next: { field?: string; item?: number } | null;
}

export interface Replay {
  run: Report;
  arrivals: Stretch[];
  removals: Removal[];
  reserved?: { index: number; count: Quantity }[];
  packed_reserved?: Removal[];
  fields: Field[];
  complete: boolean;
  constants: string;
}
