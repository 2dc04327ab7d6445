import type { ChatMessage } from '@chat/api';
import type { TestHub } from '../test-hub.js';
import type { Ability, ChatNetwork, ConformanceOptions, FarSide, RichNetwork } from './far-side.js';

/** A hub whose channel is up. `inbox` fills with what the hub delivers from then on. */
interface Scene {
  readonly hub: TestHub;
  readonly inbox: readonly ChatMessage[];
  readonly far: FarSide;
  readonly network: Required<ChatNetwork> & RichNetwork;
  readonly options: ConformanceOptions;
}

export interface Check {
  readonly name: string;
  readonly needs: readonly Ability[];
  readonly run: (scene: Scene) => Promise<void>;
}

/** A check for the channels that have all the abilities that it `needs`. */
export function check(name: string, needs: readonly Ability[], run: Check['run']): Check {
  return { name, needs, run };
}
