import type { RunDefinition } from '@chat/launcher';

/** Every channel in one process. Each is idle until it is configured; the resolver adds the broker. */
const definition: RunDefinition = {
  name: 'chat-all',
  from: import.meta.url,
  bundles: [
    '@chat/shell',
    '@chat/irc',
    '@chat/tinkerforge',
    '@chat/web',
    '@chat/mqtt',
    '@chat/nats',
    '@chat/xmpp',
    '@chat/files',
    '@chat/matrix',
    '@chat/telegram',
    '@chat/slack',
    '@chat/mattermost',
    '@chat/discord',
    '@chat/hubot',
    '@chat/matterbridge',
    '@chat/journal',
    '@chat/backup',
    '@chat/moderation',
    '@chat/alerts',
  ],
  sandbox: '@chat/sandbox',
};

export default definition;
