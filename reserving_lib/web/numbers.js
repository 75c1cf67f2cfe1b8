// A typed number, read by the rules of data/typed.py. What is unclear is thrown as an Error.

/**
 * The number in `7,325`, `7 325`, `0,275`, `1.234,5` or `−20%`.
 * @param {string} text
 * @param {Reading["comma"]} comma what the comma of 7,325 is taken for
 */
export function readNumber(text, comma) {
  const tidy = text
    .replace(/[−–]/g, "-")
    .replace(/[\s'’]+/g, " ")
    .trim()
    .toLowerCase();
  const parts = /^([+-]?) ?([\d., ]*\d[.,]?)(e[+-]?\d+)? ?(%?)$/.exec(tidy);
  const digits = parts && plainDigits(parts[2], comma);
  if (!parts || !digits) throw new Error(`“${text.trim()}” is not a number. Write it as 1234.5.`);
  const value = Number(parts[1] + digits + (parts[3] ?? "")) / (parts[4] ? 100 : 1);
  if (!Number.isFinite(value)) throw new Error(`“${text.trim()}” is too large.`);
  return value;
}

/**
 * The same, in a box that may show percentages: there 20 means 20%, but 0.2 may mean either.
 * @param {string} text
 * @param {Reading} reading
 * @param {(value: number) => boolean} possible whether a value could have been meant
 */
export function readEntry(text, reading, possible) {
  const value = readNumber(text, reading.comma);
  if (!reading.percent || text.includes("%") || value === 0) return value;
  if (!possible(value)) return value / 100;
  if (!possible(value / 100)) return value;
  throw new Error(`Is that ${value}% or ${tidied(value * 100)}%? Type it with the % sign.`);
}

/**
 * A number without the noise of binary arithmetic.
 * @param {number} value
 */
export function tidied(value) {
  return Number(value.toPrecision(13));
}

/**
 * @param {string} body
 * @param {Reading["comma"]} comma
 */
function plainDigits(body, comma) {
  if (/^[1-9]\d{0,2},\d{3}$/.test(body)) {
    const [amount, decimal] = [body.replace(",", ""), body.replace(",", ".")];
    if (comma !== "unknown") return comma === "thousands" ? amount : decimal;
    throw new Error(`“${body}” can be read in two ways. Write ${amount} or ${decimal}.`);
  }
  if (/^\d*[.,]?\d*$/.test(body)) return body.replace(",", ".");
  const grouped = /^([1-9]\d{0,2}([., ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/.exec(body);
  return grouped && `${grouped[1].replaceAll(grouped[2], "")}.${grouped[3] || 0}`;
}
