export { connectMqtt, default } from './bundle.js';
export type { MqttOptions } from './config.js';
