import type { RunDefinition } from '@chat/launcher';

/** The shell and the Tinkerforge devices, joined to other hubs through NATS. */
const definition: RunDefinition = {
  name: 'chat-display',
  from: import.meta.url,
  bundles: [
    '@chat/shell',
    '@chat/tinkerforge',
    '@chat/nats',
    '@chat/journal',
    '@chat/backup',
    '@chat/moderation',
    '@chat/alerts',
  ],
};

export default definition;
