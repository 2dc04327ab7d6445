import { FormattedBuilder } from '../formatted/builder.js';
import { type Formatted, isLanguage, type Mark } from '../formatted/formatted.js';

type Attributes = Readonly<Record<string, string | undefined>>;

const STYLES = [
  ['bold', /^(?:b|strong|h[1-6])$/],
  ['italic', /^(?:i|em)$/],
  ['underline', /^(?:u|ins)$/],
  ['strike', /^(?:s|del|strike)$/],
  ['code', /^(?:code|tt)$/],
  ['quote', /^blockquote$/],
] as const;
/** What stands for an element, or before its words. */
const SIGNS = new Map(Object.entries({ br: '\n', hr: '---', sup: '^' }));
const BLOCK = /^(?:p|div|h[1-6]|blockquote|pre|[uod]l|li|d[td]|table|caption|tr|hr|details|summary)$/;
/** Deeper lists are indented no further. */
const DEEPEST_LIST = 8;

/**
 * Makes a formatted text of HTML's elements, as a parser of HTML or Markdown reports them. Lists and tables become
 * lines, and an element that it does not know is read for its words. Each `open` needs its `close`.
 */
export class ElementReader {
  readonly #builder = new FormattedBuilder();
  /** For each list that is open, the number of its next item, if it has numbers. */
  readonly #lists: (number | undefined)[] = [];
  /** The code block that is open. Its language comes with the element inside it. */
  #pre: { type: 'pre'; language?: string } | undefined;
  /** What parts the next words from the last. It is written only once they come. */
  #gap: '' | 'line' | 'paragraph' = '';
  #isAfterBullet = false;
  #cells = 0;

  /** The length of the text so far. */
  get length(): number {
    return this.#builder.length;
  }

  /** `mark` is what the element means, if its name does not tell. */
  open(name: string, attributes: Attributes = {}, mark?: Mark): void {
    if (name === 'p') this.#gap ||= 'line';
    else if (BLOCK.test(name)) this.#gap = 'line';
    this.text(this.#wordsBefore(name, attributes));
    if (name === 'li') this.#isAfterBullet = true;
    if (name === 'ul' || name === 'ol')
      this.#lists.push(name === 'ol' ? parseInt(attributes.start ?? '1') || 0 : undefined);
    this.#builder.open(mark ?? this.#markOf(name, attributes));
  }

  close(name: string): void {
    this.#builder.close();
    if (name === 'ul' || name === 'ol') this.#lists.pop();
    if (name === 'pre') this.#pre = undefined;
    if (name === 'li') this.#isAfterBullet = false;
    if (name === 'tr' || name === 'table') this.#cells = 0;
    if (BLOCK.test(name)) this.#gap = name === 'p' ? 'paragraph' : 'line';
  }

  /** Adds text as it is. */
  text(text: string): void {
    if (text === '') return;
    if (this.#gap && !this.#isAfterBullet) this.#builder.endLine().add(this.#gap === 'paragraph' ? '\n' : '');
    this.#builder.add(text);
    this.#gap = '';
    this.#isAfterBullet = false;
  }

  /** Adds text from the source of a page, whose own line breaks and indentation mostly lay out its tags. */
  source(text: string): void {
    if (this.#pre) return this.text(text);
    for (const [index, line] of text.split('\n').entries()) {
      if (index > 0 && line.trim() !== '' && this.#cells === 0) this.#gap ||= 'line';
      const isLayout = index > 0 || (line.trim() === '' && (this.#gap !== '' || this.#isAfterBullet));
      this.text(isLayout ? line.trimStart() : line);
    }
    if (/\n[^\S\n]*$/.test(text) && this.#cells === 0) this.#gap ||= 'line';
  }

  build(): Formatted {
    return this.#builder.build();
  }

  #wordsBefore(name: string, { alt, title, src = '' }: Attributes): string {
    if (name === 'li') return this.#bullet();
    if (name === 'td' || name === 'th') return this.#cells++ > 0 ? ' | ' : '';
    if (name !== 'img') return SIGNS.get(name) ?? '';
    return [alt ?? title, /^https?:/.test(src) && src].filter(Boolean).join(' ') || '[image]';
  }

  #bullet(): string {
    const depth = Math.max(this.#lists.length - 1, 0);
    const number = this.#lists[depth];
    if (number !== undefined) this.#lists[depth] = number + 1;
    return '  '.repeat(Math.min(depth, DEEPEST_LIST)) + (number === undefined ? '- ' : `${number}. `);
  }

  #markOf(name: string, { href, class: classes = '' }: Attributes): Mark | undefined {
    if (name === 'a') return href ? { type: 'link', url: href } : undefined;
    if (name === 'pre') return (this.#pre = { type: 'pre' });
    if (name === 'code' && this.#pre) {
      const language = /\blanguage-(\S+)/.exec(classes)?.[1] ?? '';
      if (isLanguage(language)) this.#pre.language = language;
      return undefined;
    }
    const [type] = STYLES.find(([, names]) => names.test(name)) ?? [];
    return type && { type };
  }
}
