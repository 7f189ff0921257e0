import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, type CSSProperties, type HTMLAttributes, type ReactNode } from 'react';
import { setView, useView } from '../view-state';

interface Props<Row> extends Omit<HTMLAttributes<HTMLDivElement>, 'children'> {
  /** Its scroll position is remembered under this name. */
  readonly name: string;
  readonly rows: readonly Row[];
  readonly rowHeight: number;
  /** The row to keep in view, or -1. */
  readonly active: number;
  readonly onMove: (row: Row) => void;
  readonly children: (row: Row, attributes: { id: string; style: CSSProperties }) => ReactNode;
}

/** A list of any length that draws only the rows in view. It is one tab stop, within which the arrow keys move. */
export function VirtualList<Row>({
  name,
  rows,
  rowHeight,
  active,
  onMove,
  children,
  onKeyDown,
  ...rest
}: Props<Row>): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    initialOffset: useView.getState().scrolled[name] ?? 0,
    overscan: 8,
    onChange: ({ isScrolling, scrollOffset }) => {
      const { scrolled } = useView.getState();
      if (!isScrolling && (scrolled[name] ?? 0) !== scrollOffset)
        setView({ scrolled: { ...scrolled, [name]: scrollOffset ?? 0 } });
    },
  });
  useEffect(() => {
    if (active >= 0) list.scrollToIndex(active);
  }, [active, list]);

  const drawn = list.getVirtualItems();
  const page = Math.floor((list.scrollRect?.height ?? 0) / rowHeight);
  const moves: Partial<Record<string, number>> = {
    ...{ ArrowDown: active + 1, ArrowUp: active - 1, PageDown: active + page, PageUp: active - page },
    ...{ Home: 0, End: rows.length - 1 },
  };
  return (
    <div
      {...rest}
      ref={scroller}
      tabIndex={0}
      aria-activedescendant={drawn.some(({ index }) => index === active) ? `${name}-${active}` : undefined}
      onKeyDown={(event) => {
        const to = event.altKey ? undefined : moves[event.key];
        const row = to === undefined ? undefined : rows[Math.max(0, Math.min(rows.length - 1, to))];
        if (row === undefined) {
          onKeyDown?.(event);
          return;
        }
        event.preventDefault();
        onMove(row);
      }}
    >
      <div className="virtual" role="presentation" style={{ height: list.getTotalSize() }}>
        {drawn.map(({ index, start }) => {
          const row = rows[index];
          return row && children(row, { id: `${name}-${index}`, style: { height: rowHeight, top: start } });
        })}
      </div>
    </div>
  );
}
