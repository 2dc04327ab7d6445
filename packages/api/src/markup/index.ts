// The markups that several bundles read: a network's own driver, and the hooks that take its format.
export { mentionedIn } from '../formatted/formatted.js';
export { type DiscordNames, readDiscord } from './discord-reader.js';
export { DISCORD_SPANS, writeDiscord } from './discord-writer.js';
export { readSlack, slackIdsIn } from './slack-reader.js';
export { escapeSlack, SLACK_SPANS, writeSlack } from './slack-writer.js';
export { emojiNamed, nameOfEmoji } from './emoji.js';
export { markdownReader } from './markdown.js';

// What a driver builds its own reader from
export { ElementReader } from './elements.js';
export { readByRules, type Rule } from './rules.js';
