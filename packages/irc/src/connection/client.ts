import { describeError } from '@chat/api';
import Library from '#irc-framework/client';
import type { IrcConfig } from '../config.js';
import { saslMechanism } from '../settings.js';
import type { Line } from './line.js';
import type { Transport } from './transport.js';

/** `echo-message` tells which line was accepted, and `account-tag` who spoke. The next serve catching up, and the last two conversation. */
const CAPABILITIES = [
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

/** STATUSMSG is left out: with it, the library takes `@#name` for `#name`, and the IRC channel `+name` for `name`. */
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
 * The commands that the library gets, with the parameters that each must have. It throws on fewer, and it collects
 * many other replies without a bound.
 */
const LEAST_PARAMETERS: Readonly<Record<string, number>> = {
  ...{ CAP: 3, AUTHENTICATE: 1, '900': 2, '902': 1, '903': 0, '904': 1, '905': 1, '906': 0 },
  ...{ '001': 1, '005': 1, '470': 3 },
  ...{ PRIVMSG: 2, NOTICE: 2, TAGMSG: 1, JOIN: 1, PART: 1, KICK: 2, QUIT: 0, NICK: 1, TOPIC: 1, MODE: 2 },
};
const MOST_OPEN_BATCHES = 1000;

/**
 * irc-framework's client, which registers, negotiates capabilities, does SASL and turns lines into events. It is kept
 * from the lines that it would get wrong, or hold without a bound.
 */
export class Client extends Library {
  /** The open IRCv3 batches that replay history, each with its IRC channel. One inside another has none. */
  readonly #replays = new Map<string, string | undefined>();
  readonly #acknowledged = new Set<string>();

  constructor(transport: Transport, config: IrcConfig) {
    super();
    const { nick, account = nick, password, saslPassword } = config;
    const mechanism = saslMechanism(config);
    this.requestCap(CAPABILITIES);
    this.raw_middleware.use((_command, line, _text, _client, next) => {
      try {
        if (!this.#unwrap(line)) return;
        if (!line.tags.replayed || line.command === 'REDACT') this.emit('line', line);
        if (this.#adapt(line)) next();
      } catch (error) {
        // The library would print it on the console and go on.
        transport.end(describeError(error));
      }
    });
    // Written here, because the library sends it only after CAP LS, and older servers want it first.
    if (password) transport.once('open', () => transport.writeLine(`PASS :${password}`));
    this.connect({
      // The library calls this with `new`.
      transport: function () {
        return transport;
      },
      nick,
      username: config.username ?? (nick.replace(/\W/g, '').slice(0, 10) || 'hub'),
      gecos: config.realname,
      account: mechanism === 'PLAIN' ? { account, password: saslPassword } : {},
      sasl_mechanism: mechanism,
      // It would give up after three tries, answer every CTCP VERSION, and set a timer for each line.
      auto_reconnect: false,
      version: null,
      ping_interval: 0,
      ping_timeout: 0,
    });
  }

  /**
   * Takes a line out of its IRCv3 batch, which the library would hold until the server closes it. Of replayed history
   * only what was said or deleted passes, with the tag `replayed`. False if nothing is left.
   */
  #unwrap({ command, params, tags }: Line): boolean {
    const isReplayed = tags.batch !== undefined && this.#replays.has(tags.batch);
    if (tags.batch !== undefined) tags.batch = undefined;
    if (isReplayed) tags.replayed = 'yes';
    if (command !== 'BATCH') return !isReplayed || ['PRIVMSG', 'NOTICE', 'REDACT'].includes(command);
    const [signed = '', type = '', target] = params;
    const reference = signed.slice(1);
    if (signed.startsWith('-')) {
      const ended = this.#replays.get(reference);
      this.#replays.delete(reference);
      if (ended) this.emit('replayed', ended);
    } else if (isReplayed || /chathistory|playback/.test(type)) {
      this.#replays.set(reference, isReplayed ? undefined : target);
    }
    if (this.#replays.size > MOST_OPEN_BATCHES)
      throw new Error('the server opened 1,000 batches and closed none');
    return false;
  }

  /** Rewrites a line into what the library understands. False if it is not to have it. */
  #adapt(line: Line): boolean {
    const { command, params } = line;
    if (params.length < (LEAST_PARAMETERS[command] ?? Infinity)) return false;
    // It also reads digits as seconds, which can give a time that is no date.
    if (line.tags.time && !/^\d{4}-/.test(line.tags.time)) line.tags.time = undefined;
    if (command === 'CAP') return this.#adaptCapabilities(line);
    if (command === '005') this.#adaptSupport(line);
    // The library answers a challenge with credentials that it may not have.
    if (command === 'AUTHENTICATE') return this.network.cap.negotiating && this.network.cap.isEnabled('sasl');
    // It takes the last parameter for the reason, also where there is none.
    if (command === 'PART' || command === 'TOPIC') line.params = [params[0] ?? '', params[1] ?? ''];
    // It leaves out the address of whoever sets a topic, which stands in for an account.
    if (command === 'TOPIC') line.tags.account ??= `${line.ident}@${line.hostname}`;
    if (command === 'KICK') line.params = [...params.slice(0, 2), params[2] ?? ''];
    return true;
  }

  /** The library asks for all that it knows, and acts on the first line of an ACK as if that were the whole. */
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

  /** The library keeps every token, wants a value for some, and does not know that `-TOKEN` takes one back. */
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
