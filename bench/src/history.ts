import assert from 'node:assert/strict';
import { readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { tempDir, writeFiles } from '@chat/rig';
import { milliseconds } from './figure.js';
import { command, type WebHub, type WebMessage } from './hub.js';
import { purge } from './jobs.js';
import { Talk, wordOfRank } from './talk.js';

const DAY_MS = 86_400_000;
const ROOMS = ['main', 'main', 'main', 'dev', 'dev', 'random', 'ops'];
/** So many messages each have a word that no other has. They are spread evenly. */
const NEEDLES = 20;

const talk = new Talk(2);
const needle = (index: number): string => `${wordOfRank(60_000 + index)}q${wordOfRank(70_000 + index)}`;

/** A folder with an imported history, of a message every half minute up to two days ago, and how long the import took. */
export async function folderWithHistory(count: number): Promise<{ dir: string; importMs: number }> {
  const [dir, start, gap] = [tempDir(), Date.now() - 2 * DAY_MS - count * 30_000, count / NEEDLES];
  const lines = Array.from({ length: count }, (_, index) => {
    const [sender, room, words] = [talk.name(), talk.pick(ROOMS), talk.words()];
    const message = index % gap === 0 ? `${words} ${needle(index / gap)}` : words;
    const origin = { protocol: 'irc', network: 'irc', channel: `#${room}`, author: sender };
    const time = start + index * 30_000;
    return JSON.stringify({ id: `old-${index}`, time, senderId: 'irc', sender, room, message, origin });
  });
  writeFiles(dir, { 'old.jsonl': lines.join('\n') });
  const importMs = await milliseconds(async () =>
    assert.match(await command(dir, ['import', 'old.jsonl']), new RegExp(`Imported ${count} `)),
  );
  return { dir, importMs };
}

async function finds({ api }: WebHub, query: string, count: number): Promise<void> {
  assert.equal((await api.ask<WebMessage[]>('GET', `history?${query}`)).length, count, query);
}

/** Waits until all is indexed, as a search does. */
export function settled(hub: WebHub): Promise<void> {
  return finds(hub, `search=${encodeURIComponent(needle(0))}`, 1);
}

/** Work on a history of `count` messages. It may give its own milliseconds, to leave out what it prepares. */
type Work = (hub: WebHub, count: number) => Promise<unknown>;

/** What need not read the whole history. */
export const LOOK_UPS: Record<string, Work> = {
  'A page': (hub, count) =>
    finds(hub, `gateway=dev&limit=10&before=old-${Math.floor((count * (1 + talk.random())) / 2)}`, 10),
  'Search, common word': (hub) =>
    finds(hub, `limit=5&search=${encodeURIComponent(wordOfRank(talk.pick([1, 2, 3])))}`, 5),
  'Search, rare word': (hub) =>
    finds(hub, `search=${encodeURIComponent(needle(Math.floor(talk.random() * NEEDLES)))}`, 1),
  'Post and delete': async ({ api }) => api.ask('DELETE', `message/${(await api.post(talk.line())).id}`),
  'Purge of 100': ({ api }) => purge(api, 100),
  '`chat-all shell`': async ({ shell }) => assert.match(await shell('history 3'), /./),
};

/** What must read all of it. Both run beside the hub. */
export const COPIES: Record<string, Work> = {
  async Export({ process: { dir } }, count) {
    await command(dir, ['export', 'all.jsonl']);
    assert.ok((await readFile(join(dir, 'all.jsonl'))).includes(`"old-${count - 1}"`));
    await rm(join(dir, 'all.jsonl'));
  },
  async Backup({ process: { dir } }, count) {
    await command(dir, ['backup', 'all.tar.gz']);
    assert.ok((await stat(join(dir, 'all.tar.gz'))).size > count * 10);
    await rm(join(dir, 'all.tar.gz'));
  },
};
