import type { Logger } from '@chat/api';
import { Archive } from './archive.js';
import type { RetentionLimits } from './config.js';
import { Endpoints } from './endpoints.js';
import { History } from './history.js';
import { openToWrite } from './journal-file.js';
import { Journal } from './journal.js';
import { tablesOf } from './tables.js';
import { Turns } from './turns.js';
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
  const file = openToWrite(dataDir);
  try {
    const tables = tablesOf(file.database);
    const turns = new Turns();
    const upkeep = new Upkeep(tables, turns, limits, log);
    const endpoints = new Endpoints(tables, upkeep);
    return {
      journal: new Journal(tables, turns, upkeep),
      history: new History(tables, turns),
      archive: new Archive(tables, turns, upkeep),
      endpoints,
      upkeep,
      close() {
        endpoints.flush();
        upkeep.stop();
        file.close();
      },
    };
  } catch (error) {
    file.close();
    throw error;
  }
}
