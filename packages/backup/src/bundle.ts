import { defineBundle } from '@chat/api';

export default defineBundle({
  components: [],
  subcommands: [
    {
      name: 'backup',
      parameters: '<file>',
      summary: 'Write the settings and the data to a new .tar.gz file, also while the hub runs',
      run: async ([file = ''], context) => (await import('./backup.js')).backUp(file, context),
    },
    {
      name: 'restore',
      parameters: '<file>',
      summary: 'Go back to a backup, while no hub runs; deletions, revocations and newer messages stay',
      run: async ([file = ''], context) => (await import('./restore.js')).restore(file, context),
    },
  ],
});
