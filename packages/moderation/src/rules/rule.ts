import {
  asFormatted,
  authorOf,
  type ChatFilter,
  type ChatMessage,
  createMessage,
  describeError,
  type Formatted,
  formattedOf,
  type Logger,
  MESSAGE_LIMITS,
  replaceFormatted,
  sliceFormatted,
  type Span,
} from '@chat/api';
import type { Rule } from '../config.js';
import { renamed } from './names.js';
import { Pattern } from './pattern.js';

/** What is left of a message. Undefined if it is to be dropped. */
type Result = ChatMessage | undefined;

/** The filter for one rule. `title` is how people know it. */
export function ruleFilter(title: string, rule: Rule, log: Logger): ChatFilter {
  const pattern = new Pattern(rule.pattern);
  const senders = rule.senderPattern === undefined ? undefined : new Pattern(rule.senderPattern);
  let hasFailed = false;
  const act = (message: ChatMessage): Result => {
    if (senders?.isIn(message.sender) === false) return message;
    if (rule.rename) return renamed(message, (name) => newName(name, pattern, rule.replace ?? ''));
    if (message.deletes !== undefined) return message;
    if (rule.drop) return dropped(message, pattern);
    if (message.reacts) return message;
    if (rule.unwrap) return unwrapped(message, pattern, (rule.authors ?? senders) !== undefined);
    return rewritten(message, pattern, rule.replace ?? '');
  };
  return {
    apply(message) {
      if (!isMeant(message, rule)) return message;
      try {
        return act(message) ?? { drop: `${title} ${rule.drop ? 'matches it' : 'leaves nothing of it'}` };
      } catch (error) {
        if (rule.unwrap) return message;
        // Else a message could get past a rule by being long enough.
        const reason = `${title} could not be applied to it: ${describeError(error)}`;
        log[hasFailed ? 'info' : 'warn'](`A message was dropped, as ${reason}`);
        hasFailed = true;
        return { drop: reason };
      }
    },
  };
}

function isMeant(message: ChatMessage, { rooms, networks, protocols, authors }: Rule): boolean {
  const allows = (list: readonly string[] | undefined, ...values: (string | undefined)[]): boolean =>
    list?.some((item) => values.some((value) => value?.toLowerCase() === item.toLowerCase())) ?? true;
  return (
    (rooms?.includes(message.room) ?? true) &&
    allows(networks, message.origin?.network ?? message.senderId) &&
    allows(protocols, message.origin?.protocol) &&
    // Anybody can take a name that looks like an id.
    allows(authors, authorOf(message), message.sender.includes(':') ? undefined : message.sender)
  );
}

function newName(name: string, pattern: Pattern, template: string): string | undefined {
  const replacements = pattern.replacements(name, template, MESSAGE_LIMITS.sender);
  if (replacements.length === 0) return undefined;
  return replaceFormatted(asFormatted(name), replacements).text.trim() || 'unknown';
}

function dropped(message: ChatMessage, pattern: Pattern): Result {
  const { formatted, attachments = [], quote } = message;
  // The plain text has the addresses of links, and the formatted one has no marks inside its words.
  const texts = [message.message, formatted?.text, ...attachments.map(({ name }) => name)];
  if (texts.some((text) => text !== undefined && pattern.isIn(text))) return undefined;
  return quote && pattern.isIn(quote.text) ? createMessage({ ...message, quote: undefined }) : message;
}

function rewritten(message: ChatMessage, pattern: Pattern, template: string): Result {
  let matches = 0;
  const rewrite = (formatted: Formatted, mayAdd: boolean): Formatted => {
    const replacements = pattern
      .replacements(formatted.text, template, MESSAGE_LIMITS.message)
      .filter(({ start, end }) => mayAdd || start < end);
    matches += replacements.length;
    return replaceFormatted(formatted, replacements);
  };
  // What a pattern such as `^` adds is for the words alone. It would break an address or a file's name.
  const rewriteText = (text: string): string => rewrite(asFormatted(text), false).text;
  const relink = (span: Span): Span[] => {
    if (span.type !== 'link') return [span];
    const url = rewriteText(span.url);
    return url === span.url || /^https?:\/\/\S+$/i.test(url) ? [{ ...span, url }] : [];
  };
  const { text, spans } = rewrite(formattedOf(message), true);
  const formatted = { text, spans: spans.flatMap(relink) };
  const quoted = message.quote && rewriteText(message.quote.text);
  const attachments = message.attachments?.map((file) => ({
    ...file,
    name: rewriteText(file.name) || 'file',
  }));
  if (matches === 0) return message;
  if (text.trim() === '' && !attachments?.length) return undefined;
  const quote = message.quote && quoted ? { ...message.quote, text: quoted } : undefined;
  return createMessage({ ...message, message: text, formatted, quote, attachments });
}

/** Only a relay that the rule names can vouch for who wrote a line. Else a spammer would be a new author in each. */
function unwrapped(message: ChatMessage, pattern: Pattern, isTrusted: boolean): Result {
  const whole = formattedOf(message);
  const [name, part] =
    pattern.groups(whole.text, pattern.hasSingleGroup ? [1, 0] : ['sender', 'message']) ?? [];
  if (!name || !part) return message;
  const sender = whole.text.slice(name.start, name.end).trim();
  const formatted = pattern.hasSingleGroup
    ? replaceFormatted(whole, [{ ...part, content: '' }])
    : sliceFormatted(whole, part.start, part.end);
  const origin = message.origin && {
    ...message.origin,
    author: `${message.origin.author ?? message.sender}${isTrusted ? `/${sender}` : ''}`,
  };
  delete origin?.avatar;
  return createMessage({ ...message, sender, message: formatted.text, formatted, origin });
}
