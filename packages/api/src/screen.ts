import { defineService } from './service.js';

/** A display of text that a channel draws on. Provide one, and the page's System view shows it. */
export interface Screen {
  readonly name: string;
  /** What it shows now, each row at its full width. Undefined while no display is attached. */
  rows(): readonly string[] | undefined;
}

export const Screen = defineService<Screen>('Screen');
