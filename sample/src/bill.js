import { parseAmount } from './money.js';

/** Reads a bill with one "name price" item a line into `{ name, cents }` items. */
export function parseBill(text) {
  return text.split('\n').flatMap((line, index) => {
    if (line.trim() === '') return [];
    const words = line.trim().split(/\s+/);
    try {
      return [{ name: words.slice(0, -1).join(' '), cents: parseAmount(words.at(-1)) }];
    } catch (error) {
      throw new Error(`Line ${index + 1}: ${error.message}`, { cause: error });
    }
  });
}

export function billTotal(items) {
  return items.reduce((total, item) => total + item.cents, 0);
}
