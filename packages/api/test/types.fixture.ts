// Never run: types.test.ts has the compiler check it.
import { z } from 'zod';
import {
  atLeastOne,
  ChatBroker,
  ChatListener,
  createHealth,
  createMessage,
  defineBundle,
  defineComponent,
  defineService,
  EndpointHealth,
  many,
  one,
  optional,
  provideEndpoint,
} from '../src/index.js';

interface Clock {
  now(): number;
}
const Clock = defineService<Clock, { zone: string; tags?: readonly string[] }>('Clock');
const Name = defineService<string>('Name');
const clock: Clock = { now: () => 0 };

/** Compiles only if the value has exactly the type `T`; `any` does not pass. */
declare function exactly<T>(): <V>(
  value: V,
  ...proof: (<X>() => X extends T ? 1 : 2) extends <X>() => X extends V ? 1 : 2 ? [] : [never]
) => void;

const references = defineComponent({
  name: 'references',
  needs: { bare: Clock, one: one(Clock), maybe: optional(Clock), all: many(Clock), some: atLeastOne(Name) },
  activate(needs) {
    exactly<Clock>()(needs.bare);
    exactly<Clock>()(needs.one);
    exactly<Clock | undefined>()(needs.maybe.current);
    exactly<readonly Clock[]>()(needs.all.current);
    exactly<readonly string[]>()(needs.some.current);
    needs.all.track((_, { zone }) => exactly<string>()(zone));
    // @ts-expect-error -- the check itself can fail
    exactly<string>()(needs.bare);
    // @ts-expect-error -- not declared
    void needs.other;
    // @ts-expect-error -- may be absent
    needs.maybe.current.now();
  },
});

one(Clock, { zone: 'UTC', tags: 'atomic' });
// @ts-expect-error -- no such property
one(Clock, { colour: 'red' });
// @ts-expect-error -- a filter names one item of a list
many(Clock, { tags: ['atomic'] });
// @ts-expect-error -- a need is a token, not its id
defineComponent({ name: 'by id', needs: { clock: 'Clock' }, activate() {} });

defineComponent({
  name: 'provider',
  provides: [Clock, Name],
  activate(_, { provide, config }) {
    exactly<undefined>()(config);
    provide(Name, 'ann');
    provide(Clock, clock, { zone: 'UTC', ranking: 1 });
    // @ts-expect-error -- the value of another declared service
    provide(Name, clock);
    // @ts-expect-error -- its properties are required
    provide(Clock, clock);
    // @ts-expect-error -- a property of the wrong type
    provide(Clock, clock, { zone: 0 });
    // @ts-expect-error -- not declared
    provide(ChatListener, { onMessage() {} }, { id: 'here' });
  },
});

defineComponent({
  name: 'provides nothing',
  activate(_, { provide }) {
    // @ts-expect-error -- not declared
    provide(Name, 'ann');
  },
});

const channel = defineComponent({
  name: 'channel',
  needs: { broker: ChatBroker },
  provides: [ChatListener, EndpointHealth],
  config: { pid: 'channel', schema: z.object({ port: z.int().default(1), host: z.string().optional() }) },
  async activate({ broker }, { config, provide, modified }) {
    exactly<number>()(config.port);
    exactly<string | undefined>()(config.host);
    provideEndpoint(provide, { id: 'here', health: createHealth() });
    modified(({ port }) => port === config.port);
    // @ts-expect-error -- the hook must say whether it took the change
    modified(() => undefined);
    // @ts-expect-error -- not in the schema
    void config.prot;
    // @ts-expect-error -- a draft needs its senderId
    await broker.send({ sender: 'ann', message: 'hi' });
  },
});

defineBundle({ components: [references, channel] });

const message = createMessage({ senderId: 'here', sender: 'ann', message: 'hi' });
// @ts-expect-error -- immutable
message.room = 'other';
// @ts-expect-error -- not a kind
createMessage({ ...message, kind: 'shout' });
