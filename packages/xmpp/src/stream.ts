import { Resolver } from 'node:dns/promises';
import { once } from 'node:events';
import { isIP } from 'node:net';
import { StringDecoder } from 'node:string_decoder';
import { connect as connectTls } from 'node:tls';
import { readTls, splitAddress } from '@chat/api/channel';
import { type Authenticate, type Client, client, type Element, xml } from '@xmpp/client';
import { domainOf, userOf, type XmppConfig } from './config.js';
import { NS } from './stanzas.js';

const TLS = 'urn:ietf:params:xml:ns:xmpp-tls';
/** `authentication` is SASL 2, which would switch stream management on. */
const HIDDEN_OFFERS = ['starttls', 'sm', 'authentication'];
const LOGIN_MS = 30_000;
/** The library holds a stanza in memory until it is complete. */
const LARGEST_STANZA = 4 * 1024 * 1024;

/** One XML stream to the server, with the library's traps closed. */
export class Stream {
  /** Rejects with the reason when the stream is over. */
  readonly ended: Promise<never>;
  readonly end: (reason: unknown) => void;
  readonly domain: string;
  /** The bytes of messages that no room has answered yet. */
  unconfirmed = 0;
  readonly #client: Client;
  #isLocal = false;

  constructor(
    private readonly config: XmppConfig,
    onStanza: (stanza: Element) => void,
  ) {
    let end: (reason: unknown) => void = () => undefined;
    this.ended = new Promise<never>((_, reject) => (end = reject));
    this.ended.catch(() => undefined);
    this.end = end;
    const domain = (this.domain = domainOf(config.jid));
    const xmpp = client({ domain, timeout: LOGIN_MS, credentials: (...offer) => this.#logIn(...offer) });
    this.#client = xmpp;
    xmpp.reconnect.stop();
    xmpp._onSeeOtherHost = end;
    xmpp.on('error', end).on('stanza', onStanza);
    for (const event of ['close', 'disconnect'])
      xmpp.on(event, () => end(new Error('the connection was closed')));
    xmpp.prependListener('element', (element: Element) => this.#negotiate(element));

    // The library decodes each chunk alone, which corrupts a character that is split between two.
    const [decoder, parse] = [new StringDecoder(), xmpp._onData.bind(xmpp)];
    let unfinished = 0;
    xmpp.on('element', () => (unfinished = 0));
    xmpp._onData = (data) => {
      try {
        if ((unfinished += data.length) > LARGEST_STANZA)
          throw new Error('the server sent a stanza of over 4 MiB');
        parse(decoder.write(data));
      } catch (error) {
        end(error);
      }
    };
  }

  /** Resolves once the account is logged in. */
  async open(signal: AbortSignal): Promise<void> {
    const [domain, xmpp] = [this.domain, this.#client];
    const timer = setTimeout(this.end, LOGIN_MS, new Error('the login took too long'));
    try {
      const { host, port = 5222 } = splitAddress(this.config.server ?? '') ?? (await lookUp(domain, signal));
      signal.throwIfAborted();
      this.#isLocal = /^(localhost|127\.[\d.]+|::1)$/.test(host);
      const service = `xmpp://${isIP(host) === 6 ? `[${host}]` : host}:${port}`;
      await Promise.race([xmpp.connect(service), this.ended]);
      xmpp.socket?.setNoDelay(true);
      // Not `start`, which leaves a rejection unhandled if the stream does not open.
      await Promise.race([Promise.all([once(xmpp, 'online'), xmpp.open({ domain })]), this.ended]);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Returns the stanza's length. All that one turn of the event loop sends goes in one write. */
  send(stanza: Element): number {
    const [{ socket }, bytes] = [this.#client, Buffer.from(stanza.toString())];
    if (socket?.writableCorked === 0) {
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    socket?.write(bytes);
    return bytes.length;
  }

  /** Rejects with a failure whose answer is the server's condition, or after 30 s with one that has none. */
  ask(type: 'get' | 'set', to: string, question: Element): Promise<Element> {
    return this.#client.iqCaller.request(xml('iq', { type, to }, question)).catch((error: unknown) => {
      throw Object.assign(error as Error, { answer: (error as { condition?: string }).condition });
    });
  }

  /** Service discovery (XEP-0030). */
  discover(address: string, xmlns = NS.info): Promise<Element> {
    return this.ask('get', address, xml('query', { xmlns }));
  }

  /** Leaves no socket or timer. */
  close(): void {
    const xmpp = this.#client;
    const closed = new Error('the connection was closed');
    if (xmpp.status === 'online') xmpp.socket?.write('</stream:stream>');
    xmpp.socket?.destroy();
    xmpp.emit('error', closed);
    for (const question of xmpp.iqCaller.handlers.values()) question.reject(closed);
  }

  /**
   * Hides some of the server's offers from the library. Its stream management miscounts stanzas, for which servers end the
   * connection, and the rooms' reflections confirm more anyway. Its STARTTLS knows no CA, client certificate or server name.
   */
  #negotiate(features: Element): void {
    if (!features.is('features')) return;
    const offer = features.getChild('starttls', TLS);
    features.children = features.getChildElements().filter(({ name }) => !HIDDEN_OFFERS.includes(name));
    if (!offer || this.#client.isSecure() || !(this.config.tls || offer.getChild('required'))) return;
    features.children = [];
    this.#startTls().catch(this.end);
  }

  async #startTls(): Promise<void> {
    const xmpp = this.#client;
    const [host, options] = [this.domain, await readTls(this.config)];
    const answer = await xmpp.sendReceive(xml('starttls', { xmlns: TLS }));
    const { socket } = xmpp;
    if (!answer.is('proceed') || !socket) throw new Error('the server refused to start TLS');
    xmpp._detachSocket();
    socket.on('error', this.end);
    const secured = connectTls({ ...options, socket, host, servername: isIP(host) ? undefined : host });
    xmpp._attachSocket(secured);
    await once(secured, 'secureConnect');
    Object.assign(secured, { secure: true });
    await xmpp.restart();
  }

  #logIn(authenticate: Authenticate, offered: string[]): Promise<void> {
    const { jid, password, tls } = this.config;
    const isSecure = this.#client.isSecure();
    if (tls && !isSecure) throw new Error('the server offers no TLS; set tls=false to log in without it');
    // SCRAM costs a second of processor time, and protects nothing that TLS does not.
    const wanted = isSecure || this.#isLocal ? ['PLAIN', 'SCRAM-SHA-1'] : ['SCRAM-SHA-1', 'PLAIN'];
    const mechanism = wanted.find((name) => offered.includes(name));
    if (!mechanism) throw new Error('the server offers no login by password');
    // The library's base64 takes each character for one byte.
    const bytes = (text: string): string =>
      mechanism === 'PLAIN' ? Buffer.from(text).toString('latin1') : text;
    return authenticate({ username: bytes(userOf(jid)), password: bytes(password) }, mechanism);
  }
}

/** The server that DNS names for a domain, or the domain itself. */
async function lookUp(domain: string, signal: AbortSignal): Promise<{ host: string; port?: number }> {
  const resolver = new Resolver({ timeout: 3_000, tries: 2 });
  signal.addEventListener('abort', () => resolver.cancel());
  const records = await resolver.resolveSrv(`_xmpp-client._tcp.${domain}`).catch(() => []);
  const [best] = records.sort((a, b) => a.priority - b.priority || Math.random() - 0.5);
  return best ? { host: best.name, port: best.port } : { host: domain };
}
