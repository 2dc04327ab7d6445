import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import { createInterface } from 'node:readline';
import { tempDir, writeFiles } from '@chat/rig';
import { type Figure, milliseconds, perSecond, type Sized } from './figure.js';
import type { Api, WebHub, WebMessage } from './hub.js';
import { marksIn, Talk } from './talk.js';
import { Traffic } from './traffic.js';

/** Work that is timed at a size and at a tenth of it. `prepare` resolves to the work, which gives its rate or time. */
export interface Job {
  readonly unit: Figure['unit'];
  readonly size: number;
  readonly prepare: (hub: WebHub) => Sized | Promise<Sized>;
}

const talk = new Talk();
const HOOK_MARKUP = ['*$*', '_$_', '`$`', '~$~', '<https://example.org/a|$>', '$', '$', '$\n'];

/** A folder for a hub whose bot answers `echo WORDS`. */
export function folderWithBot(dir = tempDir()): string {
  const script = 'module.exports = (robot) => robot.hear(/^echo (.*)/, (res) => res.send(res.match[1]));';
  writeFiles(dir, { 'etc/scripts/echo.js': script });
  return dir;
}

/** Posts a second, with so many under way. Each answer must have its own text. */
export function postRate(api: Api, count: number, underWay: number, more = {}): Promise<number> {
  const lines = talk.lines(count).values();
  const lane = async (): Promise<void> => {
    for (const line of lines) assert.equal((await api.post(line, { gateway: 'posts', ...more })).text, line);
  };
  return perSecond(count, () => Promise.all(Array.from({ length: underWay }, lane)));
}

/** Makes a hook for the room of this name, and gives its path. */
async function hookOf({ shell }: WebHub, name: string): Promise<string> {
  return /hook\/\S+/.exec(await shell(`web:hook ${name} ${name}`))?.[0] ?? assert.fail('no hook');
}

async function newestIn(api: Api, room: string, limit: number): Promise<string> {
  const messages = await api.ask<WebMessage[]>('GET', `history?gateway=${room}&limit=${limit}`);
  return messages.map(({ text }) => text).join();
}

/** Reads so many lines and closes the stream. It only counts them, so that the readers are not what is measured. */
async function linesOf(stream: AsyncIterable<Buffer>, count: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of stream) {
    chunks.push(chunk);
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) count--;
    if (count <= 0) break;
  }
  return Buffer.concat(chunks);
}

export const JOBS: Record<string, Job> = {
  '1,000 hooks': {
    unit: '/s',
    size: 1_000,
    async prepare(hub) {
      const path = await hookOf(hub, 'hooks');
      return async (count) => {
        const lines = talk.lines(count);
        const rate = await perSecond(count, async () => {
          for (const line of lines)
            await hub.api.ask('POST', path, { [talk.pick(['text', 'content'])]: line });
        });
        assert.deepEqual(marksIn(await newestIn(hub.api, 'hooks', count)), marksIn(lines.join()));
        return rate;
      };
    },
  },

  'Hook markup, 50 kB': {
    unit: ' ms',
    size: 50_000,
    async prepare(hub) {
      const path = await hookOf(hub, 'markup');
      // In twenty cards, near the most that a message holds. Slack's markup and Discord's each get one request.
      return async (bytes) => {
        const cards = Array.from({ length: 20 }, () => {
          let text = '';
          while (Buffer.byteLength(JSON.stringify(text)) < bytes / 20)
            text += `${talk.pick(HOOK_MARKUP).replace('$', () => talk.words(2))} `;
          return text;
        });
        const [first, second] = [Talk.mark(), Talk.mark()];
        const time = await milliseconds(async () => {
          await hub.api.ask('POST', path, { text: first, attachments: cards.map((text) => ({ text })) });
          await hub.api.ask('POST', path, {
            content: second,
            embeds: cards.map((description) => ({ description })),
          });
        });
        assert.deepEqual(marksIn(await newestIn(hub.api, 'markup', 2)), [first, second]);
        return time / 2;
      };
    },
  },

  'Upload, 25 MB': {
    unit: ' ms',
    size: 25_000_000,
    prepare:
      ({ api }) =>
      (size) => {
        const bytes = randomBytes(size);
        return milliseconds(async () =>
          assert.ok(!(await api.upload('', 'large.bin', bytes, 'files')).warnings),
        );
      },
  },

  // The rate is that of arrivals: 200 posts, ten of them under way, each to every reader after its greeting.
  'Streams, 1,000 readers': {
    unit: '/s',
    size: 1_000,
    prepare:
      ({ api }) =>
      async (readers) => {
        const streams = [];
        while (streams.length < readers) streams.push(await api.stream('streams'));
        const heard = streams.map((stream) => linesOf(stream, 201));
        const rate = await perSecond(200 * readers, () =>
          Promise.all([postRate(api, 200, 10, { gateway: 'streams' }), ...heard]),
        );
        const said = marksIn(await newestIn(api, 'streams', 200)).join();
        assert.ok((await Promise.all(heard)).every((bytes) => marksIn(bytes.toString()).join() === said));
        return rate;
      },
  },

  // Each question is posted over HTTP when the answer to the last one has come on a stream.
  '1,000 Hubot answers': {
    unit: '/s',
    size: 1_000,
    async prepare({ api }) {
      const traffic = new Traffic((text) => api.post(`echo ${text}`, { gateway: 'bots' }));
      createInterface(await api.stream('bots'))
        .on('line', (line) => !line.includes('"echo ') && traffic.arrived(line))
        .on('error', () => undefined);
      return (count) => traffic.rate(count, 1);
    },
  },

  'Purge of 10,000': {
    unit: ' ms',
    size: 10_000,
    prepare: ({ api }) => purge.bind(null, api),
  },
};

/** Somebody new posts so many messages. Gives the milliseconds that it takes to purge them. */
export async function purge(api: Api, count: number): Promise<number> {
  const who = `spammer${Math.floor(talk.random() * 1e9)}`;
  await postRate(api, count, 50, { username: who, gateway: 'spam' });
  const time = await milliseconds(async () => {
    const { done } = await api.ask<{ done: string }>('POST', 'moderation/purge', { who });
    assert.match(done, new RegExp(`Deleted ${count} message`));
  });
  assert.deepEqual(marksIn(await newestIn(api, 'spam', 10)), []);
  return time;
}
