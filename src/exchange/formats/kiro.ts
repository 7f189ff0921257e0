import path from 'node:path';
import type { Batch, Entry } from '../batch';
import { goalOf, readTaskList, wordsOf, type Box } from './task-list';

const NUMBER = /^\**(\d{1,4}(?:\.\d{1,4}){0,5})\.?\**\s/;

/** A numbered checklist in some other document is not a task list. */
export function readKiro(text: string, file: string): Batch | undefined {
  if (!/tasks/i.test(path.basename(file)) && !/^# Implementation Plan/im.test(text)) return undefined;
  const list = readTaskList(text, file, 'kiro', NUMBER);
  const boxes = list.parts.flatMap((part) => part.boxes);
  if (boxes.length === 0) return undefined;
  const sourceOf = (box: Box): string => `${list.source}#${box.id}`;

  // The numbers say what is part of what, since the lines are not always indented.
  const [latest, parents] = [new Map<string, Box>(), new Map<Box, Box | undefined>()];
  for (const box of boxes) {
    parents.set(box, box.number.includes('.') ? latest.get(box.number.replace(/\.\d+$/, '')) : undefined);
    latest.set(box.number, box);
  }
  const divided = new Set(boxes.filter((box) => !box.isOptional).map((box) => parents.get(box)));

  // The list is worked from top to bottom, and nothing waits for an optional task.
  let previous: Box | undefined;
  const entries = boxes.map((box): Entry => {
    const parent = parents.get(box);
    const isGroup = divided.has(box);
    const needs = previous && !isGroup ? [sourceOf(previous)] : [];
    if (!isGroup && !box.isOptional) previous = box;
    return {
      ...{ source: sourceOf(box), ...wordsOf(box.text, box), done: box.done, isGroup, needs },
      ...(parent ? { parent: sourceOf(parent) } : { parent: list.source, level: 'step' }),
      ...(box.isOptional && { labels: ['optional'], priority: 3, isOptional: true }),
    };
  });
  return {
    format: 'kiro',
    name: list.name,
    isNumbered: true,
    entries: [goalOf(list, list.parts), ...entries, ...list.strays],
  };
}
