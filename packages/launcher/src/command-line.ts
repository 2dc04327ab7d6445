import { existsSync } from 'node:fs';
import { ChatError, didYouMean, type Subcommand } from '@chat/api';
import yargs, { type Options } from 'yargs';
import { Parser } from 'yargs/helpers';
import type { Assignment } from './config/assignment.js';
import { DEFAULTS, type Flags } from './flags.js';

/** A flag with one value. If it is given twice, the later counts. */
function single(flag: string, describe: string): Options {
  const coerce = (given: unknown): string => {
    const value = [given].flat().at(-1);
    if (typeof value === 'string' && value !== '') return value;
    throw new Error(`--${flag} needs a value`);
  };
  return { type: 'string', requiresArg: true, describe, coerce };
}

const OPTIONS: Record<string, Options> = {
  etc: single('etc', 'Folder of <pid>.cfg files and of bundles/'),
  config: {
    ...single('config', 'One file for all PIDs'),
    defaultDescription: '.chatrc.yaml, chat.config.js, …',
  },
  set: {
    type: 'string',
    requiresArg: true,
    describe: 'One setting, PID.KEY=VALUE; repeatable',
    coerce: (given: unknown) => [given].flat().map(assignmentOf),
  },
  data: single('data', 'Folder of the journal and the log'),
  headless: { type: 'boolean', describe: 'No console; log to stderr; run until SIGINT or SIGTERM' },
  sandbox: {
    type: 'boolean',
    describe: 'Local stand-ins for what is not configured; --no-sandbox for none',
    defaultDescription: 'on if nothing is configured',
  },
  'log-level': { ...single('log-level', 'How much to log'), choices: ['error', 'warn', 'info', 'debug'] },
  'log-format': { ...single('log-format', 'How to write an entry'), choices: ['text', 'json'] },
};

const SWITCHES = ['headless', 'sandbox', 'help', 'h', 'version'];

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
  const { subcommands } = program;
  const refuse = (problem: string): never => {
    throw new ChatError('USAGE', `${problem} See ${program.name} --help.`);
  };
  const commandFlags = subcommands.flatMap(({ name: command, flags = {} }) =>
    Object.entries(flags).map(([flag, help]) => ({ command, flag, help })),
  );
  const switches = commandFlags.map(({ flag }) => flag);
  const [own, untouched] = splitOffWords(args, subcommands, switches);
  // yargs would read `--headless=yes` as false.
  const valued = [...SWITCHES, ...switches].find((flag) =>
    own.some((arg) => arg.startsWith(`--${flag}=`) && !/=(true|false)$/.test(arg)),
  );
  if (valued) refuse(`--${valued} takes no value.`);

  const parser = yargs(own)
    .scriptName(program.name)
    .locale('en')
    .usage('$0 [command] [flags]\n\nWithout a command, runs the hub.')
    .parserConfiguration({
      'camel-case-expansion': false,
      'dot-notation': false,
      'parse-positional-numbers': false,
      'parse-numbers': false,
    })
    .options(OPTIONS)
    .default(DEFAULTS)
    .version(program.version)
    .alias('help', 'h')
    .wrap(Math.min(110, process.stdout.columns || 110))
    .exitProcess(false)
    .fail((message) => refuse(`${message.replace(/\s+/g, ' ')}.`));
  for (const { name, parameters = '', summary } of subcommands)
    parser.command(`${name} ${parameters}`.trim(), summary);
  // Declared for all commands, so that one may stand before its command.
  for (const { command, flag, help } of commandFlags)
    parser.option(flag, { type: 'boolean', describe: `${command}: ${help}` });
  const parsed = await parser.parseAsync();
  if (parsed.help || parsed.version) return undefined;

  // yargs' strict mode finds the same mistakes, but suggests no flag, and does not tell them apart.
  const [name, ...extra] = parsed._.map(String);
  const subcommand = subcommands.find((each) => each.name === name);
  if (name !== undefined && !subcommand) {
    const names = subcommands.map((each) => each.name);
    const viaShell = names.includes('shell')
      ? ` To give it to a running hub: ${program.name} shell ${name}.`
      : '';
    refuse(`Unknown command "${name}".${didYouMean(name, names) || viaShell}`);
  }
  if (extra.length > 0) refuse(`Too many arguments for ${name ?? ''}.`);
  const parameters = subcommand?.parameters?.match(/[\w-]+/g) ?? [];
  const ownFlags = Object.keys(subcommand?.flags ?? {});
  const known = [...Object.keys(OPTIONS), ...ownFlags];
  const unknown = Object.keys(parsed).find((key) => !['_', '$0', ...parameters, ...known].includes(key));
  if (unknown !== undefined) {
    const owner = commandFlags.find(({ flag }) => flag === unknown)?.command;
    if (owner) refuse(`--${unknown} goes with the command ${owner}.`);
    refuse(`Unknown flag ${dashed(unknown)}.${didYouMean(dashed(unknown), known.map(dashed))}`);
  }

  const given = parameters.flatMap((key) => [parsed[key] ?? []].flat().map(String));
  const flags: Flags = {
    ...parsed,
    words: name === undefined ? [] : [name, ...given, ...untouched],
    ownFlags: Object.fromEntries(ownFlags.map((flag) => [flag, parsed[flag] === true])),
  };
  if (flags.config && !existsSync(flags.config)) refuse(`--config ${flags.config}: there is no such file.`);
  return flags;
}

function dashed(flag: string): string {
  return flag.length > 1 ? `--${flag}` : `-${flag}`;
}

/** The arguments from the first one that is neither a flag nor a flag's value. */
export function fromFirstWord(args: readonly string[], switches: readonly string[] = []): string[] {
  const { _: rest } = Parser([...args], {
    boolean: [...SWITCHES, ...switches],
    configuration: { 'halt-at-non-option': true },
  });
  return args.slice(args.length - rest.length);
}

/** Keeps from yargs what a subcommand with `[words..]` takes as it is, such as `send -1 degrees`. */
function splitOffWords(
  args: readonly string[],
  subcommands: Program['subcommands'],
  switches: readonly string[],
): [own: string[], words: string[]] {
  const [name, ...after] = fromFirstWord(args, switches);
  const { parameters = '' } = subcommands.find((each) => each.name === name) ?? {};
  const words = /^\[[\w-]+\.\.\]$/.test(parameters) ? fromFirstWord(after, switches) : [];
  return [args.slice(0, args.length - words.length), words];
}

function assignmentOf(setting: unknown): Assignment {
  const [, key, value] = /^\s*([^=\s]+\.[^=]*[^=\s])\s*=(.*)$/s.exec(String(setting)) ?? [];
  // The value is not quoted, as it may be a secret.
  if (key === undefined) throw new Error('--set takes PID.KEY=VALUE, such as tf.port=4223');
  return { key, value, source: '--set' };
}
