export const MASK = '********';

/** A shorter secret would blot out parts of ordinary words. */
const SHORTEST = 4;
const URL_CREDENTIALS = /(?<=:\/\/)[^\s/,]+(?=@)/g;

export function maskUrls(text: string): string {
  return text.replace(URL_CREDENTIALS, MASK);
}

/** What must not be shown of a value: all of a secret one, and the password in any URL. */
export function secretsIn(value: string, isSecret: boolean): string[] {
  const passwords = (value.match(URL_CREDENTIALS) ?? []).map((credentials) =>
    credentials.replace(/^[^:]*:/, ''),
  );
  return (isSecret ? [value, ...passwords] : passwords).filter(({ length }) => length >= SHORTEST);
}

/** The last line of defence, for a library that puts a password into its error. */
export function redact(text: string, secrets: readonly string[]): string {
  return secrets.reduce((result, secret) => result.replaceAll(secret, MASK), text);
}
