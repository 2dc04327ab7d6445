import { setTimeout as sleep } from 'node:timers/promises';
import {
  type ChatBroker,
  ChatError,
  type Command,
  didYouMean,
  type EndpointStatus,
  type Optional,
} from '@chat/api';
import { type Daemon, type BrickletModel, MODELS } from './daemon.js';
import type { Lcd } from './lcds.js';

/** For the channel to reconnect, to find a device once it is connected, and to draw. */
const PATIENCE_MS = { connect: 12_000, find: 1_000, drain: 5_000 };

const FAULTS = {
  stop: {
    done: 'The daemon has stopped.',
    run: (daemon) => {
      daemon.isRefusing = true;
      daemon.cut();
    },
  },
  restart: { done: 'The daemon has dropped its connections.', run: (daemon) => daemon.cut() },
  silence: { done: 'The daemon has gone silent.', run: (daemon) => (daemon.isSilent = true) },
  rubbish: { done: 'The daemon has sent rubbish.', run: (daemon) => daemon.sendRaw(Buffer.alloc(16)) },
  none: {
    done: 'The daemon works again.',
    run: (daemon) => {
      daemon.isSilent = false;
      daemon.isRefusing = false;
    },
  },
} satisfies Record<string, { done: string; run: (daemon: Daemon) => unknown }>;

/** The shell's hands and eyes on the simulated devices. `running` gives the daemon while it stands in. */
export function simulatorCommands(
  running: () => Daemon | undefined,
  broker: Optional<ChatBroker>,
): Command[] {
  const simulator = (): Daemon => {
    const daemon = running();
    if (daemon) return daemon;
    throw new ChatError(
      'NO_SIMULATOR',
      'The simulated devices run only while @chat/tinkerforge is installed and tf has no configuration.',
    );
  };

  /** Waits for the channel, as piped commands come faster than it connects and draws. */
  const settled = async (id: 'lcd' | 'sensor', print: (text: string) => void): Promise<Daemon> => {
    const daemon = simulator();
    if (id === 'lcd' && daemon.lcds.length === 0) throw notPluggedIn('display', 'lcd20x4');
    if (id === 'sensor' && daemon.detectors.length === 0) throw notPluggedIn('motion detector', 'motion2');
    const status = (): EndpointStatus | undefined =>
      broker.current?.status().endpoints.find((each) => each.id === id);
    const giveUp = performance.now() + PATIENCE_MS.connect;
    let deadline = performance.now() + PATIENCE_MS.find;
    while (!daemon.isRefusing && !daemon.isSilent && (status()?.state ?? 'up') !== 'up') {
      if (daemon.clients === 0 || status()?.state === 'connecting')
        deadline = performance.now() + PATIENCE_MS.find;
      if (performance.now() > Math.min(deadline, giveUp)) break;
      await sleep(10);
    }
    await broker.current?.drain({ id, timeoutMs: PATIENCE_MS.drain });
    await daemon.quiet();
    const { state = 'not running', reason } = status() ?? {};
    if (state !== 'up') print(`The hub's ${id} is ${state}${reason ? `: ${reason}` : ''}.`);
    return daemon;
  };

  const commands: Omit<Command, 'scope'>[] = [
    {
      name: 'lcd',
      summary: 'Shows the simulated display',
      run: async (_rest, print) => print((await settled('lcd', print)).lcds.map(inBox).join('\n')),
    },
    {
      name: 'button',
      usage: 'N',
      summary: 'Presses an LCD button: 0 back, 1 next, 2 last',
      complete: () => ['0', '1', '2'],
      async run(rest, print) {
        const daemon = await settled('lcd', print);
        const buttons = new Set(daemon.lcds.flatMap((lcd) => lcd.buttons.map(String)));
        await daemon.press(Number(choose('button', rest, [...buttons])));
        print(daemon.lcds.map(inBox).join('\n'));
      },
    },
    {
      name: 'motion',
      summary: 'Waves at the simulated motion detector',
      async run(_rest, print) {
        const daemon = await settled('sensor', print);
        daemon.motion();
        await daemon.quiet();
        await broker.current?.drain({ id: 'sensor', timeoutMs: PATIENCE_MS.drain });
      },
    },
    ...(['plug', 'unplug'] as const).map((name): Omit<Command, 'scope'> => {
      const models = Object.keys(MODELS) as BrickletModel[];
      return {
        name,
        usage: 'DEVICE',
        summary:
          name === 'plug' ? 'Plugs in a simulated device, or restarts it' : 'Unplugs a simulated device',
        complete: () => models,
        async run(rest, print) {
          const daemon = simulator();
          daemon[name](choose(name, rest, models));
          await daemon.quiet();
          const plugged = models.filter((model) =>
            daemon.devices.some(({ uid }) => uid === MODELS[model].uid),
          );
          const names = plugged.map((model) => `${model} (UID ${MODELS[model].uid})`);
          print(`Plugged in: ${names.join(', ') || 'nothing'}.`);
        },
      };
    }),
    {
      name: 'fault',
      usage: 'FAULT',
      summary: 'Breaks the simulated Brick Daemon; "none" mends it',
      complete: () => Object.keys(FAULTS),
      async run(rest, print) {
        const { run, done } = FAULTS[choose('fault', rest, Object.keys(FAULTS) as (keyof typeof FAULTS)[])];
        const daemon = simulator();
        run(daemon);
        print(done);
        await daemon.quiet();
      },
    },
  ];
  return commands.map((command) => ({ scope: 'sim', ...command }));
}

function choose<T extends string>(command: string, rest: string, choices: readonly T[]): T {
  const word = rest.trim();
  const choice = choices.find((each) => each === word);
  if (choice) return choice;
  const hint = word.length > 1 ? didYouMean(word, choices) : '';
  throw new ChatError('USAGE', `sim:${command} takes one of ${choices.join(', ')}.${hint}`);
}

function notPluggedIn(what: string, model: BrickletModel): ChatError {
  return new ChatError('NOT_PLUGGED_IN', `No simulated ${what} is plugged in. Try: sim:plug ${model}`);
}

function inBox({ rows, isLit }: Lcd): string {
  const edge = '─'.repeat(rows[0]?.length ?? 0);
  return [`┌${edge}┐`, ...rows.map((row) => `│${row}│`), `└${edge}┘${isLit ? '' : ' backlight off'}`].join(
    '\n',
  );
}
