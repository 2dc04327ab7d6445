import type { LogLevel } from '@chat/api';

/** The levels as winston ranks them: the lower, the more urgent. */
export const LEVELS: Readonly<Record<LogLevel, number>> = { error: 0, warn: 1, info: 2, debug: 3 };

/** How an entry is written: as a line for people, or as one JSON object on a line. */
export const LOG_FORMATS = ['text', 'json'] as const;
export type LogFormat = (typeof LOG_FORMATS)[number];
