import { defineBundle } from '@chat/api';
import { tf } from './brickd/component.js';
import { irc } from './irc/component.js';
import { web } from './web.js';

export default defineBundle({ components: [irc, tf, web] });
