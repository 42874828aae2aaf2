// Costs as text. This is `CostFormat.number` of augviz/model/costs.py, and is tested
// against it.

/** @import { CostStyle } from "../types.js" */

/** @typedef {[bigint, bigint]} Fraction in lowest terms */

const SHORT_DIGITS = 4;

/**
 * Returns a cost as every screen prints it, without its unit.
 * @param {bigint} units
 * @param {{scale: string, costStyle: CostStyle}} prices
 */
export function costText(units, { scale, costStyle }) {
  const cost = reduced(units, BigInt(scale));
  return written(rounded(cost, costStyle.decimals), costStyle.cents);
}

/**
 * Returns a cost with all its digits.
 * @param {bigint} units
 * @param {{scale: string, costStyle: CostStyle}} prices
 */
export function exactCostText(units, { scale, costStyle }) {
  return inFull(reduced(units, BigInt(scale)), costStyle.cents);
}

/** @param {bigint} top @param {bigint} bottom @returns {Fraction} */
function reduced(top, bottom) {
  let [divisor, rest] = [top, bottom];
  while (rest) [divisor, rest] = [rest, divisor % rest];
  return [top / divisor, bottom / divisor];
}

/** @param {Fraction} cost @param {number} places @returns {Fraction} */
function shifted([top, bottom], places) {
  const factor = 10n ** BigInt(Math.abs(places));
  return places < 0 ? reduced(top, bottom * factor) : reduced(top * factor, bottom);
}

/** Returns the power of ten of the first digit. @param {Fraction} cost */
function magnitude(cost) {
  const guess = String(cost[0]).length - String(cost[1]).length;
  const [top, bottom] = shifted(cost, -guess);
  return top && top < bottom ? guess - 1 : guess;
}

/** @param {Fraction} cost */
function isEveryday(cost) {
  return magnitude(cost) >= -4 && magnitude(cost) < 24;
}

/** @param {Fraction} cost @param {number | null} decimals */
function rounded(cost, decimals) {
  let places = SHORT_DIGITS - 1 - magnitude(cost);
  if (isEveryday(cost)) {
    if (decimals !== null) places = Math.max(decimals, -magnitude(cost));
    else if (cost[1] <= 10 ** SHORT_DIGITS) return cost;
    else places = Math.max(2, places);
  }
  const [top, bottom] = shifted(cost, places);
  const [whole, twiceRest] = [top / bottom, 2n * (top % bottom)];
  const goesUp = twiceRest > bottom || (twiceRest === bottom && whole % 2n === 1n);
  return shifted([whole + BigInt(goesUp), 1n], -places);
}

/** @param {Fraction} cost @param {boolean} cents */
function written(cost, cents) {
  if (isEveryday(cost)) return inFull(cost, cents);
  const power = magnitude(cost);
  const digits = inFull(shifted(cost, -power), false);
  return `${digits}e${power > 0 ? "+" : ""}${power}`;
}

/**
 * As a finite decimal, or else as a fraction.
 * @param {Fraction} cost
 * @param {boolean} cents
 */
function inFull([top, bottom], cents) {
  const places = bottom.toString(2).length;
  const step = 10n ** BigInt(places);
  if (step % bottom) return `${top}/${bottom}`;
  const whole = String(top / bottom).replace(/\B(?=(\d{3})+$)/g, ",");
  const rest = String(((top % bottom) * step) / bottom).padStart(places, "0");
  const decimals = rest.replace(/0+$/, "");
  if (!decimals) return whole;
  return `${whole}.${cents ? decimals.padEnd(2, "0") : decimals}`;
}
