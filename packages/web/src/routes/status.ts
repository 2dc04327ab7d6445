import type { WebSocket } from '@fastify/websocket';
import { z } from 'zod';
import type { Host } from '../host.js';
import type { Parts } from '../parts.js';
import { BEAT_MS } from '../reading/followers.js';
import { renderMetrics } from '../status/metrics.js';
import { outagesOf } from '../status/outages.js';
import { describeSystem, said } from '../status/system.js';
import { type App, READERS } from './schemas.js';

/** Counts and health send no event, so they are looked at this often while somebody watches. */
const LOOK_MS = 500;
/** Starting or stopping a bundle is many changes, which are shown as one. */
const GATHER_MS = 20;

const Endpoint = z.object({
  id: z.string(),
  state: z.enum(['connecting', 'up', 'down', 'away']),
  reason: z.string().optional(),
  rooms: z.array(z.string()).readonly().optional().describe('Absent if it listens to all.'),
  durable: z.boolean(),
  accepted: z.int().describe('The sum of the next four.'),
  delivered: z.int(),
  waiting: z.int(),
  refused: z.int(),
  skipped: z.int(),
  lastRefusal: z.string().optional(),
  dropped: z.int().optional().describe('What came in and could not be relayed. Absent while 0.'),
});
const BrokenBundle = z.object({ name: z.string(), problem: z.string() });
const Journal = z.object({ state: z.enum(['storing', 'absent', 'failing']), reason: z.string().optional() });

const Status = z.object({
  ok: z.boolean(),
  problems: z.array(z.string()).describe('Why it is not ok, in words.'),
  hints: z.array(z.string()).describe('What else the operator should know.'),
  abandoned: z.int().optional().describe('Messages that waited for endpoints that are gone. Absent while 0.'),
  brokenBundles: z.array(BrokenBundle).readonly().describe('Those whose latest code is not in use.'),
  endpoints: z.array(Endpoint).describe('Counted since the broker started.'),
  journal: Journal.optional().describe('Absent while the broker is not running.'),
});

const status = {
  summary: 'Whether everything that is configured works, with the health and counts of each endpoint.',
  response: {
    200: Status.describe('All is well.'),
    503: Status.describe('Something is not; "problems" says what.'),
  },
};

const metrics = {
  summary: 'The same for Prometheus.',
  produces: ['text/plain'],
  response: { 200: z.string().describe("Prometheus's text format.") },
};

/** How the hub is doing. */
export function statusRoutes(app: App, { host, streams }: Parts): void {
  app.get('/api/status', { schema: status }, (_, reply) => {
    const system = describeSystem(host);
    const [problems, hints] = [said(system, 'fault'), said(system, 'hint')];
    const ok = problems.length === 0;
    const endpoints = system.endpoints.map((each) => ({ ...each, dropped: each.dropped || undefined }));
    reply.code(ok ? 200 : 503);
    return { ...system, ok, problems, hints, endpoints, abandoned: system.abandoned || undefined };
  });

  app.get('/metrics', { schema: metrics }, (_, reply) => {
    reply.type('text/plain; version=0.0.4; charset=utf-8');
    return renderMetrics(describeSystem(host), streams.size);
  });

  // For the page alone, and so not under /api.
  app.get('/page/system', { websocket: true }, (socket) =>
    keepShowing(socket, host, () => ({
      ...describeSystem(host),
      screens: host.screens?.current.map((screen) => ({ name: screen.name, rows: screen.rows() })) ?? [],
    })),
  );

  const outagesFor = outagesOf(host);
  app.get('/page/outages', { websocket: true, config: READERS }, (socket, { caller }) =>
    keepShowing(socket, host, () => outagesFor(caller)),
  );
}

/** Sends the whole state whenever it differs, and now and then as a sign of life. One frame is under way at most. */
function keepShowing(socket: WebSocket, host: Host, state: () => unknown): void {
  let shown = { json: '', at: 0 };
  let gathering: NodeJS.Timeout | undefined;
  const show = async (): Promise<void> => {
    const json = socket.bufferedAmount > 0 ? undefined : JSON.stringify(await state());
    gathering = undefined;
    if (!json || (json === shown.json && performance.now() - shown.at < BEAT_MS)) return;
    shown = { json, at: performance.now() };
    socket.send(json);
  };
  const soon = (): void => void (gathering ??= setTimeout(() => void show(), GATHER_MS));
  const looking = setInterval(soon, LOOK_MS);
  const unwatch = host.components?.watch(soon);
  socket.once('close', () => {
    unwatch?.();
    clearInterval(looking);
    clearTimeout(gathering);
  });
  soon();
}
