import type { Plan, Task } from '../model';
import { addUsage, parseUsage, usageWords, type Usage } from '../usage';
import { dateOf, oneLine, progressWords, timestamp } from '../words';
import type { Work } from '../work';
import { standing } from './goal-and-step';
import type { Page } from './page';
import { updatingProgress } from './state-progress';

/** What just happened, for the logs in STATE.md. */
export interface Entry {
  readonly activity: string;
  readonly decisions?: readonly string[];
  readonly cost?: { readonly label: string; readonly usage: Usage; readonly rate: number } | undefined;
}

export const EMPTY_STATE = `# Project State

**Status:** Not started

## Current Position

## Progress

No tasks done yet.

## Recent Activity

No activity yet.

## Decisions Log

No decisions yet.

## Cost Summary

**Total:** 0 tokens ($0.00)
`;

export function* updatingState(page: Page, plan: Plan, next: Task | undefined, now: Date): Work {
  const progress = { done: plan.tasks.filter((task) => task.done).length, total: plan.tasks.length };
  page.setField(undefined, 'Status', standing(progress));
  page.setField(undefined, 'Last updated', timestamp(now));
  page.setField(undefined, 'Last session', dateOf(now));

  const place = next ? `Goal ${next.step.goal.number}, Step ${next.step.number}, Task ${next.number} -- ` : '';
  page.setField('Current Position', 'Current goal', next?.step.goal.title ?? 'None');
  page.setField('Current Position', 'Current step', next?.step.title ?? 'None');
  page.setField('Current Position', 'Current task', next?.title ?? 'None');
  page.setField('Current Position', 'Position', progress.total ? place + progressWords(progress) : 'Not started');
  yield;
  yield* updatingProgress(page, plan);
}

export function logEntry(page: Page, { activity, decisions = [], cost }: Entry, now: Date): void {
  const dated = (text: string): string => `- ${dateOf(now)}: ${oneLine(text)}`;
  page.add('Recent Activity', [dated(activity)], 'first');
  page.add('Decisions Log', decisions.map(dated));
  if (!cost) return;
  const written = page.field('Cost Summary', 'Total');
  const before = parseUsage(written ?? '0 tokens', cost.rate);
  // A total in words of the user's own is left to them.
  if (before) {
    // After a merge, the total is one side's, while the lines are both sides'.
    const lines = page.linesIn('Cost Summary').map((at) => /^- [\d-]{10}: .* -- (.*)$/.exec(page.line(at))?.[1] ?? '');
    const listed = lines.flatMap((line) => parseUsage(line, cost.rate) ?? []).reduce(addUsage, cost.usage);
    const added = addUsage(before, cost.usage);
    page.setField('Cost Summary', 'Total', usageWords(listed.tokens > added.tokens ? listed : added));
  }
  page.add('Cost Summary', [dated(`${cost.label} -- ${usageWords(cost.usage)}`)]);
}
