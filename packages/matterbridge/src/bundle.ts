import { defineBundle } from '@chat/api';

export default defineBundle({
  components: [],
  subcommands: [
    {
      name: 'migrate',
      parameters: '<file>',
      summary: 'Write .cfg files from a Matterbridge configuration',
      flags: { 'dry-run': 'Show the files, with their secrets masked, and write nothing' },
      async run([file = ''], context) {
        const { migrate } = await import('./migrate.js');
        process.stdout.write(await migrate(file, context, process.env));
      },
    },
  ],
});
