import type { StatusReport } from '@chat/api';

/** A problem is over once it has been gone for this long, or for the time that makes an alert if that is shorter. */
const SETTLE_MS = 10_000;
/** After a day of peace, a subject's earlier alerts no longer count. */
const PEACE_MS = 86_400_000;
const MOST_LINES = 5;
const LINE_LENGTH = 500;

interface Incident {
  readonly subject: string;
  /** When it began, while it lasts. */
  since: number | undefined;
  seenAt: number;
  text: string;
  isTold: boolean;
  /** Each alert doubles the pause before the next, so a network that flaps gets a dozen a day at most. */
  pauseMs: number;
  toldAt: number;
}

/** Follows the hub's problems over time, and words what is news. No I/O. */
export class Watch {
  readonly #incidents = new Map<string, Incident>();

  constructor(public afterMs: number) {}

  /** Notes how things stand at the time `now`. */
  see({ problems, delivery }: StatusReport, now: number): void {
    for (const { subject, level, text } of problems) {
      const key = `${level} ${subject}`;
      const known = this.#incidents.get(key) ?? { since: now, isTold: false, pauseMs: 0, toldAt: now };
      const waiting = delivery?.endpoints.find(({ id }) => id === subject)?.waiting ?? 0;
      const waits = waiting === 0 ? '' : ` ${waiting} ${waiting === 1 ? 'message waits' : 'messages wait'}.`;
      const line = `${text.slice(0, LINE_LENGTH).replace(/\.$/, '')}.${waits}`;
      this.#incidents.set(key, { ...known, subject, since: known.since ?? now, seenAt: now, text: line });
    }
  }

  /** One message with all that there is to tell now, if anything is. */
  news(now: number): string | undefined {
    const lines: string[] = [];
    for (const [key, incident] of this.#incidents) {
      const { subject, since, seenAt, text, isTold, pauseMs, toldAt } = incident;
      if (now - seenAt > PEACE_MS) this.#incidents.delete(key);
      if (since === undefined) continue;
      const isOver = now - seenAt >= Math.min(SETTLE_MS, this.afterMs);
      const isDue = !isTold && seenAt - since >= this.afterMs && now - toldAt >= pauseMs;
      if (isDue) {
        lines.push(`For ${duration(seenAt - since)}: ${text}`);
        Object.assign(incident, { isTold: true, toldAt: now, pauseMs: 2 * Math.max(pauseMs, this.afterMs) });
      }
      if (isOver && incident.isTold) lines.push(`Over, after ${duration(seenAt - since)}: ${subject}`);
      if (isOver) Object.assign(incident, { since: undefined, isTold: false });
    }
    const more = lines.splice(MOST_LINES).length;
    if (more > 0) lines.push(`And ${more} more, which "status" shows.`);
    return lines.join('\n') || undefined;
  }
}

function duration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${Math.round(seconds / 3600)} h`;
}
