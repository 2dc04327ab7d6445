import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';

/** Draws anew only when one of the things that it `shows` has changed. Lists are long, and the page is drawn after each key. */
export function Memo({ shows, draw }: { shows: unknown[]; draw: () => VNode }): VNode {
  return useMemo(draw, shows);
}
