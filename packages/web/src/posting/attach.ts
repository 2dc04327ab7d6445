import { type Attachment, fileSize } from '@chat/api';
import { lookup } from 'mrmime';
import type { Host } from '../host.js';
import type { Upload } from './body.js';
import type { Post } from './post.js';

const UNKNOWN_TYPE = 'application/octet-stream';

/** Stores the files of a message that is about to be sent. It never fails, as the text must pass in any case. */
export async function attach(
  { uploads, spoiler }: Post,
  messageId: string,
  host: Pick<Host, 'files' | 'log'>,
): Promise<Attachment[]> {
  const attachments: Attachment[] = [];
  for (const upload of uploads) {
    const { file } = upload;
    if (!file || file.problem !== undefined) continue;
    try {
      const content = { name: nameOf(upload), type: typeOf(upload), content: file.content() };
      const saved = await host.files()?.save(content, [messageId]);
      if (!saved) throw new Error('the bundle @chat/files has stopped');
      // The name is how senders that were written for Discord say it.
      const isHidden = spoiler === true || spoiler === 'true' || content.name.startsWith('SPOILER_');
      attachments.push(isHidden ? { ...saved, spoiler: true } : saved);
    } catch (error) {
      file.fail(error);
    }
  }
  return attachments;
}

/** The files that were not stored: how the text names each, and what its sender is told. */
export function leftOut(uploads: readonly Upload[]): { mention: string; warning: string }[] {
  return uploads.flatMap((upload) => {
    const { file } = upload;
    const problem = file ? file.problem : 'it came without Data';
    if (problem === undefined) return [];
    const mention = `[${nameOf(upload)}${file ? `, ${fileSize(file.size)}` : ''}]`;
    return { mention, warning: `${nameOf(upload)} was not sent, only its name: ${problem}.` };
  });
}

/** Without folders or control characters. A long name keeps its end, which says what it is. */
function nameOf({ name = '' }: Upload): string {
  const last = name.slice(-120).split(/[/\\]/).at(-1) ?? '';
  return last.replace(/\p{Cc}/gu, '').trim() || 'file';
}

/** Matterbridge's clients give no type, and other networks need one to show a picture as a picture. */
function typeOf(upload: Upload): string {
  const { type = UNKNOWN_TYPE } = upload;
  if (type !== UNKNOWN_TYPE && /^[\w.+-]{1,100}\/[\w.+-]{1,100}$/.test(type)) return type;
  return lookup(nameOf(upload)) ?? UNKNOWN_TYPE;
}
