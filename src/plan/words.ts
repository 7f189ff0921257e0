/** How the plan is put into words, the same in every door. */
import type { Item, Need, NeedElsewhere, Plan, Progress, Step, Task } from './model';
import { folderName } from './needs/elsewhere';
import { heldBy, needsElsewhereOf, unmetNeeds } from './readiness';

/** `12,400`. Not `toLocaleString`, whose first call takes 20 ms. */
export function grouped(amount: number): string {
  return String(Math.round(amount)).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

export function count(amount: number, noun: string): string {
  return `${grouped(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

/** "a", "a and b", "a, b and 3 more". */
export function listed(names: readonly string[], most = 3): string {
  const shown = names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : [...names];
  const last = shown.pop() ?? '';
  return shown.length > 0 ? `${shown.join(', ')} and ${last}` : last;
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

export function shorten(text: string, length: number): string {
  const characters = Array.from(text.slice(0, 2 * length + 2));
  return characters.length > length
    ? `${characters
        .slice(0, length - 1)
        .join('')
        .trimEnd()}…`
    : text;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function nameOf(item: Pick<Item, 'kind' | 'title'>): string {
  return item.kind === 'task' ? `"${item.title}"` : `the ${item.kind} "${item.title}"`;
}

function nameElsewhere(need: NeedElsewhere): string {
  return `${nameOf(need)} in ${folderName(need)}`;
}

export function isGuess({ how }: Pick<Need, 'how'>): boolean {
  return how === 'matched' || how === 'assumed';
}

/** `needs "Login page" first`, or nothing when the item is not waiting. */
export function waitingWords(plan: Plan, item: Step | Task): string | undefined {
  if (item.kind === 'task' ? heldBy(plan, item) : plan.held.get(item)) return 'needs a fix in the plan first';
  const unmet = unmetNeeds(plan, item);
  const elsewhere = needsElsewhereOf(plan, item).filter(({ isMet }) => !isMet);
  if (unmet.length + elsewhere.length === 0) return undefined;
  const names = listed([...elsewhere.map(nameElsewhere), ...unmet.map(({ target }) => nameOf(target))], 2);
  return `${elsewhere.length === 0 && unmet.every(isGuess) ? 'probably needs' : 'needs'} ${names} first`;
}

export function progressWords({ done, total }: Progress): string {
  return total === 0 ? 'no tasks yet' : `${done} of ${count(total, 'task')} done`;
}

/** Local time as the format writes it: `YYYY-MM-DD HH:MM`. */
export function timestamp(now: Date): string {
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}

export function dateOf(now: Date): string {
  return timestamp(now).slice(0, 10);
}
