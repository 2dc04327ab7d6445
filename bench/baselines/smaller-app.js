// The all-in-one app without the bundles that a hub for IRC alone does not configure.
import definition from '@chat/all-in-one';
import { launch } from '@chat/launcher';

const NETWORKS = ['xmpp', 'matrix', 'discord', 'telegram', 'slack', 'mattermost', 'mqtt'];
const LEFT_OUT = [...NETWORKS, 'files', 'hubot', 'matterbridge', 'moderation', 'alerts', 'backup'];

await launch({ ...definition, exclude: LEFT_OUT.map((name) => `@chat/${name}`) });
