import { parentPort, workerData } from 'node:worker_threads';
import type { Order, Report, Setup } from '../protocol.js';

export const setup = workerData as Setup;

export function report(what: Report): void {
  parentPort?.postMessage(what);
}

export function onOrder(obey: (order: Order) => void): void {
  parentPort?.on('message', obey);
}
