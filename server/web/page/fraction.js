// Exact arithmetic on the oracle's quantities. Only a gain after fees can be negative.
//
// A sum of many sizes has a long denominator, so common factors are sought before multiplying, where
// one of the two numbers is still short.

/** @param {bigint} one @param {bigint} other */
function gcd(one, other) {
  while (other !== 0n) [one, other] = [other, one % other];
  return one < 0n ? -one : one;
}

export class Fraction {
  /** In lowest terms. @param {bigint} numerator @param {bigint} denominator */
  constructor(numerator, denominator = 1n) {
    this.numerator = numerator;
    this.denominator = denominator;
  }

  /** @param {string} quantity as the oracle writes it */
  static parse(quantity) {
    const [numerator, denominator = "1"] = quantity.split("/");
    return new Fraction(BigInt(numerator), BigInt(denominator));
  }

  /** A number above 0 as typed, such as "0.25" or "2/8"; null for anything else.
   * @param {string} text */
  static typed(text) {
    const [, whole = "", places = "", below = "1"] = /^(\d*)(?:\.(\d+)|\/(\d+))?$/.exec(text) ?? [];
    const [numerator, denominator] = [
      BigInt(whole + places),
      BigInt(below) * 10n ** BigInt(places.length),
    ];
    return numerator && denominator
      ? new Fraction(numerator).over(new Fraction(denominator))
      : null;
  }

  /** @param {Fraction} other */
  plus(other) {
    const shared = gcd(this.denominator, other.denominator);
    const [own, others] = [this.denominator / shared, other.denominator / shared];
    const sum = this.numerator * others + other.numerator * own;
    const common = gcd(sum, shared);
    return new Fraction(sum / common, own * others * (shared / common));
  }

  /** @param {Fraction} other at most this */
  minus(other) {
    return this.plus(other.times(-1n));
  }

  /** @param {bigint} copies */
  times(copies) {
    const common = gcd(copies, this.denominator);
    return new Fraction(this.numerator * (copies / common), this.denominator / common);
  }

  /** @param {Fraction} other not 0 */
  over(other) {
    const above = gcd(this.numerator, other.numerator);
    const below = gcd(this.denominator, other.denominator);
    return new Fraction(
      (this.numerator / above) * (other.denominator / below),
      (this.denominator / below) * (other.numerator / above),
    );
  }

  /** @param {Fraction} other */
  exceeds(other) {
    return this.numerator * other.denominator > other.numerator * this.denominator;
  }

  floor() {
    return this.numerator / this.denominator;
  }

  /** For drawing only: the part of `whole` that this is, from 0 to 1. @param {Fraction} whole */
  shareOf(whole) {
    const grain = 1_000_000;
    if (whole.numerator === 0n) return 0;
    return Math.min(1, Number(this.over(whole).times(BigInt(grain)).floor()) / grain);
  }

  toString() {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }
}

export const ZERO = new Fraction(0n);
