import { ChatError, SerialQueue } from '@chat/api';
import { type Msg, RequestError, TimeoutError } from '@nats-io/transport-node';
import type { Session } from '../context.js';
import { lastEntry } from '../jetstream/scan.js';
import { parseJson } from '../wire.js';
import { type NodeRecord, nodeRecord } from './format.js';

/** Even an idle node writes its record so often, and thereby learns if it has lost its name. */
const RENEW_MS = 10_000;
const PING_MS = 2_000;
const MOST_LISTED = 1_000;

/** A node's record as NATS has it, and when it was written. One that is unreadable has no `record`. */
interface Stored {
  readonly name: string;
  readonly seq: number;
  readonly seen: Date;
  readonly record: NodeRecord | undefined;
}

/**
 * A node's record says which run of a hub holds the name, and how far it has read. This makes sure that no live hub has
 * the name. Each write then names the one that it replaces, so of two hubs with one name only one can write.
 */
export async function claimRecord(
  session: Session,
): Promise<{ found: NodeRecord | undefined; write(content: Omit<NodeRecord, 'run'>): Promise<void> }> {
  const { manager, subjects, node, run } = session;
  const { seq, record: found } = (await readRecord(session, node)) ?? {};
  if (seq && !found) {
    const advice = `purge the subject ${subjects.record(node)}, or set another node`;
    throw new ChatError('NATS_STREAM', `the record of the node ${node} is unreadable; ${advice}.`);
  }
  // Asking, rather than waiting for a lease to run out, lets a hub that was killed come back at once.
  if (found && found.run !== run && (await ping(session, found.run))) {
    const advice = 'give each hub a node of its own';
    throw new ChatError('NATS_NODE_TAKEN', `another running hub has the node name ${node}; ${advice}.`);
  }
  let last = { seq: seq ?? 0, json: '', at: 0 };
  async function write(json: string): Promise<void> {
    if (json === last.json && performance.now() - last.at < RENEW_MS) return;
    const expect = { lastSubjectSequence: last.seq };
    const { seq } = await manager.jetstream().publish(subjects.record(node), json, { expect });
    last = { seq, json, at: performance.now() };
  }
  const writes = new SerialQueue();
  return { found, write: (content) => writes.run(() => write(JSON.stringify({ run, ...content }))) };
}

/** The records of all nodes, by name. */
export async function allRecords(session: Session): Promise<Stored[]> {
  const { manager, subjects } = session;
  const { state } = await manager.streams.info(subjects.nodes, { subjects_filter: subjects.record() });
  const names = Object.keys(state.subjects ?? {}).map((subject) => subject.slice(subjects.nodes.length + 1));
  const listed = names.sort().slice(0, MOST_LISTED);
  return (await Promise.all(listed.map((name) => readRecord(session, name)))).filter((each) => !!each);
}

/** The answer of one run of a hub, if it still runs. */
export async function ping({ connection, subjects }: Session, run: string): Promise<Msg | undefined> {
  try {
    return await connection.request(subjects.ping(run), '', { timeout: PING_MS });
  } catch (error) {
    if (error instanceof TimeoutError || (error instanceof RequestError && error.isNoResponders())) return;
    throw error;
  }
}

async function readRecord(session: Session, name: string): Promise<Stored | null> {
  const entry = await lastEntry(session, session.subjects.nodes, session.subjects.record(name));
  const record = nodeRecord.safeParse(entry && parseJson(entry.data)).data;
  return entry && { name, seq: entry.seq, seen: entry.time, record };
}
