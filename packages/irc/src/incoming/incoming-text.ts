/* eslint-disable no-control-regex -- IRC marks colours and CTCP with control characters */
import { plainText } from '@chat/api';

// Bold, italics and the like are single control characters, which `plainText` removes.
const COLOURS = /\x03(\d\d?(,\d\d?)?)?|\x04([\da-f]{6}(,[\da-f]{6})?)?/gi;
/** Text in the colour of its background, up to the next change of colour. 99 is the default colour of either. */
const SPOILER = /(?:\x03(?!99)0?(\d\d?),0?\1(?!(?<=,\d)\d)|\x04([\da-f]{6}),\2)([^\x03\x04\x0f]*)/gi;
// The client takes an action without its closing mark for text. Some clients leave that out, and a server cuts it off a long line.
const ACTION = /^\x01ACTION /i;

/** Something said in an IRC channel, as it came. */
export interface Said {
  readonly nick: string;
  readonly account: string | undefined;
  /** `user@host`. */
  readonly address: string;
  readonly text: string;
  readonly kind: 'text' | 'action' | 'notice';
  /** The server's time and id for it, where it gives them. */
  readonly time: number | undefined;
  readonly msgid: string | undefined;
  readonly isReplayed: boolean;
  /** Said by this hub, on this connection or another. */
  readonly isOurs: boolean;
}

/** What people read in a line. Undefined for a CTCP request. */
export function wordsOf({
  text,
  kind,
}: Pick<Said, 'text' | 'kind'>): Pick<Said, 'text' | 'kind'> | undefined {
  if (!text.startsWith('\x01')) return { text: plain(text), kind };
  return ACTION.test(text) ? { text: plain(text.replace(ACTION, '')), kind: 'action' } : undefined;
}

/** Text without its colours. What they hid stays hidden. */
export function plain(text: string): string {
  const marked = text.replace(SPOILER, (_, _colour, _hex, hidden: string) => spoiler(plainText(hidden)));
  return plainText(marked.replace(COLOURS, ''));
}

/** Plain text has no way to hide words, so they go in ROT13, which covers only the Latin alphabet. */
function spoiler(words: string): string {
  // Blocks of colour in a drawing.
  if (!/[\p{L}\p{N}]/u.test(words)) return words;
  if (!/[a-z]/i.test(words) || /[^\P{L}\p{Script=Latin}]/u.test(words)) return '[spoiler]';
  const rotate = (letter: string): string =>
    String.fromCharCode(letter.charCodeAt(0) + (/[a-m]/i.test(letter) ? 13 : -13));
  return `[spoiler, in ROT13: ${words.replace(/[a-z]/gi, rotate)}]`;
}
