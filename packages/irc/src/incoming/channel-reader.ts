import { type MessageDraft, plainText } from '@chat/api';
import { createIgnore, derivedId, Positions, roomsOf } from '@chat/api/channel';
import type { ChannelContext } from '../channel/context.js';
import type { Session } from '../connection/session.js';
import type { ChannelSettings } from '../settings.js';
import { CatchUp } from './catch-up.js';
import { EventDigest, type Happening } from './event-digest.js';
import { plain, type Said, wordsOf } from './incoming-text.js';
import { ReadPosition } from './read-position.js';
import type { Submitter } from './submitter.js';

/** A saved position that is behind only means lines that the broker knows by their ids, so it is not saved for each. */
const SAVE_EVERY_MS = 1000;
const POSITION = 'read';

type Heard = Pick<MessageDraft, 'sender' | 'message' | 'kind' | 'id' | 'time'> & {
  readonly author?: string | undefined;
};

/** Turns what is said and done in one IRC channel into messages, one for each of its rooms, and saves how far it has read. */
export class ChannelReader {
  /** False while the hub is not in the IRC channel, or waits to see whether it has a twin there. */
  isRelaying = false;
  readonly catchUp = new CatchUp({
    pass: (said, id, isLate) => this.#said(said, id, isLate),
    moved: () => this.#moved(),
    gap: (reason) => this.#announceGap(reason),
  });
  readonly #events = new EventDigest(
    ({ nick, account, text }) =>
      this.#submit({ sender: plainText(nick), message: text, kind: 'event', author: account }),
    (summary) => this.#submit({ sender: this.channel.settings.name, message: plain(summary), kind: 'event' }),
  );
  readonly #positions: Positions;
  /** Resolves when the broker has answered for all that was submitted. */
  #submitted: Promise<void> = Promise.resolve();
  #saving: NodeJS.Timeout | undefined;
  #session: Session | undefined;
  #ignore:
    { readonly of: ChannelSettings; readonly test: (nick: string, text: string) => unknown } | undefined;

  constructor(
    private readonly channel: ChannelContext,
    private readonly submitter: Submitter,
  ) {
    this.#positions = new Positions(() => channel.host.store?.current, channel.settings.id);
  }

  /** Reads the saved position. A bouncer plays back at once, so this must be over before the hub connects. */
  async load(): Promise<void> {
    if (this.catchUp.position) return;
    // The broker reports a failing journal, and the hub relays on without it.
    const saved = await this.#positions.get(POSITION).catch(() => undefined);
    this.catchUp.position ??= ReadPosition.parse(saved);
  }

  /** Resolves once the position is saved, which waits for the messages before it to be safe. */
  async save(): Promise<void> {
    const position = this.catchUp.position?.toString();
    if (position === undefined) return;
    if (await this.#positions.recover()) {
      this.#announceGap('the hub joined without its journal, and did not know where it had stopped reading');
    }
    await this.#submitted;
    this.#positions.set(POSITION, position);
    await this.#positions.saved;
  }

  joined(session: Session, time: number | undefined): void {
    const { name, direction } = this.channel.settings;
    this.#session = session;
    if (direction === 'out') this.catchUp.position = undefined;
    this.catchUp.joined(session, name, time);
  }

  left(): void {
    this.#events.flush();
    this.catchUp.left();
    this.isRelaying = false;
  }

  happened(event: Happening): void {
    if (!this.isRelaying || !this.channel.settings.events) return;
    const text = plain(event.text);
    if (!this.#ignores(event.nick, text)) this.#events.add({ ...event, text });
  }

  #said(said: Said, id: string | undefined, isLate: boolean): void {
    const { settings, loops } = this.channel;
    if (!this.isRelaying || said.isOurs || settings.direction === 'out') return;
    const words = wordsOf(said);
    if (!words?.text.trim() || this.#ignores(said.nick, words.text)) return;
    const sender = plainText(said.nick);
    if (!isLate && loops.isLoop(sender, words.text)) return this.#countDrop();
    this.#events.flush();
    const time = isLate && said.time ? Math.max(0, Math.min(Math.floor(said.time), Date.now())) : undefined;
    // Without an account, the address is what outlasts a change of nick. Other networks need not see it.
    const author = said.account ?? derivedId(said.address);
    this.#submit({ sender, message: words.text, kind: words.kind, id, time, author });
  }

  #announceGap(reason: string): void {
    const { settings, host } = this.channel;
    host.log?.warn(`Messages from ${settings.id} may be missing: ${reason}.`);
    this.#countDrop();
    this.#submit({
      sender: 'hub',
      message: `Messages from ${settings.name} may be missing: ${reason}`,
      kind: 'event',
    });
  }

  #submit({ sender, message, kind, time, id: lineId, author }: Heard): void {
    const { settings, host, twins } = this.channel;
    if (!sender || settings.direction === 'out') return;
    const origin = {
      protocol: 'irc',
      network: settings.label ?? host.instance ?? 'irc',
      channel: settings.name,
      ...(author && { author: author.slice(0, 100) }),
    };
    for (const room of roomsOf(settings, 'in')) {
      if (twins.elder('in', room)) continue;
      const id = lineId && derivedId(settings.id, lineId, room);
      const draft = { id, time, senderId: settings.id, room, sender, message, kind, origin };
      this.#submitted = this.submitter
        .submit(draft)
        .then((receipt) => (receipt ? this.#positions.accepted(receipt) : this.#countDrop()));
    }
  }

  /** The first move is saved at once, and further ones after a pause. */
  #moved(): void {
    if (this.#saving) return;
    const saved = this.catchUp.position?.toString();
    void this.save();
    this.#saving = setTimeout(() => {
      this.#saving = undefined;
      if (this.catchUp.position?.toString() !== saved) this.#moved();
    }, SAVE_EVERY_MS).unref();
  }

  #ignores(nick: string, text: string): boolean {
    const { settings, host } = this.channel;
    const fold = (name: string): string => this.#session?.fold(name) ?? name;
    if (this.#ignore?.of !== settings)
      this.#ignore = {
        of: settings,
        test: createIgnore(
          { ...settings, ignoreNicks: settings.ignoreNicks.flatMap((entry) => entry.split(/\s+/)) },
          host.log,
          fold,
        ),
      };
    return this.#ignore.test(nick, text) !== undefined;
  }

  #countDrop(): void {
    const { health } = this.channel;
    health.dropped += 1;
  }
}
