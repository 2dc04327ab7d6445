import { type MemberList, membersOf } from '@chat/api';
import { z } from 'zod';
import type { Session } from '../context.js';
import { allRecords } from '../progress/node-record.js';
import { parseJson } from '../wire.js';

/** Less than `membersOf` waits, so that one slow hub does not take the others' lists with it. */
const ANSWER_MS = 4_000;
/** A hub that has been away for longer is taken for retired. */
const RETIRED_MS = 86_400_000;
const MOST_LISTS = 100;
const MOST_BYTES = 256 * 1024;

const name = z.string().max(512);
const answer = z
  .array(
    z.object({
      network: name,
      channel: name.optional(),
      members: z.array(z.object({ name, author: name.optional() })).max(1_000),
      incomplete: z
        .string()
        .transform((text) => text.slice(0, 512))
        .optional(),
    }),
  )
  .max(MOST_LISTS + 1);

/** Tells other hubs who is here, for as long as the connection lasts, and only of the rooms that this hub shares. */
export function answerForMembers({ connection, subjects, node, run, settings, hub, sources }: Session): void {
  connection.subscribe(subjects.members(run), {
    callback(error, request) {
      if (error) return;
      const room = request.string();
      const isShared = request.data.length <= 256 && (settings.rooms?.includes(room) ?? true);
      const own = sources?.current.filter(({ remote }) => isShared && !remote) ?? [];
      const most = Math.min(MOST_BYTES, connection.info?.max_payload ?? 0);
      membersOf(own, room)
        .then((all) =>
          all.map((list) => ({ ...list, incomplete: list.incomplete && hub?.mask(list.incomplete) })),
        )
        .then((lists) => request.respond(fitted(lists, node, most)))
        // The asker tells that there was no answer.
        .catch(() => undefined);
    },
  });
}

/** Asks each other hub that reads the room. One that does not answer gives an empty list that says so. */
export async function askForMembers(session: Session, room: string): Promise<MemberList[]> {
  const { connection, subjects, node } = session;
  const asked = (await allRecords(session)).map(
    async ({ name: network, seen, record }): Promise<MemberList[]> => {
      const reads = [subjects.messages(), subjects.messages(room)].some(
        (filter) => record?.progress.positions[filter],
      );
      if (!record || !reads || network === node || Date.now() - seen.getTime() > RETIRED_MS) return [];
      const reply = await connection
        .request(subjects.members(record.run), room, { timeout: ANSWER_MS })
        .catch(() => undefined);
      return (
        answer.safeParse(reply && parseJson(reply.data)).data ?? [
          { network, members: [], incomplete: 'that hub does not answer' },
        ]
      );
    },
  );
  return (await Promise.all(asked)).flat();
}

/** Shortens the lists until they fit into one message. */
function fitted(lists: readonly MemberList[], node: string, mostBytes: number): string {
  const incomplete = 'too many to send through NATS';
  const more = lists.length > MOST_LISTS ? [{ network: node, members: [], incomplete }] : [];
  for (let most = 1_000; ; most >>= 1) {
    const shown = lists
      .slice(0, MOST_LISTS)
      .map((list) =>
        list.members.length > most ? { ...list, members: list.members.slice(0, most), incomplete } : list,
      );
    const json = JSON.stringify([...shown, ...more]);
    if (most === 0 || Buffer.byteLength(json) <= mostBytes) return json;
  }
}
