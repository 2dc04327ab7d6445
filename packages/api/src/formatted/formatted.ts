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
