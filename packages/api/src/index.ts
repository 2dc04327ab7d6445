// The component model
export { atLeastOne, defineService, many, one, optional } from './service.js';
export type { Cardinality, Many, Optional, Reference, Service, Undo } from './service.js';
export { defineComponent } from './component.js';
export type { Component, ComponentContext, ConfigDeclaration, Injected, Provide } from './component.js';
export { defineBundle } from './bundle.js';
export type { Bundle, Subcommand, SubcommandContext } from './bundle.js';
export type { KeptData, Restoring } from './kept-data.js';
export { parseSettings, warnIf } from './schema.js';
export type { Schema, SchemaIssue, SettingWarning } from './schema.js';
export { createMask, isPem, MASK, maskBySchema, maskedLog, maskedMessage, secretsIn } from './secrets.js';
export type { Mask } from './secrets.js';
export type { Logger, LogLevel } from './logger.js';
export { ChatError, describeError, errorCode } from './error.js';

// Messages and their delivery
export { createMessage, MESSAGE_LIMITS, newMessageId } from './message.js';
export type { ChatMessage, MessageDraft, MessageKind, Origin } from './message.js';
export { watchCopies } from './copies.js';
export { ChatFiles, FileHost } from './attachment.js';
export type { Attachment, FileContent } from './attachment.js';
export { captionOf, fileSize, formattedOf, hasSpoiler, quotationOf, shortForm } from './short-form.js';
export { ChatListener } from './listener.js';
export type { ListenerProperties } from './listener.js';
export { ChatFilter } from './filter.js';
export { MessageHolder, remainsOf } from './holder.js';
export type { Deletion } from './holder.js';
export { authorOf } from './author.js';
export { ChatModeration } from './moderation.js';
export type { ModerationReport } from './moderation.js';
export { ChatTrace } from './trace.js';
export type { DroppedLine, Heading } from './trace.js';
export { MemberSource, membersOf } from './members.js';
export type { Member, MemberList } from './members.js';
export { ChatBroker, submitTo } from './broker.js';
export type { BrokerStatus, EndpointStatus, Receipt, SubmitOptions } from './broker.js';
export { ChatHistory, ChatJournal } from './journal.js';
export type {
  CurrentMessage,
  Cursor,
  HistoryQuery,
  JournalRange,
  Reaction,
  StoredMessage,
} from './journal.js';
export { hasName } from './unread.js';
export type { Unread, UnreadQuery } from './unread.js';
export { ChatArchive } from './archive.js';
export { CONFIGURED, EndpointStore } from './endpoint-store.js';
export type { MessageLink } from './endpoint-store.js';

// Formatted text
export {
  asFormatted,
  isCode,
  isLanguage,
  isSafeLink,
  mentionedIn,
  SPAN_TYPES,
} from './formatted/formatted.js';
export type { Formatted, Mark, Span, SpanType } from './formatted/formatted.js';
export { nested } from './formatted/nest.js';
export {
  cleanFormatted,
  joinFormatted,
  replaceFormatted,
  sliceFormatted,
  trimFormatted,
} from './formatted/edit.js';
export type { Replacement } from './formatted/edit.js';
export { CONCEALED, concealed, keepOnly, plainOf, showsAddress } from './formatted/plain.js';
export { aroundWords, eachLine, fold, onOwnLines, render } from './formatted/render.js';
export type { RenderTable, Run } from './formatted/render.js';
export { FormattedBuilder, marked } from './formatted/builder.js';

// What channels share
export { provideEndpoint, routeTo } from './channel.js';
export type { Channel, Endpoint, Send } from './channel.js';
export { createHealth, EndpointHealth } from './health.js';
export type { Health, HealthReporter } from './health.js';
export { Screen } from './screen.js';
export { ProblemSource, Status } from './problems.js';
export type { Problem, StatusReport } from './problems.js';
export { createStatus } from './status.js';
export { backoffDelay, keepConnected } from './reconnect.js';
export type { Backoff } from './reconnect.js';
export { clockTime, didYouMean, plainText } from './text.js';
export { addClockSteps, ageOf, clockSteps } from './clock.js';
export type { ClockStep } from './clock.js';
export { SerialQueue } from './serial-queue.js';
export { nearMisses } from './near-misses.js';
export { Command, Terminal } from './command.js';
export type { Caller } from './command.js';

// The services of the host
export { Hub, Log } from './hub.js';
export type { BrokenBundle, LogEntry } from './hub.js';
export { Bundles, Components } from './admin.js';
export type { BundleInfo, ComponentInfo, ComponentState, ServiceInfo } from './admin.js';
export { Configuration } from './configuration.js';
export type { ConfigurationInfo, SettingInfo, Settings } from './configuration.js';
