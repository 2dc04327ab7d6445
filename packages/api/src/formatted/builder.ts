import { asFormatted, type Formatted, isSafeLink, type Mark, type Span } from './formatted.js';
import { nested } from './nest.js';

/** Puts a formatted text together, as a parser reads it. However deep its input nests, the result's depth is bounded. */
export class FormattedBuilder {
  #text = '';
  #endsLine = true;
  /** Where the last content that is not blank ends. */
  #visibleEnd = 0;
  readonly #spans: Span[] = [];
  readonly #open: { mark: Mark | undefined; start: number }[] = [];

  /** The offset of what is added next. */
  get length(): number {
    return this.#text.length;
  }

  /** Adds content, with these marks over all of it. */
  add(content: string | Formatted, ...marks: readonly Mark[]): this {
    const { text, spans } = asFormatted(content);
    const at = this.#text.length;
    for (const mark of marks) this.open(mark);
    for (const span of spans) this.#spans.push({ ...span, start: span.start + at, end: span.end + at });
    this.#text += text;
    if (text.trim() !== '') this.#visibleEnd = this.#text.length;
    if (text !== '') this.#endsLine = text.endsWith('\n');
    marks.forEach(() => this.close());
    return this;
  }

  /** Ends the line, if anything stands on it. */
  endLine(): this {
    return this.#endsLine ? this : this.add('\n');
  }

  /** Begins a span. With no mark it makes none, but still pairs with a `close`. */
  open(mark?: Mark): this {
    this.#open.push({ mark, start: this.#text.length });
    return this;
  }

  /** Ends the span that began last. A link that is not safe, or has no label, shows its address as text. */
  close(): this {
    const { mark, start = 0 } = this.#open.pop() ?? {};
    if (mark?.type === 'link' && start >= this.#visibleEnd) return this.add(mark.url);
    if (mark?.type === 'link' && !isSafeLink(mark.url)) return this.add(` (${mark.url})`);
    // With `...mark`, Node 20 would give each span a hidden class of its own, which slows all that reads it.
    if (mark) this.#spans.push(Object.assign({}, mark, { start, end: this.#text.length }));
    return this;
  }

  /** Ends all that is still open. */
  build(): Formatted {
    while (this.#open.length > 0) this.close();
    return nested({ text: this.#text, spans: this.#spans });
  }
}

/** Content with marks over all of it: `marked('7', { type: 'strike' })`. */
export function marked(content: string | Formatted, ...marks: readonly Mark[]): Formatted {
  return new FormattedBuilder().add(content, ...marks).build();
}
