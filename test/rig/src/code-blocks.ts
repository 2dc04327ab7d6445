import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './hub-process.js';

/** The fenced blocks of one language in a Markdown file, whose path is relative to the repository's root. */
export function codeBlocks(file: string, language: string): string[] {
  const blocks = readFileSync(join(ROOT, file), 'utf8').matchAll(/^```(\S*)[^\n]*\n([^]*?)^```$/gm);
  const found = [...blocks].flatMap(([, tag, code = '']) => (tag === language ? [code] : []));
  if (found.length === 0) throw new Error(`${file} has no ${language} block.`);
  return found;
}

/** The blocks that name a file after their language, by that name: all of them, or those in one language. */
export function filesIn(file: string, language = '\\w+'): Record<string, string> {
  const block = new RegExp(`^\`\`\`${language} (\\S+)\\n([^]*?)^\`\`\`$`, 'gm');
  const found = [...readFileSync(join(ROOT, file), 'utf8').matchAll(block)];
  return Object.fromEntries(found.map(([, name = '', content = '']) => [name, content]));
}
