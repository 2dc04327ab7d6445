import { describeError } from '@chat/api';
import { type Connection, followStays, isFailure, type Stay } from '@chat/api/channel';
import type { RoomSettings, XmppConfig } from './config.js';
import { enter, SHUT_OUT } from './entrance.js';
import { posterFor } from './poster.js';
import { RoomReader } from './room-reader.js';
import { Room } from './room.js';
import { ANY_ERROR, ping, splitJid } from './stanzas.js';
import { Stream } from './stream.js';
import { Uploads } from './uploads.js';

const PING_MS = 60_000;

/** One connection: logs in, keeps each room joined, and rejects with the reason for its end. */
export async function connect(config: XmppConfig, connection: Connection<RoomSettings>): Promise<void> {
  const { signal } = connection;
  const rooms = new Map<string, Room>();
  const stream = new Stream(config, (stanza) => rooms.get(splitJid(stanza.attrs.from).bare)?.take(stanza));
  const uploads = new Uploads(stream, connection);
  signal.addEventListener('abort', () => stream.end(signal.reason));
  const pings = setInterval(() => {
    // An error is an answer too.
    stream.ask('get', stream.domain, ping()).catch((error: unknown) => {
      if (!isFailure(error, ANY_ERROR)) stream.end(new Error('the server does not answer'));
    });
    for (const room of rooms.values()) void room.checkJoined();
  }, PING_MS);

  /** What happens in the room waits until what was missed has been read. */
  function begin(stay: Stay<RoomSettings>): Promise<unknown> {
    const room: Room = new Room(stay, stream, (said) => reader.pass(said));
    const reader = new RoomReader(room, uploads);
    rooms.set(stay.name, room);
    stay.signal.addEventListener('abort', () => rooms.delete(stay.name));
    return stay.inTurn(async () => {
      await room.reflections.load();
      await reader.catchUp(await enter(room));
      const poster = await posterFor(room, uploads);
      if (!room.whyLeft) stay.up(poster);
    });
  }

  try {
    await stream.open(signal);
    await Promise.race([followStays(connection, begin, SHUT_OUT), stream.ended]);
  } catch (error) {
    throw new Error(explain(error), { cause: error });
  } finally {
    clearInterval(pings);
    stream.close();
  }
}

function explain(error: unknown): string {
  const [text, { condition }] = [describeError(error), Object(error) as { condition?: string }];
  if (condition === 'not-authorized') return `${text} (check jid and password)`;
  if (condition === 'host-unknown') return `${text} (check jid and server)`;
  return /certificate/i.test(text) ? `${text} (check tlsCa)` : text;
}
