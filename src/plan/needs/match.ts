import { childrenOf, parentOf, type Item, type PlanTree, type Step, type Task } from '../model';
import { LETTER, type Phrase } from './prose';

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
const MAX_STEMS = 20_000;

const WORD = new RegExp(`[${LETTER}]+`, 'g');

function stem(word: string): string {
  return word.length < 4 ? word : word.replace(/(?:ies|ied|ing|ed|es|[sye])$/, '').replace(/([a-z])\1$/, '$1');
}

/** Plans use the same few words thousands of times. Filler has an empty stem. */
const stems = new Map<string, string>();

/** The words of a text that say what it is about, without their endings. */
function keywords(text: string): readonly string[] {
  if (stems.size > MAX_STEMS) stems.clear();
  const words: string[] = [];
  for (const word of text.slice(0, MAX_TEXT).toLowerCase().match(WORD) ?? []) {
    let short = stems.get(word);
    if (short === undefined) stems.set(word, (short = FILLER.has(word) ? '' : stem(word)));
    if (short && !words.includes(short)) words.push(short);
  }
  return words;
}

/** Keeps what is worked out for as long as its subject lives, which can be from one plan to the next. */
function remembered<Subject extends object, Value>(workOut: (subject: Subject) => Value): (subject: Subject) => Value {
  const known = new WeakMap<Subject, Value>();
  return (subject) => {
    let value = known.get(subject);
    if (value === undefined) known.set(subject, (value = workOut(subject)));
    return value;
  };
}

const titleWords = remembered(({ title }: Item) => keywords(title));
export const phraseWords = remembered(({ words }: Phrase) => keywords(words));

/** Finds the earlier steps and tasks that a description clearly fits. */
export class Matcher {
  private index: Index | undefined;

  constructor(private readonly tree: PlanTree) {}

  /** Among the reader's earlier siblings. `undefined` if the rest of the plan has to be searched. */
  near(words: readonly string[], siblings: readonly Item[]): readonly Item[] | undefined {
    const near = siblings.slice(-NEAREST).filter((item) => words.every((word) => titleWords(item).includes(word)));
    // One word is weak evidence: it has to single out an item close by.
    if (words.length === 1) return near.length === 1 ? near : [];
    return near.length > 0 ? near : undefined;
  }

  anywhere(words: readonly string[], reader: Step | Task): readonly Item[] {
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
      words.some((word) => titleWords(item).includes(word)) ||
      childrenOf(item).some((child) => this.mentions(child, words))
    );
  }

  private buildIndex(): Index {
    const index: Index = { byWord: new Map(), starts: new Map() };
    let position = 0;
    for (const step of this.tree.steps) {
      index.starts.set(step, position);
      for (const item of [...step.tasks, step]) {
        if (item !== step) index.starts.set(item, position);
        for (const word of titleWords(item)) {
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
