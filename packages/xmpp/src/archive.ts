import { randomUUID } from 'node:crypto';
import { type History, unless } from '@chat/api/channel';
import { type Element, xml } from '@xmpp/client';
import type { Occupant } from './occupants.js';
import { NS } from './stanzas.js';
import type { Stream } from './stream.js';

const PAGE = 100;

/** A message of a room, with the room's own id for it. One that came from the archive has its time. */
export interface RoomMessage {
  readonly message: Element;
  readonly id: string | undefined;
  readonly time?: number;
  /** Only of a live one: whether it has the hub's nick, or else who had its nick at that moment. */
  readonly isOwn?: boolean;
  readonly occupant?: Occupant | undefined;
}

/** Reads a room's archive (XEP-0313). */
export class Archive {
  /** By the id of their query. */
  readonly #pages = new Map<string | undefined, RoomMessage[]>();

  constructor(
    private readonly stream: Stream,
    private readonly room: string,
  ) {}

  /** Takes a stanza from the room's own address, if it answers an open query. */
  take(stanza: Element): void {
    const result = stanza.getChild('result', NS.archive);
    const forwarded = result?.getChild('forwarded');
    const message = forwarded?.getChild('message');
    if (!result || !message) return;
    const time = Date.parse(forwarded?.getChild('delay')?.attrs.stamp ?? '') || undefined;
    const page = this.#pages.get(result.attrs.queryid);
    // The rest of a page that is longer than was asked for comes with the next.
    if (page && page.length <= PAGE) page.push({ message, id: result.attrs.id, time });
  }

  /** Of all messages, or of those before one. */
  async newestId(before?: string): Promise<string | undefined> {
    return (await this.#ask([xml('max', {}, '1'), xml('before', {}, before)])).items.at(-1)?.id;
  }

  /** ejabberd takes an id for a time, and does not refuse one that it has lost. So its neighbour is asked for it. */
  async has(id: string): Promise<boolean> {
    if ((await this.newestId()) === id) return true;
    const later = this.#ask([xml('max', {}, '1'), xml('after', {}, id)]);
    const next = (await later.catch(unless(/^(item-not-found|bad-request)$/)))?.items[0];
    return next !== undefined && (await this.newestId(next.id)) === id;
  }

  /** The messages after an id or from a time, or with neither all, oldest first. */
  since({ id, time }: { id?: string | undefined; time?: number }): History<RoomMessage> {
    return {
      from: id,
      page: (after) =>
        this.#ask([xml('max', {}, String(PAGE)), after !== undefined && xml('after', {}, after)], time),
    };
  }

  async #ask(paging: (Element | false)[], start?: number): ReturnType<History<RoomMessage>['page']> {
    const id = randomUUID();
    const page: RoomMessage[] = [];
    this.#pages.set(id, page);
    const filter = start !== undefined && formFrom(start);
    const set = xml('set', { xmlns: NS.paging }, ...paging);
    const query = xml('query', { xmlns: NS.archive, queryid: id }, filter, set);
    const answer = await this.stream.ask('set', this.room, query).finally(() => this.#pages.delete(id));
    const isLast = answer.getChild('fin')?.attrs.complete === 'true' && page.length <= PAGE;
    return { items: page, next: isLast ? undefined : page.at(-1)?.id };
  }
}

function formFrom(start: number): Element {
  const values = Object.entries({ FORM_TYPE: NS.archive, start: new Date(start).toISOString() });
  const fields = values.map(([name, value]) => xml('field', { var: name }, xml('value', {}, value)));
  return xml('x', { xmlns: NS.form, type: 'submit' }, ...fields);
}
