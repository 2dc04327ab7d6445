import { type Caller, ChatError, type Command, didYouMean, MESSAGE_LIMITS } from '@chat/api';
import type { Server } from '../server.js';
import type { Grant } from './grants.js';

const NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.-]{0,59}$/u;
const NAME_RULE =
  'A name has up to 60 letters, digits, ".", "_" or "-", and starts with a letter or a digit.';
const ALL_ROOMS = '*';
/** In straight or typographic quotes, or up to a space or a comma. */
const WORD = /"([^"]+)"|'([^']+)'|[“„]([^“”]+)[“”]|[^\s,]+/g;

/** The shell's commands for members and hooks. */
export function accessCommands(server: Server): Command[] {
  const { grants } = server;
  return [
    {
      scope: 'web',
      name: 'invite',
      usage: 'NAME [ROOM…]',
      summary: "Makes a member's link to the page",
      async run(rest, print, caller) {
        const [name, ...given] = wordsOf(rest, caller);
        if (name === undefined) throw usage('web:invite NAME [ROOM…], with * for all rooms');
        const named = given.length > 0 ? [...new Set(given)] : [server.settings.room];
        const rooms = named.includes(ALL_ROOMS) ? undefined : named;
        for (const line of await grant(server, { role: 'member', name, rooms })) print(line);
      },
    },
    {
      scope: 'web',
      name: 'hook',
      usage: 'NAME ROOM',
      summary: 'Makes a URL that takes webhooks',
      async run(rest, print, caller) {
        const [name, ...rooms] = wordsOf(rest, caller);
        if (name === undefined || rooms.length !== 1) throw usage('web:hook NAME ROOM');
        if (rooms.includes(ALL_ROOMS))
          throw usage('web:hook NAME ROOM. A hook posts to one room, so name it.');
        for (const line of await grant(server, { role: 'hook', name, rooms })) print(line);
      },
    },
    {
      scope: 'web',
      name: 'access',
      summary: 'Lists members and hooks',
      run(_, print) {
        const all = grants.list();
        const width = Math.max(...all.map(({ name }) => name.length));
        for (const { name, role, created, rooms } of all) {
          print(`${name.padEnd(width)}  ${role.padEnd(6)}  since ${created.slice(0, 10)}  ${listed(rooms)}`);
        }
        if (all.length > 0) return;
        print(
          grants.problems()[0]?.text ?? 'There are no members or hooks. web:invite and web:hook make them.',
        );
      },
    },
    {
      scope: 'web',
      name: 'revoke',
      usage: 'NAME',
      summary: "Ends a member's or a hook's access",
      complete: (before) => (before.length === 0 ? grants.list().map(({ name }) => name) : []),
      async run(rest, print, caller) {
        const [given, ...more] = wordsOf(rest, caller);
        if (given === undefined || more.length > 0) throw usage('web:revoke NAME');
        const { role, name } = await grants.revoke(given);
        print(`The ${role} ${name} has no access any more.`);
      },
    },
  ];
}

/** Lets somebody in. Gives the lines to print: the link, what it does, and a warning for each room that is new. */
async function grant(server: Server, wanted: Pick<Grant, 'role' | 'name' | 'rooms'>): Promise<string[]> {
  const { role, name, rooms } = wanted;
  if (!NAME.test(name)) throw new ChatError('USAGE', NAME_RULE);
  if (rooms?.some((room) => Buffer.byteLength(room) > MESSAGE_LIMITS.room))
    throw new ChatError('USAGE', `A room's name has at most ${MESSAGE_LIMITS.room} bytes.`);
  const known = new Set([server.settings.room, ...(await server.history.rooms())]);
  const token = await server.grants.add(wanted);
  const [path, use] =
    role === 'member'
      ? [`#token=${token}`, `This link lets ${name} into ${listed(rooms)}.`]
      : [`api/hook/${token}`, `This URL posts to ${listed(rooms)} as ${name}, and reads nothing.`];
  const { publicUrl } = server.settings;
  const advice = publicUrl ? '' : ' If others reach the hub under another address, set web.publicUrl.';
  const warnings = (rooms ?? [])
    .filter((room) => !known.has(room))
    .map((room) => `Warning: the room "${room}" is new, and no channel is in it.${didYouMean(room, known)}`);
  return [server.base + path, `${use} It is shown only now.${advice}`, ...warnings];
}

/** Spaces and commas part the words, but not inside quotes, which the system's shell may have taken off already. */
function wordsOf(line: string, { words }: Caller): string[] {
  if (words) return words.flatMap((word) => word.split(',').map((part) => part.trim())).filter(Boolean);
  return Array.from(line.matchAll(WORD), ([word, double, single, curly]) => {
    const quoted = double ?? single ?? curly;
    if (quoted === undefined && /^["'“„]/.test(word)) throw new ChatError('USAGE', 'A quote is not closed.');
    return quoted ?? word;
  });
}

function listed(rooms: readonly string[] | undefined): string {
  return rooms?.join(', ') ?? 'all rooms';
}

function usage(line: string): ChatError {
  return new ChatError('USAGE', `Usage: ${line}`);
}
