import { plainText } from '@chat/api';

/** Writes a line that may hold users' text. */
export function print(stream: 'stdout' | 'stderr', text: string): void {
  process[stream].write(`${plainText(text)}\n`);
}
