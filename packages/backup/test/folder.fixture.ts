import { join } from 'node:path';
import { jest } from '@jest/globals';
import { ChatBroker, ChatHistory, ChatListener, defineBundle, defineComponent } from '@chat/api';
import broker from '@chat/broker';
import files from '@chat/files';
import journal from '@chat/journal';
import moderation from '@chat/moderation';
import { tempDir } from '@chat/rig';
import { startHub } from '@chat/testkit';
import web from '@chat/web';
import backup from '../src/index.js';

const bundles = { journal, broker, files, moderation };

/** The two folders of a hub, with its command line. */
export function installation() {
  const dir = tempDir();
  const [etcDir, dataDir, archive] = ['etc', 'data', 'backup.tar.gz'].map((name) => join(dir, name));
  const keptData = async () => [...Object.values(bundles), web].flatMap(({ data }) => data ?? []);

  /** Resolves to what it printed. */
  async function command(name, file = archive) {
    const lines = [];
    const printing = jest.spyOn(console, 'log').mockImplementation((line) => lines.push(line));
    const { run } = [...backup.subcommands, ...journal.subcommands].find((one) => one.name === name);
    await run([file], { etcDir, dataDir, keptData, progress() {} }).finally(() => printing.mockRestore());
    return lines.join('\n');
  }

  /** Starts a hub. `posted` has what its one network got; without `isUp` that waits. */
  async function start({ isUp = true, config = {}, without = '' } = {}) {
    const posted = [];
    const network = defineComponent({
      name: 'network',
      provides: [ChatListener],
      activate(_, { provide }) {
        const onMessage = ({ message, deletes }) => void posted.push(deletes ? `delete ${deletes}` : message);
        provide(ChatListener, { onMessage }, { id: 'network', durable: true, rooms: ['main'] });
      },
    });
    const all = { ...bundles, ...(isUp && { network: defineBundle({ components: [network] }) }) };
    delete all[without];
    const hub = await startHub({ bundles: all, dataDir, config });
    const send = (fields) => hub.get(ChatBroker).send({ senderId: 'test', sender: 'ann', ...fields });
    return {
      hub,
      posted,
      say: (message, fields = {}) => send({ id: message.split(' ')[0], message, ...fields }),
      remove: (id) => send({ message: '', deletes: id }),
      history: async () =>
        (await hub.get(ChatHistory).list({ limit: 1000, current: true })).map(({ message }) => message),
      async stop() {
        await hub.get(ChatBroker).drain({ timeoutMs: 5000 });
        await hub.stop();
      },
    };
  }

  async function run(work, options) {
    const running = await start(options);
    const result = await work(running);
    await running.stop();
    return { posted: running.posted, result };
  }
  return { dir, etcDir, dataDir, archive, command, start, run };
}
