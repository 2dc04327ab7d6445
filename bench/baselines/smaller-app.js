// A baseline: the all-in-one app with IRC as its only chat network, and without files, bots or the migration.
import definition from '@chat/all-in-one';
import { launch } from '@chat/launcher';

const NETWORKS = ['xmpp', 'matrix', 'discord', 'telegram', 'slack', 'mattermost'];
const LEFT_OUT = [...NETWORKS, 'files', 'hubot', 'matterbridge'];

await launch({ ...definition, exclude: LEFT_OUT.map((name) => `@chat/${name}`) });
