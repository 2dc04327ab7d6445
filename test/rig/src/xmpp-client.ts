import { randomUUID } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { type ChatNetwork, until } from '@chat/testkit';
import { Child } from './child.js';
import { XMPP_PASSWORD } from './prosody.js';

/** A stanza, as slixmpp has read it. `id` is the room's, and `ownId` the sender's. */
export interface XmppEvent extends Partial<
  Record<'room' | 'nick' | 'type' | 'ownId' | 'id' | 'text', string>
> {
  readonly event: 'online' | 'message' | 'presence' | 'answer';
  readonly replyTo?: string;
  readonly replaces?: string;
  readonly retracts?: string;
  readonly url?: string;
}

/** A person on XMPP: Debian's slixmpp, in a process of its own. */
export class XmppClient {
  readonly events: XmppEvent[] = [];
  onEvent: ((event: XmppEvent) => void) | undefined;
  readonly #child: Child;
  readonly #answers = new EventEmitter();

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
    await fetch(url, { method: 'PUT', body: bytes, headers: { authorization, 'content-type': type } });
    return url;
  }

  /** A room that this client has joined, as the conformance suite sees it. The hub is there as `hubNick`. */
  network(
    room: string,
    hubNick = 'hub',
  ): Required<Pick<ChatNetwork, 'posts' | 'post' | 'edit' | 'remove' | 'secrets'>> {
    const ownIdOf = (id: string): string => this.events.find((seen) => seen.id === id)?.ownId ?? '';
    return {
      secrets: [XMPP_PASSWORD],
      posts: () => {
        const all = this.events.filter(
          (seen) => seen.event === 'message' && seen.room === room && seen.nick === hubNick,
        );
        const standing = all.filter(
          ({ id, replaces, retracts }) =>
            !replaces && !retracts && !all.some((other) => other.retracts === id),
        );
        return Promise.all(
          standing.map(async ({ id = '', ownId, text, replyTo, url }) => ({
            id,
            replyTo,
            text: all.findLast(({ replaces }) => replaces === ownId)?.text ?? text ?? '',
            file: url === undefined ? undefined : await fetchFile(url),
          })),
        );
      },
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

  async #exchange(id: string, xml: string): Promise<XmppEvent> {
    this.send(xml);
    return (await once(this.#answers, `id ${id}`, { signal: AbortSignal.timeout(20_000) }))[0] as XmppEvent;
  }
}

async function fetchFile(url: string): Promise<{ name: string; bytes: Uint8Array }> {
  const bytes = new Uint8Array(await (await fetch(url)).arrayBuffer());
  return { name: decodeURIComponent(url.split('/').at(-1) ?? ''), bytes };
}
