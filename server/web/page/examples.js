// The instances on offer, all of capacity 1. Those of Theorems 1 to 9 are members of the paper's
// families, as `advice-oracle generate` writes them.
/** @import { Variant } from "./answers" */

/** @typedef {{key: string, name: string, lesson: string, text: string, variant?: Variant}} Example
 * The key names it in a link, and to choose it is to choose its variant, if it has one. */

/** @param {string} rows with spaces between */
const csv = (rows) => `${rows.replaceAll(" ", "\n")}\n`;

/** @type {Example[]} */
export const examples = [
  {
    key: "lecture",
    name: "Lecture",
    lesson: "Three of these items fill the knapsack exactly, but the first is not one of them.",
    text: csv("size 0.52 0.61 0.35 0.58 0.27 0.85 0.38 0.55"),
  },
  {
    key: "theorem-1",
    name: "Theorem 1: just over half",
    lesson: "Take the first item and miss the second, or wait for one that may never come.",
    text: csv("size 0.51 1"),
  },
  {
    key: "theorem-3",
    name: "Theorem 3: the staircase",
    lesson: "Only one item fits, each is better than the last, and any of them may be the last.",
    text: csv("size 0.51 0.6 0.7 0.8 0.9 1"),
  },
  {
    key: "theorem-5",
    name: "Theorem 5: thirds",
    lesson: "Only the last item near 1/3 leaves room for the one near 2/3. Which is the last?",
    text: csv("size 13/30 103/300 1003/3000 1997/3000 1997/3000"),
  },
  {
    key: "theorem-7",
    name: "Theorem 7: multiples",
    lesson: "The second item fills the knapsack only after exactly three copies of the first.",
    text: csv("size 24/125 53/125"),
  },
  {
    key: "theorem-8",
    name: "Theorems 8 and 9: growing values",
    lesson: "One item fits, and each is worth ten times the last. No ratio holds without advice.",
    text: csv("size,value 1,1 1,10 1,100 1,1000"),
  },
  {
    key: "theorem-10",
    name: "Theorem 10: large and small",
    lesson: "The tape names the large item, and lets one small item stand in for all the others.",
    text: csv("size,value 0.3,0.33 0.04,0.05 0.5,0.6 0.62,0.9 0.45,0.5 0.03,0.036"),
  },
  {
    key: "doubling",
    name: "Doubling: 7/6 with log n bits",
    lesson:
      "Only the last item near 1/7 and the last near 2/7 leave room for the final one. " +
      "The scheme indices fills 6/7 with k = 1, and all with k = 2.",
    text: csv("size 43/280 16/105 17/112 163/560 61/210 937/1680"),
  },
  {
    key: "section-2",
    variant: "0-1",
    name: "Section 2: one copy each",
    lesson: "For the 0-1 variant: any two of these fit, but not all three.",
    text: csv("size 1/4 1/3 1/2"),
  },
  {
    key: "removal",
    variant: "0-1-removal",
    name: "Removal: a smaller item is better",
    lesson: "For the 0-1-removal variant: only after an exchange do two of the larger items fit.",
    text: csv("size 0.05 0.56 0.53 0.58 0.45"),
  },
];

/** A few sizes in hundredths, most of them large, so that a wrong choice costs. */
export function surprise() {
  /** @param {number} least @param {number} most */
  const draw = (least, most) => least + Math.floor(Math.random() * (most - least + 1));
  const sizes = Array.from({ length: draw(3, 8) }, () => `${draw(26, 78)}/100`);
  return { name: "Surprise", text: csv(`size ${sizes.join(" ")}`) };
}
