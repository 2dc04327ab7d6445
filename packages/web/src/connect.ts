import { type Channel, ChatError, createMessage, type Logger, parseSettings, type Send } from '@chat/api';
import { type WebOptions, webSettings } from './config.js';
import { newToken } from './access/owner-token.js';

/** A running web server. `${url}#token=${token}` opens its page. */
export interface WebChannel extends Channel {
  readonly url: string;
  readonly token: string;
}

/** Serves the page and the HTTP API without a hub. History is what it has seen since it started. */
export async function connectWeb(options: WebOptions, send: Send, log?: Logger): Promise<WebChannel> {
  const settings = await parseSettings(webSettings, options);
  const token = settings.token ?? newToken();
  const { startServer } = await import('./http/server.js');
  let isClosed = false;
  const { url, endpoint, close } = await startServer(
    { ...settings, token },
    {
      log,
      history: () => undefined,
      system: () => ({ bundles: [], components: [], endpoints: [], journal: { state: 'absent' } }),
      watch: () => () => undefined,
      async send(draft) {
        const message = createMessage(draft);
        await send(message);
        // No broker hands it back, and the other readers must see it too.
        endpoint.listener.onMessage(message);
        return message;
      },
    },
  );
  const listener: Channel['listener'] = {
    onMessage: (message) =>
      isClosed
        ? Promise.reject(new ChatError('CLOSED', 'The web server has stopped, so the message was not shown.'))
        : Promise.resolve(endpoint.listener.onMessage(message)),
  };
  return {
    url,
    token,
    listener,
    endpoints: [{ ...endpoint, listener }],
    close() {
      isClosed = true;
      return close();
    },
  };
}
