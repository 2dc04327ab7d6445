import { join } from 'node:path';
import { defineComponent, warnIf } from '@chat/api';
import { tempDir, writeFiles } from '@chat/rig';
import { z } from 'zod';
import { LiveConfiguration } from '../src/config/live-configuration.js';
import { Sources } from '../src/config/sources.js';

const schema = z.object({
  server: z.string().min(1).describe('Host name'),
  port: z.int().min(1).max(65535).default(6667).describe('TCP port'),
  tls: z.boolean().default(false),
  channel: z.array(z.string().regex(/^#/, 'must start with #')).default(['#osgichat']),
  format: z.string().optional(),
  mode: z.enum(['in', 'out']).optional(),
  floodDelay: z.number().min(0).optional(),
  password: z.string().min(6).optional().meta({ writeOnly: true }),
  channels: z.record(z.string(), z.object({ room: z.string().optional() })).optional(),
});

const pattern = z.string().meta({ warnings: [warnIf(/^\/.*\/$/, 'has slashes')] });
const sensors = z.object({
  rooms: z.array(z.string().meta({ warnings: [warnIf(/^x/i, 'has an x')] })).optional(),
  outRooms: z.array(z.string()).optional(),
  token: z
    .string()
    .optional()
    .meta({ writeOnly: true, warnings: [warnIf(/^.{1,5}$/, 'is short.')] }),
  code: z.string().regex(/^\d+$/).optional(),
  label: z
    .string()
    .refine((label) => label !== 'no', 'IRC would refuse')
    .optional(),
  topics: z
    .record(
      z.string(),
      z
        .object({ room: z.string(), key: z.string(), pattern, values: z.record(z.string(), z.string()) })
        .partial(),
    )
    .optional(),
});

const component = (pid, schema, factory = true) =>
  defineComponent({ name: pid, config: { pid, schema, factory, required: pid !== 'tf.lcd' }, activate() {} });

export const bundles = [
  {
    name: 'test',
    version: '1.0.0',
    bundle: {
      components: [
        component('connector.irc', schema),
        component('mqtt', sensors),
        component('tf', z.object({ port: z.int().default(4223) }), false),
        component('tf.lcd', z.object({ room: z.string().default('main') })),
      ],
    },
  },
];

/** The configuration of a hub in a new folder, with a record of what it tells the runtime and the user. */
export async function configured(files, set = {}) {
  const dir = tempDir();
  writeFiles(dir, files);
  const file = Object.keys(files).find((name) => !name.startsWith('etc/'));
  const sources = await Sources.open({
    etc: join(dir, 'etc'),
    config: file && join(dir, file),
    set: Object.entries(set).map(([key, value]) => ({ key, value, source: '--set' })),
  });
  const applied = {};
  const calls = [];
  const warnings = [];
  const runtime = {
    configure(pid, config) {
      calls.push(pid);
      if (config) applied[pid] = config.settings ?? 'off';
      else delete applied[pid];
    },
    settled: async () => {},
  };
  const warn = (text) => warnings.push(text.replaceAll(`${dir}/`, ''));
  const configuration = new LiveConfiguration(sources, runtime, { warn, error: warn, info() {}, debug() {} });
  await configuration.declare(bundles);
  const edit = async (changed) => {
    writeFiles(dir, changed);
    await configuration.reload();
  };
  return { dir, sources, configuration, applied, calls, warnings, edit };
}
