import 'reflect-metadata';
import { Controller, Get, type INestApplication, Module, NotFoundException, Sse } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import * as s from 'sendrx';
import { toObservable } from 'sendrx/rxjs';
import { recipe } from './recipes.js';

const { RunSenders } = jest.requireActual<{ RunSenders: new () => never }>(recipe('RunSenders.ts', 'cjs'));

const user = s.just({ id: 1, secret: 'hunter2' }).pipe(s.map(({ id }) => ({ id })));
const cleanUps = s.subject<void>();
const events = s.never().pipe(
  s.startWith({ data: 'hello' }),
  s.finalize(() => cleanUps.next()),
);

const handlers = {
  plain: () => [1, 2],
  sender: () => user,
  promise: () => s.get(user),
  observable: () => toObservable(user),
  many: () => s.range(1, 3),
  missing: () => s.fail(new NotFoundException()),
  none: () => s.empty(),
  noneWithDefault: () => s.empty().pipe(s.defaultIfEmpty(undefined)),
  senderEvents: () => events,
  observableEvents: () => toObservable(events),
};

/** Serves each handler under its name for the tests of the enclosing block, and gives what fetches one. */
function serve(...interceptors: never[]) {
  // The decorators are called by hand, since the specs are compiled without them.
  class Routes {}
  for (const [name, handler] of Object.entries(handlers)) {
    const descriptor = { value: () => handler() };
    Object.defineProperty(Routes.prototype, name, descriptor);
    (name.endsWith('Events') ? Sse : Get)(name)(Routes.prototype, name, descriptor);
  }
  Controller()(Routes);
  class App {}
  Module({ controllers: [Routes] })(App);

  let app: INestApplication;
  beforeAll(async () => {
    app = await NestFactory.create(App, { logger: false, forceCloseConnections: true });
    await app.useGlobalInterceptors(...interceptors).listen(0, '127.0.0.1');
  });
  afterAll(() => app.close());
  return async (name: keyof typeof handlers) => fetch(`${await app.getUrl()}/${name}`);
}

const answerOf = async (response: Response) => [response.status, await response.text()];

async function expectEventsUntilClientLeaves(response: Response) {
  const cleanedUp = s.get(cleanUps.pipe(s.first()));
  let text = '';
  for await (const chunk of response.body!) if ((text += Buffer.from(chunk)).includes('hello\n')) break;
  expect(text).toContain('data: hello');
  await cleanedUp;
}

describe('a handler', () => {
  const request = serve();

  it('that returns a sender gives away none of its data', async () => {
    expect(await answerOf(await request('sender'))).toEqual([200, JSON.stringify(user)]);
    expect(JSON.stringify(user)).toMatch(/^"\[Sender \(single\) that has not been run[a-z:, ]*\]"$/);
  });

  it.each(['promise', 'observable'] as const)(
    'that makes a %s of it answers with its value',
    async (name) => {
      expect(await answerOf(await request(name))).toEqual([200, '{"id":1}']);
    },
  );

  it('sends events through toObservable, and is stopped when the client leaves', async () => {
    await expectEventsUntilClientLeaves(await request('observableEvents'));
  });
});

describe('with the interceptor of the manual', () => {
  const request = serve(new RunSenders());

  it.each([
    ['sender', 200, '{"id":1}'],
    ['many', 200, '3'],
    ['plain', 200, '[1,2]'],
    ['observable', 200, '{"id":1}'],
    ['missing', 404, expect.stringContaining('Not Found')],
    ['none', 500, expect.any(String)],
    ['noneWithDefault', 200, ''],
  ] as const)('%s answers %d', async (name, status, body) => {
    expect(await answerOf(await request(name))).toEqual([status, body]);
  });

  it('a sender sends events, and is stopped when the client leaves', async () => {
    await expectEventsUntilClientLeaves(await request('senderEvents'));
  });
});
