import { launch } from '@chat/launcher';

// The resolver finds the broker among the dependencies, because all three need its service.
await launch({
  name: 'my-hub',
  from: import.meta.url,
  bundles: ['@chat/shell', '@chat/irc', './dice'],
});
