import { existsSync } from 'node:fs';
import { ChatError, didYouMean, type LogLevel, type Subcommand } from '@chat/api';
import yargs, { type Options } from 'yargs';
import { Parser } from 'yargs/helpers';
import type { Assignment } from './config/assignment.js';
import { DEFAULT_FLAGS, type Flags } from './flags.js';
import { LOG_LEVELS } from './log/hub-log.js';

const text = { type: 'string', requiresArg: true } as const;

const OPTIONS = {
  etc: { ...text, describe: 'Folder of <pid>.cfg files', defaultDescription: './etc' },
  config: {
    ...text,
    describe: 'One file for all PIDs',
    defaultDescription: '.chatrc.yaml, chat.config.js, …',
  },
  set: { ...text, describe: 'One setting, PID.KEY=VALUE; repeatable' },
  data: { ...text, describe: 'Folder of the journal and the log', defaultDescription: './data' },
  headless: { type: 'boolean', describe: 'No console; log to stderr; run until SIGINT or SIGTERM' },
  sandbox: {
    type: 'boolean',
    describe: 'Local stand-ins for what is not configured; --no-sandbox for none',
    defaultDescription: 'on if nothing is configured',
  },
  'log-level': { ...text, choices: LOG_LEVELS, describe: 'How much to log', defaultDescription: 'info' },
  graph: { type: 'boolean', describe: 'With resolve: print the wiring as Mermaid' },
} satisfies Record<string, Options>;

const SWITCHES = ['headless', 'sandbox', 'graph', 'help', 'h', 'version'];

/** The app as its command line presents it. */
export interface Program {
  readonly name: string;
  readonly version: string;
  readonly subcommands: readonly Omit<Subcommand, 'run'>[];
}

/** Resolves to undefined after `--help` or `--version`. Throws `USAGE`. */
export async function parseCommandLine(
  args: readonly string[],
  program: Program,
): Promise<Flags | undefined> {
  const refuse = (problem: string): never => {
    throw new ChatError('USAGE', `${problem} See ${program.name} --help.`);
  };
  const [own, untouched] = splitOffWords(args, program);
  const parser = yargs(own)
    .scriptName(program.name)
    .locale('en')
    .usage('$0 [command] [flags]\n\nWithout a command, runs the hub.')
    .parserConfiguration({
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-positional-numbers': false,
    })
    .options(OPTIONS)
    .version(program.version)
    .alias('help', 'h')
    .wrap(Math.min(110, process.stdout.columns || 110))
    .exitProcess(false)
    .fail((message) => refuse(`${message.replace(/\s+/g, ' ')}.`));
  for (const { name, parameters = '', summary, flags = {} } of program.subcommands) {
    const options = Object.entries(flags).map(
      ([flag, describe]) => [flag, { type: 'boolean', describe }] as const,
    );
    parser.command(`${name} ${parameters}`.trim(), summary, Object.fromEntries(options));
  }
  const parsed: Record<string, unknown> & { _: unknown[] } = await parser.parseAsync();
  if (parsed.help || parsed.version) return undefined;

  const [name, ...extra] = parsed._.map(String);
  const subcommand = program.subcommands.find((each) => each.name === name);
  if (name !== undefined && !subcommand) {
    refuse(
      `Unknown command "${name}".${didYouMean(
        name,
        program.subcommands.map((each) => each.name),
      )}`,
    );
  }
  if (extra.length > 0) refuse(`Too many arguments for ${name ?? ''}.`);
  const parameters = subcommand?.parameters?.match(/[\w-]+/g) ?? [];
  // yargs' strict mode would do, but it suggests nothing.
  const ownFlags = Object.keys(subcommand?.flags ?? {});
  const known = [...Object.keys(OPTIONS), ...ownFlags];
  const unknown = Object.keys(parsed).find((key) => !['_', '$0', ...parameters, ...known].includes(key));
  if (unknown !== undefined) {
    const flag = (key: string): string => (key.length > 1 ? `--${key}` : `-${key}`);
    refuse(`Unknown flag ${flag(unknown)}.${didYouMean(flag(unknown), known.map(flag))}`);
  }

  // yargs would read `--headless=yes` as false.
  const valued = [...SWITCHES, ...ownFlags].find((flag) =>
    own.some((arg) => arg.startsWith(`--${flag}=`) && !/=(true|false)$/.test(arg)),
  );
  if (valued) refuse(`--${valued} takes no value.`);

  const all = (key: string): string[] => [parsed[key] ?? []].flat().map(String);
  const last = (key: string): string | undefined => {
    const value = all(key).at(-1);
    return value === '' || parsed[key] === false ? refuse(`--${key} needs a value.`) : value;
  };
  const config = last('config');
  if (config !== undefined && !existsSync(config)) refuse(`--config ${config}: there is no such file.`);
  if (parsed.graph && name !== 'resolve') refuse('--graph goes with the command resolve.');
  return {
    words: name === undefined ? [] : [name, ...parameters.flatMap(all), ...untouched],
    ownFlags: Object.fromEntries(ownFlags.map((flag) => [flag, parsed[flag] === true])),
    etc: last('etc') ?? DEFAULT_FLAGS.etc,
    config,
    // The value is not quoted, as it may be a secret.
    set: all('set').map(
      (setting) => assignmentOf(setting) ?? refuse('--set takes PID.KEY=VALUE, such as tf.port=4223.'),
    ),
    data: last('data') ?? DEFAULT_FLAGS.data,
    headless: parsed.headless === true,
    sandbox: parsed.sandbox as boolean | undefined,
    logLevel: (last('log-level') as LogLevel | undefined) ?? DEFAULT_FLAGS.logLevel,
    graph: parsed.graph === true,
  };
}

/** The arguments from the first one that is neither a flag nor a flag's value. */
function fromFirstWord(args: readonly string[], switches: readonly string[] = []): string[] {
  const { _: rest } = Parser([...args], {
    boolean: [...SWITCHES, ...switches],
    configuration: { 'halt-at-non-option': true },
  });
  return args.slice(args.length - rest.length);
}

/** Keeps from yargs what a subcommand with `[words..]` takes as it is, such as `send -1 degrees`. */
function splitOffWords(args: readonly string[], { subcommands }: Program): [own: string[], words: string[]] {
  const [name, ...after] = fromFirstWord(args);
  const { parameters = '', flags = {} } = subcommands.find((each) => each.name === name) ?? {};
  const words = /^\[[\w-]+\.\.\]$/.test(parameters) ? fromFirstWord(after, Object.keys(flags)) : [];
  return [args.slice(0, args.length - words.length), words];
}

function assignmentOf(setting: string): Assignment | undefined {
  const [, key, value] = /^\s*([^=\s]+\.[^=\s]+)\s*=(.*)$/s.exec(setting) ?? [];
  return key === undefined ? undefined : { key, value, source: '--set' };
}
