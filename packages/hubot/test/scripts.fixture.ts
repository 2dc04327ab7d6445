import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { later, tempDir, writeFiles } from '@chat/rig';
import { scriptsIn } from '../src/script-files.js';
import { ScriptProcess } from '../src/script-process.js';

/** A script whose body starts on line 2. */
export const script = (body) => `export default (robot) => {\n${body}\n};\n`;

/** A process that has ended, but whose new parent has not asked about it, does not run. */
export function isRunning(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** One process with these scripts and no hub, once it is ready. Paths in its reports start from their folder. */
export async function startScripts(files, { packages = [], ...settings } = {}) {
  const folder = tempDir();
  writeFiles(folder, files);
  const short = (value) => value && JSON.parse(JSON.stringify(value).replaceAll(`${folder}/`, ''));
  const launch = {
    name: 'hubot',
    scripts: [...scriptsIn(folder), ...packages.map((name) => ({ name }))],
    packageRoots: [pathToFileURL(join(folder, 'package.json')).href],
    brainFile: join(folder, 'brain.json'),
    maxBusySeconds: 60,
    maxMegabytes: 128,
    ...settings,
  };
  let reports = [];
  const take = () => {
    const of = (wanted) => reports.filter(({ type }) => type === wanted);
    const taken = {
      said: of('say').map(({ said }) => said),
      texts: of('say').map(({ said }) => said.message),
      log: of('log').map(({ level, text }) => `${level} ${text}`),
      broken: of('broken').map(({ problem }) => problem),
      dropped: of('dropped').reduce((sum, { count }) => sum + count, 0),
    };
    reports = [];
    return taken;
  };
  let scripts;
  await new Promise((resolve, reject) => {
    scripts = new ScriptProcess(launch, (report) =>
      report.type === 'ready' ? resolve(null) : reports.push(short(report)),
    );
    void scripts.ended.then((fault) => reject(new Error(fault?.problem)));
    later(() => (scripts.stop(), scripts.ended));
  });
  return {
    loading: take(),
    ended: scripts.ended.then(short),
    /** Resolves to what became of the message, and to all that was reported meanwhile. */
    async hear(text, room = 'main') {
      const outcome = await scripts.hear({
        id: `id of ${text}`,
        text,
        room,
        user: { id: 'a/b/c', name: 'ada' },
      });
      return { outcome: short(outcome), ...take() };
    },
  };
}
