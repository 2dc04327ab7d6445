import { randomInt } from 'node:crypto';
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { hooks } from './clean-up.js';

const reservations: Socket[] = [];

hooks.afterAll?.(() => reservations.splice(0).map((socket) => socket.close()));

/**
 * A loopback port that stays the caller's until the test file or the process ends, also while its server is down.
 * It is below the range that the system hands to outgoing connections and to `listen(0)`, and above all ports that
 * browsers and `fetch` refuse.
 */
export async function freePort(): Promise<number> {
  for (;;) {
    const port = randomInt(10_081, 32_000);
    if (await reserve(port)) return port;
  }
}

/**
 * Holds the UDP port of the same number as a lock. That leaves the TCP port to the server, is seen by
 * every test run on this machine, and ends with the process, however that ends.
 */
export async function reserve(port: number): Promise<boolean> {
  const lock = createSocket('udp4').unref();
  const probe = createServer();
  try {
    await once(lock.bind(port, '127.0.0.1'), 'listening');
    await once(probe.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    lock.close();
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return false;
    throw error;
  }
  await once(probe.close(), 'close');
  reservations.push(lock);
  return true;
}

export function isListening(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1');
    socket.once('error', () => resolve(false));
    socket.once('connect', () => {
      socket.destroy();
      resolve(true);
    });
  });
}
