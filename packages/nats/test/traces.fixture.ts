import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@jest/globals';
import { until } from '@chat/testkit';

/** The files below a folder whose bytes have the marker. */
export function filesWith(marker: string, folder: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .filter((file) => readFileSync(file).includes(marker));
}

export const reaches = (marker: string, { store }) =>
  until(() => expect(filesWith(marker, store)).not.toEqual([]));
export const leaves = (marker: string, { store }) =>
  until(() => expect(filesWith(marker, store)).toEqual([]));
