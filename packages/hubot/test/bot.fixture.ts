import { join } from 'node:path';
import { ChatBroker } from '@chat/api';
import broker from '@chat/broker';
import { tempDir, writeFiles } from '@chat/rig';
import { startHub, until } from '@chat/testkit';
import hubot from '../src/index.js';
import { script } from './scripts.fixture.js';

const PING = script(`robot.respond(/ping (.*)/, (res) => res.send('pong ' + res.match[1]));`);

/** A hub whose bot has these scripts, and one that answers pings. */
export async function startBot(files, settings = {}, dataDir = tempDir()) {
  const folder = join(tempDir(), 'scripts');
  writeFiles(folder, { 'ping.js': PING, ...files });
  const config = { hubot: { scripts: folder, ...settings } };
  const hub = await startHub({ bundles: { broker, hubot }, config, dataDir });
  const inbox = hub.listen();
  const said = () => inbox.filter(({ senderId }) => senderId === 'hubot');
  const texts = () => said().map(({ message }) => message);
  let pings = 0;
  return {
    hub,
    folder,
    said,
    answers: () => texts().filter((text) => !text.startsWith('pong ')),
    warnings: () => hub.warnings().join('\n').replaceAll(`${folder}/`, ''),
    scripts: async () => (await hub.run('hubot:scripts')).replaceAll(`${folder}/`, '').split('\n'),
    status: () =>
      hub
        .get(ChatBroker)
        .status()
        .endpoints.find(({ id }) => id === 'hubot'),
    /** Resolves once the bot has dealt with all that was sent before, and still answers. */
    async settled() {
      const mark = ++pings;
      await hub.send(`hubot ping ${mark}`);
      await until(() => texts().includes(`pong ${mark}`));
    },
  };
}
