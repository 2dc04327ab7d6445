import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describeError } from '@chat/api';
import { type Brain, User } from 'hubot';
import type { Heard } from '../protocol.js';
import { shown } from '../script-files.js';
import { report } from './link.js';

const MOST_USERS = 5000;

/** Keeps Hubot's brain in a file. It waits for the disk, which holds up only the scripts. */
export class BrainFile {
  #saved: string;
  #isFailing = false;

  /** Throws if the file cannot be read, rather than start empty and overwrite it. */
  constructor(
    private readonly brain: Brain,
    private readonly path: string,
  ) {
    if (existsSync(path)) this.#restore(readFileSync(path, 'utf8'));
    this.#saved = JSON.stringify(brain.data);
  }

  /** Replaces the file in one step, if anything has changed. */
  save(): void {
    try {
      const json = JSON.stringify(this.brain.data);
      if (json === this.#saved) return;
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileSync(`${this.path}.new`, json, { mode: 0o600, flush: true });
      renameSync(`${this.path}.new`, this.path);
      this.#saved = json;
      this.#isFailing = false;
    } catch (error) {
      if (!this.#isFailing)
        warn(
          `The brain is not being saved to ${shown(this.path)}, but kept in memory: ${describeError(error)}`,
        );
      this.#isFailing = true;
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

  #restore(json: string): void {
    const data = parseObject(json);
    if (data) return this.brain.mergeData(data);
    const aside = `${this.path}.damaged-${Date.now()}`;
    renameSync(this.path, aside);
    warn(
      `${shown(this.path)} is not a JSON object. It is kept as ${shown(aside)}, and the brain starts empty.`,
    );
  }
}

function parseObject(json: string): object | undefined {
  try {
    const data: unknown = JSON.parse(json);
    return typeof data === 'object' && data !== null && !Array.isArray(data) ? data : undefined;
  } catch {
    return undefined;
  }
}

function warn(text: string): void {
  report({ type: 'log', level: 'warn', text });
}
