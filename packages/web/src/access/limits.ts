import type { Socket } from 'node:net';
import { ChatError } from '@chat/api';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { WebSettings } from '../config.js';
import { type Caller, senderIdOf } from './caller.js';

/** Enough for twenty open pages. Without it, one member could take all streams from the others. */
const MEMBER_STREAMS = 40;

/** Counts requests, and the connections that stay open. */
export class Limits {
  readonly #counters: Record<'known' | 'strangers', ReturnType<FastifyInstance['createRateLimit']>>;

  constructor(
    app: FastifyInstance,
    private readonly settings: WebSettings,
    private readonly streams: Map<Socket, Caller>,
  ) {
    const rate = { max: settings.requestsPerMinute, timeWindow: 60_000 };
    // Behind a proxy all have one address, and neither a stranger nor a member may use up the share of another.
    this.#counters = {
      strangers: app.createRateLimit(rate),
      known: app.createRateLimit({ ...rate, keyGenerator: (request) => `${request.ip} ${tokenOf(request)}` }),
    };
  }

  /** Counts a request, or a post on the WebSocket that it opened. Wrong tokens have a count of their own. */
  async checkRate(request: FastifyRequest, reply?: FastifyReply): Promise<void> {
    if (this.settings.requestsPerMinute === 0) return;
    const isKnown = request.getDecorator('caller') !== undefined;
    const rate = await this.#counters[isKnown ? 'known' : 'strangers'](request);
    if (rate.isAllowed || !rate.isExceeded) return;
    reply?.header('retry-after', rate.ttlInSeconds);
    throw new ChatError(
      'RATE_LIMITED',
      isKnown
        ? `The limit is ${rate.max} requests a minute. Try again in ${rate.ttlInSeconds} s, or raise web.requestsPerMinute.`
        : `The token is wrong or missing, as in more than ${rate.max} requests of this minute. Check the token.`,
    );
  }

  /** Counts a connection until it closes. */
  admitStream(request: FastifyRequest): void {
    const { socket } = request;
    const caller = request.getDecorator<Caller>('caller');
    if (socket.destroyed) throw new ChatError('CLOSED', 'The client has gone.');
    if (this.streams.size >= this.settings.maxStreams) {
      throw new ChatError(
        'TOO_MANY_STREAMS',
        `The limit is ${this.settings.maxStreams} open streams. Close one, or raise web.maxStreams.`,
      );
    }
    const isOwn = ({ role, name }: Caller): boolean => role === 'member' && name === caller.name;
    if (isOwn(caller) && [...this.streams.values()].filter(isOwn).length >= MEMBER_STREAMS) {
      throw new ChatError(
        'TOO_MANY_STREAMS',
        `A member may have ${MEMBER_STREAMS} open streams. Close a page or a script.`,
      );
    }
    this.streams.set(socket, caller);
    // A stream may be quiet for as long as the chat is.
    socket.setTimeout(0).once('close', () => this.streams.delete(socket));
  }
}

/** Stands for the caller's token, which is one for all the owner's names. */
function tokenOf(request: FastifyRequest): string {
  const caller = request.getDecorator<Caller>('caller');
  return caller.role === 'owner' ? '' : senderIdOf(caller);
}
