import { describeError } from '@chat/api';
import Client from 'irc-framework/src/client.js';
import type { IrcConfig } from '../config.js';
import { saslMechanism } from '../settings.js';
import type { Line } from './line.js';
import { CAPABILITIES, LineFilter } from './line-filter.js';
import type { Transport } from './transport.js';

export type { Client };

/** Starts irc-framework's client, which registers, negotiates capabilities, does SASL and turns lines into events. */
export function startClient(
  transport: Transport,
  config: IrcConfig,
  /** Gets each live line, and each deletion, before the client does. */
  onLine: (line: Line) => void,
  onReplayed: (target: string) => void,
): Client {
  const { nick, account = nick, password, saslPassword } = config;
  const mechanism = saslMechanism(config);
  const client = new Client();
  const filter = new LineFilter(client.network, onReplayed);
  client.requestCap(CAPABILITIES);
  client.use((_, raw) =>
    raw.use((_command, line, _text, _client, next) => {
      try {
        if (!filter.unwrap(line)) return;
        if (!line.tags.replayed || line.command === 'REDACT') onLine(line);
        if (filter.adapt(line)) next();
      } catch (error) {
        // The client would print it on the console and go on.
        transport.end(describeError(error));
      }
    }),
  );
  // Written here, because the client sends it only after CAP LS, and older servers want it first.
  if (password) transport.once('open', () => transport.writeLine(`PASS :${password}`));
  client.connect({
    // The client calls this with `new`.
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
  return client;
}
