// What a program for 1.0.0 may implement or fake. A new member of one of these contracts must be optional.
import type * as api from '@chat/api';

declare const unused: () => never;

export const listener: api.ChatListener = { onMessage: unused };
export const terminal: api.Terminal = { print: unused };
export const health: api.HealthReporter = { current: { state: 'up' }, watch: unused, set: unused };
export const history: api.ChatHistory = { get: unused, list: unused, rooms: unused };
export const channel: api.Channel = { listener: { onMessage: unused }, endpoints: [], close: unused };
export const hub: api.Hub = {
  dataDir: '',
  headless: true,
  ready: Promise.resolve(),
  announce: unused,
  stop: unused,
};
export const journal: api.ChatJournal = {
  commit: unused,
  count: unused,
  deleteCursor: unused,
  load: unused,
  onRetention: unused,
  read: unused,
};
export const subcommand: api.Subcommand = {
  name: 'where',
  summary: 'Prints the data folder',
  run: async (_args: readonly string[], { dataDir }: { dataDir: string }) => console.log(dataDir),
};
