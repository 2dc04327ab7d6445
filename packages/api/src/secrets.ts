import { asFormatted } from './formatted/formatted.js';
import type { Logger, LogLevel } from './logger.js';
import type { ChatMessage } from './message.js';
import { type Schema, type Shape, shapeOf } from './schema.js';

/** What is shown in place of a secret. */
export const MASK = '********';

/** Takes the secrets out of a text that is about to be shown. Use it before cutting the text short. */
export type Mask = (text: string) => string;

/** A shorter value would blot out parts of ordinary words. */
const SHORTEST = 4;
const URL_LOGIN = /(?<=:\/\/)[^\s/,]+(?=@)/g;
const URL_LOGIN_WITH_PASSWORD = /(?<=:\/\/)[^\s/,:]*:[^\s/,]+(?=@)/g;
const WORD = /[\p{L}\p{N}]/u;

/** Whether a value is the content of a key or credentials file, rather than its path. */
export function isPem(value: string): boolean {
  return value.includes('-----BEGIN ');
}

/** What must not be shown of a setting's value: all of a secret or of PEM text, and the login in a URL. */
export function secretsIn(value: unknown, isSecret: boolean): string[] {
  if (Array.isArray(value)) {
    // A secret list holds commands, such as `OPER name password`, of which a server may quote any argument.
    const words = isSecret ? value.flatMap((item) => String(item).split(/ :?/).slice(1)) : [];
    const ofItems = value.flatMap((item) => secretsIn(item, isSecret));
    return [...ofItems, ...words.filter((word) => word[0] !== '#')];
  }
  if (typeof value !== 'string') return [];
  const whole = isSecret || isPem(value) ? [value] : [];
  // In `user:password`, the password also turns up alone.
  return [...whole, ...(value.match(URL_LOGIN) ?? [])].flatMap((each) => [each, each.replace(/^[^:]*:/, '')]);
}

/**
 * Makes the mask for `secrets`, in each spelling that libraries give them. `placeholders` maps values that came from
 * elsewhere to how they were written, such as `${env:PORT}`. That is shown for them where they stand as whole words.
 */
export function createMask(
  secrets: Iterable<string>,
  placeholders: Iterable<readonly [value: string, written: string]> = [],
): Mask {
  const shownAs = new Map<string, string>();
  for (const [value, shown] of [...placeholders, ...[...secrets].map((secret) => [secret, MASK] as const)])
    for (const spelling of spellingsOf(value)) shownAs.set(spelling, shown);
  return (text) => {
    const finds: { start: number; end: number; shown: string }[] = [];
    for (const [spelling, shown] of shownAs) {
      for (let start, end = 0; (start = text.indexOf(spelling, end)) >= 0;) {
        end = start + spelling.length;
        const isInWord = WORD.test(text.charAt(start - 1) + text.charAt(end));
        if (shown === MASK || !isInWord) finds.push({ start, end, shown });
      }
    }
    let [result, done] = ['', 0];
    // Finds that overlap become one, so that no end of either shows.
    for (const { start, end, shown } of finds.sort((a, b) => a.start - b.start || b.end - a.end)) {
      if (start >= done) result += text.slice(done, start) + shown;
      done = Math.max(done, end);
    }
    return (result + text.slice(done)).replace(URL_LOGIN_WITH_PASSWORD, MASK);
  };
}

/** The mask for settings, by their schema's `writeOnly` keys at any depth. It needs no hub. */
export function maskBySchema(schema: Schema, settings: unknown): Mask {
  return createMask(secretsByShape(shapeOf(schema), settings));
}

/** A logger whose every line passes through `mask`. The logger that a hub gives a component already does that. */
export function maskedLog(log: Logger, mask: Mask): Logger {
  const at = (level: LogLevel) => (text: string) => log[level](mask(text));
  return { error: at('error'), warn: at('warn'), info: at('info'), debug: at('debug') };
}

/** A message to show, without a secret that somebody has typed. A word that merely came from `${env:}` is no reason. */
export function maskedMessage(said: ChatMessage, mask: Mask): ChatMessage {
  const [message, quote] = [mask(said.message), said.quote && { ...said.quote, text: mask(said.quote.text) }];
  if (!message.includes(MASK) && !quote?.text.includes(MASK)) return said;
  return { ...said, message, formatted: asFormatted(message), ...(quote && { quote }) };
}

function secretsByShape(shape: Shape | undefined, value: unknown): string[] {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return secretsIn(value, shape?.writeOnly ?? false);
  const shapeAt = (key: string): Shape | undefined =>
    shape?.writeOnly ? shape : (shape?.properties?.[key] ?? (shape?.additionalProperties || undefined));
  return Object.entries(value).flatMap(([key, inner]) => secretsByShape(shapeAt(key), inner));
}

function spellingsOf(value: string): string[] {
  const lines = value.split(/[\r\n]+/).map((line) => line.trim());
  return [...new Set([value, ...lines])]
    .filter(({ length }) => length >= SHORTEST)
    .flatMap((text) => [
      text,
      // As a host's name is in an address.
      text.toLowerCase(),
      JSON.stringify(text).slice(1, -1),
      new URLSearchParams({ '': text }).toString().slice(1),
      // By way of bytes, as half a surrogate pair would make it throw.
      encodeURIComponent(Buffer.from(text).toString()),
    ]);
}
