import { describeError } from '@chat/api';
import type { Connection } from '@chat/api/channel';
import { domainOf, type RoomSettings, type XmppConfig } from './config.js';
import { Room } from './room.js';
import { conditionOf, ping, splitJid } from './stanzas.js';
import { Stream } from './stream.js';
import { Uploads } from './uploads.js';

const PING_MS = 60_000;

/** One connection: logs in, keeps each room joined, and rejects with the reason for its end. */
export async function connect(config: XmppConfig, connection: Connection<RoomSettings>): Promise<void> {
  const { signal } = connection;
  const domain = domainOf(config.jid);
  const rooms = new Map<string, Room>();
  const stream = new Stream(config, (stanza) => rooms.get(splitJid(stanza.attrs.from).bare)?.take(stanza));
  const uploads = new Uploads(stream, domain, connection);
  signal.addEventListener('abort', () => stream.end(signal.reason));
  const pings = setInterval(() => {
    // An error is an answer too.
    stream.ask('get', domain, ping()).catch((error: unknown) => {
      if (!conditionOf(error)) stream.end(new Error('the server does not answer'));
    });
    for (const room of rooms.values()) void room.checkJoined();
  }, PING_MS);
  try {
    await stream.open(signal);
    void connection.follow((channel) => {
      const room = new Room(channel, stream, uploads, connection);
      rooms.set(channel.name, room);
      channel.signal.addEventListener('abort', () => rooms.delete(channel.name));
      return room.stay();
    });
    await stream.ended;
  } catch (error) {
    throw new Error(explain(error), { cause: error });
  } finally {
    clearInterval(pings);
    stream.close();
  }
}

function explain(error: unknown): string {
  const text = describeError(error);
  if (conditionOf(error) === 'not-authorized') return `${text} (check jid and password)`;
  if (conditionOf(error) === 'host-unknown') return `${text} (check jid and server)`;
  return /certificate/i.test(text) ? `${text} (check tlsCa)` : text;
}
