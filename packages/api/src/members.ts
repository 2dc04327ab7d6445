import { describeError } from './error.js';
import { defineService } from './service.js';

/** Somebody who is in a channel. */
export interface Member {
  readonly name: string;
  /** As in `Origin`. */
  readonly author?: string | undefined;
}

/** Who is in one channel of a room. */
export interface MemberList {
  /** As in `Origin`. */
  readonly network: string;
  readonly channel?: string | undefined;
  /** At most 1,000. */
  readonly members: readonly Member[];
  /** Why the list is not complete, such as `only those who spoke lately`. Absent if it is. */
  readonly incomplete?: string | undefined;
}

/** Knows who is in a room. Members are asked for, and never stored. */
export interface MemberSource {
  /** Stands for the source in the list, if it does not answer. */
  readonly name: string;
  /** It asks other hubs, and so is not asked on their behalf. */
  readonly remote?: boolean;
  members(room: string): Promise<readonly MemberList[]>;
}

export const MemberSource = defineService<MemberSource>('MemberSource');

const ANSWER_MS = 5_000;

/** Asks all sources at once. One that fails, or takes more than five seconds, gives an empty list that says so. */
export async function membersOf(sources: readonly MemberSource[], room: string): Promise<MemberList[]> {
  const asked = sources.map(async (source) => {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error('no answer in time')), ANSWER_MS);
    });
    try {
      return await Promise.race([source.members(room), late]);
    } catch (error) {
      return [{ network: source.name, members: [], incomplete: describeError(error) }];
    } finally {
      clearTimeout(timer);
    }
  });
  return (await Promise.all(asked)).flat();
}
