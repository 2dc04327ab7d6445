/** What other programs call our keys, in lower case and without `_` or `-`. Any name of a row may mean any other. */
const SAME_THING = [
  'tls ssl usetls usessl secure enabletls enablessl starttls',
  'tlsca ca cafile cacert sslca tlscacertificate',
  'tlscert cert certfile certificate sslcert tlsclientcertificate clientcert',
  'tlskey keyfile privatekey sslkey clientkey',
  'server servers host hostname address url broker homeserver bindaddress bind listen',
  'nick nickname name botname',
  'user username account jid login sasluser saslusername nickservnick',
  'password token secret key pass passwd pwd serverpassword channelkey accesstoken bottoken apikey',
  'channel channels chan autojoin chatid',
  'subscribe topic topics',
  'room rooms gateway',
  'guild guildid serverid',
  'format remotenickformat messageformat',
  'ignorenicks ignore ignoreusers',
  'ignorepattern ignoremessages',
  'events showjoinpart',
  'flooddelay messagedelay',
  'fallbackencoding charset encoding',
  'maxdays retention retentiondays',
  'publicurl baseurl mediaserverdownload',
].map((row) => row.split(' '));

const plain = (name: string): string => name.toLowerCase().replace(/[_-]/g, '');

/** The one of `keys` that `written` is a usual name for. Only the part after the last dot may differ. */
export function usualKeyFor(written: string, keys: readonly string[]): string | undefined {
  const section = written.slice(0, written.lastIndexOf('.') + 1);
  const name = plain(written.slice(section.length));
  const names = [name, ...(SAME_THING.find((row) => row.includes(name)) ?? [])];
  return names.flatMap((each) => keys.filter((key) => plain(key) === plain(section) + each))[0];
}
