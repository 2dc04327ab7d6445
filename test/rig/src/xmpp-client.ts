import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { readFileSync } from 'node:fs';
import http, { type IncomingMessage, type RequestOptions } from 'node:http';
import https from 'node:https';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { type FarSide, until } from '@chat/testkit';
import { Child } from './child.js';
import { XMPP_PASSWORD } from './prosody.js';

/** A stanza, as slixmpp has read it. `id` is the room's for a message or an occupant, and `ownId` the sender's. */
export interface XmppEvent extends Partial<
  Record<'room' | 'nick' | 'type' | 'ownId' | 'id' | 'text', string>
> {
  readonly event: 'online' | 'message' | 'presence' | 'answer';
  readonly replyTo?: string;
  readonly replaces?: string;
  readonly retracts?: string;
  readonly moderates?: string;
  readonly url?: string;
  readonly reactsTo?: string;
  readonly emoji?: readonly string[];
  /** The hint of a body that is hidden. */
  readonly spoiler?: string;
  readonly unstyled?: boolean;
  /** Each is an address, and the words that stand for it. */
  readonly mentions?: readonly [string, string][];
}

/** All of a network that needs neither a second person nor a fault. */
type RoomNetwork = Omit<
  Required<NonNullable<FarSide['network']>>,
  'forgeEdit' | 'limitRate' | 'loseAnswer' | 'refuse' | 'pingsCrowd' | 'repeatsAfterLostAnswer'
>;

/** XEP-0393, as far as a post with one span of each kind needs it. */
const STYLING = {
  bold: /(?<!\S)\*(\S.*?)\*/,
  italic: /(?<!\S)_(\S.*?)_/,
  strike: /(?<!\S)~(\S.*?)~/,
  code: /(?<!\S)`([^\s`].*?)`/,
  pre: /^```.*\n([^]*?)\n```$/m,
  quote: /^> ?(.*)/m,
};

/** A person on XMPP: Debian's slixmpp, in a process of its own. */
export class XmppClient {
  readonly events: XmppEvent[] = [];
  /** The path of the CA's certificate, if files go over HTTPS. */
  authority: string | undefined;
  onEvent: ((event: XmppEvent) => void) | undefined;
  readonly #child: Child;
  readonly #answers = new EventEmitter().setMaxListeners(0);

  private constructor(
    port: number,
    readonly user: string,
  ) {
    const script = fileURLToPath(new URL('../xmpp-client.py', import.meta.url));
    this.#child = new Child('/usr/bin/python3', [script, user, XMPP_PASSWORD, String(port)]);
    createInterface(this.#child.process.stdout).on('line', (line) => {
      const event = JSON.parse(line, (_, value: unknown) => value ?? undefined) as XmppEvent;
      this.events.push(event);
      this.onEvent?.(event);
      this.#answers.emit(`id ${event.ownId ?? ''}`, event);
    });
  }

  static async connect(port: number, user: string): Promise<XmppClient> {
    const client = new XmppClient(port, user);
    await client.#child.shows('"online"');
    return client;
  }

  send(xml: string): void {
    this.#child.process.stdin.write(`${JSON.stringify(xml)}\n`);
  }

  async join(room: string, nick = this.user): Promise<void> {
    this.send(
      `<presence to="${room}/${nick}"><x xmlns="http://jabber.org/protocol/muc"><history maxstanzas="0"/></x></presence>`,
    );
    await until(() => this.isPresent(room, nick));
  }

  /** Makes a room, with the server's default settings. */
  async make(room: string): Promise<void> {
    await this.join(room);
    await this.ask(
      'set',
      room,
      '<query xmlns="http://jabber.org/protocol/muc#owner"><x xmlns="jabber:x:data" type="submit"/></query>',
    );
  }

  async leave(room: string, nick = this.user): Promise<void> {
    this.send(`<presence to="${room}/${nick}" type="unavailable"/>`);
    await until(() => !this.isPresent(room, nick));
  }

  isPresent(room: string, nick: string): boolean {
    const latest = this.events.findLast(
      (seen) => seen.event === 'presence' && seen.room === room && seen.nick === nick,
    );
    return latest?.type === 'available';
  }

  /** Resolves to the room's reflection. `more` is XML. */
  say(room: string, text: string, more = '', id: string = randomUUID()): Promise<XmppEvent> {
    const body = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    return this.#exchange(
      id,
      `<message to="${room}" type="groupchat" id="${id}"><body>${body}</body>${more}</message>`,
    );
  }

  /** Sets all of this person's emoji on a message. */
  react(room: string, target: string, emoji: readonly string[]): Promise<XmppEvent> {
    const id = randomUUID();
    const all = emoji.map((one) => `<reaction>${one}</reaction>`).join('');
    const content = `<reactions xmlns="urn:xmpp:reactions:0" id="${target}">${all}</reactions><store xmlns="urn:xmpp:hints"/>`;
    return this.#exchange(id, `<message to="${room}" type="groupchat" id="${id}">${content}</message>`);
  }

  /** The emoji that somebody has on a message now. */
  reactions(target: string, by = 'hub'): readonly string[] {
    return this.events.findLast(({ reactsTo, nick }) => reactsTo === target && nick === by)?.emoji ?? [];
  }

  /** Deletes anybody's message as a moderator, on Prosody. */
  async moderate(room: string, id: string): Promise<void> {
    const order =
      '<moderate xmlns="urn:xmpp:message-moderate:0"><retract xmlns="urn:xmpp:message-retract:0"/></moderate>';
    await this.ask('set', room, `<apply-to xmlns="urn:xmpp:fasten:0" id="${id}">${order}</apply-to>`);
  }

  async ask(type: 'get' | 'set', to: string, question: string): Promise<XmppEvent> {
    const id = randomUUID();
    const answer = await this.#exchange(id, `<iq to="${to}" type="${type}" id="${id}">${question}</iq>`);
    if (answer.type === 'error') throw new Error(`${to} refused ${question}`);
    return answer;
  }

  /** Resolves to the file's address. */
  async upload({ name, type, bytes }: { name: string; type: string; bytes: Uint8Array }): Promise<string> {
    const request = `<request xmlns="urn:xmpp:http:upload:0" filename="${name}" size="${bytes.length}" content-type="${type}"/>`;
    const { url = '', text: authorization = '' } = await this.ask('get', 'upload.localhost', request);
    await this.#transfer(url, { method: 'PUT', headers: { authorization, 'content-type': type } }, bytes);
    return url;
  }

  /** A room that this client has joined, as the conformance suite sees it. The hub is there as `hubNick`. */
  network(room: string, hubNick = 'hub'): RoomNetwork {
    const ownIdOf = (id: string): string => this.events.find((seen) => seen.id === id)?.ownId ?? '';
    return {
      secrets: [XMPP_PASSWORD],
      posts: () => {
        const all = this.events.filter(
          (seen) => seen.event === 'message' && seen.room === room && seen.nick === hubNick,
        );
        const removed = new Set(
          this.events.map(({ retracts, moderates }) => retracts ?? moderates).filter(Boolean),
        );
        const standing = all.filter(
          ({ id, replaces, retracts, reactsTo }) => !(replaces ?? retracts ?? reactsTo) && !removed.has(id),
        );
        return Promise.all(
          standing.map(async (first) => {
            const { id = '', ownId, replyTo, url } = first;
            const versions = [first, ...all.filter(({ replaces }) => replaces === ownId)];
            const latest = versions.at(-1) ?? first;
            return {
              id,
              replyTo,
              text: latest.text ?? '',
              styled: stylesIn(latest),
              notifies: versions.flatMap(({ mentions = [] }) =>
                mentions.map(([address]) => this.#authorAt(address)),
              ),
              file: url === undefined ? undefined : await this.#fetchFile(url),
            };
          }),
        );
      },
      styles: ['bold', 'italic', 'strike', 'code', 'pre', 'quote', 'spoiler'],
      postStyled: async () => {
        await this.say(room, '*bold* _italic_ ~strike~ `code`\n```\npre\n```\n> quote');
        await this.say(room, 'spoiler', '<spoiler xmlns="urn:xmpp:spoiler:0"/>');
      },
      react: (id, emoji, isOn) => {
        const others = this.reactions(id, this.user).filter((other) => other !== emoji);
        return this.react(room, id, isOn ? [...others, emoji] : others);
      },
      reactionsOn: (id) => this.reactions(id, hubNick).map((emoji) => emoji.replaceAll('\ufe0f', '')),
      isThere: (id) => !this.events.some(({ retracts, moderates }) => (retracts ?? moderates) === id),
      post: async (text, { replyTo, file } = {}) => {
        const url = file && (await this.upload(file));
        const reply = replyTo === undefined ? '' : `<reply xmlns="urn:xmpp:reply:0" id="${replyTo}"/>`;
        const link = url === undefined ? '' : `<x xmlns="jabber:x:oob"><url>${url}</url></x>`;
        return (await this.say(room, [text, url ?? ''].join(' ').trim(), reply + link)).id ?? '';
      },
      edit: (id, text) =>
        this.say(room, text, `<replace xmlns="urn:xmpp:message-correct:0" id="${ownIdOf(id)}"/>`),
      remove: (id) => this.say(room, 'retracted', `<retract xmlns="urn:xmpp:message-retract:1" id="${id}"/>`),
    };
  }

  /** Who is at an occupant's address, as the hub names authors. */
  #authorAt(address: string): string {
    const [room, nick = ''] = decodeURIComponent(address).replace('xmpp:', '').split('/');
    const presence = this.events.findLast(
      (seen) => seen.event === 'presence' && seen.room === room && seen.nick === nick,
    );
    return presence?.id ?? `nick:${nick}`;
  }

  async #exchange(id: string, xml: string): Promise<XmppEvent> {
    this.send(xml);
    return (await once(this.#answers, `id ${id}`, { signal: AbortSignal.timeout(20_000) }))[0] as XmppEvent;
  }

  async #fetchFile(url: string): Promise<{ name: string; bytes: Uint8Array }> {
    return { name: decodeURIComponent(url.split('/').at(-1) ?? ''), bytes: await this.#transfer(url) };
  }

  /** Not `fetch`, which takes no CA. */
  async #transfer(url: string, options: RequestOptions = {}, body?: Uint8Array): Promise<Uint8Array> {
    const ca = this.authority && readFileSync(this.authority);
    const sent = (url.startsWith('https:') ? https : http)
      .request(url, { ...options, ca, agent: false })
      .end(body);
    const [response] = (await once(sent, 'response')) as [IncomingMessage];
    return new Uint8Array(await buffer(response));
  }
}

function stylesIn({ text = '', unstyled, spoiler }: XmppEvent): Record<string, string> {
  const found = Object.entries(STYLING).map(([type, pattern]) => [
    type,
    unstyled ? undefined : pattern.exec(text)?.[1],
  ]);
  return Object.fromEntries(
    [...found, ['spoiler', spoiler === undefined ? undefined : text]].filter(([, inner]) => inner),
  ) as Record<string, string>;
}
