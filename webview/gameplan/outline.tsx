import {
  useEffect,
  useMemo,
  useState,
  type DragEvent,
  type HTMLAttributes,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { childrenOf, isFinished, parentOf, type Item } from '../../src/plan/model';
import { capitalised, waitingWords } from '../../src/plan/words';
import { addOffer, isFrozen, workOffers } from '../actions';
import { act, host, openFile } from '../host';
import { Icon, IconButton, ItemIcon } from '../parts/icons';
import { ProgressBar } from '../parts/progress-bar';
import { VirtualList } from '../parts/virtual-list';
import type { Board } from '../project-state';
import { select, setOpen, useView } from '../view-state';
import { lineage } from './filter';
import { actOnKey } from './keys';

const ROW_HEIGHT = 28;
const DRAGGED = 'application/x-director-item';
const LEVELS = { goal: 1, step: 2, task: 3 };

interface Row {
  readonly item: Item;
  /** `undefined` for a row with nothing under it. */
  readonly isOpen: boolean | undefined;
}

export function Outline({ board, shown }: { board: Board; shown: ReadonlySet<Item> | undefined }): ReactNode {
  const opened = useView((state) => state.outlineOpen);
  const selected = board.items.get(useView((state) => state.selected) ?? '');
  const rows = useMemo(() => {
    const rowsOf = (item: Item): Row[] => {
      if (shown && !shown.has(item)) return [];
      const children = childrenOf(item);
      const isOpen = children.length > 0 ? shown !== undefined || (opened[item.key] ?? !isFinished(item)) : undefined;
      return [{ item, isOpen }, ...(isOpen ? children.flatMap(rowsOf) : [])];
    };
    return board.plan.goals.flatMap(rowsOf);
  }, [board, shown, opened]);
  const active = rows.findIndex(({ item }) => item === selected);

  // What is selected elsewhere is brought into view.
  const above = JSON.stringify(
    selected
      ? lineage(selected)
          .slice(1)
          .map(({ key }) => key)
      : [],
  );
  useEffect(() => setOpen('outlineOpen', JSON.parse(above) as string[], true), [above]);

  const onKeyDown = (event: KeyboardEvent): void => {
    const { item, isOpen } = rows[active] ?? {};
    if (!item) return;
    const opens = { ArrowRight: true, ArrowLeft: false }[event.key];
    if (opens === undefined) actOnKey(event, item);
    else if (isOpen === !opens && !shown) setOpen('outlineOpen', [item.key], opens);
    else select(((opens ? isOpen && rows[active + 1]?.item : parentOf(item)) || item).key);
  };
  return (
    <VirtualList
      name="outline"
      className="outline"
      role="tree"
      aria-label="Gameplan"
      {...{ rows, active, onKeyDown }}
      rowHeight={ROW_HEIGHT}
      onMove={({ item }) => select(item.key)}
    >
      {(row, attributes) => (
        <OutlineRow key={row.item.key} board={board} row={row} aria-selected={row.item === selected} {...attributes} />
      )}
    </VirtualList>
  );
}

function OutlineRow({
  board,
  row: { item, isOpen },
  ...attributes
}: { board: Board; row: Row } & HTMLAttributes<HTMLDivElement>): ReactNode {
  const [isTarget, setIsTarget] = useState(false);
  const look = item.kind === 'task' ? board.lookOf(item) : undefined;
  const remark = look
    ? !['ready', 'done'].includes(look.state) && look.label
    : item.kind === 'step' && !isFinished(item) && waitingWords(board.plan, item);
  const quick =
    item.kind === 'task'
      ? (look?.state === 'ready' || look?.state === 'stopped') && workOffers(board, item)[0]
      : addOffer(item);
  const over = (isOver: boolean) => (event: DragEvent) => {
    if (!event.dataTransfer.types.includes(DRAGGED)) return;
    // Left to VS Code, the drag would cover the page with its own drop target.
    event.preventDefault();
    event.stopPropagation();
    setIsTarget(isOver);
  };
  return (
    <div
      {...attributes}
      className={`row ${item.kind} ${isTarget ? 'target' : ''}`}
      role="treeitem"
      aria-level={LEVELS[item.kind]}
      aria-expanded={isOpen}
      draggable={!isFrozen(board, item)}
      onClick={() => select(item.key)}
      onDoubleClick={() => openFile(item.file)}
      onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAGGED, item.key)}
      onDragEnter={over(true)}
      onDragOver={over(true)}
      onDragLeave={over(false)}
      onDrop={(event) => {
        over(false)(event);
        const key = event.dataTransfer.getData(DRAGGED);
        if (key) host.postMessage({ type: 'drop', key, onto: item.key });
      }}
    >
      <span
        className="twistie"
        onClick={() => setOpen('outlineOpen', [item.key], !isOpen)}
        onDoubleClick={(event) => event.stopPropagation()}
      >
        {isOpen !== undefined && <Icon name={isOpen ? 'chevron-down' : 'chevron-right'} />}
      </span>
      <ItemIcon board={board} item={item} />
      <span className="id">{item.id}</span>
      <span className="title" title={item.title}>
        {item.title}
      </span>
      {!remark && look && <span className="unseen">{look.label}</span>}
      <span className="remark">{remark && capitalised(remark)}</span>
      {quick && <IconButton mouseOnly icon={quick.icon} label={quick.label} onClick={() => act(quick.action, item)} />}
      {item.kind === 'task' ? (
        <span className="size">{item.source.size}</span>
      ) : (
        <ProgressBar progress={item.progress} />
      )}
    </div>
  );
}
