// The component model
export { atLeastOne, defineService, many, one, optional } from './service.js';
export type { Cardinality, Many, Optional, Reference, Service, Undo } from './service.js';
export * from './component.js';
export * from './bundle.js';
export * from './kept-data.js';
export * from './schema.js';
export { createMask, isPem, MASK, type Mask, maskedMessage, secretsIn } from './secrets.js';
export * from './logger.js';
export * from './error.js';

// Messages and their delivery
export * from './message.js';
export * from './copies.js';
export * from './attachment.js';
export { captionOf, fileSize, formattedOf, hasSpoiler, shortForm } from './short-form.js';
export * from './listener.js';
export * from './filter.js';
export * from './holder.js';
export * from './author.js';
export * from './moderation.js';
export * from './trace.js';
export * from './members.js';
export * from './broker.js';
export * from './journal.js';
export * from './unread.js';
export * from './archive.js';
export * from './endpoint-store.js';

// Formatted text
export * from './formatted/formatted.js';
export * from './formatted/nest.js';
export * from './formatted/edit.js';
export * from './formatted/plain.js';
export { aroundWords, eachLine, onOwnLines, render, type RenderTable, type Run } from './formatted/render.js';
export * from './formatted/builder.js';

// What channels share
export * from './channel.js';
export { createHealth, EndpointHealth, type Health, type HealthReporter } from './health.js';
export * from './screen.js';
export * from './problems.js';
export * from './status.js';
export * from './reconnect.js';
export { clockTime, didYouMean, plainText } from './text.js';
export * from './clock.js';
export * from './serial-queue.js';
export * from './near-misses.js';
export * from './command.js';

// The services of the host
export * from './hub.js';
export * from './admin.js';
export * from './configuration.js';
