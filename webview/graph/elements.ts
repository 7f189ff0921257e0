/** Turns the plan and its layout into what the graph library draws. */
import { MarkerType, Position, type Edge as FlowEdge, type Node } from '@xyflow/react';
import { downstreamOf, upstreamOf, type Edge } from '../../src/plan/graph';
import { contains, isMet, parentOf, tasksOf, type Item } from '../../src/plan/model';
import { progressWords } from '../../src/plan/words';
import { lineage } from '../gameplan/filter';
import type { Board } from '../project-state';
import type { Box } from './layout';

/** How an item stands to the selected one. */
export type Light = 'chosen' | 'needed' | 'unlocked' | 'dimmed' | undefined;

export type ItemNode = Node<{ board: Board; box: Box; light: Light; mark: string | undefined }, 'item'>;
/** `need` is missing on an edge that stands for needs hidden in a closed box. */
export type NeedEdge = FlowEdge<{ need: Edge | undefined; quote: string | undefined; isEditable: boolean }, 'need'>;

export function lighting({ plan }: Board, selected: Item | undefined): (item: Item) => Light {
  if (!selected) return () => undefined;
  const [needed, unlocked] = [upstreamOf(plan, selected), downstreamOf(plan, selected)];
  return (item) => {
    if (item === selected) return 'chosen';
    if (contains(item, selected) || contains(selected, item)) return undefined;
    const tasks = tasksOf(item);
    if (tasks.some((task) => needed.has(task))) return 'needed';
    return tasks.some((task) => unlocked.has(task)) ? 'unlocked' : 'dimmed';
  };
}

export function nodesOf(
  board: Board,
  boxes: readonly Box[],
  lightOf: (item: Item) => Light,
  marks?: ReadonlyMap<string, string>,
): ItemNode[] {
  return boxes.map((box) => {
    const { item, x, y, width, height } = box;
    const standing = item.kind === 'task' ? board.lookOf(item).label : progressWords(item.progress);
    return {
      id: item.key,
      type: 'item',
      parentId: parentOf(item)?.key,
      position: { x, y },
      // Edges run behind every box, and can be seen and clicked through an open one.
      zIndex: lineage(item).length,
      style: box.isOpen ? { pointerEvents: 'none' } : undefined,
      ...{ width, height, measured: { width, height } },
      // Given here, so that edges can be drawn to boxes that are out of view and never measured.
      handles: [
        { type: 'target', position: Position.Top, x: width / 2, y: 0, width: 1, height: 1 },
        { type: 'source', position: Position.Bottom, x: width / 2, y: height, width: 1, height: 1 },
      ],
      ariaLabel: `${item.kind} ${item.id}, ${item.title}, ${standing}`,
      data: { board, box, light: lightOf(item), mark: marks?.get(item.key) },
    };
  });
}

export function edgesOf(
  needs: readonly Edge[],
  boxes: readonly Box[],
  lightOf: (item: Item) => Light,
  isEditable: (item: Item) => boolean,
): NeedEdge[] {
  const drawn = new Set(boxes.map(({ item }) => item));
  const shownAs = (item: Item): Item => lineage(item).find((one) => drawn.has(one)) ?? item;
  const edges = new Map<string, NeedEdge>();
  const quoted = new Set<Item>();
  for (const need of needs) {
    const [from, to] = [shownAs(need.from), shownAs(need.to)];
    const id = JSON.stringify([from.key, to.key]);
    const isItself = from === need.from && to === need.to;
    if (contains(from, to) || contains(to, from) || (edges.has(id) && !isItself)) continue;
    const isGuess = need.how === 'matched' || need.how === 'assumed';
    const quote = isGuess && to === need.to && !quoted.has(to) ? need.to.source.needsProse : undefined;
    if (quote) quoted.add(to);
    const ends = [lightOf(from), lightOf(to)];
    const light = ends.includes('dimmed')
      ? 'dimmed'
      : (ends.find((end) => end === 'needed' || end === 'unlocked') ?? '');
    edges.set(id, {
      ...{
        id,
        type: 'need',
        source: from.key,
        target: to.key,
        markerEnd: { type: MarkerType.ArrowClosed, color: 'context-stroke' },
      },
      className: [isGuess && 'guess', isMet(need.from) && 'met', light].filter(Boolean).join(' '),
      ariaLabel: `${to.title} ${isGuess ? 'probably needs' : 'needs'} ${from.title}`,
      data: { need: isItself ? need : undefined, quote, isEditable: isItself && isEditable(to) },
    });
  }
  return [...edges.values()];
}
