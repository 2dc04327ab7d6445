/** The server's no to a line. */
export interface Refusal {
  readonly reason: string;
  /**
   * `message`: these words are not allowed, and others would be. `hub`: the hub cannot speak here now, whatever it says.
   * `unclear`: the server does not tell, as many use one reply for both.
   */
  readonly against: 'message' | 'hub' | 'unclear';
}

// IRC has one number, 404, for nearly every refusal, so the words must decide.
const AGAINST_MESSAGE =
  /\((412|417|936)\)$|phrase|swear|censor|filter|bad ?word|upper ?case|capital|too (similar|long)|(was|message) blocked|utf-?8|moderation settings|checked by mods/i;
const AGAINST_HUB =
  /\((?!404)\d+\)$|moderat|\bban|quiet|mute|voice|regist|identif|\+[a-z]\b|extern|second|quick|fast|flood|slow|timed out/i;
const NOT_SENT =
  /(not|n't) (be )?(sent|delivered|processed)|(cannot|can't) (send|speak|talk)|too similar|was blocked/i;
/** Reasons to close a connection that have nothing to do with the words of a line. */
export const NOT_FOR_WORDS = /flood|(send|recv)q|time(d )?out|shut|restart|terminat|going down/i;

export function refusalFor(reason: string, otherwise: Refusal['against'] = 'unclear'): Refusal {
  // Some servers name the IRC channel, and #filter-coffee says nothing about the cause.
  const words = reason.replace(/[#&]\S+/g, '');
  if (AGAINST_MESSAGE.test(words)) return { reason, against: 'message' };
  return { reason, against: AGAINST_HUB.test(words) ? 'hub' : otherwise };
}

/** A spoiler shows without its colours, so they are given up only for a refusal that can be about them. */
export function mayBeForStyles({ reason, against }: Refusal): boolean {
  return against === 'unclear' || /colou?r|format|control|\+c\b/.test(reason.toLowerCase());
}

/**
 * Whether a server's NOTICE, amid its answers to a batch, refuses a line. Twitch refuses only so, and in many words.
 * In an IRC channel it therefore counts as one unless it looks like news: a wrong guess costs a repeat, not a loss.
 */
export function isRefusingNotice(words: string, isToChannel: boolean): boolean {
  return NOT_SENT.test(words) || (isToChannel && !/^(\*\*\*|Replaying )|knock/i.test(words));
}
