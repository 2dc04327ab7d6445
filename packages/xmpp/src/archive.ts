import { randomUUID } from 'node:crypto';
import { type Element, xml } from '@xmpp/client';
import { NS } from './stanzas.js';
import type { Stream } from './stream.js';

const PAGE = 100;

/** A message of a room, with the room's own id for it. One that came from the archive has its time. */
export interface RoomMessage {
  readonly message: Element;
  readonly id: string | undefined;
  readonly time?: number;
}

/** Reads a room's archive (XEP-0313). */
export class Archive {
  /** By the id of their query. After a kick, the reader of the last stay may still have one open. */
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
    this.#pages.get(result.attrs.queryid)?.push({ message, id: result.attrs.id, time });
  }

  async newestId(): Promise<string | undefined> {
    return (await this.#ask([xml('max', {}, '1'), xml('before')])).page.at(-1)?.id;
  }

  /** The messages after an id or from a time, or with neither all, oldest first. */
  async *read({ id, time }: { id?: string | undefined; time?: number }): AsyncGenerator<RoomMessage> {
    for (let after = id; ;) {
      const paging = [
        xml('max', {}, String(PAGE)),
        ...(after === undefined ? [] : [xml('after', {}, after)]),
      ];
      const { page, isLast } = await this.#ask(paging, time);
      yield* page;
      after = page.at(-1)?.id;
      if (isLast || after === undefined) return;
    }
  }

  async #ask(paging: Element[], start?: number): Promise<{ page: RoomMessage[]; isLast: boolean }> {
    const id = randomUUID();
    const page: RoomMessage[] = [];
    this.#pages.set(id, page);
    const field = (name: string, value: string): Element =>
      xml('field', { var: name }, xml('value', {}, value));
    const filter =
      start !== undefined &&
      xml(
        'x',
        { xmlns: NS.form, type: 'submit' },
        field('FORM_TYPE', NS.archive),
        field('start', new Date(start).toISOString()),
      );
    const query = xml(
      'query',
      { xmlns: NS.archive, queryid: id },
      filter,
      xml('set', { xmlns: NS.paging }, ...paging),
    );
    const answer = await this.stream.ask('set', this.room, query).finally(() => this.#pages.delete(id));
    return { page, isLast: answer.getChild('fin')?.attrs.complete === 'true' };
  }
}
