import type { ComponentChildren } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { useRoom } from "./room";

export const ROW_HEIGHT = 22;

interface RowsProps {
  count: number;
  row(index: number): ComponentChildren;
  /** The row to keep in view, or -1. */
  current: number;
  label: string;
  role?: "tree";
  onKeyDown?(event: KeyboardEvent): void;
}

/** A list of any length, of which only the rows in view exist. */
export function Rows({ count, row, current, label, role, onKeyDown }: RowsProps) {
  const [list, { height }] = useRoom<HTMLDivElement>();
  const [top, setTop] = useState(0);
  useLayoutEffect(() => {
    const [element, y] = [list.current!, current * ROW_HEIGHT];
    if (current >= 0 && (y < element.scrollTop || y + 2 * ROW_HEIGHT > element.scrollTop + height))
      element.scrollTop = y - height / 2 + ROW_HEIGHT;
    setTop(element.scrollTop);
  }, [current, height, count]);
  const first = Math.max(Math.floor(top / ROW_HEIGHT) - 5, 0);
  const length = Math.max(Math.min(Math.ceil(height / ROW_HEIGHT) + 10, count - first), 0);
  return (
    <div
      class="rows"
      ref={list}
      tabIndex={0}
      role={role}
      aria-label={label}
      onKeyDown={onKeyDown}
      onScroll={(event) => setTop(event.currentTarget.scrollTop)}
    >
      <div style={{ height: `${count * ROW_HEIGHT}px`, paddingTop: `${first * ROW_HEIGHT}px` }}>
        {Array.from({ length }, (_, i) => row(first + i))}
      </div>
    </div>
  );
}
