import { copyFileSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeError } from '@chat/api';
import { shownPath } from '@chat/api/files';
import { type Brain, User } from 'hubot';
import writeFile from 'write-file-atomic';
import type { Heard } from '../protocol.js';
import { report } from './link.js';
import { log } from './output.js';

const MOST_USERS = 5000;

/** Keeps Hubot's brain in a file. It waits for the disk, which holds up only the scripts. */
export class BrainFile {
  /** What the file holds. Undefined until the scripts have loaded, as they may set the brain back meanwhile. */
  #saved: string | undefined;
  /** The stored keys of `brain.data`, and those of `brain.set`. */
  readonly #stored: { data: object; set: object };

  /** Throws if the file cannot be read, rather than start empty and overwrite it. */
  constructor(
    private readonly brain: Brain,
    private readonly path: string,
  ) {
    if (existsSync(path)) brain.mergeData(restore(path));
    this.#stored = { data: { ...brain.data }, set: { ...brain.data._private } };
  }

  /** Scripts set their defaults while they load, and count on Hubot to put what is stored over them afterwards. */
  mergeAfterLoading(): void {
    Object.assign(Object.assign(this.brain.data, this.#stored.data)._private, this.#stored.set);
    this.#saved = '';
  }

  /** Replaces the file in one step, if anything has changed. */
  save(): void {
    try {
      const json = JSON.stringify(this.brain.data);
      if (this.#saved === undefined || json === this.#saved) return;
      mkdirSync(dirname(this.path), { recursive: true });
      writeFile.sync(this.path, json, { mode: 0o600 });
      this.#saved = json;
      report({ type: 'saved' });
    } catch (error) {
      const problem = `The brain is not being saved to ${shownPath(this.path)}, but kept in memory: ${describeError(error)}`;
      report({ type: 'saved', problem });
    }
  }

  /** The brain's record of a message's author. */
  userOf({ user: { id, name }, room }: Heard): User {
    if (!(id in this.brain.data.users)) this.#makeRoomForUser();
    // Given another room than last time, `userForId` would forget all that scripts have noted on the user.
    const known = this.brain.userForId(id);
    // A script that holds the record for a later answer must still find the earlier room in it.
    const user = known.room === room ? known : new User(id);
    return (this.brain.data.users[id] = Object.assign(user, known, { name, room }));
  }

  #makeRoomForUser(): void {
    const { users } = this.brain.data;
    const isPlain = (user: User): boolean =>
      Object.keys(user).every((key) => ['id', 'name', 'room', '_getRobot'].includes(key));
    const plain = Object.values(users).filter(isPlain);
    if (plain[0] && plain.length >= MOST_USERS) Reflect.deleteProperty(users, plain[0].id);
  }
}

/** What is sound in the file. A damaged one is set aside, and the hub tells of it for as long as that copy is there. */
function restore(path: string): object {
  const json = readFileSync(path, 'utf8');
  let data: unknown;
  try {
    data = JSON.parse(json.trim());
  } catch {
    // Nothing of it is sound.
  }
  const isSound = ([key, value]: [string, unknown]): boolean =>
    key === 'users'
      ? isObject(value) && Object.values(value).every(isObject)
      : key !== '_private' || isObject(value);
  const entries = isObject(data) ? Object.entries(data) : [];
  if (isObject(data) && entries.every(isSound)) return data;
  const [aside, rest] = [`${path}.damaged-${Date.now()}`, Object.fromEntries(entries.filter(isSound))];
  copyFileSync(path, aside);
  writeFile.sync(path, JSON.stringify(rest), { mode: 0o600 });
  log('warn', `${shownPath(path)} is damaged. It is kept as ${shownPath(aside)}.`);
  return rest;
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
