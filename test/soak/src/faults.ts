import { execFileSync } from 'node:child_process';
import { binary, type Child } from '@chat/rig';
import type { Scene } from './scene.js';

/**
 * Strikes while messages flow, and resolves when it is over. `flow` sends the fault's share of the messages, up to
 * a `part` of it or to its end.
 */
export type Fault = (scene: Scene, flow: (part?: number) => Promise<void>) => unknown;

export const FAULTS: Readonly<Record<string, Fault>> = {
  'kill -9': ({ sender }) => sender.restart('SIGKILL'),
  'clean restart': ({ sender }) => sender.restart('SIGTERM'),
  'cut the connection': ({ proxies }) => proxies.near.cut(),
  'edit the config': (scene) => scene.editIrcSettings('near'),
  'update the bundle': ({ sender }) => sender.run('update @chat/irc'),

  async 'stop the bundle'({ sender }, flow) {
    await sender.run('stop @chat/irc');
    await flow();
    await sender.run('start @chat/irc');
  },

  async 'server outage'({ proxies }, flow) {
    await proxies.near.close();
    await flow();
    await proxies.near.open();
  },

  // What the near hub cannot store, a crash would lose, as it warns. So it all has to arrive before the next fault.
  async 'full disk'(scene, flow) {
    await scene.sender.published();
    const free = fillDisk(scene.sender.hub);
    await flow();
    await scene.sender.published();
    await scene.delivered('near');
    free();
  },

  'far: kill -9': (scene) => scene.restartFarHub('SIGKILL'),

  async 'far: stalled terminal'(scene, flow) {
    await scene.farHub.setStalled(true);
    await flow();
    await scene.delivered('far');
    await scene.farHub.setStalled(false);
  },

  async 'far: full disk'(scene, flow) {
    await scene.delivered('far');
    const free = fillDisk(scene.farHub);
    await flow();
    await scene.delivered('far');
    free();
  },

  async 'far: full disk, no IRC, kill -9'(scene, flow) {
    await scene.delivered('far');
    fillDisk(scene.farHub);
    await scene.proxies.far.close();
    await flow();
    await scene.shownByFarHub();
    await scene.restartFarHub('SIGKILL', () => scene.proxies.far.open());
  },

  // The backlog then has messages that are stored behind some that were not.
  async 'far: the same, freed before the kill'(scene, flow) {
    await scene.delivered('far');
    const free = fillDisk(scene.farHub);
    await scene.proxies.far.close();
    await flow(0.8);
    await scene.shownByFarHub();
    free();
    await flow();
    await scene.shownByFarHub();
    await scene.restartFarHub('SIGKILL', () => scene.proxies.far.open());
  },

  async 'NATS: kill -9'({ nats }, flow) {
    await nats.stop('SIGKILL');
    await flow();
    await nats.start();
  },

  'NATS: wipe': ({ nats }) => nats.restore(undefined),

  // The far hub is away, so that what NATS confirms after the backup is really lost.
  'NATS: restore a backup': (scene, flow) =>
    scene.restartFarHub('SIGTERM', async () => {
      await scene.nats.backUp(scene.backupFolder);
      await flow();
      await scene.sender.published();
      await scene.nats.restore(scene.backupFolder);
    }),
};

/** Makes every write of a process to a file fail, until the result is called. */
function fillDisk({ process: { pid = 0 } }: Child): () => void {
  const limit = (bytes: string): void =>
    void execFileSync(binary('prlimit'), [`--pid=${pid}`, `--fsize=${bytes}:`]);
  limit('0');
  return () => limit('unlimited');
}
