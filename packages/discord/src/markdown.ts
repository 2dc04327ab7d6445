const LINK = String.raw`https?://[^\s<]+`;
/** A link in angle brackets stays so, or Discord would take the closing one for a part of it. */
const SPECIAL = new RegExp(
  String.raw`(<https?://[^\s<>]+>)|(${LINK})(<?)|[\\*_~\x60|[<]|(?<=^ {0,20})[>#-]|(?<=^ {0,20}\d{1,9})\.(?= )`,
  'gm',
);

/** Text that Discord shows as it was typed. Links stay untouched. */
export function escapeMarkdown(text: string): string {
  return text.replace(SPECIAL, (found, bracketed?: string, link?: string, next?: string) => {
    // A backslash right after a link would become a part of it.
    if (link !== undefined) return next ? `${link} \\<` : link;
    return bracketed ?? `\\${found}`;
  });
}

/** As Discord's own /me writes it. A link would swallow the closing mark, so a text with one stays upright. */
export function inItalics(text: string): string {
  return new RegExp(LINK).test(text) ? escapeMarkdown(text) : `_${escapeMarkdown(text.trim())}_`;
}

/** The words of a /me, if that is what a text is. */
export function actionIn(text: string): string | undefined {
  return /^_((?:\\.|[^\\_\n])+)_$/.exec(text)?.[1];
}

/** Finds the names for the ids in a text. */
export interface Names {
  user(id: string): string | undefined;
  role(id: string): string | undefined;
  channel(id: string): string | undefined;
}

const MARKUP = new RegExp(
  [
    // Code, links and the shrug stay as they are.
    String.raw`\x60{3}[^]*?\x60{3}|\x60{2}[^]+?\x60{2}|\x60[^\x60]+\x60|${LINK}|¯\\_\(ツ\)_/¯`,
    String.raw`\\([!-/:-@[-\x60{-~])`,
    String.raw`\[([^[\]\n]+)\]\(<?(https?://(?:[^\s<>()]|\([^\s<>()]*\))+)>?\)`,
    String.raw`<([^<>\n]+)>`,
  ].join('|'),
  'g',
);

/** Turns mentions, emoji codes, times and link markup into words. Emphasis stays, as people read it well enough. */
export function readable(text: string, names: Names): string {
  return text.replace(MARKUP, (found, escaped?: string, label?: string, link?: string, tag?: string) => {
    if (label !== undefined) return label === link ? label : `${label} (${link ?? ''})`;
    return escaped ?? (tag === undefined ? undefined : wordsFor(tag, names)) ?? found;
  });
}

function wordsFor(tag: string, names: Names): string | undefined {
  const [, sign, id = ''] = /^(@[!&]?|#)(\d+)$/.exec(tag) ?? [];
  if (sign === '#') return `#${names.channel(id) ?? 'unknown-channel'}`;
  if (sign === '@&') return `@${names.role(id) ?? 'unknown-role'}`;
  if (sign) return `@${names.user(id) ?? 'unknown-user'}`;
  const seconds = /^t:(-?\d{1,11})(?::[a-zA-Z])?$/.exec(tag)?.[1];
  if (seconds) return `${new Date(Number(seconds) * 1000).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
  const [, emoji, command, page, link] =
    /^(?:a?(:\w+:)\d+|(\/[^:]+):\d+|id:([a-z-]+)(?::\d+)?|(https?:\/\/\S+))$/.exec(tag) ?? [];
  return emoji ?? command ?? link ?? (page && `#${page}`);
}
