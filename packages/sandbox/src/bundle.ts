import { defineBundle } from '@chat/api';
import { web } from './web.js';

export default defineBundle({ components: [web] });
