// Writes the tables of docs/configuration.md from the bundles' schemas, as `config:help` reads them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { z } from 'zod';
import { channelKeys } from '../packages/api/dist/channel/index.js';
import { keysOf, settingInfo } from '../packages/launcher/dist/config/schema-keys.js';
import { packages, root, writeOrCheck } from './workspace.js';

const FILE = 'docs/configuration.md';
const MARK = '<!-- From here on, generated from the schemas by `pnpm reports`. -->';

const settingsOf = (schema) => keysOf(schema).map(settingInfo);

function row({ key, type, default: fallback, description = '', required, secret }) {
  const cells = [
    `\`${key}\``,
    secret ? `${type}, secret` : type,
    required ? 'required' : fallback ? `\`${fallback}\`` : '',
    description.replaceAll('<', '\\<').replaceAll('*', '\\*'),
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

function section(title, facts, settings) {
  const table = ['| Key | Type | Default | Meaning |', '|-|-|-|-|', ...settings.map(row)];
  return `### ${title}\n\n${facts.filter(Boolean).join('\n')}\n\n${table.join('\n')}`;
}

// What a `channel` is differs between the networks, so each of them lists that key itself.
const shared = settingsOf(z.object(channelKeys(z.string()))).filter(({ key }) => key !== 'channel');
const sharedRows = new Set(shared.map(row));

function sectionOf(name, { pid, schema, required, factory }) {
  const settings = settingsOf(schema);
  const isChatNetwork = shared.every(({ key }) => settings.some((setting) => setting.key === key));
  const facts = [
    `[@chat/${name}](../packages/${name}/README.md) reads these keys.`,
    required ? `It is off until \`${pid}\` is configured.` : 'All of them are optional.',
    factory !== false && `Each \`${pid}~NAME\` is one more instance.`,
    isChatNetwork && 'It also takes [the keys of every chat network](#every-chat-network).',
  ];
  const own = settings.filter((setting) => !(isChatNetwork && sharedRows.has(row(setting))));
  return section(`\`${pid}\``, facts, own);
}

const sections = new Map();
for (const { name, folder } of packages) {
  const { default: bundle } = await import(pathToFileURL(join(folder, 'dist/index.js')).href);
  for (const { config } of bundle?.components ?? []) {
    if (config) sections.set(config.pid, sectionOf(name, config));
  }
}

const everyChatNetwork = section(
  'Every chat network',
  [
    'Each [chat network](networks.md) takes these keys. They apply to all of its channels, and `channels.NAME.KEY`, as in',
    "`channels.#dev.room`, sets one for a single channel. A network's own table repeats a key only where it differs.",
  ],
  // In the order of the keys of one channel, where `actionFormat` follows the `format` that it refers to.
  shared.flatMap((nested) => shared.filter(({ key }) => nested.key === `channels.*.${key}`)),
);

const [prose] = readFileSync(join(root, FILE), 'utf8').split(MARK);
const byPid = [...sections.keys()].sort().map((pid) => sections.get(pid));
const text = [prose + MARK, everyChatNetwork, ...byPid].join('\n\n');
writeOrCheck(FILE, await format(text, { ...(await resolveConfig(join(root, FILE))), parser: 'markdown' }));
