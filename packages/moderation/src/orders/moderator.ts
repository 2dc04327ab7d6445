import {
  authorOf,
  ChatArchive,
  ChatBroker,
  ChatError,
  ChatHistory,
  type ChatModeration,
  ChatTrace,
  describeError,
  type Heading,
  type Injected,
  type Logger,
  many,
  MessageHolder,
  type ModerationReport,
  optional,
} from '@chat/api';
import type { Job, Records } from './records.js';
import { SENDER_ID, Takedown } from './takedown.js';
import { identify, type Person } from './who.js';

const HOUR_MS = 3_600_000;
const MOST_IGNORED = 10_000;
const MOST_ALIASES = 1_000;

/** Orders use these while they are there. Ignoring works without any, also while the broker restarts. */
export const needs = {
  broker: optional(ChatBroker),
  history: optional(ChatHistory),
  archive: optional(ChatArchive),
  trace: optional(ChatTrace),
  holders: many(MessageHolder),
};

/** Carries out a moderator's orders. One that takes time is written down first, so that it outlasts a crash. */
export class Moderator implements ChatModeration {
  readonly #running = new Set<Job>();

  constructor(
    private readonly services: Injected<typeof needs>,
    private readonly records: Records,
    private readonly ignoredChanged: () => void,
    private readonly signal: AbortSignal,
  ) {}

  async delete(id: string): Promise<ModerationReport> {
    if (typeof id !== 'string' || id === '' || id.length > 256) {
      throw new ChatError('INVALID_ORDER', 'Give the id of a message, as "history --long" shows it.');
    }
    const { broker, history, archive } = this.#stored();
    const stored = await history.get(id);
    const message = stored ?? this.#unstored().find((one) => one.id === id);
    if (!message || stored?.deletes !== undefined) {
      throw new ChatError(
        'UNKNOWN_MESSAGE',
        `No stored message has the id ${id}. "history --long" shows the ids.`,
      );
    }
    const first = message.copyOf ?? id;
    const copies = stored
      ? await archive.copiesOf(message.replaces ?? id)
      : this.#unstored().filter((one) => (one.copyOf ?? one.id) === first);
    const takedown = new Takedown(broker, this.signal);
    await takedown.deleteAll([message, ...copies]);
    const done =
      takedown.count > 1 ? `Deleted the message in ${takedown.count} rooms.` : 'Deleted the message.';
    return { done, leftovers: await takedown.leftovers(this.services.holders.current) };
  }

  async ignore(who: string): Promise<ModerationReport> {
    return { done: this.#ignore(await this.#identify(who)), leftovers: await this.records.save() };
  }

  async unignore(who: string): Promise<ModerationReport> {
    const { ignored } = this.records;
    const person = await identify(who, ignored, undefined).catch((error: unknown) => {
      if (!(error instanceof ChatError && error.code === 'UNKNOWN_AUTHOR')) throw error;
      return this.#identify(who);
    });
    if (!ignored.delete(person.author)) {
      throw new ChatError('UNKNOWN_AUTHOR', `${titleOf(person)} is not ignored. "ignored" lists who is.`);
    }
    this.ignoredChanged();
    return { done: `No longer ignoring ${titleOf(person)}.`, leftovers: await this.records.save() };
  }

  ignored(): ReturnType<ChatModeration['ignored']> {
    return this.records.list();
  }

  async purge(who: string, hours = 24): Promise<ModerationReport> {
    if (!Number.isFinite(hours) || hours <= 0)
      throw new ChatError('INVALID_ORDER', 'The hours must be a number above 0.');
    this.#stored();
    const person = await this.#identify(who);
    const ignoring = this.#ignore(person);
    const since = Math.max(0, Math.floor(Date.now() - hours * HOUR_MS));
    const { done, leftovers } = await this.#run({ author: person.author, since });
    const time = hours === 1 ? 'hour' : `${hours} hours`;
    return { done: `${ignoring} ${done} from the last ${time}.`, leftovers };
  }

  async erase(who: string): Promise<ModerationReport> {
    const { archive } = this.#stored();
    const { author, name } = await this.#identify(who);
    const aliases = new Set(name === undefined ? [] : [name]);
    for await (const { sender, origin } of archive.saidBy(author)) {
      if (aliases.size < MOST_ALIASES) aliases.add(sender).add(origin?.author ?? sender);
    }
    const also = this.records.ignored.has(author)
      ? ' They are no longer ignored, as that needs their id.'
      : '';
    const { done, leftovers } = await this.#run({ author, since: 0, aliases: [...aliases] });
    return { done: `${done}, and erased the name and id of their author.${also}`, leftovers };
  }

  /** Takes up the jobs that a crash, a stop or a failing journal has left. */
  resume(log: Logger): void {
    const { broker, history, archive } = this.services;
    if (!archive.current || !history.current || broker.current?.status().journal.state !== 'storing') return;
    for (const job of [...this.records.jobs].filter((one) => !this.#running.has(one))) {
      this.#run(job).then(
        ({ done, leftovers }) => log.info([`Finished an earlier order. ${done}.`, ...leftovers].join(' ')),
        (error: unknown) => log.warn(`An earlier order is not finished yet: ${describeError(error)}`),
      );
    }
  }

  async #run(job: Job): Promise<ModerationReport> {
    const { broker, archive } = this.#stored();
    const takedown = new Takedown(broker, this.signal);
    this.records.jobs.add(job);
    this.#running.add(job);
    try {
      await this.records.save();
      // No listener has this id, so it waits only until what was sent so far is stored.
      await broker.drain({ timeoutMs: 1_000, id: SENDER_ID });
      await takedown.deleteAll(
        this.#unstored().filter((one) => authorOf(one) === job.author && one.time >= job.since),
      );
      await takedown.deleteAll(archive.saidBy(job.author, job.since));
      if (job.aliases) {
        await archive.erase(job.author, job.aliases);
        this.services.trace.current?.clear();
        if (this.records.ignored.delete(job.author)) this.ignoredChanged();
      }
      if (takedown.isStored) this.records.jobs.delete(job);
    } finally {
      this.#running.delete(job);
    }
    const unsaved = await this.records.save();
    return {
      done: `Deleted ${takedown.count === 1 ? '1 message' : `${takedown.count} messages`}`,
      leftovers: [...(await takedown.leftovers(this.services.holders.current)), ...unsaved],
    };
  }

  #ignore(person: Person): string {
    const { ignored } = this.records;
    if (ignored.size >= MOST_IGNORED && !ignored.has(person.author)) {
      throw new ChatError('INVALID_ORDER', '10,000 authors are ignored already. Make room with "unignore".');
    }
    ignored.set(person.author, person.name ?? person.author);
    this.ignoredChanged();
    return `Ignoring ${titleOf(person)}${person.name === undefined ? ', whom the hub does not know' : ''}.`;
  }

  #identify(who: string): Promise<Person> {
    return identify(who, this.records.ignored, this.services.archive.current, this.#unstored());
  }

  #unstored(): readonly Heading[] {
    return this.services.trace.current?.unstored() ?? [];
  }

  #stored(): { broker: ChatBroker; history: ChatHistory; archive: ChatArchive } {
    const { broker, history, archive } = this.services;
    if (broker.current && history.current && archive.current)
      return { broker: broker.current, history: history.current, archive: archive.current };
    const missing = `This needs the ${broker.current ? 'journal' : 'broker'}, which is not running.`;
    throw new ChatError('NO_HISTORY', `${missing} See "diag" for why. "ignore" works without it.`);
  }
}

function titleOf({ author, name = author }: Person): string {
  return name === author ? author : `${name} (${author})`;
}
