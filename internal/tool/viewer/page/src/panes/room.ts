import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** Gives a reference for an element, and the size of its content. */
export function useRoom<T extends HTMLElement>() {
  const element = useRef<T>(null);
  const [room, setRoom] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setRoom({ width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) }),
    );
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return [element, room] as const;
}
