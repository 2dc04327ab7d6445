import { Cfg, reference } from '../output/cfg.js';
import { Account, variableOf } from '../source/account.js';
import { isPlaceholder } from '../source/table.js';

/** A channel of an account, with the rooms that it speaks into and those that it hears. */
export interface Channel {
  readonly name: string;
  readonly inRooms: Set<string>;
  readonly outRooms: Set<string>;
  key: string;
}

interface Rule {
  readonly isSecret?: boolean;
  readonly isRequired?: boolean;
  /** What the hub takes for this key. */
  readonly valid?: RegExp;
  /** Rewrites the value. If that changes it, it no longer follows its variable. */
  readonly change?: (text: string) => string;
}

/** An account that is carried into a `.cfg`, with its channels. An `api` account has one. */
export class Carrier extends Account {
  readonly channels: Channel[] = [];
  readonly gateways = new Set<string>();
  /** The hub's name for the account, and what its messages say they are from. */
  instance = this.name;
  network = this.name;
  cfg = new Cfg(this.id);

  /** Those that it speaks into, or those that it hears. */
  rooms(way: 'inRooms' | 'outRooms'): string[] {
    return [...new Set(this.channels.flatMap((channel) => [...channel[way]]))];
  }

  /** Copies a key of Matterbridge to one of the hub, and returns whether it was set. */
  copy(from: string, to: string, { isSecret, isRequired, valid, change }: Rule = {}): boolean {
    const written = this.text(from);
    if (!written) {
      if (isRequired) this.#expect(from, to);
      return false;
    }
    const text = change?.(written) ?? written;
    const place = `${to} in ${this.cfg.pid}.cfg`;
    if (isPlaceholder(written)) {
      const step = `If so, set ${place} to ${reference('NAME')}.`;
      this.note('toDo', from, `It looks like a placeholder of a script. ${step}`);
    } else if (valid?.test(text) === false) {
      this.note('toDo', from, `The hub does not take this value. Set ${place}.`);
      // Without it the file would fail all the same, or a port would be open to all.
      if (!isRequired && !isSecret) return false;
    }
    const template = text === written && this.referenceTo(from);
    if (template) this.cfg.set(to, template, { isTemplate: true });
    else this.cfg.set(to, text, { isSecret });
    return true;
  }

  /** If a key's value is in a variable: how a `.cfg` refers to that. */
  referenceTo(key: string): string | undefined {
    const { variable } = this.lookUp(key);
    if (variable)
      this.source.report.toDo.add(variable, "Keep each of these variables in the hub's environment.");
    return variable && reference(variable);
  }

  /** For a secret that may have been in a variable, or may not exist at all. */
  suggest(from: string, to: string, otherwise: string): void {
    const variable = variableOf(`${this.id}.${from}`);
    this.cfg.comment(`${to}=${reference(variable)}`);
    const step = `If you have one, set ${variable} and take the # off its line in ${this.cfg.pid}.cfg.`;
    this.note('toDo', from, `It is not set, so ${otherwise}. ${step}`);
  }

  /** For a way to log in that the hub does not have. `step` says what to create. */
  needsLogin(step: string): void {
    this.source.report.toDo.add(this.id, step);
    for (const gateway of this.gateways) this.source.report.gateway(gateway, `${this.id} needs a new login.`);
  }

  /** The hub never skips the check, as anybody on the way could then read the login. */
  refuseSkippedVerification(): void {
    const step =
      "The hub always verifies certificates. If the server's is self-signed, name it in tlsCa. Renew one that has expired or is for another name.";
    if (this.isOn('SkipTLSVerify')) this.note('toDo', 'SkipTLSVerify', step);
  }

  /** Matterbridge could not run without it, so it was in a variable that is not set here. */
  #expect(from: string, to: string): void {
    const variable = variableOf(`${this.id}.${from}`);
    this.cfg.set(to, reference(variable), { isTemplate: true });
    this.source.report.toDo.add(
      variable,
      'Set each of these variables for the hub. Its value is in neither the file nor this environment, and "check" fails without it.',
    );
  }
}

/** Whether anything said in one channel reaches another. */
export function reaches(from: Channel, to: Channel): boolean {
  return from !== to && [...from.inRooms].some((room) => to.outRooms.has(room));
}
