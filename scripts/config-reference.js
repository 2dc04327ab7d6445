// Writes the tables of docs/configuration.md from the bundles' schemas, as `config:help` reads them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { keysOf, settingInfo } from '../packages/launcher/dist/config/schema-keys.js';
import { packages, root, writeOrCheck } from './workspace.js';

const FILE = 'docs/configuration.md';
const MARK = '<!-- From here on, generated from the schemas by `pnpm reports`. -->';

function row({ key, type, default: fallback, description = '', required, secret }) {
  const cells = [
    `\`${key}\``,
    secret ? `${type}, secret` : type,
    required ? 'required' : fallback ? `\`${fallback}\`` : '',
    description.replaceAll('<', '\\<').replaceAll('*', '\\*'),
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

const sections = new Map();
for (const { name, folder } of packages) {
  const { default: bundle } = await import(pathToFileURL(join(folder, 'dist/index.js')).href);
  for (const { pid, schema, required, factory } of bundle?.components?.flatMap(
    ({ config }) => config ?? [],
  ) ?? []) {
    const facts = [
      `Read by [@chat/${name}](../packages/${name}/README.md).`,
      required ? 'Off until configured.' : 'Needs no configuration.',
      factory === false ? '' : `Each \`${pid}~NAME\` is one more instance.`,
    ];
    const table = [
      '| Key | Type | Default | Meaning |',
      '|-|-|-|-|',
      ...keysOf(schema).map(settingInfo).map(row),
    ];
    sections.set(pid, `### \`${pid}\`\n\n${facts.join(' ')}\n\n${table.join('\n')}`);
  }
}

const [prose] = readFileSync(join(root, FILE), 'utf8').split(MARK);
const text = [prose + MARK, ...[...sections.keys()].sort().map((pid) => sections.get(pid))].join('\n\n');
writeOrCheck(FILE, await format(text, { ...(await resolveConfig(join(root, FILE))), parser: 'markdown' }));
