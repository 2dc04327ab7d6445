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
