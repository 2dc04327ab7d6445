import { type Caller, ChatError, type Command, didYouMean, MESSAGE_LIMITS } from '@chat/api';
import type { WebSettings } from '../config.js';
import type { Server } from '../server.js';

const NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.-]{0,59}$/u;
const ALL_ROOMS = '*';
/** In straight or typographic quotes, or up to a space or a comma. */
const WORD = /"([^"]+)"|'([^']+)'|[“„]([^“”]+)[“”]|[^\s,]+/g;

/** The shell's commands for members and hooks. `base` gives the address that links start with. */
export function accessCommands(server: Server, base: () => string, settings: () => WebSettings): Command[] {
  const { grants } = server;
  const warningsFor = async (rooms: readonly string[] = []): Promise<string[]> => {
    const known = new Set([settings().room, ...(await server.rooms())]);
    return rooms
      .filter((room) => !known.has(room))
      .map(
        (room) => `Warning: the room "${room}" is new, and no channel is in it.${didYouMean(room, known)}`,
      );
  };
  const shownOnce = (): string =>
    settings().publicUrl
      ? 'It is shown only now.'
      : 'It is shown only now. If others reach the hub under another address, set web.publicUrl.';
  return [
    {
      scope: 'web',
      name: 'invite',
      usage: 'NAME [ROOM…]',
      summary: "Makes a member's link to the page",
      async run(rest, print, caller) {
        const [name, ...given] = wordsOf(rest, caller);
        if (name === undefined) throw usage('web:invite NAME [ROOM…], with * for all rooms');
        const named = given.length > 0 ? [...new Set(given)].map(checkedRoom) : [settings().room];
        const rooms = named.includes(ALL_ROOMS) ? undefined : named;
        const token = await grants.add({ role: 'member', name: checkedName(name), rooms });
        print(`${base()}#token=${token}`);
        print(`This link lets ${name} into ${listed(rooms)}. ${shownOnce()}`);
        for (const warning of await warningsFor(rooms)) print(warning);
      },
    },
    {
      scope: 'web',
      name: 'hook',
      usage: 'NAME ROOM',
      summary: 'Makes a URL that takes webhooks',
      async run(rest, print, caller) {
        const [name, room, ...more] = wordsOf(rest, caller);
        if (name === undefined || room === undefined || more.length > 0) throw usage('web:hook NAME ROOM');
        if (room === ALL_ROOMS) throw usage('web:hook NAME ROOM. A hook posts to one room, so name it.');
        const token = await grants.add({ role: 'hook', name: checkedName(name), rooms: [checkedRoom(room)] });
        print(`${base()}api/hook/${token}`);
        print(`This URL posts to ${room} as ${name}, and reads nothing. ${shownOnce()}`);
        for (const warning of await warningsFor([room])) print(warning);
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
        const [damage] = grants.problems();
        if (all.length > 0) return;
        print(damage?.text ?? 'There are no members or hooks. web:invite and web:hook make them.');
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

/** Spaces and commas part the words, but not inside quotes, which the system's shell may have taken off already. */
function wordsOf(line: string, { words }: Caller): string[] {
  if (words) return words.flatMap((word) => word.split(',').map((part) => part.trim())).filter(Boolean);
  return Array.from(line.matchAll(WORD), ([word, double, single, curly]) => {
    const quoted = double ?? single ?? curly;
    if (quoted === undefined && /^["'“„]/.test(word)) throw new ChatError('USAGE', 'A quote is not closed.');
    return quoted ?? word;
  });
}

function checkedName(name: string): string {
  if (NAME.test(name)) return name;
  throw new ChatError(
    'USAGE',
    'A name has up to 60 letters, digits, ".", "_" or "-", and starts with a letter or a digit.',
  );
}

function checkedRoom(room: string): string {
  if (Buffer.byteLength(room) <= MESSAGE_LIMITS.room) return room;
  throw new ChatError('USAGE', `A room's name has at most ${MESSAGE_LIMITS.room} bytes.`);
}

function listed(rooms: readonly string[] | undefined): string {
  return rooms?.join(', ') ?? 'all rooms';
}

function usage(line: string): ChatError {
  return new ChatError('USAGE', `Usage: ${line}`);
}
