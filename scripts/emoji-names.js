// Writes the table of emoji names. Usage: node scripts/emoji-names.js PATH/TO/emoji-datasource
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const read = (name) => JSON.parse(readFileSync(join(process.argv[2], name), 'utf8'));
const rows = read('emoji.json').map(({ unified, short_names }) => {
  const emoji = String.fromCodePoint(...unified.split('-').map((hex) => parseInt(hex, 16)));
  return [emoji, ...short_names].join(' ');
});
const credit = `// Made by scripts/emoji-names.js from emoji-datasource ${read('package.json').version} (https://github.com/iamcal/emoji-data), copyright Cal Henderson, MIT licence.`;
writeFileSync(
  new URL('../packages/api/data/emoji-names.txt', import.meta.url),
  `${[credit, ...rows].join('\n')}\n`,
);
