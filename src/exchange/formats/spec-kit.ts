import { MAX_ENTRIES } from '../../plan/edit/schema';
import { priorityFrom, type Batch, type Entry } from '../batch';
import { goalOf, proseOf, readTaskList, wordsOf, type Box, type Part, type TaskList } from './task-list';

const NUMBER = /^[*[]*(T\d{3,4}[a-z]?)\b[*\]:.]*/;
const TAGS = /^(?:\**\[[\w-]{1,12}\]\**\s+)*/;
const DEPENDS = /\bdepends on:? ((?:T\d+[a-z]?(?:[\s,&–-]|and)*)+)/gi;
const STORY = /\buser stor(?:y|ies)\b/i;

export function readSpecKit(text: string, file: string): Batch | undefined {
  const list = readTaskList(text, file, 'spec-kit', NUMBER);
  const phases = list.parts.filter(({ boxes }) => boxes.length > 0);
  if (phases.length === 0) return undefined;
  const goal = goalOf(
    list,
    list.parts.filter(({ boxes }) => boxes.length === 0),
  );
  // The stories can be built side by side. Any other phase waits for all that came before.
  const order = new Order();
  const entries = phases.flatMap((phase, at): Entry[] => {
    const source = `${list.source}#phase-${at + 1}`;
    const title = phase.heading.replace(/^phase [\w.]+\s*[:–—-]\s*/i, '') || 'Tasks';
    const needs = order.next(source, STORY.test(title));
    const step = {
      source,
      title,
      needs,
      parent: list.source,
      description: proseOf(phase),
      isGroup: true,
      isHeading: true,
    };
    return [step, ...tasksOf(list, phase, source)];
  });
  return { format: 'spec-kit', name: list.name, isNumbered: true, entries: [goal, ...entries, ...list.strays] };
}

function tasksOf(list: TaskList, { heading, boxes }: Part, parent: string): Entry[] {
  const order = new Order();
  const priority = priorityFrom(/priority: (P\d)/i.exec(heading)?.[1]);
  return boxes.map((box) => {
    const source = `${list.source}#${box.id}`;
    const marks = TAGS.exec(box.text)?.[0] ?? '';
    const tags: string[] = marks.match(/[\w-]+/g) ?? [];
    if (box.startsPart) order.gather();
    const named = namedNeeds(list, box).map((number) => `${list.source}#${number}`);
    return {
      ...{ source, parent, priority, done: box.done, ...wordsOf(box.text.slice(marks.length), box) },
      labels: tags.filter((tag) => tag !== 'P'),
      needs: [...named, ...order.next(source, tags.includes('P'))],
    };
  });
}

/** From "depends on T012, T014-T016". */
function namedNeeds({ numbers }: TaskList, { text }: Box): string[] {
  const spans = [...text.matchAll(DEPENDS)].flatMap(([, named = '']) => [
    ...named.matchAll(/(T\d+[a-z]?)(?:\s*[–-]\s*(T\d+[a-z]?))?/g),
  ]);
  return spans.flatMap(([, first = '', last]) =>
    last ? numbers.filter((one) => one >= first && one <= last).slice(0, MAX_ENTRIES + 1) : first,
  );
}

/** Work in sequence, in which neighbours that are marked as parallel do not wait for each other. */
class Order {
  private before: string[] = [];
  private sideBySide: string[] = [];

  /** Gives what this has to wait for. */
  next(source: string, isParallel: boolean): string[] {
    if (!isParallel) this.gather();
    const needs = this.before;
    this.sideBySide.push(source);
    if (!isParallel) this.gather();
    return needs;
  }

  /** Whatever comes next waits for all so far. */
  gather(): void {
    if (this.sideBySide.length > 0) [this.before, this.sideBySide] = [this.sideBySide, []];
  }
}
