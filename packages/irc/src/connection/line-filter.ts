import type Client from 'irc-framework/src/client.js';
import type { Line } from './line.js';

/** `echo-message` tells which line was accepted, and `account-tag` who spoke. The next serve catching up, and the last two conversation. */
export const CAPABILITIES = [
  'echo-message',
  'account-tag',
  'batch',
  'server-time',
  'znc.in/server-time-iso',
  'message-tags',
  'draft/chathistory',
  'cap-notify',
  'draft/message-redaction',
  'draft/relaymsg',
];

/** STATUSMSG is left out: with it, the client takes `@#name` for `#name`, and the IRC channel `+name` for `name`. */
const ISUPPORT = [
  'BOT',
  'CASEMAPPING',
  'CHANMODES',
  'CHATHISTORY',
  'CLIENTTAGDENY',
  'MSGREFTYPES',
  'NETWORK',
  'PREFIX',
  'TARGMAX',
  'UTF8MAPPING',
];

/**
 * The commands that the client gets, with the parameters that each must have. It throws on fewer, and it collects
 * many other replies without a bound.
 */
const LEAST_PARAMETERS = new Map(
  Object.entries({
    ...{ CAP: 3, AUTHENTICATE: 1, '900': 2, '902': 1, '903': 0, '904': 1, '905': 1, '906': 0 },
    ...{ '001': 1, '005': 1, '432': 1, '433': 1, '470': 3 },
    ...{ PRIVMSG: 2, NOTICE: 2, TAGMSG: 1, JOIN: 1, PART: 1, KICK: 2, QUIT: 0, NICK: 1, TOPIC: 1, MODE: 2 },
  }),
);
const MOST_OPEN_BATCHES = 1000;

/** Stands before irc-framework's client, and keeps from it what it would get wrong or hold without a bound. */
export class LineFilter {
  /** The open IRCv3 batches that replay history, each with its IRC channel. One inside another has none. */
  readonly #replays = new Map<string, string | undefined>();
  readonly #acknowledged = new Set<string>();

  constructor(
    private readonly network: Client['network'],
    private readonly replayed: (target: string) => void,
  ) {}

  /**
   * Takes a line out of its IRCv3 batch, which the client would hold until the server closes it. Of replayed history
   * only what was said or deleted passes, with the tag `replayed`. False if nothing is left.
   */
  unwrap({ command, params, tags }: Line): boolean {
    const isReplayed = tags.batch !== undefined && this.#replays.has(tags.batch);
    if (tags.batch !== undefined) tags.batch = undefined;
    if (isReplayed) tags.replayed = 'yes';
    if (command !== 'BATCH') return !isReplayed || ['PRIVMSG', 'NOTICE', 'REDACT'].includes(command);
    const [signed = '', type = '', target] = params;
    const reference = signed.slice(1);
    if (signed.startsWith('-')) {
      const ended = this.#replays.get(reference);
      this.#replays.delete(reference);
      if (ended) this.replayed(ended);
    } else if (isReplayed || /chathistory|playback/.test(type)) {
      this.#replays.set(reference, isReplayed ? undefined : target);
    }
    if (this.#replays.size > MOST_OPEN_BATCHES)
      throw new Error('the server opened 1,000 batches and closed none');
    return false;
  }

  /** Rewrites a line into what the client understands. False if it is not to have it. */
  adapt(line: Line): boolean {
    const { command, params } = line;
    if (params.length < (LEAST_PARAMETERS.get(command) ?? Infinity)) return false;
    // It also reads digits as seconds, which can give a time that is no date.
    if (line.tags.time && !/^\d{4}-/.test(line.tags.time)) line.tags.time = undefined;
    if (command === 'CAP') return this.#adaptCapabilities(line);
    if (command === '005') this.#adaptSupport(line);
    // The client answers a challenge with credentials that it may not have.
    if (command === 'AUTHENTICATE') return this.network.cap.negotiating && this.network.cap.isEnabled('sasl');
    // It takes the last parameter for the reason, also where there is none.
    if (command === 'PART' || command === 'TOPIC') line.params = [params[0] ?? '', params[1] ?? ''];
    if (command === 'KICK') line.params = [...params.slice(0, 2), params[2] ?? ''];
    return true;
  }

  /** The client asks for all that it knows, and acts on the first line of an ACK as if that were the whole. */
  #adaptCapabilities(line: Line): boolean {
    const { cap } = this.network;
    const [, verb] = line.params;
    const hasMore = line.params.length > 3 && line.params[2] === '*';
    const isWanted = (entry: string): boolean => {
      const name = entry.replace(/=.*/s, '');
      const isKnown = CAPABILITIES.includes(name) || (name === 'sasl' && verb !== 'NEW');
      const isAsked = cap.requested.includes(name);
      if (verb === 'ACK') return isAsked;
      return isKnown && (verb === 'DEL' || verb === 'NAK' || !(isAsked || cap.isEnabled(name)));
    };
    let entries = (line.params.at(-1) ?? '').split(' ').filter(isWanted);
    if (verb === 'ACK') {
      for (const name of entries) this.#acknowledged.add(name);
      if (hasMore || (cap.negotiating && !cap.requested.every((name) => this.#acknowledged.has(name))))
        return false;
      entries = [...this.#acknowledged];
      this.#acknowledged.clear();
    }
    line.params = [...line.params.slice(0, -1), [...new Set(entries)].join(' ')];
    return verb === 'LS' || entries.length > 0;
  }

  /** The client keeps every token, wants a value for some, and does not know that `-TOKEN` takes one back. */
  #adaptSupport(line: Line): void {
    const kept: string[] = [];
    for (const token of line.params.slice(1)) {
      const [, minus, name = '', value = ''] = /^(-?)(\w+)(?:=(.*))?$/s.exec(token) ?? [];
      if (!ISUPPORT.includes(name)) continue;
      if (minus) this.network.options[name] = undefined;
      else kept.push(`${name}=${value}`);
    }
    line.params = [line.params[0] ?? '', ...kept];
  }
}
