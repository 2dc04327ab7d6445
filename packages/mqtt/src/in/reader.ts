import { derivedId } from '@chat/api/channel';
import type { IPublishPacket } from 'mqtt';
import type { Topic } from '../config.js';
import type { Session } from '../session.js';
import { decode, type Said } from './decode.js';

const PUBACK = 0x40;
/** Given this error, the library reads on without acknowledging. */
const NOT_YET = new Error('Acknowledged later, or left for the next connection.');

/** Hands what the server sends to the hub, one message at a time, and acknowledges each once it is safe. */
export class Reader {
  #taking: Promise<unknown> = Promise.resolve();
  #acknowledging: Promise<unknown> = Promise.resolve();
  #isStopped = false;

  /** `topicsOf` gives the entries of `subscribe` that a message is for. After `fail`, nothing more is taken. */
  constructor(
    private readonly session: Session,
    private readonly topicsOf: (packet: IPublishPacket) => Promise<readonly Topic[]>,
    fail: (error: unknown) => void,
  ) {
    session.client.handleMessage = (packet, readOn) => {
      if (this.#isStopped) return readOn(NOT_YET);
      this.#taking = this.#take(packet)
        .catch((error: unknown) => {
          this.#isStopped = true;
          fail(error);
        })
        // Aedes uses QoS 2 unasked. The library has confirmed such a message already, and only it can finish that.
        .then(() => readOn(packet.qos === 2 ? undefined : NOT_YET));
    };
  }

  /** Takes no more. Resolves when all that it took is acknowledged, which may be never. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#taking;
    await this.#acknowledging.catch(() => undefined);
  }

  async #take(packet: IPublishPacket): Promise<void> {
    const { client, hub, notes } = this.session;
    const { topic: source, payload, qos, messageId = 0 } = packet;
    const noting: Promise<void>[] = [];
    // An empty payload only clears a retained message.
    for (const topic of payload.length === 0 ? [] : await this.topicsOf(packet)) {
      const said = decode(topic, payload as Buffer);
      if ('problem' in said) {
        hub.drop(topic.name, said.problem);
      } else if (topic.onChange && said.deletes === undefined) {
        const [key, digest] = [`last ${derivedId(topic.name, source)}`, derivedId(said.message)];
        if ((await notes.get(key)) === digest) continue;
        await this.#pass(topic, source, said);
        noting.push(notes.set(key, digest, hub.whenSafe()).catch(() => undefined));
      } else {
        await this.#pass(topic, source, said);
      }
    }
    if (qos !== 1) return;
    // With a full disk, "safe" comes long after "accepted". The library can only acknowledge before it reads on.
    this.#acknowledging = Promise.all([this.#acknowledging, hub.whenSafe(), ...noting]).then(() => {
      if (client.stream.writable)
        client.stream.write(Buffer.from([PUBACK, 2, messageId >> 8, messageId & 0xff]));
    });
    this.#acknowledging.catch(() => undefined);
  }

  async #pass({ name }: Topic, source: string, said: Said): Promise<void> {
    const { hub } = this.session;
    const { sender = source, message, id, deletes, attachments: files = [], ...rest } = said;
    // A device names a message by the id that it gave it, or by the hub's. The source is the topic, not the filter:
    // that is what keeps a message from going back out where it came in.
    const from = { source, usesHubIds: true };
    if (deletes !== undefined) return hub.receiveDeletion(name, { ...from, id: deletes }, { author: sender });
    const text = message === files.map((file) => file.name).join(', ') ? '' : message;
    await hub.receive(name, { ...rest, ...from, sender, author: sender, text, alias: id, files });
  }
}
