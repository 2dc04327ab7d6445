import { IncomingMessage } from 'node:http';

const asked = new WeakSet<IncomingMessage>();

/**
 * A request that counts as an upgrade only if it is for a WebSocket. Java's HttpClient offers HTTP/2 with every
 * request, and Node would hand all of those to the WebSocket server, which refuses them.
 */
export class WebSocketOnlyUpgrade extends IncomingMessage {
  get upgrade(): boolean {
    return asked.has(this) && this.headers.upgrade?.toLowerCase() === 'websocket';
  }

  set upgrade(isAsked: boolean) {
    if (isAsked) asked.add(this);
    else asked.delete(this);
  }
}
