import {
  BaseEdge,
  EdgeLabelRenderer,
  getBezierPath,
  Handle,
  Position,
  type EdgeProps,
  type NodeProps,
} from '@xyflow/react';
import type { ReactNode } from 'react';
import type { Edge } from '../../src/plan/graph';
import { childrenOf } from '../../src/plan/model';
import { oneLine, shorten } from '../../src/plan/words';
import { isFrozen } from '../actions';
import { host } from '../host';
import { IconButton, ItemIcon } from '../parts/icons';
import { ProgressBar } from '../parts/progress-bar';
import { setOpen } from '../view-state';
import type { ItemNode, NeedEdge } from './elements';

export function ItemShape({ data: { board, box, light, mark }, isConnectable }: NodeProps<ItemNode>): ReactNode {
  const { item, isOpen } = box;
  const state = item.kind === 'task' ? board.lookOf(item).state : isOpen ? 'open' : 'closed';
  return (
    <div className={['shape', item.kind, state, light, mark].filter(Boolean).join(' ')}>
      <Handle
        type="target"
        position={Position.Top}
        isConnectable={isConnectable && item.kind !== 'goal' && !isFrozen(board, item)}
      />
      <div className="shape-top" title={item.title}>
        <ItemIcon board={board} item={item} />
        <span className="title">{item.title}</span>
        {mark && <span className="mark">{mark}</span>}
        {childrenOf(item).length > 0 && (
          <IconButton
            icon={isOpen ? 'fold' : 'unfold'}
            label={`${isOpen ? 'Collapse' : 'Expand'} ${item.title}`}
            onClick={() => setOpen('graphOpen', [item.key], !isOpen)}
          />
        )}
      </div>
      {item.kind !== 'task' && !isOpen && <ProgressBar progress={item.progress} />}
      <Handle type="source" position={Position.Bottom} isConnectable={isConnectable} />
    </div>
  );
}

export function removeNeed({ from, to }: Edge): void {
  host.postMessage({ type: 'edit', edits: [{ op: 'remove-need', item: to.key, need: from.key }] });
}

export function NeedShape(props: EdgeProps<NeedEdge>): ReactNode {
  const [path, x, y] = getBezierPath(props);
  const { need, quote, isEditable } = props.data ?? {};
  const removable = props.selected && isEditable ? need : undefined;
  return (
    <>
      <BaseEdge path={path} markerEnd={props.markerEnd} />
      {(quote || removable) && (
        <EdgeLabelRenderer>
          <div
            className="edge-label nopan"
            title={quote}
            style={{ transform: `translate(-50%, -50%) translate(${x}px, ${y}px)` }}
          >
            {quote && <q>{shorten(oneLine(quote), props.selected ? 200 : 30)}</q>}
            {removable && <IconButton icon="trash" label="Remove This Need" onClick={() => removeNeed(removable)} />}
          </div>
        </EdgeLabelRenderer>
      )}
    </>
  );
}
