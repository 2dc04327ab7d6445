import type { Person, Poster } from '@chat/api/channel';
import type { APIGuildMember } from 'discord-api-types/v10';
import type { ChannelContext } from './context.js';
import { unlessDenied } from './failures.js';
import { personOf } from './guild.js';

const MOST_LISTED = 1_000;

/** Who can see a channel. Discord lists a server's members only for a bot with an intent that relaying does not need. */
export function membersOf({
  rest,
  guild,
  account,
  channel,
}: ChannelContext): Pick<Poster, 'members' | 'search'> {
  const ask = (path: string): Promise<APIGuildMember[] | undefined> =>
    rest.call<APIGuildMember[]>('GET', `/guilds/${guild.id}/members${path}`).catch(unlessDenied);
  const people = (members: readonly APIGuildMember[] = []): Person[] =>
    members
      .filter((member) => member.user.id !== account.bot && guild.sees(member, channel))
      .map(({ user, nick }) => personOf(user, nick));
  return {
    async members() {
      const all = await ask(`?limit=${MOST_LISTED}`);
      if (!all)
        return {
          people: [],
          incomplete: 'only those who spoke lately, as the bot lacks the Server Members Intent',
        };
      return {
        people: people(all),
        incomplete: all.length < MOST_LISTED ? undefined : "only of the server's first 1,000",
      };
    },
    search: async (name) =>
      people(await ask(`/search?query=${encodeURIComponent(name)}&limit=${MOST_LISTED}`)),
  };
}
