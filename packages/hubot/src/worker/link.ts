import { parentPort, workerData } from 'node:worker_threads';
import type { Launch, Report } from '../protocol.js';

export const setup = workerData as Launch & { readonly vitals: Int32Array };

export function report(what: Report): void {
  parentPort?.postMessage(what);
}
