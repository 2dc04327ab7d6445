import { ChatBroker, Command, defineComponent, optional } from '@chat/api';
import { keepStandIn, standInNeeds } from '../stand-in.js';
import { simulatorCommands } from './commands.js';
import { type Daemon, startDaemon } from './daemon.js';

/** Stands in for a Brick Daemon with an LCD and a motion detector. */
export const tf = defineComponent({
  name: 'sandbox.tf',
  needs: { ...standInNeeds, broker: optional(ChatBroker) },
  provides: [Command],
  async activate(host, context) {
    let daemon: Daemon | undefined;
    for (const command of simulatorCommands(() => daemon, host.broker)) context.provide(Command, command);
    await keepStandIn(host, context, {
      pid: 'tf',
      title: 'simulated Brick Daemon',
      async start() {
        const started = (daemon = await startDaemon());
        return {
          settings: started.settings,
          announcement: 'simulated LCD and motion detector (sim:lcd, sim:motion). For real ones: etc/tf.cfg',
          stop() {
            daemon = undefined;
            return started.close();
          },
        };
      },
    });
  },
});
