import { ChatError, type ChatModeration, type Command, type ModerationReport } from '@chat/api';

/** A word, or several in quotes. */
const WORD = /"([^"]*)"(?=\s|$)|'([^']*)'(?=\s|$)|\S+/g;

/** The shell's side of the orders. */
export function moderationCommands(moderation: ChatModeration): Command[] {
  return [
    order('delete', 'ID', 'Deletes a message everywhere', ([id]) => moderation.delete(id)),
    order('ignore', 'WHO', "Drops somebody's messages, also those that wait", ([who]) =>
      moderation.ignore(who),
    ),
    {
      ...order('unignore', 'WHO', "Lets somebody's messages in again", ([who]) => moderation.unignore(who)),
      complete: () => moderation.ignored().map(({ author }) => author),
    },
    {
      scope: 'moderation',
      name: 'ignored',
      summary: 'Lists who is ignored',
      run(_, print) {
        const lines = moderation
          .ignored()
          .map(({ author, name }) => (name === author ? author : `${author}  ${name}`));
        print(lines.join('\n') || 'Nobody is ignored.');
      },
    },
    order('purge', 'WHO [HOURS]', 'Ignores somebody, and deletes their last 24 hours', ([who, hours]) => {
      if (hours !== undefined && Number.isNaN(Number(hours))) throw misuse('purge', 'WHO [HOURS]');
      return moderation.purge(who, hours === undefined ? undefined : Number(hours));
    }),
    order('erase', 'WHO', 'Deletes all that somebody said, and their name', ([who]) => moderation.erase(who)),
  ];
}

function order(
  name: string,
  usage: string,
  summary: string,
  give: (words: readonly [string, ...string[]]) => Promise<ModerationReport>,
): Command {
  return {
    scope: 'moderation',
    name,
    usage,
    summary,
    async run(rest, print, caller) {
      const words =
        caller.words ?? Array.from(rest.matchAll(WORD), ([word, double, single]) => double ?? single ?? word);
      // Where WHO is all that there is to say, a name with spaces needs no quotes.
      const [first, ...others] = usage === 'WHO' ? [words.join(' ')] : words;
      if (!first || others.length >= usage.split(' ').length) throw misuse(name, usage);
      const { done, leftovers } = await give([first, ...others]);
      print([done, ...leftovers].join('\n'));
    },
  };
}

function misuse(name: string, usage: string): ChatError {
  const advice = usage.includes('HOURS') ? '. Put a name with spaces in quotes.' : '';
  return new ChatError('USAGE', `Usage: ${name} ${usage}${advice}`);
}
