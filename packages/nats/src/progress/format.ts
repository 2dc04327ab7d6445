import { z } from 'zod';

const whole = z.int().min(0);

/** An entry's sequence number, and the time that the server stamped on it. Numbers can be used again; the pair is not. */
const mark = z.object({ sequence: whole.default(0), time: whole.max(8.64e15) });

/** How far a node has read and written the stream that was made at `created`. */
const progress = z.object({
  created: z.string(),
  /** For each subject filter: the last entry that was dealt with, and the time of the last that was read. */
  positions: z.record(z.string(), mark),
  /** Entries that the stream is known to have had, oldest first. Empty in a record of version 1.0. */
  trail: z.array(mark).default([]),
  /** The sequence number of this node's newest entry. */
  published: whole.default(0),
  invalid: z.int(),
  missed: z.int(),
});

/** Progress that is safe to start from. `revision` grows with each change. */
export const checkpoint = z.object({ progress, revision: whole.default(0) });

/**
 * What NATS keeps for a node. `run` is new each time the hub starts. `storedRevision` is the newest revision that the
 * hub has also written into its own data.
 */
export const nodeRecord = checkpoint.extend({ run: z.uuid(), storedRevision: whole.default(0) });

export type Mark = z.output<typeof mark>;
export type Progress = z.output<typeof progress>;
export type Checkpoint = z.output<typeof checkpoint>;
export type NodeRecord = z.output<typeof nodeRecord>;
