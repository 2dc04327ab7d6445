import assert from 'node:assert/strict';
import { subscribe } from 'node:diagnostics_channel';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { cleanUp } from '@chat/rig';
import type { Figure, Scale } from '../figure.js';
import { type Api, startWebHub } from '../hub.js';
import { CHAT_NETWORKS, type NetworkName, settingsOf, type Side, startSide } from '../networks.js';
import { marksIn, Talk } from '../talk.js';
import { showsAll } from '../shown.js';

/** The fakes' limits are this much shorter than the real ones, and still make the hub wait and join lines. */
const TIME_SCALE = 0.02;
/** Longer than any pause that those limits cause. */
const QUIET_MS = 1_500;
const EMOJI = ['👍', '👍', '👍', '❤️', '🎉', '🔥', '👀'];

/** After a burst, one of these calls may be made in so many seconds. */
type Limit = readonly [calls: RegExp, burst: number, seconds: number];

/** Synapse's defaults, and what the others document or tell in headers. By default, Prosody and Mattermost limit no calls. */
const LIMITS: Partial<Record<NetworkName, readonly Limit[]>> = {
  IRC: [[/^IRC line/, 4, 1.25]],
  Matrix: [[/^PUT \/_matrix.*\/(send|redact)\//, 10, 5]],
  Discord: [
    [/^POST \/api\/v10\/webhooks/, 30, 2],
    [/^POST \/api\/v10\/channels.*messages$/, 5, 1],
    [/^PATCH \/api\/v10/, 5, 1],
    [/^(PUT|DELETE) \/api\/v10.*reactions/, 1, 0.25],
  ],
  Telegram: [[/^POST \/bot.*\/(send|edit|setMessageReaction)/, 20, 3]],
  Slack: [
    [/^POST \/api\/chat.postMessage/, 5, 1],
    [/^POST \/api\/chat.update/, 5, 1.2],
    [/^POST \/api\/reactions.(add|remove)/, 5, 1.2],
  ],
};

/** The calls that the fakes have accepted. */
const calls: string[] = [];
subscribe('http.server.response.finish', (event) => {
  const { request, response } = event as { request: IncomingMessage; response: ServerResponse };
  if (response.statusCode < 300) calls.push(`${request.method} ${request.url}`);
});

/** Posts messages, of which `share` each are replies, edits and reactions to one of the last twenty. Gives the marks that must show. */
async function converse(api: Api, count: number, share: number): Promise<string[]> {
  const talk = new Talk();
  const said: { id: string; text: string }[] = [];
  for (let made = 0; made < count; made++) {
    const [kind, text, username] = [talk.random() / share, talk.line(), talk.name()];
    const earlier = said.length > 0 ? talk.pick(said.slice(-20)) : undefined;
    const reaction = `reactions/${encodeURIComponent(talk.pick(EMOJI))}?username=${encodeURIComponent(username)}`;
    if (!earlier || kind >= 2) {
      const { id } = await api.post(text, { username, parent_id: kind < 3 ? earlier?.id : undefined });
      said.push({ id, text });
    } else if (kind >= 1) await api.ask('PUT', `message/${earlier.id}/${reaction}`);
    else await api.ask('PATCH', `message/${earlier.id}`, { text: (earlier.text = text) });
  }
  return said.flatMap(({ text }) => marksIn(text));
}

/** Lets a backlog build up while the channels are stopped. Gives the seconds that its calls take at each one's real limits. */
async function catchUp(count: number, share: number): Promise<Map<NetworkName, number>> {
  const names = CHAT_NETWORKS.filter((name) => name in LIMITS);
  const sides = await Promise.all(names.map((name) => startSide(name, TIME_SCALE)));
  const { api, shell } = await startWebHub(settingsOf(...sides));
  const toAll = (order: string): Promise<string> =>
    shell(...names.map((name) => `${order} ${name.toLowerCase()}`));
  await toAll('stop');
  const marks = await converse(api, count, share);
  calls.length = 0;
  await toAll('start');
  // IRC shows an edit as a further line, so there the order is another.
  for (const side of sides) await showsAll(side, marks, side.pid !== 'connector.irc' || share === 0);
  const limited = (): number => calls.filter((call) => !/sync|getUpdates|history/.test(call)).length;
  for (let before; before !== limited(); await sleep(count < 100 ? 0 : QUIET_MS)) before = limited();
  calls.push(...(await postsOf(sides[names.indexOf('IRC')])).map(() => 'IRC line'));
  await cleanUp();
  return new Map(names.map((name) => [name, secondsFor(LIMITS[name] ?? [])]));
}

async function postsOf(side: Side | undefined): Promise<readonly unknown[]> {
  return (await side?.network?.posts()) ?? [];
}

/** As if no two limits ran out side by side, which errs against the hub. */
function secondsFor(limits: readonly Limit[]): number {
  const counts = limits.map(([pattern]) => calls.filter((call) => pattern.test(call)).length);
  assert.ok(counts.some(Boolean), 'the calls are counted');
  return limits.reduce(
    (sum, [, burst, seconds], index) => sum + Math.max(0, (counts[index] ?? 0) - burst) * seconds,
    0,
  );
}

/** Real limits would take an hour, so this counts calls and works out their time. */
export async function measure({ of }: Scale): Promise<Figure[]> {
  const [plain, mixed] = [await catchUp(of(1_000), 0), await catchUp(of(1_000), 0.1)];
  return [...mixed].map(([work, ours]) => ({
    work,
    unit: ' s',
    ours,
    baseline: plain.get(work) ?? NaN,
    target: { atMost: 2 },
  }));
}
