const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: '0-9A-Za-z',
    alpha: 'A-Za-z',
    ascii: '\\x00-\\x7f',
    blank: '\\t\\x20',
    cntrl: '\\x00-\\x1f\\x7f',
    digit: '0-9',
    graph: '!-~',
    lower: 'a-z',
    print: '\\x20-~',
    punct: '!-\\/:-@\\[-`{-~',
    space: '\\t-\\r\\x20',
    upper: 'A-Z',
    word: '\\w',
    xdigit: '0-9A-Fa-f',
  }),
);

const ESCAPE = String.raw`\\[pP](?:\{[^}]*\}|.)|\\x(?:\{[^}]*\}|..)|\\.?`;
const CLASS = String.raw`\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]`;
const GROUP = String.raw`\(\?(?:P?<\w+>|[imsU]*(?:-[imsU]+)?[:)])?`;
const TOKEN = new RegExp(String.raw`\\Q.*?(?:\\E|$)|${ESCAPE}|${CLASS}|${GROUP}|\{\d+(?:,\d*)?\}|.`, 'gsu');
const CLASS_ITEM = new RegExp(String.raw`\[:\^?\w+:\]|${ESCAPE}|\p{L}-\p{L}|.`, 'gsu');

/**
 * Makes one pattern for the hub that matches where any of Go's `patterns` does.
 * `refused` has the indexes of those that are not valid in Go, or have no translation.
 */
export function joinGoPatterns(patterns: readonly string[]): { pattern: string; refused: number[] } {
  // A flag holds for the whole pattern here. Where only a part ignores case, its letters are spelled both ways.
  const ignoresCase = patterns.every((each) => each.startsWith('(?i)') && !/\(\?\w*-/.test(each));
  const refused: number[] = [];
  const sources = patterns.flatMap((each, index) => {
    try {
      const source = translate(ignoresCase ? each.slice('(?i)'.length) : each);
      new RegExp(source, 'u');
      return [source || '(?:)'];
    } catch {
      refused.push(index);
      return [];
    }
  });
  const joined = sources.join('|');
  const flags = (ignoresCase ? 'i' : '') + (/\\[pPu]\{|[\u{10000}-\u{10ffff}]/u.test(joined) ? 'u' : '');
  return { pattern: joined && flags ? `(?${flags})${joined}` : joined, refused };
}

function translate(pattern: string): string {
  /** The flags in force, and those of the groups around. */
  let flags = '';
  const outer: string[] = [];
  return pattern.replace(TOKEN, (token) => {
    const has = (flag: string): boolean => flags.includes(flag);
    if (token.startsWith('(')) {
      if (token === '(?') throw new SyntaxError('Go has no look-around');
      if (!token.endsWith(')')) outer.push(flags);
      const [, on = '', off = ''] = /^\(\?(\w*)-?(\w*)[:)]$/.exec(token) ?? [];
      flags = (flags + on).replace(/./g, (flag) => (off.includes(flag) ? '' : flag));
      return token.endsWith(')') ? '' : token === '(' ? token : '(?:';
    }
    if (token === ')') flags = outer.pop() ?? '';
    if (token === '.' && has('s')) return '[^]';
    if (token === '^' && has('m')) return '(?<![^\\n])';
    if (token === '$' && has('m')) return '(?![^\\n])';
    if (token === '\\A') return '^';
    if (token === '\\z') return '$';
    if (/^([.^$|*+?)[]|\{\d.*)$/.test(token)) return token;
    if (token.startsWith('[')) return translateClass(token, has('i'));
    if (token.startsWith('\\Q'))
      return token.replace(/^\\Q|\\E$/g, '').replace(/./gsu, (each) => literal(each, has('i')));
    return token.startsWith('\\') ? translateEscape(token) : literal(token, has('i'));
  });
}

function translateClass(token: string, ignoresCase: boolean): string {
  const start = token.startsWith('[^') ? '[^' : '[';
  const items = token.slice(start.length, -1).replace(CLASS_ITEM, (item, at: number, all: string) => {
    if (item.startsWith('[:')) {
      const name = item.slice(2, -2);
      const range = POSIX_CLASSES.get(ignoresCase ? name.replace(/lower|upper/, 'alpha') : name);
      if (range === undefined) throw new SyntaxError('no such class');
      return range;
    }
    // After a class such as \w, Go takes a hyphen as itself.
    if (item === '\\-' || (item === '-' && /(\\[dsw]|:\])$/i.test(all.slice(0, at)))) return '\\-';
    if (item.startsWith('\\')) return translateEscape(item);
    if (item === '[' || item === ']') return `\\${item}`;
    return ignoresCase ? spellingsOf(item).join('') : item;
  });
  return `${start}${items}]`;
}

function translateEscape(token: string): string {
  const [, letter = '', rest = ''] = /^\\(.?)\{?(.*?)\}?$/su.exec(token) ?? [];
  if (/p/i.test(letter)) {
    const name = rest.replace('^', '');
    const isNegated = (letter === 'P') !== rest.startsWith('^');
    return `\\${isNegated ? 'P' : 'p'}{${name.length <= 2 || name === 'Any' ? name : `Script=${name}`}}`;
  }
  if (letter === 'x') return token.includes('{') ? `\\u{${rest}}` : token;
  if (/[dswDSWbBfnrtv]/.test(letter)) return token;
  if (/^[^\p{L}\p{N}]$/u.test(letter)) return literal(letter, false);
  throw new SyntaxError('no such escape');
}

function literal(character: string, ignoresCase: boolean): string {
  const spellings = ignoresCase ? spellingsOf(character) : [];
  return spellings.length > 1 ? `[${spellings.join('')}]` : character.replace(/[\\^$.*+?()[\]{}|/]/, '\\$&');
}

/** A letter or a range in both cases. ß has no capital of one letter. */
function spellingsOf(text: string): string[] {
  return [...new Set([text, text.toLowerCase(), text.toUpperCase()])].filter(
    ({ length }) => length === text.length,
  );
}
