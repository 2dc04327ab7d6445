import type { EventEmitter } from 'node:events';
import { ChatError } from '@chat/api';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { WebSettings } from '../config.js';

/** Counts each address's requests, and the connections that stay open. */
export class Limits {
  openStreams = 0;
  readonly #count: ReturnType<FastifyInstance['createRateLimit']>;

  constructor(
    app: FastifyInstance,
    private readonly settings: WebSettings,
  ) {
    this.#count = app.createRateLimit({ max: settings.requestsPerMinute, timeWindow: 60_000 });
  }

  /** Counts a request, or a post on the WebSocket that it opened. */
  async checkRate(request: FastifyRequest, reply?: FastifyReply): Promise<void> {
    if (this.settings.requestsPerMinute === 0) return;
    const rate = await this.#count(request);
    if (rate.isAllowed || !rate.isExceeded) return;
    reply?.header('retry-after', rate.ttlInSeconds);
    throw new ChatError(
      'RATE_LIMITED',
      `The limit is ${rate.max} requests a minute. Try again in ${rate.ttlInSeconds} s, or raise web.requestsPerMinute.`,
    );
  }

  /** Counts a connection until it closes. */
  admitStream(socket: EventEmitter & { readonly destroyed: boolean }): void {
    if (socket.destroyed) throw new ChatError('CLOSED', 'The client has gone.');
    if (this.openStreams >= this.settings.maxStreams) {
      throw new ChatError(
        'TOO_MANY_STREAMS',
        `The limit is ${this.settings.maxStreams} open streams. Close one, or raise web.maxStreams.`,
      );
    }
    this.openStreams++;
    socket.once('close', () => this.openStreams--);
  }
}
