/** A rate limit: nothing was done, and the network names the time to wait. The kit then joins the lines that wait. */
export class TryAgain extends Error {
  constructor(
    reason: string,
    readonly retryAfterMs: number,
  ) {
    super(reason);
  }
}

/** The hub cannot speak here now. The reason shows in `status`, and the messages wait for a slow retry. */
export class EndpointDown extends Error {
  constructor(
    reason: string,
    readonly retryAfterMs?: number,
  ) {
    super(reason);
  }
}

/** The network will never take this message. It is counted, and those behind it go on. */
export class Refused extends Error {}

/** Whether the network has said to wait, and so has made no post. */
export function isDelay(error: unknown): error is TryAgain | EndpointDown {
  return error instanceof TryAgain || error instanceof EndpointDown;
}
