export { default } from './bundle.js';
export { connectMqtt } from './channel.js';
export type { MqttOptions } from './config.js';
