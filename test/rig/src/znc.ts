import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { binary } from './binaries.js';
import { tempDir } from './clean-up.js';
import { freePort } from './ports.js';
import { Server } from './server.js';

/** What a client gives as the server password. */
export const ZNC_PASSWORD = 'hub/example:bounce-me';

export interface ZncOptions {
  /** How many lines it keeps for each IRC channel. Default: 500. */
  readonly bufferSize?: number;
  /** Forget the lines once they are played back, as ZNC does unless told otherwise. Default: false. */
  readonly clearsBuffer?: boolean;
}

/** The ZNC bouncer, as `osgichat` on the IRC server at the port `upstream`. It reconnects within two seconds. */
export async function startZnc(upstream: number, options: ZncOptions = {}): Promise<Server> {
  const { bufferSize = 500, clearsBuffer = false } = options;
  const port = await freePort();
  const dir = tempDir();
  const file = join(dir, 'configs', 'znc.conf');
  const lines = `Version = 1.8.2
    ConnectDelay = 1
    ServerThrottle = 1
    AnonIPLimit = 0
    MaxBufferSize = 100000
    <Listener rig>
      Host = 127.0.0.1
      Port = ${port}
      IPv6 = false
      AllowWeb = false
    </Listener>
    <User hub>
      Pass = plain#bounce-me
      Nick = osgichat
      Ident = hub
      ChanBufferSize = ${bufferSize}
      AutoClearChanBuffer = ${String(clearsBuffer)}
      <Network example>
        Server = 127.0.0.1 ${upstream}
        FloodRate = -1
      </Network>
    </User>`;
  mkdirSync(join(dir, 'configs'));
  writeFileSync(file, `${lines}\n`);
  const args = ['--foreground', '--no-color', '--datadir', dir];
  if (process.getuid?.() !== 0) return new Server(port, 'znc', args).start();
  // ZNC makes root wait for 30 s.
  for (const path of [dir, join(dir, 'configs'), file]) chmodSync(path, 0o777);
  const asNobody = ['--reuid=65534', '--regid=65534', '--clear-groups', binary('znc')];
  return new Server(port, 'setpriv', [...asNobody, ...args]).start();
}
