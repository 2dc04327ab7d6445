import { type Channel, type Logger, parseSettings, routeTo, type Send } from '@chat/api';
import { optionsSchema, type TinkerforgeOptions } from './config.js';

/** Shows messages on an LCD and reports motion, without a hub. It connects in the background. */
export async function connectTinkerforge(
  options: TinkerforgeOptions,
  send: Send,
  log?: Logger,
): Promise<Channel> {
  const config = await parseSettings(optionsSchema, options);
  const { Stack } = await import('./stack.js');
  const { Lcd } = await import('./lcd.js');
  const { watchMotion } = await import('./motion.js');
  const stack = new Stack(config, log);
  const lcd = new Lcd(stack, config.lcd, log);
  const sensor = watchMotion(stack, config.motion, send, log);
  const endpoints = [lcd.endpoint, sensor.endpoint];
  return {
    listener: routeTo(() => endpoints),
    endpoints,
    async close() {
      sensor.close();
      await lcd.close();
      await stack.close();
    },
  };
}
