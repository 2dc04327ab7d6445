// irc-framework has no types. Only its parser is used: its client buffers without bound, ignores a CA,
// sends the server password as a SASL password, and cannot tell whether a line was accepted.
declare module 'irc-framework/src/irclineparser.js' {
  export default function parseLine(text: string): import('./line.js').Line;
}
