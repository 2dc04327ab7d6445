import type { BrokerStatus } from './broker.js';
import type { BrokenBundle } from './hub.js';
import { defineService } from './service.js';

/** Something that the operator should know. */
export interface Problem {
  /** What it is about: an endpoint, a component, a PID or a file. It stays the same while the words change. */
  readonly subject: string;
  /** Whole sentences: the cause and the fix. */
  readonly text: string;
  /** A `fault` shuts people out or stops a part. With a `hint`, all that is configured still works. */
  readonly level: 'fault' | 'hint';
}

/** Tells of what is wrong inside a bundle that runs. Provide one, and every view of the hub's status shows it. */
export interface ProblemSource {
  problems(): readonly Problem[];
}

export const ProblemSource = defineService<ProblemSource>('ProblemSource');

/** How the hub is doing at one moment. No text in it holds a secret. */
export interface StatusReport {
  /** The most urgent first. All that is configured works if none is a `fault`. */
  readonly problems: readonly Problem[];
  /** Undefined while the broker is not running. */
  readonly delivery: BrokerStatus | undefined;
  readonly brokenBundles: readonly BrokenBundle[];
  /** The components that nobody has asked for, by name. That they do not run is no problem. */
  readonly unused: readonly string[];
}

/** The host's one answer to "what is wrong?". */
export interface Status {
  report(): StatusReport;
}

export const Status = defineService<Status>('Status');
