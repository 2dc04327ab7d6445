/** An error meant for users: its message says what happened and what to do, and is shown without a stack. */
export class ChatError extends Error {
  override readonly name = 'ChatError';

  constructor(
    /** Stable, for programs. docs/errors.md lists each code with its fix. */
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The code of a `ChatError` or a Node system error. Unlike `instanceof`, it works across copies of this package. */
export function errorCode(error: unknown): string | undefined {
  const { code } = Object(error) as { code?: unknown };
  return typeof code === 'string' ? code : undefined;
}

/** What went wrong, as text, whatever was thrown. */
export function describeError(error: unknown): string {
  const { message, errors } = Object(error) as { message?: unknown; errors?: unknown };
  if (typeof message === 'string' && message) return message;
  // A refused connection to a host with several addresses is an AggregateError without a message.
  if (Array.isArray(errors) && errors.length > 0) return describeError(errors.at(-1));
  try {
    return errorCode(error) ?? String(error);
  } catch {
    return 'an unprintable error';
  }
}
