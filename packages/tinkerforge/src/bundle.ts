import {
  ChatBroker,
  ChatHistory,
  ChatListener,
  defineBundle,
  defineComponent,
  defineService,
  EndpointHealth,
  MessageHolder,
  optional,
  provideEndpoint,
  Screen,
} from '@chat/api';
import { connectionSchema, lcdSchema, motionSchema } from './config.js';
import type { Stack } from './stack.js';

/** The connection to a Brick Daemon, which the display and the detector share. */
const TinkerConnection = defineService<Stack>('TinkerConnection');

const connection = defineComponent({
  name: 'tf',
  provides: [TinkerConnection],
  config: { pid: 'tf', schema: connectionSchema, required: true, factory: false },
  async activate(_needs, { config, log, provide, defer }) {
    const { Stack } = await import('./stack.js');
    const stack = new Stack(config, log);
    defer(() => stack.close());
    provide(TinkerConnection, stack);
  },
});

const lcd = defineComponent({
  name: 'tf.lcd',
  needs: { stack: TinkerConnection, history: optional(ChatHistory) },
  provides: [ChatListener, EndpointHealth, MessageHolder, Screen],
  config: { pid: 'tf.lcd', schema: lcdSchema, factory: false },
  async activate({ stack, history }, { config, log, provide, defer }) {
    const { Lcd } = await import('./lcd.js');
    const lcd = new Lcd(stack, config, log);
    defer(() => lcd.close());
    history.track((stored) => lcd.restoreFrom(stored));
    const { health, listener, ...properties } = lcd.endpoint;
    provide(EndpointHealth, health, { id: properties.id });
    provide(MessageHolder, lcd);
    provide(Screen, { name: 'LCD', rows: () => lcd.rows() });
    // Someone who owns no display should get no backlog for one, nor warnings about that backlog.
    lcd.whileExpected(() => provide(ChatListener, listener, properties));
  },
});

const motion = defineComponent({
  name: 'tf.motion',
  needs: { broker: ChatBroker, stack: TinkerConnection },
  provides: [ChatListener, EndpointHealth],
  config: { pid: 'tf.motion', schema: motionSchema, factory: false },
  async activate({ broker, stack }, { config, log, provide, defer }) {
    const { watchMotion } = await import('./motion.js');
    const sensor = watchMotion(stack, config, broker.send, log);
    defer(sensor.close);
    provideEndpoint(provide, sensor.endpoint);
  },
});

export default defineBundle({ components: [connection, lcd, motion] });
