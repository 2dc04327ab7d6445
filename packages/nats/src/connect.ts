import { type Channel, type Logger, parseSettings, type Send } from '@chat/api';
import { type NatsOptions, schema } from './config.js';

/** Joins the rooms of other hubs, without a runtime. It resolves at once, and connects in the background. */
export async function connectNats(options: NatsOptions, send: Send, log?: Logger): Promise<Channel> {
  const settings = await parseSettings(schema, options);
  const { Link } = await import('./link.js');
  return new Link({
    settings,
    async submit(draft) {
      // As with a listener that does not ask for them, a reaction would pass for a line.
      if (draft.reacts === undefined) await send(draft);
      return { safe: Promise.resolve() };
    },
    log,
  });
}
