/** From least to most talkative. */
export type LogLevel = 'error' | 'warn' | 'info' | 'debug';

/** Writes to the hub's log; `error` and `warn` also reach the console. Node's `console` fits. */
export type Logger = Readonly<Record<LogLevel, (text: string) => void>>;
