import { readFileSync } from 'node:fs';
import type { Rule } from './rules.js';

/** Slack's `skin-tone-2` to `skin-tone-6`. */
const TONES = ['🏻', '🏼', '🏽', '🏾', '🏿'];
/** Networks differ in whether they write the selector that asks for a picture. */
const TRIMMINGS = /\ufe0f|\p{Emoji_Modifier}/gu;

/** Reads `:tada:`. */
export const EMOJI: Rule = {
  open: /(?<!\w):([\w+-]+(?:::skin-tone-[2-6])?):/y,
  content: ({ inner }) => emojiNamed(inner),
};

let table: { emoji: Map<string, string>; names: Map<string, string> } | undefined;

/** Each row has an emoji and then its names, the usual one first. */
function load(): NonNullable<typeof table> {
  const file = readFileSync(new URL('../../data/emoji-names.txt', import.meta.url), 'utf8');
  const [, ...lines] = file.trim().split(/\r?\n/);
  const rows = lines.map((line) => line.split(' '));
  return {
    emoji: new Map(rows.flatMap(([emoji = '', ...names]) => names.map((name) => [name, emoji]))),
    names: new Map(rows.map(([emoji = '', name = '']) => [emoji.replace(TRIMMINGS, ''), name])),
  };
}

/** The emoji that Slack calls `tada`, or `+1::skin-tone-4`. Undefined for a workspace's own. */
export function emojiNamed(name: string): string | undefined {
  const [base = '', tone] = name.split('::skin-tone-');
  const emoji = (table ??= load()).emoji.get(base);
  const modifier = TONES[Number(tone) - 2];
  return modifier ? emoji?.replace(/(\p{Emoji_Modifier_Base})\ufe0f?/u, `$1${modifier}`) : emoji;
}

/** Slack's name for an emoji, without colons around it. */
export function nameOfEmoji(emoji: string): string | undefined {
  const bare = emoji.replace(TRIMMINGS, '');
  const name = bare === '' ? undefined : (table ??= load()).names.get(bare);
  const tone = TONES.findIndex((modifier) => emoji.includes(modifier));
  return name && tone >= 0 ? `${name}::skin-tone-${tone + 2}` : name;
}
