import type { Logger } from '@chat/api';
import type { RetentionLimits } from './config.js';
import { History } from './history.js';
import { openToWrite } from './journal-file.js';
import { Journal } from './journal.js';
import { MessageTable } from './message-table.js';
import { Retention } from './retention.js';
import { SearchIndex } from './search-index.js';
import { Upkeep } from './upkeep.js';

export interface Store {
  readonly journal: Journal;
  readonly history: History;
  readonly upkeep: Upkeep;
  close(): void;
}

/** Opens the journal of a data folder, and puts its parts together. */
export function openStore(dataDir: string, limits: RetentionLimits, log: Logger): Store {
  const file = openToWrite(dataDir);
  const { database } = file;
  const table = new MessageTable(database);
  const index = new SearchIndex(database, table);
  const upkeep = new Upkeep(
    { database, index, retention: new Retention(database, table, index) },
    limits,
    log,
  );
  const close = (): void => {
    upkeep.stop();
    file.close();
  };
  try {
    return {
      journal: new Journal(database, table, upkeep),
      history: new History(database, table, index),
      upkeep,
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}
