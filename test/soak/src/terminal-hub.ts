import { execFileSync } from 'node:child_process';
import { binary, binOf, Child } from '@chat/rig';
import { eventually } from './patience.js';

/**
 * Node cannot open a pseudo-terminal, so Python does, and then becomes the hub. Its child copies the screen to standard
 * output. On the input `s` it stops reading, and holds the terminal's output as Ctrl-S does; any other byte undoes that.
 */
const ON_A_TERMINAL = `
import fcntl, os, select, sys, termios
master, slave = os.openpty()
fcntl.ioctl(slave, termios.TIOCSWINSZ, bytes([24, 0, 80, 0, 0, 0, 0, 0]))
if os.fork():
    os.setsid()
    fcntl.ioctl(slave, termios.TIOCSCTTY, 0)
    for fd in 0, 1, 2: os.dup2(slave, fd)
    os.execv(sys.argv[1], sys.argv[1:])
order = b'r'
while order:
    if 0 in select.select([0] if order == b's' else [0, master], [], [])[0]:
        order = os.read(0, 1)
        termios.tcflow(slave, termios.TCOOFF if order == b's' else termios.TCOON)
        os.write(2, order)
    else:
        os.write(1, os.read(master, 65536))
`;

let python: string | undefined;

/** The all-in-one app with its prompt on a real terminal, which can stop being read. */
export class TerminalHub extends Child {
  constructor(dir: string) {
    // A version manager's stand-in for Python takes half a second at each start.
    python ??= execFileSync(binary('python3'), [
      '-c',
      'import sys; print(sys.executable, end="")',
    ]).toString();
    super(python, ['-c', ON_A_TERMINAL, process.execPath, binOf()], {
      cwd: dir,
      env: { ...process.env, TERM: 'xterm' },
    });
  }

  async setStalled(isStalled: boolean): Promise<void> {
    const order = isStalled ? 's' : 'r';
    this.process.stdin.write(order);
    await eventually(
      () => this.stderr.endsWith(order),
      () => `The terminal does not answer: ${this.stderr}`,
    );
  }
}
