// Written against @chat/api 1.0.0. If it stops compiling or working, mend the API and leave this file as it is.
import {
  ChatBroker,
  ChatHistory,
  ChatListener,
  type ChatMessage,
  Command,
  createHealth,
  defineBundle,
  defineComponent,
  defineService,
  EndpointHealth,
  Hub,
  keepConnected,
  many,
  type MessageKind,
  optional,
  plainText,
  provideEndpoint,
  type Schema,
} from '@chat/api';

const Decoration = defineService<(text: string) => string>('guestbook.Decoration');
const MARKS: Record<MessageKind, string> = { text: ':', action: ' does', notice: ' notes', event: ' is' };

const schema: Schema<{ title: string }> = {
  '~standard': { validate: (value) => ({ value: { title: 'Guests', ...(value as object) } }) },
};

const quotes = defineComponent({
  name: 'guestbook.quotes',
  provides: [Decoration],
  lazy: true,
  activate: (_, { provide }) => void provide(Decoration, (text) => `"${text}"`),
});

const book = defineComponent({
  name: 'guestbook',
  needs: {
    broker: ChatBroker,
    hub: Hub,
    history: optional(ChatHistory),
    quotes: Decoration,
    commands: many(Command),
  },
  provides: [ChatListener, EndpointHealth, Command],
  config: { pid: 'guestbook', schema },
  activate({ broker, hub, history, quotes, commands }, { config, log, signal, provide, defer }) {
    const lines: string[] = [];
    const health = createHealth();
    const onMessage = ({ sender, kind, message }: ChatMessage): void =>
      void lines.push(`${sender}${MARKS[kind]} ${quotes(plainText(message))}`);
    provideEndpoint(provide, { id: 'guestbook', durable: true, health, listener: { onMessage } });
    void keepConnected({ name: 'the guestbook', health, log, signal }, (up) => {
      up();
      return new Promise((resolve) => signal.addEventListener('abort', resolve));
    });
    defer(() => hub.announce('The guestbook is closed.'));

    provide(Command, {
      scope: 'guestbook',
      name: 'sign',
      summary: 'Signs the guestbook',
      async run(rest, print) {
        const { id } = await broker.send({ senderId: 'pen', sender: 'guest', message: rest, kind: 'notice' });
        await broker.drain({ id: 'guestbook', timeoutMs: 20_000 });
        const stored = await history.current?.get(id);
        const status = broker.status().endpoints.find((endpoint) => endpoint.id === 'guestbook');
        const canSend = commands.current.some(({ name }) => name === 'send');
        print([config.title, ...lines].join('\n'));
        print(`stored ${stored?.message}, ${status?.state}, delivered ${status?.delivered}, send ${canSend}`);
      },
    });
  },
});

export default defineBundle({ components: [quotes, book] });
