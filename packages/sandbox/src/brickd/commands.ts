import { setTimeout as sleep } from 'node:timers/promises';
import { type ChatBroker, ChatError, type Command, didYouMean, type Optional } from '@chat/api';
import { type BrickletModel, type Daemon, MODELS } from './daemon.js';
import type { Lcd } from './lcds.js';

/** For the channel to reconnect, to find a device once it is connected, and to draw. */
const PATIENCE_MS = { connect: 12_000, find: 1_000, drain: 5_000 };
const DEVICES = Object.keys(MODELS) as BrickletModel[];
const FAULTS = {
  stop: 'The daemon has stopped.',
  restart: 'The daemon has dropped its connections.',
  silence: 'The daemon has gone silent.',
  rubbish: 'The daemon has sent rubbish.',
  none: 'The daemon works again.',
};

/** The shell's hands and eyes on the simulated devices. `simulator` throws unless the daemon stands in. */
export function simulatorCommands(
  simulator: () => Daemon,
  broker: Optional<ChatBroker>,
): Omit<Command, 'scope'>[] {
  /** Waits for the channel, as piped commands come faster than it connects and draws. */
  const settled = async (id: 'lcd' | 'sensor', print: (text: string) => void): Promise<Daemon> => {
    const daemon = simulator();
    if (id === 'lcd' && daemon.lcds.length === 0) throw notPluggedIn('display', 'lcd20x4');
    if (id === 'sensor' && daemon.detectors.length === 0) throw notPluggedIn('motion detector', 'motion2');
    const status = (): { state: string; reason?: string | undefined } =>
      broker.current?.status().endpoints.find((each) => each.id === id) ?? { state: 'not running' };
    const giveUp = performance.now() + PATIENCE_MS.connect;
    for (let deadline = performance.now() + PATIENCE_MS.find; performance.now() < deadline; await sleep(10)) {
      const { state } = status();
      if (daemon.isRefusing || daemon.isSilent || state === 'up' || state === 'not running') break;
      if (daemon.clients === 0 || state === 'connecting')
        deadline = Math.min(giveUp, performance.now() + PATIENCE_MS.find);
    }
    await broker.current?.drain({ id, timeoutMs: PATIENCE_MS.drain });
    await daemon.quiet();
    const { state, reason } = status();
    if (state !== 'up') print(`The hub's ${id} is ${state}${reason ? `: ${reason}` : ''}.`);
    return daemon;
  };

  const plugging = (name: 'plug' | 'unplug', summary: string): Omit<Command, 'scope'> => ({
    name,
    usage: 'DEVICE',
    summary,
    complete: () => DEVICES,
    async run(rest, print) {
      const daemon = simulator();
      daemon[name](choose(name, rest, DEVICES));
      await daemon.quiet();
      const plugged = Object.entries(MODELS).filter(([, { uid }]) =>
        daemon.devices.some((it) => it.uid === uid),
      );
      print(
        `Plugged in: ${plugged.map(([model, { uid }]) => `${model} (UID ${uid})`).join(', ') || 'nothing'}.`,
      );
    },
  });

  return [
    {
      name: 'lcd',
      summary: 'Shows the simulated display',
      run: async (_rest, print) => print((await settled('lcd', print)).lcds.flatMap(inBox).join('\n')),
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
        print(daemon.lcds.flatMap(inBox).join('\n'));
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
    plugging('plug', 'Plugs in a simulated device, or restarts it'),
    plugging('unplug', 'Unplugs a simulated device'),
    {
      name: 'fault',
      usage: 'FAULT',
      summary: 'Breaks the simulated Brick Daemon; "none" mends it',
      complete: () => Object.keys(FAULTS),
      async run(rest, print) {
        const fault = choose('fault', rest, Object.keys(FAULTS) as (keyof typeof FAULTS)[]);
        const daemon = simulator();
        if (fault === 'none') daemon.isSilent = daemon.isRefusing = false;
        if (fault === 'silence') daemon.isSilent = true;
        if (fault === 'stop') daemon.isRefusing = true;
        if (fault === 'stop' || fault === 'restart') daemon.cut();
        if (fault === 'rubbish') daemon.sendRaw(Buffer.alloc(16));
        print(FAULTS[fault]);
        await daemon.quiet();
      },
    },
  ];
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

function inBox({ rows, isLit }: Lcd): string[] {
  const edge = '─'.repeat(rows[0]?.length ?? 0);
  return [`┌${edge}┐`, ...rows.map((row) => `│${row}│`), `└${edge}┘${isLit ? '' : ' backlight off'}`];
}
