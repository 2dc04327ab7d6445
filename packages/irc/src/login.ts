import { ChatError } from '@chat/api';
import type { IrcConfig } from './config.js';
import { foldAscii, type Line, reasonIn } from './line.js';

/** `echo-message` tells which line was accepted; the other two mark replayed history as such. */
const USEFUL_CAPABILITIES = ['echo-message', 'batch', 'server-time'];
const SASL_FAILURES = ['902', '904', '905', '906'];
const SASL_CHUNK = 400;
// Not every server sends the numeric 900, so NickServ's words count too.
const IDENTIFIED = /you are now (identified|logged in|recognized)|password accepted/i;
const NOT_IDENTIFIED = /invalid|incorrect|denied|failed/i;
/** A failure only if it names the account; otherwise it is a greeting about the nick. */
const UNREGISTERED = /(not|n't) (a )?registered/i;

/** From an open socket to a registered connection that is logged in, if that is asked for. A failure throws. */
export class Login {
  stage: 'registration' | 'NickServ login' | 'done' = 'registration';
  /** Those that the server has granted. */
  readonly capabilities = new Set<string>();
  readonly #offered = new Set<string>();
  readonly #mechanism: IrcConfig['sasl'];
  #hasAccount = false;

  constructor(
    private readonly config: IrcConfig,
    private readonly write: (lines: readonly string[]) => void,
  ) {
    this.#mechanism = config.sasl ?? (config.saslPassword ? 'plain' : undefined);
  }

  begin(): void {
    const { password, nick } = this.config;
    const user = nick.replace(/\W/g, '').slice(0, 10) || 'hub';
    const pass = password ? [`PASS :${password}`] : [];
    this.write([...pass, 'CAP LS 302', `NICK ${nick}`, `USER ${user} 0 * :Chat hub`]);
  }

  receive(line: Line): void {
    const { command } = line;
    if (command === '464') throw failure(`${reasonIn(line)}; check password`);
    if (command === '465') throw failure(reasonIn(line));
    if (this.stage === 'NickServ login') return this.#hearNickServ(line);
    if (command === 'CAP') this.#negotiate(line);
    else if (command === '001') this.#welcome();
    else if (this.#mechanism) this.#authenticate(line);
  }

  #negotiate({ params }: Line): void {
    const names = (params.at(-1) ?? '').split(' ').map((entry) => entry.replace(/=.*/s, ''));
    const wanted = [...USEFUL_CAPABILITIES, ...(this.#mechanism ? ['sasl'] : [])];
    const known = wanted.filter((name) => names.includes(name));
    if (params[1] === 'LS') {
      for (const name of known) this.#offered.add(name);
      if (params.length > 3 && params[2] === '*') return;
      if (this.#offered.size > 0) return this.write([`CAP REQ :${[...this.#offered].join(' ')}`]);
    } else if (params[1] === 'ACK') {
      for (const name of known) this.capabilities.add(name);
    } else if (params[1] !== 'NAK') {
      return;
    }
    if (!this.#mechanism) return this.write(['CAP END']);
    if (!this.capabilities.has('sasl')) throw noSasl();
    this.write([`AUTHENTICATE ${this.#mechanism.toUpperCase()}`]);
  }

  #authenticate(line: Line): void {
    if (line.command === 'AUTHENTICATE') {
      this.write(this.#credentials().map((chunk) => `AUTHENTICATE ${chunk}`));
    } else if (line.command === '903') {
      this.#hasAccount = true;
      this.write(['CAP END']);
    } else if (SASL_FAILURES.includes(line.command)) {
      const keys =
        this.#mechanism === 'plain' ? 'account and saslPassword' : 'that the account knows tlsCert';
      throw failure(`${reasonIn(line)}; check ${keys}`);
    }
  }

  /** In chunks, of which the last is not full: `+` stands for an empty one. */
  #credentials(): string[] {
    const { nick, account = nick, saslPassword = '' } = this.config;
    const secret = this.#mechanism === 'plain' ? `${account}\0${account}\0${saslPassword}` : '';
    const encoded = Buffer.from(secret).toString('base64');
    const length = Math.floor(encoded.length / SASL_CHUNK) + 1;
    return Array.from({ length }, (_, at) => encoded.slice(at * SASL_CHUNK, (at + 1) * SASL_CHUNK) || '+');
  }

  #welcome(): void {
    const { nick, account = nick, nickservPassword } = this.config;
    // A server that knows no CAP registers a client without a word about SASL.
    if (this.#mechanism && !this.#hasAccount) throw noSasl();
    if (this.#hasAccount || !nickservPassword) return void (this.stage = 'done');
    this.stage = 'NickServ login';
    this.write([`PRIVMSG NickServ :IDENTIFY ${account} ${nickservPassword}`]);
  }

  #hearNickServ(line: Line): void {
    const { command, nick, params } = line;
    const notice = command === 'NOTICE' && foldAscii(nick) === 'nickserv' ? reasonIn(line) : '';
    const { account = this.config.nick } = this.config;
    const isUnknown = notice.includes(account) && UNREGISTERED.test(notice);
    if (command === '900' || IDENTIFIED.test(notice)) this.stage = 'done';
    else if (isUnknown || NOT_IDENTIFIED.test(notice))
      throw failure(`${notice}; check account and nickservPassword`);
    else if (/^4\d\d$/.test(command) && foldAscii(params[1] ?? '') === 'nickserv') {
      throw failure(`NickServ is not there: ${reasonIn(line)}`);
    }
  }
}

function failure(why: string): ChatError {
  return new ChatError('IRC_LOGIN_FAILED', `the login failed: ${why}`);
}

function noSasl(): ChatError {
  return failure('the server does not offer SASL; if it never does, use nickservPassword instead');
}
