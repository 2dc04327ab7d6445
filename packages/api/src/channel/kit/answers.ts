import { Refused } from '../contract/failures.js';

/** What a network's answers mean, by patterns of their short form, such as `403 M_FORBIDDEN`. The first row that fits counts. */
export type Meanings = readonly (readonly [answer: RegExp, failure: (said: string) => Error])[];

/** A kind of failure: a pattern of the network's answer, or a class. */
type Kind = RegExp | (new (...rest: never[]) => Error);

/** The failure that an answer means. One that no row has is tried again. `said` is the answer in words. */
export function failureBy(meanings: Meanings, answer: string, said = answer): Error {
  const [, failure] = meanings.find(([pattern]) => pattern.test(answer)) ?? [];
  return Object.assign(failure?.(said) ?? new Error(said), { answer });
}

/** Whether a failure is of one of these kinds. */
export function isFailure(error: unknown, ...kinds: readonly Kind[]): error is Error {
  const { answer } = Object(error) as { answer?: string };
  return kinds.some((kind) =>
    kind instanceof RegExp ? answer !== undefined && kind.test(answer) : error instanceof kind,
  );
}

/** For `catch`: takes another way after such a failure. */
export function after<T>(
  kinds: Kind | readonly Kind[],
  otherWay: (error: Error) => T,
): (error: unknown) => T {
  return (error) => {
    if (isFailure(error, ...[kinds].flat())) return otherWay(error);
    throw error;
  };
}

/** For `catch`: makes undefined of such failures. */
export function unless(...kinds: readonly Kind[]): (error: unknown) => undefined {
  return after(kinds, () => undefined);
}

/** For `catch`: such a failure is about this one request, and no fault of the whole channel. */
export function refuseAfter(kinds: Kind | readonly Kind[], reason?: string): (error: unknown) => never {
  return after(kinds, ({ message }) => {
    throw new Refused(reason ?? message);
  });
}
