import type { Carrier } from './carrier.js';
import type { Markup, Protocol } from './protocol.js';

const PLACEHOLDERS = new Map([
  ['{NICK}', '{sender}'],
  ['{NOPINGNICK}', '{quietSender}'],
  ['{PROTOCOL}', '{protocol}'],
  ['{BRIDGE}', '{network}'],
  ['{LABEL}', '{network}'],
  ['{CHANNEL}', '{channel}'],
  ['{GATEWAY}', '{room}'],
]);
const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', nbsp: ' ' }));
const TAG = /<\/?(a|b|i|u|s|em|strong|code|pre|font|span|del|ins|sub|sup|br)( [^<>]*|\/)?>/gi;
/** What ends a line, and the control characters that are none of IRC's colours and styles. */
// eslint-disable-next-line no-control-regex -- those codes are control characters
const NO_IRC_CODE = /(?:(?![\x02-\x04\x0f\x11\x16\x1d-\x1f])\p{Cc})+/gu;
// eslint-disable-next-line no-control-regex -- IRC's colours are a control character and digits
const COLOUR = /\x03(\d\d?(,\d\d?)?)?|\x04[\da-f]{6}(,[\da-f]{6})?/gi;
/** A format has at most 300 characters, with what is added here. */
const LONGEST = 285;

/** Carries `RemoteNickFormat`, which is what stands before each line that the account writes. */
export function carryNameFormat(account: Carrier, protocol: Protocol): void {
  const isHidden = account.uses('RemoteNickFormat') && protocol.hidesName?.(account);
  if (isHidden || !account.uses('RemoteNickFormat')) {
    account.note(
      'toDo',
      isHidden ? 'PrefixMessagesWithNick' : 'RemoteNickFormat',
      'It is not set, so lines have no name, as in Matterbridge 1.26. For names, remove format and actionFormat.',
    );
  }
  let prefix = isHidden ? '' : nameFormatOf(account, protocol.markup?.(account));
  if (prefix === undefined) return;
  // A shown name needed no separator. The hub also posts whole lines there, such as several joined in one post.
  if (protocol.showsName && /\S$/.test(prefix)) prefix += ': ';
  account.cfg.set('format', `${prefix}{message}`);
  account.cfg.set('actionFormat', `* ${prefix}{message}`);
}

/** `RemoteNickFormat` with the hub's placeholders. Undefined if the hub cannot take it. */
export function nameFormatOf(account: Carrier, markup?: Markup): string | undefined {
  const differs = (how: string): void => account.note('differs', 'RemoteNickFormat', how);
  const written = account.text('RemoteNickFormat');
  const spaced = (found: string): string => (found.includes('\n') ? ' ' : '');
  const plain =
    markup === 'irc'
      ? written.replace(NO_IRC_CODE, spaced)
      : withoutMarkup(written.replace(COLOUR, ''), markup).replace(/\p{Cc}+/gu, spaced);
  if (plain !== (markup === 'html' ? unescaped(written) : written))
    differs('The name keeps its words, but not its markup or line breaks.');
  const hasScriptedName = plain.includes('{TENGO}') && !plain.includes('NICK}');
  if (hasScriptedName) {
    account.note(
      'toDo',
      'RemoteNickFormat',
      "The hub runs no Tengo script, and shows the sender's name in its place. Check format.",
    );
  }
  const named = hasScriptedName
    ? plain.replace(/^\{TENGO\}$/, '<{NICK}> ').replace('{TENGO}', '{NICK}')
    : plain;
  const format = named.replace(/\{\w+\}/g, (found) => {
    if (!PLACEHOLDERS.has(found)) differs(`The hub has nothing for ${found}, and leaves it out.`);
    return PLACEHOLDERS.get(found) ?? '';
  });
  if (format.length <= LONGEST) return format;
  account.note('left', 'RemoteNickFormat', 'It is too long, so the default applies.');
  return undefined;
}

function unescaped(html: string): string {
  return html.replace(/&(\w+);|&#(\d{1,5});/g, (found, name: string, code?: string) =>
    code ? String.fromCodePoint(Number(code)) : (ENTITIES.get(name) ?? found),
  );
}

function withoutMarkup(format: string, markup: 'html' | 'markdown' | undefined): string {
  if (markup === 'html') return unescaped(format.replace(TAG, ''));
  if (markup === undefined) return format;
  const inner = format.replace(/(?<!\\)(\*{1,3}|_{1,2}|`|~{1,2})(?=\S)(.+?)(?<!\\)\1/, '$2');
  return inner === format ? format.replace(/\\([^\w\s]|_)/g, '$1') : withoutMarkup(inner, markup);
}
