import { childrenOf, parentOf, type Item, type PlanTree, type Step, type Task } from '../model';
import { LETTER } from './prose';

/** Words that say that something is needed or finished, but not what. */
const FILLER = new Set(
  `a about add added after all already also an are at available be been before being both build built by can complete
   completed create created depend depends do done exist existing exists finish finished first for from fully has have
   implement implemented in into is it its make made must need needed needs of on once our place ready require required
   requires set should start step task that the their then these this those to up which with work working works write
   written`.split(/\s+/),
);

/** Only this many of the latest titles holding a word are considered, which keeps matching linear. */
const NEAREST = 40;
const MIN_FIT = 2 / 3;
const MAX_TIED = 3;
const MAX_TEXT = 1000;

const WORD = new RegExp(`[${LETTER}]+`, 'g');

function stem(word: string): string {
  return word.length < 4 ? word : word.replace(/(?:ies|ied|ing|ed|es|[sye])$/, '').replace(/([a-z])\1$/, '$1');
}

/** Finds the earlier steps and tasks that a description clearly fits. */
export class Matcher {
  private readonly known = new Map<string, readonly string[]>();
  private readonly stems = new Map<string, string>();
  private index: Index | undefined;

  constructor(private readonly tree: PlanTree) {}

  match(words: readonly string[], reader: Step | Task, siblings: readonly Item[]): readonly Item[] {
    const near = siblings
      .slice(-NEAREST)
      .filter((item) => words.every((word) => this.keywords(item.title).includes(word)));
    // One word is weak evidence: it has to single out an item close by.
    if (words.length === 1) return near.length === 1 ? near : [];
    if (near.length > 0) return near;

    const { byWord, starts } = (this.index ??= this.buildIndex());
    const shared = new Map<Item, number>();
    for (const word of words) {
      const entries = byWord.get(word) ?? [];
      const end = countBefore(entries, starts.get(reader) ?? 0);
      for (const { item } of entries.slice(Math.max(0, end - NEAREST), end)) {
        shared.set(item, (shared.get(item) ?? 0) + 1);
      }
    }
    const most = Math.max(0, ...shared.values());
    if (most / words.length < MIN_FIT) return [];
    const best = [...shared.keys()].filter((item) => shared.get(item) === most);
    return best.length <= MAX_TIED ? best : best.filter((item) => parentOf(item) === parentOf(reader));
  }

  /** True if an item, or anything in it, has one of these words in its title. */
  mentions(item: Item, words: readonly string[]): boolean {
    return (
      words.some((word) => this.keywords(item.title).includes(word)) ||
      childrenOf(item).some((child) => this.mentions(child, words))
    );
  }

  /** The words of a text that say what it is about, without their endings. */
  keywords(text: string): readonly string[] {
    const known = this.known.get(text);
    if (known) return known;
    const words: string[] = [];
    for (const word of text.slice(0, MAX_TEXT).toLowerCase().match(WORD) ?? []) {
      if (FILLER.has(word)) continue;
      const short = this.stems.get(word) ?? stem(word);
      this.stems.set(word, short);
      if (!words.includes(short)) words.push(short);
    }
    this.known.set(text, words);
    return words;
  }

  private buildIndex(): Index {
    const index: Index = { byWord: new Map(), starts: new Map() };
    let position = 0;
    for (const step of this.tree.steps) {
      index.starts.set(step, position);
      for (const item of [...step.tasks, step]) {
        if (item !== step) index.starts.set(item, position);
        for (const word of this.keywords(item.title)) {
          if (!index.byWord.has(word)) index.byWord.set(word, []);
          index.byWord.get(word)?.push({ item, position });
        }
        position++;
      }
    }
    return index;
  }
}

/** A step comes after its own tasks, since it is earlier than something only if they all are. */
interface Index {
  readonly byWord: Map<string, { item: Item; position: number }[]>;
  readonly starts: Map<Item, number>;
}

function countBefore(entries: readonly { position: number }[], position: number): number {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((entries[middle]?.position ?? 0) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}
