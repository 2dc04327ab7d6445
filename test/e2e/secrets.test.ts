import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { freePort, HubProcess, later } from '@chat/rig';
import { until } from '@chat/testkit';
import app from '../../apps/all-in-one/src/index.js';
import { Catalogue } from '../../packages/launcher/src/config/catalogue.js';

const MARKER = 'Planted';
const secretFor = (key, index) => {
  const word = `${index}:${MARKER}_secret_of_the_hub`;
  // What the key's schema allows, and where it allows them, signs that libraries escape.
  if (key === 'commands') return `OPER root ${word}`;
  return /token/i.test(key) ? word : `${word}/"&`;
};

/** What each PID needs besides its secrets, and a name for the `*` in its keys. Every connection goes to a server that quotes. */
const settingsFor = (at, natsAt) => ({
  'connector.irc': { server: at, '*': '#a' },
  discord: { api: `http://${at}`, channel: 'a' },
  matrix: { server: `http://${at}`, channel: '#a:localhost' },
  'matrix~password': { server: `http://${at}`, channel: '#b:localhost', user: 'hub' },
  mqtt: { server: at, subscribe: 'a', username: 'hub' },
  nats: { servers: natsAt },
  slack: { api: `http://${at}/`, channel: 'a' },
  mattermost: { server: `http://${at}`, team: 'a', channel: 'a' },
  telegram: { api: `http://${at}`, channel: '-1' },
  tf: { host: '127.0.0.1', port: at.split(':')[1] },
  web: { '*': 'game' },
  xmpp: { server: at, jid: 'hub@localhost', tls: 'false', '*': 'a@rooms.localhost' },
});

/** Of secret keys that exclude each other, the one that an instance leaves out. NATS has only one, so its runs take turns. */
const leftOut = (way) => [
  'matrix.password',
  'matrix~password.token',
  way === 'env' ? 'nats.token' : 'nats.password',
];

async function secretKeys() {
  const bundles = [];
  for (const name of app.bundles) bundles.push({ bundle: (await import(name)).default });
  const catalogue = new Catalogue(bundles);
  return [...catalogue.pids, 'matrix~password'].flatMap((pid) =>
    catalogue
      .lookUp(pid)
      .declared.keys.filter(({ shape }) => shape.writeOnly)
      .map(({ path }) => [pid, path.join('.')]),
  );
}

/** Refuses every client in its own protocol, and quotes all that it was sent. */
async function startQuotingServer(greeting = '') {
  const heard = [];
  const server = createServer((socket) => {
    let [sent, timer] = ['', undefined];
    socket.write(greeting);
    const refuse = () => {
      heard.push(sent);
      const quote = sent.replace(/^(host|user-agent|accept.*|con.*|sec-.*):.*/gim, '').replace(/\s+/g, ' ');
      const body = JSON.stringify({ ok: false, error: quote, message: quote, description: quote });
      if (/ HTTP\/1/.test(sent))
        socket.end(`HTTP/1.1 400 Bad\r\ncontent-type: application/json\r\nconnection: close\r\n\r\n${body}`);
      else if (sent.startsWith('CONNECT '))
        socket.end(`-ERR '${/"(auth_token|pass)":"[^,]*/.exec(sent)[0]}'\r\n`);
      else socket.end(`ERROR :${quote}\r\n`);
    };
    socket.on('error', () => undefined).on('close', () => clearTimeout(timer));
    socket.on('data', (data) => {
      sent += data;
      clearTimeout(timer);
      timer = setTimeout(refuse, 50);
    });
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  later(() => void server.close());
  return { at: `127.0.0.1:${server.address().port}`, heard };
}

test.each(['value', 'env', 'file'])(
  'no output has a secret that is given by %s, though every connection fails',
  async (way) => {
    const { at, heard } = await startQuotingServer();
    const nats = await startQuotingServer('INFO {"version":"2.10.0","max_payload":1024,"proto":1}\r\n');
    const settings = settingsFor(at, nats.at);
    const [files, env] = [{}, {}];
    const written = (text, name) => {
      if (way === 'env') env[name] = text;
      if (way === 'file') files[`secrets/${name}`] = `${text}\n`;
      return { value: text, env: `\${env:${name}}`, file: `\${file:secrets/${name}}` }[way];
    };
    for (const [index, [pid, key]] of (await secretKeys()).entries()) {
      // A new bundle with a secret needs a line in `settingsFor`, or it would dial its real network.
      expect(settings).toHaveProperty([pid]);
      if (leftOut(way).includes(`${pid}.${key}`)) continue;
      settings[pid][key.replace('*', settings[pid]['*'])] = written(secretFor(key, index), `SECRET${index}`);
    }
    if (settings.nats.password) settings.nats.user = 'hub';
    settings.web.port = await freePort();
    const pem = `-----BEGIN PRIVATE KEY-----\n${MARKER}\n-----END PRIVATE KEY-----`;
    settings['connector.irc~pem'] = { server: at, tls: 'true', tlsCert: written(pem, 'PEM'), channel: '#b' };
    settings['connector.irc~keyed'] = { server: at, channel: written(`#a ${MARKER}`, 'KEYED') };
    if (way !== 'value')
      settings['mqtt~path'] = { server: at, subscribe: 'b', tls: 'true', tlsCa: written(MARKER, 'CA') };
    files['hub.json'] = JSON.stringify(settings, (key, value) => (key === '*' ? undefined : value));

    const args = ['--config', 'hub.json', '--log-level', 'debug'];
    const hub = new HubProcess({ args, files, env });
    const check = new HubProcess({ args: ['check', ...args], dir: hub.dir, env });
    const token = secretFor(
      'token',
      (await secretKeys()).findIndex((key) => key.join() === 'web,token'),
    );
    const ask = (path) =>
      fetch(`http://127.0.0.1:${settings.web.port}${path}`, {
        headers: { authorization: `Bearer ${token}` },
      }).then((answer) => answer.text());

    await until(async () => {
      const { endpoints } = JSON.parse(await ask('/api/status'));
      const down = endpoints.filter(({ state }) => state === 'down').map(({ id }) => id.match(/^[a-z]+/)[0]);
      expect(down).toEqual(
        expect.arrayContaining([
          'irc',
          'discord',
          'matrix',
          'mattermost',
          'mqtt',
          'nats',
          'slack',
          'telegram',
          'xmpp',
        ]),
      );
    }, 90_000);
    for (const command of ['status', 'status --json', 'diag', 'config:list', 'log:tail 1000'])
      await hub.run(command);
    const answers = await Promise.all(['/api/status', '/metrics'].map(ask));
    await Promise.all([hub.end(), check.exited]);

    const output = [
      hub.stdout,
      hub.stderr,
      check.stdout,
      check.stderr,
      ...answers,
      readFileSync(join(hub.dir, 'data/hub.log'), 'utf8'),
    ].join('\n');
    for (const sent of [heard, nats.heard]) expect(sent.join()).toContain(MARKER);
    expect(output).toMatch(/PASS :?\*{3}/);
    expect(check.stdout.match(/: ok$/gm)).toHaveLength(Object.keys(settings).length - 1);
    expect(output.split('\n').filter((line) => new RegExp(MARKER, 'i').test(line))).toEqual([]);
  },
  120_000,
);
