import { defineBundle } from '@chat/api';
import { tf } from './brickd/component.js';
import { web } from './web.js';

export default defineBundle({ components: [tf, web] });
