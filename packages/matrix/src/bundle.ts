import { defineBundle } from '@chat/api';
import { channelsOf, type Connect, defineChannel } from '@chat/api/channel';
import { type MatrixConfig, type MatrixOptions, type MatrixSettings, matrixSchema } from './config.js';

const matrix = defineChannel<MatrixConfig, MatrixSettings>({
  pid: 'matrix',
  schema: matrixSchema,
  liveKeys: ['encrypted'],
  address: ({ server }) => new URL(server).host,
  describe: ({ server }) => `Matrix server ${server}`,
  channels: (config) => channelsOf(config),
  connect: async (config, connection) => (await import('./connection.js')).connect(config, connection),
  listChannels: async (config, tools) => (await import('./room-list.js')).listRooms(config, tools),
});

export default defineBundle({
  ...matrix,
  data: {
    carryOver: async (restoring) => (await import('./encryption/carry-over.js')).carryOverKeys(restoring),
  },
});

/** Relays between Matrix rooms and an app's `send`, without a hub. */
export const connectMatrix: Connect<MatrixOptions> = matrix.connect;
