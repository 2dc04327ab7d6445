import { ChatBroker, ChatError, Command, defineComponent, optional } from '@chat/api';
import { keepStandIn, standInNeeds } from '../stand-in.js';
import { simulatorCommands } from './commands.js';
import { type Daemon, startDaemon } from './daemon.js';

const ABSENT =
  'The simulated devices run only while @chat/tinkerforge is installed and tf has no configuration.';

/** Stands in for a Brick Daemon with an LCD and a motion detector. */
export const tf = defineComponent({
  name: 'sandbox.tf',
  needs: { ...standInNeeds, broker: optional(ChatBroker) },
  provides: [Command],
  async activate(host, context) {
    let daemon: Daemon | undefined;
    const simulator = (): Daemon => {
      if (daemon) return daemon;
      throw new ChatError('NO_SIMULATOR', ABSENT);
    };
    for (const command of simulatorCommands(simulator, host.broker))
      context.provide(Command, { scope: 'sim', ...command });
    await keepStandIn(host, context, {
      pid: 'tf',
      title: 'simulated Brick Daemon',
      async start() {
        const started = (daemon = await startDaemon());
        return {
          settings: started.settings,
          announcement: 'simulated LCD and motion detector (sim:lcd, sim:motion). For real ones: etc/tf.cfg',
          stop: () => started.close().then(() => (daemon = undefined)),
        };
      },
    });
  },
});
