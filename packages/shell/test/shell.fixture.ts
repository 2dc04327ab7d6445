import { PassThrough, Writable } from 'node:stream';
import { type Bundle, type Component, Hub } from '@chat/api';
import broker from '@chat/broker';
import { startHub, until } from '@chat/testkit';
import bundle from '../src/bundle.js';
import { consoleComponent } from '../src/console-component.js';

/** An output that keeps what it is given, and can stall or break as a pipe does. */
export class Sink extends Writable {
  text = '';
  isTTY = false;
  failure: Error | undefined;
  #held: (() => void) | undefined;
  #isStalled = false;

  override _write(chunk: Buffer, _: unknown, done: (error?: Error) => void) {
    if (this.#isStalled) return void (this.#held = () => this._write(chunk, _, done));
    if (!this.failure) this.text += chunk.toString();
    done(this.failure);
  }

  stall() {
    this.#isStalled = true;
  }

  flow() {
    const held = this.#held;
    [this.#isStalled, this.#held] = [false, undefined];
    held?.();
  }
}

/** A test hub with a broker and the shell, on streams of the test's. */
export async function startShell(
  bundles: Record<string, Bundle> = {},
  { isTTY = false, name = 'shell' } = {},
) {
  const input = Object.assign(new PassThrough(), { isTTY });
  const [output, errors] = [Object.assign(new Sink(), { isTTY }), new Sink()];
  const stops: unknown[] = [];
  const real = consoleComponent(() => ({ input, output, errors }));
  const console: Component = {
    ...real,
    activate(needs, context) {
      const hub: Hub = {
        ...(needs.hub as Hub),
        headless: false,
        bundlesDir: 'etc/bundles',
        brokenBundles: () => [],
        stop: (failure) => void stops.push(failure),
      };
      return real.activate({ ...needs, hub }, context);
    },
  };
  const shell = { components: bundle.components.map((each) => (each.name === real.name ? console : each)) };
  const hub = await startHub({ bundles: { broker, [name]: shell, ...bundles } });
  let marks = 0;

  /** Pipes lines in. Resolves to what they printed, with the times as `TIME`. */
  async function run(lines: string) {
    const [from, errorsFrom, mark] = [output.text.length, errors.text.length, `[done ${++marks}]\n`];
    input.write(`${lines}\necho ${mark}`);
    await until(() => output.text.endsWith(mark));
    const out = output.text.slice(from, -mark.length).replace(/\d\d:\d\d:\d\d/g, 'TIME');
    return { out: out.trimEnd(), err: errors.text.slice(errorsFrom).trimEnd() };
  }

  return { hub, input, output, errors, stops, run };
}
