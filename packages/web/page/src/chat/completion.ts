import { completions } from './words.js';

/** Tab completes a name, and again gives the next. With nothing to complete, Tab moves on as usual. */
export function completeNames(box: HTMLTextAreaElement, names: () => readonly string[]): void {
  let offered: string[] = [];
  box.addEventListener('keydown', (event) => {
    if (event.key !== 'Tab' || event.shiftKey) return;
    const before = box.value.slice(0, box.selectionStart);
    const shown = offered.indexOf(before);
    if (shown < 0) offered = completions(before, names());
    const next = offered[shown + 1];
    if (next === undefined) return;
    event.preventDefault();
    box.setRangeText(next, 0, before.length, 'end');
    box.dispatchEvent(new Event('input'));
  });
}
