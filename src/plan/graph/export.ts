/** The graph for other programs. Titles stay literal in each format. */
import { inView } from '../archive';
import { childrenOf, itemsOf, parentOf, tasksOf, type Item, type Plan, type Task } from '../model';
import { isReady } from '../readiness';
import { isGuess, oneLine } from '../words';
import { drawnEdges } from './edges';

export type GraphFormat = 'mermaid' | 'dot' | 'json';

const COLOURS = {
  done: { fill: '#d7f0dc', line: '#2e7d43' },
  ready: { fill: '#d9e9fb', line: '#1f66b8' },
  waiting: { fill: '#f3f3f3', line: '#767676' },
} as const;

type Namer = (item: Item) => string;

export function exportGraph(whole: Plan, format: GraphFormat): string {
  const plan = inView(whole);
  return { mermaid, dot, json }[format](plan, namer(plan));
}

/** Names by id, which two items can share after a merge. */
function namer(plan: Plan): Namer {
  const names = new Map<Item, string>();
  const uses = new Map<string, number>();
  for (const item of itemsOf(plan)) {
    const use = (uses.get(item.id) ?? 0) + 1;
    uses.set(item.id, use);
    names.set(item, `${item.kind}_${item.id.replaceAll('.', '_')}${use > 1 ? `_v${use}` : ''}`);
  }
  return (item) => names.get(item) ?? '';
}

function stateOf(plan: Plan, task: Task): keyof typeof COLOURS {
  if (task.done) return 'done';
  return isReady(plan, task) ? 'ready' : 'waiting';
}

function labelOf(item: Item): string {
  return `${item.kind === 'task' && item.done ? '✓ ' : ''}${item.id} ${oneLine(item.title)}`;
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function mermaid(plan: Plan, name: Namer): string {
  // Mermaid reads labels as Markdown and HTML, with icons and formulas of its own.
  const label = (item: Item): string =>
    `["${labelOf(item).replace(/[^\p{L}\p{M}\p{N} ,.'?/✓-]/gu, (mark) => `#${mark.codePointAt(0) ?? 32};`)}"]`;
  const box = (item: Item): string[] =>
    item.kind === 'task'
      ? [`${name(item)}${label(item)}:::${stateOf(plan, item)}`]
      : [`subgraph ${name(item)}${label(item)}`, ...indented(childrenOf(item).flatMap(box)), 'end'];
  const arrows = drawnEdges(plan).map(
    ({ from, to, how }) => `${name(from)} ${isGuess({ how }) ? '-.->' : '-->'} ${name(to)}`,
  );
  const styles = Object.entries(COLOURS).map(
    ([state, { fill, line }]) => `classDef ${state} fill:${fill},stroke:${line},color:#1f1f1f`,
  );
  return ['flowchart LR', ...indented([...plan.goals.flatMap(box), ...arrows, ...styles])].join('\n');
}

function dot(plan: Plan, name: Namer): string {
  const label = (item: Item): string => `label="${labelOf(item).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`;
  const box = (item: Item): string[] => {
    if (item.kind === 'task') {
      const { fill, line } = COLOURS[stateOf(plan, item)];
      return [`${name(item)} [${label(item)}, fillcolor="${fill}", color="${line}"];`];
    }
    const filler = tasksOf(item).length === 0 ? [`${name(item)} [shape=point, style=invis];`] : [];
    const body = [`${label(item)};`, ...filler, ...childrenOf(item).flatMap(box)];
    return [`subgraph cluster_${name(item)} {`, ...indented(body), '}'];
  };
  // An arrow of a step or goal runs between nodes, and is cut off at the box around them.
  const arrows = drawnEdges(plan).map(({ from, to, how }) => {
    const attributes = [
      from.kind !== 'task' && `ltail=cluster_${name(from)}`,
      to.kind !== 'task' && `lhead=cluster_${name(to)}`,
      isGuess({ how }) && 'style=dashed',
    ].filter(Boolean);
    const ends = `${name(tasksOf(from).at(-1) ?? from)} -> ${name(tasksOf(to)[0] ?? to)}`;
    return `${ends}${attributes.length > 0 ? ` [${attributes.join(', ')}]` : ''};`;
  });
  const settings = ['rankdir=LR;', 'compound=true;', 'node [shape=box, style="rounded,filled"];'];
  return ['digraph gameplan {', ...indented([...settings, ...plan.goals.flatMap(box), ...arrows]), '}'].join('\n');
}

function json(plan: Plan): string {
  const node = (item: Item): object[] => {
    const { id, kind, title, file } = item;
    const own = item.kind === 'task' ? { status: stateOf(plan, item), size: item.source.size } : item.progress;
    return [{ id, kind, title, file, parent: parentOf(item)?.id ?? null, ...own }, ...childrenOf(item).flatMap(node)];
  };
  const edges = drawnEdges(plan).map(({ from, to, how }) => ({ from: from.id, to: to.id, how }));
  return JSON.stringify({ nodes: plan.goals.flatMap(node), edges }, null, 2);
}
