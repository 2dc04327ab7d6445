import { emojiNamed, nameOfEmoji } from '@chat/api/markup';

/** Mattermost has Slack's names, but spells out the skin tones that Slack numbers from 2. */
const TONES = ['light', 'medium_light', 'medium', 'medium_dark', 'dark'];
const TONED = new RegExp(`_(${TONES.join('|')})_skin_tone$`);

/** The emoji of a name. A server's own stays `:named:`. */
export function emojiOf(name: string): string {
  return (
    emojiNamed(name.replace(TONED, (_, tone: string) => `::skin-tone-${TONES.indexOf(tone) + 2}`)) ??
    `:${name}:`
  );
}

/** Mattermost's name for an emoji, without colons. */
export function nameOf(emoji: string): string | undefined {
  return nameOfEmoji(emoji)?.replace(
    /::skin-tone-(\d)/,
    (_, tone) => `_${TONES[Number(tone) - 2] ?? ''}_skin_tone`,
  );
}
