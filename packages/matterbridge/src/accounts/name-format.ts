import type { Carrier } from './carrier.js';
import type { Protocol } from './protocol.js';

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
// eslint-disable-next-line no-control-regex -- IRC's colours are a control character and digits
const COLOUR = /\x03(\d\d?(,\d\d?)?)?|\x04[\da-f]{6}(,[\da-f]{6})?/gi;
/** A format has at most 300 characters, with what is added here. */
const LONGEST = 285;

/** Carries `RemoteNickFormat`, which is what stands before each line that the account writes. */
export function carryNameFormat(carrier: Carrier, protocol: Protocol): void {
  const { account, cfg } = carrier;
  const leave = (reason: string): void => carrier.left('RemoteNickFormat', reason);
  const written = account.text('RemoteNickFormat');
  if (written === '') {
    carrier.toDo(
      'RemoteNickFormat',
      'It is empty, so lines have no name, as in Matterbridge 1.26. For names, remove format and actionFormat.',
    );
  }

  const plain = withoutMarkup(written.replace(COLOUR, ''), protocol.markup?.(account)).replace(
    /\p{Cc}+/gu,
    (found) => (found.includes('\n') ? ' ' : ''),
  );
  if (plain !== written)
    leave('Its markup, colours and line breaks are left out, as a format is plain text.');
  const hasScriptedName = plain.includes('{TENGO}') && !plain.includes('NICK}');
  if (hasScriptedName) {
    carrier.toDo(
      'RemoteNickFormat',
      "The hub runs no Tengo script, and shows the sender's name in its place. Check format.",
    );
  }
  const named = hasScriptedName
    ? plain.replace(/^\{TENGO\}$/, '<{NICK}> ').replace('{TENGO}', '{NICK}')
    : plain;
  let prefix = named.replace(/\{\w+\}/g, (found) => {
    if (!PLACEHOLDERS.has(found)) leave(`The hub has nothing for ${found}.`);
    return PLACEHOLDERS.get(found) ?? '';
  });
  if (prefix.length > LONGEST) return leave('It is too long, so the default applies.');
  // A shown name needed no separator. The hub also posts whole lines there, such as several joined in one post.
  if (protocol.showsName && /\S$/.test(prefix)) prefix += ': ';
  cfg.set('format', `${prefix}{message}`);
  cfg.set('actionFormat', `* ${prefix}{message}`);
}

function withoutMarkup(format: string, markup: 'html' | 'markdown' | undefined): string {
  if (markup === 'html') {
    return format
      .replace(TAG, '')
      .replace(/&(\w+);|&#(\d{1,5});/g, (found, name: string, code?: string) =>
        code ? String.fromCodePoint(Number(code)) : (ENTITIES.get(name) ?? found),
      );
  }
  if (markup === undefined) return format;
  const inner = format.replace(/(?<!\\)(\*{1,3}|_{1,2}|`|~{1,2})(?=\S)(.+?)(?<!\\)\1/, '$2');
  return inner === format ? format.replace(/\\([^\w\s]|_)/g, '$1') : withoutMarkup(inner, markup);
}
