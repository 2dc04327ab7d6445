import { type Channel, ChatError, createMessage, type Logger, parseSettings, type Send } from '@chat/api';
import { newToken } from './access/tokens.js';
import { type WebOptions, webSettings } from './config.js';
import type { Submit } from './host.js';

/** A running web server. `${url}#token=${token}` opens its page. */
export interface WebChannel extends Channel {
  readonly url: string;
  readonly token: string;
}

/** Serves the page and the HTTP API without a hub. History is what it has seen since it started. */
export async function connectWeb(options: WebOptions, send: Send, log?: Logger): Promise<WebChannel> {
  const settings = await parseSettings(webSettings, options);
  const token = settings.token ?? newToken();
  const { Server } = await import('./server.js');
  const submit: Submit = async (draft) => {
    const message = createMessage(draft);
    await send(message);
    // No broker hands it back, and the other readers must see it too.
    server.endpoint.listener.onMessage(message);
    return { message, stored: false };
  };
  const server = await Server.start({ log, broker: { submit } }, { ...settings, token });
  let isClosed = false;
  const listener: Channel['listener'] = {
    onMessage: (message) =>
      isClosed
        ? Promise.reject(new ChatError('CLOSED', 'The web server has stopped, so the message was not shown.'))
        : Promise.resolve(server.endpoint.listener.onMessage(message)),
  };
  return {
    url: server.url,
    token,
    listener,
    endpoints: [{ ...server.endpoint, listener }],
    close() {
      isClosed = true;
      return server.close();
    },
  };
}
