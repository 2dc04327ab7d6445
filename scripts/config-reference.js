// Writes the tables of docs/configuration.md from the bundles' schemas, as `config:help` reads them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { z } from 'zod';
import { channelKeys, tlsKeys } from '../packages/api/dist/channel/index.js';
import { keysOf, settingInfo } from '../packages/launcher/dist/config/schema-keys.js';
import { packages, root, writeOrCheck } from './workspace.js';

const FILE = 'docs/configuration.md';
const MARK = '<!-- From here on, generated from the schemas by `pnpm reports`. -->';

const settingsOf = (schema) => keysOf(schema).map(settingInfo);

function row({ key, type, default: fallback, description = '', required, secret }) {
  const isChoice = type.startsWith('one of ');
  const notes = [required && 'required', secret && 'secret', (type === 'list' || isChoice) && type];
  const noted = notes.filter(Boolean).join(', ');
  const cells = [
    `\`${key}${fallback ? `=${fallback}` : ''}\`${noted && ` (${noted})`}`,
    description.replaceAll('<', '\\<').replaceAll('*', '\\*'),
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

function section(title, introduction, settings) {
  const table = ['| Key | Meaning |', '|-|-|', ...settings.map(row)];
  return `### ${title}\n\n${introduction}\n\n${table.join('\n')}`;
}

const code = (text) => `\`${text}\``;
const listed = (items) => new Intl.ListFormat('en-GB').format(items);

/** The key at the top that `channels.*.room` or `topics.*.room` repeats for one place. */
const repeated = (setting, settings) =>
  settings.find(
    ({ key, description }) => setting.key.endsWith(`s.*.${key}`) && description === setting.description,
  );

// What a `channel` is differs between the networks, so each of them lists that key itself.
const shared = settingsOf(z.object(channelKeys(z.string()))).filter(({ key }) => key !== 'channel');
const tls = settingsOf(z.object(tlsKeys)).filter(({ key }) => key !== 'tls');

function sectionOf(name, { pid, schema, required, factory }) {
  const all = settingsOf(schema);
  const hasAll = (keys) => keys.every(({ key }) => all.some((setting) => setting.key === key));
  const elsewhere = [shared, tls].filter(hasAll).flat();
  const twin = ({ key, description }) =>
    elsewhere.find((other) => other.key === key && other.description === description);
  const own = all.filter((setting) => !twin(setting));
  const repeats = own.filter((setting) => repeated(setting, all));
  const otherDefaults = all.filter((setting) => twin(setting) && twin(setting).default !== setting.default);
  const more = [
    hasAll(shared) && '[the shared keys](#every-chat-network)',
    hasAll(tls) && '[certificates](#certificates)',
    ...repeats.map(({ key }) => code(key)),
  ].filter(Boolean);
  const facts = [
    `[@chat/${name}](../packages/${name}/README.md) reads these${required ? '' : ' optional'} keys`,
    more.length > 0 ? `, and also ${listed(more)}.` : '.',
    ...otherDefaults.map((setting) => ` Its default is ${code(`${setting.key}=${setting.default}`)}.`),
    factory === false ? ' It takes no `~NAME`.' : '',
  ];
  return section(
    code(pid),
    facts.join(''),
    own.filter((setting) => !repeats.includes(setting)),
  );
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
  'These keys are [shared by the chat networks](networks.md#settings-that-all-networks-share), and can each stand behind `channels.NAME.`.',
  // In the order of the keys of one channel, where `actionFormat` follows the `format` that it refers to.
  shared.flatMap((nested) => shared.filter(({ key }) => nested.key === `channels.*.${key}`)),
);

const certificates = section('Certificates', 'Each of these keys takes a path, or the PEM text itself.', tls);

const [prose] = readFileSync(join(root, FILE), 'utf8').split(MARK);
const byPid = [...sections.keys()].sort().map((pid) => sections.get(pid));
const text = [prose + MARK, everyChatNetwork, certificates, ...byPid].join('\n\n');
writeOrCheck(FILE, await format(text, { ...(await resolveConfig(join(root, FILE))), parser: 'markdown' }));
