import { sep } from 'node:path';
import { type Bundle, ChatError, describeError } from '@chat/api';
import { placesInStack, shownPath } from '@chat/api/files';

/** The innermost `/path/file.js:line` of an error's stack that is in a bundle's own code. */
export function placeIn(folder: string, error: unknown): string | undefined {
  return placesInStack(error).find(
    (place) => place.startsWith(folder + sep) && !place.includes('node_modules', folder.length),
  );
}

/** The same bundle, but an error in an `activate` begins with its file and line. */
export function withErrorPlaces(bundle: Bundle, folder: string): Bundle {
  const components = bundle.components.map((component): typeof component => ({
    ...component,
    async activate(needs, context) {
      try {
        await component.activate(needs, context);
      } catch (error) {
        const place = placeIn(folder, error);
        // A `ChatError` is worded for users, who did not write the code.
        if (place === undefined || error instanceof ChatError) throw error;
        throw new Error(`${shownPath(place)}: ${describeError(error)}`, { cause: error });
      }
    },
  }));
  return { ...bundle, components };
}
