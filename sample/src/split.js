/** Splits cents into shares that add up exactly. The first people pay any leftover cents. */
export function splitEvenly(cents, people) {
  if (!Number.isInteger(people) || people < 1) throw new Error('Give the number of people as 1 or more.');
  const share = Math.floor(cents / people);
  const leftover = cents % people;
  return Array.from({ length: people }, (_, index) => (index < leftover ? share + 1 : share));
}
