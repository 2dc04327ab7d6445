import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { describeWith, HubProcess, startNats } from '@chat/rig';
import { startAllNetworks, untilUp } from '@chat/rig/all-networks';
import { until } from '@chat/testkit';
import { seeded } from '../soak/src/seeded.js';

const SEED = Number(process.env.CHAT_SEED ?? 24);
const STEPS = 120;
const PATIENCE_MS = 90_000;
/** IRC cannot take a line back, and Telegram tells no bot of a deletion. */
const TAKE_BACK = ['xmpp', 'matrix', 'discord', 'telegram', 'slack', 'mattermost'];
const SOURCES = [...TAKE_BACK, 'irc', 'far hub'];
const DELETE_THEMSELVES = ['xmpp', 'matrix', 'discord', 'slack', 'mattermost', 'far hub'];

function bytesBelow(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'latin1')).join('\n');
}

/** All networks on one hub, and a second hub behind NATS. */
async function startWorld() {
  const [{ sides, startHub }, nats] = await Promise.all([startAllNetworks(), startNats()]);
  const link = (node) => ({ 'etc/nats.cfg': `servers=127.0.0.1:${nats.port}\nnode=${node}` });
  const far = new HubProcess({ args: ['--no-sandbox'], files: link('far') });
  const world = { sides, nats, far, hub: await startHub() };
  world.hub.write(link('near'));
  for (const hub of [world.hub, far])
    await until(async () => expect(await hub.run('status --all')).toMatch(/^nats:\S+ +up/m));
  return world;
}

/** A post on Telegram whose answer is cut off cannot be found again. A stop waits for that answer, and begins no other post. */
async function stopTelegram({ hub }) {
  expect(await hub.run('stop telegram')).toContain('Stopped');
}

describeWith(['ngircd', 'prosody', 'nats-server'], 'deleting, across all networks and two hubs', () => {
  test('leaves no trace, through outages, rate limits, a stopped journal and kill -9, and loses nothing else', async () => {
    const random = seeded(SEED);
    const pick = (list) => list[Math.floor(random() * list.length)];
    const world = await startWorld();
    const { sides, nats, far } = world;
    const said = [];
    const live = (sources) => said.filter(({ from, isDeleted }) => !isDeleted && sources.includes(from));
    const away = new Set();
    const ends = [];
    const during = (steps, end) => ends.push({ at: steps, end });
    let hasJournal = true;

    async function say(extras = () => ({}), from = pick(SOURCES)) {
      const marker = `mark${said.length}x`;
      const entry = { from, marker };
      if (from === 'far hub') {
        const lines = await far.run(`send ${marker} said\nhistory 50 --long`);
        entry.id = new RegExp(`${marker} said\\n {2}(\\S+)`).exec(lines)[1];
      } else if (from === 'irc') {
        // ngircd keeps nothing for a hub that is away.
        await untilUp(world.hub, ['irc']);
        const before = world.hub.stdout.length;
        await sides.irc.network.post(`${marker} said`);
        await world.hub.shows(marker, before);
      } else {
        const more = await extras(from, marker);
        entry.replyTo = more.replyTo;
        entry.id = await sides[from].network.post(`${marker} said`, more);
      }
      said.push(entry);
    }

    const actions = {
      say: () => say(),
      attach: () =>
        say(
          (_, marker) => ({
            file: {
              name: `${marker}.png`,
              type: 'image/png',
              bytes: Buffer.from(`\x89PNG ${marker}`, 'latin1'),
            },
          }),
          pick(TAKE_BACK),
        ),
      quote: () =>
        say(
          async (from) => ({
            replyTo: pick([...(await sides[from].network.posts()), ...live([from])].slice(-6))?.id,
          }),
          pick(TAKE_BACK),
        ),
      async edit() {
        const entry = pick(live(TAKE_BACK));
        await sides[entry?.from]?.network.edit(
          entry.id,
          `${entry.marker} edited ${Math.floor(random() * 1000)}`,
        );
      },
      async delete() {
        const entry = pick(live(DELETE_THEMSELVES).slice(-8));
        if (!entry) return;
        // Mattermost would delete the whole thread with it.
        const near =
          entry.from === 'mattermost' ? [...said, ...(await sides.mattermost.network.posts())] : [];
        if (near.some(({ replyTo }) => replyTo === entry.id)) return;
        entry.isDeleted = true;
        await (entry.from === 'far hub'
          ? far.run(`delete ${entry.id}`)
          : sides[entry.from].network.remove(entry.id));
      },
    };
    const faults = {
      async outage(step) {
        const name = pick(TAKE_BACK.filter((one) => !away.has(one)));
        if (name === 'telegram') await stopTelegram(world);
        away.add(name);
        await sides[name].goAway();
        if (name === 'telegram') await world.hub.run('start telegram');
        during(step + 12, () => away.delete(name) && sides[name].comeBack());
      },
      limit: () => Promise.all(TAKE_BACK.map((name) => sides[name].network.limitRate?.())),
      async journal(step) {
        if (!hasJournal) return;
        hasJournal = false;
        await world.hub.run('stop journal');
        during(step + 6, async () => {
          hasJournal = true;
          await world.hub.run('start journal');
        });
      },
      async kill() {
        await stopTelegram(world);
        await world.hub.kill('SIGKILL');
        world.hub = new HubProcess({ args: ['--no-sandbox'], dir: world.hub.dir });
      },
    };

    const kinds = Object.values(faults);
    for (let step = 0; step < STEPS; step++) {
      for (const { end } of ends.filter(({ at }) => at === step)) await end();
      // A stopped journal is over before the kill, as what only memory has does not outlast one.
      if (step % 10 === 5 && step < STEPS - 12) await kinds[Math.floor(step / 10) % kinds.length](step);
      await actions[pick(['say', 'say', 'attach', 'quote', 'quote', 'edit', 'delete', 'delete', 'delete'])]();
    }

    const deleted = said.filter(({ isDeleted }) => isDeleted);
    const tracesIn = (text) =>
      deleted.filter(({ marker }) => text.includes(marker)).map(({ from, marker }) => `${marker} of ${from}`);
    const missingIn = (text, place) =>
      live(SOURCES)
        .filter(({ from, marker }) => from !== place && !text.includes(marker))
        .map(({ from, marker }) => `${marker} of ${from}`);
    const postsOn = async (name) =>
      (await sides[name].network.posts())
        .map(({ text, file }) => `${text} ${file?.name} ${Buffer.from(file?.bytes ?? '')}`)
        .join('\n');
    expect(deleted.length).toBeGreaterThan(STEPS / 8);

    await until(async () => {
      const found = {};
      for (const name of [...TAKE_BACK, 'irc']) {
        const posts = await postsOn(name);
        found[`missing on ${name}`] = missingIn(posts, name);
        if (name === 'irc') continue;
        found[`posts on ${name}`] = tracesIn(posts);
        // Also the earlier versions that the network still serves. XMPP's archive keeps what is retracted.
        const versions =
          name === 'matrix'
            ? JSON.stringify(sides.matrix.rooms.stream)
            : (sides[name].network.everything?.() ?? '');
        found[`versions on ${name}`] = tracesIn(versions).filter((trace) => !trace.endsWith(name));
      }
      found['missing in the far hub'] = missingIn(await far.run('history 1000'));
      found['near folder'] = tracesIn(bytesBelow(join(world.hub.dir, 'data')));
      found['far folder'] = tracesIn(bytesBelow(join(far.dir, 'data')));
      found.NATS = tracesIn(bytesBelow(nats.store));
      const links = (await postsOn('irc')).match(/http:\/\/127\.0\.0\.1:\d+\/\S+/g);
      found.links = tracesIn(
        (await Promise.all(links.map(async (link) => (await fetch(link)).text()))).join(),
      );
      expect(Object.entries(found).filter(([, list]) => list.length > 0)).toEqual([]);
    }, PATIENCE_MS);
  }, 300_000);
});
