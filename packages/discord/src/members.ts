import { type Person, type Poster, unless } from '@chat/api/channel';
import type { APIGuildMember } from 'discord-api-types/v10';
import type { Context } from './context.js';
import { DENIED } from './failures.js';
import { personOf } from './guild.js';

const MOST_LISTED = 1_000;
const NO_INTENT = 'only those who spoke lately, as the bot lacks the Server Members Intent';

/** Who can see a channel. Discord lists a server's members only for a bot with an intent that relaying does not need. */
export function membersOf({ rest, guild, channel }: Context): Pick<Poster, 'members' | 'search'> {
  const ask = (path: string): Promise<APIGuildMember[] | undefined> =>
    rest.call<APIGuildMember[]>('GET', `/guilds/${guild.id}/members${path}`).catch(unless(DENIED));
  const people = (members: readonly APIGuildMember[] = []): Person[] =>
    members
      .filter((member) => member.user.id !== guild.account.bot && guild.sees(member, channel))
      .map(({ user, nick }) => personOf(user, nick));
  return {
    async members() {
      const all = await ask(`?limit=${MOST_LISTED}`);
      if (!all) return { people: [], incomplete: NO_INTENT };
      const incomplete = all.length < MOST_LISTED ? undefined : "only of the server's first 1,000";
      return { people: people(all), incomplete };
    },
    search: async (name) =>
      people(await ask(`/search?query=${encodeURIComponent(name)}&limit=${MOST_LISTED}`)),
  };
}
