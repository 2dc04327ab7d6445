/** Says that some of the state has changed. The page is then drawn anew from all of it. */
export let changed = (): void => undefined;

/** Names what draws the page. Preact gathers many calls into one drawing. */
export function onChange(redraw: () => void): void {
  changed = redraw;
}
