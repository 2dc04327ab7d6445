import { randomInt } from 'node:crypto';
import { ChatBroker, ChatListener, defineBundle, defineComponent } from '@chat/api';

const dice = defineComponent({
  name: 'dice',
  needs: { broker: ChatBroker },
  provides: [ChatListener],
  activate({ broker }, { provide }) {
    const onMessage = async ({ message, sender, room }) => {
      if (message !== '!roll') return;
      await broker.send({
        senderId: 'dice',
        sender: 'dice',
        room,
        message: `${sender} rolls ${randomInt(1, 7)}`,
      });
    };
    provide(ChatListener, { onMessage }, { id: 'dice' });
  },
});

export default defineBundle({ components: [dice] });
