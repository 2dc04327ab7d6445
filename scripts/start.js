// Runs the bin of the app that is named first. pnpm starts scripts in the repository's root; the hub belongs in
// the folder that the user is in.
const [app] = process.argv.splice(2, 1);
process.chdir(process.env.INIT_CWD ?? '.');
await import(`../apps/${app}/bin.js`);
