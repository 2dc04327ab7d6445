import { freePort, HubProcess, type HubProcessOptions } from '@chat/rig';

/** Starts the all-in-one app with the web channel, or again in the same `dir`, and reads the link that it prints. */
export async function startWebHub(options: HubProcessOptions = {}) {
  const files = options.dir ? options.files : { 'etc/web.cfg': `port=${await freePort()}`, ...options.files };
  const hub = new HubProcess({ ...options, files });
  const printed = /(https?:\S+)\/#token=(\S+)(?=\n)/;
  const [link, url, token] = printed.exec(await hub.shows(printed, 0, 40_000))!;
  const ask = (path: string, body?: object) =>
    fetch(url + path, {
      method: body ? 'POST' : 'GET',
      body: JSON.stringify(body),
      headers: { authorization: `Bearer ${token}`, connection: 'close' },
    });
  const invite = async (line: string) => /http\S+/.exec(await hub.run(`web:invite ${line}`))![0];
  return Object.assign(hub, { link, url, token, ask, invite });
}

export function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${prefix}${index + 1}`);
}
