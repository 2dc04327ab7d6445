// Runs jest. Without arguments it leaves out the end-to-end project, and says so.
import { run } from 'jest';

// Node would read these certificates at the start of every hub, and no test leaves loopback.
delete process.env.NODE_EXTRA_CA_CERTS;

const args = process.argv.slice(2);
if (args.length === 0) {
  args.push('--ignoreProjects', 'e2e');
  process.once('exit', () => {
    console.error(
      'Left out: test/e2e and *.slow.test.ts. "corepack pnpm test:all" runs them too, as CI does.',
    );
  });
}
await run(args);
