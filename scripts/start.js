// Runs the bin of the app that is named first. pnpm starts scripts in the repository's root; the hub belongs in
// the folder that the user is in. The scripts `exec` this, or pnpm's signals would end the shell and orphan the hub.
const [app] = process.argv.splice(2, 1);
process.chdir(process.env.INIT_CWD ?? '.');
await import(`../apps/${app}/bin.js`);
