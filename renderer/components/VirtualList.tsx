import { useVirtualizer } from '@tanstack/react-virtual';
import {
  useEffect,
  useImperativeHandle,
  useRef,
  type HTMLAttributes,
  type ReactNode,
  type Ref,
} from 'react';

export interface VirtualListHandle {
  scrollToIndex: (index: number) => void;
}

interface VirtualListProps<Item> extends Omit<HTMLAttributes<HTMLDivElement>, 'children'> {
  items: ArrayLike<Item>;
  /** A first guess; rows are measured. */
  rowHeight: number;
  /** Each row brings its own role, `listitem` unless the list is given another role. */
  children: (item: Item, index: number) => ReactNode;
  /** Tells which rows are drawn, for loading their pages. Must keep its identity. */
  onRange?: (first: number, last: number) => void;
  handle?: Ref<VirtualListHandle>;
}

export function VirtualList<Item>({
  items,
  rowHeight,
  children,
  onRange,
  handle,
  className = '',
  ...props
}: VirtualListProps<Item>): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library -- the React Compiler is not in use
  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
    useFlushSync: false,
  });
  const rows = virtualizer.getVirtualItems();
  const [first, last] = [rows[0]?.index ?? 0, rows.at(-1)?.index ?? 0];
  useEffect(() => onRange?.(first, last), [onRange, first, last]);
  useImperativeHandle(handle, () => virtualizer, [virtualizer]);
  return (
    <div role="list" tabIndex={0} {...props} ref={scroller} className={`virtual-list ${className}`}>
      <div style={{ height: virtualizer.getTotalSize(), paddingTop: rows[0]?.start }}>
        {rows.map(({ index }) => (
          <div key={index} data-index={index} ref={virtualizer.measureElement}>
            {children(items[index] as Item, index)}
          </div>
        ))}
      </div>
    </div>
  );
}
