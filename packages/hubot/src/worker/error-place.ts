import { dirname, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describeError } from '@chat/api';
import { placeInSource, placesInStack, shownPath } from '@chat/api/files';
import type { Script } from '../protocol.js';

/** The folders of this package's code and of Hubot's, which are in every stack and never the place to look. */
const HOSTS = [import.meta.url, import.meta.resolve('hubot')].map((url) => dirname(fileURLToPath(url)) + sep);

/** `file:line: cause`, or the script's name where no line is known. */
export function describeFault(error: unknown, script: Script | undefined): string {
  const places = placesInStack(error).filter((place) => !HOSTS.some((host) => place.startsWith(host)));
  const inStack = places.find((each) => !each.includes('node_modules')) ?? places[0];
  const place = inStack ?? (script?.file && placeInSource(error, script.file));
  const cause = describeError(error).split('\n', 1).join().slice(0, 500).replace(/\.$/, '');
  return `${place ? shownPath(place) : (script?.name ?? 'Hubot')}: ${cause}`;
}
