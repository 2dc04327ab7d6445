import { ChatBroker, defineBundle, defineComponent, describeError, optional, Status } from '@chat/api';
import { alertsSchema } from './config.js';
import { Watch } from './watch.js';

const LOOK_MS = 1_000;

const alerts = defineComponent({
  name: 'alerts',
  // The broker is a dynamic reference: the watch goes on while it is stopped, and tells of that once it is back.
  needs: { status: Status, broker: optional(ChatBroker) },
  config: { pid: 'alerts', schema: alertsSchema, required: true },
  activate({ status, broker }, { name, config, log, defer, modified }) {
    let { room } = config;
    const watch = new Watch(config.afterSeconds * 1000);
    const look = (): void => {
      const now = performance.now();
      watch.see(status.report(), now);
      const message = broker.current && watch.news(now);
      if (message === undefined) return;
      broker.current
        ?.send({ senderId: name, sender: 'hub', kind: 'event', room, message })
        .catch((error: unknown) => log.warn(`An alert was not sent: ${describeError(error)}\n${message}`));
    };
    const timer = setInterval(look, LOOK_MS).unref();
    defer(() => clearInterval(timer));
    // Without a restart, which would tell of each open problem again.
    modified((changed) => {
      room = changed.room;
      watch.afterMs = changed.afterSeconds * 1000;
      return true;
    });
  },
});

export default defineBundle({ components: [alerts] });
