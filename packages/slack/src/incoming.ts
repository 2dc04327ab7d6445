import type { Formatted, MessageKind } from '@chat/api';
import { chosenName, type Incoming, type NameChoice } from '@chat/api/channel';
import { readSlack, slackIdsIn } from '@chat/api/markup';
import { incomingFile } from './files.js';
import type { Message, SharedFile } from './wire.js';
import { isOwn, type Workspace } from './workspace.js';

/** Each costs a call. Further people and channels show as their ids, and further files by their names. */
const MOST_LOOK_UPS = { names: 50, files: 10 };
/** What Slack says about somebody. Its text starts with whoever caused it. */
const EVENT =
  /^((channel|group)_\w+|bot_(add|remove|enable|disable)|(un)?pinned_item|reminder_add|huddle_thread|tabbed_canvas_updated)$/;
/** Slack's notices in the place of a message, which are not its author's words. */
const LEFT_OUT = /^(tombstone|ekm_access_denied)$/;

/** How a message is relayed, if it is. A subtype that is new to us is something that somebody said. */
export function kindOf({ subtype = '', hidden }: Message): MessageKind | undefined {
  if (hidden === true || LEFT_OUT.test(subtype)) return undefined;
  if (subtype === 'me_message') return 'action';
  return EVENT.test(subtype) ? 'event' : 'text';
}

/** The files that a message still has, with those of the messages that it forwards. */
export function filesOf({ files = [], attachments = [] }: Message): SharedFile[] {
  const forwarded = attachments.flatMap((card) => (card.is_share ? (card.files ?? []) : []));
  return [...files, ...forwarded].filter(({ mode }) => mode !== 'tombstone');
}

export function hasLostFile({ files = [] }: Message): boolean {
  return files.some(({ mode }) => mode === 'tombstone');
}

/** False for the preview of a link, which Slack reports as a change too. */
export function hasOtherWords(before: Message, after: Message): boolean {
  return JSON.stringify(readSlack(before)) !== JSON.stringify(readSlack(after));
}

/** Who says what, with names in the place of Slack's ids. */
export async function incomingOf(
  message: Message,
  workspace: Workspace,
  choice: NameChoice | undefined,
): Promise<Incoming & { text: Formatted }> {
  const { root } = message;
  const files = filesOf(message).map(async (file, index) =>
    index < MOST_LOOK_UPS.files
      ? incomingFile(workspace.api, file)
      : { id: file.id, name: file.name ?? 'file' },
  );
  return {
    files: await Promise.all(files),
    kind: kindOf(message),
    ...(await speakerOf(message, workspace)),
    text: await wordsOf(message, workspace, choice),
    quote: root &&
      kindOf(root) && {
        ...(await speakerOf(root, workspace)),
        text: await wordsOf(root, workspace, choice),
        isOwn: isOwn(root, workspace),
      },
  };
}

/** An app posts under a name of its choice, as its own bot, or for a person, who is then the `user`. */
async function speakerOf(
  { user, bot_id: bot, username, bot_profile: app }: Message,
  { directory }: Workspace,
): Promise<Omit<Incoming, 'text'>> {
  const author = user ?? bot;
  if (user === undefined || (bot && username)) return { sender: username ?? app?.name ?? 'app', author };
  const { name, isPerson, ...other } = await directory.lookUp(user);
  return { ...other, sender: isPerson ? name : (app?.name ?? name), author };
}

async function wordsOf(
  message: Message,
  { directory }: Workspace,
  choice: NameChoice | undefined,
): Promise<Formatted> {
  const { subtype, text } = message;
  const said = kindOf(message) === 'event' ? { ...message, text: text?.replace(/^<@[^>]+> /, '') } : message;
  const names = new Map<string, string>();
  for (const id of slackIdsIn(said).slice(0, MOST_LOOK_UPS.names)) {
    const named = await directory.lookUp(id);
    names.set(id, chosenName(choice, named.name, named));
  }
  const nameOf = (id: string): string | undefined => names.get(id);
  const words = readSlack(said, { network: 'slack', user: nameOf, channel: nameOf });
  const isNamed = words.text === '' && subtype && subtype !== 'file_share' && filesOf(message).length === 0;
  return isNamed ? { text: `[${subtype.replaceAll('_', ' ')}]`, spans: [] } : words;
}
