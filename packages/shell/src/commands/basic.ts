import type { Command } from '@chat/api';
import { commandsOf, fullName, synopsis } from '../arguments.js';
import type { CommandTable } from '../command-table.js';
import { COLUMNS, oneLine, rowsOf } from '../layout.js';

/** The shell's own scopes, in the order in which `help` lists them. */
const GROUPS = new Map([
  ['chat', 'Messages'],
  ['bundle', 'Bundles'],
  ['scr', 'Components'],
  ['config', 'Settings'],
  ['log', 'Log'],
  ['shell', 'This shell'],
]);
const LABEL_WIDTH = 12;
/** The words that a scope's commands take for granted. */
const GLOSSARY = new Map([
  ['scr', 'scr is the service component runtime, which runs the parts of each bundle.'],
  ['config', 'A PID names one set of settings: connector.irc is etc/connector.irc.cfg.'],
]);

/** `help`, `echo` and `exit`. */
export function basicCommands(commands: CommandTable, exit: () => void, isAttached: boolean): Command[] {
  return commandsOf('shell', {
    help: {
      usage: '[COMMAND]',
      summary: 'Lists the commands, or explains one or a scope',
      complete: (_, word) => commands.namesFrom(word),
      run([word], print) {
        if (word === undefined) return print(overview(commands.all()));
        const inScope = commands.all().filter(({ scope }) => scope === word || `${scope}:` === word);
        print(details(inScope.length > 0 ? inScope : [commands.find(word)]));
      },
    },
    echo: { usage: '[TEXT]', summary: 'Prints the text', run: ([text = ''], print) => print(text) },
    exit: {
      summary: isAttached ? 'Leaves, as Ctrl-D does; the hub runs on' : 'Stops the hub, as Ctrl-D does',
      run: exit,
    },
  });
}

/** Only the names, so that they fit on one screen with those of many other bundles. */
function overview(all: readonly Command[]): string {
  const row = (label: string, names: readonly string[]): string[] =>
    names.length === 0 ? [] : [labelled(label, names.join('  '), LABEL_WIDTH)];
  const namesIn = (wanted: string): string[] => all.filter(({ scope }) => scope === wanted).map(fullName);
  const others = all.filter(({ scope }) => !GROUPS.has(scope)).map(fullName);
  return [
    ...[...GROUPS].flatMap(([scope, label]) => row(label, namesIn(scope))),
    ...row('Others', others.sort()),
    '',
    'The scope before ":" can be left out while the rest is unique: send Hello',
    '"help chat" explains the commands of that scope, and "help send" only one.',
    ...glossaryOf(all),
  ].join('\n');
}

function details(shown: readonly Command[]): string {
  const width = Math.max(...shown.map((command) => synopsis(command).length)) + 2;
  const indent = Math.min(width, COLUMNS / 2);
  const lines = shown.map((command) => labelled(synopsis(command), command.summary, indent));
  return [...lines, ...glossaryOf(shown)].join('\n');
}

/** Text in a column of its own. It begins below a label that is too long. */
function labelled(label: string, text: string, indent: number): string {
  const rows = rowsOf(oneLine(text), COLUMNS - indent, { hard: true });
  const lines = label.length < indent ? [label.padEnd(indent) + (rows.shift() ?? '')] : [label];
  return [...lines.map(oneLine), ...rows].join(`\n${' '.repeat(indent)}`);
}

function glossaryOf(commands: readonly Command[]): string[] {
  return [...GLOSSARY].flatMap(([wanted, line]) =>
    commands.some(({ scope }) => scope === wanted) ? line : [],
  );
}
