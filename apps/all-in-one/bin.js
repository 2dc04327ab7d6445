#!/usr/bin/env node
import { launch } from '@chat/launcher';
import definition from './dist/index.js';

await launch(definition);
