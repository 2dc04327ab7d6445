import { type Cfg, reference } from '../output/cfg.js';
import type { Report } from '../output/report.js';
import { type Account, type Value, Variables } from '../source/account.js';
import { isPlaceholder } from '../source/table.js';

interface Rule {
  readonly isSecret?: boolean;
  readonly isRequired?: boolean;
  /** What the hub takes for this key. */
  readonly valid?: RegExp;
  /** Rewrites the value. If that changes it, it no longer follows its variable. */
  readonly change?: (text: string) => string;
}

/** Carries one account's settings into a `.cfg`, and reports what it cannot. */
export class Carrier {
  /** The account cannot work until somebody has made a new login for it. */
  lacksLogin = false;

  constructor(
    readonly account: Account,
    readonly cfg: Cfg,
    readonly report: Report,
  ) {}

  /** Copies a key of Matterbridge to one of the hub, and returns whether it was set. */
  copy(from: string, to: string, { isSecret, isRequired, valid, change }: Rule = {}): boolean {
    const found = this.account.value(from);
    if (!found) {
      if (isRequired) this.#expect(from, to);
      return false;
    }
    const text = change?.(found.text) ?? found.text;
    const place = `${to} in ${this.cfg.pid}.cfg`;
    if (isPlaceholder(found.text)) {
      this.toDo(
        from,
        `It looks like a placeholder of a script. If so, set ${place} to ${reference('NAME')}.`,
      );
    } else if (valid?.test(text) === false) {
      this.toDo(from, `The hub does not take this value. Set ${place}.`);
      // Without it the file would fail all the same, or a port would be open to all.
      if (!isRequired && !isSecret) return false;
    }
    const value: Value = text === found.text ? found : { text };
    this.cfg.set(to, value, { isSecret });
    this.needs(value);
    return true;
  }

  /** Reminds of the variable that a value refers to. */
  needs({ variable }: Value): void {
    if (variable) this.report.toDo(variable, "Keep each of these variables in the hub's environment.");
  }

  /** For a secret that may have been in a variable, or may not exist at all. */
  suggest(from: string, to: string, otherwise: string): void {
    const variable = this.#variable(from);
    this.cfg.comment(`${to}=${reference(variable)}`);
    this.toDo(
      from,
      `It is not set, so ${otherwise}. If you have one, set ${variable} and take the # off its line in ${this.cfg.pid}.cfg.`,
    );
  }

  /** For a way to log in that the hub does not have. `step` says what to create. */
  needsLogin(step: string): void {
    this.lacksLogin = true;
    this.report.toDo(this.account.id, step);
  }

  left(key: string, reason: string): void {
    this.report.left(`${this.account.id}.${key}`, reason);
  }

  toDo(key: string, step: string): void {
    this.report.toDo(`${this.account.id}.${key}`, step);
  }

  /** Matterbridge could not run without it, so it was in a variable that is not set here. */
  #expect(from: string, to: string): void {
    const variable = this.#variable(from);
    this.cfg.set(to, { text: '', variable });
    this.report.toDo(
      variable,
      'Set each of these variables for the hub. Its value is in neither the file nor this environment, and "check" fails without it.',
    );
  }

  #variable(key: string): string {
    return Variables.nameOf(`${this.account.id}.${key}`);
  }
}
