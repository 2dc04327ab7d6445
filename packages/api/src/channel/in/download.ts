import type { Attachment, ChatFiles } from '../../attachment.js';
import { errorCode } from '../../error.js';
import { fileSize } from '../../short-form.js';
import type { IncomingFile } from '../contract/incoming.js';
import { shortName } from '../text/format.js';
import { within } from '../within.js';

const MOST_FILES = 10;
/** A message waits this long for its files, and for a download that has stalled less. */
const LIMIT_MS = { total: 20_000, silence: 5_000 };
const NAME_BYTES = 200;

/** Stores a message's files. Each that cannot be stored becomes a mention, to be added to the text. */
export async function download(
  incoming: readonly IncomingFile[],
  into: { readonly files: ChatFiles | undefined; readonly messageIds: readonly string[] },
  closed: AbortSignal,
): Promise<{ attachments: Attachment[]; mentions: string[]; hasFailed: boolean }> {
  let hasFailed = false;
  const outcomes = await Promise.all(
    incoming.map(async (file, index) => {
      const { files, messageIds } = into;
      if (index >= MOST_FILES) return mention(file, '');
      if (!file.download) return reference(file);
      if (!files) return mention(file, '');
      if ((file.size ?? 0) > files.maxBytes) return mention(file, ': too large');
      try {
        const stored = await within(LIMIT_MS.total, closed, (signal) =>
          save(file, files, messageIds, signal),
        );
        return stored.url === undefined && file.url !== undefined ? { ...stored, url: file.url } : stored;
      } catch (error) {
        if (errorCode(error) === 'FILE_TOO_LARGE') return mention(file, ': too large');
        hasFailed = true;
        // Not the error's words, which may hold an address with a token in it.
        return mention(file, ': could not be fetched');
      }
    }),
  );
  return {
    attachments: outcomes.filter((outcome) => typeof outcome !== 'string'),
    mentions: outcomes.filter((outcome) => typeof outcome === 'string'),
    hasFailed,
  };
}

function save(
  file: IncomingFile,
  files: ChatFiles,
  messageIds: readonly string[],
  inTime: AbortSignal,
): Promise<Attachment> {
  return within(LIMIT_MS.silence, inTime, async (signal, restartClock) => {
    const { ok, status, headers, body } = (await file.download?.(signal)) ?? Response.error();
    if (!ok || !body) throw new Error(`HTTP ${status}`);
    const content = async function* (): AsyncGenerator<Uint8Array> {
      for await (const chunk of body) {
        restartClock();
        yield chunk as Uint8Array;
      }
    };
    const type = file.type ?? headers.get('content-type') ?? 'application/octet-stream';
    return files.save({ name: file.name, type, content: content() }, messageIds);
  });
}

function reference(file: IncomingFile): Attachment | string {
  const { name, type = 'application/octet-stream', size = 0, url } = file;
  if (url === undefined) return mention(file, '');
  return { name: shortName(name, NAME_BYTES) || 'file', type: shortName(type, NAME_BYTES), size, url };
}

function mention({ name, size, url }: IncomingFile, why: string): string {
  return url ?? `[${shortName(name, NAME_BYTES)}${size === undefined ? '' : `, ${fileSize(size)}`}${why}]`;
}
