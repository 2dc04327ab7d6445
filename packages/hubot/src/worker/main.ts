// The entry of the scripts' thread.
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { parentPort } from 'node:worker_threads';
import { SerialQueue } from '@chat/api';
import { TextMessage } from 'hubot';
import { type Heard, type Order, PULSE_MS, SLOT } from '../protocol.js';
import { HubAdapter } from './adapter.js';
import { actAs, actor, becomeMakerOf, trackActors, type Turn } from './blame.js';
import { BrainFile } from './brain-file.js';
import { describeFault } from './error-place.js';
import { HostedRobot } from './hosted-robot.js';
import { allowCommonJs } from './import-script.js';
import { report, setup } from './link.js';
import { capture, createLogger, log, renewAllowance } from './output.js';

/** A script that waits for longer, as for a web server, goes on beside the next message. */
const TURN_MS = 250;
const RENEWAL_MS = 10_000;

capture(process.stdout, 'info');
capture(process.stderr, 'warn');
trackActors();
allowCommonJs();

const robot = new HostedRobot(
  // The brain is saved first, so that what the bot has confirmed survives a crash.
  { use: (self) => new HubAdapter(self, () => brain.save()) },
  false,
  setup.name,
  process.env.HUBOT_ALIAS,
);
robot.logger = createLogger();
const brain: BrainFile = new BrainFile(robot.brain, setup.brainFile);
robot.brain.on('save', () => brain.save());

let isStopping = false;
let crash: string | undefined;
const orders = new SerialQueue();
parentPort?.on(
  'message',
  (order: Order) => void orders.run(() => (order === 'stop' ? stop() : hear(order))).catch(die),
);

process.on('uncaughtException', die);
process.on('unhandledRejection', (error, promise) => {
  becomeMakerOf(promise);
  die(error);
});
process.on('exit', () => {
  renewAllowance();
  brain.save();
  // This runs inside `process.exit`, so the stack has the line that called it.
  const problem = crash ?? describeFault(new Error('called process.exit()'), actor().script);
  if (!isStopping) report({ type: 'ended', problem });
});

await robot.loadAdapter();
await robot.run();
setInterval(renewAllowance, RENEWAL_MS);
setInterval(() => Atomics.add(setup.vitals, SLOT.pulse, 1), PULSE_MS);
Atomics.add(setup.vitals, SLOT.pulse, 1);

const emitLoaded = robot.prepareEvent(robot.brain, 'loaded');
const emitConnected = robot.prepareEvent(robot.adapter, 'connected');
const emitScriptsLoaded = robot.prepareEvent(robot.events, 'scripts have loaded');
for (const script of setup.scripts) {
  if (await Promise.race([robot.loadScript(script), sleep(setup.maxBusySeconds * 1000, 'is late')]))
    log('warn', `${script.name}: is still loading after ${setup.maxBusySeconds} s. The others do not wait.`);
}
robot.leaveHelpToScripts();
brain.mergeAfterLoading();
// Scripts wait for these before they use the brain or speak.
emitLoaded(robot.brain.data);
emitConnected();
emitScriptsLoaded(robot);
report({ type: 'ready' });

async function hear(heard: Heard): Promise<void> {
  Atomics.store(setup.vitals, SLOT.hasBegun, 1);
  renewAllowance();
  const turn: Turn = {};
  const message = new TextMessage(brain.userOf(heard), heard.text, heard.id);
  await Promise.race([actAs({ turn }, () => robot.receive(message)), sleep(TURN_MS)]);
  // A rejection that a script has left unhandled surfaces only now, and belongs to this message.
  await setImmediate();
  brain.save();
  report({ type: 'handled', problem: turn.problem });
  Atomics.store(setup.vitals, SLOT.hasBegun, 0);
}

function stop(): void {
  isStopping = true;
  robot.shutdown();
  process.exit();
}

function die(error: unknown): void {
  crash = describeFault(error, actor().script);
  process.exit(1);
}
