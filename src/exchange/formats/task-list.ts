/** A `tasks.md`: checkboxes under headings, as Spec Kit and Kiro both write it. */
import path from 'node:path';
import { freeSlug } from '../../plan/edit/slug';
import { readFrontMatter } from '../../plan/front-matter';
import { outline } from '../../plan/markdown';
import { shorten } from '../../plan/words';
import type { Entry } from '../batch';

export interface Box {
  /** As the list gives it, such as `T012` or `2.1`. */
  readonly number: string;
  /** The same, unless an earlier box has that number too. */
  readonly id: string;
  readonly text: string;
  readonly done: boolean;
  readonly isOptional: boolean;
  /** It is the first under a subheading. */
  readonly startsPart: boolean;
  readonly details: string[];
}

export interface Part {
  readonly heading: string;
  readonly boxes: Box[];
  readonly prose: string[];
}

export interface TaskList {
  /** What the list is for. */
  readonly name: string;
  /** What the sources of its entries begin with. */
  readonly source: string;
  readonly parts: readonly Part[];
  /** Those of its tasks, each once. */
  readonly numbers: readonly string[];
  /** Checkboxes without a number. */
  readonly strays: readonly Entry[];
}

const BOX = /^(\s*)[-*+]\s+\[(.?)\](\\?\*)?\s+(\S.*)$/;
const TITLE_START = /^(?:tasks|implementation (?:plan|tasks))\s*(?:[:–—-]\s*|$)/i;
const MAX_TITLE = 100;

/** `numbered` matches the start of a task's text, with its number as the first group. */
export function readTaskList(text: string, file: string, tool: string, numbered: RegExp): TaskList {
  const lines = text.split('\n');
  const { bodyAt } = readFrontMatter(lines);
  const doc = outline(lines, bodyAt);
  const headings = new Map(doc.headings.map((heading) => [heading.at, heading]));
  const title = doc.headings.find(({ level }) => level === 1);
  const [ids, strays] = [new Set<string>(), [] as Entry[]];
  let part: Part = { heading: '', boxes: [], prose: [] };
  let open: { box: Box; indent: number } | undefined;
  let startsPart = false;
  const parts = [part];
  for (let at = bodyAt; at < lines.length; at++) {
    const [line = '', heading] = [lines[at], headings.get(at)];
    const [, indent = '', mark = '', star, words] = (doc.literal.has(at) ? null : BOX.exec(line)) ?? [];
    const [start = '', number] = numbered.exec(words ?? '') ?? [];
    if (words && number) {
      const id = freeSlug(number, (one) => ids.has(one));
      const box: Box = {
        number,
        id,
        text: words.slice(start.length).trim(),
        done: /x/i.test(mark),
        isOptional: !!star,
        startsPart,
        details: [],
      };
      ids.add(id);
      part.boxes.push(box);
      [open, startsPart] = [{ box, indent: indent.length }, false];
    } else if (open && !heading && (!line.trim() || line.search(/\S/) > open.indent)) {
      open.box.details.push(line.slice(Math.min(open.indent + 2, Math.max(0, line.search(/\S/)))).trimEnd());
    } else {
      open = undefined;
      startsPart ||= heading !== undefined;
      if (words)
        strays.push({
          source: `Line ${at + 1}`,
          title: words,
          skipped: 'no task number, so kept only as text',
        });
      if (heading && heading.level <= 2)
        parts.push((part = { heading: heading === title ? '' : heading.title, boxes: [], prose: [] }));
      else if (!/^-{3,}\s*$/.test(line)) part.prose.push(heading ? `**${heading.title}**` : line.trimEnd());
    }
  }
  const numbers = [...new Set(parts.flatMap(({ boxes }) => boxes.map(({ number }) => number)))];
  const folder = path.basename(path.dirname(file));
  const name = title?.title.replace(TITLE_START, '') || folder;
  // Both tools keep each list in specs/<feature>/, a name that outlasts its title.
  const isInSpecs = path.basename(path.dirname(path.dirname(file))) === 'specs';
  return { name, source: `${tool}:${shorten(isInSpecs ? folder : name, MAX_TITLE)}`, parts, numbers, strays };
}

/** The goal of a list. What is written in `rest` is kept with it. */
export function goalOf({ name, source }: TaskList, rest: readonly Part[]): Entry {
  const overview = rest.find(({ heading }) => /^overview$/i.test(heading));
  const notes = rest.filter((part) => part !== overview && proseOf(part));
  return {
    ...{
      source,
      title: name,
      isGroup: true,
      isHeading: true,
      level: 'goal',
      description: overview && proseOf(overview),
    },
    sections: {
      Notes: notes
        .map((part) => `${/^(?:notes)?$/i.test(part.heading) ? '' : `**${part.heading}**\n\n`}${proseOf(part)}`)
        .join('\n\n'),
    },
  };
}

export function proseOf({ prose }: Part): string {
  return prose
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

/** A box's text can be a paragraph, so the description has all of it unless the details stand for themselves. */
export function wordsOf(text: string, { details }: Box): Pick<Entry, 'title' | 'description'> {
  const [title, more] = [shorten(text, MAX_TITLE), details.join('\n').trim()];
  return { title, description: more && title === text ? more : `${text}\n\n${more}` };
}
