import { MiniMap, Panel, ReactFlow, ReactFlowProvider, useReactFlow } from '@xyflow/react';
import { useEffect, useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { drawnEdges } from '../../src/plan/graph';
import { contains, isFinished, type Item } from '../../src/plan/model';
import { isFrozen } from '../actions';
import { lineage } from '../gameplan/filter';
import { host, openFile } from '../host';
import { IconButton } from '../parts/icons';
import type { Board } from '../project-state';
import { select, setView, useView } from '../view-state';
import { edgesOf, lighting, nodesOf, type ItemNode, type NeedEdge } from './elements';
import { layOut } from './layout';
import { ItemShape, NeedShape, removeNeed } from './shapes';

/** A larger plan opens only where the work is. */
const MOST_TASKS_AT_ONCE = 120;
const FIT = { padding: '24px', minZoom: 0.05, maxZoom: 1 } as const;
const NODE_TYPES = { item: ItemShape };
const EDGE_TYPES = { need: NeedShape };

interface Props {
  readonly board: Board;
  /** For a proposal's graph, which is only looked at: what it does to each item, by key. */
  readonly marks?: ReadonlyMap<string, string>;
  readonly children?: ReactNode;
}

export function PlanGraph(props: Props): ReactNode {
  return (
    <div className="graph">
      <ReactFlowProvider>
        <Canvas {...props} />
      </ReactFlowProvider>
    </div>
  );
}

function Canvas({ board, marks, children }: Props): ReactNode {
  const flow = useReactFlow<ItemNode, NeedEdge>();
  const opened = useView((state) => state.graphOpen);
  const selectedKey = useView((state) => state.selected);
  const selected = marks ? undefined : board.items.get(selectedKey ?? '');
  const [chosenEdge, setChosenEdge] = useState<string>();
  const [viewport] = useState(() => (marks ? undefined : useView.getState().viewport));
  const isLarge = board.plan.tasks.length > MOST_TASKS_AT_ONCE;
  const focus = board.items.get(board.next.key ?? '');

  const needs = useMemo(() => drawnEdges(board.plan), [board]);
  const boxes = useMemo(() => {
    const isOpen = (item: Item): boolean =>
      opened[item.key] ?? (isLarge ? focus !== undefined && contains(item, focus) : !isFinished(item));
    return layOut(board.plan, needs, isOpen);
  }, [board, needs, opened, isLarge, focus]);
  const { nodes, links } = useMemo(() => {
    const lightOf = lighting(board, selected);
    const isEditable = (item: Item): boolean => !marks && !isFrozen(board, item);
    return { nodes: nodesOf(board, boxes, lightOf, marks), links: edgesOf(needs, boxes, lightOf, isEditable) };
  }, [board, boxes, needs, selected, marks]);
  const edges = useMemo(
    () => links.map((edge) => (edge.id === chosenEdge ? { ...edge, selected: true } : edge)),
    [links, chosenEdge],
  );
  useKeepInView(selected && lineage(selected).find((item) => boxes.some((box) => box.item === item))?.key);

  const onKeyDown = (event: KeyboardEvent): void => {
    const need = edges.find(({ id, data }) => id === chosenEdge && data?.isEditable)?.data?.need;
    if (need && (event.key === 'Delete' || event.key === 'Backspace')) removeNeed(need);
  };
  // It opens at a size that can be read, on the goal where the work is.
  const start = {
    ...FIT,
    minZoom: marks ? 0.3 : 0.6,
    maxZoom: 0.9,
    nodes: focus && !marks ? [{ id: lineage(focus).at(-1)?.key ?? '' }] : undefined,
  };
  return (
    <ReactFlow<ItemNode, NeedEdge>
      {...{ nodes, edges, onKeyDown }}
      aria-label="Graph of what needs what"
      nodeTypes={NODE_TYPES}
      edgeTypes={EDGE_TYPES}
      defaultViewport={viewport}
      fitView={!viewport}
      fitViewOptions={start}
      minZoom={FIT.minZoom}
      zIndexMode="manual"
      nodesDraggable={false}
      nodesConnectable={!marks}
      elevateNodesOnSelect={false}
      zoomOnDoubleClick={false}
      deleteKeyCode={null}
      onlyRenderVisibleElements={isLarge}
      attributionPosition="bottom-left"
      onMoveEnd={(_, moved) => marks ?? setView({ viewport: moved })}
      onPaneClick={() => marks ?? select(undefined)}
      onNodeDoubleClick={(_, { data }) => marks ?? openFile(data.box.item.file)}
      onNodesChange={(changes) => {
        for (const change of changes) if (!marks && change.type === 'select' && change.selected) select(change.id);
      }}
      onEdgesChange={(changes) => {
        const choices = [...changes].filter((change) => change.type === 'select');
        if (choices.length > 0) setChosenEdge(choices.find((change) => change.selected)?.id);
      }}
      onConnect={({ source, target }) =>
        host.postMessage({ type: 'edit', edits: [{ op: 'add-need', item: target, need: source }] })
      }
    >
      <Panel position="top-right" className="tools floating">
        <IconButton icon="zoom-in" label="Zoom In" onClick={() => void flow.zoomIn()} />
        <IconButton icon="zoom-out" label="Zoom Out" onClick={() => void flow.zoomOut()} />
        <IconButton icon="screen-full" label="Fit to View" onClick={() => void flow.fitView(FIT)} />
        {children}
      </Panel>
      {!marks && (
        <MiniMap<ItemNode>
          pannable
          zoomable
          ariaLabel="Map of the graph"
          style={{ width: 150, height: 100 }}
          nodeClassName={mapClass}
        />
      )}
    </ReactFlow>
  );
}

function mapClass({ data: { board, box } }: ItemNode): string {
  const { item, isOpen } = box;
  if (item.kind === 'task') return board.lookOf(item).state;
  return isOpen ? 'open' : isFinished(item) ? 'done' : 'waiting';
}

/** Pans to a box that was selected elsewhere, or that the detail pane has just covered. */
function useKeepInView(id: string | undefined): void {
  const flow = useReactFlow();
  useEffect(() => {
    const timer = setTimeout(() => {
      const node = flow.getInternalNode(id ?? '');
      const frame = document.querySelector('.react-flow')?.getBoundingClientRect();
      if (!node || !frame) return;
      const corner = node.internals.positionAbsolute;
      const centre = { x: corner.x + (node.width ?? 0) / 2, y: corner.y + Math.min(node.height ?? 0, 200) / 2 };
      const { x, y } = flow.flowToScreenPosition(centre);
      const isInView = Math.min(x - frame.left, frame.right - x, y - frame.top, frame.bottom - y) > 40;
      if (!isInView) void flow.setCenter(centre.x, centre.y, { zoom: flow.getZoom(), duration: 200 });
    }, 100);
    return () => clearTimeout(timer);
  }, [id, flow]);
}
