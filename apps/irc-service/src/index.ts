import type { RunDefinition } from '@chat/launcher';

/** IRC alone, joined to other hubs through NATS. */
const definition: RunDefinition = {
  name: 'chat-irc',
  from: import.meta.url,
  bundles: [
    '@chat/shell',
    '@chat/irc',
    '@chat/nats',
    '@chat/journal',
    '@chat/backup',
    '@chat/moderation',
    '@chat/alerts',
  ],
  headless: true,
};

export default definition;
