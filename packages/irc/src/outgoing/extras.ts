import { Readable } from 'node:stream';
import { type ChatMessage, describeError, shortForm } from '@chat/api';
import type { IrcHost } from '../host.js';
import type { ChannelSettings } from '../settings.js';
import { type Extras, isCut } from './outgoing-text.js';

/** After this, a message goes without its quotation or link. */
const PATIENCE_MS = 3000;
/** What any line has room for, whatever the hub's nick and the IRC channel's name. */
const SURE_BYTES = 250;

/** So that a paste is stored once, however many IRC channels get it. */
const pastes = new WeakMap<ChatMessage, Promise<string | undefined>>();

/** Looks up the parent of a reply, and stores a text that may be cut. Undefined if there is no need. It never rejects. */
export function lookUpExtras(
  message: ChatMessage,
  settings: ChannelSettings,
  host: IrcHost,
): Promise<Extras> | undefined {
  const parent = message.replyTo === undefined ? undefined : host.history?.current?.get(message.replyTo);
  const url =
    host.fileHost?.current && isCut(message, settings, SURE_BYTES) ? pasteOf(message, host) : undefined;
  if (!parent && !url) return undefined;
  return Promise.all([soon(parent, host), soon(url, host)]).then(([parent, url]) => ({
    // The words of one room are not quoted in another.
    parent: parent?.room === message.room ? parent : undefined,
    url,
  }));
}

function pasteOf(message: ChatMessage, { files }: IrcHost): Promise<string | undefined> {
  const save = async (): Promise<string | undefined> => {
    const content = Readable.from([Buffer.from(shortForm(message) ?? '')]);
    const file = await files?.current?.save({ name: 'message.txt', type: 'text/plain', content }, [
      message.id,
    ]);
    return file?.url;
  };
  const paste = pastes.get(message) ?? save();
  pastes.set(message, paste);
  return paste;
}

function soon<T>(lookup: Promise<T> | undefined, { log }: IrcHost): Promise<T | undefined> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => resolve(undefined), PATIENCE_MS).unref();
    void Promise.resolve(lookup)
      .catch(
        (error: unknown) =>
          void log?.warn(`A line goes to IRC without its quotation or link: ${describeError(error)}`),
      )
      .then((found) => {
        clearTimeout(timer);
        resolve(found);
      });
  });
}
