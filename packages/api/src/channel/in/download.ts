import { mimes } from 'mrmime';
import type { Attachment, ChatFiles } from '../../attachment.js';
import { errorCode } from '../../error.js';
import { joinFormatted } from '../../formatted/edit.js';
import { asFormatted, type Formatted } from '../../formatted/formatted.js';
import { fileSize } from '../../short-form.js';
import type { IncomingFile } from '../contract/incoming.js';
import { derivedId } from '../derived-id.js';
import type { Shared } from '../shared.js';
import type { FileOutcomes } from '../stored/links.js';
import { shortName } from '../text/format.js';
import { within } from '../within.js';
import type { Reception } from './place.js';

const MOST_FILES = 10;
/** A message waits this long for its files, and for a download that has stalled less. A server may fetch a file first. */
const LIMIT_MS = { total: 30_000, answer: 15_000, silence: 5_000 };
const NAME_BYTES = 200;
const UNKNOWN_TYPE = 'application/octet-stream';

/** Stores a message's files, except those that are `known` from an earlier version. One that cannot be stored is named. */
export async function download(
  incoming: readonly IncomingFile[],
  messageIds: readonly string[],
  { host, closed }: Shared,
  reception: Reception,
  known: FileOutcomes = {},
): Promise<FileOutcomes> {
  const files = host.files?.current;
  const fetchOne = async (file: IncomingFile, index: number): Promise<Attachment | string> => {
    if (index >= MOST_FILES) return mention(file, '');
    if (!file.download) return reference(file);
    if (!files) return mention(file, '');
    if ((file.size ?? 0) > files.maxBytes) return mention(file, ': too large');
    try {
      const stored = await within(LIMIT_MS.total, closed, (signal) => save(file, files, messageIds, signal));
      return { ...stored, url: stored.url ?? file.url, spoiler: file.spoiler };
    } catch (error) {
      if (errorCode(error) === 'FILE_TOO_LARGE') return mention(file, ': too large');
      if (reception.comesAgain())
        throw new Error('the connection ended while its file was fetched', { cause: error });
      // Not the error's words, which may hold an address with a token in it.
      return mention(file, ': could not be fetched');
    }
  };
  const keys = new Set<string>();
  const outcomes = incoming.map(async (file, index) => {
    const own = derivedId(file.id ?? `${file.name} ${file.size ?? ''}`, String(file.spoiler ?? false));
    // A letter in front keeps the order of the keys.
    const key = keys.has(`f${own}`) ? `f${own}${index}` : `f${own}`;
    keys.add(key);
    return [key, known[key] ?? (await fetchOne(file, index))] as const;
  });
  return Object.fromEntries(await Promise.all(outcomes));
}

/** A message's attachments, and its text with the names of the files that are not among them. */
export function partsOf(
  caption: string | Formatted,
  files: FileOutcomes,
): { text: string | Formatted; attachments: Attachment[] } {
  const outcomes = Object.values(files);
  const mentions = outcomes.filter((outcome) => typeof outcome === 'string');
  const words = asFormatted(caption).text === '' ? mentions : [caption, ...mentions];
  return {
    text: joinFormatted(words, ' '),
    attachments: outcomes.filter((outcome) => typeof outcome !== 'string'),
  };
}

function save(
  file: IncomingFile,
  files: ChatFiles,
  messageIds: readonly string[],
  inTime: AbortSignal,
): Promise<Attachment> {
  return within(LIMIT_MS.answer, inTime, async (signal, restartClock) => {
    const { ok, status, headers, body } = (await file.download?.(signal)) ?? Response.error();
    if (!ok || !body) throw new Error(`HTTP ${status}`);
    restartClock(LIMIT_MS.silence);
    const content = async function* (): AsyncGenerator<Uint8Array> {
      for await (const chunk of body) {
        restartClock(LIMIT_MS.silence);
        yield chunk as Uint8Array;
      }
    };
    const type = file.type ?? headers.get('content-type') ?? UNKNOWN_TYPE;
    return files.save({ name: withExtension(file.name, type), type, content: content() }, messageIds);
  });
}

/** Networks show a picture inline only if its name says that it is one. */
function withExtension(name: string, type: string): string {
  if (!/^(image|video|audio)\//.test(type) || mimes[name.replace(/.*\./s, '.').slice(1).toLowerCase()])
    return name;
  const [media = '', subtype = ''] = type.split(/[/;]/);
  const extensions = Object.keys(mimes).filter((extension) => mimes[extension] === `${media}/${subtype}`);
  const extension = extensions.includes(subtype) ? subtype : extensions.find(({ length }) => length === 3);
  return extension ? `${name}.${extension}` : name;
}

function reference(file: IncomingFile): Attachment | string {
  const { name, type = UNKNOWN_TYPE, size = 0, url, spoiler } = file;
  if (url === undefined) return mention(file, '');
  return {
    name: shortName(name, NAME_BYTES) || 'file',
    type: shortName(type, NAME_BYTES),
    size,
    url,
    spoiler,
  };
}

function mention({ name, size, url, spoiler }: IncomingFile, why: string): string {
  const words =
    url ?? `[${shortName(name, NAME_BYTES)}${size === undefined ? '' : `, ${fileSize(size)}`}${why}]`;
  return spoiler ? `[spoiler] ${words}` : words;
}
