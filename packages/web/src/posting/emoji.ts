import { ChatError } from '@chat/api';
import { emojiNamed } from '@chat/api/markup';

const EMOJI = new RegExp(String.raw`^\p{RGI_Emoji}$`, 'v');
const NAMED = /^:([\w+-]{1,64}(?:::skin-tone-[2-6])?):$/;

/** An emoji as keyboards type it. `:tada:` is 🎉, and a name that no emoji has is a custom one. */
export function checkedEmoji(given: string): string {
  const [, name] = NAMED.exec(given) ?? [];
  if (name !== undefined) return emojiNamed(name) ?? given;
  // Some programs leave out the selector that asks for a picture, and some always add it.
  const forms = [given, `${given}\ufe0f`, given.replace(/\ufe0f$/, '')];
  const emoji = forms.find((form) => EMOJI.test(form));
  if (emoji) return emoji;
  throw new ChatError('INVALID_REQUEST', 'A reaction is one emoji, or a name such as :tada:.');
}
