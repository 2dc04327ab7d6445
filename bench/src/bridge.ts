import { execFileSync } from 'node:child_process';
import { type Child, HubProcess, IrcClient, startNgircd } from '@chat/rig';
import { Traffic } from './traffic.js';

/** Starts something that relays #osgichat between two ports, under the nick `osgichat`. */
export type Relay<C extends Child = Child> = (from: number, to: number) => C;

export function ircSettings(port: number): string {
  return `server=127.0.0.1\nport=${port}\nfloodDelay=0\n`;
}

/** The all-in-one app as users run it, with journal and delivery confirmation. `more` has further files of settings. */
export function hubRelay(more: Readonly<Record<string, string>> = {}): Relay<HubProcess> {
  return (from, to) =>
    new HubProcess({
      args: ['--headless'],
      files: {
        'etc/connector.irc~a.cfg': ircSettings(from),
        'etc/connector.irc~b.cfg': ircSettings(to),
        ...more,
      },
    });
}

/** Two ngircd with a relay between them, a client that talks on one, and a client that listens on the other. */
export async function startBridge<C extends Child>(relay: Relay<C>): Promise<{ traffic: Traffic; child: C }> {
  const [from, to] = [await startNgircd(), await startNgircd()];
  const [talker, listener] = [await IrcClient.join(from.port), await IrcClient.join(to.port)];
  const child = relay(from.port, to.port);
  await Promise.all([talker.meets(), listener.meets()]);
  const traffic = new Traffic(sayInBatches(talker));
  listener.onMessage = ({ text }) => {
    listener.lines.length = listener.messages.length = 0;
    traffic.arrived(text);
  };
  return { traffic, child };
}

/** One write for all that a turn of the event loop sends, so that the talker is not what is measured. */
export function sayInBatches(talker: IrcClient): (text: string) => void {
  return (text) => {
    if (!talker.socket.writableCorked) {
      talker.socket.cork();
      process.nextTick(() => talker.socket.uncork());
    }
    talker.say(text);
  };
}

export function residentMegabytes({ process }: Child): number {
  return Number(execFileSync('ps', ['-o', 'rss=', '-p', String(process.pid)], { encoding: 'utf8' })) / 1024;
}
