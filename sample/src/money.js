/** Reads an amount such as "12.50" or "$8" as whole cents. */
export function parseAmount(text) {
  const match = /^\$?(\d+)(?:\.(\d{1,2}))?$/.exec(text.trim());
  if (!match) throw new Error(`"${text}" is not an amount. Write it like 12.50.`);
  const [, dollars, fraction = ''] = match;
  return Number(dollars) * 100 + Number(fraction.padEnd(2, '0'));
}

/** Shows whole cents as dollars, such as "$12.50". */
export function formatAmount(cents) {
  return `$${Math.floor(cents / 100)}.${String(cents % 100).padStart(2, '0')}`;
}
