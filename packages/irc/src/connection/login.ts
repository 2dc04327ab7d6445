import { ChatError } from '@chat/api';
import type { IrcConfig } from '../config.js';
import { saslMechanism } from '../settings.js';
import { foldAscii } from './case-mapping.js';
import type { Client } from './client.js';
import { type Line, readable, reasonIn } from './line.js';

// Not every server sends the numeric 900, so NickServ's words count too.
const IDENTIFIED =
  /(now|already|successfully) (identified|logged in|recognized|authenticated)|password accepted/i;
const NOT_IDENTIFIED = /invalid|incorrect|denied|failed/i;
/** A failure only if it names the account; otherwise it is a greeting about the nick. */
const UNREGISTERED = /(not|n't) (a )?registered/i;
const PASSWORD_FIRST = /IDENTIFY <?password>? \[/i;

/**
 * Sees to it that the login that was asked for has succeeded, and throws if it fails. The client does SASL, but
 * would go on without it, and knows nothing of NickServ.
 */
export class Login {
  stage: 'registration' | 'NickServ login' | 'done' = 'registration';
  #hasAccount = false;
  /** What is left to say after IDENTIFY. OFTC's NickServ wants the password before the account. */
  #tries: string[] = [];

  constructor(
    private readonly client: Client,
    private readonly config: IrcConfig,
    private readonly write: (line: string) => void,
    private readonly done: () => void,
  ) {
    client.on('sasl failed', ({ reason, message }) => {
      if (this.stage === 'registration') throw this.#saslFailure(reason, message);
    });
    client.on('notice', ({ nick, message }) => {
      if (this.stage === 'NickServ login' && foldAscii(nick) === 'nickserv')
        this.#hearNickServ(readable(message));
    });
  }

  /** Takes the replies for which the client has no event, or none that tells enough. */
  receive(line: Line): void {
    const { command, params } = line;
    if (this.stage === 'done') return;
    if (command === '464') throw failure(`${reasonIn(line)}; check password`);
    if (command === '465') throw failure(reasonIn(line));
    if (command === '900' && this.stage === 'NickServ login') return this.#finish();
    if (command === '900' || command === '903') this.#hasAccount ||= this.stage === 'registration';
    if (command === '906') throw this.#saslFailure('aborted', params.at(-1));
    if (/^4\d\d$/.test(command) && foldAscii(params[1] ?? '') === 'nickserv') {
      throw failure(`NickServ is not there: ${reasonIn(line)}`);
    }
  }

  /** The server has registered the hub as `nick`. */
  welcomed(nick: string): void {
    const { account = this.config.nick, nickservPassword: password } = this.config;
    // A server that offers no capabilities registers a client without a word about SASL.
    if (saslMechanism(this.config) && !this.#hasAccount) throw this.#saslFailure('capability_missing');
    if (this.#hasAccount || !password) return this.#finish();
    this.stage = 'NickServ login';
    const isOwnNick = foldAscii(account) === foldAscii(nick);
    this.#tries = isOwnNick ? [password] : [`${account} ${password}`, `${password} ${account}`];
    this.#identify();
  }

  #identify(): void {
    this.write(`PRIVMSG NickServ :IDENTIFY ${this.#tries.shift() ?? ''}`);
  }

  #hearNickServ(notice: string): void {
    const { account = this.config.nick, nickservPassword = '' } = this.config;
    const isRefusal = NOT_IDENTIFIED.test(notice) || UNREGISTERED.test(notice);
    const tookPasswordForNick = isRefusal && notice.split(/[\s.,]+/).includes(nickservPassword);
    if (IDENTIFIED.test(notice)) {
      this.#finish();
    } else if (this.#tries.length > 0 && (tookPasswordForNick || PASSWORD_FIRST.test(notice))) {
      this.#identify();
    } else if (NOT_IDENTIFIED.test(notice) || (isRefusal && notice.includes(account))) {
      throw failure(`${notice}; check account and nickservPassword`);
    }
  }

  #finish(): void {
    this.stage = 'done';
    this.done();
  }

  #saslFailure(reason: string, message = ''): ChatError {
    const mechanism = saslMechanism(this.config);
    if (reason === 'capability_missing') {
      return failure('the server does not offer SASL; if it never does, use nickservPassword instead');
    }
    if (reason === 'unsupported_mechanism') {
      const offered = readable(this.client.network.cap.available.get('sasl') ?? '');
      return failure(
        `the server offers SASL ${offered}, but not ${mechanism ?? ''}; change sasl, or use nickservPassword`,
      );
    }
    const keys = mechanism === 'PLAIN' ? 'account and saslPassword' : 'that the account knows tlsCert';
    return failure(`${readable(message)}; check ${keys}`);
  }
}

function failure(why: string): ChatError {
  return new ChatError('IRC_LOGIN_FAILED', `the login failed: ${why}`);
}
