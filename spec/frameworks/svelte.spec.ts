import { pathToFileURL } from 'node:url';
import { printedBy, recipe } from './recipes.js';

let seen: Record<string, unknown>;

beforeAll(async () => {
  const stores = pathToFileURL(recipe('stores.ts', 'mjs'));
  seen = await printedBy(`
    import fs from 'node:fs';
    import * as s from 'sendrx';
    import { compile } from 'svelte/compiler';
    import { render } from 'svelte/server';
    import { derived, get } from 'svelte/store';
    import { toReadable, toWritable } from '${stores}';

    const seen = {};
    async function scenario(name, play) {
      const log = (seen[name] = []);
      const state = s.stateSubject(1);
      const sender = state.pipe(s.map((n) => n * 10), s.finalize(() => log.push('cleaned up')));
      await play({ log, state, sender });
    }

    await scenario('get', ({ log, sender }) => log.push(get(sender), get(s.never()) === undefined));

    await scenario('derived', ({ log, state, sender }) => {
      const unsubscribe = derived([state, sender], ([a, b]) => a + b).subscribe((sum) => log.push(sum));
      state.next(2);
      unsubscribe();
    });

    await scenario('a component', async ({ log, state, sender }) => {
      const source = '<script>let { count, total } = $props(); $count += 1;</script><p>{$count} {$total}</p>';
      const file = new URL('Total.mjs', '${stores}');
      fs.writeFileSync(file, compile(source, { generate: 'server' }).js.code);
      const { body } = render((await import(file)).default, { props: { count: toWritable(state), total: sender } });
      log.push(/<p>.*<.p>/.exec(body)[0], state.current);
    });

    await scenario('toReadable', ({ log, state, sender }) => {
      s.onUnhandledError((error) => log.push({ error }));
      for (const store of [state, toReadable(sender)]) derived(store, String).subscribe(() => {});
      state.error('boom');
    });

    console.log(JSON.stringify(seen));
  `);
});

it.each([
  ['get', 'reads what a sender sends as it starts, and stops it', ['cleaned up', 10, true]],
  ['derived', 'follows senders, each in its turn, until it has no subscriber', [11, 12, 22, 'cleaned up']],
  ['a component', 'reads a sender, and assigns through toWritable', ['cleaned up', '<p>2 20</p>', 2]],
  ['toReadable', 'reports the failure that derived hides', ['cleaned up', { error: 'boom' }]],
])('%s %s', (name, _what, log) => {
  expect(seen[name]).toEqual(log);
});
