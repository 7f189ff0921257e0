#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { billTotal, parseBill } from './bill.js';
import { formatAmount } from './money.js';
import { splitEvenly } from './split.js';

function printRow(label, cents) {
  console.log(`${label.padEnd(9)} ${formatAmount(cents)}`);
}

try {
  const [file, people] = process.argv.slice(2);
  if (!file || !people) throw new Error('Usage: tabsplit <bill file> <number of people>');
  const total = billTotal(parseBill(readFileSync(file, 'utf8')));
  const shares = splitEvenly(total, Number(people));
  printRow('Total', total);
  shares.forEach((share, index) => printRow(`Person ${index + 1}`, share));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
