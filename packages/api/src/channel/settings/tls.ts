import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { ChatError, describeError } from '../../error.js';
import { isPem } from '../../secrets.js';

const path = z.string().min(1).optional();

/** The TLS keys of every channel that has its own socket, to spread into a schema. */
export const tlsKeys = {
  tls: z.boolean().default(false).describe("Connect with TLS, and verify the server's certificate."),
  tlsCa: path.describe('A PEM file of the authorities to trust, instead of the usual ones.'),
  tlsCert: path.describe('A PEM file with a client certificate.'),
  tlsKey: path.describe('A PEM file with its private key, unless that is in tlsCert.'),
};

type TlsSettings = z.output<z.ZodObject<typeof tlsKeys>>;

/** For a schema's `superRefine`: refuses keys that would have no effect. */
export function checkTls(config: TlsSettings, context: Pick<z.RefinementCtx, 'addIssue'>): void {
  const complain = (key: string, message: string): void =>
    context.addIssue({ code: 'custom', message, path: [key] });
  for (const key of ['tlsCa', 'tlsCert'] as const)
    if (config[key] && !config.tls) complain(key, 'needs tls=true');
  if (config.tlsKey && !config.tlsCert) complain('tlsKey', 'needs tlsCert');
}

/** The text of a key that names a PEM file, or holds its content, as `${file:key.pem}` does. */
export async function readPem(pathOrText: string): Promise<string> {
  // A variable often has its line breaks written as `\n`.
  return isPem(pathOrText) ? pathOrText.replaceAll('\\n', '\n') : readFile(pathOrText, 'utf8');
}

/** Options for `tls.connect`. Read them for each connection, so that a renewed certificate needs no restart. */
export async function readTls(
  config: Omit<TlsSettings, 'tls'>,
): Promise<Record<'ca' | 'cert' | 'key', string | undefined>> {
  const read = async (key: keyof typeof config): Promise<string | undefined> => {
    const file = config[key];
    try {
      return file && (await readPem(file));
    } catch (error) {
      throw new ChatError(
        'TLS_FILE',
        `cannot read ${key}; check its path and owner (${describeError(error)}).`,
      );
    }
  };
  const [ca, cert] = [await read('tlsCa'), await read('tlsCert')];
  return { ca, cert, key: (await read('tlsKey')) ?? cert };
}

/** Reads `host`, `host:port`, a bare IPv6 address or `[address]:port`. Undefined for anything else. */
export function splitAddress(address: string): { host: string; port: number | undefined } | undefined {
  if (/^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(address)) return { host: address, port: undefined };
  const [, name, bracketed, digits] = /^(?:([\w.-]+)|\[([\da-f:.]+)\])(?::(\d{1,5}))?$/i.exec(address) ?? [];
  const host = name ?? bracketed;
  const port = digits === undefined ? undefined : Number(digits);
  return host === undefined || port === 0 || (port ?? 1) > 65_535 ? undefined : { host, port };
}
