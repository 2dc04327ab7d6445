import { clockTime, plainText } from '@chat/api';
import { z } from 'zod';
import type { Session } from '../context.js';
import { allRecords, ping } from '../progress/node-record.js';
import { parseJson } from '../wire.js';

const text = z.string();
const endpoint = z.object({ id: text, state: text, reason: text.optional(), waiting: z.int().optional() });
/** What a running hub answers to a ping. */
const status = z.object({ rooms: z.array(text).optional(), endpoints: z.array(endpoint) });

/** Shows other hubs that this one runs, and how its endpoints are, for as long as the connection lasts. */
export function answerPings({ connection, id, run, subjects, settings, health, broker, hub }: Session): void {
  const answer = (): z.output<typeof status> => {
    const all = broker?.status().endpoints ?? [{ id, waiting: undefined, ...health.current }];
    const mask = (reason = ''): string => hub?.mask(reason) ?? reason;
    const endpoints = all.map(({ id, state, waiting, reason }) => ({
      id,
      state,
      waiting,
      reason: mask(reason),
    }));
    return { rooms: settings.rooms, endpoints };
  };
  connection.subscribe(subjects.ping(run), {
    callback: (error, request) => void (error ?? request.respond(JSON.stringify(answer()))),
  });
}

/** What `nodes` prints: a line for each hub, and below it one for each of its endpoints. */
export async function nodeLines(session: Session): Promise<string[]> {
  const nodes = (await allRecords(session)).map(async ({ name, seen, record }) => {
    const answer = record && (await ping(session, record.run));
    const { rooms, endpoints } = status.safeParse(answer && parseJson(answer.data)).data ?? {};
    const facts = endpoints
      ? ['up', rooms ? `rooms ${rooms.join(' ')}` : 'all rooms']
      : [`away, last seen ${seen.toLocaleDateString('sv')} ${clockTime(seen.getTime())}`];
    if (record?.progress.invalid) facts.push(`${record.progress.invalid} set aside`);
    if (record?.progress.missed) facts.push(`${record.progress.missed} dropped unread`);
    const width = endpoints?.reduce((widest, { id }) => Math.max(widest, id.length), 0) ?? 0;
    return [
      `${name}${name === session.node ? ' (this hub)' : ''}: ${facts.join(', ')}`,
      ...(endpoints ?? []).map(
        ({ id, state, reason, waiting }) =>
          `  ${id.padEnd(width)}  ${state}${waiting ? `, ${waiting} waiting` : ''}${reason ? `: ${reason}` : ''}`,
      ),
    ];
  });
  // These words come from other machines.
  return (await Promise.all(nodes)).flat().map((line) => plainText(line).replaceAll('\n', ' '));
}
