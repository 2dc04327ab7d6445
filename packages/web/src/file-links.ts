/** A longer name would make a link that IRC splits over two lines. */
const NAME_IN_LINK = 80;

/** Where a stored file is served, from the server's root. The id is the secret; the name is for people. */
export function filePath({ id, name }: { readonly id: string; readonly name: string }): string {
  const whole = escapedName(name);
  const shown = whole.length > NAME_IN_LINK ? `file${/\.\w{1,10}$/.exec(name)?.[0] ?? ''}` : whole;
  return `files/${encodeURIComponent(id)}/${shown}`;
}

/** A file's name in a URL or a header. Chat programs would end a link at the brackets and quotes that URLs allow. */
export function escapedName(name: string): string {
  // Through UTF-8, because half a surrogate pair cannot be escaped. Proxies would resolve slashes and "..".
  const safe = Buffer.from(name.slice(-100))
    .toString()
    .replace(/[/\\\p{Cc}]|\.$/gu, '_');
  return encodeURIComponent(safe).replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
}
