/** A stretch of a text, in UTF-16 units, and what it means. Spans may nest. */
export type Span = { readonly start: number; readonly end: number } & (
  | { readonly type: 'bold' | 'italic' | 'underline' | 'strike' | 'code' | 'quote' | 'spoiler' }
  | { readonly type: 'pre'; readonly language?: string }
  | { readonly type: 'link'; readonly url: string }
  | { readonly type: 'mention'; readonly network: string; readonly author: string }
);

/** A text without any markup, and its formatting beside it. */
export interface Formatted {
  readonly text: string;
  readonly spans: readonly Span[];
}

export type SpanType = Span['type'];

type WithoutPlace<S> = S extends Span ? Omit<S, 'start' | 'end'> : never;

/** What a span means, wherever it stands: `{ type: 'link', url }`. */
export type Mark = WithoutPlace<Span>;

/** Every type. Of two spans over the same text, the one whose type comes first here is the outer. */
export const SPAN_TYPES: readonly SpanType[] = Object.freeze([
  'quote',
  'spoiler',
  'link',
  'bold',
  'italic',
  'underline',
  'strike',
  'mention',
  'pre',
  'code',
]);

/** Whether an address may stand behind a label. One that runs code or opens a local file may not. */
export function isSafeLink(url: string): boolean {
  return (
    url.length <= 2048 &&
    /^(?:(?:https?|ftp|ircs?):\/\/|(?:mailto|magnet|tel|xmpp|geo):)[^\s\p{Cc}]+$/iu.test(url)
  );
}

/** Whether a word can name the language of a code block, in every network's markup. */
export function isLanguage(word: string): boolean {
  return /^[\w+#.-]{1,32}$/.test(word);
}

export function isCode({ type }: Mark): boolean {
  return type === 'code' || type === 'pre';
}

export function asFormatted(content: string | Formatted): Formatted {
  return typeof content === 'string' ? { text: content, spans: [] } : content;
}

/** The ids of those whom a text mentions, each once. */
export function mentionedIn({ spans }: Formatted): string[] {
  return [...new Set(spans.flatMap((span) => (span.type === 'mention' ? span.author : [])))];
}
