// Gives the soak's first hub the command `numbers FROM TO`. It sends them all at once, so that they share a sync of the
// journal; the shell's `send` would wait for one each.
import { ChatBroker, Command, defineBundle, defineComponent } from '@chat/api';

const numbers = defineComponent({
  name: 'soak.numbers',
  needs: { broker: ChatBroker },
  provides: [Command],
  activate({ broker }, { provide }) {
    provide(Command, {
      scope: 'soak',
      name: 'numbers',
      summary: 'Send numbered messages',
      async run(rest) {
        const [from, to] = rest.split(' ').map(Number);
        const texts = Array.from({ length: to - from + 1 }, (_, index) => `soak-${from + index}`);
        await Promise.all(
          texts.map((message) => broker.send({ senderId: 'soak', sender: 'sender', message })),
        );
      },
    });
  },
});

export default defineBundle({ components: [numbers] });
