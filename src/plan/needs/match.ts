import { childrenOf, parentOf, type Item, type Step, type Task } from '../model';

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

export function keywords(text: string): Set<string> {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return new Set(words.filter((word) => !FILLER.has(word)).map(stem));
}

function stem(word: string): string {
  return word.length < 4 ? word : word.replace(/(?:ies|ied|ing|ed|es|[sye])$/, '').replace(/(\p{L})\1$/u, '$1');
}

/** True if an item, or anything in it, has one of these words in its title. */
export function mentions(item: Item, words: ReadonlySet<string>): boolean {
  return (
    [...keywords(item.title)].some((word) => words.has(word)) ||
    childrenOf(item).some((child) => mentions(child, words))
  );
}

/** The titles read so far, for finding the earlier items that a description clearly fits. */
export class EarlierTitles {
  private readonly waiting: (Step | Task)[] = [];
  private readonly byWord = new Map<string, (Step | Task)[]>();

  add(item: Step | Task): void {
    this.waiting.push(item);
  }

  match(words: ReadonlySet<string>, reader: Step | Task): (Step | Task)[] {
    this.index();
    const shared = new Map<Step | Task, number>();
    for (const word of words) {
      for (const item of this.byWord.get(word)?.slice(-NEAREST) ?? []) shared.set(item, (shared.get(item) ?? 0) + 1);
    }
    const most = Math.max(0, ...shared.values());
    if (most / words.size < MIN_FIT) return [];
    const best = [...shared.keys()].filter((item) => shared.get(item) === most);
    const near = best.filter((item) => parentOf(item) === parentOf(reader));
    // One word is weak evidence: it has to single out an item close by.
    if (most === 1) return best.length === 1 ? near : [];
    return best.length <= MAX_TIED ? best : near;
  }

  /** Deferred until a description asks, as most plans never do. */
  private index(): void {
    for (const item of this.waiting.splice(0)) {
      for (const word of keywords(item.title)) {
        const items = this.byWord.get(word);
        if (items) items.push(item);
        else this.byWord.set(word, [item]);
      }
    }
  }
}
