/** The text outside the goals that a proposal can replace. */
import { parse } from 'jsonc-parser';
import { Page } from '../books/page';
import { withCommands } from '../config';
import { literalLines } from '../edit/literal';
import { CONFIG_FILE, GAMEPLAN_FILE, VISION_FILE } from '../layout';
import { isUnwritten } from '../markdown';
import type { Proposal } from './proposal';
import type { Document } from './review';

export const DOCUMENT_FILES: Readonly<Record<Document, string>> = {
  vision: VISION_FILE,
  overview: GAMEPLAN_FILE,
  checks: CONFIG_FILE,
  setup: CONFIG_FILE,
};

export const DOCUMENT_TITLES: Readonly<Record<Document, string>> = {
  vision: 'The vision',
  overview: 'The overview of the gameplan',
  checks: 'The checks',
  setup: 'The setup commands',
};

/** A document as its file has it, with a list of commands one to a line. Empty while it is unwritten. */
export function documentIn(document: Document, text: string): string {
  if (document === 'checks' || document === 'setup') {
    const commands = (parse(text) as Partial<Record<Document, unknown>> | undefined)?.[document];
    return Array.isArray(commands) ? commands.join('\n') : '';
  }
  const written = document === 'vision' ? text.trim() : new Page(text).section('Overview');
  return isUnwritten(written) ? '' : written;
}

/** The file's text with the proposal's version of a document in it. */
export function withDocument(document: Document, text: string, proposal: Proposal): string {
  if (document === 'checks' || document === 'setup') return withCommands(text, document, proposal[document] ?? []);
  const proposed = proposal[document] ?? '';
  if (document === 'vision') return `${proposed.replace(/\r\n?/g, '\n')}\n`;
  const page = new Page(text || '# Gameplan\n');
  page.setSection('Overview', literalLines(proposed), ['Goals', 'Current Focus']);
  return page.text;
}
