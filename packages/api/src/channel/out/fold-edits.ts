import type { Letter } from './letter.js';

/** Moves each edit up behind the message that it corrects, if that waits too, so that a joined post has the new words at once. */
export function gatherEdits(waiting: readonly Letter[]): Letter[] {
  const versions = new Map<string, Letter[]>();
  for (const letter of waiting) {
    const { id, replaces = '' } = letter.message;
    if (!versions.get(replaces)?.push(letter)) versions.set(id, [...(versions.get(id) ?? []), letter]);
  }
  return [...versions.values()].flat();
}

/** A waiting message, and the last of the edits that directly follow it. */
export interface Folded {
  readonly first: Letter;
  readonly last: Letter;
  /** How many letters there are up to and including `last`. */
  readonly end: number;
}

/**
 * The lines that the first letters make in a joined post. A file ends them, and so does a spoiler, which may hide its whole
 * post. So does a message that may have a post already, as only the same post again can find that.
 */
export function foldEdits(letters: readonly Letter[]): Folded[] {
  const folded: Folded[] = [];
  for (const [index, letter] of letters.entries()) {
    const { replaces, deletes, attachments, formatted } = letter.message;
    const isHidden = formatted?.spans.some(({ type }) => type === 'spoiler');
    if (letter.goesAlone || letter.mayRepeat || isHidden || (deletes ?? attachments ?? letter.firstCopy))
      break;
    const previous = folded.at(-1);
    if (replaces === undefined) folded.push({ first: letter, last: letter, end: index + 1 });
    else if (previous?.first.message.id === replaces)
      Object.assign(previous, { last: letter, end: index + 1 });
    else break;
  }
  return folded;
}
