import { z } from 'zod';

/** The last entry that a node has dealt with. Without `sequence`, the stream was replaced and `time` counts. */
const position = z.object({ sequence: z.int().min(0).optional(), time: z.int().min(0).max(8.64e15) });

const counts = { invalid: z.int(), missed: z.int() };

/** How far a node has read the stream that was made at `created`: a position for each subject filter. */
const progress = z.object({ created: z.string(), positions: z.record(z.string(), position), ...counts });

/** What NATS keeps for a node. `run` is new each time the hub starts. */
export const nodeRecord = z.object({ run: z.uuid(), progress });

/** What a running hub answers to a ping. */
export const nodeStatus = z.object({
  rooms: z.array(z.string()).optional(),
  endpoints: z.array(
    z.object({
      id: z.string(),
      state: z.string(),
      reason: z.string().optional(),
      waiting: z.int().optional(),
    }),
  ),
});

export type Position = z.output<typeof position>;
export type Progress = z.output<typeof progress>;
export type NodeRecord = z.output<typeof nodeRecord>;
export type NodeStatus = z.output<typeof nodeStatus>;

/** One hub, as `nodes` shows it. */
export interface NodeInfo {
  readonly name: string;
  readonly isSelf: boolean;
  /** When it last wrote its record. */
  readonly seen: Date;
  readonly progress: Progress | undefined;
  /** Undefined if it does not answer. */
  readonly status: NodeStatus | undefined;
}
