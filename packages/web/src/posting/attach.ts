import { extname } from 'node:path';
import { type Attachment, type ChatFiles, describeError, fileSize } from '@chat/api';
import type { Upload } from './body.js';

const UNKNOWN_TYPE = 'application/octet-stream';

/** Matterbridge's clients give no type, and other networks need one to show a picture as a picture. */
const TYPES: Readonly<Record<string, string>> = {
  '.avif': 'image/avif',
  '.gif': 'image/gif',
  '.jpeg': 'image/jpeg',
  '.jpg': 'image/jpeg',
  '.png': 'image/png',
  '.webp': 'image/webp',
  '.mp3': 'audio/mpeg',
  '.ogg': 'audio/ogg',
  '.mp4': 'video/mp4',
  '.webm': 'video/webm',
  '.pdf': 'application/pdf',
  '.txt': 'text/plain',
};

/** A file that was not stored: how the text names it, and why. */
export interface LeftOut {
  readonly mention: string;
  readonly reason: string;
}

/** Stores the files of a message that is about to be sent. It never fails, as the text must pass in any case. */
export async function attach(
  uploads: readonly Upload[],
  messageId: string,
  files: ChatFiles | undefined,
): Promise<{ attachments: Attachment[]; leftOut: LeftOut[] }> {
  const attachments: Attachment[] = [];
  const leftOut: LeftOut[] = [];
  for (const upload of uploads) {
    const { file } = upload;
    const name = nameOf(upload);
    try {
      if (!file) throw new Error('it came without Data');
      if (file.problem !== undefined || !files) throw new Error(file.problem ?? 'nothing stores files');
      attachments.push(
        await files.save({ name, type: typeOf(upload), content: file.content() }, [messageId]),
      );
    } catch (error) {
      const mention = file ? `[${name}, ${fileSize(file.size)}]` : `[${name}]`;
      leftOut.push({ mention, reason: describeError(error) });
    }
  }
  return { attachments, leftOut };
}

/** Without folders or control characters. A long name keeps its end, which says what it is. */
function nameOf({ name }: Upload): string {
  const last = name?.split(/[/\\]/).at(-1) ?? '';
  return (
    last
      .replace(/\p{Cc}/gu, '')
      .slice(-120)
      .trim() || 'file'
  );
}

function typeOf(upload: Upload): string {
  const { type = UNKNOWN_TYPE } = upload;
  if (type !== UNKNOWN_TYPE && /^[\w.+-]{1,100}\/[\w.+-]{1,100}$/.test(type)) return type;
  return TYPES[extname(nameOf(upload)).toLowerCase()] ?? UNKNOWN_TYPE;
}
