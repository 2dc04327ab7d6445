import type { Command } from '@chat/api';
import { synopsis, wordCommand } from '../arguments.js';
import type { CommandTable } from '../command-table.js';
import { table } from '../layout.js';

/** `help`, `echo` and `exit`. */
export function basicCommands(commands: CommandTable, exit: () => void): Command[] {
  return [
    wordCommand({
      scope: 'shell',
      name: 'help',
      usage: '[COMMAND]',
      summary: 'Lists the commands, or explains one',
      complete: () => commands.names(),
      run([word], print) {
        const all = commands.all().sort((a, b) => a.scope.localeCompare(b.scope, 'en'));
        const inScope = all.filter(({ scope }) => word === undefined || scope === word);
        const shown = word !== undefined && inScope.length === 0 ? [commands.find(word)] : inScope;
        print(table(shown.map((command) => [synopsis(command), command.summary])));
        if (word === undefined)
          print('The part up to ":" can be left out while the rest is unique: send Hello');
      },
    }),
    {
      scope: 'shell',
      name: 'echo',
      usage: 'TEXT',
      summary: 'Prints the text',
      run: (rest, print) => print(rest),
    },
    wordCommand({ scope: 'shell', name: 'exit', summary: 'Stops the hub, as Ctrl-D does', run: exit }),
  ];
}
