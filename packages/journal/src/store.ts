import type { Logger } from '@chat/api';
import { Archive } from './archive.js';
import type { RetentionLimits } from './config.js';
import { Endpoints } from './endpoints.js';
import { History } from './history.js';
import { openToWrite } from './journal-file.js';
import { Journal } from './journal.js';
import { Tables } from './tables.js';
import { Upkeep } from './upkeep.js';

export interface Store {
  readonly journal: Journal;
  readonly history: History;
  readonly archive: Archive;
  readonly endpoints: Endpoints;
  readonly upkeep: Upkeep;
  close(): void;
}

/** Opens the journal of a data folder, and puts its parts together. */
export function openStore(dataDir: string, limits: RetentionLimits, log: Logger): Store {
  const database = openToWrite(dataDir);
  try {
    const tables = new Tables(database);
    const upkeep = new Upkeep(tables, limits, log);
    const endpoints = new Endpoints(database, upkeep);
    return {
      journal: new Journal(tables, upkeep),
      history: new History(tables),
      archive: new Archive(tables, upkeep),
      endpoints,
      upkeep,
      close() {
        endpoints.flush();
        upkeep.stop();
        database.close();
      },
    };
  } catch (error) {
    database.close();
    throw error;
  }
}
